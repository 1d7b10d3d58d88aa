//! Tells a table of parts from a summary, and from a list of the stock that they are to be cut from.

use super::catalogue::Catalogue;
use super::headings::Heading;
use super::section::{Purpose, Section, capitalised};
use super::sizes::Sizes;
use super::table::ListRow;
use super::titles::names_stock;
use crate::finding::Code;
use crate::order::clues::Clues;
use crate::order::inquiry::{Asker, offer};

pub const SKIPPED: Code = Code::note("list-text-skipped");
pub const IGNORED_TEXT: Code = Code::doubt("text-ignored");

/// The smallest whole sheets that shops stock are 2000 x 1000 mm and 1525 x 1525 mm.
const LEAST_SHEET_AREA: f64 = 2e6;
const LEAST_SHEET_WIDTH: f64 = 1000.0;

pub fn names_a_drawing(section: &Section, catalogue: &Catalogue) -> bool {
    // A quantity of 2 does not name 2.dxf.
    let mut cells =
        section.rows.iter().flat_map(|row| row.filled()).filter(|cell| cell.len() > 2 || cell.parse::<f64>().is_err());
    !catalogue.is_empty() && cells.any(|cell| !catalogue.find(cell).is_empty())
}

/// A table is sure to be stock if both its title and its rows say so. Where only one does, that is a doubt.
pub fn orders_parts(section: &Section, sizes: &Sizes, catalogue: &Catalogue, asker: &mut Asker) -> bool {
    let looks_like_stock = looks_like_stock(section, sizes);
    if (matches!(section.purpose, Purpose::Parts | Purpose::Sheets) && !looks_like_stock)
        || names_a_drawing(section, catalogue)
    {
        return true;
    } else if section.rows.is_empty() {
        return false;
    }
    let rows = section.row_numbers(0..section.rows.len());
    let has_sizes = section.rows.iter().any(|row| sizes.rectangle(row).is_some());
    match section.purpose {
        Purpose::Summary => asker.findings.push(section.finding(SKIPPED, format!("a summary orders nothing: {rows}"))),
        Purpose::Stock if looks_like_stock || !has_sizes => {
            let note = section.finding(SKIPPED, format!("a list of stock orders nothing: {rows}"));
            asker.findings.push(note.with_cure("to nest on it, give it as [[stock]] in job.toml"));
        }
        _ => {
            let doubt = section.finding(IGNORED_TEXT, format!("what seems to be a list of stock was not cut: {rows}"));
            let stock = offer(false, "stock", format!("{}: this is stock, and is not cut", capitalised(&rows)));
            let parts = offer(true, "parts", format!("{}: these are parts", capitalised(&rows)));
            let doubt = doubt.with_cure("if these are parts, give them names and a title that say so");
            return asker.choose(doubt, &section.rows[0].text(), stock, [parts]);
        }
    }
    false
}

/// Under a title that says stock, one whole sheet or one offcut is enough. Without one, every row must be such.
fn looks_like_stock(section: &Section, sizes: &Sizes) -> bool {
    let name = section.columns.first(Heading::Name);
    let is_sheet = |row: &&ListRow| {
        let size = sizes.rectangle(row).and_then(Result::ok).unwrap_or_default();
        let [length, width] = size.map(|side| side * sizes.units.job.millimetres());
        length * width >= LEAST_SHEET_AREA && length.min(width) >= LEAST_SHEET_WIDTH
    };
    let is_piece = |row: &&ListRow| names_stock(row.under(name));
    let is_unnamed = |row: &&ListRow| row.under(name).is_empty() || !Clues::of(row.under(name)).materials.is_empty();
    match section.purpose {
        Purpose::Sheets => section.rows.iter().any(is_sheet),
        Purpose::Stock => section.rows.iter().any(|row| is_sheet(row) || is_piece(row)),
        _ => {
            section.rows.iter().all(|row| is_piece(row) || (is_sheet(row) && is_unnamed(row)))
                && section.rows.iter().any(is_sheet)
        }
    }
}
