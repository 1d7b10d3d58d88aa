//! A sheet holds the same outlines as an earlier one: is it another sheet to cut, or another view of the same board?

use super::evidence::Evidence;
use super::frame::DrawingFrame;
use crate::decision::{Reading, Rule, Verdict};
use crate::finding::Code;
use crate::geometry::Rect;
use crate::parts::context::ReadContext;
use crate::parts::layers::has_word;

const SHEET_REPEATED: Code = Code::doubt("sheet-repeated");

/// In a drawing that has these words, a board may be shown once for each of its faces.
const FACE_WORDS: [&str; 2] = ["FACE", "FACES"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Repeat {
    Cut,
    LeftOut,
}

pub const RULE: Rule<Repeat> = Rule {
    name: "repeated-sheet",
    question: "Two sheets hold the same parts. Are both cut?",
    readings: &[
        Reading {
            value: Repeat::Cut,
            name: "cut",
            label: "Also cut the parts in {}",
            done: "also cut the parts in {}",
        },
        Reading {
            value: Repeat::LeftOut,
            name: "left-out",
            label: "Leave out {} with its parts",
            done: "left out, as another view of the same board, {}",
        },
    ],
};

/// Nothing, unless `sheet` repeats one of the `earlier` ones.
pub fn judge(
    sheet: &DrawingFrame,
    earlier: &[DrawingFrame],
    evidence: Evidence,
    context: &ReadContext,
) -> Option<Verdict<Repeat>> {
    let layout = |frame: &DrawingFrame| {
        let place = |ring: &usize| {
            let Rect { x0, y0, x1, y1 } = evidence.tree.rings[*ring].bounds - frame.outer.origin().to_vec2();
            // Shifted, so that no round coordinate lies on the border between two steps.
            [x0, y0, x1, y1].map(|value| (value / context.join() + 0.123).round() as i64)
        };
        let mut places: Vec<_> = frame.contents.iter().map(place).collect();
        places.sort_unstable();
        places
    };
    let own = layout(sheet);
    if own.is_empty() || !earlier.iter().any(|other| other.contents.len() == own.len() && layout(other) == own) {
        return None;
    }
    Some(match evidence.piece.texts.iter().any(|text| has_word(&text.content, &FACE_WORDS)) {
        true => Verdict::new(
            Repeat::LeftOut,
            SHEET_REPEATED,
            "another has the same outlines, and the drawing speaks of faces",
        ),
        false => Verdict::new(Repeat::Cut, SHEET_REPEATED, "nothing says that it only shows the other sheet again"),
    })
}
