//! Plans of one sheet after another, each repeated as often as the order allows.

use rand::prelude::*;

use super::best_fit::Judge;
use super::job::SawJob;
use super::knapsack::Knapsack;
use super::plan::{SawPlan, Stack};
use super::pricing::table_sheet;
use super::tree::CutTree;
use crate::nest::budget::Allowance;
use crate::nest::cutting_stock::{CountedPattern, Demand};

/// Large parts are worth more than their area, so that small ones are left to fill the gaps.
const VALUE_EXPONENT: f64 = 1.04;
/// How far one plan moves the values.
const CORRECTION_RATE: f64 = 0.5;
/// A search of fewer steps is not worth a table to start from.
const LEAST_STEPS_FOR_TABLE: usize = 64;
/// Each sheet is chosen among this many stocks, the cheapest for their area first.
const MOST_STOCKS_TRIED: usize = 8;

/// A plan with no search: by priority and then by falling area, each part goes where it fits best.
pub fn first_plan(job: &SawJob, allowance: &mut Allowance) -> SawPlan {
    SawPlan::new(job, finish(job, job.demand(), allowance))
}

/// The same for what is left of an order.
pub fn finish(job: &SawJob, mut demand: Demand, allowance: &mut Allowance) -> Vec<Stack> {
    let mut order = job.by_priority();
    let judge = Judge::new(job, 0.0);
    let mut stacks = Vec::new();
    loop {
        order.retain(|&part| demand.copies[part] > 0);
        let mut left = demand.copies.clone();
        let sheet = best_sheet(job, &demand, &job.worths, |mut tree| {
            judge.fill(job, &mut tree, &order, &mut left, allowance);
            tree.parts().for_each(|part| left[part] += 1);
            tree
        });
        match sheet.and_then(|sheet| cut(&mut demand, sheet, usize::MAX)) {
            Some(stack) => stacks.push(stack),
            None => return stacks,
        }
    }
}

/// Searches each sheet for so many `steps`. When the allowance is over, the plan is finished without search.
pub fn fill_in_turn(
    job: &SawJob,
    values: &[f64],
    steps: usize,
    random: &mut SmallRng,
    allowance: &mut Allowance,
) -> SawPlan {
    let mut demand = job.demand();
    let mut stacks = Vec::new();
    let mut knapsack = Knapsack::new(job, values, &demand.copies, allowance);
    while !allowance.is_over() {
        let sheet = best_sheet(job, &demand, values, |empty| {
            let has_table = steps >= LEAST_STEPS_FOR_TABLE && random.random();
            let start = if has_table { table_sheet(job, empty, values, &demand.copies, allowance) } else { empty };
            knapsack.search(&start, steps, random, allowance)
        });
        let Some(stack) = sheet.and_then(|sheet| cut(&mut demand, sheet, usize::MAX)) else { break };
        knapsack.restrict(&demand.copies);
        stacks.push(stack);
    }
    stacks.extend(finish(job, demand, allowance));
    SawPlan::new(job, stacks)
}

/// Cuts a sheet of wanted copies up to `most` times, and takes that off the demand.
pub fn cut(demand: &mut Demand, tree: CutTree, most: usize) -> Option<Stack> {
    let CountedPattern { stock, counts, payload: tree } = tree.into_pattern();
    demand.cut(stock, &counts, most).map(|(times, _)| Stack { tree, times })
}

/// Of the sheets that `fill` makes of each stock with each first cut, the most valuable for its cost.
fn best_sheet(
    job: &SawJob,
    demand: &Demand,
    values: &[f64],
    mut fill: impl FnMut(CutTree) -> CutTree,
) -> Option<CutTree> {
    if demand.is_met() {
        return None;
    }
    let mut stocks = Vec::from_iter((0..job.stocks.len()).filter(|&stock| demand.sheets[stock] > 0));
    let rate = |stock: usize| job.stocks[stock].cost / job.room_area(stock);
    stocks.sort_by(|&a, &b| rate(a).total_cmp(&rate(b)));
    let empties =
        stocks.into_iter().flat_map(|stock| job.first_axes.iter().map(move |&axis| CutTree::empty(job, stock, axis)));
    let filled = empties.map(&mut fill).filter(|tree| !tree.is_empty()).take(MOST_STOCKS_TRIED * job.first_axes.len());
    let worth = |tree: &CutTree| tree.total(values) / job.stocks[tree.stock].cost;
    filled.min_by(|a, b| worth(b).total_cmp(&worth(a)))
}

/// `base` is what each part is worth by itself.
pub fn starting_values(job: &SawJob, base: &[f64]) -> Vec<f64> {
    let value = |(base, area): (&f64, &f64)| base / job.mean_area * (area / job.mean_area).powf(VALUE_EXPONENT - 1.0);
    base.iter().zip(&job.areas).map(value).collect()
}

/// Sequential value correction: parts that ended on poor sheets gain value, so that the next plan takes them sooner.
pub fn correct_values(job: &SawJob, plan: &SawPlan, start: &[f64], values: &mut [f64]) {
    for (index, Stack { tree, times }) in plan.stacks.iter().enumerate() {
        let offcut = if index + 1 == plan.stacks.len() { tree.tally(job).offcut } else { 0.0 };
        let fill = tree.total(&job.areas) / (job.room_area(tree.stock) - offcut);
        for part in tree.parts() {
            let share = CORRECTION_RATE * *times as f64 / job.parts[part].copies as f64;
            values[part] += share * (start[part] / fill.powi(2) - values[part]);
        }
    }
}
