//! Proposes meanings for columns whose headings are not known, from their cells alone. Only a person can accept them.

use std::cmp::Reverse;

use super::catalogue::Catalogue;
use super::headings::Heading;
use super::section::{ColumnIs, Section};
use crate::lengths::WrittenLength;
use crate::order::clues::{Clues, THICKEST, is_sold};

const MOST_GUESSES: usize = 3;
/// The cells of so many rows show what a column holds.
const SAMPLE_ROWS: usize = 200;

/// Each guess supplies all that the list lacks: names, a cut list's sizes, and the quantity.
pub fn missing_columns(section: &Section, catalogue: &Catalogue) -> Vec<Vec<ColumnIs>> {
    let columns = &section.columns;
    let sample = |column| section.cells(column).take(SAMPLE_ROWS);
    let mut open: Vec<_> = (0..section.width())
        .filter(|&column| columns.heading(column).is_none() && sample(column).next().is_some())
        .collect();
    let mut found = Vec::new();
    let mut take = |column: Option<usize>, heading, open: &mut Vec<usize>| {
        open.retain(|other| Some(*other) != column);
        found.extend(column.map(|column| ColumnIs(column, heading)));
    };
    let hits = |column: usize| sample(column).filter(|cell| !catalogue.find(cell).is_empty()).count();
    let lengths =
        |column| sample(column).map(|cell| Some(WrittenLength::parse(cell)?.number)).collect::<Option<Vec<_>>>();
    let has_drawings = (0..section.width()).any(|column| hits(column) > 0);
    if has_drawings {
        take(
            open.iter().copied().filter(|&column| hits(column) > 0).min_by_key(|&column| Reverse(hits(column))),
            Heading::File,
            &mut open,
        );
    } else if !columns.has_sizes() {
        let mut sums: Vec<(usize, f64)> =
            open.iter().filter_map(|&column| Some((column, lengths(column)?.iter().sum()))).collect();
        sums.sort_by(|one, other| other.1.total_cmp(&one.1));
        let lacking: Vec<_> =
            [Heading::Length, Heading::Width].into_iter().filter(|side| columns.first(*side).is_none()).collect();
        let mut sides: Vec<_> = sums.iter().take(lacking.len()).map(|(column, _)| *column).collect();
        sides.sort_unstable();
        sides.into_iter().zip(lacking).for_each(|(column, side)| take(Some(column), side, &mut open));
    }
    if columns.first(Heading::Material).is_none() {
        let names_materials = |&column: &usize| sample(column).all(|cell| !Clues::of(cell).materials.is_empty());
        take(open.iter().copied().find(names_materials), Heading::Material, &mut open);
    }
    if !has_drawings && !columns.has_names() {
        take(open.iter().copied().find(|&column| lengths(column).is_none()), Heading::Name, &mut open);
    }
    if columns.first(Heading::Quantity).is_some() {
        return Vec::from_iter((!found.is_empty()).then_some(found));
    }
    let is_thin =
        |column| lengths(column).is_some_and(|all| all.iter().all(|length| *length <= THICKEST && is_sold(*length)));
    let with_quantity = |quantity: usize| {
        let thickness = open.iter().copied().find(|&column| column != quantity && is_thin(column));
        let thickness = thickness.filter(|_| columns.first(Heading::Thickness).is_none());
        let own = [ColumnIs(quantity, Heading::Quantity)]
            .into_iter()
            .chain(thickness.map(|column| ColumnIs(column, Heading::Thickness)));
        found.iter().copied().chain(own).collect()
    };
    open.iter().copied().filter(|&column| section.holds_counts(column)).take(MOST_GUESSES).map(with_quantity).collect()
}
