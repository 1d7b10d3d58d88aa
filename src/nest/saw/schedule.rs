//! Which methods a job for a saw gets, and for how long.

use rand::prelude::*;
use rayon::prelude::*;

use super::improve::{Cheapening, MOST_SHEETS, place_missing, shorten, simplify};
use super::job::SawJob;
use super::plan::SawPlan;
use super::regroup::regroup;
use crate::nest::budget::Budget;
use crate::nest::cutting_stock::{CuttingPlan, LEAST_SHEETS_FOR_PROGRAM, Schedule, SheetSearches};

/// A few copies have few plans: a job of ten is given a second at most, and one of forty a minute.
const SECONDS_PER_CUBED_COPY: f64 = 1e-3;
/// Each method's share of the time that is left when it starts.
const CORRECTION_SHARE: f64 = 0.04;
const REPACKING_SHARE: f64 = 0.75;
const REGROUPING_SHARE: f64 = 0.5;
/// For a job that does not suit the linear program, and has too many sheets for ruin and recreate to get far.
const CORRECTION_SHARE_ALONE: f64 = 0.7;
/// The share of a round of finishing that goes to the offcut. The rest goes to the cuts.
const SHORTENING_SHARE: f64 = 0.5;
/// Finishing ends after this many rounds in a row that gained nothing.
const MOST_IDLE_ROUNDS: usize = 2;
/// Repacking looks this often whether another thread has saved a sheet.
const REPACKING_ROUNDS: usize = 40;
/// An attempt at cheaper stock that had a choice of sheets or of stock is given up after this many rounds.
const ROUNDS_PER_ATTEMPT: usize = 4;

type SawSchedule<'a> = Schedule<'a, SawJob>;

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

    pub fn run(self, schedule: &mut SawSchedule, budget: Budget) {
        match self {
            Self::CorrectValues(share) => schedule.correct_values(budget.portion(share)),
            Self::ChoosePatterns => schedule.choose_patterns(budget),
            Self::Repack => repack(schedule, budget.portion(REPACKING_SHARE)),
            Self::Regroup => lessen_patterns(schedule, budget.portion(REGROUPING_SHARE)),
            Self::Finish => finish(schedule, budget),
        }
    }
}

/// The methods that suit a job, given a first plan and the seconds for the search.
pub fn methods(job: &SawJob, first: &SawPlan, seconds: f64) -> Vec<Method> {
    let sheets = first.sheets();
    let suits_program = SawJob::PACE.suits_program(job.parts.len(), sheets, seconds);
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

/// As much of a budget as the job can use.
pub fn useful<'a>(job: &SawJob, first: &SawPlan, budget: Budget<'a>) -> Budget<'a> {
    let copies: usize = job.parts.iter().map(|part| part.copies).sum();
    budget.next(if first.stacks.is_empty() { 0.0 } else { SECONDS_PER_CUBED_COPY * (copies as f64).powi(3) })
}

fn repack<'a>(schedule: &mut SawSchedule<'a>, budget: Budget) {
    let job = schedule.searches;
    schedule.in_rounds(SawJob::PACE.rounds, budget, |schedule, round| {
        if !schedule.best.is_complete() {
            let plans = schedule
                .on_each_thread(round, |known, random, allowance| place_missing(job, known.best, random, allowance));
            schedule.consider(plans);
        }
    });
    let has_choice = job.stocks.len() > 1 || schedule.best.sheets() > MOST_SHEETS;
    let mut workers = Vec::from_iter(schedule.randoms().into_iter().map(|random| (random, None)));
    let mut rounds = 0_usize;
    schedule.in_rounds(REPACKING_ROUNDS, budget, |schedule, round| {
        let best = &schedule.best;
        let least_cost = schedule.least_cost;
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
        if schedule.consider(plans) || has_choice && rounds.is_multiple_of(ROUNDS_PER_ATTEMPT) {
            workers.iter_mut().for_each(|(_, attempt)| *attempt = None);
        }
    });
}

/// Fewer patterns, until a round finds none.
fn lessen_patterns(schedule: &mut SawSchedule, budget: Budget) {
    let job = schedule.searches;
    let mut is_gaining = true;
    schedule.in_rounds(SawJob::PACE.rounds, budget, |schedule, round| {
        if is_gaining && schedule.best.stacks.len() > 1 {
            let plans = schedule.on_each_thread(round, |known, random, allowance| {
                let mut best = known.best.clone();
                while !allowance.is_over() {
                    if let Some(plan) = regroup(job, &best, random, allowance) {
                        best.keep_better(plan);
                    }
                }
                best
            });
            is_gaining = schedule.consider(plans);
        }
    });
}

/// A larger offcut and fewer cuts, until rounds gain no more.
fn finish(schedule: &mut SawSchedule, budget: Budget) {
    let job = schedule.searches;
    let mut failures = 0;
    schedule.in_rounds(SawJob::PACE.rounds, budget, |schedule, round| {
        if failures < MOST_IDLE_ROUNDS {
            let plans = schedule.on_each_thread(round, |known, random, allowance| {
                let best = known.best;
                let shorter = allowance.spend(SHORTENING_SHARE, |allowance| shorten(job, best, random, allowance));
                let mut plan = if shorter.score.patterns > best.score.patterns { best.clone() } else { shorter };
                plan.keep_better(simplify(job, &plan, random, allowance));
                plan
            });
            failures = if schedule.consider(plans) { 0 } else { failures + 1 };
        }
    });
}
