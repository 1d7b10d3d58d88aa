//! Reads a workbook as its user sees it. Each format has a module, which fills a `sheet` for every worksheet.

mod number_format;
mod ods;
mod package;
mod sheet;
mod xls;
mod xlsx;

use package::Package;
pub use sheet::UNCALCULATED;

use super::table::Table;

/// A list of 100,000 rows is about 50 MB of XML.
const MOST_UNPACKED_BYTES: u64 = 200 << 20;
const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

type Fallible<T> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// Goes by the first bytes, since programs give a workbook of any format, and plain text too, the ending `.xls`.
pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

/// False for the start of a workbook whose end is missing.
pub fn looks_complete(bytes: &[u8]) -> bool {
    let starts_as = |mark: &[u8]| mark.starts_with(&bytes[..bytes.len().min(mark.len())]);
    if starts_as(ZIP) {
        zip::ZipArchive::new(std::io::Cursor::new(bytes)).is_ok()
    } else {
        !starts_as(COMPOUND_FILE) || xls::looks_complete(bytes)
    }
}

/// Stops at the first row past the limit on rows.
pub fn read(bytes: &[u8]) -> Fallible<Vec<Table>> {
    let mut tables = if bytes.starts_with(COMPOUND_FILE) {
        xls::read(bytes)?
    } else {
        let mut package = Package::open(bytes)?;
        if package.has(ods::CONTENT) { ods::read(&mut package)? } else { xlsx::read(bytes, &mut package)? }
    };
    if let [only] = &mut tables[..] {
        only.sheet = None;
    }
    Ok(tables)
}

fn too_large() -> String {
    format!("it unpacks to more than {} MB", MOST_UNPACKED_BYTES >> 20)
}
