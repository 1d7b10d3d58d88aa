//! The tool path around each copy, in pieces that each coincide with one neighbour's path or with none.

use super::beam::Beam;
use super::facing::Facing;
use crate::cutting::edges::SheetEdges;
use crate::cutting::output::{Form, StartPoint};
use crate::cutting::pattern::SheetCopies;
use crate::geometry::{BoxTree, Segment};

/// A corner that turns by more degrees than this stays round, or its apex would lie far out.
const SHARPEST_CORNER: f64 = 100.0;

/// The cosine of the angle below which an arc follows a line smoothly.
const SMOOTH: f64 = 1.0 - 1e-8;

#[derive(Clone, Copy, Debug)]
pub struct PathPiece {
    pub segment: Segment,
    /// Pieces of one straight line have the same number here.
    pub line: usize,
    /// The copy whose path runs along the same line the other way.
    pub shared_with: Option<usize>,
}

impl PathPiece {
    /// Whether it only swings round an outer corner, from one edge to the next.
    pub fn is_corner(&self, beam: Beam) -> bool {
        is_corner(self.segment, beam)
    }
}

fn is_corner(segment: Segment, beam: Beam) -> bool {
    segment.arc().is_some_and(|arc| arc.sweep > 0.0 && (arc.radius - beam.kerf / 2.0).abs() < beam.tolerance / 10.0)
}

/// For each copy, counter-clockwise.
pub fn path_pieces(sheet: SheetCopies, edges: &SheetEdges, beam: Beam) -> Vec<Vec<PathPiece>> {
    let paths = Vec::from_iter((0..sheet.copies.len()).map(|copy| sharpened(outline(sheet, copy), edges, beam)));
    let lines = paths.iter().enumerate().flat_map(|(copy, path)| path.iter().map(move |&segment| (copy, segment)));
    let lines = Vec::from_iter(lines.filter(|(_, segment)| segment.is_straight()));
    let tree = BoxTree::new(lines.iter().map(|(_, line)| line.bounds()));
    let split = |copy: usize, line: usize, segment: Segment| {
        let mut shared = Vec::new();
        tree.each(segment.bounds().inflate(beam.tolerance, beam.tolerance), |index| {
            let (other, theirs) = lines[index];
            if segment.is_straight() && other != copy && sheet.parents[other] == sheet.parents[copy] {
                let facing = Facing::of(segment, theirs, beam.tolerance);
                shared
                    .extend(facing.filter(|facing| facing.has_gap(0.0, beam.tolerance)).map(|facing| (facing, other)));
            }
        });
        shared.sort_by(|a, b| a.0.from.total_cmp(&b.0.from));
        let length = segment.length();
        // The end of each piece. What lies between two shared stretches is no piece if it is within the tolerance.
        let mut ends: Vec<(f64, Option<usize>)> = Vec::new();
        for (from, to, other) in shared.iter().map(|(facing, other)| (facing.from, facing.to, Some(*other))) {
            let reached = ends.last().map_or(0.0, |end| end.0);
            ends.extend((from - reached > beam.tolerance).then_some((from, None)));
            ends.extend((to > reached).then_some((to, other)));
        }
        match ends.last_mut() {
            Some(last) if length - last.0 <= beam.tolerance => last.0 = length,
            Some(_) => ends.push((length, None)),
            None => return vec![PathPiece { segment, line, shared_with: None }],
        }
        let mut start = segment.start;
        let piece = |(place, shared_with): (f64, Option<usize>)| {
            let end = if place == length { segment.end } else { segment.point_at(place / length) };
            PathPiece { segment: Segment::line(std::mem::replace(&mut start, end), end), line, shared_with }
        };
        ends.into_iter().map(piece).collect()
    };
    let pieces = |(copy, path): (usize, &Vec<Segment>)| {
        path.iter().enumerate().flat_map(|(line, &segment)| split(copy, line, segment)).collect()
    };
    paths.iter().enumerate().map(pieces).collect()
}

fn outline(sheet: SheetCopies, copy: usize) -> Vec<Segment> {
    let stroke = sheet.strokes(copy).last().expect("a part's figure ends with its outline");
    match stroke.placed(StartPoint::First, sheet.copies[copy].pose) {
        Form::Path(path) => path.segments().filter(|segment| segment.start != segment.end).collect(),
        Form::Circle { centre, radius } => stroke.circle_path(centre, radius).segments().collect(),
        Form::Lettering(_) => unreachable!("an outline is no text"),
    }
}

/// Takes corners between straight edges sharp where no part is in the way, so that the cuts of a block meet in points.
fn sharpened(mut path: Vec<Segment>, edges: &SheetEdges, beam: Beam) -> Vec<Segment> {
    let (count, half) = (path.len(), beam.kerf / 2.0);
    for index in 0..count {
        let (before, after) = ((index + count - 1) % count, (index + 1) % count);
        let corner = path[index];
        let is_blunt = is_corner(corner, beam) && corner.sweep() < SHARPEST_CORNER.to_radians();
        let is_smooth = |line: Segment, share| {
            line.is_straight() && line.direction_at(0.0).dot(corner.direction_at(share)) > SMOOTH
        };
        if is_blunt && is_smooth(path[before], 0.0) && is_smooth(path[after], 1.0) {
            let leg = corner.start.distance(corner.end) / 2.0 / (corner.sweep() / 2.0).cos();
            let apex = corner.start + path[before].direction_at(0.0) * leg;
            let is_clear = |end| !edges.near_segment(Segment::line(end, apex), half - beam.tolerance / 2.0, |_| true);
            if is_clear(corner.start) && is_clear(corner.end) {
                (path[before].end, path[index], path[after].start) = (apex, Segment::line(apex, apex), apex);
            }
        }
    }
    path.retain(|segment| segment.start != segment.end);
    path
}
