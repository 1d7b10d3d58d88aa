//! A closed shape on a layer for marks or pockets lies on no part: is it a part itself?

use crate::decision::{Reading, Rule, Verdict};
use crate::finding::Code;

pub const SHAPE_LEFT_OUT: Code = Code::doubt("shape-left-out");
const SHAPE_CUT: Code = Code::note("shape-cut");

/// Beside the parts, a closed mark from this share of the largest part's size may be a part itself. Captions are smaller.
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

/// What the name of the shape's layer speaks of.
#[derive(Clone, Copy, PartialEq)]
pub enum LayerSays {
    Mark,
    Pocket,
    /// A cut that is not as deep as that of the other parts.
    ShallowCut,
}

/// `size` is the shape's longer side, as a share of the largest part's.
pub fn judge(layer: LayerSays, size: f64) -> Verdict<StrayShape> {
    match layer {
        LayerSays::ShallowCut => {
            Verdict::new(StrayShape::Part, SHAPE_CUT, "it lies on no part, and so is a part of thinner stock")
        }
        LayerSays::Mark if size < PART_SIZE => Verdict::plain(StrayShape::LeftOut),
        _ => Verdict::new(StrayShape::LeftOut, SHAPE_LEFT_OUT, "it lies on no part, and its pen is not cut"),
    }
}
