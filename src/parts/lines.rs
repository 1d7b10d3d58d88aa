//! The lines that a person sees in a drawing and can point at.
//!
//! They follow from the curves alone, so no rule, setting or answer changes them.

use std::collections::HashMap;

use petgraph::unionfind::UnionFind;

use super::context::around;
use super::drawing::Piece;
use super::pen::Pen;
use crate::decision::Subject;
use crate::geometry::{BoxTree, Point, Rect};

/// Two ends meet within this share of the piece's diagonal. It is a share, so that the scale does not matter.
const MEETING_SHARE: f64 = 2e-4;
/// That distance is at most this share of a curve's length, or the facets of a small hole would all meet each other.
const MEETING_SHARE_OF_CURVE: f64 = 0.2;

/// A closed curve, or curves of one pen that follow on from each other with no fork.
#[derive(Clone, Debug)]
pub struct DrawnLine {
    /// Indices into the piece's curves.
    pub curves: Vec<usize>,
    pub pen: Pen,
    pub subject: Subject,
}

struct CurveEnd {
    curve: usize,
    point: Point,
    reach: f64,
}

/// `piece_name` is from [`Drawing::piece_name`](super::Drawing::piece_name). `file_unit` is the length of one of the file's units, in the job's unit.
pub fn lines(piece: &Piece, piece_name: &str, file_unit: f64) -> Vec<DrawnLine> {
    let pens: Vec<_> = piece.curves.iter().map(|curve| Pen::of(curve, file_unit)).collect();
    let mut joined = join(piece, &pens);
    let mut positions = HashMap::new();
    let mut groups = Vec::<Vec<usize>>::new();
    for curve in (0..pens.len()).filter(|curve| !piece.curves[*curve].path.vertices.is_empty()) {
        let position = *positions.entry(joined.find_mut(curve)).or_insert(groups.len());
        groups.resize_with(groups.len().max(position + 1), Vec::new);
        groups[position].push(curve);
    }
    let line = |curves: Vec<usize>| {
        let pen = pens[curves[0]].clone();
        let name = format!("{piece_name}{}", pen.subject().name);
        DrawnLine { subject: subject(piece, &curves, name, file_unit), pen, curves }
    };
    groups.into_iter().map(line).collect()
}

fn join(piece: &Piece, pens: &[Pen]) -> UnionFind<usize> {
    let widest = MEETING_SHARE * piece.bounds().map_or(0.0, |bounds| bounds.size().to_vec2().length());
    let mut ends = Vec::new();
    for (curve, path) in piece.curves.iter().map(|curve| &curve.path).enumerate().filter(|(_, path)| !path.closed) {
        if let [first, .., last] = path.vertices[..] {
            let reach = widest.min(MEETING_SHARE_OF_CURVE * path.length());
            ends.extend([first, last].map(|vertex| CurveEnd { curve, point: vertex.point, reach }));
        }
    }
    let tree = BoxTree::new(ends.iter().map(|end| around(end.point, 0.0)));
    let only_partner = |(index, end): (usize, &CurveEnd)| {
        let mut partner = None;
        let is_second = |other: usize| {
            other != index && pens[ends[other].curve] == pens[end.curve] && partner.replace(other).is_some()
        };
        let is_fork = tree.find(around(end.point, end.reach), is_second).is_some();
        partner.filter(|_| !is_fork)
    };
    let partners: Vec<_> = ends.iter().enumerate().map(only_partner).collect();
    let mut joined = UnionFind::new(pens.len());
    for (index, partner) in partners.iter().enumerate() {
        if let Some(other) = partner.filter(|other| partners[*other] == Some(index)) {
            joined.union(ends[index].curve, ends[other].curve);
        }
    }
    joined
}

/// Two diagonals of a rectangle have the same box and length. They differ in the sign of their slant.
fn subject(piece: &Piece, curves: &[usize], name: String, file_unit: f64) -> Subject {
    let paths = || curves.iter().map(|curve| &piece.curves[*curve].path);
    let bounds = paths().map(|path| path.bounds()).reduce(|all, next| all.union(next)).unwrap_or(Rect::ZERO);
    let length: f64 = paths().map(|path| path.length()).sum();
    let mut slant = 0.0;
    let mut centre = kurbo::Vec2::ZERO;
    for segment in paths().flat_map(|path| path.segments()).filter(|_| length > 0.0) {
        let chord = segment.end - segment.start;
        slant += if chord.length() > 0.0 { chord.x * chord.y / chord.length() } else { 0.0 };
        centre += (segment.point_at(0.5) - bounds.center()) * segment.length() / length;
    }
    // Curves are fitted with other arcs at another scale, so only straight lines have a slant and a centre to go by.
    let is_straight = paths().flat_map(|path| path.segments()).all(|segment| segment.is_straight());
    let marks = if is_straight { [slant, centre.x, centre.y] } else { [0.0; 3] };
    Subject::shape(name, bounds, &[length, marks[0], marks[1], marks[2]], file_unit)
}
