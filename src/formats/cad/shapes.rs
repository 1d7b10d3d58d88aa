//! The meaning of each kind of CAD curve, whichever format it was stored in.

use std::f64::consts::TAU;

use kurbo::Affine;

use super::{EntityKind, PlaneCurves, Point3};
use crate::formats::canvas::DrawnEdge;
use crate::geometry::tolerance::{FULL_TURN_RADIANS, UPRIGHT_SHARE};

use crate::geometry::{Path, Point, Vec2, Vertex};

pub const UP: Point3 = [0.0, 0.0, 1.0];
/// Some programs draw nothing for it, and others a circle.
pub const ARC_OR_CIRCLE: &str = "ARC from 0° to 0°";

/// Whether a polyline vertex with these flags is on the curve, and does not only steer its smoothing.
pub fn is_drawn(vertex_flags: i32) -> bool {
    vertex_flags & 16 == 0
}

/// Whether a hatch loop with these flags only keeps the pattern clear of a text.
pub fn is_text_box(loop_flags: i32) -> bool {
    loop_flags & 8 != 0
}

pub fn flat([x, y, _]: Point3) -> Point {
    Point::new(x, y)
}

fn cross([ax, ay, az]: Point3, [bx, by, bz]: Point3) -> Point3 {
    [ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx]
}

/// Some programs write a zero vector for the usual one.
fn normalised(vector: Point3) -> Point3 {
    let length = vector[0].hypot(vector[1]).hypot(vector[2]);
    if length > 0.0 { vector.map(|part| part / length) } else { UP }
}

pub fn is_tilted(normal: Point3) -> bool {
    normalised(normal)[2].abs() < 1.0 - 1e-6
}

/// From the object coordinates of an entity to the view from above.
pub fn plane(normal: Point3, elevation: f64) -> Affine {
    let [x, y, z] = object_axes(normal);
    Affine::new([x[0], x[1], y[0], y[1], z[0] * elevation, z[1] * elevation])
}

/// AutoCAD's "arbitrary axis" rule.
fn object_axes(normal: Point3) -> [Point3; 3] {
    let z = normalised(normal);
    let is_near_vertical = z[0].abs().max(z[1].abs()) < 1.0 / 64.0;
    let x = normalised(cross(if is_near_vertical { [0.0, 1.0, 0.0] } else { UP }, z));
    [x, cross(z, x), z]
}

pub fn in_plane(chains: Vec<Vec<DrawnEdge>>, normal: Point3, elevation: f64) -> PlaneCurves {
    let foreshortening = if is_tilted(normal) { f64::INFINITY } else { 0.0 };
    PlaneCurves { chains, plane: plane(normal, elevation), foreshortening, guess: None }
}

fn curves(figure: PlaneCurves) -> EntityKind {
    if figure.chains.iter().all(Vec::is_empty) {
        EntityKind::Other("of no length".into())
    } else {
        EntityKind::Curves(figure)
    }
}

/// A chain in world coordinates, whose course in space follows `points`.
pub fn in_space(chain: Vec<DrawnEdge>, points: &[Point3]) -> EntityKind {
    let (mut seen, mut length) = (0.0, 0.0);
    for pair in points.windows(2) {
        let step = flat(pair[0]).distance(flat(pair[1]));
        (seen, length) = (seen + step, length + step.hypot(pair[1][2] - pair[0][2]));
    }
    if seen < length * UPRIGHT_SHARE {
        return EntityKind::Upright(flat(points[0]), length);
    }
    curves(PlaneCurves { foreshortening: length - seen, ..in_plane(vec![chain], UP, 0.0) })
}

/// The counter-clockwise sweep between two angles in radians. From just under a full turn to just over 0 is a short way.
pub fn sweep(start: f64, end: f64) -> f64 {
    let difference = end - start;
    let is_whole = (difference - TAU).abs() < FULL_TURN_RADIANS || (difference + TAU).abs() < 1e-12;
    if is_whole { TAU } else { difference.rem_euclid(TAU) }
}

/// A line or a 3D polyline.
pub fn polyline_in_space(points: &[Point3], closed: bool) -> EntityKind {
    let vertices = points.iter().map(|&[x, y, _]| Vertex::new(x, y, 0.0)).collect();
    in_space(DrawnEdge::polyline(&Path { vertices, closed }), points)
}

pub fn polyline(vertices: Vec<Vertex>, closed: bool, normal: Point3, elevation: f64) -> EntityKind {
    // Rhino stores a level line in whichever plane holds it, even an upright one.
    if is_tilted(normal) && vertices.iter().all(|vertex| vertex.bulge == 0.0) {
        let [x, y, z] = object_axes(normal);
        let in_world =
            |Vertex { point, .. }| [0, 1, 2].map(|axis| x[axis] * point.x + y[axis] * point.y + z[axis] * elevation);
        return polyline_in_space(&vertices.into_iter().map(in_world).collect::<Vec<_>>(), closed);
    }
    // A lone vertex would close onto itself.
    let closed = closed && vertices.len() > 1;
    curves(in_plane(vec![DrawnEdge::polyline(&Path { vertices, closed })], normal, elevation))
}

/// Angles are in radians.
pub fn arc(centre: Point3, radius: f64, [start, end]: [f64; 2], normal: Point3) -> EntityKind {
    if [start, end] == [0.0; 2] && radius != 0.0 {
        return EntityKind::Other(ARC_OR_CIRCLE.into());
    }
    let sweep = sweep(start, end);
    let edge = (radius != 0.0 && sweep > 0.0).then(|| DrawnEdge::arc(flat(centre), radius.abs(), start, sweep));
    curves(in_plane(vec![edge.into_iter().collect()], normal, centre[2]))
}

/// Unlike an arc, an ellipse is stored in world coordinates, and equal ends mean the whole of it.
pub fn ellipse(centre: Point3, major: Point3, ratio: f64, [start, end]: [f64; 2], normal: Point3) -> EntityKind {
    let axes = [flat(major).to_vec2(), flat(cross(normalised(normal), major)).to_vec2() * ratio];
    // Its ends are stored in radians, so a full turn back to 0 is rounded too.
    let is_whole = (start - end).abs() < 1e-12 || end == 0.0 && (start - TAU).abs() < FULL_TURN_RADIANS;
    let sweep = if is_whole { TAU } else { sweep(start, end) };
    let edge = (major != [0.0; 3]).then(|| DrawnEdge::Ellipse { centre: flat(centre), axes, start, sweep });
    curves(PlaneCurves { plane: Affine::IDENTITY, ..in_plane(vec![edge.into_iter().collect()], normal, 0.0) })
}

/// An elliptic edge of a hatch, whose ends are true angles in radians. A clockwise edge stores them negated.
pub fn hatch_arc(centre: Point, major: Vec2, ratio: f64, angles: [f64; 2], counter_clockwise: bool) -> DrawnEdge {
    let [start, end] = if counter_clockwise { angles } else { [-angles[1], -angles[0]] };
    let parameter = |angle: f64| angle.sin().atan2(angle.cos() * ratio);
    let is_whole = [0.0, TAU].contains(&sweep(start, end));
    let sweep = if is_whole { TAU } else { (parameter(end) - parameter(start)).rem_euclid(TAU) };
    DrawnEdge::Ellipse { centre, axes: [major, major.turn_90() * ratio], start: parameter(start), sweep }
}
