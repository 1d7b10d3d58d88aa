//! The `ff` stage: place the parts once, by falling area.

use rayon::prelude::*;

use super::budget::Budget;

use super::placement::{PlacementRule, Placer, StockChoice, by_falling_area};
use super::plan::{Plan, best_of};
use super::stage::{Search, Stage};
use super::{Orientation, StageSettings};

/// All no-fit polygons are built ahead, on all threads, if one would take under this share of the time. First fit needs
/// only some of them. With more seconds than the most, they could fill their table before the first part is placed.
const PREPARED_SHARE: f64 = 0.25;
const MOST_PREPARED_SECONDS: f64 = 1.2;

/// Further rules are tried only while less than this share of the time is spent. A later stage makes more of the rest.
const OPTIONAL_SHARE: f64 = 0.1;

/// The first plan may take this share of the whole job's time. If a skyline had to finish it, no search in the time that
/// is left would make up for that.
const FIRST_PLAN_SHARE: f64 = 0.85;

/// Before a fresh start in batches, the layout is only a fallback. It gets this share of its time, as the rest would go
/// into no-fit polygons that nothing else needs.
const FALLBACK_SHARE: f64 = 0.1;

pub struct FirstFit;

impl Stage for FirstFit {
    fn name(&self) -> &'static str {
        "ff"
    }

    /// It nearly always needs far less. On thousands of parts a good start is worth this much.
    fn share(&self, _settings: &StageSettings) -> f64 {
        12.0
    }

    fn run(&self, search: &mut Search, budget: Budget) {
        search.use_no_fit(search.settings.ff.no_fit);
        let (model, settings) = (search.model, &search.settings.ff);
        let budget = if search.is_in_batches { budget.portion(FALLBACK_SHARE) } else { budget };
        if !search.is_in_batches
            && model.no_fit_seconds < (PREPARED_SHARE * budget.seconds()).min(MOST_PREPARED_SECONDS)
        {
            search.no_fit.prepare(budget.portion(0.6));
        }
        let placer = Placer::new(model, &search.no_fit);
        let mut rules = match settings.orientation {
            Orientation::Best => vec![PlacementRule::Centroid, PlacementRule::FarEdge],
            Orientation::Centroid => vec![PlacementRule::AsListed],
        };
        if settings.lattices && settings.orientation == Orientation::Best && placer.has_repeats() {
            rules.insert(0, PlacementRule::Lattices);
        }
        let sizes: Vec<_> = (0..model.stocks.len()).filter(|&stock| !model.stocks[stock].is_remnant).collect();
        let mut policies: Vec<_> = rules.iter().map(|&rule| (rule, StockChoice::BestValue)).collect();
        policies.extend(sizes.iter().filter(|_| sizes.len() > 1).map(|&stock| (rules[0], StockChoice::Prefer(stock))));
        if model.stocks.iter().any(|stock| stock.is_remnant) {
            policies.push((rules[0], StockChoice::LargestRemnants(usize::MAX)));
        }
        // On a single strip the later stages can turn each part. A choice of stock is harder for them to undo.
        if settings.orientation == Orientation::Best
            && (!model.has_strip() || sizes.len() > 1)
            && model.orientations.iter().any(|turned| turned.quarter.swaps_axes())
        {
            policies
                .extend([false, true].map(|sideways| (PlacementRule::HalfTurns { sideways }, StockChoice::BestValue)));
        }

        let ordered = Plan::default().missing(model);
        let (mut plans, mut lists) = (Vec::new(), vec![by_falling_area(model, &ordered, false)]);
        let by_priority = by_falling_area(model, &ordered, true);
        if by_priority != lists[0] && model.stocks.iter().any(|stock| stock.quantity < usize::MAX) {
            lists.insert(0, by_priority);
        }
        let tries: Vec<_> = policies.iter().flat_map(|policy| lists.iter().map(move |list| (*policy, list))).collect();
        let prepared = budget.spent();
        for batch in tries.chunks(rayon::current_num_threads()) {
            let is_optional = batch.iter().all(|&((rule, _), _)| rule != rules[0]);
            if !plans.is_empty() && (budget.is_spent() || (is_optional && budget.spent() > prepared + OPTIONAL_SHARE)) {
                continue;
            }
            let may_overrun = plans.is_empty()
                && !search.is_in_batches
                && budget.overtime().seconds() * FIRST_PLAN_SHARE > budget.seconds_left();
            let round = if may_overrun { budget.overtime().portion(FIRST_PLAN_SHARE) } else { budget.portion(1.0) };
            plans.par_extend(batch.par_iter().map(|&((rule, choice), list)| {
                placer.extend(Plan::default(), list.clone(), rule, choice, &mut round.allowance())
            }));
        }
        search.evaluations += plans.len() as u64;
        let mut best = best_of(model, plans).unwrap_or_default();
        // Without new stock to take the rest, fewer remnants only leave parts out.
        let remnants_used = if sizes.is_empty() { 0 } else { best.score(model).remnants };
        for remnants in 0..remnants_used {
            let choice = StockChoice::LargestRemnants(remnants);
            let plan = placer.extend(
                Plan::default(),
                lists[0].clone(),
                rules[0],
                choice,
                &mut budget.portion(1.0).allowance(),
            );
            let is_better = plan.is_better_than(&best, model);
            if is_better {
                best = plan;
            }
            if is_better || budget.is_spent() {
                break;
            }
        }
        search.offer(best);
    }
}

/// A layout made without no-fit polygons, for when the usual one has failed the final check.
pub fn hurried_plan(search: &Search, budget: Budget) -> Plan {
    let model = search.model;
    let list = by_falling_area(model, &Plan::default().missing(model), true);
    Placer::new(model, &search.no_fit).extend(
        Plan::default(),
        list,
        PlacementRule::Centroid,
        StockChoice::BestValue,
        &mut budget.next(0.0).allowance(),
    )
}
