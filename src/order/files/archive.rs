//! Unpacks a zip into plain files, within limits and within one folder.

use std::collections::HashMap;
use std::fs;
use std::io::{self, BufReader, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use zip::ZipArchive;

use super::code_page::guess_names;
use super::file::InputFile;
use super::junk::{is_junk, may_be_missed};
use crate::finding::{Code, Finding};

const DAMAGED: Code = Code::error("zip-damaged");
const BAD_ENTRY: Code = Code::error("zip-entry-refused");
pub const TOO_LARGE: Code = Code::error("zip-too-large");

/// The longest name that Linux file systems take, and a path that leaves room for the temporary folder's.
const MOST_NAME_BYTES: usize = 255;
const MOST_PATH_BYTES: usize = 2000;

/// Over all the zips of a job. They are unpacked in the system's temporary folder (`TMPDIR`).
#[derive(Clone, Copy, Debug)]
pub struct ZipLimits {
    /// Unpacked.
    pub bytes: u64,
    pub entries: usize,
}

impl Default for ZipLimits {
    fn default() -> Self {
        Self { bytes: 2 << 30, entries: 50_000 }
    }
}

pub enum UnpackError {
    /// The zip's fault.
    Refused(Finding),
    /// The machine's fault.
    Write(io::Error),
}

/// Takes what it unpacks off `room`. A bad entry is refused by itself. Gives the bytes of each file's own name
/// where they had to be decoded by a guess.
pub fn unpack(
    zip: &InputFile,
    folder: &Path,
    room: &mut ZipLimits,
    findings: &mut Vec<Finding>,
) -> Result<HashMap<PathBuf, Vec<u8>>, UnpackError> {
    let refused = |code, message: String, cure| UnpackError::Refused(zip.finding(code, message).with_cure(cure));
    let damaged =
        |error: &dyn std::error::Error| refused(DAMAGED, format!("is no whole zip ({error})"), "pack it again");
    let source = fs::File::open(&zip.path).map_err(|error| damaged(&error))?;
    let mut archive = ZipArchive::new(BufReader::new(source)).map_err(|error| damaged(&error))?;
    if archive.has_duplicate_names() {
        return Err(refused(DAMAGED, "holds two files of the same name".into(), "rename one and pack it again"));
    }
    let too_many = refused(TOO_LARGE, format!("holds more files than the {} allowed", room.entries), "split the job");
    room.entries = room.entries.checked_sub(archive.len()).ok_or(too_many)?;
    let megabytes = room.bytes as f64 / 1_048_576.0;
    let too_large = refused(TOO_LARGE, format!("unpacks to more than the {megabytes:.1} MB allowed"), "split the job");
    if archive.decompressed_size().is_some_and(|bytes| bytes > room.bytes.into()) {
        return Err(too_large);
    }

    let raw: Vec<_> = archive.file_names_raw().map(<[u8]>::to_vec).collect();
    let mut raw_names = HashMap::new();
    for (index, name) in guess_names(&Vec::from_iter(raw.iter().map(Vec::as_slice))).into_iter().enumerate() {
        let header = archive.by_index_data(index).map_err(|error| damaged(&error))?;
        let steps: Vec<_> = name.split(['/', '\\']).filter(|step| !["", "."].contains(step)).collect();
        let fault = if name.starts_with(['/', '\\']) || steps.contains(&"..") {
            Some("has a path that leads out of the zip")
        } else if header.is_dir() || steps.iter().any(|step| is_junk(step) && !may_be_missed(step)) {
            continue;
        } else if name.contains('\0')
            || name.len() > MOST_PATH_BYTES
            || steps.iter().any(|step| step.len() > MOST_NAME_BYTES || (cfg!(windows) && !windows_takes(step)))
        {
            Some("has a name that no file can have")
        } else if header.is_symlink() {
            Some("is a link, and links are not followed")
        } else if header.encrypted() {
            Some("is locked with a password")
        } else {
            let target = folder.join(steps.iter().collect::<PathBuf>());
            let own = raw[index].rsplit(|byte| *byte == b'/').next().filter(|own| str::from_utf8(own).is_err());
            raw_names.extend(own.map(|own| (target.clone(), own.to_vec())));
            match archive.by_index(index) {
                Ok(entry) => extract(entry, &target, &mut room.bytes).map_err(UnpackError::Write)?,
                Err(_) => Some("is damaged, or packed by another method than Deflate"),
            }
        };
        // The sizes that a zip states can be false.
        if room.bytes == 0 {
            return Err(too_large);
        }
        let cure = format!("pack {} again, from plain files", zip.name);
        findings.extend(fault.map(|fault| Finding::new(BAD_ENTRY, fault).with_cure(cure).in_file(&name)));
    }
    Ok(raw_names)
}

/// A step such as `C:` would lead out of the folder there, and the other signs would fail the whole job.
fn windows_takes(step: &str) -> bool {
    !step.contains(|sign: char| sign.is_ascii_control() || "<>:\"|?*".contains(sign))
}

/// Writes one file, or tells what is wrong with its entry.
fn extract(mut entry: impl Read, target: &Path, room: &mut u64) -> io::Result<Option<&'static str>> {
    let created = fs::create_dir_all(target.parent().unwrap_or(target)).and_then(|()| fs::File::create_new(target));
    let mut file = match created {
        Err(error) if [ErrorKind::AlreadyExists, ErrorKind::NotADirectory].contains(&error.kind()) => {
            return Ok(Some("has the same name as another entry"));
        }
        created => created?,
    };
    // Not `io::copy`, whose error would not tell a damaged entry from a full disk.
    let mut buffer = [0; 1 << 15];
    while *room > 0 {
        match entry.read(&mut buffer) {
            Ok(0) => break,
            Ok(count) => {
                *room = room.saturating_sub(count as u64);
                file.write_all(&buffer[..count])?;
            }
            Err(_) => return fs::remove_file(target).map(|()| Some("is damaged")),
        }
    }
    Ok(None)
}
