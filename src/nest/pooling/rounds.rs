//! Runs the search several times within one limit, each time on some of a pool's copies.

use std::collections::HashMap;
use std::sync::Mutex;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use super::pool::{Pool, Portion};
use crate::nest::pipeline::{chosen_stages, solve_with};
use crate::nest::stage::Stage;
use crate::nest::{Limit, NestError, Options, Outcome, PartDemand, Problem, Progress, Reason, Sheet, Stock};

pub struct Rounds<'a> {
    pool: &'a Pool<'a>,
    options: Options,
    progress: &'a (dyn Fn(Progress) + Sync),
    started: Instant,
    /// The share of the limit that is used.
    spent: f64,
    /// What was last shown of a layout of the whole job.
    shown: Mutex<Option<Progress>>,
}

/// A search's layout, with kinds for its parts.
pub struct Nested {
    pub sheets: Vec<Sheet>,
    /// For each kind that lacks copies.
    pub reasons: HashMap<usize, Reason>,
    /// As the search gave it.
    pub outcome: Outcome,
}

impl Nested {
    pub fn new(outcome: Outcome, kind_of: impl Fn(usize) -> usize) -> Self {
        let layout = outcome.layout.layout();
        let mut sheets = layout.sheets.clone();
        sheets.iter_mut().flat_map(|sheet| &mut sheet.placements).for_each(|copy| copy.part = kind_of(copy.part));
        let reasons = layout.left_out.iter().map(|left| (kind_of(left.part), left.reason)).collect();
        Self { sheets, reasons, outcome }
    }

    pub fn has_run_out(&self) -> bool {
        self.reasons.values().any(|&reason| reason == Reason::StockRanOut)
    }
}

impl<'a> Rounds<'a> {
    pub fn new(pool: &'a Pool<'a>, options: Options, progress: &'a (dyn Fn(Progress) + Sync)) -> Self {
        Self { pool, options, progress, started: Instant::now(), spent: 0.0, shown: Mutex::new(None) }
    }

    /// The share of the limit that is left.
    pub fn left(&self) -> f64 {
        1.0 - self.spent
    }

    pub fn is_over(&self) -> bool {
        self.options.stop.load(Relaxed) || matches!(self.options.limit, Limit::Deadline(end) if end <= Instant::now())
    }

    /// Lets the further rounds take no longer than `times` the rounds so far, or than `least`.
    pub fn end_within(&mut self, times: f64, least: Duration) {
        if let Limit::Deadline(end) = &mut self.options.limit {
            *end = (*end).min(Instant::now() + self.started.elapsed().mul_f64(times).max(least));
        }
    }

    /// Nests the whole job, in a `share` of what is left of the limit.
    pub fn nest_whole(&mut self, portions: &[Portion], share: f64) -> Result<Nested, NestError> {
        self.nest(portions, self.pool.kinds.stocks.clone(), share, true, None)
    }

    /// As [`Rounds::nest_whole`], with one more stage after those that were chosen.
    pub fn nest_whole_then(&mut self, last: &dyn Stage, share: f64) -> Result<Nested, NestError> {
        self.nest(&self.pool.portions(), self.pool.kinds.stocks.clone(), share, true, Some(last))
    }

    /// Nests some of the job on so many `sheets` of each stock. Progress goes on showing the whole job's layout.
    pub fn nest_some(&mut self, portions: &[Portion], sheets: &[Option<usize>], share: f64) -> Option<Nested> {
        // A stock without sheets would still count as a choice, which some methods of search avoid.
        let offered = Vec::from_iter((0..sheets.len()).filter(|&stock| sheets[stock] != Some(0)));
        let stock = |&stock: &usize| Stock { quantity: sheets[stock], ..self.pool.kinds.stocks[stock].clone() };
        let mut nested = self.nest(portions, offered.iter().map(stock).collect(), share, false, None).ok()?;
        nested.sheets.iter_mut().for_each(|sheet| sheet.stock = offered[sheet.stock]);
        Some(nested)
    }

    fn nest(
        &mut self,
        portions: &[Portion],
        stocks: Vec<Stock>,
        share: f64,
        is_whole: bool,
        last: Option<&dyn Stage>,
    ) -> Result<Nested, NestError> {
        let kinds = &self.pool.kinds;
        let demand = |&Portion { kind, quantity, filler, priority }: &Portion| PartDemand {
            quantity,
            filler,
            priority,
            ..kinds.parts[kind].clone()
        };
        let problem = Problem { parts: portions.iter().map(demand).collect(), stocks, ..kinds.clone() };
        let own = share * self.left();
        let limit = match self.options.limit {
            Limit::Work(units) => Limit::Work(own * units),
            Limit::Deadline(end) => {
                let now = Instant::now();
                Limit::Deadline(now + end.saturating_duration_since(now).mul_f64(share))
            }
        };
        let show = |now: Progress| {
            let shown = self.shown.lock().map_or(None, |mut shown| {
                *shown = if is_whole { Some(now) } else { *shown };
                *shown
            });
            if let Some(shown) = shown {
                (self.progress)(Progress { spent: self.spent + own * now.spent, ..shown });
            }
        };
        let mut stages = chosen_stages(&self.options)?;
        stages.extend(last);
        let outcome = solve_with(&problem, &Options { limit, ..self.options.clone() }, &stages, &show);
        self.spent += own;
        // A round that is tried again must not fail in the same way.
        self.options.seed = self.options.seed.wrapping_add(1);
        Ok(Nested::new(outcome?, |part| portions[part].kind))
    }
}
