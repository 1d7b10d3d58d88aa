//! What a cutting room reads in the report: the lays, and the fabric for each garment.

use itertools::Itertools;
use serde::Serialize;

use crate::cutting::marker::bundle_letter;
use crate::geometry::Unit;
use crate::job::lays::Lay;
use crate::job::numbering::NumberedPlan;
use crate::nest::Garment;
use crate::order::Material;
use crate::words::{self, counted};

/// One style in one size and one fabric, for one order.
#[derive(Clone, Debug, Serialize)]
pub struct GarmentEntry {
    pub style: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub size: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub order: Option<String>,
    /// Indices into the report's parts.
    pub parts: Vec<usize>,
    pub ordered: usize,
    /// With the overcut.
    pub cut: usize,
    /// The length of fabric for one garment. Each marker's length is shared among its pieces by their area.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub consumption: Option<f64>,
    #[serde(flatten)]
    pub material: Material,
}

#[derive(Clone, Debug, Serialize)]
pub struct LayEntry {
    /// As in the names of its files, which are cut once.
    pub number: usize,
    pub plies: usize,
    /// The number of the sheet that is its first ply. That sheet names the files, and the other plies follow it.
    pub first_sheet: usize,
    pub length: f64,
    pub width: f64,
    /// The marker's density.
    pub efficiency: f64,
    /// The garments of one ply.
    pub bundles: Vec<BundleEntry>,
}

#[derive(Clone, Debug, Serialize)]
pub struct BundleEntry {
    pub letter: String,
    /// An index into the report's garments.
    pub garment: usize,
}

/// There are none unless the batch is cut in lays.
pub fn garments(plan: &NumberedPlan) -> Vec<GarmentEntry> {
    let (batch, problem) = (plan.batch, &plan.batch.problem);
    // How many copies of each part are cut, and the length of fabric that they take.
    let mut uses = vec![(0, 0.0); problem.parts.len()];
    let areas = Vec::from_iter(problem.parts.iter().map(|part| part.shape.area()));
    for lay in &plan.lays {
        let sheet = &plan.cut.sheets[lay.sheets.start];
        let length_per_area = lay.sheets.len() as f64 * sheet.measures.used_length / sheet.measures.part_area;
        for placement in &sheet.placements {
            let (copies, length) = &mut uses[placement.part];
            *copies += lay.sheets.len();
            *length += length_per_area * areas[placement.part];
        }
    }
    let entry = |Garment { pieces, .. }: &Garment| {
        let first = &batch.parts[pieces[0].part];
        let pattern = first.part.garment.clone().unwrap_or_default();
        let cut = pieces.iter().map(|piece| uses[piece.part].0 / piece.copies).min().unwrap_or(0);
        GarmentEntry {
            style: pattern.style.unwrap_or_else(|| first.source.clone()),
            size: pattern.size,
            order: first.order.clone(),
            parts: pieces.iter().map(|piece| plan.first_part + piece.part).collect(),
            ordered: problem.parts[pieces[0].part].quantity / pieces[0].copies,
            cut,
            consumption: (cut > 0).then(|| pieces.iter().map(|piece| uses[piece.part].1).sum::<f64>() / cut as f64),
            material: batch.material.clone(),
        }
    };
    problem.laying.garments.iter().filter(|_| !plan.lays.is_empty()).map(entry).collect()
}

impl LayEntry {
    /// `first_garment` is the index in the report of the batch's first garment.
    pub fn new(plan: &NumberedPlan, lay: &Lay, first_garment: usize) -> Self {
        let measures = &plan.cut.sheets[lay.sheets.start].measures;
        let bundles = lay.bundles.iter().enumerate();
        Self {
            number: lay.number,
            plies: lay.sheets.len(),
            first_sheet: plan.first_sheet + lay.sheets.start,
            length: measures.used_length,
            width: plan.batch.problem.direction.arrange(measures.size).y,
            efficiency: measures.density,
            bundles: Vec::from_iter(bundles.map(|(index, bundle)| BundleEntry {
                letter: bundle_letter(index),
                garment: first_garment + bundle.garment,
            })),
        }
    }

    /// For each style and order, a line such as `Polo: 1 × S (A), 2 × M (B–C)`.
    pub fn sizes(&self, garments: &[GarmentEntry]) -> Vec<String> {
        let garment = |bundle: &BundleEntry| &garments[bundle.garment];
        let size = |bundles: &[BundleEntry]| {
            let letters = [&bundles[0].letter, &bundles[bundles.len() - 1].letter].into_iter().dedup().join("–");
            let size = garment(&bundles[0]).size.as_deref().unwrap_or("garment");
            format!("{} × {size} ({letters})", bundles.len())
        };
        let title = |bundle: &BundleEntry| match garment(bundle) {
            GarmentEntry { style, order: Some(order), .. } => format!("{style} for {order}"),
            GarmentEntry { style, .. } => style.clone(),
        };
        let styles = self.bundles.chunk_by(|one, next| title(one) == title(next));
        let line = |bundles: &[BundleEntry]| {
            let sizes = bundles.chunk_by(|one, next| one.garment == next.garment).map(size).join(", ");
            format!("{}: {sizes}", title(&bundles[0]))
        };
        styles.map(line).collect()
    }

    /// The lines at the end of the paper marker.
    pub fn header(&self, job: &str, material: &Material, garments: &[GarmentEntry], unit: Unit) -> Vec<String> {
        let title =
            [job.into(), format!("lay {}", self.number), material.label(unit), plies(self.plies).to_uppercase()];
        let [width, length] = [self.width, self.length].map(|side| words::length(side, unit));
        let figures = format!("Width {width}, length {length}, efficiency {}", words::percent(self.efficiency));
        let title = title.into_iter().filter(|fact| !fact.is_empty()).join(", ");
        [vec![title], self.sizes(garments), vec![figures]].concat()
    }
}

pub fn plies(count: usize) -> String {
    if count == 1 { counted(count, "ply") } else { format!("{count} plies") }
}

/// In metres or yards, as fabric is bought.
pub fn fabric_length(length: f64, unit: Unit) -> String {
    match unit {
        Unit::Mm => format!("{:.3} m", length / 1000.0),
        Unit::Inch => format!("{:.3} yd", length / 36.0),
    }
}
