//! Fills one sheet after another by value, and repeats each as often as the order allows.

use rand::prelude::*;

use super::job::{BoxJob, area_of};
use super::knapsack::Knapsack;
use super::plan::BoxPlan;
use super::sheet::BoxSheet;
use crate::nest::budget::Allowance;

/// Large parts are worth more than their area, so that small ones are left to fill the gaps.
const VALUE_EXPONENT: f64 = 1.04;
/// How far one plan moves the values.
const CORRECTION_RATE: f64 = 0.5;

pub fn starting_values(job: &BoxJob) -> Vec<f64> {
    job.areas.iter().zip(&job.parts).map(|(area, part)| part.weight * area.powf(VALUE_EXPONENT)).collect()
}

/// Searches each sheet for so many `steps`. When the allowance is over, the plan is finished without search.
pub fn fill_in_turn(
    job: &BoxJob,
    values: &[f64],
    steps: usize,
    random: &mut SmallRng,
    allowance: &mut Allowance,
) -> BoxPlan {
    let (mut demand, mut repeats) = (job.demand(), Vec::new());
    let mut knapsack = Knapsack::new(job, values, &demand.copies);
    loop {
        let stocks = (0..job.stocks.len()).filter(|&stock| demand.sheets[stock] > 0);
        let sheets = stocks.map(|stock| knapsack.search(&BoxSheet::empty(job, stock), steps, random, allowance));
        let worth = |sheet: &BoxSheet| sheet.total(values) / job.stocks[sheet.stock].cost;
        let Some(pattern) = sheets.max_by(|a, b| worth(a).total_cmp(&worth(b))).map(BoxSheet::into_pattern) else {
            break;
        };
        let Some((times, counts)) = demand.cut(pattern.stock, &pattern.counts, usize::MAX) else { break };
        knapsack.restrict(counts.iter().map(|&(part, _)| part), &demand.copies);
        repeats.push((pattern.payload, times));
    }
    BoxPlan::new(job, repeats)
}

/// Sequential value correction: parts that ended on poor sheets gain value, so that the next plan takes them sooner.
pub fn correct_values(job: &BoxJob, plan: &BoxPlan, start: &[f64], values: &mut [f64]) {
    for (index, (sheet, times)) in plan.repeats.iter().enumerate() {
        let length = if index + 1 == plan.repeats.len() { sheet.end() } else { sheet.room[0] };
        let fill = sheet.total(&job.areas) / area_of([length, sheet.room[1]]);
        for (part, copies) in sheet.counts() {
            let share = CORRECTION_RATE * (copies * times) as f64 / job.parts[part].copies as f64;
            values[part] += share * (start[part] / fill.powi(2) - values[part]);
        }
    }
}
