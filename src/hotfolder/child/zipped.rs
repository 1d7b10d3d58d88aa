//! A result that comes back in a zip. The daemon opens no zip, so the child unpacks what says whose result it is.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use zip::ZipArchive;

use crate::hotfolder::folder::Folder;
use crate::hotfolder::result::{CUT_FILE, ERROR_FILE, STOCK_USED};
use crate::job::names::{REPORT_JSON, is_rest};
use crate::order::is_junk;
use crate::settings::WatchSettings;

/// Returns false if the zip holds no result. What is wrong with a zip is for the job to say.
pub fn unpack_records(zip: &Path, target: &Folder, limits: &WatchSettings) -> io::Result<bool> {
    let Ok(mut archive) = ZipArchive::new(File::open(zip)?) else { return Ok(false) };
    let count = archive.len().min(limits.max_files);
    let name = |index| Some(archive.by_index_raw(index).ok()?.name().ok()?.replace('\\', "/"));
    let names: Vec<_> = (0..count).map(name).map(Option::unwrap_or_default).collect();
    let mut visible = names.iter().filter(|name| !name.split('/').any(is_junk));
    // Zipping a folder wraps its files in that folder.
    let first = visible.next().and_then(|name| name.split_inclusive('/').next()).filter(|step| step.ends_with('/'));
    let top = first.filter(|top| visible.all(|name| name.starts_with(top))).unwrap_or_default();
    if !names.iter().any(|name| matches!(name.strip_prefix(top), Some(REPORT_JSON | ERROR_FILE))) {
        return Ok(false);
    }
    let mut room = limits.max_bytes();
    let (mut records, mut rests) = (Vec::new(), BTreeSet::new());
    for (index, name) in names.iter().enumerate() {
        let (folder, own) = match Vec::from_iter(name.strip_prefix(top).unwrap_or_default().split('/'))[..] {
            [own @ (REPORT_JSON | ERROR_FILE | CUT_FILE)] => (None, own),
            [STOCK_USED, own] if (1..=255).contains(&own.len()) && !is_junk(own) && !own.contains('\0') => {
                (Some(STOCK_USED), own)
            }
            // An empty folder is enough to say that the rest was not taken out.
            [rest, _, ..] if is_rest(rest) => {
                rests.insert(rest);
                continue;
            }
            _ => continue,
        };
        let mut content = Vec::new();
        if !archive.by_index(index).is_ok_and(|entry| entry.take(room).read_to_end(&mut content).is_ok()) {
            return Ok(false);
        }
        room -= content.len() as u64;
        records.push((folder, own, content));
    }
    for rest in rests {
        target.ensure_folder(rest)?;
    }
    for (folder, name, content) in records {
        let mut file =
            folder.map_or_else(|| target.create(name), |folder| target.ensure_folder(folder)?.create(name))?;
        file.write_all(&content)?;
    }
    Ok(true)
}
