//! Gives back the remnants that a search has made needless.

use crate::nest::budget::Budget;
use crate::nest::placement::{PlacementRule, Placer, by_falling_area};
use crate::nest::stage::Search;

/// Gives back each remnant whose copies fit into the gaps of the other sheets.
pub fn release_remnants(search: &mut Search, budget: Budget) {
    let model = search.model;
    for index in (0..search.best().sheets.len()).rev() {
        if !model.stocks[search.best().sheets[index].stock].is_remnant || budget.is_spent() {
            continue;
        }
        let (placer, mut plan) = (Placer::new(model, &search.no_fit), search.best().clone());
        let mut list = by_falling_area(model, &plan.sheets.remove(index).counts(model), false);
        for sheet in plan.sheets.iter_mut().rev() {
            if !list.is_empty() && !budget.is_spent() {
                (*sheet, list) = placer.top_up(
                    sheet,
                    model.stocks[sheet.stock].room,
                    &list,
                    PlacementRule::Centroid,
                    &mut budget.portion(1.0).allowance(),
                );
            }
        }
        search.offer(plan);
    }
}
