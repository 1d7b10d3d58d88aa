//! Moves remnants off the rack and onto it, each exactly once, wherever the daemon is killed.
//!
//! ```text
//! .nestd/taken/<ticket>/stock/...   remnants between the rack and their job's result, as they lay on the rack
//! .nestd/marks/<result>.<what>      empty files that say what has been done for a result
//! ```
//!
//! Until its ticket says that a job is answered, its remnants go back to the rack. From then on they go to the result.

use std::ffi::OsStr;
use std::io::{self, ErrorKind, Write};

use crate::hotfolder::folder::{Folder, open_to_group};
use crate::hotfolder::names;
use crate::hotfolder::remnant::{RackPath, shelf_key};
use crate::hotfolder::result::STOCK_USED;
use crate::hotfolder::share::{MARKS, RACK, Share};
use crate::hotfolder::tree::{self, Stamp};

const TAKEN: &str = "taken";

/// Takes remnants for a job. Takes none, and returns false, if one is no longer as it was offered.
pub fn take(share: &Share, ticket: &str, remnants: &[(RackPath, Stamp)]) -> io::Result<bool> {
    for (path, stamp) in remnants {
        let shelf = share.rack()?.folder_or_self(&path.shelf).ok();
        let moved = match shelf.filter(|shelf| tree::stamp(shelf, path.name.as_ref()) == *stamp) {
            None => Err(ErrorKind::NotFound.into()),
            Some(shelf) => {
                let top = share.work.ensure_folder(TAKEN)?.ensure_folder(ticket)?.ensure_folder(RACK)?;
                let target = if path.shelf.is_empty() { top } else { top.ensure_folder(&path.shelf)? };
                shelf.rename(&path.name, &target, &path.name)
            }
        };
        match moved {
            Err(error) if error.kind() == ErrorKind::NotFound => return give_back(share, ticket).map(|()| false),
            moved => moved?,
        }
    }
    Ok(true)
}

/// Puts what a job has taken back on the rack.
pub fn give_back(share: &Share, ticket: &str) -> io::Result<()> {
    empty_taken(share, ticket, |holder, path| {
        let shelf = share.shelf(&path.shelf)?;
        holder.rename(&path.name, &shelf, names::free_file_in(&shelf, &path.name)?)
    })
}

/// Moves what a job has taken into its result.
pub fn pack(share: &Share, ticket: &str, all: &[RackPath], result: &Folder) -> io::Result<()> {
    empty_taken(share, ticket, |holder, path| {
        let target = result.ensure_folder(STOCK_USED)?;
        holder.rename(&path.name, &target, names::free_file_in(&target, &path.name_among(all))?)
    })
}

fn empty_taken(
    share: &Share,
    ticket: &str,
    move_away: impl Fn(&Folder, &RackPath) -> io::Result<()>,
) -> io::Result<()> {
    if !share.work.has(TAKEN)? || !share.work.folder(TAKEN)?.has(ticket)? {
        return Ok(());
    }
    let all = share.work.folder(TAKEN)?;
    let top = all.folder(ticket)?.ensure_folder(RACK)?;
    let text = |name: &OsStr| name.to_string_lossy().into_owned();
    for entry in top.names()? {
        if !top.is_folder(&entry)? {
            move_away(&top, &RackPath { shelf: String::new(), name: text(&entry) })?;
            continue;
        }
        let shelf = top.folder(&entry)?;
        for name in shelf.names()? {
            move_away(&shelf, &RackPath { shelf: text(&entry), name: text(&name) })?;
        }
    }
    tree::remove(&all, ticket)
}

/// What has been done for one result. The marks outlast the result, so a copy of it cannot have the same done again.
pub struct ResultMarks<'a> {
    share: &'a Share,
    folder: Folder,
    result: &'a str,
}

impl<'a> ResultMarks<'a> {
    /// The result was dragged into `cut/`.
    pub const CUT: &'static str = "cut";
    /// The result is nested again and will not be cut. It has given up its remnants.
    pub const RETURNED: &'static str = "returned";

    pub fn of(share: &'a Share, result: &'a str) -> io::Result<Self> {
        Ok(Self { share, folder: share.work.ensure_folder(MARKS)?, result })
    }

    pub fn has(&self, what: &str) -> io::Result<bool> {
        self.folder.has(format!("{}.{what}", self.result))
    }

    pub fn set(&self, what: &str) -> io::Result<()> {
        if !self.has(what)? {
            self.folder.create(format!("{}.{what}", self.result))?;
            self.folder.sync()?;
        }
        Ok(())
    }

    /// Puts a file on the rack, unless that was done under the mark `what`.
    ///
    /// A hidden draft is written first, then the mark, and then the draft gets its name. So a mark with no draft
    /// proves that the file has been on the rack.
    pub fn put_on_rack(&self, what: &str, path: &RackPath, content: &[u8]) -> io::Result<()> {
        let (rack, draft) = (self.share.rack()?, self.draft(what));
        if !self.has(what)? {
            let mut file = rack.create(&draft)?;
            file.write_all(content)?;
            open_to_group(&file, rack.own_stat()?.st_gid);
            file.sync_all()?;
            rack.sync()?;
            self.set(what)?;
        }
        if rack.has(&draft)? {
            let spelled = spelling_on(&rack, &path.shelf)?;
            let shelf = self.share.shelf(&spelled)?;
            let name = names::free_file_in(&shelf, &path.name)?;
            rack.rename(&draft, &shelf, &name)?;
            log::info!("{}: put on the rack", RackPath { shelf: spelled, name });
        }
        Ok(())
    }

    /// For a file that is to stay off the rack after all.
    pub fn discard_draft(&self, what: &str) -> io::Result<()> {
        self.share.rack()?.unlink(self.draft(what))
    }

    fn draft(&self, what: &str) -> String {
        format!(".nestd-{}.{what}", self.result)
    }
}

/// The name that a shelf has already, such as `steel-3mm` for `Steel 3 mm`.
fn spelling_on(rack: &Folder, shelf: &str) -> io::Result<String> {
    if shelf.is_empty() || rack.is_folder(shelf)? {
        return Ok(shelf.to_owned());
    }
    let (key, names) = (shelf_key(shelf), rack.names()?);
    let mut names = names.iter().filter_map(|name| name.to_str());
    let same = names.find(|name| shelf_key(name) == key && rack.is_folder(name).unwrap_or(false));
    Ok(same.unwrap_or(shelf).to_owned())
}
