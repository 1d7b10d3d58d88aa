//! Whether a drop looks as if it had been written to the end.

use std::ffi::OsStr;
use std::io::{self, Read, Seek, SeekFrom};
use std::os::unix::fs::FileExt;
use std::path::Path;

use rustix::fs::FileType;

use crate::formats::{self, FileKind};
use crate::hotfolder::folder::{Folder, kind};
use crate::hotfolder::names;
use crate::hotfolder::result::STOCK_USED;
use crate::hotfolder::tree::{self, Descend};
use crate::order::list_looks_complete;

/// The least complete sorts last.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Completeness {
    Whole,
    /// A list ends in a word, with no line end. People type such lists, and a stalled copy leaves one too.
    Unsure,
    /// If it is taken as it is, the job itself finds what is missing.
    Unfinished,
    /// The list of this name breaks off. A job would not see that, and would cut too little.
    UnfinishedList(String),
}

/// An empty file or folder is unfinished, and so is anything that holds a file without its proper end.
pub fn of(parent: &Folder, name: &OsStr, is_marker: impl Fn(&OsStr) -> bool) -> Completeness {
    let (mut any_file, mut worst) = (false, Completeness::Whole);
    tree::walk(parent, name, &mut |folder, name, stat| {
        let found = match kind(stat) {
            _ if names::is_unfinished(name) => Completeness::Unfinished,
            _ if names::is_junk(name) => return Descend::No,
            _ if is_marker(name) => Completeness::Whole,
            FileType::Directory if name == STOCK_USED => {
                folder.folder(name).map_or(Completeness::Whole, |used| of_remnants(&used))
            }
            FileType::Directory if folder.folder(name).is_ok() => return Descend::Yes,
            // Waiting does not help what cannot be opened, so that is answered at once.
            FileType::RegularFile => of_file(folder, name).unwrap_or(Completeness::Whole),
            _ => Completeness::Whole,
        };
        (any_file, worst) = (true, found.max(worst.clone()));
        Descend::No
    });
    if any_file { worst } else { Completeness::Unfinished }
}

/// A rectangle on the rack is a text file that may well be empty, so only the drawings can tell.
fn of_remnants(used: &Folder) -> Completeness {
    let drawings = used.names_where(|name| FileKind::of(name) == FileKind::Drawing).unwrap_or_default();
    drawings.iter().filter_map(|name| of_file(used, name).ok()).max().unwrap_or(Completeness::Whole)
}

fn of_file(folder: &Folder, name: &OsStr) -> io::Result<Completeness> {
    /// A zip ends in a record of 22 bytes and a comment of up to 65,535.
    const ZIP_TAIL: u64 = 22 + 65_535;
    const ZIP_END_MARK: &[u8] = b"PK\x05\x06";

    let (mut file, path) = (folder.file(name)?, Path::new(name));
    let length = file.metadata()?.len();
    // Two bytes, for UTF-16.
    let mut end = [0; 2];
    let has_line_end = file.read_exact_at(&mut end, length.saturating_sub(2)).is_ok()
        && matches!(end, [_, b'\n' | b'\r'] | [b'\n' | b'\r', 0]);
    let unfinished_list = || Completeness::UnfinishedList(name.to_string_lossy().into_owned());
    let is_whole = match FileKind::of(name) {
        // Somebody's notes need not balance their quotes.
        FileKind::PlainText if length == 0 || has_line_end => length > 0,
        _ if !list_looks_complete(path, &mut file) => return Ok(unfinished_list()),
        // The 1 at its end may be the start of a 12.
        FileKind::TextList if matches!(end, [_, b'0'..=b'9'] | [b'0'..=b'9', 0]) => return Ok(unfinished_list()),
        FileKind::TextList if !has_line_end => return Ok(Completeness::Unsure),
        FileKind::Zip => {
            file.seek(SeekFrom::Start(length.saturating_sub(ZIP_TAIL)))?;
            let mut tail = Vec::new();
            file.take(ZIP_TAIL).read_to_end(&mut tail)?;
            tail.windows(22).any(|record| record.starts_with(ZIP_END_MARK))
        }
        _ => formats::looks_complete(path, &mut file),
    };
    Ok(if is_whole { Completeness::Whole } else { Completeness::Unfinished })
}
