//! The areas into which lines divide the plane.

use super::graph::{Dart, Division, Graph};
use crate::finding::Finding;
use crate::geometry::tolerance::CROSSING_SINE;
use crate::geometry::{BoxTree, Point};
use crate::parts::chain::CurveSpan;
use crate::parts::context::{APPROACH_EFFORT, ReadContext};

/// In fine tolerances: how far inside a face's edge it is probed.
const PROBE_DEPTH: f64 = 5.0;

/// An area that no line divides, or the outside of a group of connected lines.
pub struct Face {
    /// Round its edge, with the face on the left.
    pub darts: Vec<Dart>,
    /// Negative for an outside.
    pub area: f64,
    pub length: f64,
}

impl Face {
    /// That of a strip with the same area and the same length of edge.
    pub fn mean_width(&self) -> f64 {
        2.0 * self.area.abs() / self.length
    }
}

impl Graph {
    /// With T-junctions made nodes, and every stretch once.
    pub fn tidy(strokes: &[CurveSpan], context: &mut ReadContext) -> Result<Self, Finding> {
        let mut graph = Self::new(strokes, context.fine());
        graph.drop_doubles(context)?;
        graph.divide_at_nodes(context)?;
        graph.drop_doubles(context)?;
        Ok(graph)
    }

    /// With crossings made nodes too, so that edges meet only at their ends.
    pub fn planar(strokes: &[CurveSpan], context: &mut ReadContext) -> Result<Self, Finding> {
        let tree = BoxTree::new(strokes.iter().map(|stroke| stroke.span.bounds()));
        let mut pieces = Vec::new();
        for stroke in strokes {
            let (mut places, mut effort) = (vec![0.0, stroke.span.end_parameter()], 0);
            tree.each(stroke.span.bounds(), |other| {
                let (other, span) = (&strokes[other].span, &stroke.span);
                // Spans on one line or circle would give crossings anywhere; their ends divide each other below.
                let is_crossing = |place: &f64| {
                    let (point, direction) = (span.point_at(*place), span.direction_at(*place));
                    other.distance_to(point) <= context.fine()
                        && direction.cross(other.direction_at(other.locate(point).0)).abs() > CROSSING_SINE
                };
                places.extend(span.crossings(other, 0.0).filter(is_crossing));
                effort += APPROACH_EFFORT;
            });
            context.spend(effort + Division::EFFORT * (places.len() - 2))?;
            places.sort_by(f64::total_cmp);
            pieces.extend(places.windows(2).filter_map(|ends| stroke.between(ends[0], ends[1])));
        }
        Self::tidy(&pieces, context)
    }

    /// A point just inside a face, beside its longest edge.
    pub(super) fn point_in(&self, face: &[Dart], context: &ReadContext) -> Point {
        let segments = face.iter().map(|dart| self.segment(*dart));
        segments.max_by(|one, other| one.length().total_cmp(&other.length())).map_or(Point::ZERO, |longest| {
            longest.point_at(0.5) + longest.direction_at(0.5).turn_90() * PROBE_DEPTH * context.fine()
        })
    }

    /// The faces of a planar graph, leaving out the lines that lead only to loose ends.
    pub fn faces(&self) -> Vec<Face> {
        let face = |darts: Vec<Dart>| Face {
            area: self.area(&darts),
            length: darts.iter().map(|dart| self.segment(*dart).length()).sum(),
            darts,
        };
        self.face_walks().into_iter().map(face).collect()
    }
}
