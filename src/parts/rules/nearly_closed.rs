//! Lines of a living hinge that nearly close: are they slits, or were holes or marks meant?

use crate::decision::{Reading, Rule, Verdict};
use crate::finding::Code;

pub const SLITS_NEARLY_CLOSED: Code = Code::doubt("slits-nearly-closed");

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NearlyClosed {
    Slits,
    Marks,
}

/// Its subject is the part's outline.
pub const RULE: Rule<NearlyClosed> = Rule {
    name: "nearly-closed",
    question: "These lines nearly close. Are they slits?",
    readings: &[
        Reading { value: NearlyClosed::Slits, name: "slits", label: "Cut slits along {}", done: "cut slits along {}" },
        Reading { value: NearlyClosed::Marks, name: "marks", label: "Only mark {}", done: "marked {}" },
    ],
};

/// On a part with no hinge they are a hole that was left open, and the drawing is refused.
pub fn judge(is_hinged: bool) -> Option<Verdict<NearlyClosed>> {
    is_hinged.then_some(Verdict::new(NearlyClosed::Slits, SLITS_NEARLY_CLOSED, "they are part of a living hinge"))
}
