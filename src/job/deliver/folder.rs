//! Puts a result into its folder in place of an earlier one, and touches no file that nestd did not write.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, BufReader, BufWriter, Read, Write};
use std::path::{Component, Path, PathBuf};

use serde::Deserialize;

use super::DeliverError;
use crate::finding::{Code, Finding};
use crate::formats::output::SIGNATURE;
use crate::job::names;
use crate::order::is_own_table_at;

const STRAY_SHEET: Code = Code::doubt("stray-sheet");

/// Files are written here first, so that a full disk leaves the earlier result whole.
const STAGING: &str = ".nestd-writing";

/// The signature stands within this many bytes of a file's start.
const HEAD_LENGTH: u64 = 128;

pub struct ResultFolder {
    root: PathBuf,
    /// Canonical paths.
    inputs: BTreeSet<PathBuf>,
    /// Keeps a second run out until this one is done, where the file system has locks.
    _lock: Option<File>,
}

/// The part of an earlier `report.json` that names files.
#[derive(Default, Deserialize)]
struct EarlierReport {
    #[serde(rename = "format")]
    _format: u32,
    job: String,
    sheets: Vec<EarlierSheet>,
}

#[derive(Deserialize)]
struct EarlierSheet {
    dxf: String,
    svg: String,
    hpgl: Option<String>,
    offcut: Option<EarlierOffcut>,
}

#[derive(Deserialize)]
struct EarlierOffcut {
    file: String,
}

impl ResultFolder {
    pub fn open(root: &Path, inputs: &[PathBuf]) -> Result<Self, DeliverError> {
        fs::create_dir_all(root).map_err(DeliverError::at(root))?;
        let lock = File::open(root).ok().filter(|folder| folder.lock().is_ok());
        let inputs = inputs.iter().filter_map(|input| input.canonicalize().ok()).collect();
        let folder = Self { root: root.into(), inputs, _lock: lock };
        folder.clear_staging();
        fs::create_dir(root.join(STAGING)).map_err(DeliverError::at(root))?;
        Ok(folder)
    }

    /// Whether a file of this name may be written: there is none, or nestd wrote it and this job did not read it.
    pub fn is_free(&self, name: &str) -> bool {
        let path = self.root.join(name);
        let Ok(metadata) = path.symlink_metadata() else { return true };
        let is_ours = || match name {
            _ if metadata.len() == 0 => true,
            names::REPORT_JSON => self.earlier_report().is_some(),
            _ if name == names::CUTS_CSV || names::PARTS_CSV.contains(&name) => is_own_table_at(&path),
            _ => head(&path).contains(SIGNATURE),
        };
        metadata.is_file() && is_ours() && !self.is_input(&path)
    }

    /// Writes a file, which shows only once it is [published](Self::publish).
    pub fn write<T>(
        &self,
        name: &str,
        content: impl FnOnce(&mut dyn Write) -> io::Result<T>,
    ) -> Result<T, DeliverError> {
        if !self.is_free(name) {
            let message = "a file of that name is in the way, and it is an input or was not written by nestd; \
                           move it, or choose another folder";
            return Err(DeliverError::Refused { path: self.root.join(name), message: message.into() });
        }
        let file = File::create(self.staged(name)).map_err(DeliverError::at(&self.root.join(name)))?;
        fill(file, content).map_err(DeliverError::at(&self.root.join(name)))
    }

    /// What is left of earlier runs once `current` is published: the files to remove. Each file that stays although it
    /// looks like a sheet gets a finding.
    pub fn leftovers(&self, job: &str, current: &[String], findings: &mut Vec<Finding>) -> Vec<String> {
        let earlier = self.earlier_report().unwrap_or_default();
        let within = |folder| names_in(&self.root.join(folder)).map(move |name| format!("{folder}/{name}"));
        let mut found: BTreeSet<_> = within(names::REFUSED).chain(within(names::DOUBTS)).collect();
        for sheet in earlier.sheets {
            found.extend([sheet.dxf, sheet.svg].into_iter().chain(sheet.hpgl));
            // Another job's offcut is stock on the shelf. This job's is no longer what its last sheet will leave.
            found.extend(sheet.offcut.map(|offcut| offcut.file).filter(|_| earlier.job == job));
        }
        // A run that was killed while publishing has sheets that no report names.
        found.extend(names_in(&self.root).filter(|name| names::is_sheet_of(job, name)));
        for name in current {
            found.remove(name);
        }
        found.retain(|name| Path::new(name).components().all(|step| matches!(step, Component::Normal(_))));
        let (stale, kept): (Vec<_>, Vec<_>) = found.into_iter().partition(|name| self.is_free(name));
        let stray = Finding::new(STRAY_SHEET, "this file in the result folder is no sheet of this layout")
            .with_cure("do not cut it as one");
        findings.extend(kept.into_iter().filter(|name| !name.contains('/')).map(|name| stray.clone().in_file(name)));
        stale
    }

    /// Whether an earlier run left a file of this name.
    pub fn has_own(&self, name: &str) -> bool {
        self.root.join(name).exists() && self.is_free(name)
    }

    /// Removes the `stale` files, then moves the `written` ones into place in the order given.
    pub fn publish(self, stale: &[String], written: &[String]) -> Result<(), DeliverError> {
        if let Some(path) = stale.iter().chain(written).map(|name| self.root.join(name)).find(|path| is_held(path)) {
            let message = "it is open in another program; close it, and nest again".into();
            return Err(DeliverError::Refused { path, message });
        }
        for path in stale.iter().map(|name| self.root.join(name)).filter(|path| path.exists()) {
            if path.is_dir() { fs::remove_dir_all(&path) } else { fs::remove_file(&path) }
                .map_err(DeliverError::at(&path))?;
            if let Some(subfolder) = path.parent().filter(|parent| *parent != self.root) {
                // Fails, as it should, unless it is empty.
                fs::remove_dir(subfolder).ok();
            }
        }
        for name in written {
            let path = self.root.join(name);
            let moved =
                path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::rename(self.staged(name), &path));
            moved.map_err(DeliverError::at(&path))?;
        }
        Ok(())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root.join(name)
    }

    pub fn names(&self) -> impl Iterator<Item = String> + use<> {
        names_in(&self.root)
    }

    pub fn is_input(&self, path: &Path) -> bool {
        path.canonicalize().is_ok_and(|path| self.inputs.contains(&path))
    }

    /// Where a file or a whole folder lies until it is published.
    pub fn staged(&self, name: &str) -> PathBuf {
        self.root.join(STAGING).join(name.replace('/', "-"))
    }

    fn clear_staging(&self) {
        // It is usually absent. If it cannot be removed, making it anew reports why.
        fs::remove_dir_all(self.root.join(STAGING)).ok();
    }

    fn earlier_report(&self) -> Option<EarlierReport> {
        let path = Some(self.root.join(names::REPORT_JSON)).filter(|path| path.is_file())?;
        serde_json::from_reader(BufReader::new(File::open(path).ok()?)).ok()
    }
}

impl Drop for ResultFolder {
    fn drop(&mut self) {
        self.clear_staging();
    }
}

/// Writes through a buffer, and reports the failure of the last write too.
pub fn fill<T>(file: impl Write, content: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
    let mut out = BufWriter::with_capacity(1 << 16, file);
    let result = content(&mut out)?;
    out.flush().map(|()| result)
}

/// Windows does not replace a file that a spreadsheet or a CAM program holds. Finding that out halfway would leave the
/// sheets of two layouts in one folder.
fn is_held(path: &Path) -> bool {
    const SHARING_VIOLATION: i32 = 32;
    let opened = || File::options().write(true).open(path);
    cfg!(windows) && opened().is_err_and(|error| error.raw_os_error() == Some(SHARING_VIOLATION))
}

fn names_in(folder: &Path) -> impl Iterator<Item = String> + use<> {
    fs::read_dir(folder).into_iter().flatten().flatten().filter_map(|entry| entry.file_name().into_string().ok())
}

/// Empty if the file cannot be read.
fn head(path: &Path) -> String {
    let mut head = Vec::new();
    let read = File::open(path).and_then(|file| file.take(HEAD_LENGTH).read_to_end(&mut head));
    read.map(|_| String::from_utf8_lossy(&head).into_owned()).unwrap_or_default()
}
