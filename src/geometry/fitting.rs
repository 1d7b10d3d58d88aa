//! Whether a shape fits into a region, at given angles or at any, by branch and bound over its position and angle.
//!
//! No point of the shape moves further within a cell of poses than the cell's *reach*. So the clearance at the cell's
//! middle, plus the reach, bounds the clearance in all of it.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::depth_map::DepthMap;
use super::{Point, Polygon, Rect, Shape, Vec2, ring_edges};

/// Curves are flattened, and the search ends, at this share of the shape's radius.
const PRECISION: f64 = 2e-4;
/// An edge is tested at points this share of the radius apart, besides its ends.
const SAMPLE_GAP: f64 = 0.1;
/// The rasters have this many cells to the shape's radius, but no more than `MOST_CELLS` along the region.
const CELLS_PER_RADIUS: f64 = 100.0;
const MOST_CELLS: f64 = 600.0;
/// A pose is good enough when no cell could add more than this share to what it has beyond the needed clearance.
const GOOD_ENOUGH: f64 = 0.5;
/// Once a pose has the needed clearance, a roomier one is worth this many more tests.
const EDGE_TESTS_FOR_ROOM: usize = 10_000_000;
/// Bounds the time, at about half a second. Only a shape that all but fits in a great many poses gets there.
const MOST_EDGE_TESTS: usize = 150_000_000;

/// The angles that a shape may take, in degrees.
#[derive(Clone, Copy)]
pub enum Angles<'a> {
    Any,
    Only(&'a [f64]),
}

#[derive(Clone, Copy, Debug)]
pub struct Fit {
    pub degrees: f64,
    /// The distance to the region's nearest edge.
    pub clearance: f64,
}

/// Poses around a middle one: x, y and radians.
#[derive(Clone, Copy)]
struct PoseCell {
    middle: [f64; 3],
    half: [f64; 3],
    /// No pose in it has more clearance.
    bound: f64,
}

struct Fitter {
    /// About the origin.
    outline: DepthMap,
    samples: Vec<Point>,
    radius: f64,
    region: DepthMap,
}

/// A pose within `region`. Its clearance reaches the start of `wanted` if any does, and the end of it if that is easily
/// found. The shape's holes count as filled.
pub fn best_fit(shape: &Shape, region: &Shape, angles: Angles, wanted: Range<f64>) -> Option<Fit> {
    if shape.outline.area() > region.area() {
        return None;
    }
    let mut fitter = Fitter::new(shape, region);
    let bounds = region.bounds();
    let root = |radians: f64, half_turn: f64| PoseCell {
        middle: [bounds.center().x, bounds.center().y, radians],
        half: [bounds.width() / 2.0, bounds.height() / 2.0, half_turn],
        bound: f64::INFINITY,
    };
    let mut cells: BinaryHeap<_> = match angles {
        Angles::Any => [root(0.0, std::f64::consts::PI)].into(),
        Angles::Only(angles) => angles.iter().map(|degrees| root(degrees.to_radians(), 0.0)).collect(),
    };
    let mut best: Option<Fit> = None;
    let mut most_tests = MOST_EDGE_TESTS;
    while let Some(cell) = cells.pop() {
        let to_beat = best
            .map_or(0.0, |best| wanted.start + (best.clearance - wanted.start).max(0.0) * (1.0 + GOOD_ENOUGH))
            + PRECISION * fitter.radius;
        if cell.bound <= to_beat
            || best.is_some_and(|best| best.clearance >= wanted.end)
            || fitter.edge_tests() > most_tests
        {
            break;
        }
        for mut half in cell.halves(fitter.radius) {
            let reach = half.half[0].hypot(half.half[1]) + fitter.radius * half.half[2];
            let clearance = fitter.clearance(half.middle, (to_beat - reach).min(0.0), reach);
            if clearance > best.map_or(0.0, |best| best.clearance) {
                best = Some(Fit { degrees: half.middle[2].to_degrees().rem_euclid(360.0), clearance });
            }
            if clearance >= wanted.start {
                most_tests = most_tests.min(fitter.edge_tests() + EDGE_TESTS_FOR_ROOM);
            }
            half.bound = clearance + reach;
            cells.extend((half.bound > to_beat).then_some(half));
        }
    }
    best
}

impl PoseCell {
    /// Halves the axis along which the shape moves furthest.
    fn halves(self, radius: f64) -> [Self; 2] {
        let moves = [self.half[0], self.half[1], self.half[2] * radius];
        let axis = (0..3).max_by(|&a, &b| moves[a].total_cmp(&moves[b])).unwrap_or(0);
        [-1.0, 1.0].map(|side| {
            let mut half = self;
            half.half[axis] /= 2.0;
            half.middle[axis] += side * half.half[axis];
            half
        })
    }
}

impl Fitter {
    fn new(shape: &Shape, region: &Shape) -> Self {
        let bounds = shape.bounds();
        let flatness = PRECISION * bounds.size().max_side() / 2.0;
        let ring: Vec<_> =
            shape.outline.flatten(flatness).into_iter().map(|point| point - bounds.center().to_vec2()).collect();
        let radius = ring.iter().map(|point| point.to_vec2().length()).fold(0.0, f64::max);
        let along = |(start, end): (Point, Point)| {
            let count = (start.distance(end) / (SAMPLE_GAP * radius)).ceil().max(1.0);
            (0..count as usize).map(move |step| start.lerp(end, step as f64 / count))
        };
        let holes = region.holes.iter().map(|hole| hole.flatten(flatness)).collect();
        let window = region.bounds().inflate(radius, radius);
        let pitch = (radius / CELLS_PER_RADIUS).max(window.size().max_side() / MOST_CELLS);
        Self {
            samples: ring_edges(&ring).flat_map(along).collect(),
            outline: DepthMap::new(
                &Polygon { outline: ring, holes: Vec::new() },
                Rect::ZERO.inflate(radius, radius),
                pitch,
            ),
            radius,
            region: DepthMap::new(&Polygon { outline: region.outline.flatten(flatness), holes }, window, pitch),
        }
    }

    fn edge_tests(&self) -> usize {
        self.outline.tests + self.region.tests
    }

    /// Negative where the shape leaves the region. Such a value may be too high: by a share of the cell's `reach`, or by
    /// any amount if it is below `floor`.
    fn clearance(&mut self, pose: [f64; 3], floor: f64, reach: f64) -> f64 {
        let error = self.region.error();
        let at_most = self.least_depth(pose, floor - error, DepthMap::rough) + error;
        if at_most < floor || (at_most < 0.0 && reach > 2.0 * error) {
            return at_most;
        }
        self.least_depth(pose, floor, DepthMap::exact)
    }

    /// It returns as soon as the value is known to be below `floor`.
    fn least_depth(
        &mut self,
        [x, y, radians]: [f64; 3],
        floor: f64,
        depth: impl Fn(&mut DepthMap, Point) -> f64,
    ) -> f64 {
        let origin = Point::new(x, y);
        let turn = Vec2::from_angle(radians);
        let mut least = f64::INFINITY;
        for index in 0..self.samples.len() {
            let sample = self.samples[index];
            least = least.min(depth(&mut self.region, origin + turn * sample.x + turn.turn_90() * sample.y));
            if least < floor {
                // A point that rules one pose out is likely to rule out the next.
                self.samples[..=index].rotate_right(1);
                return least;
            }
        }
        self.region.tests += self.region.edges.len();
        for &(corner, _) in &self.region.edges {
            let offset = corner - origin;
            let own = Point::new(turn.dot(offset), turn.cross(offset));
            if offset.length_squared() < (self.radius + least.max(0.0)).powi(2) && least >= floor {
                // The outline's raster reaches only as far as its radius.
                let is_on_raster = offset.length_squared() < self.radius.powi(2);
                least = least.min(-if is_on_raster { depth(&mut self.outline, own) } else { self.outline.exact(own) });
            }
        }
        least
    }
}

impl Ord for PoseCell {
    fn cmp(&self, other: &Self) -> Ordering {
        self.bound.total_cmp(&other.bound)
    }
}

impl PartialOrd for PoseCell {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for PoseCell {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for PoseCell {}
