//! Which jobs are nested by their boxes, and on which of their stock.

use std::f64::consts::PI;

use rand::rngs::SmallRng;

use super::adapter::Boxing;
use super::roll::is_long;
use super::schedule::solve;
use crate::nest::budget::Budget;
use crate::nest::cutting_stock::Demand;
use crate::nest::model::Model;
use crate::nest::plan::{Pattern, Plan};
use crate::nest::stage::Search;

/// Parts that fill this much of their boxes are rectangles.
const RECTANGULAR: f64 = 0.995;
/// How much of their boxes the parts must fill, for each share of the time. The rest goes to the general search, which
/// can use the corners that the parts leave.
const SHARES: [(f64, f64); 3] = [(RECTANGULAR, 1.0), (0.95, 0.6), (0.85, 0.2)];
/// Where boxes leave something to the general search, they get this much of their share.
const PARTIAL_SHARE: f64 = 0.7;
/// On a short strip, the general search finds the better layout about as often.
const SHORT_STRIP_SHARE: f64 = 0.4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Suitability {
    /// No other search is needed.
    Whole,
    /// Boxes deserve this share of the time.
    Partial(f64),
}

/// The share of their smallest boxes that the parts fill.
fn fill(model: &Model) -> f64 {
    // The spacing rounds a rectangle's corners off, which is of no use to other parts.
    let corners = (4.0 - PI) * (model.problem.spacing / 2.0 / model.scale).powi(2);
    let (mut filled, mut boxed) = (0.0, f64::MIN_POSITIVE);
    for (part, demand) in model.parts.iter().zip(&model.problem.parts) {
        let areas = model.orientations[part.orientations.clone()].iter().map(|it| 4.0 * it.half.x * it.half.y);
        if let Some(area) = areas.reduce(f64::min) {
            filled += demand.quantity as f64 * area.min(part.footprint + corners);
            boxed += demand.quantity as f64 * area;
        }
    }
    filled / boxed
}

pub fn suitability(model: &Model) -> Option<Suitability> {
    let (parts, stocks, fill) = (&model.problem.parts, &model.stocks, fill(model));
    let (_, share) = SHARES.into_iter().find(|&(least, _)| fill > least)?;
    if model.has_strip() {
        let is_long = is_long(parts.iter().map(|part| part.quantity).sum());
        return (fill > RECTANGULAR).then_some(Suitability::Partial(if is_long {
            PARTIAL_SHARE
        } else {
            SHORT_STRIP_SHARE
        }));
    }
    let shaped = stocks.iter().filter(|stock| stock.clear_room.is_none()).count();
    let has_obstacles = stocks.iter().any(|stock| !stock.obstacles.is_empty());
    // Priorities matter if the stock runs out, and boxes only weigh them.
    let has_priorities = parts.iter().any(|part| part.priority != parts[0].priority);
    let is_partial = has_obstacles || has_priorities && stocks.iter().all(|stock| stock.quantity != usize::MAX);
    (shaped < stocks.len()).then_some(match is_partial {
        true => Suitability::Partial(PARTIAL_SHARE * share),
        false if fill > RECTANGULAR => Suitability::Whole,
        false => Suitability::Partial(share),
    })
}

pub fn run(search: &mut Search, budget: Budget) {
    let model = search.model;
    let earlier = search.best().clone();
    let is_proven = nest_boxes(model, &earlier, &mut search.fork_random(), budget, &mut |plan| {
        search.offer(plan);
    });
    let is_whole_job = suitability(model) == Some(Suitability::Whole)
        || fill(model) > RECTANGULAR && model.stocks.iter().all(|stock| stock.is_strip() && stock.obstacles.is_empty());
    search.is_finished |= is_proven && is_whole_job;
}

/// Calls `offer` with each better plan, and returns whether no plan of boxes is better than the best of those.
///
/// Boxes cannot follow the outline of a remnant, nor share an order between remnants and a strip. So such sheets of
/// `earlier` stay as they are. Among keep-out zones, boxes get the largest clear rectangle.
pub(super) fn nest_boxes(
    model: &Model,
    earlier: &Plan,
    random: &mut SmallRng,
    budget: Budget,
    offer: &mut dyn FnMut(Plan),
) -> bool {
    let stocks = &model.stocks;
    let stays = |sheet: &&Pattern| {
        let stock = &stocks[sheet.stock];
        stock.clear_room.is_none() || model.has_strip() && !stock.is_strip()
    };
    let kept = Plan { sheets: earlier.sheets.iter().filter(stays).cloned().collect() };
    let plain = stocks.iter().map(|stock| if stock.clear_room.is_some() { stock.quantity } else { 0 });
    let only = |strip: usize| (0..stocks.len()).map(|stock| usize::from(stock == strip)).collect();
    let strips = (0..stocks.len()).filter(|&stock| stocks[stock].is_strip() && stocks[stock].quantity > 0);
    let mut choices: Vec<Vec<usize>> =
        if model.has_strip() { strips.map(only).collect() } else { vec![plain.collect()] };
    let missing = kept.missing(model);
    let mut is_proven = !(model.has_strip() && is_long(missing.iter().sum()));
    while let Some(sheets) = choices.pop() {
        let boxing = Boxing::new(model, &Demand { copies: missing.clone(), sheets });
        if boxing.job.parts.is_empty() {
            continue;
        }
        is_proven &= solve(&boxing.job, random, budget.portion(1.0 / (choices.len() + 1) as f64), &mut |plan| {
            let mut plan = boxing.plan(plan);
            plan.sheets.splice(..0, kept.sheets.iter().cloned());
            offer(plan);
        });
    }
    is_proven
}
