//! Shares the time among value correction, column generation and dives. In each round every thread works alone, and
//! then the best plan is kept.

use rand::prelude::*;
use rayon::prelude::*;

use super::{CountedPattern, Demand, Pool};
use crate::nest::budget::{Allowance, Budget};

/// With fewer sheets there is nothing for a linear program to choose among.
pub const LEAST_SHEETS_FOR_PROGRAM: usize = 3;
/// With more different parts than this for each sheet, patterns hardly ever combine.
const MOST_PARTS_PER_SHEET: usize = 15;
/// Each phase's share of the time that is left when it starts.
const GENERATION_SHARE: f64 = 0.4;
const DIVE_SHARE: f64 = 0.6;
/// A larger pool slows every linear program.
const MOST_PATTERNS: usize = 2000;

/// How a kind of sheet is best given its time. It depends on how fast its searches are beside the linear program.
pub struct Pace {
    /// The threads share what they found this often in each phase.
    pub rounds: usize,
    /// Value correction first searches each sheet for this many steps, and doubles them until a plan takes the
    /// `correction_plans`-th part of its time.
    pub first_steps: usize,
    pub correction_plans: f64,
    /// What one linear program takes from scratch, which nothing can cut short.
    pub seconds_per_cubed_part: f64,
    /// A job must have the time for this many linear programs, and each round of column generation for `round_in_solves`.
    pub least_solves: f64,
    pub round_in_solves: f64,
    /// Column generation ends with a round that gains less than this share of a sheet.
    pub least_gain: f64,
    /// A dive gets at least the time of this many linear programs.
    pub dive_in_solves: f64,
    pub most_dives: usize,
}

impl Pace {
    /// Whether an order has patterns to choose among, and the time for many linear programs.
    pub fn suits_program(&self, parts: usize, sheets: usize, seconds: f64) -> bool {
        sheets >= LEAST_SHEETS_FOR_PROGRAM.max(parts / MOST_PARTS_PER_SHEET)
            && self.least_solves * self.solve_seconds(parts) < seconds
    }

    fn solve_seconds(&self, parts: usize) -> f64 {
        self.seconds_per_cubed_part * (parts as f64).powi(3)
    }
}

/// A whole order on sheets.
pub trait CuttingPlan: Clone + Send + Sync {
    type Sheet: Clone + Send + Sync;

    fn patterns(&self) -> impl Iterator<Item = CountedPattern<Self::Sheet>>;
    /// The mean cost of its sheets.
    fn sheet_cost(&self) -> f64;
    /// Becomes `other` if that is better, and returns whether it was.
    fn keep_better(&mut self, other: Self) -> bool;
}

/// The searches that make one kind of sheet for a job.
pub trait SheetSearches: Sync {
    type Sheet: Clone + Send + Sync;
    type Plan: CuttingPlan<Sheet = Self::Sheet>;
    const PACE: Pace;

    fn demand(&self) -> Demand;
    fn empty_pool(&self) -> Pool<Self::Sheet>;

    /// Whether no search at all could better `plan`.
    fn is_optimal(&self, plan: &Self::Plan) -> bool;
    /// Whether other patterns might better `plan`, if nothing costs less than `least_cost`.
    fn could_gain(&self, plan: &Self::Plan, least_cost: f64) -> bool;
    /// The cost below which a plan is unlikely to exist, if the program tells it.
    fn least_cost(&self, program: Program, best: &Self::Plan) -> Option<f64>;

    fn starting_values(&self, best: &Self::Plan) -> Vec<f64>;
    /// One sheet after another, each searched for so many `steps`.
    fn fill_in_turn(
        &self,
        values: &[f64],
        steps: usize,
        random: &mut SmallRng,
        allowance: &mut Allowance,
    ) -> Self::Plan;
    /// Raises the values of the parts that `plan` has on poor sheets.
    fn correct_values(&self, plan: &Self::Plan, start: &[f64], values: &mut [f64]);

    /// Column generation for the whole order. Returns whether it ended because nothing more could be found.
    fn generate(&self, pool: &mut Pool<Self::Sheet>, random: &mut SmallRng, allowance: &mut Allowance) -> bool;
    /// Rounds the linear program to a plan, and betters that.
    fn dive(
        &self,
        pool: &mut Pool<Self::Sheet>,
        terms: DiveTerms,
        random: &mut SmallRng,
        allowance: &mut Allowance,
    ) -> Self::Plan;
}

/// The linear program on the patterns of all threads.
#[derive(Clone, Copy)]
pub struct Program {
    pub cost: f64,
    /// Column generation has just ended because it found nothing more.
    pub is_solved: bool,
}

#[derive(Clone, Copy)]
pub struct DiveTerms {
    pub seconds: f64,
    pub least_cost: f64,
    /// The time affords only this one dive.
    pub is_hurried: bool,
}

pub struct Schedule<'a, S: SheetSearches> {
    pub searches: &'a S,
    pub best: S::Plan,
    pub pool: Pool<S::Sheet>,
    /// A plan that costs less is unlikely to exist.
    pub least_cost: f64,
    /// More time would be of no use.
    pub is_finished: bool,
    /// What the last linear program took.
    solve_seconds: f64,
    random: &'a mut SmallRng,
    /// It hears of the best plan after each round, and whether the round has bettered it.
    on_round: &'a mut dyn FnMut(&S::Plan, bool),
}

/// What a thread knows at the start of a round.
pub struct Known<'a, S: SheetSearches> {
    pub best: &'a S::Plan,
    pub least_cost: f64,
    pool: &'a Pool<S::Sheet>,
}

impl<'a, S: SheetSearches> Schedule<'a, S> {
    pub fn new(
        searches: &'a S,
        first: S::Plan,
        random: &'a mut SmallRng,
        on_round: &'a mut dyn FnMut(&S::Plan, bool),
    ) -> Self {
        let mut pool = searches.empty_pool();
        pool.extend(first.patterns());
        let is_finished = searches.is_optimal(&first);
        let solve_seconds = S::PACE.solve_seconds(searches.demand().copies.len());
        Self { searches, best: first, pool, least_cost: 0.0, is_finished, solve_seconds, random, on_round }
    }

    pub fn in_rounds(&mut self, rounds: usize, budget: Budget, mut round: impl FnMut(&mut Self, Budget)) {
        for left in (1..=rounds).rev() {
            if !self.is_finished && !budget.is_spent() {
                round(self, budget.portion(1.0 / left as f64));
            }
        }
    }

    /// A stream of random numbers for each thread.
    pub fn randoms(&mut self) -> Vec<SmallRng> {
        (0..rayon::current_num_threads()).map(|_| SmallRng::from_rng(self.random)).collect()
    }

    pub fn on_each_thread<R: Send>(
        &mut self,
        budget: Budget,
        task: impl Fn(&Known<S>, &mut SmallRng, &mut Allowance) -> R + Sync,
    ) -> Vec<R> {
        let randoms = self.randoms().into_par_iter().with_max_len(1);
        let known = Known { best: &self.best, least_cost: self.least_cost, pool: &self.pool };
        randoms.map(|mut random| task(&known, &mut random, &mut budget.allowance())).collect()
    }

    /// Returns whether one of the plans is the best so far.
    pub fn consider(&mut self, plans: impl IntoIterator<Item = S::Plan>) -> bool {
        let is_better = plans.into_iter().fold(false, |is_better, plan| self.best.keep_better(plan) | is_better);
        (self.on_round)(&self.best, is_better);
        self.is_finished |= is_better && self.searches.is_optimal(&self.best);
        is_better
    }

    /// Plans of one sheet after another, each with more search than the last while the time allows.
    pub fn correct_values(&mut self, budget: Budget) {
        if self.is_finished || budget.is_spent() {
            return;
        }
        let searches = self.searches;
        let start = searches.starting_values(&self.best);
        let found = self.on_each_thread(budget, |known, random, allowance| {
            let mut best = known.best.clone();
            let mut values = start.clone();
            let mut steps = S::PACE.first_steps;
            let mut patterns = Vec::new();
            while !allowance.is_over() {
                let before = allowance.seconds_left();
                let plan = searches.fill_in_turn(&values, steps, random, allowance);
                searches.correct_values(&plan, &start, &mut values);
                patterns.extend(plan.patterns().take(MOST_PATTERNS - patterns.len()));
                best.keep_better(plan);
                if before - allowance.seconds_left() < budget.seconds() / S::PACE.correction_plans {
                    steps = steps.saturating_mul(2);
                }
            }
            (best, patterns)
        });
        let (plans, patterns): (Vec<_>, Vec<_>) = found.into_iter().unzip();
        self.pool.extend(patterns.into_iter().flatten());
        self.consider(plans);
    }

    /// Column generation while it gains, and then dives while they could.
    pub fn choose_patterns(&mut self, budget: Budget) {
        self.generate(budget.portion(GENERATION_SHARE));
        self.dive(budget.portion(DIVE_SHARE));
    }

    fn generate(&mut self, budget: Budget) {
        let searches = self.searches;
        let rounds = (budget.seconds() / self.solve_seconds / S::PACE.round_in_solves) as usize;
        let least_gain = S::PACE.least_gain * self.best.sheet_cost();
        let mut cost = f64::INFINITY;
        let mut is_gaining = true;
        self.in_rounds(rounds.clamp(1, S::PACE.rounds), budget, |schedule, round| {
            if is_gaining && searches.could_gain(&schedule.best, schedule.least_cost) {
                let found = schedule.on_each_thread(round, |known, random, allowance| {
                    let mut pool = known.pool.clone();
                    (searches.generate(&mut pool, random, allowance), pool)
                });
                let (ends, pools): (Vec<_>, Vec<_>) = found.into_iter().unzip();
                let is_solved = ends.contains(&true);
                let before = std::mem::replace(&mut cost, schedule.merge(pools, is_solved, round));
                is_gaining = !is_solved && (before - cost).abs() >= least_gain;
            }
        });
    }

    fn dive(&mut self, budget: Budget) {
        let searches = self.searches;
        let dives = (budget.seconds() / self.solve_seconds / S::PACE.dive_in_solves) as usize;
        self.in_rounds(dives.clamp(1, S::PACE.most_dives), budget, |schedule, round| {
            if searches.could_gain(&schedule.best, schedule.least_cost) {
                let terms =
                    DiveTerms { seconds: round.seconds(), least_cost: schedule.least_cost, is_hurried: dives <= 1 };
                let found = schedule.on_each_thread(round, |known, random, allowance| {
                    let mut pool = known.pool.clone();
                    let plan = searches.dive(&mut pool, terms, random, allowance);
                    pool.extend(plan.patterns());
                    (plan, pool)
                });
                let (plans, pools): (Vec<_>, Vec<_>) = found.into_iter().unzip();
                schedule.consider(plans);
                if !terms.is_hurried {
                    schedule.merge(pools, false, round);
                }
            }
        });
    }

    /// Joins the threads' pools, keeps the patterns that the linear program finds most useful, and returns its cost.
    fn merge(&mut self, pools: Vec<Pool<S::Sheet>>, is_solved: bool, budget: Budget) -> f64 {
        let known = self.pool.len();
        self.pool.extend(pools.into_iter().flat_map(|mut pool| pool.take_patterns().split_off(known)));
        let mut allowance = budget.overtime().allowance();
        let before = allowance.seconds_left();
        let relaxation = self.pool.relax(&self.searches.demand(), &mut allowance);
        self.solve_seconds = before - allowance.seconds_left();
        self.pool.prune(&relaxation, MOST_PATTERNS);
        let program = Program { cost: relaxation.cost, is_solved };
        self.least_cost = self.searches.least_cost(program, &self.best).unwrap_or(self.least_cost);
        relaxation.cost
    }
}
