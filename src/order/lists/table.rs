//! A parts list as rows of text.

use std::collections::BTreeSet;

use itertools::Itertools;

use crate::nest::MOST_COPIES;

pub const MOST_ROWS: usize = MOST_COPIES;
/// Cells further right, and the rest of a longer cell, are not looked at.
pub const MOST_COLUMNS: usize = 100;
pub const MOST_CELL_CHARACTERS: usize = 500;

/// The rows that are not empty.
#[derive(Debug, Default)]
pub struct Table {
    /// A worksheet's name, in a workbook of several.
    pub sheet: Option<String>,
    /// A hidden worksheet has no rows here.
    pub is_hidden: bool,
    /// Whether separators made the cells.
    pub is_text: bool,
    pub hidden_columns: BTreeSet<usize>,
    pub rows: Vec<ListRow>,
}

#[derive(Clone, Debug, Default)]
pub struct ListRow {
    /// As a spreadsheet counts, from 1.
    pub number: usize,
    pub cells: Vec<String>,
    /// For each cell, how many spaces it is set in by.
    pub indents: Vec<u8>,
    /// The columns whose text is that of a merged cell that starts further up.
    pub merged: Vec<usize>,
    /// The columns whose text is struck through.
    pub struck: Vec<usize>,
    pub is_hidden: bool,
}

impl ListRow {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// Empty where the list has no such column.
    pub fn under(&self, column: Option<usize>) -> &str {
        column.map_or("", |column| self.cell(column))
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(String::as_str).filter(|cell| !cell.is_empty())
    }

    /// Empty for a cell that is struck through.
    pub fn standing(&self, column: Option<usize>) -> &str {
        self.under(column.filter(|column| !self.struck.contains(column)))
    }

    /// Its start, for a message.
    pub fn text(&self) -> String {
        self.whole_text().chars().take(60).collect()
    }

    pub fn whole_text(&self) -> String {
        self.filled().join(" ")
    }

    /// Drops padding, and the quotes that are left after `a, "b"` or in Excel's `="007"`.
    pub fn set(&mut self, column: usize, text: &str) {
        let cell = text.trim_matches(|c: char| c.is_whitespace() || c.is_control() || "\u{feff}\u{200b}".contains(c));
        let quoted = cell.strip_prefix('=').unwrap_or(cell).strip_prefix('"').and_then(|cell| cell.strip_suffix('"'));
        self.cells.resize(self.cells.len().max(column + 1), String::new());
        self.indents.resize(self.cells.len(), 0);
        self.cells[column] = quoted.unwrap_or(cell).chars().take(MOST_CELL_CHARACTERS).collect();
        self.indents[column] = text.chars().take(u8::MAX.into()).take_while(|c| c.is_whitespace()).count() as u8;
    }
}
