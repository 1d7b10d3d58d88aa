//! The lays of a batch: which sheets are plies of one lay, and which bundles its marker holds.

use std::ops::Range;

use super::{Batch, names};
use crate::formats::HPGL;
use crate::nest::{Bundle, StockForm, bundles};

/// Plies that lie on each other, and are cut at once by one marker.
pub struct Lay {
    /// That of its files.
    pub number: usize,
    /// The file of its paper marker.
    pub hpgl: String,
    /// Indices into the batch's sheets, one for each ply.
    pub sheets: Range<usize>,
    /// Of one ply. There are none if a piece was left out of a marker that had no rule to keep garments whole.
    pub bundles: Vec<Bundle>,
}

/// There are none unless garments, or several plies of anything, are cut from strips alone.
pub fn lays(job: &str, batch: &Batch, first_number: usize) -> Vec<Lay> {
    let (problem, sheets) = (&batch.problem, &batch.outcome.layout.layout().sheets);
    let is_spread = !problem.laying.garments.is_empty() || problem.laying.max_plies > 1;
    if !is_spread || !sheets.iter().all(|sheet| matches!(problem.stocks[sheet.stock].form, StockForm::Strip { .. })) {
        return Vec::new();
    }
    let lay = |(plies, number): (Range<usize>, usize)| Lay {
        number,
        hpgl: format!("{}.{HPGL}", names::sheets(job, number..=number)),
        bundles: bundles(problem, &sheets[plies.start]).unwrap_or_default(),
        sheets: plies,
    };
    problem.laying.lays(sheets).into_iter().zip(first_number..).map(lay).collect()
}
