//! Makes questions of the doubts that a reader raised, which knows nothing of answers.

use std::collections::HashMap;

use super::pens::Pens;
use crate::decision::{Ledger, Proposal, Question, Subject};
use crate::finding::Finding;
use crate::geometry::Point;
use crate::parts::answered::ROLE;
use crate::parts::{Drawing, Role};

/// The code of the doubt, and the question of its answers.
const OFF_PAGE: &str = "off-page";
const LAYER_NOT_PLOTTED: &str = "layer-not-plotted";

/// Whether a person wants what lies off the page left out.
pub(super) fn is_page_only(ledger: &mut Ledger) -> Option<bool> {
    ledger.answer(OFF_PAGE, &Subject::default()).map(|reading| reading == "left-out")
}

/// A question for each of the `doubts` that is not answered.
pub(super) fn questions(doubts: Vec<Finding>, drawing: &Drawing, pens: &Pens, ledger: &mut Ledger) -> Vec<Question> {
    let mut counts = HashMap::<_, usize>::new();
    let question = |doubt: Finding| match doubt.code() {
        OFF_PAGE => off_page(doubt, ledger),
        LAYER_NOT_PLOTTED => unplotted(doubt, drawing, pens, ledger),
        code => {
            // Its message may give lengths, which change with the scale, so it goes by its number.
            let number = counts.entry(code.to_owned()).and_modify(|count| *count += 1).or_insert(1);
            let what = format!("{code} {number}");
            ledger.check(doubt, &what)
        }
    };
    doubts.into_iter().filter_map(question).collect()
}

fn off_page(doubt: Finding, ledger: &mut Ledger) -> Option<Question> {
    if is_page_only(ledger).is_some() {
        return None;
    }
    let propose = |reading, label| ledger.propose(OFF_PAGE, vec![Subject::default()], reading, label);
    let proposals = vec![
        Proposal { is_taken: true, ..propose("cut", "Also cut what lies off the page") },
        propose("left-out", "Leave out what lies off the page"),
    ];
    Some(Question { title: "Some shapes lie off the page. Are they cut?".into(), finding: doubt, proposals })
}

fn unplotted(doubt: Finding, drawing: &Drawing, pens: &Pens, ledger: &mut Ledger) -> Option<Question> {
    let starts_at_doubt = |start: Point| doubt.at() == Some([start.x, start.y]);
    let mut left_out =
        drawing.pieces.iter().flat_map(|piece| &piece.curves).filter(|curve| curve.role == Some(Role::Ignore));
    let Some(first) =
        left_out.find(|curve| curve.path.vertices.first().is_some_and(|start| starts_at_doubt(start.point)))
    else {
        return ledger.check(doubt, LAYER_NOT_PLOTTED);
    };
    let layer = &first.style.layer;
    let mut open: Vec<_> = pens.on_layer(layer).map(|pen| pen.subject()).collect();
    open.retain(|pen| ledger.answer(ROLE, pen).is_none());
    let propose =
        |reading, verb| ledger.propose(ROLE, open.clone(), reading, &format!("{verb} the lines on layer \"{layer}\""));
    let proposals = vec![
        Proposal { is_taken: true, ..propose("left-out", "Leave out") },
        propose("cut", "Cut"),
        propose("mark", "Engrave"),
    ];
    let title = "This layer is set not to print. Is it cut?".into();
    (!open.is_empty()).then_some(Question { title, finding: doubt, proposals })
}
