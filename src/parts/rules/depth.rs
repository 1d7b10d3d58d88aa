//! The layers of the outlines state different depths: are all the parts cut from this stock?

use crate::decision::{Reading, Rule, Verdict};
use crate::finding::Code;

pub const DEPTHS_DIFFER: Code = Code::doubt("depths-differ");

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OfDepth {
    Cut,
    LeftOut,
}

/// Its subject is one depth.
pub const RULE: Rule<OfDepth> = Rule {
    name: "depth",
    question: "The layers name different thicknesses. Which parts are cut from this stock?",
    readings: &[
        Reading { value: OfDepth::Cut, name: "cut", label: "Cut {}", done: "kept {}" },
        Reading { value: OfDepth::LeftOut, name: "left-out", label: "Leave out {}", done: "left out {}" },
    ],
};

/// `depths` is how many the drawing states.
pub fn judge(depths: usize) -> Verdict<OfDepth> {
    match depths {
        2.. => Verdict::new(
            OfDepth::Cut,
            DEPTHS_DIFFER,
            "the layers state different depths, and nothing says which this stock has",
        ),
        _ => Verdict::plain(OfDepth::Cut),
    }
}
