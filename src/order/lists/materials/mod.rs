//! Reads the shop's table of materials. A cell that can be read in two ways makes a bad row, never a guess.

mod figure;
mod header;
mod join;
mod rates;
mod row;
mod sizes;

use std::collections::HashSet;
use std::path::Path;

use self::header::Header;
use self::row::RowReader;
use super::table::Table;
use super::{cells, open, workbook};
use crate::finding::{Code, Finding, Level};
use crate::geometry::Unit;
use crate::order::files::{InputFile, Origin};
use crate::order::material_table::MaterialTable;
use crate::settings::{Settings, Sources};

const BAD_TABLE: Code = Code::error("bad-materials");
const UNUSED: Code = Code::note("materials-unused");

/// Each material of an order is compared with every row.
const MOST_ROWS: usize = 2000;

/// What came of reading a table.
#[derive(Debug)]
pub struct TableReading {
    /// `None` if any finding is an error.
    pub table: Option<MaterialTable>,
    pub findings: Vec<Finding>,
}

impl TableReading {
    /// The table that `--materials` names, if any. Its notes go into `findings`.
    pub fn of_sources(sources: &Sources, findings: &mut Vec<Finding>) -> Result<Option<MaterialTable>, Finding> {
        let Some(path) = &sources.materials else { return Ok(None) };
        let unit = Settings::load(&Sources { profile: None, ..sources.clone() })?.nest.units;
        Self::of_file(path, unit).or_refusal(findings).map(Some)
    }

    /// Of a CSV file or a workbook. `unit` is that of the lengths which name none.
    fn of_file(path: &Path, unit: Unit) -> Self {
        let file = InputFile::new(path.into(), path.display().to_string(), Origin::Named);
        match open::tables(&file, &HashSet::new()) {
            Ok(tables) => Self::of_tables(&file.name, &tables, unit),
            Err(refusal) => Self::refused(refusal),
        }
    }

    /// The same for the bytes of a CSV file, which the daemon can read without risk.
    pub fn of_text(name: &str, bytes: &[u8], unit: Unit) -> Self {
        if workbook::is_workbook(bytes) {
            return Self::bad(name, "is a workbook under the name of a CSV file", "save it as CSV");
        }
        Self::of_tables(name, &[open::text_table(bytes, &HashSet::new())], unit)
    }

    /// For a file that cannot be used as a whole.
    pub fn bad(name: &str, message: impl Into<String>, cure: &str) -> Self {
        Self::refused(Finding::new(BAD_TABLE, message).with_cure(cure).in_file(name))
    }

    fn refused(refusal: Finding) -> Self {
        Self { table: None, findings: vec![refusal] }
    }

    fn of_tables(name: &str, tables: &[Table], unit: Unit) -> Self {
        let mut headed = tables.iter().filter_map(|table| Some((table, Header::find(table)?)));
        let Some((table, header)) = headed.next() else {
            let cure = "head the columns with words such as Material, Thickness, Length, Width and Price";
            return Self::bad(name, "has no row of headings", cure);
        };
        if headed.next().is_some() {
            return Self::bad(name, "has materials on several worksheets", "put them all on one");
        } else if table.rows.len() > MOST_ROWS {
            return Self::bad(name, format!("has more than {MOST_ROWS} rows"), "keep only the sheets and rolls");
        }
        let mut findings = header.findings();
        let mut rows = Vec::new();
        let is_readable = findings.iter().all(|finding| finding.level() != Level::Error);
        for row in header.rows_below().filter(|_| is_readable) {
            if row.filled().count() == 1 || row.filled().next().is_some_and(cells::starts_as_total) {
                findings.push(in_row(UNUSED, row.number, &format!("\"{}\" is no stock, and is not used", row.text())));
                continue;
            }
            match (RowReader { header: &header, row, unit, is_text: table.is_text }).read(&mut findings) {
                Ok(row) => rows.push(row),
                Err(fault) => findings.push(bad_row(row.number, fault.message(), fault.cure().unwrap_or("correct it"))),
            }
        }
        let materials = join::materials(rows, &mut findings);
        let is_good = findings.iter().all(|finding| finding.level() != Level::Error);
        if is_good && materials.is_empty() {
            return Self::bad(name, "has no material below its headings", "add a row, or delete the file");
        }
        Self {
            table: is_good.then(|| MaterialTable { file: name.into(), materials }),
            findings: findings.into_iter().map(|finding| finding.in_file(name)).collect(),
        }
    }

    /// For a command, which ends with one error: the first, with the number of the others.
    fn or_refusal(self, findings: &mut Vec<Finding>) -> Result<MaterialTable, Finding> {
        let (errors, notes): (Vec<_>, _) = self.findings.into_iter().partition(|one| one.level() == Level::Error);
        findings.extend(notes);
        match &errors[..] {
            [] => Ok(self.table.unwrap_or_default()),
            [only] => Err(only.clone()),
            [first, ..] => Err(first.clone().reworded(|own| format!("{own} (the first of {} faults)", errors.len()))),
        }
    }
}

fn in_row(code: Code, number: usize, message: &str) -> Finding {
    Finding::new(code, format!("row {number}: {message}"))
}

fn bad_row(number: usize, message: &str, cure: &str) -> Finding {
    in_row(BAD_TABLE, number, message).with_cure(cure)
}
