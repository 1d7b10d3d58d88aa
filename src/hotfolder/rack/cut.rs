//! `cut/`: the operator drags a result here once it is cut, and its offcuts go onto the rack.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::io::{self, ErrorKind};
use std::path::Path;
use std::time::{Duration, Instant};

use super::book::Book;
use super::transfer::ResultMarks;
use crate::finding::{Code, Finding};
use crate::formats;
use crate::hotfolder::config::ServiceConfig;
use crate::hotfolder::folder::Folder;
use crate::hotfolder::names;
use crate::hotfolder::remnant::{MAX_REMNANT_BYTES, RackPath, shelf_path};
use crate::hotfolder::result::{CUT_FILE, StoredReport};
use crate::hotfolder::share::{CUT, Share};
use crate::hotfolder::tree::{self, Stamp};
use crate::order::OffcutTag;

const NOT_A_RESULT: Code = Code::error("cut-not-a-result");
const NESTED_AGAIN: Code = Code::doubt("cut-after-return");

/// Many results that come at once are dealt with in slices of this length, with the loop's other duties in between.
const SLICE: Duration = Duration::from_millis(250);

#[derive(Default)]
pub struct CutResults {
    entries: BTreeMap<OsString, CutEntry>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum CutScan {
    NothingNew,
    Finished,
    Unfinished,
}

enum CutEntry {
    /// With its inode and change time, which tell it from a later folder of the same name.
    Done(u64, i64),
    /// It may be a copy that is still on its way.
    Pending { stamp: Stamp, since: Instant, finding: Option<Finding> },
}

impl CutResults {
    pub fn scan(&mut self, share: &Share, config: &ServiceConfig, book: &mut Book) -> io::Result<CutScan> {
        let (cut, start) = (share.cut()?, Instant::now());
        let names = cut.names_where(|name| !names::is_junk(name))?;
        self.entries.retain(|name, _| names.binary_search(name).is_ok());
        let (mut failure, mut worked, mut looked) = (None, false, false);
        for name in names {
            let Some(stat) = cut.stat(&name)? else { continue };
            let identity = (stat.st_ino, stat.st_ctime);
            if matches!(self.entries.get(&name), Some(&CutEntry::Done(inode, time)) if (inode, time) == identity) {
                continue;
            }
            if worked && start.elapsed() > SLICE {
                return failure.map_or(Ok(CutScan::Unfinished), Err);
            }
            looked = true;
            match self.look_at(share, &cut, &name, config, book) {
                Ok(Some(pending)) => drop(self.entries.insert(name, pending)),
                Ok(None) => {
                    worked = true;
                    self.entries.insert(name, CutEntry::Done(identity.0, identity.1));
                }
                Err(error) => failure = Some(error),
            }
        }
        failure.map_or(Ok(if looked { CutScan::Finished } else { CutScan::NothingNew }), Err)
    }

    /// `None` once the entry is dealt with.
    fn look_at(
        &self,
        share: &Share,
        cut: &Folder,
        name: &OsStr,
        config: &ServiceConfig,
        book: &mut Book,
    ) -> io::Result<Option<CutEntry>> {
        let folder = cut.folder(name).ok();
        // Release 0.2 left the file empty on a full disk.
        if folder.as_ref().and_then(|folder| folder.stat(CUT_FILE).ok()?).is_some_and(|stat| stat.st_size > 0) {
            return Ok(None);
        }
        let stamp = tree::stamp(cut, name);
        let since = match self.entries.get(name) {
            Some(CutEntry::Pending { stamp: earlier, since, .. }) if *earlier == stamp => *since,
            _ => Instant::now(),
        };
        let pending = |finding: Option<Finding>| {
            let finding = finding.map(|finding| finding.in_file(format!("{CUT}/{}", name.display())));
            Ok(Some(CutEntry::Pending { stamp, since, finding }))
        };
        let Some((report, folder)) = folder.and_then(|folder| Some((StoredReport::read(&folder)?, folder))) else {
            let finding = Finding::new(NOT_A_RESULT, "is not a result, so no offcut of it is on the rack")
                .with_cure("drag the job's whole folder from outbox straight into cut");
            return pending(Some(finding).filter(|_| since.elapsed() >= config.main.settle()));
        };
        if report.is_quote {
            let finding = Finding::new(NOT_A_RESULT, "is a quote, which has no cut files and has booked no stock");
            return pending(Some(finding.with_cure("to have it nested for cutting, drag it into inbox")));
        }
        let marks = ResultMarks::of(share, &report.id)?;
        if marks.has(ResultMarks::RETURNED)? {
            let message = "has been nested again since, so its remnants went back and its offcuts stay off the rack";
            let cure = "if you did cut it, correct the folder stock by hand; then delete it here";
            return pending(Some(Finding::new(NESTED_AGAIN, message).with_cure(cure)));
        }
        marks.set(ResultMarks::CUT)?;
        book.cut(share, &report.id, &folder)?;
        let (lines, all_there) = rack_offcuts(share, book, &report, &folder, config)?;
        // An offcut that stays away was deleted by the operator, as scrap.
        if !all_there && since.elapsed() < config.main.patience() {
            return pending(None);
        }
        match folder.store_shared(CUT_FILE, format!("This job has been cut.\r\n{lines}").as_bytes()) {
            // The marks alone keep its offcuts from being counted again.
            Err(error) if error.kind() == ErrorKind::PermissionDenied => Ok(None),
            stored => stored.map(|()| None),
        }
    }

    pub fn findings(&self) -> impl Iterator<Item = &Finding> {
        self.entries.values().filter_map(|entry| match entry {
            CutEntry::Pending { finding, .. } => finding.as_ref(),
            CutEntry::Done(..) => None,
        })
    }
}

/// Returns a line for each offcut that the result holds, and whether it holds all.
fn rack_offcuts(
    share: &Share,
    book: &mut Book,
    report: &StoredReport,
    result: &Folder,
    config: &ServiceConfig,
) -> io::Result<(String, bool)> {
    let marks = ResultMarks::of(share, &report.id)?;
    let (mut lines, mut all_there) = (String::new(), true);
    let offcuts = report.offcuts(|profile, thickness| config.stocks_only(profile, thickness));
    for (index, (file, shelf)) in offcuts.into_iter().enumerate() {
        let (folder, name) = file.split_once('/').unwrap_or(("", file));
        let is_whole = |folder: &Folder| {
            folder.file(name).is_ok_and(|mut file| formats::looks_complete(Path::new(name), &mut file))
        };
        let folder = result.folder_or_self(folder).ok().filter(is_whole);
        let Some(content) = folder.and_then(|folder| folder.read(name, MAX_REMNANT_BYTES).ok()) else {
            all_there = false;
            continue;
        };
        let (mark, id) = (format!("offcut{index}"), OffcutTag::read(&content).and_then(|tag| tag.id));
        // Somebody may have copied its file onto the rack or into an order before the job was cut.
        if let Some(id) = id.as_ref().filter(|_| !marks.has(&mark).unwrap_or(false)) {
            let on_rack = book.is_on_rack(id).then(|| format!("is the remnant {}, which is there already", id.label));
            if let Some(reason) = book.objection(share, id)?.or(on_rack) {
                lines += &format!("Its offcut {name} did not go onto the rack: it {reason}.\r\n");
                marks.discard_draft(&mark)?;
                continue;
            }
        }
        let label = id.map(|id| format!(" Write {} on it.", id.label)).unwrap_or_default();
        lines += &format!("Its offcut {name} went onto the rack, in {}.{label}\r\n", shelf_path(&shelf));
        marks.put_on_rack(&mark, &RackPath { shelf, name: names::visible_file(name) }, &content)?;
    }
    Ok((lines, all_there))
}
