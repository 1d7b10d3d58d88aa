//! Knows nestd's own results, so that a second run does not nest the sheets of the first.

use std::collections::HashSet;
use std::io::{BufReader, Read};
use std::path::Path;

use serde::Deserialize;

use super::own_tables::{PARTS_CSV, is_own_table_at};
use super::receipt::RECEIPT;
use crate::formats::SVG;
use crate::formats::output::SIGNATURE;

/// The report of the largest job is about 20 MB.
const MOST_BYTES: u64 = 100 << 20;
/// The signature stands within this many bytes of a file's start.
const SIGNED_BYTES: u64 = 128;
/// The folders in a result. A job that failed leaves one of them, and no report.
pub const FOLDERS: [&str; 2] = ["offcut", "refused"];

/// The folder in which the hot folder keeps what was dropped.
pub const INPUT: &str = "input";
/// A hidden file that the hot folder leaves where it takes its own files out of a result that lies beside other orders.
pub const ORDER_MARK: &str = ".nestd-order";

/// What else a job or the hot folder puts into a result.
const OTHERS: [&str; 11] = [
    "report.json",
    "report.html",
    "cuts.csv",
    "doubts",
    "stock-used",
    "cut.txt",
    "check-first.txt",
    "error.txt",
    "review.html",
    "replaced.txt",
    "set-aside",
];

#[derive(Deserialize)]
struct EarlierFiles {
    sheets: Vec<SheetFiles>,
    #[serde(default)]
    parts: Vec<PartFile>,
    rest: Option<String>,
}

#[derive(Deserialize)]
struct PartFile {
    #[serde(default)]
    source: String,
}

#[derive(Deserialize)]
struct SheetFiles {
    dxf: String,
    svg: String,
    hpgl: Option<String>,
}

/// Whether this is a page or a picture that nestd made for people to look at. A failed job leaves those, and no report.
pub fn is_own_illustration(path: &Path) -> bool {
    let has_ending = |ending: &str| path.extension().is_some_and(|own| own == ending);
    let is_among_pictures =
        || path.parent().is_some_and(|folder| folder.ends_with("doubts") || folder.ends_with("refused"));
    let is_signed = || {
        let mut head = Vec::new();
        let read = std::fs::File::open(path).and_then(|file| file.take(SIGNED_BYTES).read_to_end(&mut head));
        read.is_ok() && String::from_utf8_lossy(&head).contains(SIGNATURE)
    };
    (has_ending("html") || (has_ending(SVG) && is_among_pictures()))
        && path.symlink_metadata().is_ok_and(|metadata| metadata.is_file())
        && is_signed()
}

/// A folder that holds a result.
pub struct EarlierResult {
    written: HashSet<String>,
    /// Whether the files that were nested lie in it too.
    pub has_order: bool,
}

impl EarlierResult {
    pub fn in_folder(folder: &Path) -> Option<Self> {
        let path = folder.join("report.json");
        path.symlink_metadata().ok().filter(|metadata| metadata.is_file())?;
        let report: EarlierFiles =
            serde_json::from_reader(BufReader::new(std::fs::File::open(path).ok()?.take(MOST_BYTES))).ok()?;
        // A parts list may have the same name.
        let tables = PARTS_CSV.into_iter().filter(|name| is_own_table_at(&folder.join(name)));
        let fixed = OTHERS.into_iter().chain(tables).chain(FOLDERS).map(String::from).chain(report.rest);
        let sheets = report.sheets.into_iter().flat_map(|sheet| [sheet.dxf, sheet.svg].into_iter().chain(sheet.hpgl));
        let mut result = Self { written: sheets.chain(fixed).collect(), has_order: false };
        let sources = report.parts.iter().filter_map(|part| part.source.split('/').next());
        let sources: HashSet<_> = sources.chain([INPUT]).filter(|name| !["", ".", ".."].contains(name)).collect();
        let lies_here = |name: &str| folder.join(name).exists() && !result.wrote(name, &folder.join(name));
        result.has_order = sources.into_iter().any(lies_here);
        Some(result)
    }

    /// Whether nestd wrote this entry of the folder. A `rest/` repeats parts of the order beside it.
    pub fn wrote(&self, name: &str, path: &Path) -> bool {
        self.written.contains(name) || path.join(RECEIPT).is_file()
    }
}
