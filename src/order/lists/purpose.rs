//! Tells a table of parts from a summary, and from a list of the stock that they are to be cut from.

use super::catalogue::Catalogue;
use super::cells;
use super::headings::Heading;
use super::section::{Purpose, Section, capitalised};
use super::sizes::Sizes;
use super::table::ListRow;
use super::titles::{names_no_part, names_stock};
use crate::finding::Code;
use crate::order::clues::Clues;
use crate::order::files::IGNORED_TEXT;
use crate::order::inquiry::{Asker, digest, offer};

pub const SKIPPED: Code = Code::note("list-text-skipped");

/// The smallest whole sheets that shops stock are 2000 x 1000 mm and 1525 x 1525 mm.
const LEAST_SHEET_AREA: f64 = 2e6;
const LEAST_SHEET_WIDTH: f64 = 1000.0;

/// What else the job holds that a table could be the stock or the summary of.
#[derive(Clone, Copy, PartialEq)]
pub enum Company {
    /// The job has no other table, and no drawing.
    Alone,
    /// Its own file has no table that is plainly one of parts.
    OtherFiles,
    PartsInFile,
}

pub fn names_a_drawing(section: &Section, catalogue: &Catalogue) -> bool {
    // A quantity of 2 does not name 2.dxf.
    let mut cells =
        section.rows.iter().flat_map(|row| row.filled()).filter(|cell| cell.len() > 2 || cell.parse::<f64>().is_err());
    !catalogue.is_empty() && cells.any(|cell| !catalogue.find(cell).is_empty())
}

/// A table is sure to be stock or a summary if both its title and its rows say so. Where only one does, that is a doubt.
pub fn orders_parts(
    section: &Section,
    sizes: &Sizes,
    catalogue: &Catalogue,
    company: Company,
    asker: &mut Asker,
) -> bool {
    let looks_like_stock = looks_like_stock(section, sizes);
    let is_untitled = matches!(section.purpose, Purpose::Parts | Purpose::Sheets);
    let may_repeat = section.purpose == Purpose::Summary && company == Company::PartsInFile;
    let names_a_drawing = names_a_drawing(section, catalogue);
    if (is_untitled && (!looks_like_stock || company == Company::Alone)) || (names_a_drawing && !may_repeat) {
        return true;
    } else if section.rows.is_empty() {
        return false;
    }
    let rows = section.row_numbers(0..section.rows.len());
    let has_sizes = section.rows.iter().any(|row| sizes.rectangle(row).is_some());
    let is_part = |row: &&ListRow| {
        let name = row.under(section.columns.first(Heading::Name));
        section.columns.fit_a_rectangle(row) && !is_sheet(row, sizes) && !cells::starts_as_total(name)
    };
    let (what, reading) = match section.purpose {
        Purpose::Summary if names_a_drawing || section.rows.iter().any(is_part) => ("a summary", "summary"),
        Purpose::Summary => {
            asker.findings.push(section.finding(SKIPPED, format!("a summary orders nothing: {rows}")));
            return false;
        }
        Purpose::Stock if looks_like_stock || !has_sizes => {
            let note = section.finding(SKIPPED, format!("a list of stock orders nothing: {rows}"));
            asker.findings.push(note.with_cure("to nest on it, give it as [[stock]] in job.toml"));
            return false;
        }
        _ => ("a list of stock", "stock"),
    };
    let left_out = offer(false, reading, format!("{}: this is {what}, and is not cut", capitalised(&rows)));
    let parts = offer(true, "parts", format!("{}: these are parts", capitalised(&rows)));
    let (message, [taken, other]) = match company {
        Company::Alone => (format!("what may be {what} was cut: {rows}"), [parts, left_out]),
        _ => (format!("what seems to be {what} was not cut: {rows}"), [left_out, parts]),
    };
    let doubt = section.finding(IGNORED_TEXT, message);
    let doubt = doubt.with_cure("if these are parts, give them names and a title that say so");
    let subject = format!("{} ({})", section.rows[0].text(), digest(section.rows.iter().map(|row| row.whole_text())));
    asker.choose(doubt, &subject, taken, [other])
}

fn is_sheet(row: &ListRow, sizes: &Sizes) -> bool {
    let size = sizes.rectangle(row).and_then(Result::ok).unwrap_or_default();
    let [length, width] = size.map(|side| side * sizes.units.job.millimetres());
    length * width >= LEAST_SHEET_AREA && length.min(width) >= LEAST_SHEET_WIDTH
}

/// Under a title that says stock, one whole sheet or one offcut is enough if no row is named like a part. Without a
/// title, every row must be such.
fn looks_like_stock(section: &Section, sizes: &Sizes) -> bool {
    let name = section.columns.first(Heading::Name);
    let is_sheet = |row: &&ListRow| is_sheet(row, sizes);
    let is_piece = |row: &&ListRow| names_stock(row.under(name));
    let is_unnamed = |row: &&ListRow| row.under(name).is_empty() || !Clues::of(row.under(name)).materials.is_empty();
    match section.purpose {
        Purpose::Sheets => section.rows.iter().any(is_sheet),
        Purpose::Stock => {
            let is_stock = |row: &&ListRow| is_sheet(row) || is_piece(row);
            let mut sized = section.rows.iter().filter(|row| sizes.rectangle(row).is_some());
            section.rows.iter().any(is_stock) && sized.all(|row| is_stock(row) || names_no_part(row.under(name)))
        }
        _ => {
            section.rows.iter().all(|row| is_piece(row) || (is_sheet(row) && is_unnamed(row)))
                && section.rows.iter().any(is_sheet)
        }
    }
}
