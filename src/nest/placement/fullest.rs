//! Searches for the fullest single sheet that a list of parts can give.
//!
//! With a few large parts to a sheet, which ones share it matters more than how they lie. A search over all sheets
//! sees no gain in perfecting one of them, and this does.

use rand::prelude::*;

use super::sheet::{PlacementRule, Placer};
use crate::nest::budget::Allowance;
use crate::nest::model::Turns;
use crate::nest::plan::Pattern;

/// The copies of the current sheet that a try keeps, in their order. One other part goes in among them.
const KEPT_SHARE: f64 = 0.85;
/// A try may be this much emptier and still replace the current sheet, which gets the search out of local optima.
const ACCEPTED_LOSS: f64 = 0.01;
/// Tries without a gain before the search starts afresh.
const PATIENCE: usize = 300;

impl<'a> Placer<'a> {
    /// The best pattern of `stock` found within the allowance, and what is left of `list`.
    pub fn fullest(
        &'a self,
        stock: usize,
        list: &[usize],
        turns: Turns,
        random: &mut SmallRng,
        allowance: &mut Allowance,
    ) -> (Pattern, Vec<usize>) {
        let model = self.model;
        let attempt = |list: &[usize], allowance: &mut Allowance| {
            let (pattern, rest) = self.fill(stock, list, PlacementRule::AsListed, allowance);
            (pattern.footprint(model), pattern, rest)
        };
        let mut best = attempt(list, allowance);
        let (mut current, mut stale) = (best.clone(), 0);
        while !allowance.is_over() && !best.1.is_full(model) {
            let starts_afresh = stale >= PATIENCE;
            let (mut kept, mut others): (Vec<_>, Vec<_>) = current
                .1
                .copies
                .iter()
                .map(|copy| copy.orientation)
                .partition(|_| !starts_afresh && random.random_bool(KEPT_SHARE));
            others.extend(&current.2);
            // Large parts tend to come first, each at a random angle.
            others.sort_by_cached_key(|&orientation| {
                (random.random::<f64>() / model.part_of(orientation).footprint).to_bits()
            });
            others
                .iter_mut()
                .for_each(|orientation| *orientation = model.part_of(*orientation).random_orientation(turns, random));
            if let Some(entrant) = (!others.is_empty()).then(|| others.remove(0)) {
                kept.insert(random.random_range(0..=kept.len()), entrant);
            }
            kept.extend(others);
            let next = attempt(&kept, allowance);
            allowance.charge(1e-6);
            stale = if starts_afresh || next.0 > current.0 + 1e-9 { 0 } else { stale + 1 };
            if next.0 > best.0 {
                best = next.clone();
            }
            if starts_afresh || next.0 > current.0 * (1.0 - ACCEPTED_LOSS) {
                current = next;
            }
        }
        (best.1, best.2)
    }
}
