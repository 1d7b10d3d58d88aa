//! Reads a drawing, and gathers the questions that it leaves.

use std::sync::Arc;

use super::file::{Attempts, DrawingFile};
use super::outcome::Outcome;
use super::pens::Pens;
use super::trials::{self, TriedQuestion};
use super::{cures, reader_doubts, scale};
use crate::decision::{ANSWERED, Ledger};
use crate::finding::{Finding, Level};
use crate::formats::PRINTOUT;
use crate::parts::{Assembly, CROSSING_RULE, Drawing, PEN_RULE, Scaled, answered};

/// A drawing whose curves could be read.
#[derive(Debug)]
pub struct ReadDrawing {
    pub drawing: Arc<Drawing>,
    /// The length of one of the file's units, in the job's unit.
    pub file_unit: f64,
    /// The refusal has the choices that cure it.
    pub outcome: Result<Outcome, Finding>,
    /// The doubts with their choices, then the notes. A refused drawing has none.
    pub findings: Vec<Finding>,
    /// The refusal, or else the doubts and then the cases that a person has answered.
    pub questions: Vec<TriedQuestion>,
    /// With the answers that it was read with, and no decisions.
    pub ledger: Ledger,
}

/// The caller adds the file's name to each finding. The error is a refusal by the reader, which no answer can cure.
pub fn read(file: &DrawingFile, ledger: &Ledger) -> Result<ReadDrawing, Finding> {
    let attempts = Attempts::new(file);
    let attempt = attempts.with(ledger.clone())?;
    let drawing = Arc::clone(&attempt.drawing);
    let file_unit = attempt.file_unit;
    let Assembly { parts, copies, mut findings, ledger: mut decided, is_drawing_sheet } = match attempt.assembly {
        Ok(assembly) => assembly,
        Err(ref refusal) => {
            let question = cures::question(refusal, &attempt, ledger, &attempts);
            let questions = trials::try_all(vec![question], None, &drawing, ledger, &attempts);
            let outcome = Err(questions[0].finding.clone());
            return Ok(ReadDrawing {
                drawing,
                file_unit,
                outcome,
                findings: Vec::new(),
                questions,
                ledger: attempt.ledger,
            });
        }
    };
    let outcome = Outcome { parts, copies, file_unit };
    let is_drawing_sheet = is_drawing_sheet || findings.iter().any(|finding| finding.is(PRINTOUT));
    let read_as = file_unit * file.unit.millimetres();
    let scaled = Scaled {
        drawing: &drawing,
        parts: &outcome.parts,
        unit: file.unit,
        read_as,
        is_drawing_sheet,
        stock: file.stock,
    };
    let mut questions = Vec::from_iter(scale::question(&mut findings, &outcome, scaled, file, &mut decided));
    questions.extend(answered::unreached(&drawing, file_unit, &mut decided));
    let mut of_rules = decided.questions();
    let (mut doubts, notes): (Vec<_>, Vec<_>) =
        findings.into_iter().partition(|finding| finding.level() == Level::Doubt);
    doubts.retain(|doubt| of_rules.iter().all(|question| question.finding != *doubt));
    if !doubts.is_empty() || !of_rules.is_empty() {
        let pens = Pens::of(&drawing, file_unit, file.input);
        questions.extend(reader_doubts::questions(doubts, &drawing, &pens, &mut decided));
        let is_about_pens = |title: &str| [PEN_RULE.question, CROSSING_RULE.question].contains(&title);
        let about_pens =
            of_rules.iter_mut().find(|question| is_about_pens(&question.title) && !question.finding.is(ANSWERED));
        about_pens.into_iter().for_each(|question| question.proposals.extend(pens.proposals(ledger)));
    }
    questions.extend(of_rules);
    questions.sort_by_key(|question| question.finding.level());
    let questions = trials::try_all(questions, Some(&outcome), &drawing, ledger, &attempts);
    let asked = questions.iter().map(|question| question.finding.clone()).filter(|finding| !finding.is(ANSWERED));
    let findings = asked.chain(decided.account()).chain(notes).collect();
    Ok(ReadDrawing { drawing, file_unit, outcome: Ok(outcome), findings, questions, ledger: attempt.ledger })
}
