//! An outline is a speck or a hairline: is it a part?

use crate::decision::{Reading, Rule, Verdict};
use crate::finding::Code;
use crate::parts::context::ReadContext;
use crate::parts::mend::SPECK_DROPPED;
use crate::parts::ring::TracedRing;
use crate::parts::{Role, chain};

const THIN_PART: Code = Code::doubt("thin-part");

/// A part is suspect when its mean width is that of a pen stroke, and its edge is this many widths long.
const HAIRLINE_MM: f64 = 0.7;
const HAIRLINE_SLIMNESS: f64 = 60.0;
/// So is one under this size, among parts that are so many times as large.
const TINY_MM: f64 = 2.0;
const TINY_RATIO: f64 = 30.0;
/// Under this size, among parts that are so many times as large, it is surely a speck.
const SPECK_MM: f64 = 1.0;
const SPECK_RATIO: f64 = 100.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Thin {
    Part,
    LeftOut,
}

pub const RULE: Rule<Thin> = Rule {
    name: "thin-part",
    question: "This is very small or thin. Is it a part?",
    readings: &[
        Reading { value: Thin::Part, name: "part", label: "Cut {}", done: "cut {}" },
        Reading { value: Thin::LeftOut, name: "left-out", label: "Leave out {}", done: "left out {}" },
    ],
};

pub fn judge<'a>(
    outline: &TracedRing,
    role: Option<Role>,
    holes: impl Iterator<Item = &'a TracedRing>,
    largest: &TracedRing,
    context: &ReadContext,
) -> Verdict<Thin> {
    let whole = (outline.area, chain::length(&outline.strokes));
    let (area, length) =
        holes.fold(whole, |(area, length), hole| (area - hole.area, length + chain::length(&hole.strokes)));
    let width = 2.0 * area / length;
    let is_under = |millimetres: f64, ratio: f64| {
        outline.bounds.size().max_side()
            < context.millimetres(millimetres).min(largest.bounds.size().max_side() / ratio)
    };
    if is_under(SPECK_MM, SPECK_RATIO) {
        Verdict::new(Thin::LeftOut, SPECK_DROPPED, "it is a speck too small to cut")
    } else if role.is_some() {
        Verdict::plain(Thin::Part)
    } else if is_under(TINY_MM, TINY_RATIO) {
        Verdict::new(Thin::LeftOut, THIN_PART, "it is tiny beside the other parts")
    } else if width < context.millimetres(HAIRLINE_MM) && length > HAIRLINE_SLIMNESS * width {
        Verdict::new(Thin::Part, THIN_PART, "it is closed, although it is no wider than a pen's stroke")
    } else {
        Verdict::plain(Thin::Part)
    }
}
