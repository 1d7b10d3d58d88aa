//! The schedule for shortening the last sheet.
//!
//! A search soon commits to one arrangement of the large copies. So with time to spare, many start out, and after each
//! phase the worse half is dropped: successive halving. At the end all workers share the best one.
//!
//! In a long run even the best search comes to a dead end. A new one then takes its place.

use super::shrink::{ShrinkSearch, bound, copies, end, rank};
use super::tuning::has_few_copies;
use super::workers::Workers;
use crate::geometry::tolerance::SAME_END_SIZES;
use crate::nest::budget::Budget;
use crate::nest::model::Model;
use crate::nest::region::SheetRegion;
use crate::nest::stage::Search;

/// Workers exchange their best layouts this often. Each round wakes the threads, which takes some tens of microseconds.
const ROUND_SECONDS: f64 = 0.01;
/// The share of the time for the small cuts at the end.
const LATE_SHARE: f64 = 0.05;
/// What a first phase gives a search, in core seconds for each copy. After much less, its rank says little about
/// where it would end.
const FIRST_PHASE_SECONDS_PER_COPY: f64 = 0.03;
const MOST_HALVINGS: u32 = 7;

struct Schedule<'a, Observer> {
    workers: &'a mut Workers,
    best: Vec<SheetRegion>,
    goal: f64,
    /// A search that has not begun.
    unstarted: ShrinkSearch,
    /// The best regions reach the goal, or cannot get shorter.
    is_done: bool,
    on_better: Observer,
}

/// Returns the shortest regions found, and shows each improvement to `on_better`. Stops early at an end of `goal`.
pub fn shorten(
    search: &mut Search,
    workers: &mut Workers,
    regions: Vec<SheetRegion>,
    goal: f64,
    budget: Budget,
    on_better: impl FnMut(&mut Search, &[SheetRegion]),
) -> Vec<SheetRegion> {
    let model = search.model;
    let (threads, copies) = (workers.size(), copies(&regions));
    let affordable = budget.core_seconds() / (FIRST_PHASE_SECONDS_PER_COPY * copies as f64);
    let halvings = (1..=MOST_HALVINGS)
        .take_while(|&halvings| f64::from((halvings + 1) << halvings) <= affordable)
        .last()
        .unwrap_or(0);
    // With few copies to a sheet, gains come in rare leaps, and an early lead says nothing about them.
    let halvings = if has_few_copies(regions.len(), copies) { 0 } else { halvings };
    let (unstarted, is_done) = (ShrinkSearch::new(regions.clone(), goal), is_done(model, &regions, goal));
    let mut searches = vec![unstarted.clone(); 1 << halvings];
    let mut schedule = Schedule { workers, best: regions, goal, unstarted, is_done, on_better };
    let early = budget.portion(1.0 - LATE_SHARE);
    for halvings_left in (1..=halvings).rev() {
        let (phase, batches) = (early.portion(1.0 / f64::from(halvings_left + 1)), searches.len().div_ceil(threads));
        for (index, batch) in searches.chunks_mut(threads).enumerate() {
            // Workers that would be idle join a search.
            let mut groups: Vec<_> = batch.iter().cycle().take(threads).cloned().collect();
            schedule.run(search, &mut groups, batch.len(), phase.portion(1.0 / (batches - index) as f64), false);
            batch.swap_with_slice(&mut groups[..batch.len()]);
        }
        searches.sort_by(|a, b| {
            rank(model, &a.best).partial_cmp(&rank(model, &b.best)).unwrap_or(std::cmp::Ordering::Equal)
        });
        searches.truncate(searches.len() / 2);
    }
    let mut group = vec![searches.swap_remove(0); threads];
    schedule.run(search, &mut group, 1, early, false);
    group.iter_mut().for_each(|shrink| shrink.adopt(model, &schedule.best));
    schedule.run(search, &mut group, 1, budget.portion(1.0), true);
    schedule.best
}

fn is_done(model: &Model, regions: &[SheetRegion], goal: f64) -> bool {
    end(regions) <= goal.max(bound(model, regions) + 2.0 * SAME_END_SIZES)
}

impl<Observer: FnMut(&mut Search, &[SheetRegion])> Schedule<'_, Observer> {
    /// Searches whose indices differ by a multiple of `groups` share what they find.
    fn run(
        &mut self,
        search: &mut Search,
        searches: &mut [ShrinkSearch],
        groups: usize,
        budget: Budget,
        is_late: bool,
    ) {
        let model = search.model;
        while !budget.is_spent() && !self.is_done {
            let lateness = if is_late { budget.spent().max(1e-9) } else { 0.0 };
            self.workers.round(search, searches, budget.next(ROUND_SECONDS), |shrink, separator, pairs, round| {
                shrink.advance(separator, pairs, round, lateness)
            });
            for group in 0..groups {
                let members = searches[group..].iter().step_by(groups).map(|shrink| &shrink.best);
                let best = members
                    .reduce(|best, other| if rank(model, other) < rank(model, best) { other } else { best })
                    .cloned()
                    .unwrap_or_default();
                searches[group..].iter_mut().step_by(groups).for_each(|shrink| shrink.adopt(model, &best));
                if rank(model, &best) < rank(model, &self.best) {
                    (self.on_better)(search, &best);
                    (self.is_done, self.best) = (is_done(model, &best, self.goal), best);
                }
                if !is_late && searches[group].is_exhausted() {
                    searches[group..].iter_mut().step_by(groups).for_each(|shrink| shrink.clone_from(&self.unstarted));
                }
            }
            search.show_progress();
        }
        searches.iter_mut().for_each(ShrinkSearch::interrupt);
    }
}
