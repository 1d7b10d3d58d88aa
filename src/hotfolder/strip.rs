//! Takes nestd's own files out of a result that came back, so that the next result's `input/` holds the order alone.
//!
//! Every step leaves a tree that is still a drop with all of its user's files, so it can be cut off and begun again.

use std::ffi::{OsStr, OsString};
use std::io::{self, ErrorKind, Read};
use std::os::unix::ffi::OsStrExt;

use super::folder::Folder;
use super::result::{CUT_FILE, ERROR_FILE, EarlierAnswer, INPUT, SET_ASIDE, STOCK_USED};
use super::ticket::RESULT;
use super::{names, tree};
use crate::formats::limits::FILE_BYTES;
use crate::formats::output::SIGNATURE;
use crate::job::names::REPORT_JSON;
use crate::order::is_own_table;
use crate::order::{ORDER_MARK, RECEIPT, Receipt};

/// In the ticket's folder. An emptied result is moved here in one step, and goes with the ticket.
const SHELL: &str = "shell";

/// Ends the name of an order between leaving its result and taking that result's name, which is the order's own.
const UNWRAPPED: &str = ".nestd-unwrapped";
/// In bytes. A longer name leaves no room for that ending.
const LONGEST_NAME: usize = 255 - UNWRAPPED.len();

/// The signature stands in a file's first lines.
const HEAD_BYTES: u64 = 256;

/// `job` is the ticket's folder.
pub fn strip_results(job: &Folder) -> io::Result<()> {
    let stripper = Stripper { job };
    match stripper.strip_below(&job.folder(INPUT)?, 0) {
        // A folder that its owner has locked stays as it is.
        Err(error) if error.kind() == ErrorKind::PermissionDenied => Ok(()),
        stripped => stripped,
    }
}

struct Stripper<'a> {
    job: &'a Folder,
}

impl Stripper<'_> {
    fn strip_below(&self, folder: &Folder, depth: usize) -> io::Result<()> {
        let names = folder.names()?;
        let is_pooled = depth > 0 || names.len() > 1;
        names.iter().try_for_each(|name| self.strip(folder, name, depth + 1, is_pooled))
    }

    /// A result that `is_pooled` with other orders is marked, so that it is still an order when this job comes back.
    fn strip(&self, parent: &Folder, name: &OsStr, depth: usize, is_pooled: bool) -> io::Result<()> {
        // The names come sorted, so the emptied result of a run that was cut off has gone by now.
        if let Some(own) = name.as_bytes().strip_suffix(UNWRAPPED.as_bytes()).map(OsStr::from_bytes)
            && !own.is_empty()
            && !parent.has(own)?
        {
            return parent.rename(name, parent, own);
        }
        let Some(folder) = parent.folder(name).ok().filter(|_| depth < 2 * tree::MAX_DEPTH) else { return Ok(()) };
        let Some(earlier) = EarlierAnswer::read(&folder) else { return self.strip_below(&folder, depth) };
        // This file goes last, since it says what the others are.
        let mark = if earlier.report.is_some() { REPORT_JSON } else { ERROR_FILE };
        let entries = folder.names_where(|entry| entry != mark)?;
        if entries.is_empty() {
            return self.remove_shell(parent, name);
        } else if !earlier.is_from_hot_folder(&folder) {
            return Ok(());
        }
        let (written, dropped): (Vec<_>, Vec<_>) = entries.into_iter().partition(|entry| earlier.wrote(entry));
        for entry in &written {
            if entry == STOCK_USED || entry == CUT_FILE || entry == ERROR_FILE {
                tree::remove(&folder, entry)?;
            } else if let Ok(rest) = folder.folder(entry)
                && let Ok(receipt) = rest.read(RECEIPT, Receipt::MOST_BYTES)
            {
                self.discard_rest(&rest, &Receipt::parse(&receipt), depth)?;
                rest.unlink(RECEIPT)?;
                folder.remove_empty(entry)?;
            } else {
                self.discard(&folder, entry, depth)?;
            }
        }
        let visible: Vec<_> = dropped.iter().filter(|entry| !names::is_junk(entry)).cloned().collect();
        let Some(inner) = earlier.order_folder(&folder, &visible) else {
            self.strip_below(&folder, depth)?;
            mark_as_order(&folder, is_pooled)?;
            return folder.unlink(mark);
        };
        self.strip(&folder, &inner, depth + 1, false)?;
        let Ok(order) = folder.folder(&inner) else { return folder.unlink(mark) };
        mark_as_order(&order, is_pooled)?;
        for entry in dropped.iter().filter(|entry| **entry != inner) {
            self.move_over(&folder, entry, &order, depth)?;
        }
        let mut free = name.to_owned();
        free.push(UNWRAPPED);
        if name.len() > LONGEST_NAME || parent.has(&free)? {
            free = names::free_in(parent, &names::of_folder(name))?.into();
        }
        folder.rename(&inner, parent, &free)?;
        self.remove_shell(parent, name)?;
        parent.rename(&free, parent, name)
    }

    fn remove_shell(&self, parent: &Folder, name: &OsStr) -> io::Result<()> {
        tree::remove(self.job, SHELL)?;
        parent.rename(name, self.job, SHELL)
    }

    /// What was put on top of a result takes the place of what is in its order, as it did when the job was read.
    fn move_over(&self, source: &Folder, name: &OsStr, target: &Folder, depth: usize) -> io::Result<()> {
        if let (Ok(from), Ok(to), true) = (source.folder(name), target.folder(name), depth < tree::MAX_DEPTH) {
            from.names()?.iter().try_for_each(|entry| self.move_over(&from, entry, &to, depth + 1))?;
            return source.remove_empty(name);
        }
        if target.has(name)? {
            self.set_aside(target, name)?;
        }
        source.rename(name, target, name)
    }

    /// Deletes only what bears nestd's signature. A cut file that another program has saved is somebody's work.
    fn discard(&self, parent: &Folder, name: &OsStr, depth: usize) -> io::Result<()> {
        if let (Ok(folder), true) = (parent.folder(name), depth < tree::MAX_DEPTH) {
            for entry in folder.names()? {
                if name == SET_ASIDE {
                    self.set_aside(&folder, &entry)
                } else {
                    self.discard(&folder, &entry, depth + 1)
                }?;
            }
            return parent.remove_empty(name);
        }
        let mut head = Vec::new();
        let _ = parent.file(name).and_then(|file| file.take(HEAD_BYTES).read_to_end(&mut head));
        if String::from_utf8_lossy(&head).contains(SIGNATURE) || is_own_table(&head[..]) {
            parent.unlink(name)
        } else {
            self.set_aside(parent, name)
        }
    }

    /// Deletes the files that are as nestd wrote them. Their originals are in the order.
    fn discard_rest(&self, folder: &Folder, receipt: &Receipt, depth: usize) -> io::Result<()> {
        for name in folder.names_where(|name| name != RECEIPT)? {
            if let (Ok(inner), true) = (folder.folder(&name), depth < tree::MAX_DEPTH) {
                self.discard_rest(&inner, receipt, depth + 1)?;
                tree::remove(folder, &name)?;
            } else if folder.read(&name, FILE_BYTES.most as u64).is_ok_and(|content| receipt.has(&content)) {
                folder.unlink(&name)?;
            } else {
                self.set_aside(folder, &name)?;
            }
        }
        Ok(())
    }

    fn set_aside(&self, parent: &Folder, name: &OsStr) -> io::Result<()> {
        let target = self.job.folder(RESULT)?.ensure_folder(SET_ASIDE)?;
        let free: OsString =
            if target.has(name)? { names::free_file_in(&target, &names::of_folder(name))?.into() } else { name.into() };
        parent.rename(name, &target, free)
    }
}

fn mark_as_order(folder: &Folder, is_pooled: bool) -> io::Result<()> {
    if is_pooled && !folder.has(ORDER_MARK)? { folder.create(ORDER_MARK).map(drop) } else { Ok(()) }
}
