//! Random shapes, and slow but plain tests to hold the fast ones against.

use std::f64::consts::TAU;

use rand::prelude::*;

use super::winding::fill;
use super::{Contour, Point, Polygon, Rect, Segment, Shape, Vec2, Vertex};

/// Corners around the origin, between the two radii.
fn star(random: &mut SmallRng, inner: f64, outer: f64) -> Vec<Point> {
    let count = random.random_range(6..14);
    let mut corner = |index: u32| {
        let angle = (f64::from(index) + random.random_range(0.0..0.3)) * TAU / f64::from(count);
        (Vec2::from_angle(angle) * random.random_range(inner..outer)).to_point()
    };
    (0..count).map(&mut corner).collect()
}

/// A jagged polygon within `radius` of the origin. Every other one has a hole.
pub fn random_polygon(random: &mut SmallRng, radius: f64) -> Polygon {
    if random.random() {
        return Polygon { outline: star(random, 0.1 * radius, radius), holes: Vec::new() };
    }
    let hole = star(random, 0.3 * radius, 0.55 * radius).into_iter().rev().collect();
    Polygon { outline: star(random, 0.75 * radius, radius), holes: vec![hole] }
}

/// A shape of lines and arcs, about `radius` from the origin. Every other one has a hole.
pub fn random_shape(random: &mut SmallRng, radius: f64) -> Shape {
    let bend = |point| Vertex { point, bulge: [0.0, 0.0, 0.15, -0.05][random.random_range(0..4)] };
    let outline = Contour {
        vertices: star(&mut SmallRng::seed_from_u64(radius.to_bits()), 0.7, 1.0).into_iter().map(bend).collect(),
    };
    let (wide, tall) = (radius * random.random_range(0.8..1.0), radius * random.random_range(0.8..1.0));
    let stretch = |vertex: &Vertex| Vertex::new(vertex.point.x * wide, vertex.point.y * tall, vertex.bulge);
    match random.random_range(0..4) {
        0 => Contour::polygon(star(random, 0.2 * radius, radius)).into(),
        1 => Contour { vertices: outline.vertices.iter().map(stretch).collect() }.into(),
        2 => Shape::new(
            Contour::circle(Point::ZERO, radius),
            vec![Contour::polygon(star(random, 0.5 * radius, 0.8 * radius))],
        ),
        _ => Shape::new(
            Contour::rectangle(Rect::new(-wide, -tall, wide, tall)),
            vec![Contour::circle(Point::ZERO, 0.7 * radius)],
        ),
    }
}

/// A connected set of unit squares, as a polygon and as its cells.
pub fn random_polyomino(random: &mut SmallRng, size: usize) -> (Polygon, Vec<(i32, i32)>) {
    loop {
        let mut cells = vec![(0, 0)];
        while cells.len() < size {
            let (from, step) = (
                cells[random.random_range(0..cells.len())],
                [(1, 0), (-1, 0), (0, 1), (0, -1)][random.random_range(0..4)],
            );
            cells.extend(Some((from.0 + step.0, from.1 + step.1)).filter(|cell| !cells.contains(cell)));
        }
        let square = |&(x, y): &(i32, i32)| {
            Polygon::from(Rect::from_origin_size((f64::from(x), f64::from(y)), (1.0, 1.0))).outline
        };
        let polygon = fill(&cells.iter().map(square).collect::<Vec<_>>(), None, 1.0).remove(0);
        let corners: Vec<_> = polygon.rings().flatten().collect();
        let touches_itself = (1..corners.len()).any(|index| corners[..index].contains(&corners[index]));
        if !touches_itself {
            return (polygon, cells);
        }
    }
}

pub fn to_shape(polygon: &Polygon) -> Shape {
    Shape::new(Contour::polygon(polygon.outline.clone()), polygon.holes.iter().cloned().map(Contour::polygon).collect())
}

/// Zero for a point inside.
pub fn distance_outside(polygon: &Polygon, point: Point) -> f64 {
    if to_shape(polygon).contains(point) {
        return 0.0;
    }
    polygon.edges().map(|(start, end)| Segment::line(start, end).distance_to(point)).fold(f64::INFINITY, f64::min)
}

/// For polygons in general position: two edges cross, or one polygon has a corner in the other.
pub fn overlap(first: &Polygon, second: &Polygon) -> bool {
    let straddles = |(start, end): (Point, Point), other: (Point, Point)| {
        (end - start).cross(other.0 - start) * (end - start).cross(other.1 - start) < 0.0
    };
    first.edges().any(|one| second.edges().any(|other| straddles(one, other) && straddles(other, one)))
        || to_shape(first).contains(second.outline[0])
        || to_shape(second).contains(first.outline[0])
}
