//! A contour lies on a part's material: is it a hole, or only marked?

use super::evidence::Evidence;
use crate::decision::{Reading, Rule, Verdict};
use crate::finding::Code;
use crate::parts::Role;
use crate::parts::chain::CurveSpan;
use crate::parts::context::ReadContext;
use crate::parts::mend::ContainmentTree;
use crate::parts::ring::RingSide;

const COUNTERSINK: Code = Code::note("countersink");
const COUNTERBORE: Code = Code::doubt("counterbore");
const SEAM_LINE: Code = Code::doubt("seam-line");
const FIELD_MARKED: Code = Code::note("field-marked");

/// The widest countersink, that of an M10 screw, and the most that a screw's head exceeds its hole by.
const COUNTERSINK_MM: f64 = 22.5;
const COUNTERSINK_RATIO: f64 = 2.4;
/// The same for a counterbore, which may take a washer or a socket spanner.
const COUNTERBORE_MM: f64 = 45.0;
const COUNTERBORE_RATIO: f64 = 4.0;
/// A seam line encloses at least this share of its piece.
const SEAM_SHARE: f64 = 0.6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Inner {
    Hole,
    Mark,
}

pub const RULE: Rule<Inner> = Rule {
    name: "inner-contour",
    question: "Is this a hole, or is it only marked?",
    readings: &[
        Reading { value: Inner::Hole, name: "hole", label: "Cut a hole along {}", done: "cut a hole along {}" },
        Reading { value: Inner::Mark, name: "mark", label: "Only mark {}", done: "marked {}" },
    ],
};

/// The rim of a recess for a screw's head.
pub fn recess(tree: &ContainmentTree, index: usize, context: &ReadContext) -> Option<Verdict<Inner>> {
    let hole = concentric_hole(tree, index, context)?;
    let is_within =
        |widest: f64, ratio: f64| tree.rings[index].bounds.width() <= context.millimetres(widest).min(ratio * hole);
    if is_within(COUNTERSINK_MM, COUNTERSINK_RATIO) {
        return Some(Verdict::new(Inner::Mark, COUNTERSINK, "it is the rim of a countersink"));
    }
    let counterbore = Verdict::new(Inner::Mark, COUNTERBORE, "it looks like a counterbore round a smaller hole");
    is_within(COUNTERBORE_MM, COUNTERBORE_RATIO).then_some(counterbore)
}

/// A shaped ring that follows the outline round darts or a grain line. Nobody draws those in the waste.
pub fn seam_line(evidence: Evidence, index: usize, part: usize) -> Option<Verdict<Inner>> {
    let tree = evidence.tree;
    let ring = &tree.rings[index];
    let lies_in = |stroke: &CurveSpan| {
        [stroke.start(), stroke.end()].into_iter().all(|end| ring.side(end, 0.0) == RingSide::Inside)
    };
    let is_seam_line = tree.roles[index].is_none()
        && ring.area >= SEAM_SHARE * tree.rings[part].area
        && tree.children[index].is_empty()
        && !ring.is_symmetric()
        && evidence.open.iter().any(lies_in);
    is_seam_line.then_some(Verdict::new(
        Inner::Mark,
        SEAM_LINE,
        "it follows the outline round other lines, as a seam line does",
    ))
}

/// For a ring that is neither of those.
pub fn judge(tree: &ContainmentTree, index: usize) -> Verdict<Inner> {
    match tree.roles[index] != Some(Role::Hole) && (tree.rings[index].is_field || tree.divides[index]) {
        true => Verdict::new(Inner::Mark, FIELD_MARKED, "it is the field between bend lines"),
        false => Verdict::plain(Inner::Hole),
    }
}

/// The diameter of the inner circle, if a ring is a circle with nothing in it but another about the same centre.
pub fn concentric_hole(tree: &ContainmentTree, index: usize, context: &ReadContext) -> Option<f64> {
    let [inner] = tree.children[index][..] else { return None };
    let (head, hole) = (&tree.rings[index], &tree.rings[inner]);
    let is_concentric =
        head.is_circle() && hole.is_circle() && head.bounds.center().distance(hole.bounds.center()) <= context.join();
    (is_concentric && tree.roles[inner] != Some(Role::Outline) && tree.children[inner].is_empty())
        .then(|| hole.bounds.width())
}
