//! Excel's workbooks since 2007. calamine gives the values and the styles. What is hidden, partly struck through or
//! never calculated is read from the XML here, since calamine does not tell.

use std::collections::HashMap;
use std::io::Cursor;
use std::rc::Rc;

use calamine::{Reader, SheetType, SheetVisible, Xlsx};

use super::Fallible;
use super::package::{Node, Package};
use super::sheet::{Look, Place, Sheet, TextRun, UNCALCULATED, shown};
use crate::order::lists::table::{MOST_CELL_CHARACTERS, MOST_COLUMNS, Table};

const SHARED_STRINGS: &str = "xl/sharedStrings.xml";

type RichText = Rc<[TextRun]>;

pub fn read(bytes: &[u8], package: &mut Package) -> Fallible<Vec<Table>> {
    let mut workbook = Xlsx::new(Cursor::new(bytes))?;
    let book = Book::read(package)?;
    let mut tables = Vec::new();
    for about in workbook.sheets_metadata().to_vec().iter().filter(|about| about.typ == SheetType::WorkSheet) {
        let mut sheet = Sheet::after(&tables, &about.name);
        if about.visible != SheetVisible::Visible {
            sheet.hide();
        }
        if sheet.takes_cells() {
            let texts = book.scan(package, &about.name, &mut sheet)?;
            put_cells(&mut workbook, &about.name, &texts, &mut sheet)?;
            sheet.merged = workbook.merge_cells_by_sheet_name(&about.name)?;
        }
        tables.push(sheet.into_table()?);
    }
    Ok(tables)
}

/// Goes cell by cell, because a range takes memory for every empty cell up to the furthest.
fn put_cells(
    workbook: &mut Xlsx<Cursor<&[u8]>>,
    name: &str,
    texts: &HashMap<Place, RichText>,
    sheet: &mut Sheet,
) -> Fallible<()> {
    let mut cells = workbook.worksheet_cells_reader(name)?;
    while let Some((cell, style)) = cells.next_cell_with_style_id()?.filter(|_| sheet.takes_cells()) {
        let place = Place { row: cell.get_position().0 as usize, column: cell.get_position().1 as usize };
        let style = cells.styles().get(style);
        let look = Look {
            is_struck: style.and_then(|style| style.font.as_ref()).is_some_and(|font| font.strikethrough),
            indent: style.and_then(|style| style.alignment.as_ref()?.indent).unwrap_or(0),
        };
        let format = style.and_then(|style| style.number_format.as_ref()).map_or("", |format| &format.format_code);
        match texts.get(&place) {
            Some(runs) => sheet.put(place, runs, look),
            None => sheet.put(place, &[shown(&cell.get_value().clone().into(), format).into()], look),
        }
    }
    Ok(())
}

/// What holds for all sheets.
#[derive(Default)]
struct Book {
    /// The XML file of each sheet, by the sheet's name.
    parts: HashMap<String, String>,
    /// The shared strings that have fonts of their own, by their index.
    rich_texts: HashMap<usize, RichText>,
    /// A program wrote it that cannot calculate. Such programs store 0 as the result of each formula.
    awaits_calculation: bool,
}

/// A `<c>` element.
#[derive(Default)]
struct StoredCell {
    kind: String,
    has_formula: bool,
    value: String,
    is_in_value: bool,
    text: RunReader,
}

impl Book {
    fn read(package: &mut Package) -> Fallible<Self> {
        let mut book = Self::default();
        let mut targets = HashMap::new();
        package.visit("xl/_rels/workbook.xml.rels", |node| {
            if let Node::Open("Relationship", link) = node {
                targets.insert(link.get("Id"), link.get("Target").unwrap_or_default());
            }
        })?;
        package.visit("xl/workbook.xml", |node| match node {
            Node::Open("sheet", sheet) => {
                let part = |target: &String| target.strip_prefix('/').map_or(format!("xl/{target}"), String::from);
                book.parts.extend(sheet.get("name").zip(targets.get(&sheet.get("id")).map(part)));
            }
            Node::Open("calcPr", settings) => book.awaits_calculation = settings.flag("fullCalcOnLoad") == Some(true),
            _ => {}
        })?;
        if package.has(SHARED_STRINGS) {
            let mut text = RunReader::default();
            let mut index = 0;
            package.visit(SHARED_STRINGS, |node| match node {
                Node::Close("si") => {
                    book.rich_texts.extend(std::mem::take(&mut text).finish().map(|runs| (index, runs)));
                    index += 1;
                }
                node => text.take(&node),
            })?;
        }
        Ok(book)
    }

    /// Hides the sheet's rows and columns, and gives the cells that show another text than calamine's.
    fn scan(&self, package: &mut Package, name: &str, sheet: &mut Sheet) -> Fallible<HashMap<Place, RichText>> {
        let mut texts = HashMap::new();
        let mut cell = StoredCell::default();
        let mut place = Place::default();
        package.visit(self.parts.get(name).ok_or("a sheet is missing")?, |node| match node {
            Node::Open("col", columns) if columns.flag("hidden") == Some(true) => {
                let [first, last] = ["min", "max"].map(|key| columns.number(key).unwrap_or(0).saturating_sub(1));
                sheet.hide_columns(first..=last);
            }
            Node::Open("row", row) => {
                place = Place { row: row.number("r").map_or(place.row, |number| number.saturating_sub(1)), column: 0 };
                sheet.hidden_rows.extend((row.flag("hidden") == Some(true)).then_some(place.row));
            }
            Node::Close("row") => place.row = place.row.saturating_add(1),
            Node::Open("c", attributes) => {
                place.column = attributes.get("r").and_then(|name| column_of(&name)).unwrap_or(place.column);
                cell = StoredCell { kind: attributes.get("t").unwrap_or_default(), ..StoredCell::default() };
            }
            Node::Close("c") => {
                let text = self.text_of(std::mem::take(&mut cell)).filter(|_| place.column < MOST_COLUMNS);
                texts.extend(text.map(|text| (place, text)));
                place.column += 1;
            }
            Node::Open("f", _) => cell.has_formula = true,
            Node::Open("v", _) => cell.is_in_value = true,
            Node::Close("v") => cell.is_in_value = false,
            Node::Text(text) if cell.is_in_value => cell.value += text,
            node => cell.text.take(&node),
        })?;
        Ok(texts)
    }

    fn text_of(&self, cell: StoredCell) -> Option<RichText> {
        let has_no_result = match cell.value.as_str() {
            "" => cell.kind != "str",
            value => value == "0" && self.awaits_calculation,
        };
        match cell.kind.as_str() {
            _ if cell.has_formula && has_no_result => Some([UNCALCULATED.to_owned().into()].into()),
            "s" => self.rich_texts.get(&cell.value.parse().ok()?).cloned(),
            _ => cell.text.finish(),
        }
    }
}

/// 0 for `A7`, and 27 for `AB7`.
fn column_of(name: &str) -> Option<usize> {
    let letters = name.bytes().take_while(u8::is_ascii_uppercase).take(3);
    letters.fold(0, |number, letter| 26 * number + usize::from(letter - b'A') + 1).checked_sub(1)
}

/// Collects the `<r>` elements of one string.
#[derive(Default)]
struct RunReader {
    runs: Vec<TextRun>,
    open: Option<TextRun>,
    is_in_text: bool,
}

impl RunReader {
    fn take(&mut self, node: &Node) {
        match (node, &mut self.open) {
            (Node::Open("r", _), _) if self.runs.len() < MOST_CELL_CHARACTERS => self.open = Some(TextRun::default()),
            (Node::Close("r"), _) => self.runs.extend(self.open.take()),
            (Node::Open("rPr", _), Some(run)) => run.is_struck = Some(false),
            (Node::Open("strike", strike), Some(run)) => run.is_struck = Some(strike.flag("val").unwrap_or(true)),
            (Node::Open("t", _), _) => self.is_in_text = true,
            (Node::Close("t"), _) => self.is_in_text = false,
            (Node::Text(text), Some(run)) if self.is_in_text && run.text.len() < MOST_CELL_CHARACTERS => {
                run.text.extend(text.chars().take(MOST_CELL_CHARACTERS));
            }
            _ => {}
        }
    }

    /// `None` for a string that is all in the cell's font.
    fn finish(self) -> Option<RichText> {
        self.runs.iter().any(|run| run.is_struck.is_some()).then(|| self.runs.into())
    }
}
