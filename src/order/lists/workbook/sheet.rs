//! Makes a table of a worksheet's cells and their looks, in the same way for every format.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::ops::RangeInclusive;

use calamine::{Data, Dimensions};

use super::{Fallible, number_format};
use crate::order::lists::table::{ListRow, MOST_COLUMNS, MOST_ROWS, Table};

/// Stands for a formula that has no stored result. It is written as a spreadsheet's errors are, and treated as one.
pub const UNCALCULATED: &str = "#UNCALCULATED!";
/// Cells that one sheet's merged ranges may cover.
const MOST_MERGED_CELLS: usize = 10 * MOST_ROWS;
/// A step of a cell's indent counts as this many spaces.
const INDENT_SPACES: u8 = 2;

/// Both count from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Place {
    pub row: usize,
    pub column: usize,
}

/// As much of a cell's style as changes its meaning.
#[derive(Clone, Copy, Debug, Default)]
pub struct Look {
    pub is_struck: bool,
    pub indent: u8,
}

/// A stretch of a cell's text in one font.
#[derive(Clone, Debug, Default)]
pub struct TextRun {
    pub text: String,
    /// `None` leaves it to the cell's look.
    pub is_struck: Option<bool>,
}

impl From<String> for TextRun {
    fn from(text: String) -> Self {
        Self { text, is_struck: None }
    }
}

#[derive(Default)]
pub struct Sheet {
    name: String,
    is_hidden: bool,
    /// The rows that the workbook's earlier sheets have.
    rows_before: usize,
    rows: BTreeMap<usize, ListRow>,
    pub hidden_rows: HashSet<usize>,
    hidden_columns: BTreeSet<usize>,
    pub merged: Vec<Dimensions>,
}

impl Sheet {
    pub fn after(earlier: &[Table], name: &str) -> Self {
        Self { name: name.into(), rows_before: earlier.iter().map(|table| table.rows.len()).sum(), ..Self::default() }
    }

    pub fn hide(&mut self) {
        self.is_hidden = true;
    }

    /// False for a hidden sheet, and from the first row past the workbook's limit.
    pub fn takes_cells(&self) -> bool {
        !self.is_hidden && self.rows_before + self.rows.len() <= MOST_ROWS
    }

    pub fn hide_columns(&mut self, columns: RangeInclusive<usize>) {
        self.hidden_columns.extend(columns.take_while(|column| *column < MOST_COLUMNS));
    }

    /// Text that is struck through beside text that is not is an old value, and is left out.
    pub fn put(&mut self, place: Place, runs: &[TextRun], look: Look) {
        let standing = runs.iter().filter(|run| !run.is_struck.unwrap_or(look.is_struck));
        let standing: String = standing.map(|run| run.text.as_str()).collect();
        let is_struck = standing.trim().is_empty();
        let text = if is_struck { runs.iter().map(|run| run.text.as_str()).collect() } else { standing };
        if text.trim().is_empty() || place.column >= MOST_COLUMNS || !self.takes_cells() {
            return;
        }
        let number = place.row.saturating_add(1);
        let row = self.rows.entry(place.row).or_insert_with(|| ListRow { number, ..ListRow::default() });
        row.set(place.column, &text);
        row.indents[place.column] = row.indents[place.column].saturating_add(look.indent.saturating_mul(INDENT_SPACES));
        row.struck.extend(is_struck.then_some(place.column));
    }

    pub fn into_table(mut self) -> Fallible<Table> {
        self.fill_merged()?;
        let rows = self.rows.into_iter().map(|(at, row)| ListRow { is_hidden: self.hidden_rows.contains(&at), ..row });
        Ok(Table {
            sheet: Some(self.name),
            is_hidden: self.is_hidden,
            is_text: false,
            hidden_columns: self.hidden_columns,
            rows: rows.collect(),
        })
    }

    /// A merged cell holds for all its rows. Rows with no cell of their own stay empty: they only make another taller.
    fn fill_merged(&mut self) -> Fallible<()> {
        let mut room = MOST_MERGED_CELLS;
        for range in self.merged.iter().filter(|range| range.start.0 < range.end.0) {
            let top = range.start.0 as usize;
            let column = range.start.1 as usize;
            let text = self.rows.get(&top).map_or("", |row| row.cell(column)).to_owned();
            for (_, row) in self.rows.range_mut(top + 1..=range.end.0 as usize).take_while(|_| !text.is_empty()) {
                room = room.checked_sub(1).ok_or("it has too many merged cells")?;
                row.set(column, &text);
                row.merged.push(column);
            }
        }
        Ok(())
    }
}

/// What a value shows as in a cell of this number format. A date is written as 2026-03-01.
pub fn shown(value: &Data, format: &str) -> String {
    match value {
        Data::Empty => String::new(),
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => text.clone(),
        Data::Int(number) => number_format::shown(*number as f64, format),
        Data::Float(number) => number_format::shown(*number, format),
        Data::Bool(truth) => truth.to_string(),
        Data::DateTime(date) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            format!("{year:04}-{month:02}-{day:02}")
        }
        Data::Error(error) => error.to_string(),
    }
}
