//! One header of a list, with the rows that belong to it.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::cells;
use super::columns::Columns;
use super::garments::QUANTITY_OF_SIZE;
use super::headings::{self, Heading};
use super::meanings::{COLUMN, Meaning, column_subject};
use super::table::ListRow;
use crate::decision::{ContentId, Ledger, Proposal};
use crate::finding::{Code, Finding};
use crate::order::file_name::plain;
use crate::words::ranges;

/// What a table's title or header says that it is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    Parts,
    Stock,
    /// Its file is called "sheets", which may be stock or parts.
    Sheets,
    Summary,
    /// Its header is none that nestd knows.
    Unknown,
}

/// Most lists are one section.
#[derive(Clone)]
pub struct Section<'a> {
    /// What findings call the list.
    pub list: &'a str,
    pub is_text: bool,
    pub hidden_columns: &'a BTreeSet<usize>,
    pub purpose: Purpose,
    pub header: Option<&'a ListRow>,
    /// A second line of the header, which holds only units.
    pub units: Option<&'a ListRow>,
    pub columns: Columns,
    /// From the first item on, even in a list that grows upwards.
    pub rows: Vec<&'a ListRow>,
    /// The title block: rows on the far side of the header.
    pub outside: &'a [ListRow],
    /// The line of its own that stands above it.
    pub title: Option<&'a ListRow>,
}

/// A meaning for a column, as a person may answer it.
#[derive(Clone, Copy, Debug)]
pub struct ColumnIs(pub usize, pub Heading);

impl Section<'_> {
    pub fn finding(&self, code: Code, message: impl Into<String>) -> Finding {
        Finding::new(code, message).in_file(self.list)
    }

    /// What answers know the list by. Without a header that is its first row, so that they reach no other list.
    pub fn content(&self) -> ContentId {
        let cells = self.header.or(self.rows.first().copied()).map_or(&[][..], |row| &row.cells);
        let end = cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        ContentId::of_list(cells[..end].iter().map(String::as_str))
    }

    pub fn heading_text(&self, column: usize) -> &str {
        self.header.map_or("", |header| header.cell(column))
    }

    /// The unit that the header gives a column, in millimetres.
    pub fn unit_of(&self, column: usize) -> Option<f64> {
        [self.header, self.units].into_iter().flatten().find_map(|row| headings::unit(row.cell(column)))
    }

    /// Such as `column "Qty"`. A heading that stands twice gets its column's number.
    pub fn column_name(&self, column: usize) -> String {
        let namesakes =
            |heading| self.header.iter().flat_map(|header| header.filled()).filter(move |cell| *cell == heading);
        match self.heading_text(column) {
            "" => format!("column {}", column + 1),
            QUANTITY_OF_SIZE => "the column of its size".into(),
            heading if namesakes(heading).count() > 1 => format!("column {} (\"{heading}\")", column + 1),
            heading => format!("column \"{heading}\""),
        }
    }

    pub fn heading_words(&self, column: usize) -> String {
        plain(self.heading_text(column))
    }

    /// The cells of a column that are not empty.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows.iter().map(move |row| row.cell(column)).filter(|cell| !cell.is_empty())
    }

    /// Whether the column has cells, and all of them are counts.
    pub fn holds_counts(&self, column: usize) -> bool {
        self.cells(column).next().is_some() && self.cells(column).all(|cell| cells::quantity(cell).is_ok())
    }

    pub fn width(&self) -> usize {
        self.rows.iter().chain(&self.header).map(|row| row.cells.len()).max().unwrap_or(0)
    }

    /// Such as "rows 2–4, 7", for indices into `rows`.
    pub fn row_numbers(&self, rows: impl IntoIterator<Item = usize>) -> String {
        let mut numbers: Vec<_> = rows.into_iter().map(|row| self.rows[row].number).collect();
        numbers.sort_unstable();
        format!("{} {}", if numbers.len() == 1 { "row" } else { "rows" }, ranges(&numbers))
    }

    pub fn propose_columns(&self, ledger: &Ledger, meanings: &[ColumnIs]) -> Proposal {
        let words = |&ColumnIs(column, heading): &ColumnIs| {
            capitalised(&format!("{} is {}", self.column_name(column), Meaning::of(Some(heading)).label))
        };
        let answer = |meaning: &ColumnIs| {
            ledger.answer_for(
                COLUMN,
                vec![column_subject(meaning.0)],
                Meaning::of(Some(meaning.1)).name,
                &words(meaning),
            )
        };
        let label = meanings.iter().map(words).join(". ");
        Proposal { label, answers: meanings.iter().map(answer).collect(), is_taken: false }
    }
}

pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// Marks the proposal as the reading that nestd took.
pub fn taken(proposal: Proposal) -> Proposal {
    Proposal { is_taken: true, ..proposal }
}
