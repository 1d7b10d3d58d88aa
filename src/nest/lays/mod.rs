//! Plans the lays of a cutting room: which garments go on which marker, and how many plies of each are cut.
//!
//! Nesting a marker is slow, and drafting a plan from estimated lengths is quick. So the two take turns: a draft names
//! markers, nesting them corrects the estimates, and the next draft knows better. Each marker is nested by [`solve`] on a
//! strip with no end, and is used only if it then fits the table.

mod draft;
mod estimate;
mod loose;
mod markers;
mod order;
mod plan;
mod planner;
mod schedule;
#[cfg(test)]
mod tests;

use std::time::Instant;

use self::order::LayOrder;
use self::plan::LayPlan;
use self::planner::Planner;
use self::schedule::Schedule;
use super::{MethodReport, NestError, Options, Outcome, Problem, Progress, StageReport, StockForm, check, solve};

/// What the report and the progress call this search.
const STAGE: &str = "lays";

/// As [`solve`], and obeys the problem's [`Laying`](super::Laying).
pub fn solve_in_lays(
    problem: &Problem,
    options: &Options,
    progress: &(dyn Fn(Progress) + Sync),
) -> Result<Outcome, NestError> {
    let is_strip = |stock: &usize| matches!(problem.stocks[*stock].form, StockForm::Strip { .. });
    let strips = Vec::from_iter((0..problem.stocks.len()).filter(is_strip));
    if strips.is_empty() || !problem.laying.has_rules() {
        return solve(problem, options, progress);
    }
    let (started, schedule) = (Instant::now(), Schedule::new(options));
    if problem.laying.garments.is_empty() && problem.laying.max_plies == 1 {
        return loose::solve_on_table(problem, &schedule, progress);
    }
    let order = LayOrder::new(problem);
    let mut best: Option<LayPlan> = None;
    let mut evaluations = 0;
    for (&strip, turn) in strips.iter().zip(1..) {
        let mut planner = Planner::new(&order, strip, &schedule);
        let show = |plan: &LayPlan| progress(plan.progress(STAGE, schedule.spent()));
        let plan = planner.run(f64::from(turn) / strips.len() as f64, &show)?;
        evaluations += planner.markers_nested();
        best = best.filter(|best| !plan.beats(best, problem)).or(Some(plan));
    }
    let layout = best.map(|plan| plan.layout(&order)).unwrap_or_default();
    let layout = check(problem, layout).map_err(NestError::NoValidLayout)?;
    let seconds = started.elapsed().as_secs_f64();
    let methods = vec![MethodReport { name: "lay-plan", seconds, found_layout: true }];
    let stages = vec![StageReport { name: STAGE, seconds, density: layout.density(), evaluations, methods }];
    Ok(Outcome { layout, stages, findings: Vec::new() })
}
