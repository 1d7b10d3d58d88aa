//! How short a layout could possibly get.

use super::model::Model;
use super::plan::{Pattern, Plan};
use crate::geometry::Rect;
use crate::geometry::tolerance::NEGLIGIBLE_GAIN_SIZES;

/// The least `end` for the last of `sheets`: there must be room for the copies' area, and for each copy somewhere.
pub fn least_end<'a>(model: &Model, sheets: impl DoubleEndedIterator<Item = &'a Pattern> + Clone) -> f64 {
    let mut full = sheets.clone();
    let Some(last) = full.next_back() else { return 0.0 };
    let room = model.stocks[last.stock].room;
    let footprint: f64 = sheets.map(|pattern| pattern.footprint(model)).sum();
    let elsewhere: f64 = full.clone().map(|pattern| model.stocks[pattern.stock].room.area()).sum();
    let shortest = |orientation| {
        if full.clone().any(|pattern| model.fits(model.part_of(orientation), model.stocks[pattern.stock].room)) {
            return 0.0;
        }
        least_length(model, orientation, room)
    };
    let longest = last.copies.iter().map(|copy| shortest(copy.orientation)).fold(0.0, f64::max);
    room.x0 + longest.max((footprint - elsewhere) / room.height())
}

/// The least length that an orientation's part can take, in any orientation that the width of `room` allows. Slanted
/// ones count only for a copy that is slanted already.
pub fn least_length(model: &Model, orientation: usize, room: Rect) -> f64 {
    let part = model.part_of(orientation);
    let slanted = if model.is_slanted(orientation) { &part.at_any_angle[..] } else { &[] };
    let fitting = (part.orientations.clone().chain(slanted.iter().copied()))
        .filter(|&orientation| model.inner_fit(orientation, Rect { x1: f64::INFINITY, ..room }).is_some());
    fitting.map(|orientation| 2.0 * model.orientations[orientation].half.x).fold(f64::INFINITY, f64::min)
}

fn is_shortest(model: &Model, sheets: &[Pattern]) -> bool {
    sheets.last().is_none_or(|last| last.end <= least_end(model, sheets.iter()) + NEGLIGIBLE_GAIN_SIZES)
}

/// Whether all the stock is used without a gap, and no part that is left out has the right to another's place.
fn is_stock_full(model: &Model, plan: &Plan) -> bool {
    let parts = &model.problem.parts;
    model.stocks.iter().fold(0, |sheets, stock| stock.quantity.saturating_add(sheets)) == plan.sheets.len()
        && parts.iter().all(|part| part.priority == parts[0].priority)
        && plan.sheets.iter().all(|sheet| sheet.is_full(model))
}

/// Whether no search can improve on a plan.
pub fn is_optimal(model: &Model, plan: &Plan) -> bool {
    // First fit has tried a lone part on every stock.
    let has_no_choice = model.stocks.len() == 1 || plan.copies().count() == 1;
    plan.sheets.is_empty()
        || is_stock_full(model, plan)
        || (plan.is_complete(model) && has_no_choice && is_shortest(model, &plan.sheets))
}
