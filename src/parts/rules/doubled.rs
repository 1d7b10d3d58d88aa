//! Two contours run side by side all round: are they the two sides of one pen stroke, or a thin ring?

use super::evidence::Evidence;
use crate::decision::{Reading, Rule, Verdict};
use crate::finding::Code;
use crate::parts::chain;
use crate::parts::context::ReadContext;

const OUTLINE_DOUBLED: Code = Code::doubt("outline-doubled");

/// Two rings this close all round are the two sides of one pen stroke, if they are so many times as large.
const STROKE_MM: f64 = 0.6;
const STROKE_RATIO: f64 = 20.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum InnerSide {
    LeftOut,
    Cut,
}

/// Its subject is the inner contour.
pub const RULE: Rule<InnerSide> = Rule {
    name: "doubled",
    question: "Two contours run side by side. Are both cut?",
    readings: &[
        Reading { value: InnerSide::LeftOut, name: "left-out", label: "Leave out {}", done: "left out {}" },
        Reading { value: InnerSide::Cut, name: "cut", label: "Also cut {}", done: "also cut {}" },
    ],
};

/// What the outer contour is.
#[derive(Clone, Copy, PartialEq)]
pub enum Outer {
    Outline,
    Hole,
}

/// An outline with nothing else in it may really be a thin ring, and a contour with holes that fits a window closely is
/// a part.
pub fn judge(
    index: usize,
    parent: usize,
    kind: Outer,
    Evidence { tree, .. }: Evidence,
    context: &ReadContext,
) -> Verdict<InnerSide> {
    let [inner, outer] = [index, parent].map(|ring| &tree.rings[ring]);
    let is_possible = tree.roles[index].is_none() && tree.children[index].is_empty() != (kind == Outer::Outline);
    let widest = context.millimetres(STROKE_MM).min(outer.bounds.size().max_side() / STROKE_RATIO);
    let is_stroke = is_possible
        && inner.bounds.inflate(widest, widest).contains_rect(outer.bounds)
        && outer.area - inner.area <= widest * chain::length(&outer.strokes);
    match is_stroke {
        true => Verdict::new(InnerSide::LeftOut, OUTLINE_DOUBLED, "it runs a hair inside another all round"),
        false => Verdict::plain(InnerSide::Cut),
    }
}
