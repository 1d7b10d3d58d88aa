//! A fresh start on shaped stock, such as hides: the largest are each made as full as they get, to do with one fewer.

use rayon::prelude::*;

use crate::nest::budget::Budget;
use crate::nest::model::Model;
use crate::nest::placement::{PlacementRule, Placer, Refill, StockChoice, by_falling_area};
use crate::nest::plan::{Pattern, Plan};
use crate::nest::squeeze::improve::improve;
use crate::nest::squeeze::workers::Workers;
use crate::nest::stage::Search;

/// Slants seldom save more than this share of the stock that a square layout uses.
const LIKELY_GAIN: f64 = 0.08;
/// Shrinking seldom finds room for more than this share of what the refilled sheets hold.
const LIKELY_SHRINKING: f64 = 0.05;
/// The share of the time for refilling, and of the rest for shrinking a plan that has a few parts too many.
const REFILLING_SHARE: f64 = 0.25;
const SHRINKING_SHARE: f64 = 0.5;
/// The threads share their fullest sheet this often.
const ROUNDS: usize = 2;

/// Whether parts may slant, and `plan` has several sheets, all of them shaped.
pub fn suits(model: &Model, plan: &Plan) -> bool {
    let is_shaped = |sheet: &Pattern| model.stocks[sheet.stock].clear_room.is_none();
    model.has_slants() && plan.sheets.len() > 1 && plan.sheets.iter().all(is_shaped)
}

/// Tries for one sheet fewer, for as long as that succeeds.
pub fn start_afresh(search: &mut Search, workers: &mut Workers, budget: Budget) {
    let model = search.model;
    while let Some(stocks) = fewer_stocks(model, search.best()).filter(|_| !budget.is_spent()) {
        let plan = refilled(search, &stocks, budget);
        let footprint = |sheets: &[Pattern]| sheets.iter().map(|sheet| sheet.footprint(model)).sum::<f64>();
        let (within, beyond) = plan.sheets.split_at(stocks.len().min(plan.sheets.len()));
        if plan.is_complete(model) && !beyond.is_empty() && footprint(beyond) < LIKELY_SHRINKING * footprint(within) {
            search.restart_from(plan, |search| improve(search, workers, 0, budget.portion(SHRINKING_SHARE)));
        } else {
            search.offer(plan);
        }
        if search.best().sheets.len() > stocks.len() {
            return;
        }
    }
}

/// The largest remnants, one fewer than `plan` has sheets, if a denser layout could fit them.
fn fewer_stocks(model: &Model, plan: &Plan) -> Option<Vec<usize>> {
    let fewer = plan.sheets.len().checked_sub(1)?;
    let remnants = (0..model.stocks.len()).filter(|&stock| model.stocks[stock].is_remnant);
    let sheets = |stock: usize| std::iter::repeat_n(stock, model.stocks[stock].quantity.min(fewer));
    let mut stocks: Vec<_> = remnants.flat_map(sheets).collect();
    stocks.sort_by(|&a, &b| model.stocks[b].area.total_cmp(&model.stocks[a].area));
    stocks.truncate(fewer);
    let room: f64 = stocks.iter().map(|&stock| model.stocks[stock].area).sum();
    (plan.is_complete(model) && plan.score(model).used_area < room * (1.0 + LIKELY_GAIN)).then_some(stocks)
}

/// Fills `stocks` in their order, and lays the rest out by first fit. The search for fuller sheets keeps to its share of
/// `budget`, but first fit may take all of it.
fn refilled(search: &mut Search, stocks: &[usize], budget: Budget) -> Plan {
    let (model, searching) = (search.model, budget.portion(REFILLING_SHARE));
    let mut randoms: Vec<_> = (0..rayon::current_num_threads()).map(|_| search.fork_random()).collect();
    let mut plan = Plan::default();
    let mut rest = plan.missing(model);
    (0..rest.len()).filter(|&part| model.parts[part].orientations.is_empty()).for_each(|part| rest[part] = 0);
    for (index, &stock) in stocks.iter().enumerate() {
        search.no_fit.trim();
        let placer = Placer::new(model, &search.no_fit);
        let own = searching.portion(1.0 / (stocks.len() - index) as f64);
        let list = by_falling_area(model, &rest, false);
        let mut sheet = Refill { pattern: Pattern::new(model, stock, Vec::new()), rest };
        placer.refill(&mut sheet, &list, &mut budget.portion(1.0).allowance());
        for left in (1..=ROUNDS).rev() {
            let round = own.portion(1.0 / left as f64);
            let tries: Vec<_> =
                randoms.par_iter_mut().map(|random| placer.fuller(&sheet, random, &mut round.allowance())).collect();
            sheet = tries.into_iter().max_by(|a, b| a.worth(model).total_cmp(&b.worth(model))).unwrap_or(sheet);
        }
        rest = sheet.rest;
        plan.sheets.extend((!sheet.pattern.copies.is_empty()).then_some(sheet.pattern));
    }
    let (placer, list) = (Placer::new(model, &search.no_fit), by_falling_area(model, &rest, false));
    placer.extend(plan, list, PlacementRule::AnyAngle, StockChoice::BestValue, &mut budget.portion(1.0).allowance())
}
