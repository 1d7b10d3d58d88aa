//! Excel's workbooks from 1995 to 2003. calamine gives the values. It tells nothing of how they look, so fonts, number
//! formats and what is hidden are read from the records here. Their layout is that of Microsoft's [MS-XLS].

use std::collections::{HashMap, HashSet};
use std::io::{Cursor, Read};

use calamine::{Data, Reader, SheetType, SheetVisible, Xls, XlsOptions};

use super::sheet::{Look, Place, Sheet, TextRun, shown};
use super::{Fallible, MOST_UNPACKED_BYTES, too_large};
use crate::order::lists::table::{MOST_CELL_CHARACTERS, MOST_ROWS, Table};

/// calamine takes 32 bytes for every cell up to the furthest, empty or not.
const MOST_CELLS: usize = 50 * MOST_ROWS;

const BOF: u16 = 0x0809;
const EOF: u16 = 0x000a;
const CONTINUE: u16 = 0x003c;
const BOUND_SHEET: u16 = 0x0085;
const FONT: u16 = 0x0031;
const FORMAT: u16 = 0x041e;
const XF: u16 = 0x00e0;
const SST: u16 = 0x00fc;
const ROW: u16 = 0x0208;
const COL_INFO: u16 = 0x007d;
const LABEL_SST: u16 = 0x00fd;
const MUL_RK: u16 = 0x00bd;
/// Formula, Number, Label, BoolErr, RK and RString. Each starts with its row, its column and its style.
const OTHER_CELLS: [u16; 6] = [0x0006, 0x0203, 0x0204, 0x0205, 0x027e, 0x00d6];
const BIFF8: usize = 0x0600;
/// The number formats that need no record, as far as they matter here.
const BUILT_IN_FRACTIONS: [usize; 2] = [12, 13];

pub fn looks_complete(bytes: &[u8]) -> bool {
    // A workbook with a password has other streams. It is whole, and the job refuses it.
    cfb::CompoundFile::open(Cursor::new(bytes))
        .is_ok_and(|file| !(file.is_stream("Workbook") || file.is_stream("Book")) || stream(bytes).is_ok())
}

pub fn read(bytes: &[u8]) -> Fallible<Vec<Table>> {
    let mut book = Book::scan(&stream(bytes)?)?;
    let mut options = XlsOptions::default();
    options.max_cells = MOST_CELLS;
    let mut workbook = Xls::new_with_options(Cursor::new(bytes), options)?;
    let mut tables = Vec::new();
    for (about, start) in workbook.sheets_metadata().to_vec().iter().zip(std::mem::take(&mut book.sheet_starts)) {
        if about.typ != SheetType::WorkSheet {
            continue;
        }
        let layout = book.layouts.remove(&start).unwrap_or_default();
        let mut sheet = Sheet::after(&tables, &about.name);
        if about.visible != SheetVisible::Visible {
            sheet.hide();
        }
        sheet.hidden_rows = layout.hidden_rows;
        sheet.merged = workbook.merge_cells_by_sheet_name(&about.name)?;
        layout.hidden_columns.into_iter().for_each(|[first, last]| sheet.hide_columns(first..=last));
        let range = workbook.worksheet_range(&about.name)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            let place = Place { row: top as usize + row, column: left as usize + column };
            book.put(&mut sheet, place, value, layout.cells.get(&place).copied().unwrap_or_default());
        }
        tables.push(sheet.into_table()?);
    }
    Ok(tables)
}

fn stream(bytes: &[u8]) -> Fallible<Vec<u8>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes))?;
    let name = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name));
    let stream = file.open_stream(name.ok_or("it has a password, or is no spreadsheet")?)?;
    let mut content = Vec::new();
    // A damaged file can chain its sectors into a stream that is longer than the file.
    stream.take(bytes.len() as u64).read_to_end(&mut content)?;
    if content.len() == bytes.len() { Err("it is damaged".into()) } else { Ok(content) }
}

#[derive(Default)]
struct Book {
    is_biff8: bool,
    /// Where each sheet's records start, in the order of the sheets.
    sheet_starts: Vec<usize>,
    layouts: HashMap<usize, Layout>,
    struck_fonts: Vec<bool>,
    formats: HashMap<usize, String>,
    styles: Vec<Style>,
    strings: Vec<SharedString>,
}

#[derive(Clone, Copy, Default)]
struct Style {
    font: usize,
    format: usize,
    indent: u8,
}

struct SharedString {
    length: usize,
    fonts: Vec<FontChange>,
}

struct FontChange {
    /// In UTF-16 units from the start of the string.
    at: usize,
    font: usize,
}

#[derive(Default)]
struct Layout {
    hidden_rows: HashSet<usize>,
    hidden_columns: Vec<[usize; 2]>,
    cells: HashMap<Place, StoredCell>,
}

#[derive(Clone, Copy, Default)]
struct StoredCell {
    style: usize,
    string: Option<usize>,
}

impl Book {
    /// Also refuses what would make calamine read one sheet or copy one long string without end.
    fn scan(stream: &[u8]) -> Fallible<Self> {
        let mut book = Self::default();
        // A chart's records lie within those of its sheet.
        let mut open = Vec::new();
        let mut characters = 0;
        let mut records = records(stream).peekable();
        while let Some(Record { start, kind, data }) = records.next() {
            match (kind, &open[..]) {
                (BOF, _) => {
                    book.is_biff8 |= start == 0 && word(data, 0) == BIFF8;
                    open.push(start);
                }
                (EOF, _) => open.truncate(open.len().saturating_sub(1)),
                (SST, [0]) => {
                    let rest = std::iter::from_fn(|| records.next_if(|record| record.kind == CONTINUE));
                    let rest: Vec<_> = rest.map(|record| record.data).collect();
                    let mut table = StringTable { data: data.get(8..).unwrap_or_default(), rest: rest.into_iter() };
                    book.strings = std::iter::from_fn(|| table.string()).collect();
                }
                (_, [0]) => book.take(kind, data),
                (_, &[sheet]) => {
                    book.layouts.entry(sheet).or_default().take(kind, data);
                    let string = book.strings.get(double_word(data, 6)).filter(|_| kind == LABEL_SST);
                    characters += string.map_or(0, |string| string.length as u64);
                }
                _ => {}
            }
        }
        if characters > MOST_UNPACKED_BYTES {
            return Err(too_large().into());
        }
        let is_each_apart = HashSet::<_>::from_iter(&book.sheet_starts).len() == book.sheet_starts.len();
        if is_each_apart { Ok(book) } else { Err("it is damaged".into()) }
    }

    fn take(&mut self, kind: u16, data: &[u8]) {
        match kind {
            BOUND_SHEET => self.sheet_starts.push(double_word(data, 0)),
            FONT => self.struck_fonts.push(word(data, 2) & 0x08 != 0),
            XF => {
                let indent = if self.is_biff8 { word(data, 8) as u8 & 0x0f } else { 0 };
                self.styles.push(Style { font: word(data, 0), format: word(data, 2), indent });
            }
            FORMAT => {
                let letters = data.get(if self.is_biff8 { 5 } else { 3 }..).unwrap_or_default();
                let is_wide = self.is_biff8 && word(data, 4) & 1 != 0;
                let units: Vec<_> = letters.chunks(1 + usize::from(is_wide)).map(|unit| word(unit, 0) as u16).collect();
                self.formats.insert(word(data, 0), String::from_utf16_lossy(&units));
            }
            _ => {}
        }
    }

    /// The format has no font 4, so that the fifth record is font 5.
    fn is_struck(&self, font: usize) -> bool {
        self.struck_fonts.get(if font > 4 { font - 1 } else { font }) == Some(&true)
    }

    fn put(&self, sheet: &mut Sheet, place: Place, value: &Data, cell: StoredCell) {
        let style = self.styles.get(cell.style).copied().unwrap_or_default();
        let built_in = if BUILT_IN_FRACTIONS.contains(&style.format) { "# ?/?" } else { "" };
        let text = shown(value, self.formats.get(&style.format).map_or(built_in, String::as_str));
        let mut units: Vec<_> = text.encode_utf16().take(MOST_CELL_CHARACTERS).collect();
        let changes = cell.string.and_then(|index| self.strings.get(index)).map_or(&[][..], |string| &string.fonts);
        let mut runs = Vec::new();
        for change in changes.iter().take(MOST_CELL_CHARACTERS).rev() {
            let text = String::from_utf16_lossy(&units.split_off(change.at.min(units.len())));
            runs.push(TextRun { text, is_struck: Some(self.is_struck(change.font)) });
        }
        runs.push(String::from_utf16_lossy(&units).into());
        runs.reverse();
        sheet.put(place, &runs, Look { is_struck: self.is_struck(style.font), indent: style.indent });
    }
}

impl Layout {
    fn take(&mut self, kind: u16, data: &[u8]) {
        let place = Place { row: word(data, 0), column: word(data, 2) };
        match kind {
            ROW if word(data, 12) & 0x20 != 0 => self.hidden_rows.extend([place.row]),
            COL_INFO if word(data, 8) & 0x01 != 0 => self.hidden_columns.push([word(data, 0), word(data, 2)]),
            MUL_RK => {
                let numbers = data.get(4..).unwrap_or_default().as_chunks::<6>().0.iter().zip(place.column..);
                self.cells.extend(numbers.map(|(number, column)| {
                    (Place { column, ..place }, StoredCell { style: word(number, 0), string: None })
                }));
            }
            _ if kind == LABEL_SST || OTHER_CELLS.contains(&kind) => {
                let string = (kind == LABEL_SST).then(|| double_word(data, 6));
                self.cells.insert(place, StoredCell { style: word(data, 4), string });
            }
            _ => {}
        }
    }
}

struct Record<'a> {
    start: usize,
    kind: u16,
    data: &'a [u8],
}

fn records(stream: &[u8]) -> impl Iterator<Item = Record<'_>> {
    let at = |start: usize| {
        let data = stream.get(start + 4..start + 4 + word(stream, start + 2))?;
        Some(Record { start, kind: word(stream, start) as u16, data })
    };
    std::iter::successors(at(0), move |record| at(record.start + 4 + record.data.len()))
}

/// Bytes past the end count as zero.
fn word(data: &[u8], at: usize) -> usize {
    u16::from_le_bytes([at, at + 1].map(|at| data.get(at).copied().unwrap_or(0))).into()
}

fn double_word(data: &[u8], at: usize) -> usize {
    word(data, at) | (word(data, at + 2) << 16)
}

/// The shared strings, which run on from record to record.
struct StringTable<'a> {
    data: &'a [u8],
    rest: std::vec::IntoIter<&'a [u8]>,
}

impl StringTable<'_> {
    fn string(&mut self) -> Option<SharedString> {
        let length = self.number(2)?;
        let flags = self.number(1)?;
        let changes = if flags & 0x08 == 0 { 0 } else { self.number(2)? };
        let phonetic_bytes = if flags & 0x04 == 0 { 0 } else { self.number(4)? };
        let mut width = 1 + (flags & 1);
        for _ in 0..length {
            // Where the letters run on in the next record, its first byte tells their width anew.
            if self.data.is_empty() {
                width = 1 + (self.number(1)? & 1);
            }
            self.number(width)?;
        }
        let fonts = (0..changes).map(|_| Some(FontChange { at: self.number(2)?, font: self.number(2)? }));
        let fonts = fonts.collect::<Option<_>>()?;
        (0..phonetic_bytes).try_for_each(|_| self.number(1).map(drop))?;
        Some(SharedString { length, fonts })
    }

    fn number(&mut self, bytes: usize) -> Option<usize> {
        (0..bytes).try_fold(0, |number, place| {
            while self.data.is_empty() {
                self.data = self.rest.next()?;
            }
            Some(number | (usize::from(*self.data.split_off_first()?) << (8 * place)))
        })
    }
}
