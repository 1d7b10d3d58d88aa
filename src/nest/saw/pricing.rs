//! Finds sheets that lower the cost of the linear program, and rounds its solution to a plan.

use rand::prelude::*;

use super::job::{SawJob, area_of};
use super::knapsack::Knapsack;
use super::plan::SawPlan;
use super::sequential::{cut, finish};
use super::table::best_sheet;
use super::tree::CutTree;
use crate::nest::budget::Allowance;
use crate::nest::cutting_stock::{CountedPattern, Demand, LEAST_SHARE, Pool, Relaxation};

/// Each round of pricing searches from this share of the sheets in use, for so many steps each.
const START_SHARE: f64 = 0.15;
const LEAST_STARTS: usize = 6;
const SEARCH_STEPS: usize = 40;
/// A part is in a table if its copies cover this share of a sheet.
const PLENTIFUL_SHARE: f64 = 0.3;
/// Column generation ends after this many rounds in a row that found nothing, and a step of a dive after this many.
const MOST_FAILURES: usize = 30;
const MOST_FAILURES_IN_DIVE: usize = 3;
/// A step of a dive gets at least the time of this many linear programs.
const STEP_IN_SOLVES: f64 = 3.0;
/// A dive's first step holds back up to this much of each pattern, so that dives differ.
const DIVE_NOISE: f64 = 0.5;
/// A sheet must beat its threshold by this share to be worth a column.
const LEAST_GAIN: f64 = 1e-6;
/// A part that the program gets for nothing still goes into gaps, at this share of the usual value of its area: after
/// rounding it may be needed.
const LEAST_VALUE: f64 = 1e-4;

/// The best sheet of the parts of which a table, which hardly counts, will seldom take too many.
pub fn table_sheet(
    job: &SawJob,
    empty: CutTree,
    values: &[f64],
    copies: &[usize],
    allowance: &mut Allowance,
) -> CutTree {
    let least = PLENTIFUL_SHARE * area_of(empty.room);
    let plentiful = |(&copies, area): (&usize, &f64)| if copies as f64 * area >= least { copies } else { 0 };
    best_sheet(job, empty, values, &Vec::from_iter(copies.iter().zip(&job.areas).map(plentiful)), allowance)
}

/// Column generation for the whole order. Returns whether it ended because nothing more could be found.
pub fn generate(job: &SawJob, pool: &mut Pool<CutTree>, random: &mut SmallRng, allowance: &mut Allowance) -> bool {
    let demand = job.demand();
    let mut failures = 0;
    pool.generate(&demand, allowance, |pool, relaxation, allowance| {
        let found = price(job, &demand, pool, relaxation, random, allowance);
        failures = if found.is_empty() { failures + 1 } else { 0 };
        (failures < MOST_FAILURES).then_some(found)
    });
    failures >= MOST_FAILURES
}

/// Cuts the sheets that the relaxation is surest of, looks for patterns that suit the remainder, and so on. It paces
/// itself to end with the allowance.
pub fn dive(job: &SawJob, pool: &mut Pool<CutTree>, random: &mut SmallRng, allowance: &mut Allowance) -> SawPlan {
    let mut demand = job.demand();
    let mut stacks = Vec::new();
    while !demand.is_met() && (stacks.is_empty() || !allowance.is_over()) {
        let before = allowance.seconds_left();
        let mut failures = 0;
        let mut steps_left = None;
        let mut relaxation = pool.generate(&demand, allowance, |pool, relaxation, allowance| {
            let spent = before - allowance.seconds_left();
            let affordable = before / spent / STEP_IN_SOLVES;
            let steps = *steps_left.get_or_insert(affordable.min(relaxation.sheets()).max(2.0));
            if stacks.is_empty() || spent > before / steps || failures == MOST_FAILURES_IN_DIVE {
                return None;
            }
            let found = price(job, &demand, pool, relaxation, random, allowance);
            failures = if found.is_empty() { failures + 1 } else { 0 };
            Some(found)
        });
        let values = values(job, &demand, &relaxation);
        let known = stacks.len();
        // The whole sheets are cut, and then as many of the largest fractions as keep the pace.
        let mut due = relaxation.sheets().min(relaxation.repeats.len() as f64) / steps_left.unwrap_or(1.0);
        if stacks.is_empty() {
            relaxation.repeats.iter_mut().for_each(|(_, times)| *times -= random.random::<f64>() * DIVE_NOISE);
        }
        relaxation.repeats.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut knapsack = Knapsack::new(job, &values, &demand.copies, allowance);
        for (pattern, times) in relaxation.repeats {
            let whole = (times + LEAST_SHARE) as usize;
            if whole == 0 && due < 0.5 && stacks.len() > known {
                break;
            }
            // Where the sheets before it have taken some of its copies, it waits for the next step.
            let start = &pool[pattern];
            let is_whole = start.counts.iter().all(|&(part, copies)| copies <= demand.copies[part]);
            if !is_whole && stacks.len() > known {
                continue;
            }
            let tree = knapsack.search(&start.payload, if is_whole { 0 } else { SEARCH_STEPS }, random, allowance);
            if let Some(stack) = cut(&mut demand, tree, whole.max(1)) {
                knapsack.restrict(&demand.copies);
                due -= stack.times as f64;
                stacks.push(stack);
            }
        }
        if stacks.len() == known {
            break;
        }
    }
    stacks.extend(finish(job, demand, allowance));
    SawPlan::new(job, stacks)
}

/// One round of pricing: a table, an empty sheet, and some sheets in use, for which any gain makes a column.
fn price(
    job: &SawJob,
    demand: &Demand,
    pool: &Pool<CutTree>,
    relaxation: &Relaxation,
    random: &mut SmallRng,
    allowance: &mut Allowance,
) -> Vec<CountedPattern<CutTree>> {
    let values = values(job, demand, relaxation);
    let count = LEAST_STARTS.max((START_SHARE * relaxation.repeats.len() as f64) as usize);
    let used = relaxation.repeats.sample(random, count).map(|&(pattern, _)| pool[pattern].payload.clone());
    let mut starts = Vec::from_iter(used);
    if let Some(stock) = (0..job.stocks.len()).filter(|&stock| relaxation.thresholds[stock].is_finite()).choose(random)
    {
        starts.push(table_sheet(job, CutTree::any_empty(job, stock, random), &values, &demand.copies, allowance));
        starts.push(CutTree::any_empty(job, stock, random));
    }
    let mut knapsack = Knapsack::new(job, &values, &demand.copies, allowance);
    let sheets = starts.iter().map(|start| knapsack.search(start, SEARCH_STEPS, random, allowance));
    let gains =
        |tree: &CutTree| tree.total(&relaxation.values) > relaxation.thresholds[tree.stock] * (1.0 + LEAST_GAIN);
    sheets.filter(gains).map(CutTree::into_pattern).collect()
}

fn values(job: &SawJob, demand: &Demand, relaxation: &Relaxation) -> Vec<f64> {
    let least = LEAST_VALUE * relaxation.cost / job.area(&demand.copies);
    relaxation.values.iter().zip(&job.areas).map(|(value, area)| value + least * area).collect()
}
