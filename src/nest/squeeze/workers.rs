//! The workers of one run of `squeeze`, and the rounds in which they work.
//!
//! Within a round no worker sees another, so there is no lock, and a work limit gives the same result every time.

use rayon::prelude::*;

use super::pairs::{PairCache, PairTables};
use super::quota::Quota;
use super::separation::Separator;
use crate::nest::budget::Budget;
use crate::nest::stage::Search;

pub struct Workers {
    cache: PairCache,
    separators: Vec<Separator>,
}

impl Workers {
    pub fn new(search: &mut Search, budget: Budget) -> Self {
        let separators =
            (0..rayon::current_num_threads()).map(|_| Separator::new(search.model, search.fork_random())).collect();
        Self { cache: PairCache::new(search.model, budget.core_seconds()), separators }
    }

    pub fn size(&self) -> usize {
        self.separators.len()
    }

    /// From now on, no copy moves to a later region than the quota allows.
    pub fn keep_to(&mut self, quota: &Quota) {
        self.separators.iter_mut().for_each(|separator| separator.layout.set_quota(quota.clone()));
    }

    /// Runs `work` on each task, of which there is at most one for each worker.
    pub fn round<Task: Send>(
        &mut self,
        search: &mut Search,
        tasks: &mut [Task],
        round: Budget,
        work: impl Fn(&mut Task, &mut Separator, PairTables, Budget) + Sync,
    ) {
        search.no_fit.trim();
        self.cache.trim();
        self.cache.turns = search.turns;
        let pairs = PairTables { model: search.model, no_fit: &search.no_fit, cache: &self.cache };
        tasks
            .par_iter_mut()
            .zip(&mut self.separators)
            .for_each(|(task, separator)| work(task, separator, pairs, round));
        search.evaluations +=
            self.separators.iter_mut().map(|separator| std::mem::take(&mut separator.moves)).sum::<u64>();
    }
}
