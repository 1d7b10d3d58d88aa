//! Shares the time among the methods. In each round every thread works alone, and then the best plan is kept.

use rand::prelude::*;
use rayon::prelude::*;

use super::improve::{Cheapening, MOST_SHEETS, place_missing, shorten, simplify};
use super::job::SawJob;
use super::plan::SawPlan;
use super::pricing::{dive, generate};
use super::regroup::regroup;
use super::sequential::{correct_values, fill_in_turn, starting_values};
use super::tree::CutTree;
use crate::nest::budget::{Allowance, Budget};
use crate::nest::cutting_stock::Pool;

/// A few copies have few plans: a job of ten is given a second at most, and one of forty a minute.
const SECONDS_PER_CUBED_COPY: f64 = 1e-3;
/// With fewer sheets there is nothing for a linear program to choose among.
const LEAST_SHEETS_FOR_PROGRAM: usize = 3;
/// With more different parts than this for each sheet, patterns hardly ever combine.
const MOST_PARTS_PER_SHEET: usize = 15;
/// The time must be enough for this many linear programs.
const LEAST_SOLVES: f64 = 25.0;
const SECONDS_PER_CUBED_PART: f64 = 2.5e-8;
/// Each method's share of the time that is left when it starts.
const CORRECTION_SHARE: f64 = 0.04;
const GENERATION_SHARE: f64 = 0.4;
const DIVE_SHARE: f64 = 0.6;
const REPACKING_SHARE: f64 = 0.75;
const REGROUPING_SHARE: f64 = 0.5;
/// The share of a dive's time in which it rounds. The rest goes to bettering its plan.
const ROUNDING_SHARE: f64 = 0.7;
/// For a job that does not suit the linear program, and has too many sheets for ruin and recreate to get far.
const CORRECTION_SHARE_ALONE: f64 = 0.7;
/// The share of a round of finishing that goes to the offcut. The rest goes to the cuts.
const SHORTENING_SHARE: f64 = 0.5;
/// The threads share what they found this often in each method.
const ROUNDS: usize = 5;
/// Finishing ends after this many rounds in a row that gained nothing.
const MOST_IDLE_ROUNDS: usize = 2;
/// Repacking looks this often whether another thread has saved a sheet.
const REPACKING_ROUNDS: usize = 40;
/// An attempt at cheaper stock that had a choice of sheets or of stock is given up after this many rounds.
const ROUNDS_PER_ATTEMPT: usize = 4;
const MOST_DIVES: usize = 12;
/// A dive gets at least the time of this many linear programs.
const DIVE_IN_SOLVES: f64 = 100.0;
/// Value correction searches each sheet more deeply until a plan takes this part of its time.
const CORRECTION_PLANS: f64 = 6.0;
/// A larger pool slows every linear program.
const MOST_PATTERNS: usize = 2000;
/// Pricing is a heuristic, so a plan may cost a little less than the linear program does.
const LEAST_COST_SHARE: f64 = 0.9995;

/// A way to better a plan, with its share of the time that is left.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Method {
    /// Plans of one sheet after another.
    CorrectValues(f64),
    /// Column generation, and dives from it.
    ChoosePatterns,
    /// Ruin and recreate, to place more or to do with cheaper stock.
    Repack,
    Regroup,
    /// Fewer cuts and a larger offcut.
    Finish,
}

impl Method {
    pub fn name(self) -> &'static str {
        match self {
            Self::CorrectValues(_) => "sheet-by-sheet",
            Self::ChoosePatterns => "patterns",
            Self::Repack => "repack",
            Self::Regroup => "fewer-patterns",
            Self::Finish => "fewer-cuts",
        }
    }
}

/// The methods that suit a job, given a first plan and the seconds for the search.
pub fn methods(job: &SawJob, first: &SawPlan, seconds: f64) -> Vec<Method> {
    let parts = job.parts.len();
    let sheets = first.sheets();
    let suits_program = sheets >= LEAST_SHEETS_FOR_PROGRAM.max(parts / MOST_PARTS_PER_SHEET)
        && LEAST_SOLVES * solve_seconds(job) < seconds;
    let is_alone = !suits_program && sheets > MOST_SHEETS || !first.is_complete() && sheets < LEAST_SHEETS_FOR_PROGRAM;
    let could_repeat = sheets > 1 && job.parts.iter().any(|part| part.copies > 1);
    let methods = [
        Some(Method::CorrectValues(if is_alone { CORRECTION_SHARE_ALONE } else { CORRECTION_SHARE })),
        suits_program.then_some(Method::ChoosePatterns),
        Some(Method::Repack),
        could_repeat.then_some(Method::Regroup),
        Some(Method::Finish),
    ];
    methods.into_iter().flatten().collect()
}

/// An estimate for one linear program from scratch, which nothing can cut short.
fn solve_seconds(job: &SawJob) -> f64 {
    SECONDS_PER_CUBED_PART * (job.parts.len() as f64).powi(3)
}

/// The linear program on the patterns of all threads.
struct MergedProgram {
    cost: f64,
    /// What it took to solve.
    seconds: f64,
}

pub struct SawSearch<'a> {
    job: &'a SawJob,
    pub best: SawPlan,
    pool: Pool<CutTree>,
    /// A plan that costs less is unlikely to exist.
    least_cost: f64,
    random: SmallRng,
    /// It hears of the best plan after each round.
    show: &'a (dyn Fn(&SawPlan) + Sync),
}

impl<'a> SawSearch<'a> {
    pub fn new(job: &'a SawJob, first: SawPlan, seed: u64, show: &'a (dyn Fn(&SawPlan) + Sync)) -> Self {
        let rate = |stock: usize| job.stocks[stock].cost / job.room_area(stock);
        let least_cost = (0..job.stocks.len()).map(rate).fold(f64::INFINITY, f64::min) * job.area(&job.demand().copies);
        let least_cost = least_cost * (1.0 - 1e-6);
        Self { job, best: first, pool: job.empty_pool(), least_cost, random: SmallRng::seed_from_u64(seed), show }
    }

    /// As much of a budget as the job can use.
    pub fn useful<'b>(&self, budget: Budget<'b>) -> Budget<'b> {
        let copies: usize = self.job.parts.iter().map(|part| part.copies).sum();
        budget.next(if self.best.stacks.is_empty() { 0.0 } else { SECONDS_PER_CUBED_COPY * (copies as f64).powi(3) })
    }

    pub fn run(&mut self, method: Method, budget: Budget) {
        match method {
            Method::CorrectValues(share) => self.in_rounds(1, budget.portion(share), Self::correct_values),
            Method::ChoosePatterns => self.choose_patterns(budget),
            Method::Repack => self.repack(budget.portion(REPACKING_SHARE)),
            Method::Regroup => self.regroup(budget.portion(REGROUPING_SHARE)),
            Method::Finish => self.finish(budget),
        }
    }

    fn in_rounds(&mut self, rounds: usize, budget: Budget, mut round: impl FnMut(&mut Self, Budget)) {
        for left in (1..=rounds).rev() {
            if !budget.is_spent() {
                round(self, budget.portion(1.0 / left as f64));
            }
        }
    }

    fn randoms(&mut self) -> Vec<SmallRng> {
        (0..rayon::current_num_threads()).map(|_| SmallRng::from_rng(&mut self.random)).collect()
    }

    fn on_each_thread<R: Send>(
        &mut self,
        budget: Budget,
        task: impl Fn(&Self, &mut SmallRng, &mut Allowance) -> R + Sync,
    ) -> Vec<R> {
        let randoms = self.randoms().into_par_iter().with_max_len(1);
        randoms.map(|mut random| task(self, &mut random, &mut budget.allowance())).collect()
    }

    /// Returns whether one of the plans is the best so far.
    fn consider(&mut self, plans: impl IntoIterator<Item = SawPlan>) -> bool {
        let is_better = plans.into_iter().fold(false, |is_better, plan| self.best.keep_better(plan) | is_better);
        (self.show)(&self.best);
        is_better
    }

    /// Whether some stock is cheap enough to be saved, as far as the bound tells.
    fn could_be_cheaper(&self) -> bool {
        let saving = if let [only] = &self.job.stocks[..] { only.cost } else { 0.0 };
        !self.best.is_complete() || f64::from(self.best.score.cost) - saving >= self.least_cost
    }

    /// Plans of one sheet after another, each with more search than the last while the time allows.
    fn correct_values(&mut self, budget: Budget) {
        let job = self.job;
        let start = starting_values(job, if self.best.is_complete() { &job.areas } else { &job.worths });
        let found = self.on_each_thread(budget, |search, random, allowance| {
            let mut best = search.best.clone();
            let mut values = start.clone();
            let mut steps = 8;
            let mut patterns = Vec::from_iter(best.patterns());
            while !allowance.is_over() {
                let before = allowance.seconds_left();
                let plan = fill_in_turn(job, &values, steps, random, allowance);
                correct_values(job, &plan, &start, &mut values);
                patterns.extend(plan.patterns().take(MOST_PATTERNS.saturating_sub(patterns.len())));
                best.keep_better(plan);
                if before - allowance.seconds_left() < budget.seconds() / CORRECTION_PLANS {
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
    fn choose_patterns(&mut self, budget: Budget) {
        let job = self.job;
        let mut is_solved = false;
        let mut solve_seconds = solve_seconds(job);
        let generating = budget.portion(GENERATION_SHARE);
        let rounds = (generating.seconds() / solve_seconds / LEAST_SOLVES) as usize;
        self.in_rounds(rounds.clamp(1, ROUNDS), generating, |search, round| {
            if !is_solved && search.could_be_cheaper() {
                let found = search.on_each_thread(round, |search, random, allowance| {
                    let mut pool = search.pool.clone();
                    (generate(job, &mut pool, random, allowance), pool)
                });
                let (ends, pools): (Vec<_>, Vec<_>) = found.into_iter().unzip();
                is_solved = ends.contains(&true);
                let merged = search.merge(pools, round);
                solve_seconds = merged.seconds;
                if is_solved && search.best.is_complete() {
                    search.least_cost = LEAST_COST_SHARE * merged.cost;
                }
            }
        });
        let diving = budget.portion(DIVE_SHARE);
        let dives = (diving.seconds() / solve_seconds / DIVE_IN_SOLVES) as usize;
        self.in_rounds(dives.clamp(1, MOST_DIVES), diving, |search, round| {
            if search.could_be_cheaper() {
                let found = search.on_each_thread(round, |search, random, allowance| {
                    let mut pool = search.pool.clone();
                    let mut plan = allowance.spend(ROUNDING_SHARE, |allowance| dive(job, &mut pool, random, allowance));
                    // A dive often ends with a few parts on a sheet of their own, which the others can take.
                    let mut attempt = Cheapening::new(job, &plan, search.least_cost, random);
                    if let Some(cheaper) =
                        allowance.spend(0.5, |allowance| attempt.as_mut()?.carry_on(random, allowance))
                    {
                        plan.keep_better(cheaper);
                    }
                    if dives > 1 && plan.sheets() > MOST_SHEETS {
                        let repeats = pool.cover(&job.demand(), allowance);
                        plan.keep_better(SawPlan::of_repeats(job, &pool, &repeats));
                    }
                    pool.extend(plan.patterns());
                    (plan, pool)
                });
                let (plans, pools): (Vec<_>, Vec<_>) = found.into_iter().unzip();
                search.consider(plans);
                if dives > 1 {
                    search.merge(pools, round);
                }
            }
        });
    }

    /// Joins the threads' pools, and keeps the patterns that the linear program finds most useful.
    fn merge(&mut self, pools: Vec<Pool<CutTree>>, budget: Budget) -> MergedProgram {
        let known = self.pool.len();
        self.pool.extend(pools.into_iter().flat_map(|mut pool| pool.take_patterns().split_off(known)));
        let mut allowance = budget.overtime().allowance();
        let before = allowance.seconds_left();
        let relaxation = self.pool.relax(&self.job.demand(), &mut allowance);
        self.pool.prune(&relaxation, MOST_PATTERNS);
        MergedProgram { cost: relaxation.cost, seconds: before - allowance.seconds_left() }
    }

    fn repack(&mut self, budget: Budget) {
        let job = self.job;
        self.in_rounds(ROUNDS, budget, |search, round| {
            if !search.best.is_complete() {
                let plans = search.on_each_thread(round, |search, random, allowance| {
                    place_missing(job, &search.best, random, allowance)
                });
                search.consider(plans);
            }
        });
        let has_choice = job.stocks.len() > 1 || self.best.sheets() > MOST_SHEETS;
        let mut workers = Vec::from_iter(self.randoms().into_iter().map(|random| (random, None)));
        let mut rounds = 0_usize;
        self.in_rounds(REPACKING_ROUNDS, budget, |search, round| {
            let best = &search.best;
            let least_cost = search.least_cost;
            let carry_on = |(random, attempt): &mut (SmallRng, Option<Cheapening<'a>>)| {
                let mut allowance = round.allowance();
                let mut found = None;
                loop {
                    if attempt.is_none() {
                        *attempt = Cheapening::new(job, found.as_ref().unwrap_or(best), least_cost, random);
                    }
                    match attempt.as_mut().and_then(|attempt| attempt.carry_on(random, &mut allowance)) {
                        Some(cheaper) => (found, *attempt) = (Some(cheaper), None),
                        None => return found,
                    }
                }
            };
            let plans: Vec<_> = workers.par_iter_mut().with_max_len(1).filter_map(carry_on).collect();
            rounds += 1;
            if search.consider(plans) || has_choice && rounds.is_multiple_of(ROUNDS_PER_ATTEMPT) {
                workers.iter_mut().for_each(|(_, attempt)| *attempt = None);
            }
        });
    }

    /// Fewer patterns, until a round finds none.
    fn regroup(&mut self, budget: Budget) {
        let mut is_gaining = true;
        self.in_rounds(ROUNDS, budget, |search, round| {
            if is_gaining && search.best.stacks.len() > 1 {
                let plans = search.on_each_thread(round, |search, random, allowance| {
                    let mut best = search.best.clone();
                    while !allowance.is_over() {
                        if let Some(plan) = regroup(search.job, &best, random, allowance) {
                            best.keep_better(plan);
                        }
                    }
                    best
                });
                is_gaining = search.consider(plans);
            }
        });
    }

    /// A larger offcut and fewer cuts, until rounds gain no more.
    fn finish(&mut self, budget: Budget) {
        let job = self.job;
        let mut failures = 0;
        self.in_rounds(ROUNDS, budget, |search, round| {
            if failures < MOST_IDLE_ROUNDS {
                let plans = search.on_each_thread(round, |search, random, allowance| {
                    let best = &search.best;
                    let shorter = allowance.spend(SHORTENING_SHARE, |allowance| shorten(job, best, random, allowance));
                    let mut plan = if shorter.score.patterns > best.score.patterns { best.clone() } else { shorter };
                    plan.keep_better(simplify(job, &plan, random, allowance));
                    plan
                });
                failures = if search.consider(plans) { 0 } else { failures + 1 };
            }
        });
    }
}
