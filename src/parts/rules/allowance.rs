//! A dashed line runs round a solid outline: is it the seam allowance, which is where the fabric is cut?

use crate::decision::{Reading, Rule, Verdict};
use crate::finding::Code;
use crate::parts::chain::{self, CurveSpan};
use crate::parts::context::ReadContext;
use crate::parts::ring::TracedRing;

const SEAM_ALLOWANCE: Code = Code::doubt("seam-allowance");

/// From a narrow seam to a deep hem.
pub const WIDTH_MM: std::ops::RangeInclusive<f64> = 2.0..=60.0;
/// An allowance turns a corner farther out than it runs along a side, but by no more than this factor.
const CORNER: f64 = 5.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CutLine {
    Dashed,
    Solid,
}

/// Its subject is the solid outline.
pub const RULE: Rule<CutLine> = Rule {
    name: "allowance",
    question: "A dashed line runs round the outline. Which of the two is cut?",
    readings: &[
        Reading {
            value: CutLine::Dashed,
            name: "dashed",
            label: "Cut along the dashed line round {}",
            done: "cut along the dashed line round {}",
        },
        Reading {
            value: CutLine::Solid,
            name: "solid",
            label: "Cut along the solid line of {}",
            done: "left out the dashed line round {}",
        },
    ],
};

/// `widened` goes round the outline and the `dashed` strokes. Nothing, unless those follow the outline.
pub fn judge(
    outline: &TracedRing,
    widened: &TracedRing,
    dashed: &[CurveSpan],
    has_holes: bool,
    context: &ReadContext,
) -> Option<Verdict<CutLine>> {
    let width = (widened.area - outline.area) / chain::length(dashed);
    let follows = |stroke: &CurveSpan| outline.boundary.span_near(stroke.middle(), CORNER * width).is_some();
    if !WIDTH_MM.contains(&(width / context.millimetres(1.0))) || !dashed.iter().all(follows) {
        return None;
    }
    Some(match has_holes {
        true => Verdict::new(CutLine::Solid, SEAM_ALLOWANCE, "the part has holes, as few garment pieces do"),
        false => Verdict::new(CutLine::Dashed, SEAM_ALLOWANCE, "it looks like a seam allowance"),
    })
}
