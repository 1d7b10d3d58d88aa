//! Reads a list's file into tables, within limits.

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::Path;

use super::columns::Columns;
use super::table::{ListRow, MOST_COLUMNS, MOST_ROWS, Table};
use super::{headings, workbook};
use crate::finding::{Code, Finding};
use crate::formats::FileKind;
use crate::order::file_name::plain;
use crate::order::files::{CodePage, InputFile, UNREADABLE, fold, guess_text, is_legacy};

const TOO_LARGE: Code = Code::error("list-too-large");

/// A list of 100,000 rows is about 5 MB.
const MOST_BYTES: u64 = 20 << 20;
const SEPARATORS: [u8; 4] = *b";\t,|";
/// The separator is chosen from this many lines at either end, and the code page from as many that are not ASCII.
const SAMPLE_LINES: usize = 50;
/// So many bytes show whether a file is text.
const SAMPLE_BYTES: usize = 4096;

/// `words` are those of the drawings' names. They tell which code page a list is in.
pub fn tables(file: &InputFile, words: &HashSet<String>) -> Result<Vec<Table>, Finding> {
    let too_large = |limit| Err(file.finding(TOO_LARGE, format!("has more than {limit}")).with_cure("split it"));
    let bytes = File::open(&file.path).and_then(bytes_of);
    let bytes = bytes.map_err(|error| file.finding(UNREADABLE, format!("cannot be read: {error}")))?;
    if bytes.len() as u64 > MOST_BYTES {
        return too_large(format!("{} MB", MOST_BYTES >> 20));
    }
    let tables = if is_workbook(&file.path, &bytes) {
        // A damaged workbook can trip a parser that is not ours. That must cost one file, not the job.
        let tables = std::panic::catch_unwind(|| workbook::read(&bytes)).unwrap_or(Err("it is damaged".into()));
        let refusal = |error| file.finding(UNREADABLE, format!("cannot be read as a workbook ({error})"));
        tables.map_err(|error| refusal(error).with_cure("save it as CSV, without a password"))?
    } else {
        vec![text_table(&bytes, words)]
    };
    let rows: usize = tables.iter().map(|table| table.rows.len()).sum();
    if rows > MOST_ROWS { too_large(format!("{MOST_ROWS} rows")) } else { Ok(tables) }
}

pub fn text_table(bytes: &[u8], words: &HashSet<String>) -> Table {
    separated(&decode(bytes, words))
}

/// False for a list that is empty, or ends where no list does. One that was cut at the end of a row cannot be known.
pub fn list_looks_complete(name: &Path, file: &mut File) -> bool {
    if !matches!(FileKind::of(name), FileKind::TextList | FileKind::Workbook) {
        return true;
    }
    let Ok(bytes) = file.rewind().and_then(|()| bytes_of(file)) else { return false };
    if bytes.len() as u64 > MOST_BYTES {
        return true;
    } else if is_workbook(name, &bytes) {
        return workbook::looks_complete(&bytes);
    }
    let text = guess_text(&bytes);
    let is_in_quotes = text
        .rsplit_once('"')
        .is_some_and(|(before, _)| text.matches('"').count() % 2 == 1 && before.ends_with([',', ';', '\t', '\n']));
    let is_short = match &separated(&text).rows[..] {
        [] => return false,
        [only] => return Columns::read(only).is_none(),
        [.., before, last] => last.cells.len() < before.cells.len() || is_in_quotes,
    };
    // Windows gives a copy its full length first, in zeros.
    !bytes.ends_with(&[0, 0]) && (text.ends_with(['\n', '\r']) || !is_short)
}

fn bytes_of(file: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.take(MOST_BYTES + 1).read_to_end(&mut bytes).map(|_| bytes)
}

/// Office programs export text with tabs under a workbook's ending, so that a spreadsheet opens it.
fn is_workbook(name: &Path, bytes: &[u8]) -> bool {
    let is_text = || {
        let start = guess_text(&bytes[..bytes.len().min(SAMPLE_BYTES)]);
        start.contains('\n') && start.contains(SEPARATORS.map(char::from)) && !start.trim_start().starts_with('<')
    };
    workbook::is_workbook(bytes) || (FileKind::of(name) == FileKind::Workbook && !is_text())
}

/// Takes the code page that brings out the most names of drawings and the most known headings.
fn decode(bytes: &[u8], words: &HashSet<String>) -> String {
    let guessed = guess_text(bytes);
    if !is_legacy(bytes) {
        return guessed;
    }
    let merit = |text: &str| {
        let lines = || text.split(['\n', '\r']).filter(|line| !line.is_ascii()).take(SAMPLE_LINES);
        let names = lines().map(|line| plain(&fold(line)).split(' ').filter(|word| words.contains(*word)).count());
        let headings = lines()
            .flat_map(|line| line.split(SEPARATORS.map(char::from)))
            .filter(|cell| !plain(cell).is_ascii())
            .filter_map(headings::exact);
        names.sum::<usize>() + headings.count()
    };
    let lines = bytes.split_inclusive(|byte| b"\n\r".contains(byte)).filter(|line| !line.is_ascii());
    let sample = lines.take(SAMPLE_LINES).collect::<Vec<_>>().concat();
    let (mut best, mut text) = (merit(&guessed), guessed);
    for page in CodePage::all() {
        let merit = page.decode(&sample).map_or(0, |sample| merit(&sample));
        if let Some(better) = (merit > best).then(|| page.decode(bytes)).flatten() {
            (best, text) = (merit, better);
        }
    }
    text
}

/// Takes the separator that brings out the most known headings, or failing that the most columns.
fn separated(text: &str) -> Table {
    let text = text.trim_end_matches(['\u{1a}', '\0']).replace("\r\n", "\n").replace('\r', "\n");
    let end = text.rmatch_indices('\n').nth(SAMPLE_LINES).map_or("", |(at, _)| &text[at..]);
    let merit = |separator: &u8| {
        let rows: Vec<_> = records(&text, *separator).take(SAMPLE_LINES).chain(records(end, *separator)).collect();
        let known = rows.iter().filter_map(Columns::read).map(|columns| columns.known()).max();
        // A title has fewer cells than the rows below it, and a remark may have more.
        let mut widths: Vec<_> = rows.iter().map(|row| row.cells.len()).collect();
        widths.sort_unstable();
        (known, widths.iter().filter(|width| **width > 1).count(), widths.get(widths.len() / 2).copied())
    };
    // Reversed, so that the first wins a tie.
    let separator = SEPARATORS.into_iter().rev().max_by_key(merit).unwrap_or(b',');
    Table { is_text: true, rows: records(&text, separator).take(MOST_ROWS + 1).collect(), ..Table::default() }
}

fn records(text: &str, separator: u8) -> impl Iterator<Item = ListRow> {
    let reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(separator).from_reader(text.as_bytes());
    let rows = reader.into_records().flatten().map(move |record| {
        // The reader's position lies before the empty lines that it skipped.
        let (line, byte) = record.position().map_or((0, 0), |at| (at.line() as usize, at.byte() as usize));
        let skipped = text.bytes().skip(byte).take_while(|&byte| byte == b'\n').count();
        let mut row = ListRow { number: line + skipped, ..ListRow::default() };
        record.iter().take(MOST_COLUMNS).enumerate().for_each(|(column, cell)| row.set(column, cell));
        row
    });
    rows.filter(|row| row.filled().next().is_some() && !row.cell(0).to_lowercase().starts_with("sep="))
}
