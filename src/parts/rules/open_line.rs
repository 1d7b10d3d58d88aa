//! Is an open line on a part cut through?
//!
//! A line in the cut's own colour and layer would be cut if the file went to the machine as it is. But bend lines,
//! centre marks and lettering are often drawn that way too, so only the pattern of a living hinge leaves no doubt.

use crate::decision::{Reading, Rule, Verdict};
use crate::finding::Code;

pub const SLITS_CUT: Code = Code::note("slits-cut");
pub const OPEN_LINE_MARKED: Code = Code::note("open-line-marked");
const TAKEN_FOR_SLIT: Code = Code::doubt("taken-for-slit");
pub const MAYBE_SLIT: Code = Code::doubt("maybe-slit");

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OpenLineUse {
    Slit,
    Mark,
    LeftOut,
}

pub const RULE: Rule<OpenLineUse> = Rule {
    name: "open-line",
    question: "Is this line cut through, or only marked?",
    readings: &[
        Reading { value: OpenLineUse::Slit, name: "slit", label: "Cut through along {}", done: "cut a slit along {}" },
        Reading { value: OpenLineUse::Mark, name: "mark", label: "Only mark {}", done: "marked {}" },
        Reading { value: OpenLineUse::LeftOut, name: "left-out", label: "Leave out {}", done: "left out {}" },
    ],
};

#[derive(Clone, Copy)]
pub struct LineEvidence {
    /// It has the colour and the layer of the part's contours, or its layer or an answer says that it is cut.
    pub is_in_cut_pen: bool,
    /// It is drawn like the lines of a living hinge on this part.
    pub is_hinge: bool,
    /// It runs into a hole, or is the symbol of a thread.
    pub is_centre_line: bool,
    /// The path of a contour goes in along it and comes back, or its layer is named after slits.
    pub is_drawn_as_slit: bool,
    /// It is one of many, reaches past the outline, or meets another line.
    pub is_like_lettering: bool,
}

pub fn judge(line: LineEvidence) -> Verdict<OpenLineUse> {
    use OpenLineUse::{Mark, Slit};
    match line {
        LineEvidence { is_in_cut_pen: false, is_hinge: false, .. } => {
            Verdict::new(Mark, OPEN_LINE_MARKED, "it differs from the outline in layer, colour or width")
        }
        LineEvidence { is_in_cut_pen: false, .. } => Verdict::new(
            Mark,
            MAYBE_SLIT,
            "it differs from the outline in layer, colour or width, although it looks like a living hinge",
        ),
        LineEvidence { is_centre_line: true, .. } => {
            Verdict::new(Mark, OPEN_LINE_MARKED, "it is a centre line or a thread")
        }
        LineEvidence { is_hinge: true, .. } => Verdict::new(Slit, SLITS_CUT, "it is part of a living hinge"),
        LineEvidence { is_drawn_as_slit: true, .. } => Verdict::new(Slit, SLITS_CUT, "it is drawn as a slit"),
        LineEvidence { is_like_lettering: true, .. } => {
            Verdict::new(Mark, MAYBE_SLIT, "it looks like lettering, although it is drawn like the outline")
        }
        _ => Verdict::new(Slit, TAKEN_FOR_SLIT, "it is drawn like the outline"),
    }
}
