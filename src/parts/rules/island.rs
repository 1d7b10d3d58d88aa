//! A contour lies in a hole: is it a part that was drawn in the waste of another?

use super::evidence::concentric_hole;
use crate::decision::{Reading, Rule, Verdict};
use crate::finding::Code;
use crate::parts::context::ReadContext;
use crate::parts::mend::ContainmentTree;

pub const ISLAND_FREED: Code = Code::note("island-freed");
pub const ISLAND_MARKED: Code = Code::note("island-marked");
const ISLAND_KEPT: Code = Code::doubt("island-kept");
pub const TAKEN_FOR_PART: Code = Code::doubt("taken-for-part");

/// An island from this size may be a part. The inside of a letter is smaller.
const SMALLEST_PART_MM: f64 = 15.0;
/// So many holes whose areas agree to this share are a pattern.
const PATTERN: usize = 6;
const SAME_AREA: f64 = 0.02;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Island {
    Part,
    Mark,
}

pub const RULE: Rule<Island> = Rule {
    name: "island",
    question: "This lies in a hole. Is it a part of its own?",
    readings: &[
        Reading { value: Island::Part, name: "part", label: "Make a part of {}", done: "made a part of {}" },
        Reading { value: Island::Mark, name: "mark", label: "Only mark {}", done: "marked {}" },
    ],
};

/// The verdict on every island in this hole.
pub fn judge(tree: &ContainmentTree, hole: usize, context: &ReadContext) -> Verdict<Island> {
    let is_large = |ring: &usize| tree.rings[*ring].bounds.size().max_side() >= context.millimetres(SMALLEST_PART_MM);
    let large = || tree.children[hole].iter().copied().take_while(is_large);
    let has_holes = |ring: usize| !tree.children[ring].is_empty() && concentric_hole(tree, ring, context).is_none();
    if large().any(has_holes) {
        Verdict::new(Island::Part, ISLAND_FREED, "it or its neighbour has holes")
    } else if continues_pattern(tree, hole) {
        Verdict::new(Island::Mark, ISLAND_KEPT, "the part's pattern of holes runs on through the window")
    } else if large().nth(1).is_some() || large().any(|ring| !tree.children[ring].is_empty()) {
        Verdict::new(Island::Part, TAKEN_FOR_PART, "it is as large as a part")
    } else {
        Verdict::new(Island::Mark, ISLAND_KEPT, "it may be the inside of a letter")
    }
}

/// Whether all the islands in a hole are like a good many of the holes beside it.
fn continues_pattern(tree: &ContainmentTree, hole: usize) -> bool {
    let (Some(part), [first, ..]) = (tree.parents[hole], &tree.children[hole][..]) else { return false };
    let is_like = |ring: &&usize| (tree.rings[**ring].area / tree.rings[*first].area - 1.0).abs() <= SAME_AREA;
    tree.children[hole].iter().all(|island| is_like(&island))
        && tree.children[part].iter().filter(is_like).count() >= PATTERN
}
