//! Finds a job's result by its id. People rename results, copy them and sort them into folders.

use std::ffi::{OsStr, OsString};
use std::io::{self, Read};

use super::folder::Folder;
use super::names;
use super::rack::transfer::ResultMarks;
use super::result::{CUT_FILE, ERROR_FILE, EarlierAnswer, REPLACED_FILE};
use super::service::feed_watchdog;
use super::share::{CUT, Share, Tray};
use crate::job::names::REPORT_JSON;

/// How many levels of people's own folders are searched, such as `outbox/Monday/laser 2`.
pub const SORTING_DEPTH: usize = 2;

/// A report has its id within this many bytes of its start.
const HEAD_BYTES: u64 = 1024;

pub struct FoundResult {
    pub parent: Folder,
    pub name: OsString,
    pub folder: Folder,
    pub is_in_cut: bool,
}

impl FoundResult {
    pub fn is_replaced(&self) -> bool {
        self.folder.has(REPLACED_FILE).unwrap_or(false) || self.name.to_string_lossy().contains(names::REPLACED)
    }

    /// It may have been dragged into `cut/` this moment, or out of there again.
    pub fn is_cut(&self, share: &Share, id: &str) -> bool {
        let is_marked = || ResultMarks::of(share, id)?.has(ResultMarks::CUT);
        self.is_in_cut || self.folder.has(CUT_FILE).unwrap_or(false) || is_marked().unwrap_or(false)
    }
}

/// The result in `outbox/` or `cut/`, unless another has replaced it. It is looked for under its `name` first.
pub fn uncut_or_cut(share: &Share, id: &str, name: &str) -> io::Result<Option<FoundResult>> {
    let outbox = share.tray(Tray::Outbox).map_err(io::Error::other)?;
    if let Some(found) = open(&outbox, name.as_ref(), id, Tray::Outbox.name())?.filter(|found| !found.is_replaced()) {
        return Ok(Some(found));
    }
    Ok(all(share, id, Tray::Outbox)?.into_iter().find(|found| !found.is_replaced()))
}

/// Every copy of a job's folder in the tray that it was published to. For the outbox, those in `cut/` too.
pub fn all(share: &Share, id: &str, tray: Tray) -> io::Result<Vec<FoundResult>> {
    let mut found = Vec::new();
    search(&share.tray(tray).map_err(io::Error::other)?, id, tray.name(), 0, &mut found)?;
    if tray == Tray::Outbox {
        search(&share.cut()?, id, CUT, 0, &mut found)?;
    }
    Ok(found)
}

fn search(parent: &Folder, id: &str, tray: &str, depth: usize, found: &mut Vec<FoundResult>) -> io::Result<()> {
    for name in parent.names_where(|name| !names::is_junk(name))? {
        feed_watchdog();
        let Ok(folder) = parent.folder(&name) else { continue };
        // An outbox may hold a year of results, so only a report that begins with the id is read whole.
        let may_be_it = match folder.file(REPORT_JSON) {
            Ok(report) => {
                let mut head = Vec::new();
                report.take(HEAD_BYTES).read_to_end(&mut head).is_ok() && String::from_utf8_lossy(&head).contains(id)
            }
            Err(_) if folder.has(ERROR_FILE).unwrap_or(false) => true,
            Err(_) if depth < SORTING_DEPTH => {
                // A folder that somebody has locked holds nothing that could be used.
                let _ = search(&folder, id, tray, depth + 1, found);
                false
            }
            Err(_) => false,
        };
        if may_be_it {
            found.extend(open(parent, &name, id, tray)?);
        }
    }
    Ok(())
}

fn open(parent: &Folder, name: &OsStr, id: &str, tray: &str) -> io::Result<Option<FoundResult>> {
    let is_it = |folder: &Folder| EarlierAnswer::read(folder).is_some_and(|earlier| earlier.id.as_deref() == Some(id));
    let Some(folder) = parent.folder(name).ok().filter(is_it) else { return Ok(None) };
    Ok(Some(FoundResult { parent: parent.folder_or_self("")?, name: name.into(), folder, is_in_cut: tray == CUT }))
}
