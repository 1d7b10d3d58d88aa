//! The `squeeze` stage. It runs the [methods] that suit the job. Most of them take space away, let the copies overlap,
//! and move them apart again.

mod any_angle;
mod batches;
mod cost_map;
mod exchange;
mod failures;
mod field;
mod fill;
mod forward;
mod global_move;
mod improve;
mod layout;
mod lines;
mod local_move;
mod methods;
mod mover;
mod offcut;
mod other_stock;
mod pairs;
mod polish;
mod predictor;
mod quota;
mod release;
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
pub use self::forward::Forwarder;
use self::methods::{Share, claimed, methods};
pub use self::quota::Quota;
use self::workers::Workers;
use super::bound::is_optimal;
use super::budget::Budget;
use super::placement::Placer;
use super::plan::Plan;
use super::rectangles::{self, Suitability};
use super::stage::{Search, Stage};
use super::{NoFitKind, Problem, StageSettings, discs};

/// A few copies have few layouts, so a small job is searched in short rounds, and ends with the first that gains
/// nothing. A round takes `ROUND_SECONDS` for `ROUND_COPIES`, and grows with the copies to `ROUND_POWER`. The
/// searches for rectangles come to rest sooner.
const ROUND_SECONDS: f64 = 0.1;
const ROUND_COPIES: f64 = 5.0;
const ROUND_POWER: i32 = 4;
const LEAST_ROUND_SECONDS: f64 = 0.02;
/// Whoever allows more time than this wants a longer search, and the rounds grow in proportion.
const USUAL_SECONDS: f64 = 10.0;
/// With time for fewer rounds than this, one long round gains more.
const LEAST_ROUNDS: f64 = 3.0;
/// A round that saves less than this share of the stock has gained nothing.
const LEAST_GAIN: f64 = 1e-4;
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
        search.use_no_fit(NoFitKind::Exact);
        let workers = &mut Workers::new(search, budget);
        let seconds = round_seconds(search, budget);
        if LEAST_ROUNDS * seconds > budget.seconds() {
            return run_methods(search, workers, budget);
        }
        while !budget.is_spent() && !search.is_finished {
            let mut before = search.best().score(search.model);
            before.used_area *= 1.0 - LEAST_GAIN;
            run_methods(search, workers, budget.next(seconds));
            if search.best().score(search.model) >= before {
                return;
            }
        }
    }

    fn run_noted(&self, search: &mut Search, budget: Budget) {
        self.run(search, budget);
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

fn round_seconds(search: &Search, budget: Budget) -> f64 {
    let model = search.model;
    let ordered: usize = model.problem.parts.iter().map(|part| part.quantity).sum();
    // A remnant's edge and its defects make more layouts, as further copies would.
    let obstacles: usize = search.best().sheets.iter().map(|sheet| model.stocks[sheet.stock].obstacles.len()).sum();
    let growth = (ordered + obstacles.min(ordered)) as f64 / ROUND_COPIES;
    let growth = match rectangles::suitability(model) {
        Some(Suitability::Whole) => growth.powi(ROUND_POWER - 1) / 2.0,
        _ => growth.powi(ROUND_POWER),
    };
    ((ROUND_SECONDS * growth).max(LEAST_ROUND_SECONDS) + model.no_fit_seconds)
        * (budget.seconds() / USUAL_SECONDS).max(1.0)
}

fn run_methods(search: &mut Search, workers: &mut Workers, budget: Budget) {
    let turns = methods(search);
    log::debug!("{:.2} s go to {turns:?}", budget.seconds());
    for (index, turn) in turns.iter().enumerate() {
        let own = budget.next(match turn.share {
            Share::UpTo(share) if index + 1 < turns.len() => share * budget.seconds(),
            _ => budget.seconds_left() - claimed(&turns[index + 1..]) * budget.seconds(),
        });
        search.run_method(turn.method.name, |search| (turn.method.run)(search, workers, own));
        search.is_finished |= is_optimal(search.model, search.best());
        if search.is_finished || budget.is_spent() {
            break;
        }
    }
    search.patterns.clear();
}

/// Rectangles and discs lie exactly already, and a last sheet that repeats a pattern should stay the same as the others.
fn polishes(search: &Search, plan: &Plan) -> bool {
    let is_repeat = matches!(&plan.sheets[..], [.., before, last] if before == last);
    let is_exact = rectangles::suitability(search.model) == Some(Suitability::Whole)
        || plan.sheets.last().is_some_and(|last| discs::takes(search.model, last));
    search.settings.squeeze.polish && !is_repeat && !is_exact
}
