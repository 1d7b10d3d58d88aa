//! Which searches a job of boxes gets, and for how long.

use std::sync::OnceLock;

use rand::prelude::*;

use super::bound::is_optimal;
use super::improve::{cheapen, place_missing, shorten};
use super::job::BoxJob;
use super::pallet::Pallet;
use super::plan::BoxPlan;
use super::pricing::Pricing;
use super::sequential::{correct_values, fill_in_turn, starting_values};
use super::sheet::BoxSheet;
use crate::nest::budget::{Allowance, Budget};
use crate::nest::cutting_stock::{
    CuttingPlan, Demand, DiveTerms, MOST_PARTS, Pace, Pool, Program, Schedule, SheetSearches,
};

/// Each phase's share of the time that is left when it starts.
const PALLET_SHARE: f64 = 0.7;
const CORRECTION_SHARE: f64 = 0.05;
/// For a job that does not suit the linear program, and has too many sheets for ruin and recreate to get far.
const CORRECTION_SHARE_ALONE: f64 = 0.7;
const MOST_SHEETS_TO_REPACK: usize = 10;
/// The share of a dive's time in which its plan is repacked.
const DIVE_REPACKING_SHARE: f64 = 0.3;
/// The share of repackings that first try for cheaper stock.
const CHEAPEN_SHARE: f64 = 0.8;
/// Pricing is a heuristic, so a plan may cost a little less than the linear program does.
const LEAST_COST_SHARE: f64 = 0.997;

struct BoxSearches<'a> {
    job: &'a BoxJob,
    /// Its tables take milliseconds to lay out, and many jobs never need them.
    pricing: OnceLock<Pricing<'a>>,
}

/// Calls `offer` with each better plan. Returns whether more time would be of no use.
pub fn solve(job: &BoxJob, random: &mut SmallRng, budget: Budget, offer: &mut dyn FnMut(&BoxPlan)) -> bool {
    let first = fill_in_turn(job, &starting_values(job), 0, random, &mut budget.allowance());
    offer(&first);
    let searches = BoxSearches { job, pricing: OnceLock::new() };
    let mut on_round = |best: &BoxPlan, is_better: bool| {
        if is_better {
            offer(best);
        }
    };
    let mut schedule = Schedule::new(&searches, first, random, &mut on_round);
    let parts = job.parts.len();
    if parts == 1 {
        schedule.in_rounds(1, budget.portion(PALLET_SHARE), pallets);
    }
    let sheets = schedule.best.sheets();
    let suits_program = parts <= MOST_PARTS && BoxSearches::PACE.suits_program(parts, sheets, budget.seconds_left());
    let is_alone = !suits_program && sheets > MOST_SHEETS_TO_REPACK;
    schedule.correct_values(budget.portion(if is_alone { CORRECTION_SHARE_ALONE } else { CORRECTION_SHARE }));
    if suits_program {
        schedule.choose_patterns(budget);
    }
    schedule.in_rounds(BoxSearches::PACE.rounds, budget, |schedule, round| {
        let plans = schedule.on_each_thread(round, |known, random, allowance| {
            repacked(job, known.best.clone(), known.least_cost, random, allowance)
        });
        schedule.consider(plans);
    });
    schedule.is_finished
}

/// For a job of one part: the best sheet of each stock, their cheapest mix, and the shortest last sheet.
fn pallets(schedule: &mut Schedule<BoxSearches>, budget: Budget) {
    let job = schedule.searches.job;
    let stocks = job.stocks.len();
    let each = budget.portion(1.0 / stocks as f64).seconds();
    let pallet = |stock| Pallet::new(job, 0, stock, &mut budget.next(each).allowance());
    let pallets: Vec<_> = (0..stocks).map(pallet).collect();
    schedule.pool.extend(pallets.iter().flatten().filter_map(Pallet::fullest).cloned().map(BoxSheet::into_pattern));
    let repeats = schedule.pool.cover(&job.demand(), &mut budget.overtime().portion(0.2).allowance());
    let shortest = |(sheet, times): (BoxSheet, usize)| {
        let copies = sheet.counts().map(|(_, copies)| copies).sum();
        let shortest = pallets[sheet.stock].as_ref().and_then(|pallet| pallet.shortest(copies));
        (shortest.map_or(sheet, |shortest| shortest.limited(&mut [copies])), times)
    };
    let cover = BoxPlan::of_repeats(job, &schedule.pool, &repeats);
    schedule.consider([BoxPlan::new(job, cover.repeats.into_iter().map(shortest))]);
    // Where the partitions miss the best count, the other searches would miss it too.
    schedule.is_finished |= pallets.iter().all(|pallet| pallet.as_ref().is_some_and(|pallet| pallet.is_complete));
}

fn repacked(
    job: &BoxJob,
    mut plan: BoxPlan,
    least_cost: f64,
    random: &mut SmallRng,
    allowance: &mut Allowance,
) -> BoxPlan {
    if !plan.is_complete() {
        plan.keep_better(place_missing(job, &plan, random, allowance));
    }
    while !allowance.is_over()
        && random.random_bool(CHEAPEN_SHARE)
        && let Some(cheaper) = cheapen(job, &plan, least_cost, random, allowance)
    {
        plan.keep_better(cheaper);
    }
    if !allowance.is_over() {
        plan.keep_better(shorten(job, &plan, random, allowance));
    }
    plan
}

impl BoxSearches<'_> {
    fn pricing(&self) -> &Pricing<'_> {
        self.pricing.get_or_init(|| Pricing::new(self.job))
    }
}

impl SheetSearches for BoxSearches<'_> {
    type Sheet = BoxSheet;
    type Plan = BoxPlan;

    const PACE: Pace = Pace {
        rounds: 6,
        first_steps: 4,
        correction_plans: 4.0,
        seconds_per_cubed_part: 8e-9,
        least_solves: 50.0,
        round_in_solves: 3.0,
        least_gain: 0.01,
        dive_in_solves: 30.0,
        most_dives: 10,
    };

    fn demand(&self) -> Demand {
        self.job.demand()
    }

    fn empty_pool(&self) -> Pool<BoxSheet> {
        self.job.empty_pool()
    }

    fn is_optimal(&self, plan: &BoxPlan) -> bool {
        is_optimal(self.job, plan)
    }

    /// Where no sheet can be saved, a dive may still shorten the last one.
    fn could_gain(&self, _: &BoxPlan, _: f64) -> bool {
        true
    }

    fn least_cost(&self, program: Program, _: &BoxPlan) -> Option<f64> {
        Some(LEAST_COST_SHARE * program.cost)
    }

    fn starting_values(&self, _: &BoxPlan) -> Vec<f64> {
        starting_values(self.job)
    }

    fn fill_in_turn(&self, values: &[f64], steps: usize, random: &mut SmallRng, allowance: &mut Allowance) -> BoxPlan {
        fill_in_turn(self.job, values, steps, random, allowance)
    }

    fn correct_values(&self, plan: &BoxPlan, start: &[f64], values: &mut [f64]) {
        correct_values(self.job, plan, start, values);
    }

    fn generate(&self, pool: &mut Pool<BoxSheet>, random: &mut SmallRng, allowance: &mut Allowance) -> bool {
        self.pricing().generate(pool, random, allowance);
        false
    }

    fn dive(
        &self,
        pool: &mut Pool<BoxSheet>,
        terms: DiveTerms,
        random: &mut SmallRng,
        allowance: &mut Allowance,
    ) -> BoxPlan {
        let plan = self.pricing().dive(pool, terms.seconds * DIVE_REPACKING_SHARE, random, allowance);
        repacked(self.job, plan, terms.least_cost, random, allowance)
    }
}
