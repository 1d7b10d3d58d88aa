//! A spline as CAD files store it: by control points, by points to pass through, or both.

use super::shapes::{flat, in_space};
use super::{EntityKind, Point3};
use crate::formats::canvas::DrawnEdge;
use crate::formats::limits::SPLINE_DEGREE;
use crate::geometry::Vec2;
use crate::geometry::curve::{self, Bezier, KnotSpacing, Spline};
use crate::geometry::tolerance::SAME_KNOT_SHARE;

#[derive(Debug, Default)]
pub struct StoredSpline {
    pub degree: usize,
    pub closed: bool,
    pub knots: Vec<f64>,
    pub weights: Vec<f64>,
    pub controls: Vec<Point3>,
    pub fit_points: Vec<Point3>,
    /// Files state it from AutoCAD 2013 on. Their tangents are derivatives, where older ones are only directions.
    pub spacing: Option<KnotSpacing>,
    /// Zero where none is given.
    pub tangents: [Vec2; 2],
    /// What the reader had to guess, worded to follow "a spline".
    pub guess: Option<&'static str>,
}

impl StoredSpline {
    /// The error says what is wrong with it.
    pub fn shape(&self) -> Result<EntityKind, String> {
        let mut shape =
            in_space(self.edges()?, if self.controls.is_empty() { &self.fit_points } else { &self.controls });
        if let EntityKind::Curves(curves) = &mut shape {
            curves.guess = self.guess;
        }
        Ok(shape)
    }

    pub fn edges(&self) -> Result<Vec<DrawnEdge>, String> {
        if self.degree > SPLINE_DEGREE.most {
            return Err(format!("is of degree {}, and the limit is {}", self.degree, SPLINE_DEGREE.most));
        }
        let curves = match self.by_control_points().beziers() {
            Some(curves) => curves,
            None if self.fit_points.len() > 1 => self.by_fit_points(),
            None if self.controls.windows(2).all(|pair| pair[0] == pair[1]) => Vec::new(),
            None => return Err("has knots, weights and control points that do not fit together".into()),
        };
        let edge = |curve: Bezier| match curve.control_points().collect::<Vec<_>>()[..] {
            [start, end] => DrawnEdge::line(start, end),
            _ => DrawnEdge::Curve(curve),
        };
        Ok(curves.into_iter().map(edge).collect())
    }

    fn by_fit_points(&self) -> Vec<Bezier> {
        let points: Vec<_> = self.fit_points.iter().copied().map(flat).collect();
        let derivative = |tangent: Vec2| {
            (tangent.length() > 1e-12).then(|| if self.spacing.is_some() { tangent } else { tangent.normalize() })
        };
        curve::interpolate(&points, self.spacing.unwrap_or_default(), self.tangents.map(derivative), self.closed)
    }

    /// Makes up for rounding, and for the short forms: no knots at all, or one period of a closed curve.
    fn by_control_points(&self) -> Spline {
        let (count, degree) = (self.controls.len(), self.degree);
        let points = self.controls.iter().copied().map(flat).collect();
        let mut spline = Spline { degree, knots: in_order(&self.knots), points, weights: self.weights.clone() };
        // Equal weights change nothing. Of a short list, that is known only if they are the default.
        let usual = self.weights.first().filter(|_| self.weights.len() >= count).unwrap_or(&1.0);
        if self.weights.iter().all(|weight| weight == usual) {
            spline.weights.clear();
        }
        if count <= degree {
            return spline;
        }
        if spline.knots.is_empty() {
            let clamped = (0..=count + degree).map(|index| index.clamp(degree, count) as f64);
            spline.knots =
                if self.closed { (0..=count).map(|index| index as f64).collect() } else { clamped.collect() };
        }
        if self.closed && spline.knots.len() == count + 1 {
            let period = spline.knots[count] - spline.knots[0];
            let before = spline.knots[count - degree..count].iter().map(|knot| knot - period);
            let after = spline.knots[1..=degree].iter().map(|knot| knot + period);
            spline.knots = before.chain(spline.knots.iter().copied()).chain(after).collect();
            spline.points.extend_from_within(..degree);
            spline.weights.extend_from_within(..degree.min(spline.weights.len()));
        }
        spline
    }
}

fn in_order(knots: &[f64]) -> Vec<f64> {
    let slack = knots.first().zip(knots.last()).map_or(0.0, |(first, last)| (last - first) * SAME_KNOT_SHARE);
    let mut knots = knots.to_vec();
    for index in 1..knots.len() {
        if (0.0..=slack).contains(&(knots[index - 1] - knots[index])) {
            knots[index] = knots[index - 1];
        }
    }
    knots
}
