//! A whole order on sheets, and how two of them compare.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::gaps::Tally;
use super::job::SawJob;
use super::tree::CutTree;
use crate::nest::cutting_stock::{CountedPattern, CuttingPlan, Pool, Repeat};

/// A cut less is worth this share of a sheet in the offcut. With no such rate, one cut saved would scatter half a
/// sheet of good board into scraps.
pub const CUT_SHARE: f64 = 0.005;

/// A pattern, and how often it is cut.
#[derive(Clone, Debug, PartialEq)]
pub struct Stack {
    pub tree: CutTree,
    pub times: usize,
}

impl Stack {
    pub fn single(tree: CutTree) -> Self {
        Self { tree, times: 1 }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct SawPlan {
    /// No two hold the same copies, and the one with the best offcut comes last.
    pub stacks: Vec<Stack>,
    /// For each part, the copies that have no place.
    pub missing: Vec<usize>,
    pub score: SawScore,
}

/// Less is better, and each field counts only where those before it tie. Single precision lets equal sums tie.
#[derive(Clone, Debug, PartialEq, PartialOrd)]
pub struct SawScore {
    /// The area left out at each priority, highest first.
    pub missing: Vec<f32>,
    pub cost: f32,
    pub patterns: usize,
    /// The cuts and turns at [`CUT_SHARE`], less the last sheet's offcut.
    pub effort: f64,
}

impl SawPlan {
    /// Sheets with the same copies all become the one that is least work.
    pub fn new(job: &SawJob, sheets: impl IntoIterator<Item = Stack>) -> Self {
        let mut stacks = Vec::<Stack>::new();
        let mut indices = HashMap::new();
        let mut missing = job.demand().copies;
        for Stack { mut tree, times } in sheets.into_iter().filter(|stack| stack.times > 0 && !stack.tree.is_empty()) {
            tree.room = job.stocks[tree.stock].room;
            tree.settle();
            tree.parts().for_each(|part| missing[part] -= times);
            let CountedPattern { stock, counts, payload: tree } = tree.into_pattern();
            let index = *indices.entry((stock, counts)).or_insert(stacks.len());
            match stacks.get_mut(index) {
                Some(known) if known.tree.tally(job).work <= tree.tally(job).work => known.times += times,
                Some(known) => *known = Stack { tree, times: known.times + times },
                None => stacks.push(Stack { tree, times }),
            }
        }
        stacks.sort_by_key(|stack| Reverse(stack.times));
        let tallies = Vec::from_iter(stacks.iter().map(|stack| stack.tree.tally(job)));
        let work = |(stack, tally): (&Stack, &Tally)| {
            stack.times as f64 * tally.work * CUT_SHARE * job.room_area(stack.tree.stock)
        };
        let mut effort: f64 = stacks.iter().zip(&tallies).map(work).sum();
        if let Some(last) = (0..stacks.len()).max_by(|&a, &b| tallies[a].offcut.total_cmp(&tallies[b].offcut)) {
            effort -= tallies[last].offcut;
            stacks[last..].rotate_left(1);
        }
        let mut by_rank = vec![0.0; job.ranks];
        for ((part, area), &copies) in job.parts.iter().zip(&job.areas).zip(&missing) {
            by_rank[part.rank] += area * copies as f64;
        }
        let score = SawScore {
            missing: by_rank.into_iter().map(|area| area as f32).collect(),
            cost: stacks.iter().map(|stack| stack.times as f64 * job.stocks[stack.tree.stock].cost).sum::<f64>() as f32,
            patterns: stacks.len(),
            effort,
        };
        Self { stacks, missing, score }
    }

    pub fn of_repeats(job: &SawJob, pool: &Pool<CutTree>, repeats: &[Repeat]) -> Self {
        let mut left = vec![0; job.parts.len()];
        let stack = |repeat: &Repeat| {
            repeat.counts.iter().for_each(|&(part, copies)| left[part] = copies);
            Stack { tree: pool[repeat.pattern].payload.limited(&mut left), times: repeat.times }
        };
        Self::new(job, repeats.iter().map(stack))
    }

    pub fn sheets(&self) -> usize {
        self.stacks.iter().map(|stack| stack.times).sum()
    }

    pub fn is_complete(&self) -> bool {
        self.missing.iter().all(|&copies| copies == 0)
    }
}

impl CuttingPlan for SawPlan {
    type Sheet = CutTree;

    fn patterns(&self) -> impl Iterator<Item = CountedPattern<CutTree>> {
        self.stacks.iter().map(|stack| stack.tree.clone().into_pattern())
    }

    fn sheet_cost(&self) -> f64 {
        f64::from(self.score.cost) / self.sheets() as f64
    }

    fn keep_better(&mut self, other: Self) -> bool {
        let is_better = other.score < self.score;
        if is_better {
            *self = other;
        }
        is_better
    }
}
