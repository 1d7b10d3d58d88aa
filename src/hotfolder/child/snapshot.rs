//! The private copy of a drop that a job works on. It holds only plain files, and nobody can change it.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use rustix::fs::FileType;

use crate::finding::{Code, Finding};
use crate::formats::FileKind;
use crate::hotfolder::error::{AttemptError, IoContext, MachineFault};
use crate::hotfolder::folder::{Folder, is_hard_link, kind};
use crate::hotfolder::names::{is_junk, is_unfinished};
use crate::hotfolder::result::EarlierAnswer;
use crate::hotfolder::tree::MAX_DEPTH;
use crate::order::ORDER_MARK;
use crate::settings::WatchSettings;
use crate::words::counted;

const TOO_MANY_FILES: Code = Code::error("drop-too-many-files");
const TOO_LARGE: Code = Code::error("drop-too-large");
const TOO_DEEP: Code = Code::error("drop-too-deep");
const NOT_A_FILE: Code = Code::error("drop-not-a-file");
const FORBIDDEN: Code = Code::error("drop-forbidden");
const REPLACED: Code = Code::note("drop-replaced");

const ACTION: &str = "copy the drop to the temporary folder";

/// Copies what is in `source` to `target`. Returns a finding for each file that was withheld.
pub fn take(source: &Folder, target: &Folder, limits: &WatchSettings) -> Result<Vec<Finding>, AttemptError> {
    let mut snapshot = Snapshot { limits, files: 0, bytes: 0, findings: Vec::new() };
    // Messages name files from the top of the drop, so a dropped folder's own name is left out.
    snapshot.folder(source.only_folder().as_ref().unwrap_or(source), target, Path::new(""), 0)?;
    Ok(snapshot.findings)
}

struct Snapshot<'a> {
    limits: &'a WatchSettings,
    files: usize,
    bytes: u64,
    findings: Vec<Finding>,
}

enum OpenedEntry {
    Folder(Folder),
    File(File),
    Withheld(Finding),
}

impl Snapshot<'_> {
    fn folder(&mut self, source: &Folder, target: &Folder, path: &Path, depth: usize) -> Result<(), AttemptError> {
        if depth >= MAX_DEPTH {
            let message = format!("the drop has folders inside folders more than {MAX_DEPTH} deep");
            return Err(Finding::new(TOO_DEEP, message).with_cure("put the drawings into one folder").into());
        }
        // A result or a failure that is dragged back brings our own files along, and has the dropped ones in a folder.
        let earlier = EarlierAnswer::read(source);
        let mut names = source.names().doing(ACTION)?;
        names.retain(|name| (!is_junk(name) || may_be_missed(name)) && !self.limits.is_ready_marker(name));
        names.retain(|name| earlier.as_ref().is_none_or(|earlier| !earlier.wrote(name)));
        // Without nestd's own files, nothing else would say that it is an order of its own among the others.
        let is_order = (earlier.is_some() && !names.is_empty()) || source.has(ORDER_MARK).doing(ACTION)?;
        if is_order && path != Path::new("") && !target.has(ORDER_MARK).doing(ACTION)? {
            target.create(ORDER_MARK).doing(ACTION)?;
        }
        let inner = earlier.and_then(|earlier| earlier.order_folder(source, &names));
        let inner = inner.and_then(|name| Some((source.folder(&name).ok()?, name)));
        for name in names.iter().filter(|name| inner.as_ref().is_none_or(|(_, inner)| inner != *name)) {
            self.entry(source, target, name, &path.join(name), depth)?;
        }
        inner.map_or(Ok(()), |(folder, _)| self.folder(&folder, target, path, depth + 1))
    }

    fn entry(
        &mut self,
        source: &Folder,
        target: &Folder,
        name: &OsStr,
        path: &Path,
        depth: usize,
    ) -> Result<(), AttemptError> {
        self.files += 1;
        if self.files > self.limits.max_files {
            return Err(over_limit(TOO_MANY_FILES, counted(self.limits.max_files, "file"), "max_files"));
        }
        let (is_taken, is_folder) = (target.has(name).doing(ACTION)?, target.is_folder(name).doing(ACTION)?);
        let finding = match open(source, name)? {
            OpenedEntry::Folder(folder) if is_folder || !is_taken => {
                return self.folder(&folder, &target.ensure_folder(name).doing(ACTION)?, path, depth + 1);
            }
            OpenedEntry::File(file) if !is_taken => return self.file(file, target, name),
            OpenedEntry::Withheld(finding) => finding,
            _ => Finding::new(REPLACED, "was put beside the folder input, and took the place of the one in it"),
        };
        self.findings.push(finding.in_file(path.display().to_string()));
        Ok(())
    }

    fn file(&mut self, file: File, target: &Folder, name: &OsStr) -> Result<(), AttemptError> {
        let size = file.metadata().doing(ACTION)?.len();
        self.bytes = self.bytes.saturating_add(size);
        if self.bytes > self.limits.max_bytes() {
            return Err(over_limit(TOO_LARGE, format!("{} MB", self.limits.max_size), "max_size"));
        }
        // A file that grows meanwhile is cut off here. The daemon sees the change, and runs the job again.
        io::copy(&mut file.take(size), &mut target.create(name).doing(ACTION)?).doing(ACTION)?;
        Ok(())
    }
}

/// Junk that the job must see, to say that a drawing or a list may be missing. `._a.dxf` is a Mac's note on `a.dxf`.
fn may_be_missed(name: &OsStr) -> bool {
    let is_read =
        matches!(FileKind::of(name), FileKind::Drawing | FileKind::TextList | FileKind::Workbook | FileKind::Zip);
    is_unfinished(name) || (is_read && !name.as_encoded_bytes().starts_with(b"._"))
}

fn over_limit(code: Code, limit: String, key: &str) -> AttemptError {
    let cure = format!("split it into smaller jobs, or ask your admin to raise watch.{key}");
    Finding::new(code, format!("the drop holds more than {limit}")).with_cure(cure).into()
}

fn open(parent: &Folder, name: &OsStr) -> Result<OpenedEntry, MachineFault> {
    let withheld = |code, message, cure| OpenedEntry::Withheld(Finding::new(code, message).with_cure(cure));
    let attempt = || -> io::Result<OpenedEntry> {
        Ok(match kind(&parent.stat(name)?.ok_or(ErrorKind::NotFound)?) {
            FileType::Directory => OpenedEntry::Folder(parent.folder(name)?),
            FileType::RegularFile => match parent.file(name)? {
                file if is_hard_link(&file)? => {
                    withheld(NOT_A_FILE, "is a hard link, and links are not read", "drop a copy of the file")
                }
                file => OpenedEntry::File(file),
            },
            FileType::Symlink => withheld(NOT_A_FILE, "is a link, and links are not followed", "drop the file itself"),
            _ => withheld(NOT_A_FILE, "is a pipe or a device, not a file", "drop the drawing itself"),
        })
    };
    match attempt() {
        Err(error) if error.kind() == ErrorKind::PermissionDenied => {
            Ok(withheld(FORBIDDEN, "may not be read by nestd", "let the share's group read it, and drop it again"))
        }
        opened => opened.doing("read the drop"),
    }
}
