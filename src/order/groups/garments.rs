//! The garments of an order: their sizes, their nap, and the rules by which they are laid.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use indexmap::IndexMap;
use itertools::Itertools;

use crate::finding::{Code, Finding};
use crate::nest::{Garment, GarmentPiece, Laying, Rotations};
use crate::order::line::OrderLine;
use crate::order::lists::GRAIN_UNCLEAR;
use crate::order::load::Loaded;
use crate::parts::{NOT_GRADED, Nap, Part, UnsupportedLay, find_size};
use crate::settings::{NestSettings, StockSettings};

const NO_ANGLE: Code = Code::error("no-angle-left");

/// What a list writes under a heading such as Tubular for a row that is not.
const NO: [&str; 8] = ["no", "n", "none", "false", "0", "-", "plain", "open"];
/// The angles at which a piece's grain runs along the fabric.
const ALONG_GRAIN: [f64; 2] = [0.0, 180.0];

/// Which garment a piece belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GarmentOrder {
    /// Tells the lines of one material apart. Each size of a line is a garment.
    pub line: usize,
    pub is_one_way: bool,
}

/// The pieces of one garment are cut from its shell, its lining and its interfacing.
pub fn fabric_of(part: &Part) -> Option<String> {
    part.garment.as_ref()?.fabric.as_ref().map(|fabric| fabric.trim().to_uppercase())
}

/// The sizes that lists take from each file, so that a pattern is read once for all of them.
pub struct ListedSizes<'a>(HashMap<&'a Path, Vec<String>>);

impl<'a> ListedSizes<'a> {
    pub fn new(lines: &[&'a OrderLine]) -> Self {
        let sizes = lines.iter().filter_map(|line| Some((&*line.file.path, line.entry.garment_size.clone()?)));
        Self(sizes.unique().into_group_map())
    }

    /// There are none for a line that names no size.
    pub fn of(&self, line: &OrderLine) -> &[String] {
        line.entry.garment_size.as_ref().and(self.0.get(&*line.file.path)).map_or(&[], Vec::as_slice)
    }
}

/// The drawing with only the pieces of the line's size, if it names one.
pub fn of_size(line: &OrderLine, mut loaded: Arc<Loaded>) -> Arc<Loaded> {
    let drawn = loaded.parts.iter().filter_map(size_of);
    if let Some(size) = line.entry.garment_size.as_ref().and_then(|size| find_size(size, drawn)).map(String::from) {
        Arc::make_mut(&mut loaded).parts.retain(|part| size_of(part) == Some(&size));
    }
    loaded
}

fn size_of(part: &Part) -> Option<&str> {
    part.garment.as_ref()?.size.as_deref()
}

/// How one line's parts may lie on one fabric.
pub struct FabricRules<'a> {
    line: &'a OrderLine,
    nest: &'a NestSettings,
    has_strip: bool,
    nap: Nap,
    /// How many more than the line's quantity may be cut.
    pub overcut: usize,
}

impl<'a> FabricRules<'a> {
    /// `parts` are the line's, of all fabrics.
    pub fn new(line: &'a OrderLine, parts: &[Part], nest: &'a NestSettings, stock: &[StockSettings]) -> Self {
        // Only lays of several plies gain by an overcut, and those of a shell and a lining would not agree on one.
        let may_overcut = max_plies(stock) > 1 && parts.iter().map(fabric_of).all_equal();
        let percent = if may_overcut { nest.overcut } else { 0.0 };
        let overcut = (percent * line.quantity as f64 / 100.0) as usize;
        let has_strip = stock.iter().any(StockSettings::is_strip);
        Self { line, nest, has_strip, nap: line.entry.nap.unwrap_or(nest.nap), overcut }
    }

    /// Doubts what the line asks of these parts and does not get.
    pub fn doubts(&self, parts: &[&Part]) -> Vec<Finding> {
        let (entry, mut doubts) = (&self.line.entry, Vec::new());
        if let Some(size) = entry.garment_size.as_ref().filter(|_| parts.iter().any(|part| size_of(part).is_none())) {
            let message = format!("names no sizes, so size {size} of {} was cut as drawn", entry.list_name());
            doubts.push(Finding::new(NOT_GRADED, message).with_cure("export it as a pattern with its sizes"));
        }
        let pieces = || parts.iter().filter(|part| part.garment.is_some());
        if let Some(piece) = pieces().find(|piece| piece.rotations.is_none() && self.nap != Nap::None) {
            let message =
                format!("piece {} has no grain line, so the nap was taken to run along its x axis", piece.name);
            doubts.push(Finding::new(GRAIN_UNCLEAR, message).with_cure("give it a grain line on layer 7"));
        }
        for row in entry.rows.iter().filter(|_| pieces().next().is_some()) {
            let is_no = |cell: &str| NO.iter().any(|no| no.eq_ignore_ascii_case(cell));
            let cells = row.cells.iter().filter(|cell| !is_no(&cell.text));
            let asked = cells.filter_map(|cell| {
                let named = UnsupportedLay::named_in(&format!("{} {}", cell.heading, cell.text));
                named.or_else(|| [&cell.heading, &cell.text].into_iter().find_map(|text| UnsupportedLay::of_word(text)))
            });
            let lays = asked.chain(entry.material.name.as_deref().and_then(UnsupportedLay::of_fabric)).unique();
            doubts.extend(lays.map(|lay| lay.doubt(&format!("row {} of {}", row.row, row.list))));
        }
        doubts.into_iter().map(|doubt| doubt.in_file(&self.line.file.name)).collect()
    }

    /// Only whole garments on markers can be turned. Otherwise all pieces point one way, which keeps the rule too.
    fn turns_whole_garments(&self, part: &Part) -> bool {
        self.nap == Nap::Garment && part.garment.is_some() && self.has_strip && self.line.entry.piece.is_none()
    }

    pub fn garment(&self, part: &Part, line: usize) -> Option<GarmentOrder> {
        part.garment.as_ref().map(|_| GarmentOrder { line, is_one_way: self.turns_whole_garments(part) })
    }

    /// The angles that a part's grain, the nap and `rotations` leave it, with 0 for a grain that runs along the stock.
    /// `None` for a part with no grain line on a fabric with no nap.
    pub fn angles(&self, part: &Part) -> Result<Option<Rotations>, Finding> {
        let has_grain = part.garment.is_some() && part.rotations.is_some();
        let own = self.line.table.as_ref().and_then(|table| table.rotations.clone());
        let allowed = match own {
            _ if !has_grain && self.nap == Nap::None => return Ok(None),
            // A `[[part]]` table is how a piece is laid off its grain on purpose.
            Some(angles) if self.nap == Nap::None => return Ok(Some(angles.0)),
            Some(angles) => angles.0,
            None => self.line.entry.rotations.clone().unwrap_or_else(|| self.nest.rotations.0.clone()),
        };
        let ways = if self.nap == Nap::None || self.turns_whole_garments(part) { 2 } else { 1 };
        let Rotations::Only(allowed) = allowed else { return Ok(Some(Rotations::Only(ALONG_GRAIN[..ways].into()))) };
        let kept = Vec::from_iter(ALONG_GRAIN.into_iter().filter(|angle| allowed.contains(angle)).take(ways));
        if kept.is_empty() {
            let message = format!(
                "{} must lie with its grain at 0° or 180°, and rotations allows only {}",
                part.name,
                allowed.iter().map(|angle| format!("{angle}°")).join(", ")
            );
            let cure = "add 0 or 180 to rotations; they are counted from the length of the stock";
            return Err(self.line.file.finding(NO_ANGLE, message).with_cure(cure));
        }
        Ok(Some(Rotations::Only(kept)))
    }

    /// A mirror image would point against the nap.
    pub fn forbids_mirror(&self) -> bool {
        self.nap != Nap::None
    }
}

fn max_plies(stock: &[StockSettings]) -> usize {
    stock.iter().filter_map(|strip| strip.max_plies).min().unwrap_or(1)
}

/// Of strips with different limits, the lowest holds: they are spread on one table.
pub fn laying<'a>(stock: &[StockSettings], parts: impl Iterator<Item = (&'a Part, Option<GarmentOrder>)>) -> Laying {
    let mut garments = IndexMap::<_, Garment>::new();
    for (index, (part, order)) in parts.enumerate() {
        let Some(order) = order else { continue };
        let empty = || Garment { pieces: Vec::new(), is_one_way: order.is_one_way };
        let pieces = &mut garments.entry((order, size_of(part))).or_insert_with(empty).pieces;
        pieces.push(GarmentPiece { part: index, copies: part.quantity });
    }
    Laying {
        max_length: stock.iter().filter_map(|strip| strip.max_length).reduce(f64::min),
        max_plies: max_plies(stock),
        garments: garments.into_values().collect(),
    }
}
