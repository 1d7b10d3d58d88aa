//! Choices of stock that first fit judges too early, because a search would change the verdict.

use super::improve::improve;
use super::workers::Workers;
use crate::nest::budget::Budget;
use crate::nest::model::Model;
use crate::nest::placement::by_falling_area;
use crate::nest::placement::{PlacementRule, Placer, StockChoice};
use crate::nest::plan::{Plan, Score, best_of};
use crate::nest::stage::Search;

/// A search seldom gains more than this share of the stock on first fit.
const LIKELY_GAIN: f64 = 0.12;
const MOST_ALTERNATIVES: usize = 3;
/// The share of the time for finding the alternatives, and the most for searching from one.
const FINDING_SHARE: f64 = 0.3;
const TRIAL_SHARE: f64 = 0.5;

/// Whether there are several coils, or remnants beside sheets or each other.
pub fn has_choice(model: &Model) -> bool {
    match model.stocks.iter().filter(|stock| stock.is_strip()).count() {
        0 => model.stocks.len() > 1 && model.stocks.iter().any(|stock| stock.is_remnant),
        strips => strips > 1,
    }
}

pub fn try_alternatives(search: &mut Search, workers: &mut Workers, budget: Budget) {
    let plans = alternatives(search, budget.portion(FINDING_SHARE));
    let seconds = budget.seconds_left() * TRIAL_SHARE.min(1.0 / plans.len() as f64);
    for plan in plans {
        search.restart_from(plan, |search| improve(search, workers, 0, budget.next(seconds)));
    }
}

/// First-fit plans on other stock that could beat the best plan after a search: other coil widths, and other numbers
/// of remnants.
fn alternatives(search: &Search, budget: Budget) -> Vec<Plan> {
    let (model, placer, best) =
        (search.model, Placer::new(search.model, &search.no_fit), search.best().score(search.model));
    let strips: Vec<_> = (0..model.stocks.len()).filter(|&stock| model.stocks[stock].is_strip()).collect();
    let mut choices = Vec::new();
    if strips.len() > 1 {
        choices.extend(strips.iter().map(|&strip| StockChoice::Prefer(strip)));
    } else if strips.is_empty() && model.stocks.iter().any(|stock| stock.is_remnant) {
        choices.extend(best.remnants.checked_sub(1).into_iter().chain([usize::MAX]).map(StockChoice::LargestRemnants));
    }
    let list = by_falling_area(model, &Plan::default().missing(model), true);
    let mut allowance = budget.portion(1.0).allowance();
    let rules = [
        PlacementRule::Centroid,
        PlacementRule::HalfTurns { sideways: false },
        PlacementRule::HalfTurns { sideways: true },
    ];
    let plans = choices.into_iter().filter_map(|choice| {
        best_of(model, rules.map(|rule| placer.extend(Plan::default(), list.clone(), rule, choice, &mut allowance)))
    });
    let mut plans: Vec<_> = plans.filter(|plan| could_beat(model, plan, &best)).collect();
    plans.sort_by(|a, b| a.score(model).order(&b.score(model)));
    plans.truncate(MOST_ALTERNATIVES);
    // One coil that is far ahead needs no trial.
    if strips.len() > 1 && plans.len() == 1 { Vec::new() } else { plans }
}

fn could_beat(model: &Model, plan: &Plan, best: &Score) -> bool {
    let (mut score, Some((last, others))) = (plan.score(model), plan.sheets.split_last()) else { return false };
    if model.stocks[last.stock].is_strip() {
        score.used_area *= 1.0 - LIKELY_GAIN;
        return score < *best;
    }
    let room: f64 = others.iter().map(|sheet| model.stocks[sheet.stock].area).sum();
    let without_last = Score { missing: score.missing.clone(), ..Plan { sheets: others.to_vec() }.score(model) };
    !score.uses_same_stock(best) && last.footprint(model) < LIKELY_GAIN * room && without_last < *best
}
