//! Writes one made-up workbook in each of the three formats.
//!
//! Rows are lines, and cells are split at `|`. A row that starts with `-` is hidden, and so is a column whose first cell
//! starts with `!`. `'` before a number stores it as text, `3~5` is a struck-out 3 and then a 5, and `=` is a formula with
//! no result. `@1` after a cell gives it six digits, `@2` strikes it through, and `@3` indents it. A cell of `^` is merged
//! with the one above.

use std::io::{Cursor, Write};

use crate::common::zip;

/// A name and its rows.
pub type Worksheet<'a> = (&'a str, &'a str);
pub type Writer = fn(&[Worksheet]) -> Vec<u8>;
pub const FORMATS: [(&str, Writer); 3] = [("xlsx", xlsx), ("ods", ods), ("xls", xls)];

enum Value<'a> {
    Empty,
    Merged,
    Number(f64),
    Text(&'a str),
    Corrected { old: &'a str, new: &'a str },
    Formula,
}

struct Cell<'a> {
    value: Value<'a>,
    style: u16,
    is_hidden: bool,
}

struct Row<'a> {
    cells: Vec<Cell<'a>>,
    is_hidden: bool,
}

fn parse(text: &str) -> Vec<Row<'_>> {
    fn cell(cell: &str) -> Cell<'_> {
        let (text, style) = cell.trim_start_matches('!').split_once('@').unwrap_or((cell.trim_start_matches('!'), "0"));
        let value = match (text, text.split_once('~')) {
            ("", _) => Value::Empty,
            ("^", _) => Value::Merged,
            ("=", _) => Value::Formula,
            (_, Some((old, new))) => Value::Corrected { old, new },
            _ => text.parse().map_or(Value::Text(text.trim_start_matches('\'')), Value::Number),
        };
        Cell { value, style: style.parse().unwrap(), is_hidden: cell.starts_with('!') }
    }
    let cells = |line| str::trim_start_matches(line, '-').split('|').map(cell).collect();
    text.lines().map(|line| Row { cells: cells(line), is_hidden: line.starts_with('-') }).collect()
}

fn hidden_columns(rows: &[Row]) -> Vec<usize> {
    (0..rows[0].cells.len()).filter(|&column| rows[0].cells[column].is_hidden).collect()
}

/// How many rows the cell covers.
fn span(rows: &[Row], row: usize, column: usize) -> usize {
    let is_merged = |row: &&Row| matches!(row.cells.get(column), Some(Cell { value: Value::Merged, .. }));
    if is_merged(&&rows[row]) { 1 } else { 1 + rows[row + 1..].iter().take_while(is_merged).count() }
}

pub fn xlsx(sheets: &[Worksheet]) -> Vec<u8> {
    const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let link = |id: &str, kind, to: &str| format!("<Relationship Id='{id}' Type='{RELATIONS}/{kind}' Target='{to}'/>");
    let mut links = link("s", "styles", "styles.xml") + &link("t", "sharedStrings", "sharedStrings.xml");
    let mut files = Vec::new();
    let mut names = String::new();
    let mut strings = Vec::new();
    for (index, (name, text)) in sheets.iter().enumerate() {
        let rows = parse(text);
        let columns =
            hidden_columns(&rows).into_iter().map(|at| format!("<col min='{0}' max='{0}' hidden='1'/>", at + 1));
        let mut xml = format!("<worksheet><cols>{}</cols><sheetData>", String::from_iter(columns));
        let mut merged = String::new();
        for (at, row) in rows.iter().enumerate() {
            xml += &format!("<row r='{}' hidden='{}'>", at + 1, u8::from(row.is_hidden));
            for ((column, cell), letter) in row.cells.iter().enumerate().zip('A'..) {
                let value = match cell.value {
                    Value::Empty | Value::Merged => ">".into(),
                    Value::Number(number) => format!("><v>{number}</v>"),
                    Value::Formula => "><f>A1*2</f><v>0</v>".into(),
                    Value::Text(text) if text.starts_with('#') => format!(" t='e'><v>{text}</v>"),
                    Value::Text(text) => format!(" t='inlineStr'><is><t>{text}</t></is>"),
                    Value::Corrected { old, new } => {
                        strings.push(format!("<si><r><rPr><strike/></rPr><t>{old}</t></r><r><t>{new}</t></r></si>"));
                        format!(" t='s'><v>{}</v>", strings.len() - 1)
                    }
                };
                xml += &format!("<c r='{letter}{}' s='{}'{value}</c>", at + 1, cell.style);
                if let covered @ 2.. = span(&rows, at, column) {
                    merged += &format!("<mergeCell ref='{letter}{}:{letter}{}'/>", at + 1, at + covered);
                }
            }
            xml += "</row>";
        }
        files.push((
            format!("xl/worksheets/{index}.xml"),
            format!("{xml}</sheetData><mergeCells>{merged}</mergeCells></worksheet>"),
        ));
        names += &format!("<sheet name='{name}' sheetId='{index}' r:id='r{index}'/>");
        links += &link(&format!("r{index}"), "worksheet", &format!("worksheets/{index}.xml"));
    }
    let styles = "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='000000'/></numFmts>\
        <fonts><font><sz val='11'/></font><font><strike/></font></fonts><cellXfs><xf numFmtId='0' fontId='0'/>\
        <xf numFmtId='164' fontId='0'/><xf numFmtId='0' fontId='1'/>\
        <xf numFmtId='0' fontId='0'><alignment indent='1'/></xf></cellXfs></styleSheet>";
    let book =
        format!("<workbook xmlns:r='{RELATIONS}'><sheets>{names}</sheets><calcPr fullCalcOnLoad='1'/></workbook>");
    files.extend([
        (
            "_rels/.rels".into(),
            format!("<Relationships>{}</Relationships>", link("a", "officeDocument", "xl/workbook.xml")),
        ),
        ("xl/workbook.xml".into(), book),
        ("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{links}</Relationships>")),
        ("xl/styles.xml".into(), styles.into()),
        ("xl/sharedStrings.xml".into(), format!("<sst>{}</sst>", strings.concat())),
    ]);
    zip(&Vec::from_iter(files.iter().map(|(name, xml)| (name.as_str(), xml.as_bytes()))))
}

pub fn ods(sheets: &[Worksheet]) -> Vec<u8> {
    let visibility = |is_hidden| if is_hidden { "table:visibility='collapse'" } else { "" };
    let mut xml = String::new();
    for (name, text) in sheets {
        let rows = parse(text);
        xml += &format!("<table:table table:name='{name}'>");
        xml.extend(rows[0].cells.iter().map(|cell| format!("<table:table-column {}/>", visibility(cell.is_hidden))));
        for (at, row) in rows.iter().enumerate() {
            xml += &format!("<table:table-row {}>", visibility(row.is_hidden));
            for (column, cell) in row.cells.iter().enumerate() {
                let width = if cell.style == 1 { 6 } else { 0 };
                let content = match cell.value {
                    Value::Merged => {
                        xml += "<table:covered-table-cell/>";
                        continue;
                    }
                    Value::Empty => ">".into(),
                    Value::Formula => "table:formula='of:=[.A1]*2'>".into(),
                    Value::Number(number) => {
                        let shown = format!("{number:0width$}").replace('.', ",");
                        format!("office:value-type='float' office:value='{number}'><text:p>{shown}</text:p>")
                    }
                    Value::Text(text) => {
                        format!("><office:annotation><text:p>7</text:p></office:annotation><text:p>{text}</text:p>")
                    }
                    Value::Corrected { old, new } => {
                        format!("><text:p><text:span text:style-name='s2'>{old}</text:span>{new}</text:p>")
                    }
                };
                let covered = span(&rows, at, column);
                xml += &format!(
                    "<table:table-cell table:style-name='s{}' table:number-rows-spanned='{covered}' {content}</table:table-cell>",
                    cell.style
                );
            }
            xml += "<table:table-cell table:number-columns-repeated='16000'/></table:table-row>";
        }
        xml +=
            "<table:table-row table:number-rows-repeated='1048000'><table:table-cell/></table:table-row></table:table>";
    }
    ods_of(&xml)
}

pub fn ods_of(tables: &str) -> Vec<u8> {
    let styles = "<style:style style:name='s2'><style:text-properties style:text-line-through-style='solid'/></style:style>\
        <style:style style:name='s3'><style:paragraph-properties fo:margin-left='0.353cm'/></style:style>";
    zip(&[("content.xml", format!("<office:document-content>{styles}{tables}</office:document-content>").as_bytes())])
}

fn words(numbers: &[usize]) -> Vec<u8> {
    numbers.iter().flat_map(|number| (*number as u16).to_le_bytes()).collect()
}

fn record(kind: usize, data: &[&[u8]]) -> Vec<u8> {
    [words(&[kind, data.concat().len()]), data.concat()].concat()
}

fn wide(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

/// Each shared string is in a record of its own, so that the table runs on as that of a long list does.
pub fn xls(sheets: &[Worksheet]) -> Vec<u8> {
    let start = |kind| record(0x809, &[&words(&[0x600, kind, 0, 0, 0, 0, 0, 0])]);
    let mut strings = Vec::new();
    let mut sheet = |text| {
        let rows = parse(text);
        let mut bytes = start(0x10);
        bytes.extend(hidden_columns(&rows).into_iter().flat_map(|at| record(0x7d, &[&words(&[at, at, 0, 0, 1, 0])])));
        for (at, row) in rows.iter().enumerate() {
            bytes.extend(record(0x208, &[&words(&[at, 0, 0, 0, 0, 0, 0x20 * usize::from(row.is_hidden), 0])]));
            for (column, cell) in row.cells.iter().enumerate() {
                let place = words(&[at, column, cell.style.into()]);
                let mut string = |data: Vec<u8>| {
                    strings.push(data);
                    record(0xfd, &[&place, &words(&[strings.len() - 1, 0])])
                };
                bytes.extend(match cell.value {
                    Value::Empty | Value::Merged | Value::Formula => Vec::new(),
                    Value::Number(number) => record(0x203, &[&place, &number.to_le_bytes()]),
                    Value::Text(text) => string([words(&[text.chars().count()]), vec![1], wide(text)].concat()),
                    Value::Corrected { old, new } => {
                        let fonts = words(&[0, 5, old.len(), 0]);
                        string(
                            [words(&[old.len() + new.len()]), vec![9], words(&[2]), wide(old), wide(new), fonts]
                                .concat(),
                        )
                    }
                });
                if let covered @ 2.. = span(&rows, at, column) {
                    bytes.extend(record(0xe5, &[&words(&[1, at, at + covered - 1, column, column])]));
                }
            }
        }
        [bytes, record(0x0a, &[])].concat()
    };
    let bodies: Vec<_> = sheets.iter().map(|(_, text)| sheet(text)).collect();
    let globals = |mut position: usize| {
        let mut bytes = start(0x05);
        bytes.extend(
            [0, 0, 0, 0, 8].into_iter().flat_map(|flags| record(0x31, &[&words(&[200, flags, 0, 400, 0, 0, 0, 0])])),
        );
        bytes.extend(record(0x41e, &[&words(&[164, 6]), &[0], b"000000"]));
        for [font, format, indent] in [[0, 0, 0], [0, 164, 0], [5, 0, 0], [0, 0, 1]] {
            bytes.extend(record(0xe0, &[&words(&[font, format, 0, 0, indent, 0, 0, 0, 0, 0])]));
        }
        for ((name, _), body) in sheets.iter().zip(&bodies) {
            bytes.extend(record(0x85, &[&words(&[position, 0, 0]), &[name.len() as u8, 1], &wide(name)]));
            position += body.len();
        }
        bytes.extend(record(0xfc, &[&words(&[strings.len(), 0, strings.len(), 0]), &strings[0]]));
        bytes.extend(strings[1..].iter().flat_map(|string| record(0x3c, &[string])));
        [bytes, record(0x0a, &[])].concat()
    };
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream("Workbook").unwrap().write_all(&[globals(globals(0).len()), bodies.concat()].concat()).unwrap();
    file.flush().unwrap();
    file.into_inner().into_inner()
}
