//! Shares one limit among many searches.

use std::cell::Cell;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

use crate::nest::{Limit, Options};

pub struct Schedule<'a> {
    options: &'a Options,
    started: Instant,
    /// The share of a work limit that has been handed out.
    handed_out: Cell<f64>,
    searches: Cell<u64>,
}

impl<'a> Schedule<'a> {
    pub fn new(options: &'a Options) -> Self {
        Self { options, started: Instant::now(), handed_out: Cell::new(0.0), searches: Cell::new(0) }
    }

    pub fn seed(&self) -> u64 {
        self.options.seed
    }

    /// The whole limit, of all threads together.
    pub fn core_seconds(&self) -> f64 {
        match self.options.limit {
            Limit::Work(units) => units,
            Limit::Deadline(end) => {
                end.saturating_duration_since(self.started).as_secs_f64() * self.options.threads as f64
            }
        }
    }

    /// From 0 to 1.
    pub fn spent(&self) -> f64 {
        match self.options.limit {
            _ if self.options.stop.load(Relaxed) => 1.0,
            Limit::Work(_) => self.handed_out.get(),
            Limit::Deadline(end) => {
                let whole = end.saturating_duration_since(self.started).as_secs_f64();
                (self.started.elapsed().as_secs_f64() / whole.max(f64::MIN_POSITIVE)).min(1.0)
            }
        }
    }

    /// For a search with a seed of its own, which takes this `share` of the whole limit, or what is left of it.
    pub fn next(&self, share: f64) -> Options {
        let share = share.clamp(0.0, 1.0 - self.spent());
        self.handed_out.set((self.handed_out.get() + share).min(1.0));
        let limit = match self.options.limit {
            Limit::Work(units) => Limit::Work(share * units),
            Limit::Deadline(end) => {
                Limit::Deadline(Instant::now() + end.saturating_duration_since(self.started).mul_f64(share))
            }
        };
        let seed = self.options.seed.wrapping_add(self.searches.replace(self.searches.get() + 1));
        Options { limit, seed, ..self.options.clone() }
    }
}
