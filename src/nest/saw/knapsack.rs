//! Fills one sheet with the copies of the highest total value, by ruin and recreate.

use rand::prelude::*;

use super::gaps::{Gap, SECONDS_PER_NODE};
use super::job::{SawJob, Sides, area_of};
use super::tree::CutTree;
use crate::nest::budget::Allowance;

/// A step may lose this share of an average node's value at first, and nothing at the end.
const TOLERATED_LOSS: f64 = 0.05;
const MOST_RUINED: usize = 4;
/// A part's value is lowered by a random share up to this.
const VALUE_NOISE: f32 = 0.07;
/// A part is charged for its area, at a random share of the mean value of area from this one up. That moves the choice
/// between the most valuable part and the densest.
const LEAST_AREA_CHARGE: f32 = 0.7;
/// A leftover that can be used is expected to lose a border of this share of the mean part's side.
const BORDER_SHARE: f32 = 0.04;
/// A gap goes to the best of this many of the widest parts that fit it.
const MOST_COMPARED: usize = 32;
/// The share of choices that try first to move no cut.
const SNUG_SHARE: f64 = 0.7;
const SECONDS_PER_SCANNED: f64 = 1.5e-9;
const SECONDS_PER_COMPARED: f64 = 9e-9;
const SECONDS_PER_CHOICE: f64 = 60e-9;

/// One orientation of a part, in the terms of a row.
#[derive(Clone, Copy)]
struct Candidate {
    part: usize,
    sides: Sides,
    value: f32,
    /// The least length of this candidate and all narrower ones.
    least_length: i64,
}

pub struct Knapsack<'a> {
    job: &'a SawJob,
    values: &'a [f64],
    /// For rows along each axis, by falling width.
    candidates: [Vec<Candidate>; 2],
    /// The mean value of a unit of area.
    density: f32,
    border: f32,
    /// For each part, the copies that are wanted and not on the sheet in hand.
    left: Vec<usize>,
    gaps: Vec<Gap>,
}

impl<'a> Knapsack<'a> {
    /// No sheet gets more than `copies` of a part, and none gets a part without value.
    pub fn new(job: &'a SawJob, values: &'a [f64], copies: &[usize], allowance: &mut Allowance) -> Self {
        let parts = || (0..copies.len()).filter(|&part| copies[part] > 0 && values[part] > 0.0);
        let candidates = [0, 1].map(|axis| {
            let mut candidates = Vec::from_iter(parts().flat_map(|part| {
                job.parts[part].orientations.iter().map(move |sides| Candidate {
                    part,
                    sides: [sides[axis], sides[1 - axis]],
                    value: values[part] as f32,
                    least_length: 0,
                })
            }));
            candidates.sort_unstable_by_key(|it| (-it.sides[1], -it.sides[0], it.part));
            candidates
        });
        allowance.charge((copies.len() + 20 * candidates[0].len()) as f64 * SECONDS_PER_SCANNED * 2.0);
        let sum = |of: &[f64]| parts().map(|part| of[part] * copies[part] as f64).sum::<f64>();
        let density = (sum(values) / sum(&job.areas).max(1.0)) as f32;
        let border = BORDER_SHARE * job.mean_area.sqrt() as f32;
        let mut knapsack = Self { job, values, candidates, density, border, left: Vec::new(), gaps: Vec::new() };
        knapsack.restrict(copies);
        knapsack
    }

    /// Lowers the wanted copies.
    pub fn restrict(&mut self, copies: &[usize]) {
        self.left = copies.to_vec();
        for candidates in &mut self.candidates {
            candidates.retain(|it| copies[it.part] > 0);
            candidates.iter_mut().rfold(i64::MAX, |least, it| {
                it.least_length = least.min(it.sides[0]);
                it.least_length
            });
        }
    }

    /// Fills up the wanted copies of `start`, ruins and refills that `steps` times, and returns the best sheet met.
    pub fn search(
        &mut self,
        start: &CutTree,
        steps: usize,
        random: &mut SmallRng,
        allowance: &mut Allowance,
    ) -> CutTree {
        let mut tree = start.limited(&mut self.left);
        self.fill(&mut tree, random, allowance);
        let mut value = tree.total(self.values);
        let mut best = tree.clone();
        let mut best_value = value;
        let mut trial = CutTree::default();
        for step in 0..steps {
            if step % 16 == 0 && allowance.is_over() {
                break;
            }
            trial.copy_from(&tree);
            let count = random.random_range(1..=MOST_RUINED);
            trial.ruin(count, random, |part| self.left[part] += 1);
            allowance.charge(((count + 1) * tree.nodes.len()) as f64 * SECONDS_PER_NODE / 2.0);
            self.fill(&mut trial, random, allowance);
            let tolerance = TOLERATED_LOSS * value / tree.nodes.len() as f64 * (1.0 - step as f64 / steps as f64);
            let trial_value = trial.total(self.values);
            if trial_value >= value - tolerance * random.random::<f64>() {
                std::mem::swap(&mut tree, &mut trial);
                value = trial_value;
                if value > best_value {
                    best.copy_from(&tree);
                    best_value = value;
                }
            } else {
                trial.parts().for_each(|part| self.left[part] += 1);
                tree.parts().for_each(|part| self.left[part] -= 1);
            }
        }
        tree.parts().for_each(|part| self.left[part] += 1);
        best
    }

    /// Adds parts until nothing fits, beginning either with the largest gaps or with the smallest.
    fn fill(&mut self, tree: &mut CutTree, random: &mut SmallRng, allowance: &mut Allowance) {
        let charge = random.random_range(LEAST_AREA_CHARGE..1.0) * self.density;
        let order = if random.random() { -1.0 } else { 1.0 };
        let key = |gap: &Gap| order * area_of(gap.snug);
        'placing: loop {
            tree.find_gaps(self.job, &mut self.gaps);
            allowance.charge(tree.nodes.len() as f64 * SECONDS_PER_NODE);
            while let Some(index) =
                (0..self.gaps.len()).min_by(|&a, &b| key(&self.gaps[a]).total_cmp(&key(&self.gaps[b])))
            {
                let gap = self.gaps.swap_remove(index);
                let is_snug = gap.snug != gap.room && random.random_bool(SNUG_SHARE);
                let snug = if is_snug { self.choose(&gap, gap.snug, charge, random, allowance) } else { None };
                let Some(chosen) = snug.or_else(|| self.choose(&gap, gap.room, charge, random, allowance)) else {
                    tree.nodes[gap.node].is_full = true;
                    continue;
                };
                let sides = gap.arrange(chosen.sides);
                let most = gap.row_of(sides).min(self.left[chosen.part]);
                let copies = if most > 2 && random.random() { most - random.random_range(0..=2) } else { 1 };
                tree.insert(gap.node, chosen.part, sides, copies);
                self.left[chosen.part] -= copies;
                continue 'placing;
            }
            return;
        }
    }

    /// The best part within `room` for a gap.
    fn choose(
        &self,
        gap: &Gap,
        room: Sides,
        charge: f32,
        random: &mut SmallRng,
        allowance: &mut Allowance,
    ) -> Option<Candidate> {
        let all = &self.candidates[gap.axis];
        let narrow = &all[all.partition_point(|it| it.sides[1] > room[1])..];
        let narrow = &narrow[..narrow.partition_point(|it| it.least_length <= room[0])];
        // A new strip may be of any part, while a row wants the parts that fill its width.
        let skipped = if gap.node == 0 && !narrow.is_empty() && random.random() {
            random.random_range(0..narrow.len())
        } else {
            0
        };
        let mut best = None;
        let mut best_score = f32::NEG_INFINITY;
        let mut scanned = 0;
        let mut compared = 0;
        for it in narrow[skipped..].iter().chain(&narrow[..skipped]) {
            scanned += 1;
            if it.sides[0] > room[0] || self.left[it.part] == 0 {
                continue;
            }
            let luck = 1.0 - VALUE_NOISE * random.random::<f32>();
            let area = it.sides[0] as f32 * it.sides[1] as f32;
            let score = it.value * luck - charge * area - self.density * self.waste(gap, it.sides);
            if score > best_score {
                (best, best_score) = (Some(*it), score);
            }
            compared += 1;
            if compared == MOST_COMPARED {
                break;
            }
        }
        allowance
            .charge(SECONDS_PER_CHOICE + scanned as f64 * SECONDS_PER_SCANNED + compared as f64 * SECONDS_PER_COMPARED);
        best
    }

    /// The area that will probably be lost around a part in a gap.
    fn waste(&self, gap: &Gap, [along, across]: Sides) -> f32 {
        let least = gap.arrange(self.job.least);
        let loss = |length: i64, width: i64, is_usable: bool| {
            let length = length.max(0) as f32;
            let width = width.max(0) as f32;
            if is_usable { (length * width).min(self.border * (length + width)) } else { length * width }
        };
        let rest = gap.snug[0] - along;
        let beside = gap.snug[1] - across;
        let mut waste = loss(rest, gap.snug[1].max(across), gap.room[0] - along >= least[0]);
        waste += if beside >= 0 {
            loss(along, beside, gap.has_stage_left && beside >= least[1])
        } else {
            loss(gap.used, -beside, false)
        };
        waste + (-rest).max(0) as f32 * (gap.donor_width[0] - across as f32).max(0.0)
    }
}
