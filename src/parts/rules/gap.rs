//! Lines nearly make a contour: are its gaps to be closed?
//!
//! A lone gap in the cutting pen is a fault, and nobody can tell what is missing there, so it has no verdict and the
//! drawing is refused. Like gaps that repeat are holding tabs.

use crate::decision::{Reading, Rule, Verdict};
use crate::finding::Code;

use super::nearly_closed::SLITS_NEARLY_CLOSED;
use super::open_line::MAYBE_SLIT;
use super::stray_shape::SHAPE_LEFT_OUT;

const TAKEN_FOR_CLOSED: Code = Code::doubt("taken-for-closed");

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gaps {
    Closed,
    Slits,
    Marks,
}

pub const RULE: Rule<Gaps> = Rule {
    name: "gaps",
    question: "This contour has gaps. Is it cut all round?",
    readings: &[
        Reading { value: Gaps::Closed, name: "closed", label: "Cut all round {}", done: "closed the gaps in {}" },
        Reading { value: Gaps::Slits, name: "slits", label: "Keep the tabs of {}", done: "kept the tabs of {}" },
        Reading { value: Gaps::Marks, name: "marks", label: "Do not cut {}", done: "did not cut {}" },
    ],
};

#[derive(Clone, Copy)]
pub struct GapEvidence {
    pub gaps: usize,
    /// Its gaps are narrow, and the drawing has more of that width.
    pub has_tabs: bool,
    pub is_nearly_closed: bool,
    pub is_on_part: bool,
    pub is_in_cut_pen: bool,
    /// It is the same after half a turn, as most holes are.
    pub is_symmetric: bool,
    /// It is not much smaller than the parts.
    pub is_large: bool,
}

/// The tabs in the whole drawing.
#[derive(Clone, Copy)]
pub struct Tabs {
    pub hold_outlines: bool,
    /// So many contours have them that they make a pattern, as in a living hinge.
    pub are_many: bool,
}

pub fn judge(contour: GapEvidence, tabs: Tabs) -> Option<Verdict<Gaps>> {
    let closed = |because| Verdict::new(Gaps::Closed, TAKEN_FOR_CLOSED, because);
    let slits = |because| Verdict::new(Gaps::Slits, SLITS_NEARLY_CLOSED, because);
    let may_be_cut = contour.is_in_cut_pen || if contour.is_on_part { contour.is_symmetric } else { contour.is_large };
    let is_held_in_part = contour.has_tabs && !tabs.hold_outlines;
    Some(match contour {
        _ if !may_be_cut => return None,
        _ if is_held_in_part && tabs.are_many => slits("it is one of a pattern, as in a living hinge"),
        GapEvidence { gaps: 2.., .. } if is_held_in_part => slits("it looks like a knock-out"),
        GapEvidence { has_tabs: true, .. } => closed("they look like holding tabs"),
        GapEvidence { is_in_cut_pen: true, .. } => return None,
        GapEvidence { is_on_part: true, .. } => {
            Verdict::new(Gaps::Marks, MAYBE_SLIT, "it is open and has a pen of its own, although it looks like a hole")
        }
        GapEvidence { is_nearly_closed: true, .. } => closed("it nearly closes, and is as large as a part"),
        _ => Verdict::new(Gaps::Marks, SHAPE_LEFT_OUT, "it is wide open, and has a pen of its own"),
    })
}
