//! Fills stock with as many whole sets of parts as it holds, by nesting several numbers of sets.

use std::time::Instant;

use super::{Limit, MOST_COPIES, NestError, Options, Outcome, Problem, Progress, Reason, solve};

/// The share of the limit in which first fit narrows the number down.
const FIRST_FIT_SHARE: f64 = 0.2;
/// A search seldom gets more than this share of further sets onto the stock.
const LIKELY_GAIN: f64 = 0.15;

/// A part of a set. The problem's quantity for it is as many as the stock has the area for.
#[derive(Clone, Copy, Debug)]
pub struct SetMember {
    pub part: usize,
    /// In one set.
    pub copies: usize,
}

/// As [`solve`], but the `members` are placed in whole sets. Their quantities in `problem` become those of the outcome.
///
/// If not even one set fits, the outcome is that for one set, with the rest of it left out.
pub fn solve_in_sets(
    problem: &mut Problem,
    members: &[SetMember],
    options: &Options,
    progress: &(dyn Fn(Progress) + Sync),
) -> Result<Outcome, NestError> {
    let area = |member: &SetMember| problem.parts[member.part].shape.area();
    let set_area: f64 = members.iter().map(|member| member.copies as f64 * area(member)).sum();
    let by_area = members.iter().map(|member| (problem.parts[member.part].quantity + 1) as f64 * area(member));
    let by_count = members.iter().map(|member| problem.parts[member.part].quantity / member.copies);
    let Some(most) = by_count.max() else { return solve(problem, options, progress) };
    let most = most
        .min((by_area.fold(0.0, f64::max) / set_area) as usize)
        .min(MOST_COPIES / members.iter().map(|member| member.copies).sum::<usize>());
    // Whatever else fills the stock must leave room for the sets.
    for member in members {
        let priority = &mut problem.parts[member.part].priority;
        *priority = (*priority).max(i32::MIN + 1);
    }
    let mut bisection = Bisection { problem, members, progress, sets: 0, outcome: None, spent: 0.0 };
    bisection.run(most, &Options { pipeline: vec!["ff".into()], ..options.clone() }, FIRST_FIT_SHARE)?;
    let hoped = (bisection.sets as f64 * (1.0 + LIKELY_GAIN)) as usize + 1;
    bisection.run(hoped.min(most), options, 1.0)?;
    let sets = bisection.sets.max(1);
    bisection.order(sets);
    match bisection.outcome {
        Some(outcome) => Ok(outcome),
        None => solve(problem, &Options { pipeline: vec!["ff".into()], ..options.clone() }, progress),
    }
}

struct Bisection<'a> {
    problem: &'a mut Problem,
    members: &'a [SetMember],
    progress: &'a (dyn Fn(Progress) + Sync),
    /// The most sets that have fitted, and their layout.
    sets: usize,
    outcome: Option<Outcome>,
    /// The share of the limit that is used.
    spent: f64,
}

impl Bisection<'_> {
    /// Looks for the most sets up to `most`, until the share `until` of the limit is spent.
    fn run(&mut self, mut most: usize, options: &Options, until: f64) -> Result<(), NestError> {
        while self.sets < most {
            let share = (until - self.spent) / f64::from((most - self.sets).ilog2() + 1);
            let limit = match options.limit {
                Limit::Work(units) => Limit::Work(share * units),
                Limit::Deadline(end) => {
                    let now = Instant::now();
                    let of_the_rest = (share / (1.0 - self.spent).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
                    Limit::Deadline(now + end.saturating_duration_since(now).mul_f64(of_the_rest))
                }
            };
            let sets = (self.sets + most).div_ceil(2);
            self.order(sets);
            let show = |now: Progress| (self.progress)(Progress { spent: self.spent + share * now.spent, ..now });
            let outcome = solve(self.problem, &Options { limit, ..options.clone() }, &show)?;
            self.spent += share;
            let mut ran_out = outcome.layout.layout().left_out.iter().filter(|left| left.reason == Reason::StockRanOut);
            if ran_out.any(|left| self.members.iter().any(|member| member.part == left.part)) {
                most = sets - 1;
            } else {
                self.sets = sets;
                self.outcome = Some(outcome);
            }
        }
        Ok(())
    }

    fn order(&mut self, sets: usize) {
        for member in self.members {
            self.problem.parts[member.part].quantity = sets * member.copies;
        }
    }
}
