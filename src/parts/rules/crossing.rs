//! A contour crosses a larger one: is it a notch, a pocket, or another part that was drawn too near?

use crate::decision::{Reading, Rule, Verdict};
use crate::finding::Code;
use crate::parts::Role;

pub const CONTOURS_OVERLAP: Code = Code::doubt("contours-overlap");
pub const CONTOURS_TOUCH: Code = Code::note("contours-touch");
const FILLS_JOINED: Code = Code::note("fills-joined");

/// A notch is no larger than this share of its part.
const NOTCH_AREA: f64 = 0.25;
/// The least share of its length that a notch has on the material, and a pocket.
const NOTCH_ON_PART: f64 = 0.25;
const POCKET_ON_PART: f64 = 0.6;
/// The mouth of a deep slot is this share of its length.
const FLUSH: f64 = 0.01;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Crossing {
    Notch,
    Pocket,
    Apart,
    Joined,
    LeftOut,
}

/// Its subject is the smaller contour.
pub const RULE: Rule<Crossing> = Rule {
    name: "crossing",
    question: "Two contours cross. What is the smaller one?",
    readings: &[
        Reading { value: Crossing::Notch, name: "notch", label: "Cut a notch along {}", done: "cut a notch along {}" },
        Reading {
            value: Crossing::Pocket,
            name: "pocket",
            label: "Only mark {}, as a pocket",
            done: "marked, as a pocket, {}",
        },
        Reading {
            value: Crossing::Apart,
            name: "apart",
            label: "Make a part of its own of {}",
            done: "made a part of its own of {}",
        },
        Reading {
            value: Crossing::Joined,
            name: "joined",
            label: "Join {} to what it crosses",
            done: "joined, to what it crosses, {}",
        },
        Reading { value: Crossing::LeftOut, name: "left-out", label: "Leave out {}", done: "left out {}" },
    ],
};

/// For two holes on different layers.
pub const HOLES: Verdict<Crossing> =
    Verdict::new(Crossing::Joined, CONTOURS_OVERLAP, "both are holes, although their layers differ");

/// For a hole of which this share runs along its part's outline. A hole that only touches the outline stays one.
pub fn flush(along: f64) -> Option<Verdict<Crossing>> {
    (along >= FLUSH).then_some(Verdict::new(Crossing::Notch, CONTOURS_TOUCH, "it runs along the part's edge"))
}

/// An outline that crosses larger ones.
#[derive(Clone, Copy)]
pub struct CrossingEvidence {
    pub role: Option<Role>,
    pub answered: Option<Role>,
    /// All are fills of one colour, with no line between them.
    pub shows_as_one: bool,
    /// It reaches in farther than a kerf would.
    pub is_deep: bool,
    /// Cut out, it would take a part to pieces.
    pub divides: bool,
    pub has_holes: bool,
    /// The share of its length that lies on the others.
    pub on_parts: f64,
    /// As a share of the largest of the others.
    pub area: f64,
}

pub fn judge(seen: CrossingEvidence) -> Verdict<Crossing> {
    let doubt = |reading, because| Verdict::new(reading, CONTOURS_OVERLAP, because);
    let may_be_pocket = seen.answered.is_none() && seen.on_parts >= POCKET_ON_PART;
    let is_small = seen.area <= NOTCH_AREA;
    match seen {
        CrossingEvidence { answered: Some(Role::Outline), .. } => Verdict::plain(Crossing::Apart),
        CrossingEvidence { answered: Some(Role::Hole), .. } => Verdict::plain(Crossing::Notch),
        CrossingEvidence { shows_as_one: true, is_deep: true, .. } => {
            Verdict::new(Crossing::Joined, FILLS_JOINED, "their fills show as one shape")
        }
        CrossingEvidence { shows_as_one: true, .. } => doubt(Crossing::Joined, "their fills overlap by a hair"),
        CrossingEvidence { is_deep: false, .. } => Verdict::plain(Crossing::Apart),
        CrossingEvidence { role: Some(Role::Outline), has_holes: false, .. } => Verdict::plain(Crossing::Apart),
        CrossingEvidence { role: Some(Role::Outline), .. } => doubt(Crossing::Apart, "its layer is for outlines"),
        CrossingEvidence { divides: true, .. } if may_be_pocket => {
            doubt(Crossing::Pocket, "it runs right across a part, as a groove does")
        }
        CrossingEvidence { role: Some(Role::Hole), .. } => doubt(Crossing::Notch, "its layer is for holes"),
        CrossingEvidence { has_holes: true, .. } if may_be_pocket && is_small => {
            doubt(Crossing::Pocket, "it lies over a part's edge, and has holes in it")
        }
        CrossingEvidence { has_holes: false, .. } if is_small && seen.on_parts >= NOTCH_ON_PART => {
            doubt(Crossing::Notch, "it lies across a part's edge")
        }
        _ => doubt(Crossing::Apart, "it looks like a part, although it overlaps another"),
    }
}
