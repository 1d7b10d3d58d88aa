//! Better plans from a given one by ruin and recreate: more placed, cheaper stock, a larger offcut or fewer cuts.

use rand::prelude::*;

use super::job::SawJob;
use super::plan::{SawPlan, Stack};
use super::repack::Repacking;
use super::tree::CutTree;
use crate::nest::budget::Allowance;

/// Ruin and recreate works on at most this many sheets of a plan.
pub const MOST_SHEETS: usize = 40;
/// Cheaper stock is chosen from this many random exchanges.
const EXCHANGES: usize = 40;
/// The offcut is made longer by this share of the sheet at first, and by ever less after each failure.
const FIRST_SHORTENING: f64 = 0.02;
/// One length is tried for this share of the time that is left.
const TRY_SHARE: f64 = 0.3;
/// A last sheet that is ripped first is crosscut first in this share of the attempts.
const TURNING_SHARE: f64 = 0.7;
const LEAST_TRY_SECONDS: f64 = 1e-5;
/// Costs that differ by less than this share are equal.
const SAME_COST: f64 = 1e-6;

/// Some sheets of a plan to work on, and the others.
struct Selection {
    /// The emptiest comes last.
    chosen: Vec<CutTree>,
    others: Vec<Stack>,
}

impl Selection {
    /// Up to `count` sheets, mostly those with much waste.
    fn of_wasteful(job: &SawJob, plan: &SawPlan, count: usize, random: &mut SmallRng) -> Self {
        let waste = |tree: &CutTree| 1.0 - tree.total(&job.areas) / job.room_area(tree.stock);
        let mut ranked = Vec::new();
        for (index, stack) in plan.stacks.iter().enumerate() {
            let own = waste(&stack.tree);
            // A second sheet of a pattern brings no other parts, so it ranks lower.
            let key = |nth: usize| own * random.random_range(0.3..1.0) / (nth as f64).sqrt();
            ranked.extend((1..=stack.times.min(count)).map(key).map(|key| (key, index)));
        }
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut chosen = Vec::new();
        let mut others = plan.stacks.clone();
        for &(_, index) in ranked.iter().take(count) {
            others[index].times -= 1;
            chosen.push(others[index].tree.clone());
        }
        chosen.sort_by(|a, b| waste(a).total_cmp(&waste(b)));
        Self { chosen, others }
    }
}

fn joined(job: &SawJob, others: &[Stack], trees: Vec<CutTree>) -> SawPlan {
    SawPlan::new(job, others.iter().cloned().chain(trees.into_iter().map(Stack::single)))
}

/// For each stock, the sheets that the plan does not use.
fn spare_sheets(job: &SawJob, plan: &SawPlan) -> Vec<usize> {
    let mut spare = job.demand().sheets;
    plan.stacks.iter().for_each(|stack| spare[stack.tree.stock] -= stack.times);
    spare
}

/// Places as much as it can of what a plan leaves out.
pub fn place_missing(job: &SawJob, plan: &SawPlan, random: &mut SmallRng, allowance: &mut Allowance) -> SawPlan {
    let Selection { chosen, others } = Selection::of_wasteful(job, plan, MOST_SHEETS, random);
    if chosen.is_empty() {
        return plan.clone();
    }
    let mut repacking = Repacking::new(job, chosen, &plan.missing, &job.worths);
    let mut best = repacking.trees();
    while repacking.worth_out() > 0.0 && repacking.place(repacking.worth_out() * (1.0 - 1e-12), random, allowance) {
        best = repacking.trees();
    }
    joined(job, &others, best)
}

/// An attempt to do with cheaper stock, which can be carried on over several rounds.
pub struct Cheapening<'a> {
    job: &'a SawJob,
    repacking: Repacking<'a>,
    others: Vec<Stack>,
}

impl<'a> Cheapening<'a> {
    /// Gives up one or two sheets for up to two cheaper ones. None if no such stock has the area for the parts, or
    /// costs as much as `least_cost`.
    pub fn new(job: &'a SawJob, plan: &SawPlan, least_cost: f64, random: &mut SmallRng) -> Option<Self> {
        let count =
            if plan.sheets() <= MOST_SHEETS { MOST_SHEETS } else { random.random_range(MOST_SHEETS / 4..=MOST_SHEETS) };
        let Selection { mut chosen, others } = Selection::of_wasteful(job, plan, count, random);
        let free: f64 = chosen.iter().map(|tree| job.room_area(tree.stock) - tree.total(&job.areas)).sum();
        let spare = spare_sheets(job, plan);
        let cost = f64::from(plan.score.cost);
        let emptiest = chosen.len().checked_sub(1)?;
        let exchange = |attempt: usize| {
            let mut dropped = vec![if attempt == 0 { emptiest } else { random.random_range(0..=emptiest) }];
            let mut added = Vec::new();
            if attempt > 0 && job.stocks.len() > 1 {
                dropped.extend((dropped[0] != emptiest && random.random()).then_some(emptiest));
                added.extend((0..random.random_range(0..=2)).map(|_| random.random_range(0..job.stocks.len())));
            }
            let net = |of: &dyn Fn(usize) -> f64| {
                dropped.iter().map(|&sheet| of(chosen[sheet].stock)).sum::<f64>()
                    - added.iter().map(|&stock| of(stock)).sum::<f64>()
            };
            let saving = net(&|stock| job.stocks[stock].cost);
            let lost_area = net(&|stock| job.room_area(stock));
            let is_there =
                added.iter().all(|stock| added.iter().filter(|other| *other == stock).count() <= spare[*stock]);
            let is_possible = is_there && lost_area <= free && chosen.len() + added.len() > dropped.len();
            (is_possible && saving > SAME_COST * cost && cost - saving >= least_cost).then_some(Exchange {
                dropped,
                added,
                lost_area,
            })
        };
        let attempts = if job.stocks.len() > 1 { EXCHANGES } else { 1 };
        let mut exchanges = Vec::from_iter((0..attempts).filter_map(exchange));
        exchanges.sort_by(|a, b| a.lost_area.total_cmp(&b.lost_area));
        // Mostly one that leaves much room.
        let rank = (random.random::<f64>().powi(2) * exchanges.len() as f64) as usize;
        let Exchange { dropped, added, .. } = exchanges.get(rank)?;
        let mut missing = vec![0; job.parts.len()];
        for &sheet in dropped.iter().rev() {
            chosen.remove(sheet).parts().for_each(|part| missing[part] += 1);
        }
        chosen.extend(added.iter().map(|&stock| CutTree::any_empty(job, stock, random)));
        Some(Self { job, repacking: Repacking::new(job, chosen, &missing, &job.areas), others })
    }

    pub fn carry_on(&mut self, random: &mut SmallRng, allowance: &mut Allowance) -> Option<SawPlan> {
        self.repacking.place(0.0, random, allowance).then(|| joined(self.job, &self.others, self.repacking.trees()))
    }
}

struct Exchange {
    /// Rising indices of the chosen sheets.
    dropped: Vec<usize>,
    /// Stocks.
    added: Vec<usize>,
    lost_area: f64,
}

/// Moves parts off the last sheet and packs the others closer, among the patterns that are cut as often as it.
pub fn shorten(job: &SawJob, plan: &SawPlan, random: &mut SmallRng, allowance: &mut Allowance) -> SawPlan {
    let Some((last, full)) = plan.stacks.split_last() else { return plan.clone() };
    let mut full = full.to_vec();
    full.shuffle(random);
    let mut room = MOST_SHEETS / 2;
    let (chosen, mut others): (Vec<_>, Vec<_>) = full
        .into_iter()
        .partition(|stack| stack.times == last.times && room.checked_sub(1).map(|less| room = less).is_some());
    let mut best = Vec::from_iter(chosen.into_iter().chain([last.clone()]).map(|stack| stack.tree));
    // An offcut across the whole width is the best, so a last sheet that is ripped first is tried the other way too.
    if last.tree.axis == 1 && job.first_axes.contains(&0) && random.random_bool(TURNING_SHARE) {
        let mut turned = best.clone();
        let mut missing = vec![0; job.parts.len()];
        last.tree.parts().for_each(|part| missing[part] += 1);
        turned[best.len() - 1] = CutTree::empty(job, last.tree.stock, 0);
        // A room that is not the stock's own keeps its first cut.
        turned[best.len() - 1].room[0] -= 1;
        let mut repacking = Repacking::new(job, turned, &missing, &job.areas);
        if allowance.spend(TRY_SHARE, |allowance| repacking.place(0.0, random, allowance)) {
            best = repacking.trees();
        }
    }
    let mut share = FIRST_SHORTENING;
    while !allowance.is_over() {
        let tree = &best[best.len() - 1];
        let length = tree.nodes[0].size[tree.axis] - 1 - (share * tree.room[tree.axis] as f64) as i64;
        if tree.is_empty() {
            break;
        }
        let mut repacking = Repacking::new(job, best.clone(), &[], &job.areas);
        repacking.shorten_last(length.max(0), random);
        allowance.charge(LEAST_TRY_SECONDS);
        if allowance.spend(TRY_SHARE, |allowance| repacking.place(0.0, random, allowance)) {
            best = repacking.trees();
        } else if share < FIRST_SHORTENING / 8.0 {
            break;
        } else {
            share /= 2.0;
        }
    }
    others.extend(best.into_iter().map(|tree| Stack { tree, times: last.times }));
    SawPlan::new(job, others)
}

/// Lessens the cuts. Only patterns that are cut equally often exchange parts, so that no pattern is added.
pub fn simplify(job: &SawJob, plan: &SawPlan, random: &mut SmallRng, allowance: &mut Allowance) -> SawPlan {
    let mut order = Vec::from_iter(0..plan.stacks.len());
    order.shuffle(random);
    order.sort_by_key(|&index| plan.stacks[index].times);
    let alike = order.chunk_by(|&a, &b| plan.stacks[a].times == plan.stacks[b].times);
    let mut stacks = Vec::new();
    let mut left = order.len();
    for batch in alike.flat_map(|alike| alike.rchunks(MOST_SHEETS / 4)) {
        let trees = batch.iter().map(|&index| plan.stacks[index].tree.clone()).collect();
        let times = plan.stacks[batch[0]].times;
        let offcut_sheet = batch.iter().position(|index| index + 1 == plan.stacks.len());
        let share = batch.len() as f64 / left as f64;
        let trees =
            allowance.spend(share, |allowance| Repacking::simplify(job, trees, offcut_sheet, random, allowance));
        stacks.extend(trees.into_iter().map(|tree| Stack { tree, times }));
        left -= batch.len();
    }
    SawPlan::new(job, stacks)
}
