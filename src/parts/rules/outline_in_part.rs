//! A contour on a layer for outlines lies on another part: is it a hole, or a part?

use crate::decision::{Reading, Rule, Verdict};
use crate::finding::Code;
use crate::parts::Role;

const OUTLINE_IN_PART: Code = Code::doubt("outline-in-part");

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OutlineInPart {
    Hole,
    Part,
}

pub const RULE: Rule<OutlineInPart> = Rule {
    name: "outline-in-part",
    question: "Is this a hole, or a part that was drawn on top of another?",
    readings: &[
        Reading { value: OutlineInPart::Hole, name: "hole", label: "Cut a hole along {}", done: "cut a hole along {}" },
        Reading { value: OutlineInPart::Part, name: "part", label: "Make a part of {}", done: "made a part of {}" },
    ],
};

pub fn judge(role: Option<Role>) -> Verdict<OutlineInPart> {
    match role {
        Some(Role::Outline) => {
            Verdict::new(OutlineInPart::Hole, OUTLINE_IN_PART, "it lies on a part, although its layer is for outlines")
        }
        _ => Verdict::plain(OutlineInPart::Hole),
    }
}
