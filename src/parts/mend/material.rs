//! Sorts the faces between lines into material and waste, and gives the contours between the two.

use super::graph::Graph;
use super::trace::untangled_ring;
use crate::finding::Finding;
use crate::geometry::Point;
use crate::parts::chain::{self, CurveSpan};
use crate::parts::context::ReadContext;
use crate::parts::ring::TracedRing;

/// The contours round all that the strokes enclose.
pub fn outlines_of(strokes: &[CurveSpan], context: &mut ReadContext) -> Result<Vec<TracedRing>, Finding> {
    let graph = Graph::planar(strokes, context)?;
    let mut outlines = Vec::new();
    for cycle in graph.outer_cycles() {
        outlines.extend(untangled_ring(graph.strokes(&cycle), context)?);
    }
    Ok(outlines)
}

/// The outlines and the holes of the faces between `rings` in which `is_material` holds. Slivers within the join
/// tolerance are left out.
pub fn material(
    rings: &[&TracedRing],
    is_material: impl Fn(Point) -> bool,
    context: &mut ReadContext,
) -> Result<Vec<TracedRing>, Finding> {
    let strokes: Vec<_> = rings.iter().flat_map(|ring| ring.strokes.iter().copied()).collect();
    let mut graph = Graph::planar(&strokes, context)?;
    let mut has_material = vec![false; 2 * graph.edges.len()];
    for face in graph.faces().iter().filter(|face| is_material(graph.point_in(&face.darts, context))) {
        face.darts.iter().for_each(|dart| has_material[*dart] = true);
    }
    let mut sides = has_material.as_chunks::<2>().0.to_vec();
    let mut is_border = sides.iter().map(|[left, right]| left != right);
    graph.edges.retain(|_| is_border.next() == Some(true));
    sides.retain(|[left, right]| left != right);
    let mut walks = graph.face_walks();
    walks.retain(|walk| sides.as_flattened()[walk[0]]);
    let mut contours = Vec::new();
    for strokes in graph.split_walks(&walks).iter().map(|cycle| graph.strokes(cycle)) {
        if chain::mean_width(&strokes) > context.join() / 2.0 {
            contours.extend(untangled_ring(strokes, context)?);
        }
    }
    Ok(contours)
}
