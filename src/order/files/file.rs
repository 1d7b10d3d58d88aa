//! One file of a job, and how names are compared.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

use crate::finding::{Code, Finding};
use crate::formats::{FileKind, text};

pub const UNREADABLE: Code = Code::error("input-unreadable");

/// A plain file that the job may read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InputFile {
    /// Absolute, with no link among its folders.
    pub path: PathBuf,
    /// What the user calls it: its path within the folder or zip that it came in.
    pub name: String,
    pub origin: Origin,
    /// The bytes of its own name where they are not UTF-8, so that `name` is a guess.
    pub raw_name: Option<Vec<u8>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// Given by itself, or by a `[[part]]`.
    Named,
    /// In a folder or a zip of the job.
    Found,
    /// Beside a parts list that was given alone. It is nested only if the list asks for it.
    BesideList,
}

impl InputFile {
    pub fn new(path: PathBuf, name: String, origin: Origin) -> Self {
        let raw_name = path.file_name().filter(|own| own.to_str().is_none()).map(|own| own.as_encoded_bytes().to_vec());
        Self { path, name, origin, raw_name }
    }

    pub fn stem(&self) -> String {
        let path = if self.raw_name.is_some() { Path::new(&self.name) } else { &self.path };
        readable(path.file_stem().unwrap_or_default())
    }

    /// Replaces the last step of `name`.
    pub fn rename(&mut self, own: &str) {
        // Some zips have backslashes between their folders.
        let own = own.rsplit('\\').next().unwrap_or(own);
        self.name.replace_range(self.name.rfind('/').map_or(0, |slash| slash + 1).., own);
    }

    pub fn kind(&self) -> FileKind {
        FileKind::of(&self.path)
    }

    pub fn is_job_file(&self) -> bool {
        let name = self.path.file_name().unwrap_or_default();
        // Notepad adds ".txt", and Explorer hides it.
        ["job.toml", "job.toml.txt"].iter().any(|known| name.eq_ignore_ascii_case(known))
            || (self.origin == Origin::Named && self.kind() == FileKind::Settings)
    }

    pub fn finding(&self, code: Code, message: impl Into<String>) -> Finding {
        Finding::new(code, message).in_file(&self.name)
    }
}

/// Old file servers store names in a legacy code page.
pub fn readable(name: &OsStr) -> String {
    name.to_str().map_or_else(|| text::decode(name.as_encoded_bytes()), String::from)
}

/// A name as it is compared: in any letter case, with either slash, and with macOS's split accents joined.
pub fn fold(name: &str) -> String {
    name.trim().nfc().collect::<String>().to_lowercase().replace('\\', "/")
}

/// One spelling for each file, which keeps the file's own name even if that is a link's.
pub fn identity(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.into());
    match (absolute.parent().and_then(|folder| folder.canonicalize().ok()), absolute.file_name()) {
        (Some(folder), Some(name)) => folder.join(name),
        _ => absolute.canonicalize().unwrap_or(absolute),
    }
}
