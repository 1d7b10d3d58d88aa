//! Chains of lines and arcs, open or closed.

use super::{Point, Pose, Rect, Segment, Vec2};

/// A corner, and the bulge of the segment that leaves it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Vertex {
    pub point: Point,
    pub bulge: f64,
}

impl Vertex {
    pub fn new(x: f64, y: f64, bulge: f64) -> Self {
        Self { point: Point::new(x, y), bulge }
    }
}

/// A chain as it was drawn. A closed one does not repeat its first vertex; a lone vertex is a point.
#[derive(Clone, Debug, PartialEq)]
pub struct Path {
    pub vertices: Vec<Vertex>,
    pub closed: bool,
}

/// A closed chain that bounds a region. It does not repeat its first vertex.
#[derive(Clone, Debug, PartialEq)]
pub struct Contour {
    pub vertices: Vec<Vertex>,
}

impl Path {
    pub fn segments(&self) -> impl Iterator<Item = Segment> + Clone + '_ {
        segments(&self.vertices, self.closed)
    }

    pub fn length(&self) -> f64 {
        self.segments().map(|segment| segment.length()).sum()
    }

    pub fn bounds(&self) -> Rect {
        bounds(&self.vertices, self.closed)
    }

    pub fn posed(&self, pose: Pose) -> Self {
        Self { vertices: posed(&self.vertices, pose), closed: self.closed }
    }
}

impl From<Contour> for Path {
    fn from(contour: Contour) -> Self {
        Self { vertices: contour.vertices, closed: true }
    }
}

impl Contour {
    pub fn polygon(points: impl IntoIterator<Item = impl Into<Point>>) -> Self {
        Self { vertices: points.into_iter().map(|point| Vertex { point: point.into(), bulge: 0.0 }).collect() }
    }

    /// Counter-clockwise.
    pub fn rectangle(Rect { x0, y0, x1, y1 }: Rect) -> Self {
        Self::polygon([(x0, y0), (x1, y0), (x1, y1), (x0, y1)])
    }

    /// Two counter-clockwise half circles.
    pub fn circle(centre: Point, radius: f64) -> Self {
        let vertex = |x| Vertex { point: centre + Vec2::new(x, 0.0), bulge: 1.0 };
        Self { vertices: vec![vertex(radius), vertex(-radius)] }
    }

    pub fn segments(&self) -> impl Iterator<Item = Segment> + Clone + '_ {
        segments(&self.vertices, true)
    }

    pub fn length(&self) -> f64 {
        self.segments().map(|segment| segment.length()).sum()
    }

    pub fn bounds(&self) -> Rect {
        bounds(&self.vertices, true)
    }

    /// Positive when the contour runs counter-clockwise.
    pub fn signed_area(&self) -> f64 {
        // Measuring from a vertex keeps the digits of a part drawn far from the origin.
        let origin = self.vertices.first().map_or(Point::ZERO, |vertex| vertex.point);
        self.segments()
            .map(|segment| (segment.start - origin).cross(segment.end - origin) / 2.0 + segment.bulge_area())
            .sum()
    }

    pub fn area(&self) -> f64 {
        self.signed_area().abs()
    }

    /// A point on the contour itself may fall either way.
    pub fn contains(&self, point: Point) -> bool {
        self.segments().filter(|segment| segment.crosses_ray_oddly(point)).count() % 2 == 1
    }

    pub fn reversed(&self) -> Self {
        let mut vertices: Vec<_> =
            self.segments().map(|segment| Vertex { point: segment.end, bulge: -segment.bulge }).collect();
        vertices.reverse();
        Self { vertices }
    }

    /// The same contour, running the given way round.
    pub fn wound(self, counter_clockwise: bool) -> Self {
        if (self.signed_area() > 0.0) == counter_clockwise { self } else { self.reversed() }
    }

    /// The moved contour. It runs the same way round as before, also when mirrored.
    pub fn posed(&self, pose: Pose) -> Self {
        let moved = Self { vertices: posed(&self.vertices, pose) };
        if pose.mirrored { moved.reversed() } else { moved }
    }

    /// Corners on the contour, whose chords keep within `tolerance` of it.
    pub fn flatten(&self, tolerance: f64) -> Vec<Point> {
        self.segments().flat_map(|segment| segment.flatten(tolerance)).collect()
    }
}

fn segments(vertices: &[Vertex], closed: bool) -> impl Iterator<Item = Segment> + Clone + '_ {
    let ends = vertices.iter().skip(1).chain(vertices.first().filter(|_| closed));
    vertices.iter().zip(ends).map(|(from, to)| Segment { start: from.point, end: to.point, bulge: from.bulge })
}

fn bounds(vertices: &[Vertex], closed: bool) -> Rect {
    let first = vertices.first().map_or(Point::ZERO, |vertex| vertex.point);
    segments(vertices, closed).fold(Rect::from_points(first, first), |all, segment| all.union(segment.bounds()))
}

fn posed(vertices: &[Vertex], pose: Pose) -> Vec<Vertex> {
    let (mapping, sense) = (pose.mapping(), if pose.mirrored { -1.0 } else { 1.0 });
    vertices.iter().map(|vertex| Vertex { point: mapping(vertex.point), bulge: vertex.bulge * sense }).collect()
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    /// A 10 x 4 plate with a round nose on the right and a round bite on the left.
    fn plate_from_every_start_and_both_ways() -> Vec<Contour> {
        let plate = [(0.0, 0.0, 0.0), (10.0, 0.0, 1.0), (10.0, 4.0, 0.0), (0.0, 4.0, -1.0)];
        (0..plate.len())
            .map(|start| Contour {
                vertices: plate
                    .iter()
                    .cycle()
                    .skip(start)
                    .take(4)
                    .map(|&(x, y, bulge)| Vertex::new(x, y, bulge))
                    .collect(),
            })
            .flat_map(|contour| [contour.reversed(), contour])
            .collect()
    }

    #[test]
    fn measures_include_the_arcs() {
        for plate in plate_from_every_start_and_both_ways() {
            assert!((plate.area() - 40.0).abs() < 1e-9);
            assert!((plate.length() - 20.0 - 4.0 * PI).abs() < 1e-9);
            assert_eq!(plate.bounds(), Rect::new(0.0, 0.0, 12.0, 4.0));
        }
    }

    #[test]
    fn containment_follows_the_arcs_also_on_their_chords() {
        for plate in plate_from_every_start_and_both_ways() {
            for (x, inside) in
                [(-1.0, false), (0.0, false), (1.0, false), (3.0, true), (10.0, true), (11.9, true), (12.1, false)]
            {
                assert_eq!(plate.contains(Point::new(x, 2.0)), inside, "at x = {x}");
            }
        }
        assert!(Contour::circle(Point::ZERO, 1.0).contains(Point::ZERO));
    }

    #[test]
    fn mirroring_keeps_the_winding() {
        let mirror = Pose { mirrored: true, ..Pose::default() };
        for plate in plate_from_every_start_and_both_ways() {
            assert!((plate.posed(mirror).signed_area() - plate.signed_area()).abs() < 1e-9);
        }
    }
}
