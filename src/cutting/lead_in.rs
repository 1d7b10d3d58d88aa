//! The scrap that a CAM program needs beside a start point for its lead-in.

use std::sync::OnceLock;

use super::output::{Figure, Purpose};
use super::route::Route;
use super::settings::CutSettings;
use crate::geometry::{Boundary, BoxTree, Contour, Point, Rect, Unit};
use crate::nest::{Placement, Problem};

/// In mm, unless `cut.lead_in` is set.
const USUAL_LENGTH: f64 = 6.0;
/// A gap that is this share short of the lead-in is as long as it, but for rounding.
const ROUNDING_SHARE: f64 = 1e-4;

pub struct LeadIn<'a> {
    problem: &'a Problem,
    /// Anything nearer to a start point than this is in the way.
    pub room: f64,
    /// For each part, made when a start first comes near one of its copies.
    edges: Vec<OnceLock<Boundary>>,
}

impl<'a> LeadIn<'a> {
    pub fn new(problem: &'a Problem, cut: &CutSettings, unit: Unit) -> Self {
        let room = cut.lead_in.unwrap_or(USUAL_LENGTH / unit.millimetres()) * (1.0 - ROUNDING_SHARE);
        Self { problem, room, edges: problem.parts.iter().map(|_| OnceLock::new()).collect() }
    }

    pub fn is_near_a_zone(&self, start: Point) -> bool {
        let nearest = |zone: &Rect| Point::new(start.x.clamp(zone.x0, zone.x1), start.y.clamp(zone.y0, zone.y1));
        self.problem.keep_out.zones.iter().any(|zone| nearest(zone).distance(start) < self.room)
    }

    /// How many of a route's outlines and holes start with another part or a keep-out zone in the way.
    pub fn crowded_starts(&self, route: &Route, figures: &[Figure]) -> usize {
        let bounds = |copy: &Placement| self.problem.parts[copy.part].shape.outline.posed(copy.pose).bounds();
        let tree = BoxTree::new(route.copies.iter().map(bounds));
        let is_contour = |purpose| matches!(purpose, Purpose::Outline | Purpose::Hole);
        let contours = route.steps.iter().filter(|step| is_contour(route.stroke(figures, step).0.purpose));
        let crowded = contours.filter(|step| {
            let start = route.ends(figures, step)[0];
            let around = Rect::from_points(start, start).inflate(self.room, self.room);
            let is_in_the_way = |other: usize| other != step.figure && self.is_near(route.copies[other], start);
            self.is_near_a_zone(start) || tree.find(around, is_in_the_way).is_some()
        });
        crowded.count()
    }

    fn is_near(&self, Placement { part, pose }: Placement, start: Point) -> bool {
        let segments = self.problem.parts[part].shape.contours().flat_map(Contour::segments);
        let edges = self.edges[part].get_or_init(|| Boundary::new(segments));
        edges.span_near(pose.inverse().apply(start), self.room).is_some()
    }
}
