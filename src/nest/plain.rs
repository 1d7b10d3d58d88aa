//! Plain layouts that cost next to nothing. They are always among the starts, so no result is worse than they are.

use rayon::prelude::*;

use super::budget::Budget;
use super::model::Model;
use super::placement::{PlacementRule, Placer, StockChoice, by_falling_area, in_lines};
use super::plan::Plan;
use super::stage::Search;

/// Of a rack of rectangular remnants, this many of the largest get columns.
const MOST_REMNANTS: usize = 8;
const NARROWER_RULES: [PlacementRule; 4] = [
    PlacementRule::QuarterTurns,
    PlacementRule::HalfTurns { sideways: false },
    PlacementRule::HalfTurns { sideways: true },
    PlacementRule::FirstAngle,
];

/// Offers the parts' boxes in columns and in rows, on each stock alone. First fit places what that stock cannot take.
pub fn columns(search: &mut Search, budget: Budget) {
    let model = search.model;
    let plain = (0..model.stocks.len()).filter(|&stock| model.stocks[stock].clear_room.is_some());
    let (mut remnants, mut stocks): (Vec<_>, Vec<_>) = plain.partition(|&stock| model.stocks[stock].is_remnant);
    remnants.sort_by(|&a, &b| model.stocks[b].area.total_cmp(&model.stocks[a].area));
    stocks.extend(remnants.into_iter().take(MOST_REMNANTS));
    for stock in stocks {
        let mut plan = in_lines(model, stock, &mut budget.overtime().allowance());
        if !plan.is_complete(model) && !model.stocks[stock].is_strip() && !budget.is_spent() {
            plan = Placer::new(model, &search.no_fit).complete(plan, budget);
        }
        search.offer(plan);
    }
}

pub fn has_choices(model: &Model) -> bool {
    model.stocks.len() > 1 || NARROWER_RULES.iter().any(|rule| rule.narrows(model))
}

/// Offers first fit's layouts of the job with fewer angles, without its remnants, and on each size of stock alone.
pub fn with_fewer_choices(search: &mut Search, budget: Budget) {
    let model = search.model;
    let narrower = NARROWER_RULES.into_iter().filter(|rule| rule.narrows(model));
    let rules: Vec<_> = [PlacementRule::Centroid].into_iter().chain(narrower).collect();
    let sizes: Vec<_> = (0..model.stocks.len()).filter(|&stock| !model.stocks[stock].is_remnant).collect();
    let mut choices = vec![StockChoice::BestValue];
    if sizes.len() < model.stocks.len() && sizes.len() > 1 {
        choices.push(StockChoice::LargestRemnants(0));
    }
    if model.stocks.len() > 1 {
        choices.extend(sizes.into_iter().map(StockChoice::Only));
    }
    // The first try is the whole job, which first fit has made already.
    let tries: Vec<_> =
        rules.iter().flat_map(|&rule| choices.iter().map(move |&choice| (rule, choice))).skip(1).collect();
    let list = by_falling_area(model, &Plan::default().missing(model), !search.best().is_complete(model));
    for batch in tries.chunks(rayon::current_num_threads()) {
        if budget.is_spent() {
            return;
        }
        let placer = Placer::new(model, &search.no_fit);
        let round = budget.portion(1.0);
        let place =
            |&(rule, choice): &_| placer.extend(Plan::default(), list.clone(), rule, choice, &mut round.allowance());
        for plan in batch.par_iter().map(place).collect::<Vec<_>>() {
            search.offer(plan);
        }
    }
}
