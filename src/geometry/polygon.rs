//! Regions with straight edges.

use super::{Point, Rect, Vec2};

/// A closed run of corners, with the material on its left.
pub type Ring = Vec<Point>;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polygon {
    /// Counter-clockwise.
    pub outline: Ring,
    /// Clockwise.
    pub holes: Vec<Ring>,
}

impl Polygon {
    pub fn rings(&self) -> impl Iterator<Item = &Ring> + Clone {
        std::iter::once(&self.outline).chain(&self.holes)
    }

    pub fn edges(&self) -> impl Iterator<Item = (Point, Point)> + Clone + '_ {
        self.rings().flat_map(|ring| ring_edges(ring))
    }

    pub fn corner_count(&self) -> usize {
        self.rings().map(Vec::len).sum()
    }

    pub fn area(&self) -> f64 {
        self.rings().map(|ring| ring_area(ring)).sum()
    }

    pub fn bounds(&self) -> Rect {
        ring_bounds(&self.outline)
    }

    pub fn centroid(&self) -> Point {
        let origin = self.outline[0];
        let moment =
            |(start, end): (Point, Point)| ((start - origin) + (end - origin)) * (start - origin).cross(end - origin);
        origin + self.edges().map(moment).fold(Vec2::ZERO, |sum, part| sum + part) / (6.0 * self.area())
    }

    /// The polygon under a mapping that keeps the sense of rotation.
    pub fn mapped(&self, mut mapping: impl FnMut(Point) -> Point) -> Self {
        self.with_rings(|ring| ring.iter().map(|&point| mapping(point)).collect())
    }

    /// The mirror image under a mapping that reverses the sense of rotation.
    pub fn reflected(&self, mapping: impl Fn(Point) -> Point) -> Self {
        self.with_rings(|ring| ring.iter().rev().map(|&point| mapping(point)).collect())
    }

    /// Moves every edge inwards by `depth`, which must be far smaller than any feature.
    pub fn inset(&self, depth: f64) -> Self {
        // A needle's tip would retreat without bound, so the edges beside it get less than their share.
        const LONGEST_MITRE: f64 = 4.0;
        self.with_rings(|ring| {
            let moved = |(before, corner, after): (Point, Point, Point)| {
                let (arriving, leaving) = ((corner - before).normalize(), (after - corner).normalize());
                let mitre = (arriving + leaving).turn_90() / (1.0 + arriving.dot(leaving));
                if mitre.is_finite() {
                    corner + mitre * (depth / (mitre.length() / LONGEST_MITRE).max(1.0))
                } else {
                    corner
                }
            };
            ring_corners(ring).map(moved).collect()
        })
    }

    pub fn convex_hull(&self) -> Self {
        let mut points = self.outline.clone();
        points.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        let mut outline = half_hull(points.iter().copied());
        outline.extend(half_hull(points.iter().rev().copied()));
        Self { outline, holes: Vec::new() }
    }

    fn with_rings(&self, mut change: impl FnMut(&Ring) -> Ring) -> Self {
        Self { outline: change(&self.outline), holes: self.holes.iter().map(change).collect() }
    }
}

impl From<Rect> for Polygon {
    fn from(Rect { x0, y0, x1, y1 }: Rect) -> Self {
        Self { outline: [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(Point::from).to_vec(), holes: Vec::new() }
    }
}

/// One side of Andrew's monotone chain, without its last point.
fn half_hull(points: impl Iterator<Item = Point>) -> Ring {
    let mut chain = Ring::new();
    for point in points {
        while matches!(chain[..], [.., before, last] if (last - before).cross(point - last) <= 0.0) {
            chain.pop();
        }
        chain.push(point);
    }
    chain.pop();
    chain
}

pub fn ring_edges(ring: &[Point]) -> impl Iterator<Item = (Point, Point)> + Clone + '_ {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

/// Each corner, between the one before it and the one after it.
pub fn ring_corners(ring: &[Point]) -> impl Iterator<Item = (Point, Point, Point)> + '_ {
    let before = ring.last().into_iter().chain(ring).copied();
    before.zip(ring_edges(ring)).map(|(before, (corner, after))| (before, corner, after))
}

/// Positive when the ring runs counter-clockwise.
pub fn ring_area(ring: &[Point]) -> f64 {
    ring_edges(ring).map(|(start, end)| (start - ring[0]).cross(end - ring[0])).sum::<f64>() / 2.0
}

pub fn ring_bounds(ring: &[Point]) -> Rect {
    let first = ring.first().copied().unwrap_or_default();
    ring.iter().fold(Rect::from_points(first, first), |bounds, &point| bounds.union_pt(point))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ell() -> Polygon {
        let outline = [(0.0, 0.0), (3.0, 0.0), (3.0, 1.0), (1.0, 1.0), (1.0, 3.0), (0.0, 3.0)];
        Polygon { outline: outline.map(Point::from).to_vec(), holes: Vec::new() }
    }

    #[test]
    fn measures_an_ell() {
        assert_eq!(ell().area(), 5.0);
        assert!(ell().centroid().distance(Point::new(1.1, 1.1)) < 1e-12);
        assert_eq!(ell().convex_hull().area(), 7.0);
    }

    #[test]
    fn an_inset_moves_convex_and_reflex_corners_alike() {
        let inset = ell().inset(0.25);
        assert_eq!(inset.outline[0], Point::new(0.25, 0.25));
        assert_eq!(inset.outline[3], Point::new(0.75, 0.75));
    }
}
