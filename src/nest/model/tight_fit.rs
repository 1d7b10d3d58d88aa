//! Parts that no plain stock takes: where they fit the shaped remnants, and whether only the margin keeps them off.

use crate::geometry::{Angles, Contour, Shape, best_fit, simplify_outwards};
use crate::nest::budget::Budget;
use crate::nest::{PartDemand, Problem, Rotations, Stock, StockForm};

/// In sizes, the clearance beyond the margin that coarse outlines may take up.
const ROOMY: f64 = 0.05;

/// Once a part fits somewhere, further remnants are tried only in this share of the time for making outlines.
const FURTHER_SHARE: f64 = 0.4;

/// A scanned remnant has more corners than this, and each test of a pose takes as long as they are many.
const MANY_CORNERS: usize = 200;
/// In square sizes, what such a remnant may lose with each corner that it drops.
const ROUGH_CORNER_AREA: f64 = 1e-3;
/// A part that fits this many of those needs no closer look at the others.
const ENOUGH_HOMES: usize = 2;

#[derive(Default)]
pub struct RemnantFits {
    /// Angles at which a free part fits a remnant that takes it at none of its usual ones.
    pub further_angles: Vec<f64>,
    /// The remnants that it fits only if both keep their fine outlines.
    pub tight_stocks: Vec<usize>,
    /// It fits some remnant, though perhaps not within the margin.
    pub fits_without_margin: bool,
    /// The copies for which no remnant of their own was found.
    homeless: usize,
}

/// Tries the remnants until there is one for each copy. `shape` is the part's, mirrored if it is to be.
pub fn on_remnants(
    problem: &Problem,
    part: &PartDemand,
    shape: &Shape,
    usual_angles: &[f64],
    scale: f64,
    budget: Budget,
) -> RemnantFits {
    let search = |is_rough| search(problem, part, shape, usual_angles, scale, is_rough, budget);
    let is_scanned = |stock: &Stock| matches!(&stock.form, StockForm::Remnant(remnant) if has_many_corners(remnant));
    if problem.stocks.iter().any(is_scanned)
        && let rough = search(true)
        && rough.homeless == 0
    {
        return rough;
    }
    search(false)
}

/// If it `is_rough`, remnants with many corners give up a little area to drop most of them.
fn search(
    problem: &Problem,
    part: &PartDemand,
    shape: &Shape,
    usual_angles: &[f64],
    scale: f64,
    is_rough: bool,
    budget: Budget,
) -> RemnantFits {
    // Parts bring half the spacing along, which a remnant's edge keeps even if the margin is less.
    let needed = problem.margin.max(problem.spacing / 2.0);
    let roomy = needed + ROOMY * scale;
    let homeless = if is_rough { part.quantity.min(ENOUGH_HOMES) } else { part.quantity };
    let mut fits = RemnantFits { homeless, ..RemnantFits::default() };
    for (index, stock) in problem.stocks.iter().enumerate() {
        let StockForm::Remnant(remnant) = &stock.form else { continue };
        if fits.homeless == 0
            || (budget.spent() > FURTHER_SHARE && fits.fits_without_margin)
            || budget.overtime().is_spent()
        {
            break;
        }
        let rough = (is_rough && has_many_corners(remnant)).then(|| roughened(remnant, scale));
        let remnant = rough.as_ref().unwrap_or(remnant);
        let mut fit = best_fit(shape, remnant, Angles::Only(usual_angles), needed..roomy);
        if part.rotations == Rotations::Free && fit.is_none_or(|fit| fit.clearance < needed) {
            fit = best_fit(shape, remnant, Angles::Any, needed..roomy);
            fits.further_angles.extend(fit.filter(|fit| fit.clearance >= needed).map(|fit| fit.degrees));
        }
        let Some(fit) = fit else { continue };
        fits.fits_without_margin = true;
        if fit.clearance >= needed {
            fits.homeless -= 1;
            fits.tight_stocks.extend((fit.clearance < roomy).then_some(index));
        }
    }
    fits
}

fn has_many_corners(remnant: &Shape) -> bool {
    remnant.contours().map(|contour| contour.vertices.len()).sum::<usize>() > MANY_CORNERS
}

/// A remnant with fewer corners, within the true one. Contours with arcs stay as they are.
fn roughened(remnant: &Shape, scale: f64) -> Shape {
    let inwards = |contour: &Contour| {
        if contour.vertices.iter().any(|vertex| vertex.bulge != 0.0) {
            return contour.clone();
        }
        let ring: Vec<_> = contour.vertices.iter().rev().map(|vertex| vertex.point).collect();
        Contour::polygon(simplify_outwards(&ring, ROUGH_CORNER_AREA * scale * scale)).reversed()
    };
    Shape { outline: inwards(&remnant.outline), holes: remnant.holes.iter().map(inwards).collect() }
}
