//! A closed shape on a layer for marks lies on no part: is it a part itself?

use crate::decision::{Reading, Rule, Verdict};
use crate::finding::Code;
use crate::geometry::Path;

const SHAPE_LEFT_OUT: Code = Code::doubt("shape-left-out");

/// Beside the parts, a closed mark from this share of the largest part's size may be a part itself.
const PART_SIZE: f64 = 0.1;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StrayShape {
    LeftOut,
    Part,
}

pub const RULE: Rule<StrayShape> = Rule {
    name: "stray-shape",
    question: "This shape lies on no part. Is it a part itself?",
    readings: &[
        Reading { value: StrayShape::LeftOut, name: "left-out", label: "Leave out {}", done: "left out {}" },
        Reading { value: StrayShape::Part, name: "part", label: "Cut {}", done: "cut {}" },
    ],
};

/// `largest` is the longer side of the largest part.
pub fn judge(path: &Path, largest: f64) -> Verdict<StrayShape> {
    match path.closed && path.bounds().size().max_side() >= PART_SIZE * largest {
        true => Verdict::new(StrayShape::LeftOut, SHAPE_LEFT_OUT, "it lies on no part, and its layer is not cut"),
        false => Verdict::plain(StrayShape::LeftOut),
    }
}
