//! The readings that may cure a refusal.

use super::file::{Attempt, Attempts};
use super::pens::Pens;
use crate::decision::{Ledger, Proposal, Question, Subject};
use crate::finding::Finding;
use crate::geometry::Point;
use crate::parts::answered::{GAP, OPEN_CONTOURS, gap_subject};
use crate::parts::{OPEN_HOLE, OPEN_OUTLINE};
use crate::words::{self, counted};

/// A refusal names the gaps of one kind in one part. So many refusals in a row are followed.
const MOST_ROUNDS: usize = 12;

pub(super) fn question(refusal: Finding, attempt: &Attempt, ledger: &Ledger, attempts: &Attempts) -> Question {
    let mut proposals = Vec::new();
    if is_open(&refusal) {
        proposals.extend(closing_gaps(&refusal, attempt, ledger, attempts));
        let label = "The open lines are no outline or hole";
        proposals.push(ledger.propose(OPEN_CONTOURS, vec![Subject::default()], "lines", label));
    }
    proposals.extend(Pens::of(&attempt.drawing, attempt.file_unit, attempts.file.input).proposals(ledger));
    Question { title: "This cannot be cut as it is. What is meant?".into(), finding: refusal, proposals }
}

fn is_open(refusal: &Finding) -> bool {
    refusal.is(OPEN_OUTLINE) || refusal.is(OPEN_HOLE)
}

/// Closes the gaps that the refusal names, and then those that the next one names.
fn closing_gaps(first: &Finding, attempt: &Attempt, ledger: &Ledger, attempts: &Attempts) -> Option<Proposal> {
    let drawing = &attempt.drawing;
    let mut refusal = first.clone();
    let mut gaps = Vec::new();
    let mut widest: f64 = 0.0;
    for _ in 0..MOST_ROUNDS {
        let mut names = (0..drawing.pieces.len()).map(|piece| drawing.piece_name(piece));
        let piece = names.find(|name| refusal.message().starts_with(name))?;
        let places: Vec<Point> = refusal.places().collect();
        let known = gaps.len();
        for &ends in places.as_chunks::<2>().0.iter().filter(|[from, to]| from != to) {
            let gap = gap_subject(&piece, ends, attempt.file_unit);
            widest = widest.max(ends[0].distance(ends[1]));
            gaps.extend((!gaps.contains(&gap)).then_some(gap));
        }
        let width = format!("{} {}", words::figure(widest), attempts.file.unit.symbol());
        let label = match gaps.len() {
            count if count == known => return None,
            1 => format!("Close the gap of {width} with a straight line"),
            count => format!("Close {} of up to {width} with straight lines", counted(count, "gap")),
        };
        let proposal = ledger.propose(GAP, gaps.clone(), "closed", &label);
        match attempts.with(ledger.trying(&proposal.answers)).ok()?.assembly {
            Ok(_) => return Some(proposal),
            Err(next) if is_open(&next) => refusal = next,
            Err(_) => return None,
        }
    }
    None
}
