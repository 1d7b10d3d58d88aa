//! Parts that no plain stock takes: where they fit the shaped remnants, and whether only the margin keeps them off.

use crate::geometry::{Angles, Shape, best_fit};
use crate::nest::budget::Budget;
use crate::nest::{PartDemand, Problem, Rotations, StockForm};

/// In sizes, the clearance beyond the margin that coarse outlines may take up.
const ROOMY: f64 = 0.05;

/// Once a part fits somewhere, further remnants are tried only in this share of the time for making outlines.
const FURTHER_SHARE: f64 = 0.4;

#[derive(Default)]
pub struct RemnantFits {
    /// Angles at which a free part fits a remnant that takes it at none of its usual ones.
    pub further_angles: Vec<f64>,
    /// The remnants that it fits only if both keep their fine outlines.
    pub tight_stocks: Vec<usize>,
    /// It fits some remnant, though perhaps not within the margin.
    pub fits_without_margin: bool,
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
    // Parts bring half the spacing along, which a remnant's edge keeps even if the margin is less.
    let needed = problem.margin.max(problem.spacing / 2.0);
    let roomy = needed + ROOMY * scale;
    let mut fits = RemnantFits::default();
    let mut homeless = part.quantity;
    for (index, stock) in problem.stocks.iter().enumerate() {
        let StockForm::Remnant(remnant) = &stock.form else { continue };
        if homeless == 0 || (budget.spent() > FURTHER_SHARE && fits.fits_without_margin) || budget.overtime().is_spent()
        {
            break;
        }
        let mut fit = best_fit(shape, remnant, Angles::Only(usual_angles), needed..roomy);
        if part.rotations == Rotations::Free && fit.is_none_or(|fit| fit.clearance < needed) {
            fit = best_fit(shape, remnant, Angles::Any, needed..roomy);
            fits.further_angles.extend(fit.filter(|fit| fit.clearance >= needed).map(|fit| fit.degrees));
        }
        let Some(fit) = fit else { continue };
        fits.fits_without_margin = true;
        if fit.clearance >= needed {
            homeless -= 1;
            fits.tight_stocks.extend((fit.clearance < roomy).then_some(index));
        }
    }
    fits
}
