//! A contour crosses itself: can it be cut round its outside?

use super::crossing::CONTOURS_OVERLAP;
use crate::decision::{Reading, Rule, Verdict};

/// The question of an answer that has every such contour in the drawing cut round its outside.
pub const ALL_LOOPS: &str = "all-loops";
/// Loops up to this share of the contour's area are slips of the pen.
const LOOP_SHARE: f64 = 0.05;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Loops {
    Dropped,
    LeftOut,
}

pub const RULE: Rule<Loops> = Rule {
    name: "self-crossing",
    question: "This contour crosses itself. How is it cut?",
    readings: &[
        Reading {
            value: Loops::Dropped,
            name: "outside",
            label: "Cut {} without its loops",
            done: "cut the loops off {}",
        },
        Reading { value: Loops::LeftOut, name: "left-out", label: "Leave out {}", done: "left out {}" },
    ],
};

/// `drawn` is the area that the contour's path goes round, and `outside` the areas within its outer edge, the largest
/// first. With larger loops nothing says what was meant, and the drawing is refused.
pub fn judge(drawn: f64, outside: &[f64]) -> Option<Verdict<Loops>> {
    let (largest, loops) = outside.split_first()?;
    let stray = loops.iter().sum::<f64>().max((drawn - largest).abs());
    (stray <= LOOP_SHARE * largest).then_some(Verdict::new(Loops::Dropped, CONTOURS_OVERLAP, "they are small"))
}
