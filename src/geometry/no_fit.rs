//! No-fit polygons: where one polygon's origin may not be, if it is to stay clear of another.

use super::convolution::convolve;
use super::polygon::{ring_area, ring_bounds, ring_corners, ring_edges};
use super::winding::fill;
use super::{Point, Polygon, Ring, Vec2};

/// The positions of a moving polygon that overlap a fixed one. Inner loops are the places where it fits inside the
/// fixed one's holes or pockets, or around it.
#[derive(Clone, Debug)]
pub struct NoFit {
    /// With the forbidden region on their left.
    edges: Box<[(Point, Point)]>,
}

impl NoFit {
    /// A slot of exactly the right width has no area and would vanish, so inset both polygons by some `grid`s first.
    pub fn new(fixed: &Polygon, moving: &Polygon, grid: f64) -> Self {
        let negated = moving.mapped(|point| Point::new(-point.x, -point.y));
        let mut loops = convolve(&fixed.outline, &negated.outline);
        let is_plain = is_convex(fixed) && is_convex(moving);
        for (host, guest) in [(fixed, &negated), (&negated, fixed)] {
            // A guest that could cover a hole completely would cancel the winding there. No such guest passes this test.
            for hole in host.holes.iter().filter(|hole| may_hold(hole, &guest.outline)) {
                loops.extend(convolve(hole, &guest.outline));
            }
        }
        if !is_plain {
            loops = fill(&loops, None, grid)
                .into_iter()
                .flat_map(|piece| piece.holes.into_iter().chain([piece.outline]))
                .collect();
        }
        Self { edges: loops.iter().flat_map(|ring| ring_edges(ring)).collect() }
    }

    /// The same without its inner loops, for polygons whose no-fit polygon is in one piece.
    pub fn outer_loop(fixed: &Polygon, moving: &Polygon, grid: f64) -> Self {
        let negated: Ring = moving.outline.iter().map(|point| Point::new(-point.x, -point.y)).collect();
        let pieces = fill(&convolve(&fixed.outline, &negated), None, grid);
        Self { edges: pieces.iter().flat_map(|piece| ring_edges(&piece.outline)).collect() }
    }

    pub fn edges(&self) -> &[(Point, Point)] {
        &self.edges
    }

    /// How far `point` must go along the unit vector `heading` to reach the boundary, if it lies inside by more than
    /// `tolerance`.
    pub fn exit(&self, point: Point, heading: Vec2, tolerance: f64) -> Option<f64> {
        let (mut is_inside, mut nearest) = (false, f64::INFINITY);
        for &(start, end) in &self.edges {
            let (to_start, to_end, edge) = (start - point, end - point, end - start);
            let swept = to_start.cross(edge);
            if swept * swept <= tolerance * tolerance * edge.length_squared() {
                let (slack, along) = (tolerance * edge.length(), -to_start.dot(edge));
                if along >= -slack && along <= edge.length_squared() + slack {
                    return None;
                }
            }
            let (start_side, end_side) = (heading.cross(to_start), heading.cross(to_end));
            if (start_side > 0.0) != (end_side > 0.0) {
                // Interpolating keeps the crossing on the edge, however nearly parallel it is.
                let distance = heading.dot(to_start + edge * (start_side / (start_side - end_side)));
                if distance > 0.0 {
                    is_inside = !is_inside;
                    nearest = nearest.min(distance);
                }
            }
        }
        is_inside.then_some(nearest)
    }
}

fn is_convex(polygon: &Polygon) -> bool {
    polygon.holes.is_empty()
        && ring_corners(&polygon.outline).all(|(before, corner, after)| (corner - before).cross(after - corner) >= 0.0)
}

fn may_hold(hole: &[Point], guest: &[Point]) -> bool {
    let (room, size) = (ring_bounds(hole), ring_bounds(guest));
    room.width() > size.width() && room.height() > size.height() && -ring_area(hole) > ring_area(guest)
}

#[cfg(test)]
mod tests {
    use rand::prelude::*;

    use super::super::Rect;
    use super::super::testing::{overlap, random_polygon, random_polyomino};
    use super::*;

    const GRID: f64 = 1e-11;

    fn forbids(no_fit: &NoFit, position: Point) -> bool {
        no_fit.exit(position, Vec2::new(0.6, 0.8), 10.0 * GRID).is_some()
    }

    #[test]
    fn agrees_with_a_direct_overlap_test() {
        let mut random = SmallRng::seed_from_u64(2);
        let mut nested = 0;
        for case in 0..200 {
            let size = [0.15, 1.0, 6.0][case % 3];
            let (fixed, moving) = (random_polygon(&mut random, 1.0), random_polygon(&mut random, size));
            let (no_fit, outer) = (NoFit::new(&fixed, &moving, GRID), NoFit::outer_loop(&fixed, &moving, GRID));
            for _ in 0..60 {
                let position = Vec2::from_angle(random.random_range(0.0..7.0)) * random.random_range(0.0..1.0 + size);
                let overlaps = overlap(&fixed, &moving.mapped(|point| point + position));
                assert_eq!(forbids(&no_fit, position.to_point()), overlaps, "case {case} at {position:?}");
                nested += usize::from(!overlaps && forbids(&outer, position.to_point()));
            }
        }
        assert!(nested > 100, "only {nested} positions tried an inner loop");
    }

    #[test]
    fn keeps_exact_fits_between_parallel_edges() {
        let mut random = SmallRng::seed_from_u64(3);
        for case in 0..150 {
            let ((fixed, fixed_cells), (moving, moving_cells)) =
                (random_polyomino(&mut random, 14), random_polyomino(&mut random, 1 + case % 7));
            let no_fit = NoFit::new(&fixed.inset(100.0 * GRID), &moving.inset(100.0 * GRID), GRID);
            for (x, y) in (-6..=6).flat_map(|x| (-6..=6).map(move |y| (x, y))) {
                let overlaps = moving_cells.iter().any(|cell| fixed_cells.contains(&(cell.0 + x, cell.1 + y)));
                assert_eq!(forbids(&no_fit, Point::new(x.into(), y.into())), overlaps, "case {case} at {x}, {y}");
            }
        }
    }

    #[test]
    fn the_exit_lies_on_the_boundary_which_is_itself_allowed() {
        let square = Polygon::from(Rect::new(0.0, 0.0, 2.0, 2.0));
        let no_fit = NoFit::new(&square, &square, GRID);
        let exit = |x, y| no_fit.exit(Point::new(x, y), Vec2::new(1.0, 0.0), GRID);
        assert_eq!([exit(0.5, 0.0), exit(2.0, 0.0), exit(0.0, -2.0), exit(-3.0, 0.0)], [Some(1.5), None, None, None]);
    }
}
