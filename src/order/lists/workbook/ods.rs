//! LibreOffice's workbooks. calamine's reader is not used, because it tells nothing of what is hidden, merged or struck
//! through, and gives the number 7 for a cell that shows 007.

use std::collections::HashMap;

use calamine::Dimensions;

use super::package::{Attributes, Node, Package};
use super::sheet::{Look, Place, Sheet, TextRun, UNCALCULATED};
use super::{Fallible, MOST_UNPACKED_BYTES, number_format, too_large};
use crate::lengths::WrittenLength;
use crate::order::lists::table::{MOST_CELL_CHARACTERS, MOST_COLUMNS, MOST_ROWS, Table};

pub const CONTENT: &str = "content.xml";
const NAMED_STYLES: &str = "styles.xml";
/// LibreOffice sets a cell in by steps of ten points, which are this many millimetres.
const INDENT_STEP: f64 = 3.53;
/// Comments and shapes have paragraphs too, and those are not the cell's.
const FLOATING: [&str; 7] = ["annotation", "frame", "custom-shape", "shapes", "rect", "g", "tracked-changes"];

pub fn read(package: &mut Package) -> Fallible<Vec<Table>> {
    let mut reader = BookReader::default();
    if package.has(NAMED_STYLES) {
        package.visit(NAMED_STYLES, |node| reader.take_style(&node))?;
    }
    let mut outcome = Ok(());
    package.visit(CONTENT, |node| {
        if outcome.is_ok() {
            outcome = reader.take(&node);
        }
    })?;
    outcome.map(|()| reader.tables)
}

#[derive(Clone, Copy, Default)]
struct Style {
    is_struck: Option<bool>,
    indent: u8,
    hides_sheet: bool,
}

/// A cell, which may stand for several equal ones side by side.
#[derive(Default)]
struct StoredCell {
    column: usize,
    repeats: usize,
    rows_spanned: usize,
    style: Option<Style>,
    value: Option<f64>,
    /// A date or a truth value, which shows in the user's language.
    fixed_text: Option<String>,
    has_no_result: bool,
    runs: Vec<TextRun>,
}

/// A row, which may stand for several equal ones.
#[derive(Default)]
struct StoredRow {
    repeats: usize,
    is_hidden: bool,
    cells: Vec<StoredCell>,
}

#[derive(Default)]
struct BookReader {
    styles: HashMap<String, Style>,
    open_style: String,
    tables: Vec<Table>,
    sheet: Sheet,
    /// The style of the cells of each column that name none.
    column_styles: Vec<Style>,
    next: Place,
    row: StoredRow,
    cell: Option<StoredCell>,
    /// For the open paragraph and each open span in it, whether it is struck through.
    spans: Vec<Option<bool>>,
    floating_depth: usize,
    /// The bytes of text that repeats have come to.
    unpacked: u64,
}

impl BookReader {
    fn take_style(&mut self, node: &Node) {
        let Node::Open(tag, attributes) = node else { return };
        if *tag == "style" {
            self.open_style = attributes.get("name").unwrap_or_default();
            let inherited = self.style(attributes, "parent-style-name").unwrap_or_default();
            self.styles.insert(self.open_style.clone(), inherited);
        } else if tag.ends_with("-style") {
            self.open_style.clear();
        } else if let Some(style) = self.styles.get_mut(&self.open_style).filter(|_| tag.ends_with("-properties")) {
            style.is_struck = attributes.get("text-line-through-style").map(|line| line != "none").or(style.is_struck);
            style.hides_sheet |= attributes.flag("display") == Some(false);
            let margin = attributes.get("margin-left").and_then(|margin| WrittenLength::parse(&margin));
            let steps =
                |margin: WrittenLength| (margin.number * margin.unit.unwrap_or(1.0) / INDENT_STEP).round() as u8;
            style.indent = margin.map_or(style.indent, steps);
        }
    }

    fn style(&self, attributes: &Attributes, key: &str) -> Option<Style> {
        self.styles.get(&attributes.get(key)?).copied()
    }

    fn take(&mut self, node: &Node) -> Fallible<()> {
        let is_hidden = |attributes: &Attributes| attributes.get("visibility").is_some_and(|state| state != "visible");
        match node {
            Node::Open(tag, _) if FLOATING.contains(tag) => self.floating_depth += 1,
            Node::Close(tag) if FLOATING.contains(tag) => self.floating_depth -= 1,
            _ if self.floating_depth > 0 => {}
            Node::Open("table", table) => {
                self.sheet = Sheet::after(&self.tables, &table.get("name").unwrap_or_default());
                if self.style(table, "style-name").is_some_and(|style| style.hides_sheet) {
                    self.sheet.hide();
                }
                self.column_styles.clear();
                self.next = Place::default();
            }
            Node::Close("table") => self.tables.push(std::mem::take(&mut self.sheet).into_table()?),
            Node::Open("table-column", column) => {
                let first = self.column_styles.len();
                let end = first.saturating_add(repeats(column, "number-columns-repeated")).min(MOST_COLUMNS);
                self.column_styles.resize(end, self.style(column, "default-cell-style-name").unwrap_or_default());
                if is_hidden(column) {
                    self.sheet.hide_columns(first..=end - 1);
                }
            }
            Node::Open("table-row", row) => {
                let repeats = repeats(row, "number-rows-repeated");
                self.row = StoredRow { repeats, is_hidden: is_hidden(row), cells: Vec::new() };
                self.next.column = 0;
            }
            Node::Close("table-row") => self.put_row()?,
            Node::Open(tag @ ("table-cell" | "covered-table-cell"), attributes) => {
                let cell = self.stored_cell(attributes);
                self.next.column = cell.column.saturating_add(cell.repeats);
                self.cell = Some(cell).filter(|cell| *tag == "table-cell" && cell.column < MOST_COLUMNS);
            }
            Node::Close("table-cell") => self.row.cells.extend(self.cell.take().and_then(StoredCell::shown)),
            node if self.cell.is_some() => self.take_text(node),
            node => self.take_style(node),
        }
        Ok(())
    }

    fn stored_cell(&self, attributes: &Attributes) -> StoredCell {
        let date = attributes.get("date-value").map(|date| date.split('T').take(1).collect());
        StoredCell {
            column: self.next.column,
            repeats: repeats(attributes, "number-columns-repeated"),
            rows_spanned: repeats(attributes, "number-rows-spanned"),
            style: self.style(attributes, "style-name"),
            value: attributes.get("value").and_then(|value| value.parse().ok()),
            fixed_text: date.or_else(|| attributes.get("boolean-value")),
            has_no_result: attributes.get("formula").is_some() && attributes.get("value-type").is_none(),
            runs: Vec::new(),
        }
    }

    fn take_text(&mut self, node: &Node) {
        let outer = self.spans.last().copied().flatten();
        let has_text = self.cell.as_ref().is_some_and(|cell| !cell.runs.is_empty());
        let text = match node {
            Node::Open(tag @ ("p" | "span"), attributes) => {
                self.spans.push(self.style(attributes, "style-name").and_then(|style| style.is_struck).or(outer));
                if *tag == "p" && has_text { "\n".into() } else { return }
            }
            Node::Close("p" | "span") => return self.spans.truncate(self.spans.len().saturating_sub(1)),
            Node::Open("s", spaces) => " ".repeat(repeats(spaces, "c").min(MOST_CELL_CHARACTERS)),
            Node::Open("tab", _) => " ".into(),
            Node::Open("line-break", _) => "\n".into(),
            Node::Text(text) if !self.spans.is_empty() => text.chars().take(MOST_CELL_CHARACTERS).collect(),
            _ => return,
        };
        if let Some(cell) = self.cell.as_mut().filter(|cell| cell.runs.len() < MOST_CELL_CHARACTERS) {
            cell.runs.push(TextRun { text, is_struck: outer });
        }
    }

    fn put_row(&mut self) -> Fallible<()> {
        let stored = std::mem::take(&mut self.row);
        let rows = self.next.row..self.next.row.saturating_add(stored.repeats);
        self.next.row = rows.end;
        let bytes = |cell: &StoredCell| {
            cell.columns().len() * cell.runs.iter().map(|run| size_of::<TextRun>() + run.text.len()).sum::<usize>()
        };
        self.unpacked += stored.cells.iter().map(bytes).sum::<usize>() as u64 * rows.len().min(MOST_ROWS) as u64;
        if self.unpacked > MOST_UNPACKED_BYTES {
            return Err(too_large().into());
        }
        for row in rows {
            if stored.cells.is_empty() || !self.sheet.takes_cells() {
                break;
            }
            self.sheet.hidden_rows.extend(stored.is_hidden.then_some(row));
            for cell in &stored.cells {
                for column in cell.columns() {
                    self.put_cell(Place { row, column }, cell);
                }
            }
        }
        Ok(())
    }

    fn put_cell(&mut self, place: Place, cell: &StoredCell) {
        let style = cell.style.or(self.column_styles.get(place.column).copied()).unwrap_or_default();
        self.sheet.put(place, &cell.runs, Look { is_struck: style.is_struck == Some(true), indent: style.indent });
        if cell.rows_spanned > 1 {
            let [start, end] = [place.row, place.row.saturating_add(cell.rows_spanned - 1)]
                .map(|row| (u32::try_from(row).unwrap_or(u32::MAX), place.column as u32));
            self.sheet.merged.push(Dimensions { start, end });
        }
    }
}

impl StoredCell {
    fn columns(&self) -> std::ops::Range<usize> {
        self.column..self.column.saturating_add(self.repeats).min(MOST_COLUMNS)
    }

    /// With the text that the same cell has in other formats. `None` if it is empty.
    fn shown(mut self) -> Option<Self> {
        let written: String = self.runs.iter().map(|run| run.text.as_str()).collect();
        let is_error = written.starts_with('#') || written.starts_with("Err:");
        let number = self.value.filter(|_| !is_error).map(|value| number_format::shown_like(value, &written));
        let uncalculated = (self.has_no_result && written.is_empty()).then(|| UNCALCULATED.to_owned());
        match self.fixed_text.take().or(number).or(uncalculated) {
            Some(text) => Some(Self { runs: vec![text.into()], ..self }),
            None => (!written.trim().is_empty()).then_some(self),
        }
    }
}

fn repeats(attributes: &Attributes, key: &str) -> usize {
    attributes.number(key).unwrap_or(1).max(1)
}
