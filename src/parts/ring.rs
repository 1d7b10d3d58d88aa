//! A closed contour that is not yet known to be an outline or a hole.

use std::f64::consts::PI;

use super::chain::{self, CurveSpan};
use super::context::{APPROACH_EFFORT, ReadContext};
use crate::finding::Finding;
use crate::geometry::{Boundary, Contour, Point, Rect};

/// How far from symmetric a ring may be, as a share of its size, and at how many places that is tried.
const SYMMETRY: f64 = 0.02;
const SYMMETRY_SAMPLES: usize = 16;
/// Where on a stroke. At its middle, an arrowhead would pass.
const SAMPLE_AT: f64 = 0.3;

pub struct TracedRing {
    pub strokes: Vec<CurveSpan>,
    pub boundary: Boundary,
    pub bounds: Rect,
    pub area: f64,
    /// The curve that gave its longest stroke, and so its layer and role.
    pub curve: usize,
    /// Where it crosses itself.
    pub crossing: Option<Point>,
    /// It is made of straight lines that run on past its corners.
    pub is_field: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RingSide {
    Inside,
    Along,
    Outside,
}

/// A chain of strokes, cut up by the side of a ring that it runs on.
pub struct Course(pub Vec<(RingSide, CurveSpan)>);

impl TracedRing {
    /// `strokes` must not be empty.
    pub fn new(strokes: Vec<CurveSpan>, crossing: Option<Point>) -> Self {
        let longest =
            strokes.iter().max_by(|one, other| one.span.end_parameter().total_cmp(&other.span.end_parameter()));
        Self {
            boundary: Boundary::new(strokes.iter().map(|stroke| stroke.span.segment)),
            bounds: chain::bounds(&strokes),
            area: chain::signed_area(&strokes).abs(),
            curve: longest.map_or(0, |stroke| stroke.curve),
            crossing,
            is_field: false,
            strokes,
        }
    }

    pub fn contour(&self) -> Contour {
        Contour { vertices: chain::path(&self.strokes, true).vertices }
    }

    /// A point on it, to name it by.
    pub fn place(&self) -> Point {
        self.strokes[0].start()
    }

    /// Upright, with sharp corners.
    pub fn is_rectangle(&self) -> bool {
        self.area >= 0.9999 * self.bounds.area() && self.strokes.iter().all(|stroke| stroke.span.segment.is_straight())
    }

    /// Also when drawn as a fine polygon.
    pub fn is_circle(&self) -> bool {
        is_round(self.area, chain::length(&self.strokes))
    }

    /// The same after half a turn, as circles, rectangles and slots are, and few letters.
    pub fn is_symmetric(&self) -> bool {
        let (centre, slack) = (self.bounds.center(), SYMMETRY * self.bounds.size().max_side());
        let mut samples = self
            .strokes
            .iter()
            .step_by(self.strokes.len().div_ceil(SYMMETRY_SAMPLES))
            .map(|stroke| stroke.span.segment.point_at(SAMPLE_AT));
        samples.all(|point| self.boundary.span_near(centre + (centre - point), slack).is_some())
    }

    /// Whether any of the ring comes near any of `other`'s boxes. Where none does, one point speaks for the whole ring.
    pub fn is_near(&self, other: &Self, band: f64) -> bool {
        self.strokes
            .iter()
            .any(|stroke| other.boundary.tree.find(stroke.span.bounds().inflate(band, band), |_| true).is_some())
    }

    /// Whether any of `other` runs inside this ring, deeper than `band`.
    pub fn is_entered_by(&self, other: &Self, band: f64, context: &mut ReadContext) -> Result<bool, Finding> {
        context.spend(other.strokes.len())?;
        for stroke in other.strokes.iter().filter(|stroke| self.bounds.overlaps(stroke.span.bounds())) {
            if self.course(&[*stroke], band, context)?.reaches(RingSide::Inside).is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Where a chain runs. Within `band` of the ring is along it.
    pub fn course(&self, strokes: &[CurveSpan], band: f64, context: &mut ReadContext) -> Result<Course, Finding> {
        let (mut course, mut cuts, mut clear_side) = (Vec::new(), Vec::new(), None);
        for stroke in strokes {
            let (span, mut near) = (&stroke.span, 0);
            cuts.clear();
            cuts.extend([0.0, span.end_parameter()]);
            self.boundary.tree.each(span.bounds().inflate(2.0 * band, 2.0 * band), |index| {
                cuts.extend(span.band_crossings(&self.boundary.spans[index], band));
                near += 1;
            });
            context.spend(APPROACH_EFFORT * (near + cuts.len()))?;
            cuts.sort_by(f64::total_cmp);
            cuts.dedup();
            for ends in cuts.windows(2) {
                let side = clear_side
                    .filter(|_| near == 0)
                    .unwrap_or_else(|| self.side(span.point_at(ends[0].midpoint(ends[1])), band));
                clear_side = (near == 0).then_some(side);
                course.extend(stroke.between(ends[0], ends[1]).map(|piece| (side, piece)));
            }
        }
        Ok(Course(course))
    }

    pub fn side(&self, point: Point, band: f64) -> RingSide {
        if self.boundary.span_near(point, band).is_some() {
            RingSide::Along
        } else if self.bounds.contains(point) && self.boundary.encloses(point) {
            RingSide::Inside
        } else {
            RingSide::Outside
        }
    }
}

/// Whether a contour of this area and length is a circle.
pub fn is_round(area: f64, length: f64) -> bool {
    4.0 * PI * area >= 0.99 * length.powi(2)
}

impl Course {
    /// The stretches that run on that side, with their ends up to the ring.
    pub fn runs_on(&self, side: RingSide) -> impl Iterator<Item = Vec<CurveSpan>> {
        let is_off = move |own: RingSide| own != side && own != RingSide::Along;
        let runs = self.0.chunk_by(move |one, other| is_off(one.0) == is_off(other.0));
        runs.filter(move |run| run.iter().any(|(own, _)| *own == side))
            .map(|run| run.iter().map(|(_, stroke)| *stroke).collect())
    }

    /// Where the chain first comes onto that side.
    pub fn reaches(&self, side: RingSide) -> Option<Point> {
        self.0.iter().find(|(own, _)| *own == side).map(|(_, stroke)| stroke.start())
    }

    /// How many separate times a closed chain comes along the ring.
    pub fn contacts(&self) -> usize {
        let is_along = self.0.iter().map(|(side, _)| *side == RingSide::Along);
        is_along.clone().zip(is_along.cycle().skip(1)).filter(|(before, after)| !before && *after).count()
    }

    pub fn stays(&self, side: RingSide) -> bool {
        self.0.iter().all(|(own, _)| *own == side)
    }
}
