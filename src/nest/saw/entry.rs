//! A saw job from its first layout to its best.

use std::time::Instant;

use rand::prelude::*;

use super::adapter::Adapter;
use super::fillers::with_fillers;
use super::plan::SawPlan;
use super::schedule::{methods, useful};
use super::sequential::first_plan;
use crate::nest::budget::Budget;
use crate::nest::cutting_stock::Schedule;
use crate::nest::stage::MethodReport;
use crate::nest::{Layout, Problem, Saw};

/// The best plan so far.
pub struct Standing {
    /// The parts' area over the stock used, both with their kerf.
    pub density: f64,
    pub sheets: usize,
    /// For each pattern, its stock.
    pub stocks: Vec<usize>,
}

pub struct SawNesting<'a> {
    adapter: Adapter<'a>,
    best: SawPlan,
}

impl<'a> SawNesting<'a> {
    /// Makes a first plan, however little time there is.
    pub fn new(problem: &'a Problem, rule: &Saw, budget: Budget) -> Self {
        let adapter = Adapter::new(problem, rule);
        Self { best: first_plan(&adapter.job, &mut budget.allowance()), adapter }
    }

    /// The best plan, with fillers.
    pub fn layout(&self, budget: Budget) -> Layout {
        self.adapter.layout(&with_fillers(&self.adapter.job, &self.best, &mut budget.allowance()))
    }

    pub fn standing(&self) -> Standing {
        self.standing_of(&self.best)
    }

    /// Searches for better plans, and adds what ran to `reports`.
    pub fn improve(
        &mut self,
        seed: u64,
        budget: Budget,
        show: &(dyn Fn(Standing) + Sync),
        reports: &mut Vec<MethodReport>,
    ) {
        let job = &self.adapter.job;
        let mut show = |plan: &SawPlan, _| show(self.standing_of(plan));
        let mut random = SmallRng::seed_from_u64(seed);
        let mut schedule = Schedule::new(job, self.best.clone(), &mut random, &mut show);
        schedule.least_cost = job.cost_of_area();
        let budget = useful(job, &self.best, budget);
        for method in methods(job, &self.best, budget.seconds()) {
            let started = Instant::now();
            let before = schedule.best.score.clone();
            method.run(&mut schedule, budget);
            let found_layout = schedule.best.score < before;
            reports.iter_mut().for_each(|earlier| earlier.found_layout &= !found_layout);
            reports.push(MethodReport { name: method.name(), seconds: started.elapsed().as_secs_f64(), found_layout });
        }
        self.best = schedule.best;
    }

    fn standing_of(&self, plan: &SawPlan) -> Standing {
        let job = &self.adapter.job;
        let placed = job.area(&job.demand().copies) - job.area(&plan.missing);
        let stock: f64 = plan.stacks.iter().map(|stack| stack.times as f64 * job.room_area(stack.tree.stock)).sum();
        let used = stock - plan.stacks.last().map_or(0.0, |last| last.tree.tally(job).offcut);
        Standing {
            density: if used > 0.0 { (placed / used).min(1.0) } else { 0.0 },
            sheets: plan.sheets(),
            stocks: plan.stacks.iter().map(|stack| stack.tree.stock).collect(),
        }
    }
}
