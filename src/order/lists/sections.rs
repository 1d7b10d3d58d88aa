//! Finds where each table of a file starts and ends.

use super::cells;
use super::columns::Columns;
use super::headings::Heading;
use super::section::{Purpose, Section};
use super::table::{ListRow, Table};
use super::titles;

/// Within this many rows of the top, a header may hold numbers too.
const TITLE_ROWS: usize = 50;

/// A table with no known header is one section of unknown purpose. A list of names and quantities alone needs no header,
/// if `is_drawing` knows a name.
pub fn sections<'a>(list: &'a str, table: &'a Table, is_drawing: impl Fn(&str) -> bool) -> Vec<Section<'a>> {
    let rows = &table.rows[..];
    let blank = Section {
        list,
        is_text: table.is_text,
        hidden_columns: &table.hidden_columns,
        purpose: Purpose::Parts,
        header: None,
        units: None,
        columns: Columns::default(),
        rows: Vec::new(),
        outside: &[],
        title: None,
    };
    let is_pair =
        |row: &ListRow| row.cells.iter().skip(2).all(String::is_empty) && cells::quantity(row.cell(1)).is_ok();
    match &headers(rows)[..] {
        [] if rows.is_empty() => Vec::new(),
        [] if rows.iter().all(is_pair) && rows.iter().any(|row| is_drawing(row.cell(0))) => {
            vec![Section { columns: Columns::name_and_quantity(), rows: rows.iter().collect(), ..blank }]
        }
        [] => vec![unknown(rows, blank)],
        [header] if counted(&header.columns, &rows[..header.at]) > counted(&header.columns, &rows[header.at + 1..]) => {
            vec![above(header, rows, blank)]
        }
        headers => below(headers, rows, blank, is_drawing),
    }
}

struct Header {
    at: usize,
    columns: Columns,
}

/// The row with the most known headings, and every other one that has a quantity under it.
fn headers(rows: &[ListRow]) -> Vec<Header> {
    let candidates = rows.iter().enumerate().filter(|(at, row)| *at < TITLE_ROWS || has_no_count(row));
    let mut found: Vec<_> =
        candidates.filter_map(|(at, row)| Some(Header { at, columns: Columns::read(row)? })).collect();
    let best = found.iter().rev().max_by_key(|header| header.columns.known()).map(|header| header.at);
    found.retain(|Header { at, columns }| {
        let next = rows.get(at + 1..at + 2).unwrap_or_default();
        Some(*at) == best || (columns.are_whole() && counted(columns, next) > 0)
    });
    // A printed list repeats its header on each page.
    found.dedup_by(|later, earlier| rows[later.at].cells == rows[earlier.at].cells);
    found
}

fn has_no_count(row: &ListRow) -> bool {
    row.filled().all(|cell| cells::quantity(cell).is_err())
}

/// How many of the rows have a quantity. With no such column, how many have more than a remark.
fn counted(columns: &Columns, rows: &[ListRow]) -> usize {
    let quantities = columns.all(Heading::Quantity);
    let counts = |row: &&ListRow| match quantities[..] {
        [] => row.filled().count() > 1,
        _ => row.filled().count() > 1 && quantities.iter().any(|&column| cells::quantity(row.cell(column)).is_ok()),
    };
    rows.iter().filter(counts).count()
}

/// The header is the widest row of words above the first row that has a number.
fn unknown<'a>(rows: &'a [ListRow], blank: Section<'a>) -> Section<'a> {
    let words = rows.iter().enumerate().take(TITLE_ROWS).filter(|(_, row)| has_no_count(row));
    let widest = words.rev().max_by_key(|(_, row)| row.filled().count()).map(|(at, _)| at);
    let widest = widest.filter(|&at| rows[..at].iter().all(|row| row.filled().count() < rows[at].filled().count()));
    let header = widest.map(|at| &rows[at]);
    Section {
        purpose: Purpose::Unknown,
        header,
        columns: header.map(Columns::of).unwrap_or_default(),
        rows: rows[widest.map_or(0, |at| at + 1)..].iter().collect(),
        outside: &rows[..widest.unwrap_or(0)],
        ..blank
    }
}

/// A list that stands above a drawing's title block grows upwards.
fn above<'a>(header: &Header, rows: &'a [ListRow], blank: Section<'a>) -> Section<'a> {
    let mut body: Vec<_> = rows[..header.at].iter().collect();
    let item = header.columns.first(Heading::Item);
    let mut numbers = body.iter().filter_map(|row| row.under(item).parse::<u64>().ok());
    if numbers.next().zip(numbers.next_back()).is_none_or(|(top, bottom)| top > bottom) {
        body.reverse();
    }
    let outside = &rows[header.at + 1..];
    Section { header: Some(&rows[header.at]), columns: header.columns.clone(), rows: body, outside, ..blank }
}

/// A table ends at the next header, known or not, and at a title that announces a summary or stock.
fn below<'a>(
    headers: &[Header],
    rows: &'a [ListRow],
    blank: Section<'a>,
    is_drawing: impl Fn(&str) -> bool,
) -> Vec<Section<'a>> {
    let mut sections = Vec::<Section>::new();
    // The last header of a table of parts. A title alone does not change the columns.
    let mut parts = blank.clone();
    let is_title = |row: &ListRow| row.filled().count() == 1 && !row.filled().any(&is_drawing);
    let mut known = headers.iter().peekable();
    for (at, row) in rows.iter().enumerate().skip(headers[0].at) {
        let title = at.checked_sub(1).map(|above| &rows[above]).filter(|above| is_title(above));
        let titled = title.and_then(|title| titles::purpose(title.filled().next()?));
        let is_set_off = title.is_some() || (at > 0 && rows[at - 1].number + 1 < row.number);
        let is_open = sections.last().is_some_and(|section| section.purpose == Purpose::Parts);
        let is_repeat = parts.header.is_some_and(|header| header.cells == row.cells);
        let header = known.next_if(|header| header.at == at).map(|header| header.columns.clone());
        let next = rows.get(at + 1..at + 2).unwrap_or_default();
        // A header would have a word above the count.
        let heads_no_count = row.under(parts.columns.first(Heading::Quantity)).is_empty();
        let goes_on = || {
            counted(&parts.columns, next) > 0
                && (next[0].filled().any(|cell| cell.len() > 2 && is_drawing(cell))
                    || (heads_no_count && parts.columns.fit_a_rectangle(&next[0])))
        };
        let has_sums = || has_no_count(row) && row.filled().any(titles::heads_a_sum);
        let other = || {
            ((is_set_off || has_sums()) && !goes_on() && is_other_header(row, next.first(), &is_drawing))
                .then(|| Columns::of(row))
        };
        if is_repeat && is_open {
            continue;
        } else if let Some(columns) = header.or(is_repeat.then(|| parts.columns.clone())).or_else(other) {
            let is_first = sections.is_empty();
            let purpose = match titled.or_else(|| titles::purpose(row.filled().next()?)) {
                Some(Purpose::Stock) => Purpose::Stock,
                _ if is_first => Purpose::Parts,
                Some(purpose) => purpose,
                None if columns.are_whole() || (columns.has_names() && columns.has_sizes()) => Purpose::Parts,
                None if row.filled().any(titles::heads_a_sum) => Purpose::Summary,
                None => Purpose::Unknown,
            };
            let outside = &rows[..if is_first { at } else { 0 }];
            let section = Section { purpose, header: Some(row), columns, outside, title, ..blank.clone() };
            if is_first || purpose == Purpose::Parts {
                parts = Section { purpose: Purpose::Parts, outside: &[], title: None, ..section.clone() };
            }
            sections.pop_if(|earlier| earlier.rows.is_empty() && earlier.outside.is_empty());
            sections.push(section);
        } else if let Some(purpose) = row.filled().next().filter(|_| is_title(row)).and_then(titles::purpose) {
            sections.push(Section { purpose, title: Some(row), ..parts.clone() });
        } else if is_title(row) && !is_open && is_set_off {
            sections.push(Section { title: Some(row), rows: vec![row], ..parts.clone() });
        } else if let Some(section) = sections.last_mut() {
            section.rows.push(row);
        }
    }
    sections
}

/// Several words with no digit above a row with a number. A part's row with a word for its quantity has a digit
/// elsewhere, or names a drawing, or has only that word beside its name.
fn is_other_header(row: &ListRow, next: Option<&ListRow>, is_drawing: impl Fn(&str) -> bool) -> bool {
    let has_digit = |cell: &str| cell.contains(|c: char| c.is_ascii_digit());
    let known = Columns::of(row).known();
    let starts_with_digit = |cell: &str| cell.starts_with(|c: char| c.is_ascii_digit());
    let is_words = if known >= 4 { !row.filled().any(starts_with_digit) } else { !row.filled().any(has_digit) };
    let stands_over_number = |next: &ListRow| {
        next.cells.iter().enumerate().any(|(column, cell)| starts_with_digit(cell) && !row.cell(column).is_empty())
    };
    is_words
        && (row.filled().count() > 2 || (row.filled().count() == 2 && known >= 3))
        && !row.filled().any(is_drawing)
        && next.is_some_and(stands_over_number)
}
