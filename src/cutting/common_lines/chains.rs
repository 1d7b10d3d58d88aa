//! Cuts around each copy what its neighbours have left, and finishes where the sheet still holds it.

use super::beam::Beam;
use super::holds::{Hold, HoldFinder};
use super::kerf::KerfOffset;
use super::order::held_order;
use super::pieces::{PathPiece, path_pieces};
use super::proof::prove;
use crate::cutting::edges::SheetEdges;
use crate::cutting::output::{Form, Stroke, backwards};
use crate::cutting::pattern::{CopyCuts, SheetCopies};
use crate::cutting::region::open_path;
use crate::cutting::request::CutRequest;
use crate::cutting::route::Route;
use crate::finding::Finding;
use crate::geometry::{Path, Point, Segment};

/// Fills in a sheet's route with tool paths, and proves them. `cuts` is a short tour that takes each outline whole.
pub fn route(
    route: &mut Route,
    sheet: SheetCopies,
    cuts: Vec<CopyCuts>,
    offsets: &[KerfOffset],
    kerf: f64,
    request: &CutRequest,
) -> Result<(), Finding> {
    let (beam, clockwise) = (Beam::new(kerf, request.unit), request.output.clockwise);
    let edges = SheetEdges::new(&Vec::from_iter(offsets.iter().map(|offset| &offset.drawn)), sheet.copies);
    let (pieces, finder) = (path_pieces(sheet, &edges, beam), HoldFinder::new(sheet, &edges, beam));
    let holds = Vec::from_iter(pieces.iter().enumerate().map(|(copy, pieces)| finder.holds(copy, pieces, clockwise)));
    let order = held_order(&Vec::from_iter(cuts.iter().map(|cuts| cuts.copy)), &holds, sheet.parents)?;

    let mut steps_of = vec![Vec::new(); order.len()];
    cuts.into_iter().for_each(|cuts| steps_of[cuts.copy] = cuts.steps);
    let (mut is_cut, mut head, mut cuts) = (vec![false; order.len()], Point::ZERO, Vec::new());
    for copy in order {
        let mut steps = std::mem::take(&mut steps_of[copy]);
        if finder.touches[copy] {
            let whole = &sheet.strokes(copy)[steps.pop().expect("a copy's cuts end with its outline").stroke];
            head = steps.last().map_or(head, |last| sheet.ends(last)[1]);
            let rest = Remainder::new(&pieces[copy], &is_cut, beam);
            let holding = holds[copy].iter().filter(|hold| hold.needs.iter().all(|&other| !is_cut[other]));
            let hold =
                holding.min_by(|a, b| rest.cost(a, head).partial_cmp(&rest.cost(b, head)).expect("lengths are finite"));
            for path in rest.paths(hold.expect("the order leaves each copy a hold")) {
                // Where outlines are to run clockwise, the writers turn closed ones round.
                let path = if clockwise && path.closed { backwards(&path) } else { path };
                steps.push(route.add_own(Stroke {
                    purpose: whole.purpose,
                    style: whole.style.clone(),
                    form: Form::Path(path),
                }));
            }
            route.saved_length += rest.saved_length();
        }
        head = steps.last().map_or(head, |last| route.ends(sheet.figures, last)[1]);
        is_cut[copy] = true;
        cuts.push(CopyCuts { copy, steps });
    }
    route.part_by_part(sheet.figures, cuts);
    prove(route, sheet.figures, &edges, beam)
}

/// What is still to cut around a copy.
struct Remainder<'a> {
    pieces: &'a [PathPiece],
    is_needed: Vec<bool>,
}

impl<'a> Remainder<'a> {
    fn new(pieces: &'a [PathPiece], is_cut: &[bool], beam: Beam) -> Self {
        let mut is_needed =
            Vec::from_iter(pieces.iter().map(|piece| piece.shared_with.is_none_or(|other| !is_cut[other])));
        let first = is_needed.iter().position(|needed| *needed).unwrap_or(0);
        let around = Vec::from_iter((first..pieces.len()).chain(0..first));
        let is_short = |run: &&[usize]| {
            run.iter().map(|&piece| pieces[piece].segment.length()).sum::<f64>() < beam.shortest_shared
        };
        // A short stretch is cut again, which is quicker than a pierce.
        let again = Vec::from_iter(around.split(|&piece| is_needed[piece]).filter(is_short).flatten());
        again.into_iter().for_each(|&piece| is_needed[piece] = true);
        // Two finished cuts meet at the very corner, so the arc between them would cut only scrap.
        let count = pieces.len();
        for corner in (0..count).filter(|&piece| pieces[piece].is_corner(beam)) {
            is_needed[corner] = is_needed[(corner + count - 1) % count] || is_needed[(corner + 1) % count];
        }
        Self { pieces, is_needed }
    }

    fn saved_length(&self) -> f64 {
        let pieces = self.pieces.iter().zip(&self.is_needed);
        pieces.filter(|(_, is_needed)| !**is_needed).map(|(piece, _)| piece.segment.length()).sum()
    }

    /// Every piece once, in the direction and order that finish at `hold`.
    fn towards(&self, hold: &Hold) -> impl Iterator<Item = (usize, Segment)> {
        let count = self.pieces.len();
        (1..=count)
            .map(move |step| match hold.is_at_start {
                true => (hold.piece + count - step) % count,
                false => (hold.piece + step) % count,
            })
            .map(|piece| {
                (
                    piece,
                    if hold.is_at_start { self.pieces[piece].segment.reversed() } else { self.pieces[piece].segment },
                )
            })
    }

    /// Whether finishing at `hold` takes a further pierce, and the travel to its first cut.
    fn cost(&self, hold: &Hold, head: Point) -> (bool, f64) {
        let mut needed = self.towards(hold).enumerate().filter(|(_, (piece, _))| self.is_needed[*piece]);
        needed.next().map_or((true, 0.0), |(skipped, (_, first))| {
            (skipped == 0 && self.is_needed.contains(&false), head.distance(first.start))
        })
    }

    fn paths(&self, hold: &Hold) -> Vec<Path> {
        let pieces = Vec::from_iter(self.towards(hold));
        let path = |run: &[(usize, Segment)]| {
            let lines = run.chunk_by(|a, b| self.pieces[a.0].line == self.pieces[b.0].line);
            let mut path = open_path(lines.map(|line| Segment { end: line[line.len() - 1].1.end, ..line[0].1 }))?;
            if run.len() == pieces.len() {
                path.vertices.pop();
                path.closed = true;
            }
            Some(path)
        };
        pieces.split(|(piece, _)| !self.is_needed[*piece]).filter_map(path).collect()
    }
}
