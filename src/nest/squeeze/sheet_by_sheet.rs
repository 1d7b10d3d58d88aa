//! A fresh start for jobs with few parts to a sheet: make each sheet in turn as full as it gets.

use rayon::prelude::*;

use crate::nest::budget::Budget;

use crate::nest::placement::{PlacementRule, Placer, StockChoice, by_falling_area};
use crate::nest::plan::Plan;
use crate::nest::stage::Search;

/// Refills the best plan's sheets, but for the first `kept` and the last, lays the rest out by first fit, and offers the result.
pub fn sheet_by_sheet(search: &mut Search, kept: usize, budget: Budget) {
    let (model, sheets) = (search.model, &search.best().sheets);
    let stocks: Vec<_> = sheets[kept..sheets.len() - 1].iter().map(|pattern| pattern.stock).collect();
    let mut randoms: Vec<_> = (0..rayon::current_num_threads()).map(|_| search.fork_random()).collect();
    let (placer, mut plan) =
        (Placer::new(model, &search.no_fit), Plan { sheets: search.best().sheets[..kept].to_vec() });
    let mut list = by_falling_area(model, &plan.missing(model), false);
    for (index, &stock) in stocks.iter().enumerate() {
        // The first sheets have the most to choose from.
        let round = budget.portion(2.0 / (1 + stocks.len() - index) as f64);
        let tries: Vec<_> = randoms
            .par_iter_mut()
            .map(|random| placer.fullest(stock, &list, search.turns, random, &mut round.allowance()))
            .collect();
        let fullest = tries.into_iter().max_by(|a, b| a.0.footprint(model).total_cmp(&b.0.footprint(model)));
        let Some((pattern, rest)) = fullest.filter(|(pattern, _)| !pattern.copies.is_empty()) else { break };
        plan.sheets.push(pattern);
        list = rest;
    }
    let list = by_falling_area(model, &plan.missing(model), false);
    let plan =
        placer.extend(plan, list, PlacementRule::FarEdge, StockChoice::BestValue, &mut budget.overtime().allowance());
    search.offer(plan);
}
