//! The boundary of what is still free on a sheet, as edges that have the free side on their left.

use std::f64::consts::{PI, TAU};

use crate::geometry::tolerance::SAME_DIRECTION_RADIANS;
use crate::geometry::{Point, Rect, Vec2, ring_edges};

#[derive(Clone, Copy)]
struct Edge {
    start: Point,
    heading: Vec2,
    length: f64,
}

/// A convex corner. The free side lies counter-clockwise from `heading`.
#[derive(Clone, Copy)]
pub struct Corner {
    pub point: Point,
    pub heading: Vec2,
    /// Of the edge that leaves it.
    pub length: f64,
    pub angle: f64,
}

#[derive(Clone)]
pub struct Frontier {
    edges: Vec<Edge>,
    tolerance: f64,
}

/// From one direction counter-clockwise to another, from 0 to a full turn.
pub fn angle_between(from: Vec2, to: Vec2) -> f64 {
    from.cross(to).atan2(from.dot(to)).rem_euclid(TAU)
}

impl Edge {
    fn new(start: Point, end: Point) -> Self {
        Self { start, heading: (end - start).normalize(), length: start.distance(end) }
    }

    fn end(&self) -> Point {
        self.start + self.heading * self.length
    }

    /// A point as its distance along the edge, and to its left.
    fn own(&self, point: Point) -> Vec2 {
        Vec2::new(self.heading.dot(point - self.start), self.heading.cross(point - self.start))
    }

    fn stretch(&self, from: f64, to: f64) -> Self {
        Self { start: self.start + self.heading * from, length: to - from, ..*self }
    }
}

impl Frontier {
    pub fn new(Rect { x0, y0, x1, y1 }: Rect, tolerance: f64) -> Self {
        let corners = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(Point::from);
        Self { edges: ring_edges(&corners).map(|(start, end)| Edge::new(start, end)).collect(), tolerance }
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub fn corners(&self) -> impl Iterator<Item = Corner> {
        self.edges.iter().filter_map(|leaving| {
            let arrives = |edge: &&Edge| {
                let at = edge.own(leaving.start);
                at.y.abs() <= self.tolerance && at.x > self.tolerance && at.x <= edge.length + self.tolerance
            };
            let angles = self.edges.iter().filter(arrives).map(|edge| angle_between(leaving.heading, -edge.heading));
            let angle = angles.reduce(f64::min).filter(|&angle| angle < PI - SAME_DIRECTION_RADIANS)?;
            Some(Corner { point: leaving.start, heading: leaving.heading, length: leaving.length, angle })
        })
    }

    /// Whether an edge crosses a ring that is moved by `shift`.
    pub fn crosses(&self, ring: &[Point], shift: Vec2) -> bool {
        self.edges.iter().any(|edge| {
            let Some(mut before) = ring.last().map(|&point| edge.own(point + shift)) else { return false };
            ring.iter().any(|&point| {
                let here = edge.own(point + shift);
                let from = std::mem::replace(&mut before, here);
                (from.y > 0.0) != (here.y > 0.0)
                    && (0.0..=edge.length).contains(&from.lerp(here, from.y / (from.y - here.y)).x)
            })
        })
    }

    /// Takes a counter-clockwise ring, moved by `shift`, off the free side. Where it lies along an edge, both vanish.
    pub fn cover(&mut self, ring: &[Point], shift: Vec2) {
        let tolerance = self.tolerance;
        let mut added = Vec::new();
        for (start, end) in ring_edges(ring) {
            let side = Edge::new(start + shift, end + shift);
            let lies_along = |edge: &mut Edge| {
                let [from, to] = [edge.start, edge.end()].map(|point| side.own(point));
                from.y.abs().max(to.y.abs()) <= tolerance && to.x.min(side.length) - from.x.max(0.0) > tolerance
            };
            let mut touched: Vec<_> = self.edges.extract_if(.., lies_along).collect();
            touched.sort_by(|a, b| side.own(a.start).x.total_cmp(&side.own(b.start).x));
            let reversed = Edge::new(end + shift, start + shift);
            let mut reached = 0.0;
            for edge in touched {
                let from = side.own(edge.start).x;
                self.edges.extend([edge.stretch(0.0, -from), edge.stretch(side.length - from, edge.length)]);
                added.push(reversed.stretch(side.length - from, side.length - reached));
                reached = from + edge.length;
            }
            added.push(reversed.stretch(0.0, side.length - reached));
            self.edges.retain(|edge| edge.length > tolerance);
        }
        self.edges.extend(added.into_iter().filter(|edge| edge.length > tolerance));
    }
}
