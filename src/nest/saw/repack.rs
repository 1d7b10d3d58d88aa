//! Ruin and recreate on a fixed set of sheets, after Gardeyn and Wauters.
//!
//! A step takes a few nodes off a few sheets, and puts their parts and those without a place back, each where it does
//! least harm. Simulated annealing decides whether the step stands. A part that stays out for long gains weight, until
//! it pays to put others out for it.

use rand::prelude::*;

use super::best_fit::{Fit, Judge, SECONDS_PER_GAP};
use super::gaps::{Gap, SECONDS_PER_NODE};
use super::job::{SawJob, area_of};
use super::plan::CUT_SHARE;
use super::tree::CutTree;
use crate::nest::budget::Allowance;

const MOST_RUINED_SHEETS: usize = 2;
const MOST_RUINED_NODES: usize = 5;
/// The share of ruined sheets that are emptied, so that their first cut can turn.
const EMPTYING_SHARE: f64 = 0.02;
/// The share of steps that put parts back by their longer side instead of their weight.
const BY_SIDE_SHARE: f64 = 0.3;
/// A part's place in that order is moved by a random share up to this.
const ORDER_NOISE: f64 = 0.3;
/// The share of better gaps that are passed over.
const BLINK_SHARE: f64 = 0.05;
/// The rewards for free area that gathers on one sheet, and in one gap.
const UNEVENNESS_WEIGHT: f64 = 0.5;
const LARGEST_GAP_WEIGHT: f64 = 0.2;
/// The mean loss that is accepted while parts are out, as a share of the mean part's area.
const TEMPERATURE: f64 = 0.005;
/// The same when simplifying begins, in cuts.
const TEMPERATURE_IN_CUTS: f64 = 0.5;
/// In the choice of a gap, a cut weighs this many times what it does in the plan.
const HARM_OF_CUT: f64 = 2.0;
/// The rewards on the sheets seldom grow by more than this share of the mean part's area in one step.
const MOST_GAIN: f64 = 0.3;
/// After this many steps for each sheet, the parts that are out gain weight, and all weights decay.
const STEPS_PER_REWEIGHING: usize = 10;
const WEIGHT_GAIN: f64 = 0.01;
const WEIGHT_DECAY: f64 = 0.01;
/// A step tries to place this many of the parts that are out.
const MOST_TRIED: usize = 24;
/// The clock is read once in this many steps.
const STEPS_PER_LOOK: usize = 8;
const SECONDS_PER_PART: f64 = 60e-9;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Aim {
    /// To leave as little out as possible.
    Place,
    /// To leave nothing out, with few cuts, and with a large offcut on the sheet that has this index.
    Simplify { offcut_sheet: Option<usize> },
}

#[derive(Clone, Default)]
struct OpenSheet {
    tree: CutTree,
    gaps: Vec<Gap>,
    /// How bad it is for the aim, as an area.
    cost: f64,
}

/// Copies of a part that have no place.
#[derive(Clone, Copy, Debug)]
pub struct Unplaced {
    pub part: usize,
    pub copies: usize,
}

pub struct Repacking<'a> {
    job: &'a SawJob,
    aim: Aim,
    judge: Judge,
    sheets: Vec<OpenSheet>,
    out: Vec<Unplaced>,
    /// For each part, what a copy that is out costs at first, and what it costs now.
    worths: &'a [f64],
    weights: Vec<f64>,
    /// The sheets that this step has changed, as they were. The buffers beyond `changed` are spare.
    saved: Vec<(usize, OpenSheet)>,
    changed: usize,
    tried: Vec<(f64, Unplaced)>,
    still_out: Vec<Unplaced>,
    steps: usize,
}

fn put_out(out: &mut Vec<Unplaced>, part: usize) {
    match out.iter_mut().rev().take(MOST_TRIED).find(|unplaced| unplaced.part == part) {
        Some(unplaced) => unplaced.copies += 1,
        None => out.push(Unplaced { part, copies: 1 }),
    }
}

impl<'a> Repacking<'a> {
    /// There must be a sheet. `missing` has the copies of each part that are to be placed besides.
    pub fn new(job: &'a SawJob, trees: Vec<CutTree>, missing: &[usize], worths: &'a [f64]) -> Self {
        let out = missing.iter().enumerate().filter(|(_, copies)| **copies > 0);
        let mut repacking = Self {
            job,
            aim: Aim::Place,
            judge: Judge::new(job, 0.0),
            sheets: trees.into_iter().map(|tree| OpenSheet { tree, ..OpenSheet::default() }).collect(),
            out: out.map(|(part, &copies)| Unplaced { part, copies }).collect(),
            worths,
            weights: worths.to_vec(),
            saved: Vec::new(),
            changed: 0,
            tried: Vec::new(),
            still_out: Vec::new(),
            steps: 0,
        };
        (0..repacking.sheets.len()).for_each(|index| repacking.refresh(index));
        repacking
    }

    pub fn trees(&self) -> Vec<CutTree> {
        self.sheets.iter().map(|sheet| sheet.tree.clone()).collect()
    }

    pub fn worth_out(&self) -> f64 {
        self.out.iter().map(|unplaced| self.worths[unplaced.part] * unplaced.copies as f64).sum()
    }

    /// Cuts the last sheet's room along its first axis to `length`, and takes strips off until the others fit.
    pub fn shorten_last(&mut self, length: i64, random: &mut SmallRng) {
        let last = self.sheets.len() - 1;
        let tree = &mut self.sheets[last].tree;
        tree.room[tree.axis] = length;
        while tree.nodes[0].size[tree.axis] > length {
            let strip = (0..tree.nodes.len()).filter(|&node| tree.nodes[node].depth == 1).choose(random);
            tree.remove(strip.unwrap_or(0), |part| put_out(&mut self.out, part));
        }
        self.refresh(last);
    }

    /// Searches until at most the worth of `goal` is out, or the allowance is over. Returns whether it got there.
    pub fn place(&mut self, goal: f64, random: &mut SmallRng, allowance: &mut Allowance) -> bool {
        while self.worth_out() > goal {
            if self.steps.is_multiple_of(STEPS_PER_LOOK) && allowance.is_over() {
                return false;
            }
            self.step(TEMPERATURE * self.job.mean_area, random, allowance);
            if self.steps.is_multiple_of(STEPS_PER_REWEIGHING * self.sheets.len()) {
                self.reweigh(allowance);
            }
        }
        true
    }

    /// The same copies on the same stock, with the fewest cuts that the allowance finds.
    pub fn simplify(
        job: &'a SawJob,
        trees: Vec<CutTree>,
        offcut_sheet: Option<usize>,
        random: &mut SmallRng,
        allowance: &mut Allowance,
    ) -> Vec<CutTree> {
        let cut_area = CUT_SHARE * job.room_area(trees[0].stock);
        let mut this = Self::new(job, trees, &[], &job.areas);
        this.aim = Aim::Simplify { offcut_sheet };
        this.judge = Judge::new(job, HARM_OF_CUT * cut_area);
        (0..this.sheets.len()).for_each(|index| this.refresh(index));
        let cost = |this: &Self| this.sheets.iter().map(|sheet| sheet.cost).sum::<f64>();
        let mut best = this.trees();
        let mut least = cost(&this);
        let seconds = allowance.seconds_left();
        while !allowance.is_over() {
            let temperature = TEMPERATURE_IN_CUTS * cut_area * allowance.seconds_left() / seconds;
            for _ in 0..STEPS_PER_LOOK {
                if this.step(temperature, random, allowance) && cost(&this) < least {
                    (best, least) = (this.trees(), cost(&this));
                }
            }
        }
        best
    }

    /// Returns whether the step stands.
    fn step(&mut self, temperature: f64, random: &mut SmallRng, allowance: &mut Allowance) -> bool {
        self.changed = 0;
        self.steps += 1;
        let weight =
            |this: &Self, out: &[Unplaced]| out.iter().map(|it| this.weights[it.part] * it.copies as f64).sum::<f64>();
        let tolerated = weight(self, &self.out) - temperature * random.random::<f64>().ln();
        self.ruin(random, allowance);
        // Once this much is out, no gain on the sheets is likely to make up for it.
        let hopeless = if self.aim == Aim::Place { tolerated + MOST_GAIN * self.job.mean_area } else { 0.0 };
        let mut stands = self.recreate(hopeless, random, allowance);
        if stands {
            let mut loss = weight(self, &self.still_out);
            for saved in 0..self.changed {
                let index = self.saved[saved].0;
                self.sheets[index].cost = self.cost_of(index);
                loss += self.sheets[index].cost - self.saved[saved].1.cost;
                allowance.charge(self.sheets[index].tree.nodes.len() as f64 * SECONDS_PER_NODE / 2.0);
            }
            stands = loss <= tolerated || self.aim == Aim::Place && self.still_out.is_empty();
        }
        if stands {
            std::mem::swap(&mut self.out, &mut self.still_out);
        } else {
            for (index, old) in &mut self.saved[..self.changed] {
                std::mem::swap(&mut self.sheets[*index], old);
            }
        }
        stands
    }

    fn cost_of(&self, index: usize) -> f64 {
        let OpenSheet { tree, gaps, .. } = &self.sheets[index];
        let whole = self.job.room_area(tree.stock);
        match self.aim {
            Aim::Place => {
                let free = area_of(tree.room) - tree.total(&self.job.areas);
                let largest = gaps.iter().map(|gap| area_of(gap.room)).fold(0.0, f64::max);
                -UNEVENNESS_WEIGHT * free * free / whole - LARGEST_GAP_WEIGHT * largest
            }
            Aim::Simplify { offcut_sheet } => {
                let tally = tree.tally(self.job);
                let has_offcut = offcut_sheet == Some(index);
                // On the other sheets, one large leftover only breaks ties.
                CUT_SHARE * whole * tally.work - tally.offcut * if has_offcut { 1.0 } else { CUT_SHARE }
            }
        }
    }

    fn refresh(&mut self, index: usize) {
        let OpenSheet { tree, gaps, .. } = &mut self.sheets[index];
        tree.find_gaps(self.job, gaps);
        self.sheets[index].cost = self.cost_of(index);
    }

    fn reweigh(&mut self, allowance: &mut Allowance) {
        self.weights
            .iter_mut()
            .zip(self.worths)
            .for_each(|(weight, worth)| *weight += WEIGHT_DECAY * (worth - *weight));
        self.out.iter().for_each(|it| self.weights[it.part] += WEIGHT_GAIN * self.worths[it.part]);
        allowance.charge(self.weights.len() as f64 * 1e-9);
    }

    /// Notes how a sheet was, before its first change in this step.
    fn save(&mut self, index: usize) {
        if self.saved[..self.changed].iter().all(|(saved, _)| *saved != index) {
            self.saved.resize_with(self.saved.len().max(self.changed + 1), Default::default);
            let ((saved, old), sheet) = (&mut self.saved[self.changed], &self.sheets[index]);
            *saved = index;
            old.tree.copy_from(&sheet.tree);
            old.gaps.clone_from(&sheet.gaps);
            old.cost = sheet.cost;
            self.changed += 1;
        }
    }

    /// Leaves the parts to put back in `tried`, and those that wait for another step in `still_out`.
    fn ruin(&mut self, random: &mut SmallRng, allowance: &mut Allowance) {
        self.still_out.clone_from(&self.out);
        let waiting = self.out.len().saturating_sub(MOST_TRIED);
        if waiting > 0 {
            self.still_out.rotate_left(random.random_range(0..self.out.len()));
        }
        for _ in 0..random.random_range(1..=MOST_RUINED_SHEETS) {
            let index = random.random_range(0..self.sheets.len());
            self.save(index);
            let OpenSheet { tree, gaps, .. } = &mut self.sheets[index];
            let count = random.random_range(1..=MOST_RUINED_NODES);
            let taken = |part| put_out(&mut self.still_out, part);
            allowance.charge(((count + 2) * tree.nodes.len()) as f64 * SECONDS_PER_NODE / 2.0);
            if random.random_bool(EMPTYING_SHARE) {
                tree.remove(0, taken);
            } else {
                tree.ruin(count, random, taken);
            }
            if tree.is_empty() && tree.room == self.job.stocks[tree.stock].room {
                tree.axis = self.job.first_axes[random.random_range(0..self.job.first_axes.len())];
            }
            tree.find_gaps(self.job, gaps);
        }
        let by_side = self.job.ranks == 1 && random.random_bool(BY_SIDE_SHARE);
        let keyed = |unplaced: Unplaced| {
            let [length, width] = self.job.parts[unplaced.part].orientations[0];
            let key = if by_side { length.max(width) as f64 } else { self.weights[unplaced.part] };
            (key * (1.0 - ORDER_NOISE * random.random::<f64>()), unplaced)
        };
        self.tried.clear();
        self.tried.extend(self.still_out.drain(waiting..).map(keyed));
        self.tried.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        allowance.charge((self.tried.len() + waiting / 16) as f64 * SECONDS_PER_PART);
    }

    /// Gives up, and returns false, once more weight than `hopeless` is out.
    fn recreate(&mut self, hopeless: f64, random: &mut SmallRng, allowance: &mut Allowance) -> bool {
        let mut weight: f64 = self.still_out.iter().map(|it| self.weights[it.part] * it.copies as f64).sum();
        for position in 0..self.tried.len() {
            let Unplaced { part, mut copies } = self.tried[position].1;
            while copies > 0 {
                let Some((index, Fit { gap, sides, .. })) = self.best_fit(part, random, allowance) else { break };
                self.save(index);
                let OpenSheet { tree, gaps, .. } = &mut self.sheets[index];
                // A few copies go in one by one, so that they may part ways.
                let row = if copies > 3 { gap.row_of(sides).min(copies) } else { 1 };
                let row = if row > 1 && random.random() { random.random_range(1..=row) } else { row };
                tree.insert(gap.node, part, sides, row);
                tree.find_gaps(self.job, gaps);
                allowance.charge(tree.nodes.len() as f64 * SECONDS_PER_NODE + SECONDS_PER_PART);
                copies -= row;
            }
            if copies > 0 {
                self.still_out.push(Unplaced { part, copies });
                weight += self.weights[part] * copies as f64;
                if weight > hopeless {
                    return false;
                }
            }
        }
        true
    }

    fn best_fit(&self, part: usize, random: &mut SmallRng, allowance: &mut Allowance) -> Option<(usize, Fit)> {
        let mut best = None;
        let mut best_sheet = 0;
        let mut gaps = 0;
        for (index, sheet) in self.sheets.iter().enumerate() {
            if self
                .judge
                .improve(&mut best, &self.job.parts[part].orientations, &sheet.gaps, || random.random_bool(BLINK_SHARE))
            {
                best_sheet = index;
            }
            gaps += 1 + sheet.gaps.len();
        }
        allowance.charge(SECONDS_PER_PART + gaps as f64 * SECONDS_PER_GAP);
        Some((best_sheet, best?))
    }
}
