//! An outline is a speck or a hairline: is it a part?

use crate::decision::{Reading, Rule, Verdict};
use crate::finding::Code;
use crate::parts::chain;
use crate::parts::context::ReadContext;
use crate::parts::ring::TracedRing;

const THIN_PART: Code = Code::doubt("thin-part");

/// A part is suspect when its mean width is that of a pen stroke, and its edge is this many widths long.
const HAIRLINE_MM: f64 = 0.7;
const HAIRLINE_SLIMNESS: f64 = 60.0;
/// So is one under this size, among parts that are so many times as large.
const TINY_MM: f64 = 2.0;
const TINY_RATIO: f64 = 30.0;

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
    holes: impl Iterator<Item = &'a TracedRing>,
    largest: &TracedRing,
    context: &ReadContext,
) -> Verdict<Thin> {
    let whole = (outline.area, chain::length(&outline.strokes));
    let (area, length) =
        holes.fold(whole, |(area, length), hole| (area - hole.area, length + chain::length(&hole.strokes)));
    let width = 2.0 * area / length;
    let is_tiny = outline.bounds.size().max_side()
        < context.millimetres(TINY_MM).min(largest.bounds.size().max_side() / TINY_RATIO);
    match is_tiny || (width < context.millimetres(HAIRLINE_MM) && length > HAIRLINE_SLIMNESS * width) {
        true => {
            Verdict::new(Thin::Part, THIN_PART, "it is closed, although it is no more than a speck or a pen's stroke")
        }
        false => Verdict::plain(Thin::Part),
    }
}
