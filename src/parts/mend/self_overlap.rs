//! Mends a contour that overlaps itself by no more than a kerf.
//!
//! When a path is moved outwards by half the kerf, the two sides of a very narrow slot change places, and two tips
//! that touched overlap. The part is then the area that the path goes round, and the lines in the overlap are slits.

use super::faces::Face;
use super::graph::Graph;
use crate::finding::Finding;
use crate::geometry::{Point, ring_edges};
use crate::parts::chain::{self, CurveSpan};
use crate::parts::context::ReadContext;

/// The most that the overlaps may be of the contour's area.
const OVERLAP_SHARE: f64 = 0.05;

/// The contours that one with overlaps falls into, and the lines that are left over.
pub struct Resolved {
    pub contours: Vec<Vec<CurveSpan>>,
    pub open: Vec<CurveSpan>,
}

/// `None` where the contour crosses itself by more than a kerf.
pub fn resolve(strokes: &[CurveSpan], context: &mut ReadContext) -> Result<Option<Resolved>, Finding> {
    let graph = Graph::planar(strokes, context)?;
    let corners: Vec<_> = strokes.iter().flat_map(|stroke| stroke.span.segment.flatten(context.fine())).collect();
    let area = chain::signed_area(strokes);
    let is_thin = |face: &Face| face.mean_width() <= context.kerf();
    let (thin, wide): (Vec<_>, Vec<_>) = graph.faces().into_iter().filter(|face| face.area > 0.0).partition(is_thin);
    if thin.is_empty() || thin.iter().map(|face| face.area).sum::<f64>() > OVERLAP_SHARE * area.abs() {
        return Ok(None);
    }
    let mut cycles = graph.outer_cycles();
    cycles.retain(|cycle| chain::mean_width(&graph.strokes(cycle)) > context.kerf());
    if cycles.len() != 1 {
        return Ok(None);
    }
    for face in wide {
        context.spend(corners.len())?;
        match winding(&corners, graph.point_in(&face.darts, context)) * area.signum() as i32 {
            0 => cycles.push(face.darts),
            1 => {}
            _ => return Ok(None),
        }
    }
    let mut is_open = vec![true; graph.edges.len()];
    cycles.iter().flatten().for_each(|dart| is_open[dart / 2] = false);
    let open = graph.edges.iter().zip(is_open).filter_map(|(edge, is_open)| is_open.then_some(edge.stroke)).collect();
    Ok(Some(Resolved { contours: cycles.iter().map(|cycle| graph.strokes(cycle)).collect(), open }))
}

/// How many times a polygon goes counter-clockwise round a point.
fn winding(corners: &[Point], point: Point) -> i32 {
    let turn = |(from, to): (Point, Point)| match (from.y <= point.y, to.y <= point.y) {
        (true, false) if (to - from).cross(point - from) > 0.0 => 1,
        (false, true) if (to - from).cross(point - from) < 0.0 => -1,
        _ => 0,
    };
    ring_edges(corners).map(turn).sum()
}
