//! The lines that a person sees in a drawing and can point at.
//!
//! They follow from the curves alone, so no rule, setting or answer changes them.

use indexmap::IndexMap;
use petgraph::unionfind::UnionFind;

use super::context::around;
use super::drawing::Piece;
use super::pen::Pen;
use crate::decision::Subject;
use crate::geometry::tolerance::MEETING_SHARE;
use crate::geometry::{BoxTree, Point, Rect, Vec2};

/// That distance is at most this share of a curve's length, or the facets of a small hole would all meet each other.
const MEETING_SHARE_OF_CURVE: f64 = 0.2;

/// A line is measured along chords that stay within this share of its size.
const CHORD_SHARE: f64 = 1e-3;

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
    let mut groups = IndexMap::<_, Vec<usize>>::new();
    for curve in (0..pens.len()).filter(|curve| !piece.curves[*curve].path.vertices.is_empty()) {
        groups.entry(joined.find_mut(curve)).or_default().push(curve);
    }
    let line = |curves: Vec<usize>| {
        let pen = pens[curves[0]].clone();
        let name = format!("{piece_name}{}", pen.subject().name);
        DrawnLine { subject: subject(piece, &curves, name, file_unit), pen, curves }
    };
    groups.into_values().map(line).collect()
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

/// Two diagonals of a rectangle have the same box and length, and so have an arc and its mirror image. They differ in
/// their slant or in their centre of gravity.
fn subject(piece: &Piece, curves: &[usize], name: String, file_unit: f64) -> Subject {
    let paths = || curves.iter().map(|curve| &piece.curves[*curve].path);
    let bounds = paths().map(|path| path.bounds()).reduce(|all, next| all.union(next)).unwrap_or(Rect::ZERO);
    let length: f64 = paths().map(|path| path.length()).sum();
    let mut slant = 0.0;
    let mut centre = Vec2::ZERO;
    for segment in paths().flat_map(|path| path.segments()).filter(|_| length > 0.0) {
        let mut from = segment.start;
        for to in segment.flatten(CHORD_SHARE * bounds.size().max_side()).skip(1).chain([segment.end]) {
            let chord = to - from;
            slant += if chord.length() > 0.0 { chord.x * chord.y / chord.length() } else { 0.0 };
            centre += (from.midpoint(to) - bounds.center()) * chord.length() / length;
            from = to;
        }
    }
    Subject::shape(name, bounds, &[length, slant, centre.x, centre.y], file_unit)
}

/// For each of the `subjects`, the nearest of the `lines`: several if they are drawn exactly alike, and none if none is
/// near. So an answer spares a second line a hair beside its own. `play` is the ledger's.
pub fn nearest_lines<'a>(
    subjects: &'a [Subject],
    lines: &'a [DrawnLine],
    play: f64,
) -> impl Iterator<Item = Vec<usize>> + 'a {
    let corner = |subject: &Subject| Point::new(subject.at[0], subject.at[1]);
    let tree = BoxTree::new(lines.iter().map(|line| around(corner(&line.subject), 0.0)));
    subjects.iter().map(move |subject| {
        let mut near = Vec::new();
        if subject.at.len() >= 4 {
            tree.each(around(corner(subject), subject.slack(0, play).max(subject.slack(1, play))), |line| {
                near.extend(subject.distance(&lines[line].subject, play).map(|distance| (distance, line)));
            });
        }
        let least = near.iter().map(|(distance, _)| *distance).reduce(f64::min);
        near.into_iter().filter(|(distance, _)| Some(*distance) == least).map(|(_, line)| line).collect()
    })
}
