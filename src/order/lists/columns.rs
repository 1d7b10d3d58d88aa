//! What each column of a list holds.

use super::cells;
use super::headings::{self, Guess, Heading, Rank};
use super::table::ListRow;
use crate::lengths::WrittenLength;

#[derive(Clone, Debug, Default)]
pub struct Columns {
    guesses: Vec<Option<Guess>>,
}

impl Columns {
    pub fn of(row: &ListRow) -> Self {
        Self { guesses: row.cells.iter().map(|cell| headings::read(cell)).collect() }
    }

    /// `None` unless the row could be a header: one heading tells which part is meant, and another something about it.
    pub fn read(row: &ListRow) -> Option<Self> {
        let columns = Self::of(row);
        let has = |heading| columns.first(heading).is_some();
        let is_described =
            [Heading::Quantity, Heading::Material, Heading::Thickness, Heading::Rotation, Heading::Grain];
        let is_header = (columns.has_names() && (is_described.into_iter().any(has) || columns.has_sizes()))
            // The names stand under a heading that is not known.
            || (has(Heading::Quantity) && row.filled().count() > 1 && row.filled().all(|cell| cell.parse::<f64>().is_err()));
        is_header.then_some(columns)
    }

    /// Those of a list with no header.
    pub fn name_and_quantity() -> Self {
        let mut columns = Self::default();
        columns.set(0, Heading::File);
        columns.set(1, Heading::Quantity);
        columns
    }

    /// How much the row looks like a header. A heading that is known whole counts double.
    pub fn known(&self) -> usize {
        self.guesses.iter().flatten().map(|guess| if guess.rank < Rank::Qualified { 2 } else { 1 }).sum()
    }

    pub fn heading(&self, column: usize) -> Option<Heading> {
        Some(self.guesses.get(column).copied()??.heading)
    }

    pub fn rank(&self, column: usize) -> Option<Rank> {
        Some(self.guesses.get(column).copied()??.rank)
    }

    pub fn is_answered(&self, column: usize) -> bool {
        self.rank(column) == Some(Rank::Answered)
    }

    /// The preferred one first.
    pub fn all(&self, heading: Heading) -> Vec<usize> {
        let mut columns: Vec<_> = self.with(heading).collect();
        columns.sort_by_key(|&column| self.rank(column));
        columns
    }

    pub fn first(&self, heading: Heading) -> Option<usize> {
        self.with(heading).min_by_key(|&column| self.rank(column))
    }

    fn with(&self, heading: Heading) -> impl Iterator<Item = usize> {
        (0..self.guesses.len()).filter(move |&column| self.heading(column) == Some(heading))
    }

    /// Gives a column another meaning, which its cells have shown. An answered column keeps its own.
    pub fn set(&mut self, column: usize, heading: Heading) {
        if !self.is_answered(column) {
            self.put(column, Guess { heading, rank: Rank::Qualified });
        }
    }

    pub fn put(&mut self, column: usize, guess: Guess) {
        self.guesses.resize(self.guesses.len().max(column + 1), None);
        self.guesses[column] = Some(guess);
    }

    pub fn has_names(&self) -> bool {
        [Heading::File, Heading::Name, Heading::Item].into_iter().any(|heading| self.first(heading).is_some())
    }

    pub fn has_sizes(&self) -> bool {
        self.sides().is_some() || self.first(Heading::Size).is_some()
    }

    /// Whether they say which part is meant and how many.
    pub fn are_whole(&self) -> bool {
        self.first(Heading::Quantity).is_some() && (self.has_names() || self.has_sizes())
    }

    /// Whether the row has a size and a count under them.
    pub fn fit_a_rectangle(&self, row: &ListRow) -> bool {
        let are_lengths = |sides: [usize; 2]| sides.iter().all(|&side| WrittenLength::parse(row.cell(side)).is_some());
        let has_size = self.sides().is_some_and(are_lengths)
            || row.under(self.first(Heading::Size)).starts_with(|c: char| c.is_ascii_digit());
        has_size && self.first(Heading::Quantity).is_some_and(|column| cells::quantity(row.cell(column)).is_ok())
    }

    /// The columns of a rectangle's extent along the grain, and across it.
    pub fn sides(&self) -> Option<[usize; 2]> {
        let mut sides =
            [Heading::Length, Heading::Width, Heading::Height].into_iter().filter_map(|side| self.first(side));
        Some([sides.next()?, sides.next()?])
    }
}
