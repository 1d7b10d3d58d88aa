//! Cuts the parts of a few patterns in fewer patterns, on the same stock.
//!
//! As in Haessler's sequential heuristic, it looks for a sheet that can be repeated very often and is full enough to
//! leave room for the rest, and then does the same with the rest.

use rand::prelude::*;

use super::job::SawJob;
use super::knapsack::Knapsack;
use super::plan::{SawPlan, Stack};
use super::pricing::table_sheet;
use super::repack::Repacking;
use super::sequential::{cut, finish, starting_values};
use super::tree::CutTree;
use crate::nest::budget::Allowance;
use crate::nest::cutting_stock::Demand;

const MOST_PATTERNS: usize = 8;
/// The share of attempts that start afresh on all patterns.
const AFRESH_SHARE: f64 = 0.1;
/// The share that are content with as many patterns as before, which may leave a larger offcut.
const AS_MANY_SHARE: f64 = 0.25;
/// For one pattern, this many numbers of repeats are searched, each for so many steps.
const MOST_SEARCHES: usize = 5;
const SEARCH_STEPS: usize = 100;
/// The sheets that are cut once get this long to take the remainder.
const SECONDS_PER_SINGLE_SHEET: f64 = 1e-3;
const SECONDS_PER_PART: f64 = 4e-9;

/// One attempt.
pub fn regroup(job: &SawJob, plan: &SawPlan, random: &mut SmallRng, allowance: &mut Allowance) -> Option<SawPlan> {
    let mut stacks = plan.stacks.clone();
    allowance.charge((100 * stacks.len() + job.parts.len()) as f64 * SECONDS_PER_PART);
    // The last sheet has room to spare, which the others need.
    let shuffled = stacks.len().checked_sub(usize::from(random.random_bool(0.8)))?;
    stacks[..shuffled].shuffle(random);
    let count = if random.random_bool(AFRESH_SHARE) { stacks.len() } else { random.random_range(2..=MOST_PATTERNS) };
    let old = stacks.split_off(stacks.len().saturating_sub(count));
    let mut demand = Demand { copies: vec![0; job.parts.len()], sheets: vec![0; job.stocks.len()] };
    for Stack { tree, times } in &old {
        tree.parts().for_each(|part| demand.copies[part] += times);
        demand.sheets[tree.stock] += times;
    }
    let fill = |stack: &Stack| stack.tree.total(&job.areas) / job.room_area(stack.tree.stock);
    let mean = job.area(&demand.copies) / room_of(job, &demand);
    let fullest = old.iter().map(fill).fold(0.0, f64::max);
    let rest_fill = mean + random.random_range(0.3..1.1) * (fullest - mean);
    // Each pattern that is found uses one up, and so does each sheet that is left.
    let mut spare = old.len().checked_sub(usize::from(!random.random_bool(AS_MANY_SHARE)))?;
    while demand.sheets.iter().sum::<usize>() > spare && !demand.is_met() {
        spare = spare.checked_sub(1).filter(|_| !allowance.is_over())?;
        stacks.push(most_repeated(job, &mut demand, &old, rest_fill, random, allowance)?);
    }
    stacks.extend(singles(job, demand, random, allowance)?);
    Some(SawPlan::new(job, stacks))
}

fn room_of(job: &SawJob, demand: &Demand) -> f64 {
    demand.sheets.iter().enumerate().map(|(stock, &sheets)| sheets as f64 * job.room_area(stock)).sum()
}

/// Cuts a much repeated sheet after which the other sheets need be no fuller than `rest_fill`.
fn most_repeated(
    job: &SawJob,
    demand: &mut Demand,
    old: &[Stack],
    rest_fill: f64,
    random: &mut SmallRng,
    allowance: &mut Allowance,
) -> Option<Stack> {
    let stock = (0..job.stocks.len()).max_by_key(|&stock| demand.sheets[stock])?;
    let area = job.area(&demand.copies);
    let room = room_of(job, demand);
    let values = starting_values(job, &job.areas);
    let mut times = demand.sheets[stock];
    let mut searches = 0;
    while times > 1 && searches < MOST_SEARCHES {
        let needed = (area - rest_fill * (room - times as f64 * job.room_area(stock))) / times as f64 * (1.0 - 1e-9);
        let copies = Vec::from_iter(
            demand.copies.iter().zip(&job.parts).map(|(copies, part)| part.most_on_each(times).min(copies / times)),
        );
        allowance.charge(3.0 * copies.len() as f64 * SECONDS_PER_PART);
        if job.area(&copies) < needed || needed > job.room_area(stock) {
            times -= 1 + times / 100;
            continue;
        }
        let start = match old.choose(random).filter(|stack| stack.tree.stock == stock && random.random()) {
            Some(stack) => stack.tree.clone(),
            None => table_sheet(job, CutTree::any_empty(job, stock, random), &values, &copies, allowance),
        };
        let tree = Knapsack::new(job, &values, &copies, allowance).search(&start, SEARCH_STEPS, random, allowance);
        if tree.total(&job.areas) >= needed {
            return cut(demand, tree, times);
        }
        searches += 1;
        times -= 1 + (random.random_range(0.0..0.3) * times as f64) as usize;
    }
    None
}

/// The whole demand on its sheets, if that is soon found.
fn singles(job: &SawJob, demand: Demand, random: &mut SmallRng, allowance: &mut Allowance) -> Option<Vec<Stack>> {
    let mut missing = demand.copies.clone();
    let mut trees = Vec::new();
    for Stack { tree, times } in finish(job, demand, allowance) {
        tree.parts().for_each(|part| missing[part] -= times);
        trees.extend(std::iter::repeat_n(tree, times));
    }
    if missing.iter().any(|&copies| copies > 0) {
        let share = (SECONDS_PER_SINGLE_SHEET * trees.len() as f64 / allowance.seconds_left()).min(1.0);
        let mut repacking = (!trees.is_empty()).then(|| Repacking::new(job, trees, &missing, &job.areas))?;
        trees =
            allowance.spend(share, |allowance| repacking.place(0.0, random, allowance)).then(|| repacking.trees())?;
    }
    Some(trees.into_iter().map(Stack::single).collect())
}
