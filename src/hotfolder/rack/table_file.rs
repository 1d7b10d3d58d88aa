//! `materials.csv` at the top of the share. It is read whenever it has been saved, and never written.

use std::ffi::{OsStr, OsString};
use std::io;
use std::time::{Duration, Instant};

use jiff::Timestamp;

use super::book::Book;
use crate::finding::{Finding, Level};
use crate::hotfolder::config::ServiceConfig;
use crate::hotfolder::inbox::completeness::{self, Completeness};
use crate::hotfolder::share::Share;
use crate::hotfolder::tree::{self, Stamp};
use crate::order::{NOT_STOCKED, TableReading};

pub const TABLE_FILE: &str = "materials.csv";
/// What a spreadsheet saves the table as, unless it is told otherwise.
const WORKBOOKS: [&str; 3] = ["materials.xlsx", "materials.ods", "materials.xls"];
/// The daemon reads the file itself. A table of the most rows is far smaller.
const MOST_BYTES: u64 = 1 << 20;

#[derive(Default)]
pub struct TableFile {
    /// How the file looked last, and since when. A missing file has a stamp too.
    seen: Option<(Stamp, Instant)>,
    /// The stamp that the book and the findings are of.
    read: Option<Stamp>,
    findings: Vec<Finding>,
}

impl TableFile {
    /// Returns how long to wait, while a save may still be going on.
    pub fn look(&mut self, share: &Share, config: &ServiceConfig, book: &mut Book) -> io::Result<Option<Duration>> {
        let name = own_name(share)?;
        let stamp = tree::stamp(&share.root, name.as_deref().unwrap_or(TABLE_FILE.as_ref()));
        if self.read == Some(stamp) {
            return Ok(None);
        }
        let since = self.seen.filter(|(earlier, _)| *earlier == stamp).map_or_else(Instant::now, |(_, since)| since);
        self.seen = Some((stamp, since));
        let has_table = book.sheets().table().is_some();
        let needed = match &name {
            // A spreadsheet that saves by renaming leaves no file for a moment.
            None if has_table => config.main.settle(),
            None => Duration::ZERO,
            Some(name) if has_table && breaks_off(share, name) => config.main.patience(),
            Some(_) => config.main.settle(),
        };
        let quiet = since.elapsed().max(name.as_deref().and_then(|name| age(share, name)).unwrap_or_default());
        if quiet < needed {
            return Ok(Some(needed - quiet));
        }
        let reading = name.as_deref().map(|name| read(share, name, config));
        if name.is_some_and(|name| tree::stamp(&share.root, &name) != stamp) {
            return Ok(Some(config.main.settle()));
        }
        self.findings = match reading {
            Some(TableReading { table: None, findings }) => findings,
            Some(TableReading { table, findings }) => book.adopt_table(share, table).map(|()| findings)?,
            None => book.adopt_table(share, None).map(|()| Vec::new())?,
        };
        self.faults().for_each(|fault| log::warn!("{fault} [{}]", fault.code()));
        self.read = Some(stamp);
        Ok(None)
    }

    /// Why the file as it is saved is not in force.
    pub fn faults(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| finding.level() == Level::Error)
    }

    /// About its columns and rows that are not used.
    pub fn notes(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| finding.level() != Level::Error)
    }

    /// Whether the file has changed since it was read.
    pub fn is_being_saved(&self) -> bool {
        self.seen.map(|(stamp, _)| stamp) != self.read
    }

    /// For the report of a job that starts while the shop has a table, but has never had a good one.
    pub fn doubt_for_job(&self, book: &Book) -> Option<Finding> {
        let fault = self.faults().next().filter(|_| book.sheets().table().is_none())?;
        let message =
            format!("is not in force, so the job was nested on the stock of the settings: {}", fault.message());
        Some(Finding::new(NOT_STOCKED, message).with_cure("correct it, and drop the job again").in_file(fault.file()))
    }
}

/// The table in any letter case, or else a workbook that is meant as one.
fn own_name(share: &Share) -> io::Result<Option<OsString>> {
    let rank = |name: &OsStr| [TABLE_FILE].iter().chain(&WORKBOOKS).position(|own| name.eq_ignore_ascii_case(own));
    let names = share.root.names_where(|name| rank(name).is_some())?;
    Ok(names.into_iter().min_by_key(|name| (rank(name), name != TABLE_FILE)))
}

/// The 1 at the end of a file with no last line end may be the start of a 12.
fn breaks_off(share: &Share, name: &OsStr) -> bool {
    completeness::of(&share.root, name, |_| false) != Completeness::Whole
}

fn age(share: &Share, name: &OsStr) -> Option<Duration> {
    let stat = share.root.stat(name).ok()??;
    let changed = Timestamp::new(stat.st_ctime, stat.st_ctime_nsec as i32).ok()?;
    Timestamp::now().duration_since(changed).try_into().ok()
}

fn read(share: &Share, name: &OsStr, config: &ServiceConfig) -> TableReading {
    let shown = name.to_string_lossy();
    if !name.eq_ignore_ascii_case(TABLE_FILE) {
        return TableReading::bad(&shown, "is a workbook", &format!("save it as CSV, under the name {TABLE_FILE}"));
    }
    match share.root.read(name, MOST_BYTES) {
        Ok(bytes) => TableReading::of_text(&shown, &bytes, config.unit),
        Err(error) => {
            let cure = format!("save it here as a plain file of up to {} MB that all may read", MOST_BYTES >> 20);
            TableReading::bad(&shown, format!("cannot be read: {error}"), &cure)
        }
    }
}
