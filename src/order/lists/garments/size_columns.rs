//! A list with a column for each size, as cutting rooms write it.
//!
//! It is rewritten with one row for each size, and then read as any other list. The rows keep their numbers.

use super::columns::heads_a_size;
use crate::finding::Finding;
use crate::order::lists::catalogue::Catalogue;
use crate::order::lists::cells;
use crate::order::lists::columns::Columns;
use crate::order::lists::counts::TWO_QUANTITIES;
use crate::order::lists::headings::{self, Heading};
use crate::order::lists::table::{ListRow, Table};
use crate::order::lists::unused::IGNORED_COLUMN;

/// The heading of the column that takes the place of the sizes. The list itself has no such column.
pub const QUANTITY_OF_SIZE: &str = "Quantity per size";

/// A pattern is named within so many rows of a table's top, and of its own header.
const ROWS_TO_PATTERN: usize = 50;
/// The first count stands within so many rows of its header.
const ROWS_TO_COUNTS: usize = 5;
const BLANK: [&str; 3] = ["", "-", "–"];

/// `None` for a table that orders no pattern. A table of sizes that names no drawing means the job's only pattern, and
/// gets a column for it. `name` is what findings call the table.
pub fn one_row_for_each_size(
    table: &Table,
    name: &str,
    catalogue: &Catalogue,
    findings: &mut Vec<Finding>,
) -> Option<Table> {
    let named = table.rows.iter().take(ROWS_TO_PATTERN).flat_map(ListRow::filled).flat_map(|cell| catalogue.find(cell));
    named.copied().chain((catalogue.len() == 1).then_some(0)).find(|&drawing| catalogue.is_pattern(drawing))?;
    let (mut rewritten, mut doubts, mut header) = (Vec::new(), Vec::new(), None);
    let mut last_header: Option<&ListRow> = None;
    for (at, row) in table.rows.iter().enumerate() {
        // A row of counts looks like a row of sizes, so a later header must show itself by its words.
        let is_header = last_header.is_none_or(|last| {
            let repeats_a_word = row.cells.iter().zip(&last.cells).any(|(cell, above)| cell == above && is_word(cell));
            repeats_a_word || Columns::read(row).is_some_and(|columns| columns.known() > 3)
        });
        if is_header && let Some(found) = SizeHeader::find(&table.rows[at..], catalogue) {
            rewritten.push(found.rewritten(row, ["Size", QUANTITY_OF_SIZE, "File"]));
            table.hidden_columns.iter().for_each(|&column| doubts.extend(found.doubt_hidden(column)));
            (header, last_header) = (Some(found), Some(row));
        } else if is_header && Columns::read(row).is_some() {
            rewritten.push(row.clone());
            (header, last_header) = (None, Some(row));
        } else if let Some(header) = &header {
            rewritten.extend(header.rows_of(row, &mut doubts));
        } else {
            rewritten.push(row.clone());
        }
    }
    findings.extend(doubts.into_iter().map(|doubt| doubt.in_file(name)));
    Some(Table { rows: rewritten, sheet: table.sheet.clone(), hidden_columns: table.hidden_columns.clone(), ..*table })
}

fn is_word(cell: &str) -> bool {
    !cell.is_empty() && !is_size(cell)
}

/// Not empty, a dash or 0. What is no count is refused later, with its row.
fn is_ordered(cell: &str) -> bool {
    !BLANK.contains(&cell) && cells::quantity(cell) != Ok(0)
}

/// The size that a heading names: `Size 34` and `34` both name 34.
fn size_in(heading: &str) -> &str {
    heading.split_once(' ').filter(|(word, _)| heads_a_size(word)).map_or(heading, |(_, size)| size.trim())
}

/// Such as 34, 7.5, S, 2XL, Large, 32/34, S-M, 3T or 34B.
fn is_size(heading: &str) -> bool {
    let is_step = |step: &str| {
        let letters = step.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
        match step.len() - letters.len() {
            0 => ["S", "M", "L", "SMALL", "MEDIUM", "LARGE", "OS", "ONESIZE"].contains(&step.trim_start_matches('X')),
            digits => digits <= 3 && letters.len() <= 3 && letters.chars().all(|c| c.is_ascii_alphanumeric()),
        }
    };
    size_in(heading).to_uppercase().replace(' ', "").replace("X-", "X").split(['/', '-']).all(is_step)
}

fn heads_a_total(heading: &str) -> bool {
    cells::starts_as_total(heading) || headings::read(heading).is_some_and(|guess| guess.heading == Heading::Quantity)
}

struct SizeHeader<'a> {
    row: &'a ListRow,
    below: &'a [ListRow],
    /// There are none if the table has a Size column, and only lacks the pattern's name.
    sizes: Vec<usize>,
    totals: Vec<usize>,
    /// Set if no row names it.
    only_pattern: Option<&'a str>,
}

impl<'a> SizeHeader<'a> {
    /// `None` unless the first of `rows` heads sizes of a garment pattern.
    fn find(rows: &'a [ListRow], catalogue: &'a Catalogue) -> Option<Self> {
        let (row, below) = rows.split_first()?;
        let columns = 0..row.cells.len();
        let mut sizes = Vec::from_iter(columns.clone().filter(|&column| is_size(row.cell(column))));
        let mut totals = Vec::from_iter(columns.filter(|&column| heads_a_total(row.cell(column))));
        let has_size_column = row.filled().any(heads_a_size) && !totals.is_empty() && sizes.len() < 2;
        if has_size_column {
            (sizes, totals) = Default::default();
        }
        let drawings =
            |row: &'a ListRow| row.filled().filter(|cell| cell.len() > 2).flat_map(|cell| catalogue.find(cell));
        // The first rows may order nothing.
        let has_cells = |row: &&ListRow| sizes.iter().any(|&column| !BLANK.contains(&row.cell(column)));
        let next = below.iter().take(ROWS_TO_COUNTS).find(has_cells).or(below.first())?;
        let holds_count = |&column: &usize| next.cell(column).starts_with(|c: char| c.is_ascii_digit());
        let is_above_counts = sizes.iter().any(holds_count) && !next.filled().any(heads_a_total);
        if !(has_size_column || is_above_counts) || drawings(row).next().is_some() {
            return None;
        }
        let mut named = below.iter().take(ROWS_TO_PATTERN).flat_map(drawings).peekable();
        let means_only_drawing = named.peek().is_none()
            && catalogue.len() == 1
            && (has_size_column || sizes.len() > 1)
            && Columns::of(row).first(Heading::File).is_none();
        let only_pattern = (means_only_drawing && catalogue.is_pattern(0)).then(|| catalogue.name(0));
        if only_pattern.is_none() && (has_size_column || !named.any(|&drawing| catalogue.is_pattern(drawing))) {
            return None;
        }
        // A size with a name of its own, such as Petite, stands among the others.
        if let [first, .., last] = sizes[..] {
            let is_unknown =
                |heading: &str| is_word(heading) && headings::read(heading).is_none() && !heads_a_total(heading);
            sizes.extend((first..last).filter(|&column| is_unknown(row.cell(column))));
            sizes.sort_unstable();
        }
        Some(Self { row, below, sizes, totals, only_pattern })
    }

    fn doubt_hidden(&self, column: usize) -> Option<Finding> {
        let is_cut = self.sizes.contains(&column) && self.below.iter().any(|row| is_ordered(row.cell(column)));
        let message = format!("the column of size {} is hidden, and was cut all the same", self.row.cell(column));
        is_cut.then(|| Finding::new(IGNORED_COLUMN, message).with_cure("show it, or delete it"))
    }

    /// One row for each size that `row` orders.
    fn rows_of(&self, row: &ListRow, doubts: &mut Vec<Finding>) -> Vec<ListRow> {
        let is_total = row.filled().any(cells::starts_as_total);
        let pattern = self.only_pattern.filter(|_| !is_total && row.filled().count() > 1).unwrap_or_default();
        if self.sizes.is_empty() {
            return vec![self.rewritten(row, ["", "", pattern])];
        }
        let ordered = Vec::from_iter(self.sizes.iter().copied().filter(|&column| is_ordered(row.cell(column))));
        let count = |sum: usize, &column: &usize| Some(sum.saturating_add(cells::quantity(row.cell(column)).ok()?));
        if let Some(sum) = ordered.iter().try_fold(0, count).filter(|_| !is_total) {
            let differs = |column: &&usize| cells::quantity(row.cell(**column)).is_ok_and(|total| total != sum);
            doubts.extend(self.totals.iter().filter(differs).map(|&column| {
                let [heading, total] = [self.row, row].map(|row| row.cell(column));
                let message = format!(
                    "the sizes of row {} come to {sum}, and were cut so, but column \"{heading}\" says {total}",
                    row.number
                );
                Finding::new(TWO_QUANTITIES, message)
                    .with_cure("give each size its full quantity, or correct the total")
            }));
        }
        if is_total || ordered.is_empty() {
            let has_counts = self.sizes.iter().chain(&self.totals).any(|&column| !row.cell(column).is_empty());
            return vec![self.rewritten(row, ["", if has_counts { "0" } else { "" }, ""])];
        }
        let of_size = |&column: &usize| {
            let mut own = self.rewritten(
                row,
                [size_in(self.row.cell(column)), row.cell(column), self.only_pattern.unwrap_or_default()],
            );
            own.is_hidden |= row.struck.contains(&column);
            own
        };
        ordered.iter().map(of_size).collect()
    }

    /// The row with its sizes and totals emptied, and with the size, the quantity and the pattern in columns of their
    /// own, as far as the table needs them. Those come last, so that the other columns keep their numbers.
    fn rewritten(&self, row: &ListRow, [size, quantity, pattern]: [&str; 3]) -> ListRow {
        let mut rewritten = row.clone();
        self.sizes.iter().chain(&self.totals).for_each(|&column| rewritten.set(column, ""));
        let counted = (!self.sizes.is_empty()).then_some([size, quantity]).into_iter().flatten();
        let width = self.row.cells.len();
        // Cells past the header show that a separator has shifted the row, so they stay past it.
        let surplus = row.cells.iter().skip(width).map(String::as_str);
        for (column, text) in (width..).zip(counted.chain(self.only_pattern.map(|_| pattern)).chain(surplus)) {
            rewritten.set(column, text);
        }
        rewritten
    }
}
