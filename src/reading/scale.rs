//! The question of a drawing's scale. The readers, the parts and the stock can each raise it, and it is asked once.

use super::file::DrawingFile;
use super::outcome::Outcome;
use crate::decision::{BAD_ANSWERS, Ledger, Proposal, Question, Subject};
use crate::finding::{Finding, Level};
use crate::formats::PRINTOUT;
use crate::parts::{self, Drawing, MAYBE_WRONG_UNIT, Scaled};
use crate::words;

/// The reading of an answer to this question is the length of one of the file's units, in millimetres.
const SCALE: &str = "scale";

/// The findings that an answer about the scale ends.
const CODES: [&str; 5] = [MAYBE_WRONG_UNIT.name, PRINTOUT.name, "scale-guessed", "units-disagree", UNIT_ASSUMED];
const UNIT_ASSUMED: &str = "unit-assumed";
/// In millimetres: from a file in micrometres to one in kilometres.
const FILE_UNITS: std::ops::RangeInclusive<f64> = 1e-6..=1e6;

pub(super) fn answered(ledger: &mut Ledger) -> Result<Option<f64>, Finding> {
    let Some(reading) = ledger.answer(SCALE, &Subject::default()) else { return Ok(None) };
    let millimetres = reading.parse().ok().filter(|millimetres| FILE_UNITS.contains(millimetres));
    millimetres.map(Some).ok_or_else(|| {
        Finding::new(BAD_ANSWERS, format!("an answer gives the scale \"{reading}\", which is no usable length"))
            .with_cure("delete that answer, and give the true length again")
    })
}

pub(super) fn are_same(one: f64, other: f64) -> bool {
    (one / other - 1.0).abs() < 1e-12
}

/// Takes the doubts about the scale out of `findings`, and gives one question for them unless it has been answered.
pub(super) fn question(
    findings: &mut Vec<Finding>,
    outcome: &Outcome,
    scaled: Scaled,
    file: &DrawingFile,
    ledger: &mut Ledger,
) -> Option<Question> {
    if ledger.answer(SCALE, &Subject::default()).is_some() {
        findings.retain(|finding| !CODES.contains(&finding.code()));
        return None;
    }
    for note in findings.iter_mut().filter(|finding| finding.code() == UNIT_ASSUMED) {
        *note = note.clone().with_cure("if that is wrong, type a true length in review.html");
    }
    let is_doubt = |finding: &mut Finding| CODES.contains(&finding.code()) && finding.level() == Level::Doubt;
    let own: Vec<_> = findings.extract_if(.., is_doubt).collect();
    let mut doubt = own
        .into_iter()
        .next()
        .or_else(|| parts::doubt_unit(scaled))
        .or_else(|| doubt_against_stock(outcome, scaled.drawing, file))?;
    if file.input.units.is_some_and(|units| doubt.setting() == Some(&format!("input.units = \"{}\"", units.name()))) {
        doubt = doubt.without_setting();
    }
    let size = outcome.largest()?.shape.bounds().size();
    let proposal = |millimetres: f64, hint: &str| {
        let [width, height] = [size.width, size.height].map(|side| words::figure(side * millimetres / scaled.read_as));
        let label = format!("{width} x {height} {}{hint}", file.unit.symbol());
        ledger.propose(SCALE, vec![Subject::default()], &millimetres.to_string(), &label)
    };
    let others = scaled.candidates(doubt.setting()).into_iter();
    let others = others.map(|candidate| proposal(candidate.millimetres, &format!(" ({})", candidate.words)));
    let proposals =
        std::iter::once(Proposal { is_taken: true, ..proposal(scaled.read_as, "") }).chain(others).collect();
    let what = if outcome.copies.len() == 1 { "the part" } else { "the largest part" };
    Some(Question { title: format!("How large is {what}?"), finding: doubt, proposals })
}

fn doubt_against_stock(outcome: &Outcome, drawing: &Drawing, file: &DrawingFile) -> Option<Finding> {
    let stock @ [length, width] = file.stock.filter(|_| drawing.strip_width.is_none())?;
    let mut sizes = outcome.parts.iter().map(|part| part.shape.bounds().size());
    // Whoever sets the unit has answered for parts that are merely small.
    let is_answered = file.input.units.is_some()
        && sizes.all(|size| size.max_side() <= length.max(width) && size.min_side() <= length.min(width));
    parts::doubt_scale(&outcome.parts, stock, file.unit).filter(|_| !is_answered)
}
