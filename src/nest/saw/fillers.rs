//! Filler copies, which go only where no ordered part would.

use super::best_fit::Judge;
use super::job::{SawJob, SawPart};
use super::plan::{SawPlan, Stack};
use crate::nest::budget::Allowance;

/// The plan's sheets with fillers in their gaps, by priority and then falling area. The last one's offcut stays whole.
pub fn with_fillers(job: &SawJob, plan: &SawPlan, allowance: &mut Allowance) -> Vec<Stack> {
    // A copy of a part that is short counts towards its order first.
    let wanted = |(part, missing): (&SawPart, &usize)| if part.fillers > 0 { part.fillers + missing } else { 0 };
    let mut left = Vec::from_iter(job.parts.iter().zip(&plan.missing).map(wanted));
    let judge = Judge::new(job, 0.0);
    let mut order = job.by_priority();
    let mut stacks = Vec::new();
    for (index, Stack { tree, times }) in plan.stacks.iter().enumerate() {
        let mut tree = tree.clone();
        let mut times = *times;
        tree.settle();
        while times > 0 {
            order.retain(|&part| left[part] > 0);
            let mut filled = tree.clone();
            let mut after = left.clone();
            let is_last_stack = index + 1 == plan.stacks.len();
            if is_last_stack && times == 1 {
                filled.room[tree.axis] = tree.nodes[0].size[tree.axis];
            }
            judge.fill(job, &mut filled, &order, &mut after, allowance);
            let added = || order.iter().map(|&part| (part, left[part] - after[part])).filter(|it| it.1 > 0);
            let most = if is_last_stack { (times - 1).max(1) } else { times };
            let repeats = added().map(|(part, copies)| left[part] / copies).fold(most, usize::min);
            Vec::from_iter(added()).into_iter().for_each(|(part, copies)| left[part] -= repeats * copies);
            stacks.push(Stack { tree: filled, times: repeats });
            times -= repeats;
        }
    }
    stacks
}
