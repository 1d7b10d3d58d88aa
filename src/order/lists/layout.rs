//! Corrects the guesses at a section's columns by what its cells show.

use std::collections::HashMap;

use super::cells;
use super::headings::{Guess, Heading, Rank};
use super::section::{ColumnIs, Section};
use crate::formats::FileKind;
use crate::lengths::{self, WrittenLength};
use crate::order::file_name::{AFTER, plain};
use crate::order::files::fold;

const FREECAD_ENDING: &str = ".fcstd";
/// A tool's path round a part is at least twice its length.
const MOST_RAW_SHARE: f64 = 1.5;

/// Gives the hidden columns that would have been used, were they shown.
pub fn settle(section: &mut Section) -> Vec<ColumnIs> {
    take_line_of_units(section);
    recognise_opencutlist(section);
    let hidden = leave_out_hidden(section);
    settle_quantities(section);
    pair_raw_sizes(section);
    find_item_numbers(section);
    find_documents(section);
    hidden
}

/// Takes a first row such as `;[mm];[mm];pcs` into the header.
fn take_line_of_units(section: &mut Section) {
    let is_unit = |cell: &str| {
        let word = plain(cell);
        word.is_empty()
            || lengths::unit(&word).is_some()
            || AFTER.contains(&word.as_str())
            || ["kg", "g", "ea"].contains(&word.as_str())
    };
    if section.header.is_some() && section.rows.first().is_some_and(|row| row.filled().all(is_unit)) {
        section.units = Some(section.rows.remove(0));
    }
}

/// The columns of OpenCutList's default export, whose order is the same in every language: number, name, count, the raw
/// and the finished sizes, the area, and the material's type and name. Descriptions, edges and faces follow.
const OPENCUTLIST: [Heading; 12] = {
    use Heading::*;
    [Item, Name, Quantity, Length, Width, Thickness, Length, Width, Harmless, Harmless, Supply, Material]
};
const OPENCUTLIST_WIDTH: usize = 25;
pub const OPENCUTLIST_EDGES: std::ops::Range<usize> = 18..22;

pub fn is_opencutlist(section: &Section) -> bool {
    let length = |cell: &str| WrittenLength::parse(cell).filter(|length| length.unit.is_some());
    section.header.is_some_and(|header| header.filled().count() == OPENCUTLIST_WIDTH)
        && section.holds_counts(2)
        && (3..9).all(|column| section.cells(column).all(|cell| length(cell).is_some()))
        && section.rows.iter().all(|row| (6..9).all(|column| !row.cell(column).is_empty()))
}

fn recognise_opencutlist(section: &mut Section) {
    if !is_opencutlist(section) {
        return;
    }
    for column in 0..OPENCUTLIST_WIDTH {
        let heading = OPENCUTLIST.get(column).copied().unwrap_or(Heading::Harmless);
        let rank = if (3..6).contains(&column) { Rank::Raw } else { Rank::Qualified };
        if !section.columns.is_answered(column) {
            section.columns.put(column, Guess { heading, rank });
        }
    }
}

fn leave_out_hidden(section: &mut Section) -> Vec<ColumnIs> {
    use Heading::*;
    let hidden = section.hidden_columns.iter().filter(|&&column| !section.columns.is_answered(column));
    let mut meant: Vec<_> =
        hidden.map(|&column| ColumnIs(column, section.columns.heading(column).unwrap_or(Unused))).collect();
    meant.iter().for_each(|hidden| section.columns.set(hidden.0, Unused));
    meant.retain(|&ColumnIs(column, heading)| {
        let matters = [
            File, Name, Quantity, Material, Thickness, Gauge, Length, Width, Size, Unit, Grain, Rotation, Level,
            Enabled,
        ];
        matters.contains(&heading) && section.columns.first(heading).is_none() && section.cells(column).next().is_some()
    });
    meant
}

/// Inventor's "Unit QTY" says "Each", and an invoice's "Amount" is money: beside a true quantity, they are none.
fn settle_quantities(section: &mut Section) {
    let (counts, others): (Vec<_>, Vec<_>) = section.columns.all(Heading::Quantity).into_iter().partition(|&column| {
        section.heading_words(column) != "amount" && section.cells(column).any(|cell| cells::quantity(cell).is_ok())
    });
    for column in others.into_iter().filter(|_| !counts.is_empty()) {
        section.columns.set(column, Heading::Harmless);
    }
}

/// Alone, a "Cut length" is as likely the length of the tool's path. It stays the raw size only where it is a little
/// more than the other length.
fn pair_raw_sizes(section: &mut Section) {
    let raw =
        |heading| section.columns.first(heading).filter(|&column| section.columns.rank(column) == Some(Rank::Raw));
    let (column, side) = match [raw(Heading::Length), raw(Heading::Width)] {
        [Some(length), None] => (length, Heading::Length),
        [None, Some(width)] => (width, Heading::Width),
        _ => return,
    };
    let has_allowance = |&other: &usize| {
        let number = |cell| WrittenLength::parse(cell).map(|length| length.number);
        let mut pairs = section.rows.iter().filter_map(|row| number(row.cell(column)).zip(number(row.cell(other))));
        pairs.all(|(raw, finished)| (finished..=MOST_RAW_SHARE * finished).contains(&raw))
    };
    if !section.columns.all(side).get(1).is_some_and(has_allowance) {
        section.columns.set(column, side);
    }
}

/// A first column that runs 1, 1.1, 1.2, 2 holds item numbers, whatever its heading.
fn find_item_numbers(section: &mut Section) {
    let steps = |cell: &str| cell.split('.').map(|step| step.parse::<u16>().ok()).collect::<Option<Vec<_>>>();
    let Some(paths) = section.cells(0).map(steps).collect::<Option<Vec<_>>>() else { return };
    let opens_assembly = |pair: &[Vec<u16>]| pair[1].strip_suffix(&[1]) == Some(&pair[0]);
    let counts_rows = paths.iter().zip(1..).all(|(path, number)| *path == [number]);
    let is_item = match section.columns.heading(0) {
        None => paths.windows(2).any(opens_assembly) || (paths.len() > 1 && counts_rows),
        Some(Heading::Name) => paths.windows(2).any(opens_assembly) && section.columns.all(Heading::Name).len() > 1,
        Some(_) => false,
    };
    if is_item && paths.first().is_some_and(|first| *first == [1]) {
        section.columns.set(0, Heading::Item);
    }
}

/// FreeCAD's "File Name" is the model that holds a part, and so is any model's name that stands beside two names.
fn find_documents(section: &mut Section) {
    let Some(name) = section.columns.first(Heading::Name) else { return };
    for column in section.columns.all(Heading::File) {
        let mut names = HashMap::new();
        let is_document = section.rows.iter().any(|row| {
            let file = fold(row.cell(column));
            let is_shared = FileKind::of(&file) == FileKind::OtherDesign
                && names.insert(row.cell(column), row.cell(name)).is_some_and(|other| other != row.cell(name));
            is_shared || file.ends_with(FREECAD_ENDING)
        });
        if is_document {
            section.columns.set(column, Heading::Document);
        }
    }
}
