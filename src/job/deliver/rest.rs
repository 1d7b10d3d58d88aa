//! Writes `rest/`, in place of that of an earlier run.

use std::fs;
use std::io;
use std::path::Path;

use super::DeliverError;
use super::folder::ResultFolder;
use super::result::STALE_RESULT;
use crate::finding::Finding;
use crate::job::csv_form::CsvForm;
use crate::job::{Batch, Delivery, names};
use crate::order::{Missing, RECEIPT, Receipt, RestCell, RestContent, rest_files};

/// As many decimals as a list's lengths are read with.
const PLACES: i32 = 6;

pub struct Rest {
    /// The folder that is to be published, if anything is left out.
    pub written: Option<String>,
    /// The folders of earlier runs that are to be removed.
    pub stale: Vec<String>,
}

/// An earlier folder that this job read, or that somebody has changed, stays. The new one then has a number.
pub fn write(folder: &ResultFolder, delivery: &Delivery, findings: &mut Vec<Finding>) -> Result<Rest, DeliverError> {
    let earlier = folder.names().filter(|name| folder.path(name).join(RECEIPT).is_file() && names::is_rest(name));
    let (stale, kept): (Vec<_>, Vec<_>) = earlier.partition(|name| is_as_written(folder, name));
    let message = "is the rest of an earlier run, and was kept because this job read it or somebody has changed it";
    findings.extend(kept.into_iter().map(|name| Finding::new(STALE_RESULT, message).in_file(name)));
    // Nothing of a quote is cut, so all of it would be the rest.
    let missing: Vec<_> = delivery.batches.iter().filter(|_| !delivery.is_quote).flat_map(missing).collect();
    let files =
        rest_files(&missing, &delivery.job, delivery.unit).map_err(|fault| DeliverError::Doubted(vec![fault]))?;
    let is_free = |name: &String| stale.contains(name) || folder.path(name).symlink_metadata().is_err();
    let written = (1..).map(names::rest).find(is_free).filter(|_| !files.is_empty());
    if let Some(name) = &written {
        let staged = folder.staged(name);
        let form = delivery.csv_form();
        let mut receipt = Receipt::default();
        let write_all = || {
            for file in files {
                let content = bytes(file.content, form)?;
                receipt.add(&content);
                let path = staged.join(file.name);
                path.parent().map_or(Ok(()), fs::create_dir_all)?;
                fs::write(path, content)?;
            }
            fs::write(staged.join(RECEIPT), receipt.text())
        };
        write_all().map_err(DeliverError::at(&folder.path(name)))?;
    }
    Ok(Rest { written, stale })
}

/// Fillers and the copies that only fill the stock were not ordered, so they are never missing.
fn missing(batch: &Batch) -> impl Iterator<Item = Missing<'_>> {
    let mut placed = vec![0; batch.parts.len()];
    let sheets = &batch.outcome.layout.layout().sheets;
    sheets.iter().flat_map(|sheet| &sheet.placements).for_each(|placement| placed[placement.part] += 1);
    let counts = batch.problem.parts.iter().zip(placed).map(|(demand, placed)| demand.quantity.saturating_sub(placed));
    let all = batch.parts.iter().zip(counts).map(|(part, count)| Missing { part, material: &batch.material, count });
    all.filter(|missing| missing.count > 0 && !missing.part.fills)
}

fn bytes(content: RestContent, form: CsvForm) -> io::Result<Vec<u8>> {
    let rows = match content {
        RestContent::Text(text) => return Ok(text.into_bytes()),
        RestContent::CopyOf(path) => return fs::read(path),
        RestContent::Rows(rows) => rows,
    };
    let written = |cell: RestCell| match cell {
        RestCell::Plain(text) => text,
        RestCell::Length(length) => form.number(Some(length), PLACES),
        // The reader takes one apostrophe off.
        RestCell::Text(text) if text.starts_with('\'') => format!("'{}", text.replace(';', ",")),
        RestCell::Text(text) => form.text_or_count(&text),
    };
    // Without the mark, Excel reads a list in a legacy code page.
    let start = "\u{feff}".as_bytes().to_vec();
    let mut writer = csv::WriterBuilder::new().delimiter(form.separator().as_bytes()[0]).from_writer(start);
    rows.into_iter().try_for_each(|row| writer.write_record(row.into_iter().map(written)))?;
    writer.into_inner().map_err(|error| error.into_error())
}

fn is_as_written(folder: &ResultFolder, name: &str) -> bool {
    let path = folder.path(name);
    let receipt = Receipt::parse(&fs::read(path.join(RECEIPT)).unwrap_or_default());
    holds_only(&path, &|file| !folder.is_input(file) && fs::read(file).is_ok_and(|content| receipt.has(&content)))
}

fn holds_only(path: &Path, is_ours: &dyn Fn(&Path) -> bool) -> bool {
    match path.symlink_metadata() {
        Ok(metadata) if metadata.is_dir() => path
            .read_dir()
            .is_ok_and(|mut entries| entries.all(|entry| entry.is_ok_and(|entry| holds_only(&entry.path(), is_ours)))),
        Ok(metadata) if metadata.is_file() => {
            path.file_name().is_some_and(|name| name == RECEIPT || is_litter(&name.to_string_lossy())) || is_ours(path)
        }
        _ => false,
    }
}

/// What a file manager leaves in each folder that it shows.
fn is_litter(name: &str) -> bool {
    [".DS_Store", "Thumbs.db", "desktop.ini"].contains(&name)
}
