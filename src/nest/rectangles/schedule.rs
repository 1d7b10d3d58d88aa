//! Shares the time among the searches. In each round every thread works alone, and then the best plan is kept.

use rand::prelude::*;
use rayon::prelude::*;

use super::bound::is_optimal;
use super::improve::{cheapen, place_missing, shorten};
use super::job::BoxJob;
use super::pallet::Pallet;
use super::plan::BoxPlan;
use super::pricing::Pricing;
use super::sequential::{correct_values, fill_in_turn, starting_values};
use super::sheet::BoxSheet;
use crate::nest::budget::{Allowance, Budget};
use crate::nest::cutting_stock::{CountedPattern, MOST_PARTS, Pool};

/// With fewer sheets there is nothing to choose among.
const LEAST_SHEETS_FOR_PROGRAM: usize = 3;
/// With more different parts than this for each sheet, patterns hardly ever combine.
const MOST_PARTS_PER_SHEET: usize = 15;
/// The time must be enough for this many linear programs.
const LEAST_SOLVES: f64 = 50.0;
const SECONDS_PER_CUBED_PART: f64 = 8e-9;
/// Each phase's share of the time that is left when it starts.
const PALLET_SHARE: f64 = 0.7;
const CORRECTION_SHARE: f64 = 0.05;
const GENERATION_SHARE: f64 = 0.4;
const DIVE_SHARE: f64 = 0.6;
/// For a job that does not suit the linear program, and has too many sheets for ruin and recreate to get far.
const CORRECTION_SHARE_ALONE: f64 = 0.7;
const MOST_SHEETS_TO_REPACK: usize = 10;
/// Column generation ends with a round that gains less than this share of a sheet.
const LEAST_GAIN: f64 = 0.01;
const MOST_DIVES: usize = 10;
/// The share of a dive's time in which its plan is repacked.
const DIVE_REPACKING_SHARE: f64 = 0.3;
/// A dive gets at least the time of this many linear programs.
const DIVE_IN_SOLVES: f64 = 30.0;
/// The threads share what they found this often in each phase.
const ROUNDS: usize = 6;
/// Value correction searches each sheet more deeply until a plan takes this part of its time.
const CORRECTION_PLANS: f64 = 4.0;
/// A larger pool slows every linear program.
const MOST_PATTERNS: usize = 2000;
/// The share of repackings that first try for cheaper stock.
const CHEAPEN_SHARE: f64 = 0.8;
/// Pricing is a heuristic, so a plan may cost a little less than the linear program does.
const LEAST_COST_SHARE: f64 = 0.997;

/// Calls `offer` with each better plan. Returns whether more time would be of no use.
pub fn solve(job: &BoxJob, random: &mut SmallRng, budget: Budget, offer: &mut dyn FnMut(&BoxPlan)) -> bool {
    let best = fill_in_turn(job, &starting_values(job), 0, random, &mut budget.allowance());
    offer(&best);
    let mut search = BoxSearch {
        job,
        is_finished: is_optimal(job, &best),
        best,
        pool: job.empty_pool(),
        least_cost: 0.0,
        relax_seconds: 0.0,
        random,
        offer,
    };
    search.run(budget.portion(1.0));
    search.is_finished
}

struct BoxSearch<'a> {
    job: &'a BoxJob,
    best: BoxPlan,
    is_finished: bool,
    pool: Pool<BoxSheet>,
    /// A plan that costs less is unlikely to exist.
    least_cost: f64,
    /// What the last linear program took.
    relax_seconds: f64,
    random: &'a mut SmallRng,
    offer: &'a mut dyn FnMut(&BoxPlan),
}

impl BoxSearch<'_> {
    fn run(&mut self, budget: Budget) {
        let job = self.job;
        self.pool.extend(patterns_of(&self.best));
        if job.parts.len() == 1 {
            self.in_rounds(1, budget.portion(PALLET_SHARE), Self::pallets);
        }
        if self.suits_program(budget) {
            self.in_rounds(1, budget.portion(CORRECTION_SHARE), Self::correct_values);
            self.choose_patterns(budget);
        } else {
            let is_large = self.best.sheets() > MOST_SHEETS_TO_REPACK;
            let share = if is_large { CORRECTION_SHARE_ALONE } else { CORRECTION_SHARE };
            self.in_rounds(1, budget.portion(share), Self::correct_values);
        }
        self.in_rounds(ROUNDS, budget, Self::repack);
    }

    /// Whether there are patterns to choose among, and time for many linear programs.
    fn suits_program(&self, budget: Budget) -> bool {
        let (parts, sheets) = (self.job.parts.len(), self.best.sheets());
        let seconds = LEAST_SOLVES * SECONDS_PER_CUBED_PART * (parts as f64).powi(3);
        sheets >= LEAST_SHEETS_FOR_PROGRAM.max(parts / MOST_PARTS_PER_SHEET)
            && parts <= MOST_PARTS
            && seconds < budget.seconds_left()
    }

    /// Column generation while it gains, and then dives.
    fn choose_patterns(&mut self, budget: Budget) {
        if self.is_finished || budget.is_spent() {
            return;
        }
        let (pricing, mut gain) = (Pricing::new(self.job), f64::INFINITY);
        let least_gain = LEAST_GAIN * f64::from(self.best.score.cost) / self.best.sheets() as f64;
        self.in_rounds(ROUNDS, budget.portion(GENERATION_SHARE), |search, round| {
            if gain > least_gain {
                let before = search.least_cost;
                search.generate(&pricing, round);
                gain = (before - search.least_cost).abs();
            }
        });
        let diving = budget.portion(DIVE_SHARE);
        let dives = (diving.seconds() / self.relax_seconds / DIVE_IN_SOLVES) as usize;
        self.in_rounds(dives.clamp(1, MOST_DIVES), diving, |search, round| search.dive(&pricing, round));
    }

    fn in_rounds(&mut self, rounds: usize, budget: Budget, mut round: impl FnMut(&mut Self, Budget)) {
        let budget = budget.portion(1.0);
        for left in (1..=rounds).rev() {
            if !self.is_finished && !budget.is_spent() {
                round(self, budget.portion(1.0 / left as f64));
            }
        }
    }

    fn on_each_thread<R: Send>(
        &mut self,
        task: impl Fn(&BoxPlan, &Pool<BoxSheet>, &mut SmallRng) -> R + Sync,
    ) -> Vec<R> {
        let randoms: Vec<_> = (0..rayon::current_num_threads()).map(|_| SmallRng::from_rng(self.random)).collect();
        let (best, pool) = (&self.best, &self.pool);
        randoms.into_par_iter().with_max_len(1).map(|mut random| task(best, pool, &mut random)).collect()
    }

    fn consider(&mut self, plans: impl IntoIterator<Item = BoxPlan>) {
        if plans.into_iter().fold(false, |is_better, plan| self.best.keep_better(plan) | is_better) {
            (self.offer)(&self.best);
            self.is_finished = is_optimal(self.job, &self.best);
        }
    }

    /// For a job of one part: the best sheet of each stock, their cheapest mix, and the shortest last sheet.
    fn pallets(&mut self, budget: Budget) {
        let (job, stocks) = (self.job, self.job.stocks.len());
        let each = budget.portion(1.0 / stocks as f64).seconds();
        let pallet = |stock| Pallet::new(job, 0, stock, &mut budget.next(each).allowance());
        let pallets: Vec<_> = (0..stocks).map(pallet).collect();
        self.pool.extend(pallets.iter().flatten().filter_map(Pallet::fullest).cloned().map(BoxSheet::into_pattern));
        let repeats = self.pool.cover(&job.demand(), &mut budget.overtime().portion(0.2).allowance());
        let shortest = |(sheet, times): (BoxSheet, usize)| {
            let copies = sheet.counts().map(|(_, copies)| copies).sum();
            let shortest = pallets[sheet.stock].as_ref().and_then(|pallet| pallet.shortest(copies));
            (shortest.map_or(sheet, |shortest| shortest.limited(&mut [copies])), times)
        };
        let cover = BoxPlan::of_repeats(job, &self.pool, &repeats);
        self.consider([BoxPlan::new(job, cover.repeats.into_iter().map(shortest))]);
        // Where the partitions miss the best count, the other searches would miss it too.
        self.is_finished |= pallets.iter().all(|pallet| pallet.as_ref().is_some_and(|pallet| pallet.is_complete));
    }

    /// Plans of one sheet after another, each with more search than the last while the time allows.
    fn correct_values(&mut self, budget: Budget) {
        let job = self.job;
        let found = self.on_each_thread(|best, _, random| {
            let (mut allowance, mut values) = (budget.allowance(), starting_values(job));
            let (mut best, mut patterns, mut steps) = (best.clone(), Vec::new(), 4);
            while !allowance.is_over() {
                let before = allowance.seconds_left();
                let plan = fill_in_turn(job, &values, steps, random, &mut allowance);
                correct_values(job, &plan, &mut values);
                patterns.extend(patterns_of(&plan).take(MOST_PATTERNS - patterns.len()));
                best.keep_better(plan);
                if before - allowance.seconds_left() < budget.seconds() / CORRECTION_PLANS {
                    steps *= 2;
                }
            }
            (best, patterns)
        });
        let (plans, patterns): (Vec<_>, Vec<_>) = found.into_iter().unzip();
        self.pool.extend(patterns.into_iter().flatten());
        self.consider(plans);
    }

    fn generate(&mut self, pricing: &Pricing, budget: Budget) {
        let pools = self.on_each_thread(|_, pool, random| {
            let mut pool = pool.clone();
            pricing.generate(&mut pool, random, &mut budget.allowance());
            pool
        });
        self.merge(pools, budget);
    }

    fn merge(&mut self, pools: Vec<Pool<BoxSheet>>, budget: Budget) {
        let known = self.pool.len();
        self.pool.extend(pools.into_iter().flat_map(|mut pool| pool.take_patterns().split_off(known)));
        let mut allowance = budget.overtime().allowance();
        let before = allowance.seconds_left();
        let relaxation = self.pool.relax(&self.job.demand(), &mut allowance);
        self.relax_seconds = before - allowance.seconds_left();
        self.pool.prune(&relaxation, MOST_PATTERNS);
        self.least_cost = relaxation.cost;
    }

    fn dive(&mut self, pricing: &Pricing, budget: Budget) {
        let (job, least_cost) = (self.job, self.least_cost);
        let found = self.on_each_thread(|_, pool, random| {
            let (mut pool, mut allowance) = (pool.clone(), budget.allowance());
            let reserve = budget.seconds() * DIVE_REPACKING_SHARE;
            let mut plan = pricing.dive(&mut pool, reserve, random, &mut allowance);
            repack(job, &mut plan, least_cost, random, &mut allowance);
            pool.extend(patterns_of(&plan));
            (plan, pool)
        });
        let (plans, pools): (Vec<_>, Vec<_>) = found.into_iter().unzip();
        self.consider(plans);
        self.merge(pools, budget);
    }

    fn repack(&mut self, budget: Budget) {
        let (job, least_cost) = (self.job, self.least_cost);
        let plans = self.on_each_thread(|best, _, random| {
            let mut plan = best.clone();
            repack(job, &mut plan, least_cost, random, &mut budget.allowance());
            plan
        });
        self.consider(plans);
    }
}

fn patterns_of(plan: &BoxPlan) -> impl Iterator<Item = CountedPattern<BoxSheet>> {
    plan.repeats.iter().map(|(sheet, _)| sheet.clone().into_pattern())
}

fn repack(job: &BoxJob, plan: &mut BoxPlan, least_cost: f64, random: &mut SmallRng, allowance: &mut Allowance) {
    if !plan.is_complete() {
        plan.keep_better(place_missing(job, plan, random, allowance));
    }
    while !allowance.is_over()
        && random.random_bool(CHEAPEN_SHARE)
        && let Some(cheaper) = cheapen(job, plan, least_cost * LEAST_COST_SHARE, random, allowance)
    {
        plan.keep_better(cheaper);
    }
    if !allowance.is_over() {
        plan.keep_better(shorten(job, plan, random, allowance));
    }
}
