//! The readings that may cure a refusal.

use super::file::{Attempt, Attempts};
use super::pens::Pens;
use crate::decision::{Ledger, Proposal, Question, Subject};
use crate::finding::Finding;
use crate::formats::PRINTOUT;
use crate::geometry::tolerance::THROUGH_PLACE_SHARE;
use crate::geometry::{BoxTree, Point, Rect, Segment};
use crate::parts::answered::{GAP, OPEN_CONTOURS, ROLE, gap_subject};
use crate::parts::{self, ALL_LOOPS, Drawing, OPEN_HOLE, OPEN_OUTLINE, SELF_CROSSING};
use crate::words::{self, counted};

/// A refusal names the gaps of one kind in one part. So many refusals in a row are followed.
const MOST_ROUNDS: usize = 12;

pub(super) fn question(refusal: &Finding, attempt: &Attempt, ledger: &Ledger, attempts: &Attempts) -> Question {
    let mut proposals = Vec::new();
    if is_open(refusal) {
        proposals.extend(closing_gaps(refusal, attempt, ledger, attempts));
        let label = if refusal.is(OPEN_HOLE) { "Cut no hole there" } else { "Do not cut the open outline" };
        proposals.push(ledger.propose(OPEN_CONTOURS, vec![Subject::default()], "lines", label));
    }
    if refusal.is(SELF_CROSSING) {
        let label = "Cut round the outside of each contour that crosses itself";
        proposals.push(ledger.propose(ALL_LOOPS, vec![Subject::default()], "outside", label));
    }
    proposals.extend(other_roles(refusal, attempt, ledger));
    proposals.extend(Pens::of(&attempt.drawing, attempt.file_unit, attempts.file.input).proposals(ledger));
    let is_printout = attempt.drawing.findings.iter().any(|finding| finding.is(PRINTOUT));
    let lead = if is_printout { "looks like a printed drawing sheet, and " } else { "" };
    let finding = refusal.clone().reworded(|message| format!("{lead}{message}"));
    Question { title: "This cannot be cut as it is. What is meant?".into(), finding, proposals }
}

fn is_open(refusal: &Finding) -> bool {
    refusal.is(OPEN_OUTLINE) || refusal.is(OPEN_HOLE)
}

/// The index of the piece that a refusal names.
fn piece_of(refusal: &Finding, drawing: &Drawing) -> Option<usize> {
    (0..drawing.pieces.len()).find(|piece| refusal.message().starts_with(&drawing.piece_name(*piece)))
}

/// Proposals of other roles for the lines that pass through the places of a refusal.
fn other_roles(refusal: &Finding, attempt: &Attempt, ledger: &Ledger) -> Vec<Proposal> {
    let Some(index) = piece_of(refusal, &attempt.drawing) else { return Vec::new() };
    let piece = &attempt.drawing.pieces[index];
    let near = THROUGH_PLACE_SHARE * piece.bounds().map_or(0.0, |bounds| bounds.size().max_side());
    let places: Vec<_> = refusal.places().collect();
    let boxes = BoxTree::new(places.iter().map(|place| Rect::from_points(*place, *place).inflate(near, near)));
    let passes =
        |segment: Segment| boxes.find(segment.bounds(), |place| segment.distance_to(places[place]) <= near).is_some();
    let mut lines = parts::lines(piece, &attempt.drawing.piece_name(index), attempt.file_unit);
    lines.retain(|line| line.curves.iter().flat_map(|curve| piece.curves[*curve].path.segments()).any(passes));
    let what = match lines.len() {
        0 => return Vec::new(),
        1 => "the line at fault".to_owned(),
        count => format!("the {count} lines at fault"),
    };
    let about: Vec<_> = lines.into_iter().map(|line| line.subject).collect();
    let propose = |(role, verb)| ledger.propose(ROLE, about.clone(), role, &format!("{verb} {what}"));
    [("cut", "Make a part of"), ("mark", "Only mark"), ("left-out", "Leave out")].map(propose).into()
}

/// Closes the gaps that the refusal names, and then those that the next one names.
fn closing_gaps(first: &Finding, attempt: &Attempt, ledger: &Ledger, attempts: &Attempts) -> Option<Proposal> {
    let drawing = &attempt.drawing;
    let mut refusal = first.clone();
    let mut gaps = Vec::new();
    let mut widest: f64 = 0.0;
    for _ in 0..MOST_ROUNDS {
        let piece = drawing.piece_name(piece_of(&refusal, drawing)?);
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
