//! How many copies of a part are wanted, and how they may lie.

use std::sync::Arc;

use jiff::civil::Date;

use super::garments::{FabricRules, GarmentOrder};
use crate::finding::Finding;
use crate::nest::{Direction, PartDemand, Rotations};
use crate::order::banding::Banding;
use crate::order::line::{OrderLine, QuantitySource};
use crate::order::lists::{Grain, ListedRow, Piece};
use crate::order::load::Loaded;
use crate::order::rest::PartOrigin;
use crate::parts::Part;
use crate::settings::NestSettings;

/// A part and where it came from. The quantity that counts is that of the problem's demand.
#[derive(Clone, Debug)]
pub struct OrderedPart {
    pub part: Part,
    /// The drawing's name within the job. For a rectangle of a cut list, the list's.
    pub source: String,
    /// The name of the order that it belongs to, where the job has orders.
    pub order: Option<String>,
    pub due: Option<Date>,
    pub quantity_source: QuantitySource,
    /// In words, such as `bom.csv, row 4, column "Qty": 2 × 4 of Leg (row 3)`.
    pub quantity_from: String,
    /// Likewise. Empty where the order names no material.
    pub material_from: String,
    /// The rows of parts lists that order it.
    pub rows: Vec<ListedRow>,
    pub banding: Option<Banding>,
    /// Set for a piece of a garment pattern.
    pub garment: Option<GarmentOrder>,
    /// As many are wanted as the stock holds. The demand's quantity is only a bound, and nothing is missing if fewer fit.
    pub fills: bool,
    /// What `rest/` orders it again from.
    pub origin: Option<PartOrigin>,
}

impl OrderedPart {
    /// As many as its drawing shows.
    pub fn new(part: Part, source: &str) -> Self {
        let (quantity_source, quantity_from) = (QuantitySource::Drawing, "the drawing".into());
        Self {
            part,
            source: source.into(),
            order: None,
            due: None,
            quantity_source,
            quantity_from,
            material_from: String::new(),
            rows: Vec::new(),
            banding: None,
            garment: None,
            fills: false,
            origin: None,
        }
    }

    /// `part` is one of those of `loaded`.
    pub(super) fn of(part: &Part, line: &Arc<OrderLine>, loaded: &Loaded) -> Self {
        let own = Piece { index: loaded.parts.element_offset(part).unwrap_or(0), among: loaded.parts.len() };
        let mut quantity_from = line.quantity_from.clone();
        if part.quantity > 1 && line.source != QuantitySource::Drawing && !line.fills() {
            quantity_from += &format!(", times {} in the drawing", part.quantity);
        }
        if let Some(size) =
            part.garment.as_ref().filter(|piece| piece.is_sample_size).and_then(|piece| piece.size.as_ref())
        {
            quantity_from += &format!(", in the sample size {size}");
        }
        let material_from = line.entry.material_from.clone();
        Self {
            quantity_source: line.source,
            quantity_from,
            material_from,
            rows: line.entry.rows.clone(),
            fills: line.fills(),
            origin: Some(PartOrigin { line: Arc::clone(line), piece: line.entry.piece.unwrap_or(own) }),
            order: line.entry.terms.order.clone(),
            due: line.entry.terms.due,
            ..Self::new(part.clone(), &line.file.name)
        }
    }
}

/// `own` are the angles that the drawing allows.
pub fn demand(
    part: &Part,
    line: &OrderLine,
    own: Option<&[f64]>,
    fabric: &FabricRules,
    nest: &NestSettings,
) -> Result<PartDemand, Finding> {
    let table = line.table.clone().unwrap_or_default();
    let grain = line.entry.grain.filter(|_| table.rotations.is_none());
    let rotations = match (table.rotations.map(|angles| angles.0).or(line.entry.rotations.clone()), own) {
        (Some(ordered), _) => ordered,
        (None, None) => nest.rotations.0.clone(),
        (None, Some([])) => Rotations::Free,
        (None, Some(angles)) => Rotations::Only(angles.to_vec()),
    };
    // Grain is given along x, and must follow the stock's length.
    let turn = if nest.direction == Direction::Up { 90.0 } else { 0.0 };
    let on_fabric = fabric.angles(part)?;
    // Mirroring would turn a left sleeve into a second right one.
    let mirror = table.mirror.unwrap_or(nest.mirror && on_fabric.is_none()) && !fabric.forbids_mirror();
    let rotations = match (on_fabric, grain) {
        (Some(Rotations::Only(angles)), _) => {
            Rotations::Only(angles.iter().map(|angle| (angle + turn).rem_euclid(360.0)).collect())
        }
        (Some(Rotations::Free), _) => Rotations::Free,
        (None, Some(grain)) => with_grain(&rotations, grain, turn),
        (None, None) => rotations,
    };
    Ok(PartDemand {
        shape: part.nested_shape(),
        quantity: part.quantity * line.quantity,
        filler: part.quantity * (line.filler() + fabric.overcut),
        rotations,
        mirror,
        // What fills the stock must leave room for what is counted.
        priority: table.priority.or(line.entry.terms.priority).unwrap_or(if line.fills() { i32::MIN } else { 0 }),
    })
}

/// The allowed angles that keep the grain. If there is none, the grain wins.
fn with_grain(allowed: &Rotations, grain: Grain, turn: f64) -> Rotations {
    let first = (turn + if grain == Grain::Across { 90.0 } else { 0.0 }) % 180.0;
    let both = vec![first, first + 180.0];
    let is_allowed = |angle: &f64| matches!(allowed, Rotations::Only(angles) if angles.contains(angle));
    let kept: Vec<_> = both.iter().copied().filter(is_allowed).collect();
    Rotations::Only(if kept.is_empty() { both } else { kept })
}
