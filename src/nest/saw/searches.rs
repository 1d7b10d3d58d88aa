//! The saw's part in value correction, column generation and dives.

use rand::prelude::*;

use super::improve::{Cheapening, MOST_SHEETS};
use super::job::SawJob;
use super::plan::SawPlan;
use super::tree::CutTree;
use super::{pricing, sequential};
use crate::nest::budget::Allowance;
use crate::nest::cutting_stock::{CuttingPlan, Demand, DiveTerms, Pace, Pool, Program, SheetSearches};

/// The share of a dive's time in which it rounds, and the share of the rest in which it tries for cheaper stock.
const ROUNDING_SHARE: f64 = 0.7;
const CHEAPENING_SHARE: f64 = 0.5;
/// Pricing is a heuristic, so a plan may cost a little less than the linear program does.
const LEAST_COST_SHARE: f64 = 0.9995;

impl SheetSearches for SawJob {
    type Sheet = CutTree;
    type Plan = SawPlan;

    const PACE: Pace = Pace {
        rounds: 5,
        first_steps: 8,
        correction_plans: 6.0,
        seconds_per_cubed_part: 2.5e-8,
        least_solves: 25.0,
        round_in_solves: 25.0,
        // Pricing says when it has found all that it can.
        least_gain: 0.0,
        dive_in_solves: 100.0,
        most_dives: 12,
    };

    fn demand(&self) -> Demand {
        SawJob::demand(self)
    }

    fn empty_pool(&self) -> Pool<CutTree> {
        Pool::new(self.worths.clone(), self.stocks.iter().map(|stock| stock.cost).collect())
    }

    /// No bound tells how few cuts would do.
    fn is_optimal(&self, _: &SawPlan) -> bool {
        false
    }

    /// Only whole sheets count, as other methods see to the offcut.
    fn could_gain(&self, plan: &SawPlan, least_cost: f64) -> bool {
        let saving = if let [only] = &self.stocks[..] { only.cost } else { 0.0 };
        !plan.is_complete() || f64::from(plan.score.cost) - saving >= least_cost
    }

    fn least_cost(&self, program: Program, best: &SawPlan) -> Option<f64> {
        (program.is_solved && best.is_complete()).then_some(LEAST_COST_SHARE * program.cost)
    }

    fn starting_values(&self, best: &SawPlan) -> Vec<f64> {
        sequential::starting_values(self, if best.is_complete() { &self.areas } else { &self.worths })
    }

    fn fill_in_turn(&self, values: &[f64], steps: usize, random: &mut SmallRng, allowance: &mut Allowance) -> SawPlan {
        sequential::fill_in_turn(self, values, steps, random, allowance)
    }

    fn correct_values(&self, plan: &SawPlan, start: &[f64], values: &mut [f64]) {
        sequential::correct_values(self, plan, start, values);
    }

    fn generate(&self, pool: &mut Pool<CutTree>, random: &mut SmallRng, allowance: &mut Allowance) -> bool {
        pricing::generate(self, pool, random, allowance)
    }

    fn dive(
        &self,
        pool: &mut Pool<CutTree>,
        terms: DiveTerms,
        random: &mut SmallRng,
        allowance: &mut Allowance,
    ) -> SawPlan {
        let mut plan = allowance.spend(ROUNDING_SHARE, |allowance| pricing::dive(self, pool, random, allowance));
        // A dive often ends with a few parts on a sheet of their own, which the others can take.
        let mut attempt = Cheapening::new(self, &plan, terms.least_cost, random);
        if let Some(cheaper) =
            allowance.spend(CHEAPENING_SHARE, |allowance| attempt.as_mut()?.carry_on(random, allowance))
        {
            plan.keep_better(cheaper);
        }
        if !terms.is_hurried && plan.sheets() > MOST_SHEETS {
            let repeats = pool.cover(&self.demand(), allowance);
            plan.keep_better(SawPlan::of_repeats(self, pool, &repeats));
        }
        plan
    }
}
