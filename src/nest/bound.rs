//! How short a layout could possibly get.

use super::model::Model;
use super::plan::{Load, Plan};
use crate::geometry::Rect;

/// A gain of less than this many sizes is not worth another moment.
const NEGLIGIBLE: f64 = 1e-5;

/// The least `end` for the last of `loads`: there must be room for the pieces' area, and for each piece somewhere.
pub fn least_end<'a>(model: &Model, loads: impl DoubleEndedIterator<Item = &'a Load> + Clone) -> f64 {
    let mut full = loads.clone();
    let Some(last) = full.next_back() else { return 0.0 };
    let room = model.bins[last.stock].room;
    let footprint: f64 = loads.map(|load| load.footprint(model)).sum();
    let elsewhere: f64 = full.clone().map(|load| model.bins[load.stock].room.area()).sum();
    let shortest = |variant| {
        if model
            .kind_of(variant)
            .variants
            .clone()
            .any(|variant| full.clone().any(|load| model.inner_fit(variant, model.bins[load.stock].room).is_some()))
        {
            return 0.0;
        }
        least_length(model, variant, room)
    };
    let longest = last.pieces.iter().map(|piece| shortest(piece.variant)).fold(0.0, f64::max);
    room.x0 + longest.max((footprint - elsewhere) / room.height())
}

/// The least length that a variant's part can take, in any orientation that the width of `room` allows.
pub fn least_length(model: &Model, variant: usize, room: Rect) -> f64 {
    let fitting = model
        .kind_of(variant)
        .variants
        .clone()
        .filter(|&variant| model.inner_fit(variant, Rect { x1: f64::INFINITY, ..room }).is_some());
    fitting.map(|variant| 2.0 * model.variants[variant].half.x).fold(f64::INFINITY, f64::min)
}

fn is_shortest(model: &Model, loads: &[Load]) -> bool {
    loads.last().is_none_or(|last| last.end <= least_end(model, loads.iter()) + NEGLIGIBLE)
}

/// Whether no search can improve on a plan.
pub fn is_optimal(model: &Model, plan: &Plan) -> bool {
    // First fit has tried a lone part on every stock.
    let has_no_choice = model.bins.len() == 1 || plan.pieces().count() == 1;
    plan.loads.is_empty() || (plan.is_complete(model) && has_no_choice && is_shortest(model, &plan.loads))
}
