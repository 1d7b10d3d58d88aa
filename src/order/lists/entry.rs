//! What one row orders: how many, from what, and how it may lie.

use std::collections::HashMap;
use std::sync::Arc;

use serde::Serialize;

use super::cells::{self, Grain};
use super::headings::Heading;
use super::rest::Piece;
use super::row_asker::RowAsker;
use super::section::Section;
use super::sizes::{Sizes, WrittenSize};
use super::table::ListRow;
use super::terms::Terms;

use crate::decision::ContentId;
use crate::finding::{Code, Finding};
use crate::nest::Rotations;
use crate::order::file_name::plain;
use crate::order::files::fold;
use crate::order::folders::Place;
use crate::order::inquiry::offer;
use crate::order::material::Material;
use crate::parts::Nap;

const BROKEN_ROW: Code = Code::error("row-broken");
const THICKNESS_UNCLEAR: Code = Code::doubt("thickness-unclear");
pub const GRAIN_UNCLEAR: Code = Code::doubt("grain-unclear");
const ONE_ANGLE: Code = Code::doubt("one-angle");

const GAUGES: [&str; 4] = ["ga", "gauge", "gage", "swg"];
/// What CAD programs and people write where there is no material or thickness.
const UNSTATED: [&str; 12] = [
    "",
    "undefined",
    "none",
    "n a",
    "na",
    "generic",
    "default",
    "no value",
    "material not specified",
    "material nicht festgelegt",
    "sheet goods",
    "panneau",
];

/// What a table of a list is called.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct ListName {
    /// By findings.
    pub name: String,
    /// By answers.
    pub content: ContentId,
    /// The file's name, the worksheet's name and the start of the title block may each name a material.
    pub stem: String,
    pub sheet: String,
    pub title: String,
    /// That of its order.
    pub place: Place,
    /// It is the list of a `rest/`, which says all that there is to say of its drawings.
    pub is_rest: bool,
}

/// A row that orders a part, with the cells that nestd took nothing from, such as its customer or its edge banding.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct ListedRow {
    pub list: String,
    pub row: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub quantity: Option<usize>,
    pub cells: Vec<UnusedCell>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct UnusedCell {
    pub heading: String,
    pub text: String,
}

impl ListedRow {
    pub(super) fn new(section: &Section, row: &ListRow, quantity: Option<usize>, used: &[usize]) -> Self {
        let is_kept = |column: &usize| {
            !used.contains(column)
                && !section.hidden_columns.contains(column)
                && !row.standing(Some(*column)).is_empty()
        };
        let cell = |column| UnusedCell { heading: section.heading_text(column).into(), text: row.cell(column).into() };
        let cells = (0..row.cells.len()).filter(is_kept).map(cell).collect();
        Self { list: section.list.into(), row: row.number, quantity, cells }
    }
}

#[derive(Clone, Debug, Default)]
pub struct ListEntry {
    /// With the quantities of its assemblies multiplied in.
    pub quantity: Option<usize>,
    pub material: Material,
    pub rotations: Option<Rotations>,
    pub grain: Option<Grain>,
    pub nap: Option<Nap>,
    /// As the list spells it.
    pub garment_size: Option<String>,
    pub terms: Terms,
    /// The one part of its drawing that it orders.
    pub piece: Option<Piece>,
    pub list: Option<Arc<ListName>>,
    /// Several, where rows were added up.
    pub rows: Vec<ListedRow>,
    /// The size that the row gives, and then the other sizes that it may mean. They are in the job's unit.
    pub sizes: Vec<[f64; 2]>,
    pub revision: String,
    /// Where the quantity and the material came from, in words.
    pub quantity_from: String,
    pub material_from: String,
}

impl ListEntry {
    /// What findings call its list. Empty without one.
    pub fn list_name(&self) -> &str {
        self.list.as_ref().map_or("", |list| &list.name)
    }

    /// What tells two rows of one pattern apart.
    pub fn garment_key(&self) -> (Option<String>, Option<Nap>) {
        (self.garment_size.as_ref().map(|size| size.to_uppercase()), self.nap)
    }

    /// Whether the two differ in nothing but their quantity.
    pub fn is_like(&self, other: &Self) -> bool {
        (self.material.key(), &self.rotations, self.grain) == (other.material.key(), &other.rotations, other.grain)
            && self.garment_key() == other.garment_key()
            && (&self.terms, self.piece) == (&other.terms, other.piece)
    }

    /// Whether the two, from different lists, may be one order that was sent twice.
    pub fn may_repeat(&self, other: &Self) -> bool {
        let orders = self.terms.order.as_ref().zip(other.terms.order.as_ref());
        let lists = self.list.as_ref().zip(other.list.as_ref());
        lists.is_some_and(|(one, other)| one.place.is_related(&other.place) && !one.is_rest && !other.is_rest)
            && orders.is_none_or(|(one, other)| fold(one) == fold(other))
    }

    pub fn is_from_rest(&self) -> bool {
        self.list.as_ref().is_some_and(|list| list.is_rest)
    }
}

/// Reads all of a row but its quantity.
pub struct EntryReader<'a> {
    section: &'a Section<'a>,
    sizes: &'a Sizes<'a>,
    /// Together they name the material.
    materials: Vec<usize>,
    thickness: Option<usize>,
    rotation: Option<usize>,
    grain: Option<usize>,
    list: Arc<ListName>,
}

impl<'a> EntryReader<'a> {
    /// `parts` are the rows that order something.
    pub fn new(section: &'a Section<'a>, sizes: &'a Sizes<'a>, parts: &[usize], list: Arc<ListName>) -> Self {
        let parts: Vec<_> = parts.iter().map(|&row| section.rows[row]).collect();
        let columns = &section.columns;
        let is_filled = |column: &usize| parts.iter().any(|row| !stated(row.cell(*column)).is_empty());
        let mut materials: Vec<usize> = Vec::new();
        // A grade beside a material is part of its name only if it tells two rows apart, so that "Steel" keeps its profile.
        let mut candidates = columns.all(Heading::Material);
        candidates.sort_by_key(|&column| columns.is_answered(column));
        for column in candidates.into_iter().filter(is_filled) {
            let mut seen = HashMap::new();
            let mut tells_apart = |row: &&ListRow| {
                let so_far: Vec<_> = materials.iter().map(|&earlier| plain(row.cell(earlier))).collect();
                let own = plain(stated(row.cell(column)));
                seen.insert(so_far, own.clone()).is_some_and(|other| other != own)
            };
            if materials.is_empty() || columns.is_answered(column) || parts.iter().any(&mut tells_apart) {
                materials.push(column);
            }
        }
        let thickness =
            [columns.all(Heading::Thickness), columns.all(Heading::Gauge)].concat().into_iter().find(is_filled);
        Self {
            section,
            sizes,
            materials,
            thickness,
            rotation: columns.first(Heading::Rotation),
            grain: columns.first(Heading::Grain),
            list,
        }
    }

    /// The columns that the material and the thickness come from.
    pub fn material_columns(&self) -> Vec<usize> {
        self.materials.iter().copied().chain(self.thickness).collect()
    }

    pub fn read(&self, row: &ListRow, asker: &mut RowAsker) -> Result<ListEntry, Finding> {
        self.refuse_shifted(row)?;
        let rotation = row.standing(self.rotation);
        cells::refuse_error("rotation", rotation)?;
        let mut entry = ListEntry {
            rotations: cells::rotations(rotation)?,
            grain: self.grain(row, asker),
            material: self.material(row, asker)?,
            list: Some(self.list.clone()),
            revision: row.standing(self.section.columns.first(Heading::Revision)).into(),
            ..ListEntry::default()
        };
        doubt_angles(&mut entry, rotation, asker);
        let mut columns = self.material_columns();
        columns.retain(|&column| !stated(row.standing(Some(column))).is_empty());
        if entry.material.thickness.is_some() && stated(row.standing(self.thickness)).is_empty() {
            columns.extend(self.section.columns.first(Heading::Size));
        }
        if !columns.is_empty() {
            let columns =
                Vec::from_iter(columns.into_iter().map(|column| self.section.column_name(column))).join(" and ");
            entry.material_from = format!("{}, row {}, {columns}", self.section.list, row.number);
        }
        Ok(entry)
    }

    fn grain(&self, row: &ListRow, asker: &mut RowAsker) -> Option<Grain> {
        let cell = row.standing(self.grain);
        cells::grain(cell).unwrap_or_else(|| {
            let doubt = Finding::new(GRAIN_UNCLEAR, format!("the grain \"{cell}\" was taken to run along the length"));
            let along = offer(Some(Grain::Along), "along", format!("\"{cell}\" means grain along the length"));
            let across = offer(Some(Grain::Across), "across", format!("\"{cell}\" means grain across the length"));
            let none = offer(None, "none", format!("\"{cell}\" means that the part may lie either way"));
            asker.choose_for_all_rows(doubt.with_cure("write length, width or none"), cell, along, vec![across, none])
        })
    }

    fn material(&self, row: &ListRow, asker: &mut RowAsker) -> Result<Material, Finding> {
        self.materials.iter().try_for_each(|&column| cells::refuse_error("material", row.cell(column)))?;
        cells::refuse_error("thickness", row.under(self.thickness))?;
        let third_side = WrittenSize::of(self.section, row).and_then(|size| size.thickness).unwrap_or_default();
        let written = Some(stated(row.standing(self.thickness))).filter(|cell| !cell.is_empty()).unwrap_or(&third_side);
        let is_gauge =
            self.thickness.is_some_and(|column| self.section.columns.heading(column) == Some(Heading::Gauge));
        let thickness = self.sizes.thickness(row, written).filter(|_| !is_gauge);
        // A gauge is no length, but it still keeps parts apart.
        let mut gauge = if thickness.is_some() { "" } else { written };
        if !gauge.is_empty() && !is_gauge && !plain(gauge).split(' ').any(|word| GAUGES.contains(&word)) {
            let message = format!("the thickness \"{gauge}\" is no length, so the part has sheets of its own");
            let doubt = Finding::new(THICKNESS_UNCLEAR, message).with_cure("write it as 3, 3 mm or 16 ga");
            let own = offer(gauge, "stock", format!("\"{gauge}\" is a stock of its own"));
            gauge = asker.choose_for_all_rows(
                doubt,
                gauge,
                own,
                vec![offer("", "none", format!("\"{gauge}\" gives no thickness"))],
            );
        }
        let words = self.materials.iter().map(|&column| stated(row.standing(Some(column)))).chain([gauge]);
        Ok(Material::new(&Vec::from_iter(words.filter(|word| !word.is_empty())).join(" "), thickness))
    }

    fn refuse_shifted(&self, row: &ListRow) -> Result<(), Finding> {
        let broken = |message, cure| Err(Finding::new(BROKEN_ROW, message).with_cure(cure));
        let width = self.section.header.map_or(usize::MAX, |header| header.cells.len());
        let holds_rows = |cell: &str| {
            cell.contains('\n')
                && (cell.split([',', ';', '\t', '\n']).any(super::catalogue::has_extension)
                    || cell.lines().skip(1).any(|line| line.matches([',', ';', '\t']).count() + 1 == width))
        };
        if !self.section.is_text {
            Ok(())
        } else if row.cells.iter().skip(width).any(|cell| !cell.is_empty()) {
            // An unquoted "1,200" or "1,5" in a comma-separated list shifts every cell after it.
            broken("the row has more cells than the header", "put quotes around a cell that holds a separator")
        } else if row.filled().any(holds_rows) {
            broken("a quotation mark is not closed, and swallows the rows below", "remove it")
        } else {
            Ok(())
        }
    }
}

/// Doubts angles that the grain forbids, and a single angle other than 0.
fn doubt_angles(entry: &mut ListEntry, cell: &str, asker: &mut RowAsker) {
    let Some(Rotations::Only(angles)) = &entry.rotations else { return };
    let keeps = |grain, angle: &f64| (angle + if grain == Grain::Across { 90.0 } else { 0.0 }).rem_euclid(180.0) == 0.0;
    match (entry.grain, &angles[..]) {
        (Some(grain), _) if !angles.iter().any(|angle| keeps(grain, angle)) => {
            let doubt = Finding::new(
                GRAIN_UNCLEAR,
                format!("the grain and the rotation \"{cell}\" disagree, and the grain was kept"),
            );
            let by_grain = offer(Some(grain), "grain", "Lay the part as its grain says");
            let by_angle = offer(None, "rotation", format!("Lay the part as its rotation says: {cell}"));
            entry.grain = asker.choose(doubt.with_cure("empty one of the two cells"), cell, by_grain, vec![by_angle]);
        }
        (_, &[angle]) if angle != 0.0 => {
            let doubt = Finding::new(ONE_ANGLE, format!("the part is always turned by {angle}°"));
            let doubt = doubt.with_cure(format!("to allow several angles, list them, as in 0/{angle}"));
            let always = offer(vec![angle], "always", format!("\"{cell}\" means always turned by {angle}°"));
            let either = offer(vec![0.0, angle], "either", format!("\"{cell}\" means as drawn, or turned by {angle}°"));
            entry.rotations = Some(Rotations::Only(asker.choose_for_all_rows(doubt, cell, always, vec![either])));
        }
        _ => {}
    }
}

fn stated(cell: &str) -> &str {
    if UNSTATED.contains(&plain(cell).as_str()) && !cell.starts_with('#') { "" } else { cell }
}
