//! From the pool to a whole plan.

use std::cmp::Reverse;

use super::pricing::{counted, price};
use super::seeds::{has_lattices, lattice_sheets, mixed_sheets};
use crate::nest::budget::Budget;
use crate::nest::cutting_stock::{Demand, MOST_PARTS, Pool, Repeat};
use crate::nest::model::Model;
use crate::nest::placement::Placer;
use crate::nest::plan::{Pattern, Plan, best_of};
use crate::nest::squeeze::improve::improve;
use crate::nest::squeeze::release::release_remnants;
use crate::nest::squeeze::workers::Workers;
use crate::nest::stage::Search;

/// The linear program is solved afresh in each round, which with more parts would take much of the round.
const MOST_PRICED_PARTS: usize = 64;
/// With more copies than this to a sheet, one exchange gains little, and rounding loses more than that. Repeating then
/// pays only with this many sheets for each part.
const MANY_COPIES: usize = 120;
const LEAST_REPEATS_OF_MANY_COPIES: usize = 3;
/// The share of the time for choosing patterns to repeat. The rest is for the sheets that are cut once.
const CHOOSING_SHARE: f64 = 0.85;
/// The share of what is then left for giving remnants back.
const RELEASE_SHARE: f64 = 0.05;
/// The share of the rest for improving patterns before any is fixed. A single part needs no time after that.
const WHOLE_ORDER_SHARE: f64 = 0.7;
/// A remnant is paid for. It costs the program this share of the cheapest sheet, so that none is used for nothing.
const REMNANT_COST_SHARE: f64 = 1e-3;

/// Whether the order fills so many sheets with so few parts that patterns will be cut several times each.
pub fn pays_to_repeat(model: &Model, plan: &Plan) -> bool {
    let parts = model.problem.parts.iter().filter(|part| part.quantity > 0).count();
    let sheets = plan.sheets.iter().filter(|sheet| !model.stocks[sheet.stock].is_remnant).count();
    let least_repeats = if plan.copies().count() > MANY_COPIES * sheets { LEAST_REPEATS_OF_MANY_COPIES } else { 1 };
    let has_few_parts = least_repeats * parts <= sheets && parts <= MOST_PRICED_PARTS;
    sheets >= 3 && has_few_parts && has_program(model) && plan.is_complete(model)
}

/// Whether the linear program can take the job.
fn has_program(model: &Model) -> bool {
    !model.has_strip() && model.parts.len() <= MOST_PARTS
}

pub fn has_patterns_to_mix(model: &Model, plan: &Plan) -> bool {
    has_program(model) && (model.stocks.len() > 1 || has_lattices(model) || pays_to_repeat(model, plan))
}

/// Leaves sheets of lattices for the linear program. Where there is none, it offers each with the rest after it.
pub fn lay_lattices(search: &mut Search, budget: Budget) {
    for sheet in lattice_sheets(search, budget) {
        if has_program(search.model) {
            search.patterns.push(sheet);
        } else if !sheet.copies.is_empty() {
            search.offer(completed(search, Plan { sheets: vec![sheet] }, budget));
        }
    }
}

/// Offers the cheapest mix of the patterns found so far, and of sheets with the order's own mix of parts.
pub fn mix_patterns(search: &mut Search, budget: Budget) {
    let mixed = mixed_sheets(search, budget.portion(0.5));
    search.patterns.extend(mixed);
    let pool = pool_of(search);
    let cover = pool.cover(&whole_order(search.model), &mut budget.portion(1.0).allowance());
    search.offer(to_plan(search, &pool, cover, budget));
}

/// Chooses patterns to repeat, and then improves the sheets that are cut only once.
pub fn repeat_patterns(search: &mut Search, workers: &mut Workers, budget: Budget) {
    let plan = choose_patterns(search, workers, budget.portion(CHOOSING_SHARE));
    let runs = plan.sheets.chunk_by(|a, b| a == b).map(<[_]>::len);
    let kept = runs.take_while(|&times| times > 1).sum::<usize>().min(plan.sheets.len().saturating_sub(1));
    search.restart_from(plan, |search| improve(search, workers, kept, budget.portion(1.0 - RELEASE_SHARE)));
    release_remnants(search, budget);
}

/// The search's patterns and the sheets of its best plan. Those join its patterns, so that a later pool has them too.
fn pool_of(search: &mut Search) -> Pool<Pattern> {
    let model = search.model;
    let in_use: Vec<_> = search.best().sheets.chunk_by(|a, b| a == b).map(|same| same[0].clone()).collect();
    search.patterns.extend(in_use);
    let mut pool = Pool::new(worths(model), costs(model));
    let sheets = search.patterns.iter().filter(|sheet| !sheet.copies.is_empty());
    pool.extend(sheets.map(|sheet| counted(model, sheet.clone())));
    pool
}

/// Searches for better patterns, and returns a plan with the most repeated ones first.
fn choose_patterns(search: &mut Search, workers: &mut Workers, budget: Budget) -> Plan {
    let model = search.model;
    let mut pool = pool_of(search);
    let mut demand = whole_order(model);
    let mut cut = Vec::new();
    let mut relaxation = price(
        search,
        workers,
        &mut pool,
        &demand,
        budget.portion(if model.parts.len() == 1 { 1.0 } else { WHOLE_ORDER_SHARE }),
    );
    if model.stocks.len() > 1 {
        let cover = pool.cover(&demand, &mut budget.portion(0.2).allowance());
        search.offer(to_plan(search, &pool, cover, budget));
    }
    loop {
        let rounded = pool.round(&mut demand, &relaxation);
        let sheets_left = relaxation.repeats.iter().map(|&(_, times)| times).sum::<f64>()
            - rounded.iter().map(|repeat| repeat.times as f64).sum::<f64>();
        let is_done = rounded.is_empty() || demand.is_met();
        cut.extend(rounded);
        if is_done {
            break;
        }
        // Patterns that have lost copies to the fixed sheets are filled up again. The last sheet needs no filling.
        let share = if sheets_left > 1.0 { (1.5 / sheets_left).clamp(0.3, 1.0) } else { 0.0 };
        relaxation = price(search, workers, &mut pool, &demand, budget.portion(share));
    }
    to_plan(search, &pool, cut, budget)
}

/// All the stock, and all ordered copies but those that fit none.
fn whole_order(model: &Model) -> Demand {
    let copies = model
        .problem
        .parts
        .iter()
        .zip(&model.parts)
        .map(|(demand, part)| if part.orientations.is_empty() { 0 } else { demand.quantity });
    Demand { copies: copies.collect(), sheets: model.stocks.iter().map(|stock| stock.quantity).collect() }
}

fn worths(model: &Model) -> Vec<f64> {
    model.parts.iter().zip(model.priority_weights()).map(|(part, weight)| part.footprint * weight).collect()
}

fn costs(model: &Model) -> Vec<f64> {
    let cheapest =
        model.stocks.iter().map(|stock| stock.cost).filter(|&cost| cost > 0.0).reduce(f64::min).unwrap_or(1.0);
    model.stocks.iter().map(|stock| stock.cost.max(REMNANT_COST_SHARE * cheapest)).collect()
}

/// The sheets of `repeats`, most repeated first, and after them whatever they lack.
fn to_plan(search: &Search, pool: &Pool<Pattern>, mut repeats: Vec<Repeat>, budget: Budget) -> Plan {
    let model = search.model;
    repeats.sort_by_key(|repeat| (repeat.pattern, repeat.counts.clone()));
    let mut runs: Vec<_> = repeats
        .chunk_by(|a, b| (a.pattern, &a.counts) == (b.pattern, &b.counts))
        .map(|same| {
            let pattern = &pool[same[0].pattern].payload;
            let copies = same[0].keep(pattern.copies.iter().copied(), |copy| copy.part(model));
            (Pattern::new(model, pattern.stock, copies), same.iter().map(|repeat| repeat.times).sum::<usize>())
        })
        .collect();
    runs.sort_by_cached_key(|(pattern, times)| {
        (Reverse(*times), !model.stocks[pattern.stock].is_remnant, Reverse(pattern.footprint(model).to_bits()))
    });
    let mut plan =
        Plan { sheets: runs.into_iter().flat_map(|(pattern, times)| std::iter::repeat_n(pattern, times)).collect() };
    let as_chosen = completed(search, plan.clone(), budget);
    // Taking the surplus off has left the last sheet sparse, so first fit may well shorten it.
    plan.sheets.pop();
    best_of(model, [as_chosen, completed(search, plan, budget)]).unwrap_or_default()
}

fn completed(search: &Search, plan: Plan, budget: Budget) -> Plan {
    Placer::new(search.model, &search.no_fit).complete(plan, budget.overtime())
}
