//! Moves a sheet's copies onto cheaper stock, where they can be squeezed enough.

use super::shorten::shorten;
use super::workers::Workers;
use crate::geometry::Rect;
use crate::nest::budget::Budget;
use crate::nest::model::Model;
use crate::nest::placement::{PlacementRule, Placer, by_falling_area};
use crate::nest::plan::{Pattern, Plan};
use crate::nest::region::SheetRegion;
use crate::nest::stage::Search;

/// Each candidate that fails takes its whole share of the time, so only the likeliest are tried.
const MOST_TRIES: usize = 3;

pub fn restock(search: &mut Search, workers: &mut Workers, kept: usize, budget: Budget) {
    let (model, mut failed) = (search.model, Vec::new());
    while failed.len() < MOST_TRIES && !budget.is_spent() {
        let Some((sheet, stock)) = likeliest(model, search.best(), kept, &failed) else { return };
        let (share, mut plan) = (budget.portion(0.5), search.best().clone());
        let list = by_falling_area(model, &plan.sheets[sheet].counts(model), false);
        let (empty, endless) =
            (Pattern::new(model, stock, Vec::new()), Rect { x1: f64::INFINITY, ..model.stocks[stock].room });
        let (long, _) = Placer::new(model, &search.no_fit).top_up(
            &empty,
            endless,
            &list,
            PlacementRule::Centroid,
            &mut share.allowance(),
        );
        let goal = model.stocks[stock].room.x1 + model.tolerance;
        let mut region = SheetRegion::new(model, &long);
        region.room.x1 = f64::INFINITY;
        let is_whole = long.copies.len() == plan.sheets[sheet].copies.len();
        match is_whole.then(|| shorten(search, workers, vec![region], goal, share, |_, _| {})).as_deref() {
            Some([region]) if region.pattern.end <= goal => {
                plan.sheets[sheet] = region.to_pattern(model);
                if !search.offer(plan) {
                    failed.push((sheet, stock));
                }
            }
            _ => failed.push((sheet, stock)),
        }
    }
}

/// The sheet and the cheaper stock on which its copies would lie loosest.
fn likeliest(model: &Model, plan: &Plan, kept: usize, failed: &[(usize, usize)]) -> Option<(usize, usize)> {
    let is_spare = |stock: &usize| {
        plan.sheets.iter().filter(|pattern| pattern.stock == *stock).count() < model.stocks[*stock].quantity
    };
    let spare: Vec<_> = (0..model.stocks.len())
        .filter(|&stock| model.stocks[stock].clear_room.is_some() && !model.stocks[stock].is_strip())
        .filter(is_spare)
        .collect();
    let pairs = (kept..plan.sheets.len()).flat_map(|sheet| spare.iter().map(move |&stock| (sheet, stock)));
    let cheaper = pairs.filter(|pair| {
        model.stocks[pair.1].cost < model.stocks[plan.sheets[pair.0].stock].cost && !failed.contains(pair)
    });
    let densities = cheaper
        .map(|(sheet, stock)| (plan.sheets[sheet].footprint(model) / model.stocks[stock].room.area(), (sheet, stock)));
    densities.filter(|(density, _)| *density <= 1.0).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, pair)| pair)
}
