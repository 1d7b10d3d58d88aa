//! The rectangle that a saw cuts for a part.

use crate::geometry::{Polygon, Pose, Rect, ring_bounds, ring_edges};
use crate::nest::{PartDemand, Rotations};

/// Boxes whose areas differ by less than this share are equally small.
const SAME_AREA: f64 = 1e-6;
/// A part that turns freely is tried with each of this many of its longest edges along an axis.
const MOST_EDGES: usize = 24;

/// One way in which a part lies.
#[derive(Clone, Copy, Debug)]
pub struct Blank {
    pub rotation: f64,
    /// The box around the turned part.
    pub bounds: Rect,
}

/// The allowed angles at which the part's box is smallest. Never empty.
pub fn blanks(part: &PartDemand) -> Vec<Blank> {
    let angles = match &part.rotations {
        Rotations::Only(angles) => angles.clone(),
        Rotations::Free => {
            let aligned = aligning_angle(part);
            vec![0.0, 90.0, aligned, aligned + 90.0]
        }
    };
    let blank = |rotation| Blank { rotation, bounds: part.shape.outline.posed(Pose::turned(rotation)).bounds() };
    let mut blanks = Vec::from_iter(angles.into_iter().map(blank));
    let least = blanks.iter().map(|blank| blank.bounds.area()).fold(f64::INFINITY, f64::min);
    blanks.retain(|blank| blank.bounds.area() <= least * (1.0 + SAME_AREA));
    blanks
}

fn aligning_angle(part: &PartDemand) -> f64 {
    let outline = part.shape.outline.flatten(1e-4 * part.shape.bounds().size().max_side());
    let hull = Polygon { outline, holes: Vec::new() }.convex_hull().outline;
    let mut edges = Vec::from_iter(ring_edges(&hull).map(|(start, end)| end - start));
    edges.sort_by(|a, b| b.length_squared().total_cmp(&a.length_squared()));
    let area =
        |angle: f64| ring_bounds(&Vec::from_iter(hull.iter().copied().map(Pose::turned(angle).mapping()))).area();
    let angles = edges.iter().take(MOST_EDGES).map(|edge| (-edge.atan2().to_degrees()).rem_euclid(90.0));
    angles.min_by(|&a, &b| area(a).total_cmp(&area(b))).unwrap_or(0.0)
}
