//! The `squeeze` stage. It chooses its searches from the job: one for rectangles, one for patterns that repeat, and
//! for all else it takes space away, lets the copies overlap, and moves them apart again.

mod batches;
mod cost_map;
mod exchange;
mod failures;
mod field;
mod fill;
mod global_move;
mod improve;
mod layout;
mod lines;
mod local_move;
mod mover;
mod offcut;
mod other_stock;
mod pairs;
mod polish;
mod predictor;
mod repeats;
mod restock;
mod separation;
mod sheet_by_sheet;
mod shorten;
mod shrink;
mod tuning;
mod weights;
mod workers;

pub use self::cost_map::{Column, CostMap};
pub use self::field::{Field, NearestEdges};
use self::improve::improve;
use self::other_stock::{alternatives, release_remnants};
use self::repeats::choose_patterns;
use self::workers::Workers;
use super::budget::Budget;
use super::placement::Placer;
use super::plan::Plan;
use super::rectangles;
use super::stage::{Search, Stage};
use super::{NoFitKind, Problem, StageSettings};

/// The share of the time for choosing patterns to repeat, where that pays. The rest is for the sheets that are cut once.
const REPEATS_SHARE: f64 = 0.85;
/// The share of the time for each other choice of stock that could win.
const ALTERNATIVE_SHARE: f64 = 0.2;
/// The shares of the time for giving remnants back after patterns were chosen, and otherwise for the search before that.
const RELEASE_SHARE: f64 = 0.05;
const BEFORE_RELEASE_SHARE: f64 = 0.7;
/// The share of the time that is kept for packing the last sheet beside a long part.
const OFFCUT_SHARE: f64 = 0.05;

pub struct Squeeze;

impl Stage for Squeeze {
    fn name(&self) -> &'static str {
        "squeeze"
    }

    fn share(&self, settings: &StageSettings) -> f64 {
        settings.squeeze.share
    }

    fn nests_in_batches(&self, problem: &Problem, budget: Budget) -> bool {
        batches::suit(problem, budget)
    }

    fn run(&self, search: &mut Search, budget: Budget) {
        if let Some(share) = rectangles::suits(search.model) {
            let (model, earlier, mut random) = (search.model, search.best().clone(), search.fork_random());
            rectangles::search(model, &earlier, &mut random, budget.portion(share), &mut |plan| {
                search.offer(plan);
            });
            if share == 1.0 {
                return;
            }
        }
        search.use_no_fit(NoFitKind::Exact);
        let (model, workers) = (search.model, &mut Workers::new(search, budget));
        if let Some(plan) = choose_patterns(search, workers, budget.portion(REPEATS_SHARE)) {
            let runs = plan.sheets.chunk_by(|a, b| a == b).map(<[_]>::len);
            let kept = runs.take_while(|&times| times > 1).sum::<usize>().min(plan.sheets.len().saturating_sub(1));

            search.restart_from(plan, |search| improve(search, workers, kept, budget.portion(1.0 - RELEASE_SHARE)));
            return release_remnants(search, budget);
        }
        if model.is_in_batches {
            batches::nest_in_batches(search, workers, budget);
        }
        for plan in alternatives(search, budget.portion(ALTERNATIVE_SHARE)) {
            search.restart_from(plan, |search| improve(search, workers, 0, budget.portion(ALTERNATIVE_SHARE)));
        }
        if search.best().score(model).remnants > 0 {
            improve(search, workers, 0, budget.portion(BEFORE_RELEASE_SHARE));
            release_remnants(search, budget.portion(0.5));
        }
        improve(search, workers, 0, budget);
    }

    fn finishing_share(&self, search: &Search, seconds: f64) -> f64 {
        let Some(last) = search.best().sheets.last() else { return 0.0 };
        let polishing =
            if polishes(search, search.best()) { polish::share(search.model, last.copies.len(), seconds) } else { 0.0 };
        polishing + if offcut::is_spanned(search.model, last) { OFFCUT_SHARE } else { 0.0 }
    }

    fn finish(&self, search: &Search, mut plan: Plan, budget: Budget) -> Plan {
        let (model, placer) = (search.model, Placer::new(search.model, &search.no_fit));
        let polishes = polishes(search, &plan);
        let Some(last) = plan.sheets.last_mut() else { return plan };
        let narrow =
            offcut::is_spanned(model, last).then(|| offcut::narrowed(&placer, model, last, budget.portion(0.8)));
        if let Some(narrow) = narrow.filter(|narrow| narrow != last) {
            *last = narrow;
        } else if polishes {
            *last = polish::polish(model, last, budget);
        }
        plan
    }
}

/// Rectangles lie exactly already, and a last sheet that repeats a pattern should stay the same as the others.
fn polishes(search: &Search, plan: &Plan) -> bool {
    let is_repeat = matches!(&plan.sheets[..], [.., before, last] if before == last);
    search.settings.squeeze.polish && !is_repeat && rectangles::suits(search.model) != Some(1.0)
}
