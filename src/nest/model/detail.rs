//! Chooses how coarse the nested outlines are: the more shapes and the less time, the fewer corners.

use std::f64::consts::TAU;

use rayon::prelude::*;

use super::outline::{NestedOutline, Outliner};
use super::tables::Model;
use crate::geometry::{Polygon, ring_corners};
use crate::nest::budget::Budget;

/// A corner's worth when time is no object. Finer outlines slow every move, and the polish wins back what these lose.
const LEAST_CORNER_AREA: f64 = 6e-4;
/// Past this a disc has about ten corners, and coarser outlines lose more than their speed gains.
const MOST_CORNER_AREA: f64 = 0.008;
/// The share of the time that building no-fit polygons may take.
const NO_FIT_SHARE: f64 = 0.2;
/// On several sheets it is more. The polish wins back only the last one, and many pairs of parts never meet.
const NO_FIT_SHARE_ON_SHEETS: f64 = 0.4;
/// The time to build a no-fit polygon and what is made from it, for each edge of its convolution.
const SECONDS_PER_EDGE: f64 = 0.3e-6;
/// Each edge is also tested against every other, up to the number at which a sweep takes over.
const SECONDS_PER_TWO_EDGES: f64 = 0.6e-9;
const MOST_EDGES_TESTED: f64 = 6000.0;
/// However long the job, the no-fit polygons should stay within their table's memory.
const MOST_NO_FIT_SECONDS: f64 = 4.0;
/// The most edges in the convolution of an outline with itself.
const MOST_EDGES_WITH_ITSELF: f64 = 2500.0;
/// An outline with no more corners than this costs little as it is.
const FEW_CORNERS: usize = 10;
/// Enough outlines to judge the rest by.
const SAMPLE: usize = 32;

/// A corner's worth where a part fits a remnant tightly.
const TIGHT_CORNER_AREA: f64 = 2e-5;

/// How coarse the outlines are.
#[derive(Clone, Copy)]
pub struct Coarseness {
    corner_area: f64,
    /// What one core takes for an average no-fit polygon.
    pub seconds_per_pair: f64,
}

/// The least coarseness at which `budget` affords the no-fit polygons of so many `pairs`.
pub fn choose(model: &Model, pairs: f64, outliner: &Outliner, budget: Budget) -> Coarseness {
    let outlines = &model.outlines;
    let share = if fills_several_sheets(model) { NO_FIT_SHARE_ON_SHEETS } else { NO_FIT_SHARE };
    let affordable = (share * steady_core_seconds(budget)).min(MOST_NO_FIT_SECONDS);
    let mut sample: Vec<_> =
        outlines.iter().step_by(outlines.len() / SAMPLE + 1).map(|outline| outline.fine.clone()).collect();
    let mut corner_area = LEAST_CORNER_AREA;
    loop {
        sample.par_iter_mut().for_each(|polygon| *polygon = outliner.coarsen(polygon, corner_area));
        let edges = convolution_edges(&sample);
        let seconds_per_pair = edges * (SECONDS_PER_EDGE + edges.min(MOST_EDGES_TESTED) * SECONDS_PER_TWO_EDGES);
        let seconds = pairs * seconds_per_pair;
        if seconds <= affordable || corner_area >= MOST_CORNER_AREA {
            log::debug!("outlines keep corners worth {corner_area:.1e}, for {seconds:.2} s of no-fit polygons");
            return Coarseness { corner_area, seconds_per_pair };
        }
        corner_area *= 2.0;
    }
}

fn fills_several_sheets(model: &Model) -> bool {
    let parts = model.parts.iter().zip(&model.problem.parts);
    let area: f64 = parts.map(|(part, demand)| demand.quantity as f64 * part.area).sum();
    model.stocks.iter().all(|stock| area > 2.0 * stock.room.area())
}

/// Rounded to a power of two, or the jitter of reading would change a quick pipeline's layout from run to run.
pub fn steady_core_seconds(budget: Budget) -> f64 {
    budget.core_seconds().log2().round().exp2()
}

impl Coarseness {
    /// Gives each outline its coarse outline.
    pub fn apply(self, outlines: &mut [NestedOutline], outliner: &Outliner) {
        // A dropped corner can spoil an exact fit, and hide from the search that it has found one.
        let keeps_simple_outlines = self.corner_area == LEAST_CORNER_AREA;
        outlines.par_iter_mut().for_each(|outline| {
            let corner_area = match outline {
                NestedOutline { is_tight: true, .. } => TIGHT_CORNER_AREA,
                // A remnant's corners are few beside its area, and lose it for good.
                NestedOutline { is_obstacle: true, .. } => LEAST_CORNER_AREA,
                _ => self.corner_area,
            };
            let coarse = if keeps_simple_outlines && outline.fine.corner_count() <= FEW_CORNERS {
                outline.fine.clone()
            } else {
                without_small_teeth(outliner.coarsen(&outline.fine, corner_area), corner_area, outliner)
            };
            outline.coarse = outliner.set_back(&coarse);
        });
    }
}

/// Coarsens an outline with many teeth further. Each tooth of one slides along each edge of the other, and those paths
/// all cross, so a single no-fit polygon could take seconds.
fn without_small_teeth(mut polygon: Polygon, mut corner_area: f64, outliner: &Outliner) -> Polygon {
    let edges =
        |polygon: &Polygon| convolution_edges(&[Polygon { outline: polygon.outline.clone(), holes: Vec::new() }]);
    while edges(&polygon) > MOST_EDGES_WITH_ITSELF && corner_area < polygon.area() {
        corner_area *= 1.5;
        polygon = outliner.coarsen(&polygon, corner_area);
    }
    polygon
}

/// For an average pair: each edge of one appears once for every full turn that the other makes.
fn convolution_edges(polygons: &[Polygon]) -> f64 {
    let corners = polygons.iter().flat_map(Polygon::rings).flat_map(|ring| ring_corners(ring));
    let angles = corners.map(|(before, corner, after)| {
        (corner - before).cross(after - corner).atan2((corner - before).dot(after - corner))
    });
    let (edges, turning) = angles.fold((0.0, 0.0), |(edges, turning), angle| (edges + 1.0, turning + angle.abs()));
    2.0 * edges * turning / TAU / (polygons.len().max(1) as f64).powi(2)
}
