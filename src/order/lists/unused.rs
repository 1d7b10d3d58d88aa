//! Looks through what a list holds and nestd did not use, for anything that might change a count or a material.

use std::collections::{BTreeSet, HashMap};

use super::cells;
use super::headings::{self, Heading, Rank};
use super::naming::is_counter;
use super::ordered::Ordered;
use super::section::{ColumnIs, Section, taken};
use super::table::ListRow;
use crate::finding::Code;
use crate::lengths::WrittenLength;
use crate::order::banding::edge_of;
use crate::order::clues::{Clues, is_sold};
use crate::order::file_name::{AFTER, plain};
use crate::order::inquiry::Asker;
use crate::order::material::Material;

pub const IGNORED_COLUMN: Code = Code::doubt("column-ignored");
const COLUMNS_UNUSED: Code = Code::note("columns-unused");

/// Materials that are coloured through, and not painted afterwards.
const DYED: [&str; 12] =
    ["acryl", "pmma", "plexi", "perspex", "melamin", "mfc", "hpl", "pvc", "hdpe", "felt", "leather", "fabric"];
/// The cells of so many rows show what a column holds.
const SAMPLE_ROWS: usize = 2000;

pub struct UnusedColumns<'a> {
    section: &'a Section<'a>,
    /// The rows that were ordered, with their materials.
    parts: Vec<(&'a ListRow, Material)>,
    has_rectangles: bool,
    used: &'a [usize],
}

impl<'a> UnusedColumns<'a> {
    pub fn new(section: &'a Section<'a>, ordered: &Ordered, used: &'a [usize]) -> Self {
        let rows: HashMap<_, _> = section.rows.iter().map(|row| (row.number, *row)).collect();
        let entries = ordered.drawings.iter().filter_map(|(_, entry)| entry.as_ref());
        let entries = entries.chain(ordered.rectangles.iter().map(|(_, entry)| entry)).take(SAMPLE_ROWS);
        let parts =
            entries.filter_map(|entry| Some((*rows.get(&entry.rows.first()?.row)?, entry.material.clone()))).collect();
        Self { section, parts, has_rectangles: !ordered.rectangles.is_empty(), used }
    }

    /// Gives each column that has cells a doubt, or a place in one note. `hidden` would have been used if they showed.
    pub fn account(&self, hidden: &[ColumnIs], asker: &mut Asker) {
        let section = self.section;
        let mut unused = Vec::new();
        let is_banding = |column: usize| {
            self.has_rectangles
                && !section.hidden_columns.contains(&column)
                && edge_of(section.heading_text(column)).is_some()
        };
        for column in (0..section.width()).filter(|&column| !self.used.contains(&column) && !is_banding(column)) {
            let name = section.column_name(column);
            let heading = section.columns.heading(column);
            let mut doubt = |message: String, cure: &str, others: &[Heading]| {
                let propose = |heading| section.propose_columns(&asker.ledger, &[ColumnIs(column, heading)]);
                let proposals =
                    [taken(propose(Heading::Unused))].into_iter().chain(others.iter().copied().map(propose)).collect();
                asker.ask(section.finding(IGNORED_COLUMN, message).with_cure(cure), proposals);
            };
            if let Some(ColumnIs(_, meant)) = hidden.iter().find(|hidden| hidden.0 == column) {
                doubt(format!("{name} is hidden, so it was not used"), "show it, or delete it", &[*meant]);
            } else if let Some(side) = self.rivalled_side(column) {
                let [used, other] = [side, column].map(|column| section.column_name(column));
                let what = if heading == Some(Heading::Length) { "length" } else { "width" };
                let message = format!("the {what} is that of {used}, but {other} gives another");
                doubt(message, "remove the column that is not to be cut", heading.as_slice());
            } else if asks_for_more(heading, column, &self.parts) {
                let meant = if heading == Some(Heading::Sets) { Heading::Multiplier } else { Heading::Addition };
                let others = Vec::from_iter(section.holds_counts(column).then_some(meant));
                let cure = "give each drawing its full quantity, and remove the column";
                doubt(format!("{name} was not used, but may change a count"), cure, &others);
            } else if let Some(meant) = looks_like(section, column, &self.parts) {
                let what = if meant == Heading::Material { "Material" } else { "Thickness" };
                let is_length = section.cells(column).any(|cell| WrittenLength::parse(cell).is_some());
                let message = format!("{name} was not used, but looks like a {}", what.to_lowercase());
                doubt(
                    message,
                    &format!("if it is one, head it {what}"),
                    &[if is_length { meant } else { Heading::Material }],
                );
            } else if section.cells(column).next().is_some() && !is_counter(section, column) {
                unused.push(name);
            }
        }
        if !unused.is_empty() {
            asker
                .findings
                .push(section.finding(COLUMNS_UNUSED, format!("nothing was taken from {}", unused.join(", "))));
        }
    }

    /// The column that was used for a side, if this one could be that side too and differs from it.
    fn rivalled_side(&self, column: usize) -> Option<usize> {
        let columns = &self.section.columns;
        let side = columns.heading(column).filter(|side| [Heading::Length, Heading::Width].contains(side))?;
        let used = columns.first(side).filter(|used| self.has_rectangles && self.used.contains(used))?;
        let are_raw =
            columns.sides()?.iter().all(|&side| matches!(columns.rank(side), Some(Rank::Raw | Rank::Answered)));
        let is_settled = (are_raw && columns.rank(used) == Some(Rank::Raw) && columns.rank(column) != Some(Rank::Raw))
            || headings::is_finished(self.section.heading_text(column));
        let millimetres = |row: &ListRow, column: usize| {
            let unit = self.section.unit_of(column).unwrap_or(1.0);
            WrittenLength::parse(row.cell(column)).map(|length| length.number * length.unit.unwrap_or(unit))
        };
        // A list may give one side in inches and in millimetres, each rounded.
        let has_two_units = self.section.unit_of(used) != self.section.unit_of(column);
        let slack = if has_two_units { 1.0 } else { 0.0 };
        let differs = |row: &ListRow| {
            millimetres(row, used).zip(millimetres(row, column)).is_some_and(|(one, other)| (one - other).abs() > slack)
        };
        (!is_settled && self.parts.iter().any(|(row, _)| differs(row))).then_some(used)
    }
}

fn asks_for_more(heading: Option<Heading>, column: usize, parts: &[(&ListRow, Material)]) -> bool {
    let mut filled = parts.iter().map(|(row, _)| row.cell(column)).filter(|cell| !plain(cell).is_empty());
    match heading {
        Some(Heading::Sets) => filled.any(|cell| cells::quantity(cell).is_ok_and(|sets| sets != 1)),
        Some(Heading::Extra) => filled.any(|cell| cells::yes_or_no(cell) != Some(false)),
        Some(Heading::Remark) | None => filled.any(asks_for_extra),
        _ => false,
    }
}

/// Such as "cut 2 extra", "+1 spare" or "3 sets".
fn asks_for_extra(remark: &str) -> bool {
    let words = plain(remark);
    let words: Vec<_> = words.split(' ').collect();
    let asks = |(at, pair): (usize, &[&str])| {
        let is_counted = matches!(headings::exact(pair[1]), Some(Heading::Extra | Heading::Sets));
        // "2 extra holes" are no parts.
        let ends_there =
            words.get(at + 2).is_none_or(|next| AFTER.contains(next) || ["part", "parts", "please"].contains(next));
        pair[0].parse::<u32>().is_ok_and(|count| count > 0) && is_counted && ends_there
    };
    words.windows(2).enumerate().any(asks)
}

/// A material or a thickness, if the column says more of that than the columns that were used.
fn looks_like(section: &Section, column: usize, parts: &[(&ListRow, Material)]) -> Option<Heading> {
    use Heading::{Colour, Gauge, Height, Name, Remark, Size, Supply, Thickness};
    let heading = section.columns.heading(column);
    if heading == Some(Colour) {
        let is_dyed = |material: &Material| DYED.iter().any(|stem| material.key().0.contains(stem));
        let dyed = parts.iter().filter(|(_, material)| is_dyed(material));
        return tells_apart(dyed.map(|(row, material)| (material, plain(row.cell(column)))))
            .then_some(Heading::Material);
    }
    // A part's number may be 304, but a "Material No." is a grade.
    let has_grades = heading != Some(Name) || section.heading_words(column).contains("material");
    let is_free_text = matches!(heading, Some(Name | Remark | Size | Supply));
    if !is_free_text && !matches!(heading, None | Some(Thickness | Gauge | Height)) {
        return None;
    }
    let filled = parts.iter().map(|(row, material)| (row.cell(column), material)).filter(|(cell, _)| !cell.is_empty());
    let filled: Vec<_> = filled
        .map(|(cell, material)| (cell, material, if has_grades { Clues::with_grades(cell) } else { Clues::of(cell) }))
        .collect();
    // Rows that share a sheet although the column tells them apart, or a fact that no other column gave.
    let adds = |values: Vec<(&Material, BTreeSet<String>)>, is_known: bool| {
        let found = values.iter().filter(|(_, value)| !value.is_empty());
        let is_most = 2 * found.clone().count() >= values.len().max(1);
        let differs = tells_apart(found.map(|(material, value)| (*material, value)));
        (differs && (is_most || !is_known)) || (is_most && !is_known && !is_free_text)
    };
    let has_material = parts.iter().any(|(_, material)| material.name.is_some());
    let has_thickness = parts.iter().any(|(_, material)| material.has_thickness());
    // A name or a remark mentions screws, holes and edges too, so a column that was used is believed before it.
    let materials = filled.iter().map(|(_, material, clues)| (*material, clues.materials.clone())).collect();
    if !(is_free_text && has_material) && adds(materials, has_material) {
        return Some(Heading::Material);
    }
    let is_second = matches!(heading, Some(Thickness | Gauge));
    let are_bare = !is_free_text
        && !has_thickness
        && are_thicknesses(
            &Vec::from_iter(filled.iter().map(|(cell, ..)| *cell)),
            section.columns.all(Heading::Material).iter().any(|material| material.abs_diff(column) == 1),
        );
    let thicknesses = filled.iter().map(|(cell, material, clues)| match is_second || are_bare {
        true => (*material, BTreeSet::from([plain(cell)])),
        // "Countersink 5 mm" is no sheet.
        false if heading == Some(Remark) && clues.materials.is_empty() && !is_about_sheet(cell) => {
            (*material, BTreeSet::new())
        }
        false => (*material, clues.thicknesses.clone()),
    });
    ((is_second || !has_thickness) && adds(thicknesses.collect(), has_thickness || is_second)).then_some(Thickness)
}

fn is_about_sheet(remark: &str) -> bool {
    let words = plain(remark);
    remark.starts_with(|c: char| !c.is_alphabetic()) && words.split(' ').count() <= 3
        || words.split(' ').any(|word| {
            ["plate", "sheet", "blech"].contains(&word) || headings::exact(word) == Some(Heading::Thickness)
        })
}

/// Whether two rows of one material differ in their value.
fn tells_apart<'a, T: PartialEq + Clone>(mut values: impl Iterator<Item = (&'a Material, T)>) -> bool {
    let mut seen = HashMap::new();
    values.any(|(material, value)| seen.insert(material.key(), value.clone()).is_some_and(|other| other != value))
}

/// Different numbers that sheet is sold in. 1, 2, 3 and 10, 20, 30 more likely count something, unless they stand
/// beside the material.
fn are_thicknesses(cells: &[&str], is_beside_material: bool) -> bool {
    let number = |cell: &&str| {
        WrittenLength::parse(cell)
            .filter(|length| is_sold(length.number) || (length.is_fraction && length.number < 1.0))
    };
    let numbers: Option<Vec<_>> = cells.iter().map(|cell| Some(number(cell)?.number)).collect();
    let mut numbers = numbers.unwrap_or_default();
    numbers.sort_by(f64::total_cmp);
    numbers.dedup();
    let counts = |step: f64| numbers.iter().zip(1..).all(|(number, place)| *number == step * f64::from(place));
    numbers.len() > 1 && (is_beside_material || !(counts(1.0) || counts(10.0)))
}
