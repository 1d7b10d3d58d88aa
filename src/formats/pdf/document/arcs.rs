//! A PDF path as chains of edges, with its arcs restored.
//!
//! PDF has no arcs. A program writes each quarter of a circle as a cubic curve that strays from it by 0.03% of the
//! radius. From a radius of 30 mm that is more than the curve tolerance, and a fit would follow the error.

use std::f64::consts::{PI, TAU};

use kurbo::{BezPath, CubicBez, ParamCurve, PathEl, PathSeg};

use crate::formats::canvas::DrawnEdge;
use crate::geometry::curve::Bezier;
use crate::geometry::{Point, Segment, Vec2};

/// The most that one cubic curve of an arc turns, in radians. A wider one is visibly no arc.
const WIDEST_PIECE: f64 = 0.55 * PI;
/// How far the ends of an arc may point away from those of its curves, in radians. More would leave a kink in a
/// free-form curve of which one piece happens to be round.
const KINK: f64 = 0.01;
/// An arc that turns less is left to the fit, which keeps the tangents.
const LEAST_SWEEP: f64 = 0.3;
/// The share of the curve tolerance by which rounding may have moved a curve.
const ROUNDING_SHARE: f64 = 0.75;

/// What becomes of a subpath that does not end where it starts.
#[derive(Clone, Copy, PartialEq)]
pub enum OpenEnds {
    Kept,
    /// A fill closes it.
    Closed,
}

/// One chain for each subpath that draws something.
pub fn chains(path: &BezPath, ends: OpenEnds, tolerance: f64) -> Vec<Vec<DrawnEdge>> {
    let subpaths = path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)));
    let chain = |subpath: &[PathEl]| {
        let closing = (ends == OpenEnds::Closed).then_some(PathEl::ClosePath);
        let is_drawn = |piece: &PathSeg| !matches!(piece, PathSeg::Line(line) if line.length() <= tolerance / 100.0);
        let pieces: Vec<_> = kurbo::segments(subpath.iter().copied().chain(closing)).filter(is_drawn).collect();
        edges(&pieces, tolerance * ROUNDING_SHARE)
    };
    subpaths.map(chain).filter(|chain| !chain.is_empty()).collect()
}

fn edges(pieces: &[PathSeg], slack: f64) -> Vec<DrawnEdge> {
    if let Some(circle) = circle(pieces, slack) {
        return vec![circle];
    }
    let mut chain = Vec::new();
    for run in pieces.chunk_by(|one, next| cubic(one).is_some() && cubic(next).is_some()) {
        match run {
            [PathSeg::Line(line)] => chain.push(DrawnEdge::line(line.p0, line.p1)),
            _ => add_curves(&Vec::from_iter(run.iter().map(PathSeg::to_cubic)), slack, &mut chain),
        }
    }
    chain
}

fn add_curves(mut curves: &[CubicBez], slack: f64, chain: &mut Vec<DrawnEdge>) {
    while !curves.is_empty() {
        let round = longest_round_run(curves, slack);
        // The last curves of the run may be the start of something else that has not yet left the circle.
        let arcs = (1..=round).rev().take(3).filter_map(|count| Some((count, arc(&curves[..count], slack)?)));
        let mut arcs =
            arcs.filter(|(count, arc)| arc.sweep().abs() >= LEAST_SWEEP && keeps_tangents(arc, &curves[..*count]));
        let found = arcs.next();
        let (used, rest) = curves.split_at(found.map_or(round.max(1), |(count, _)| count));
        match found {
            Some((_, arc)) => chain.push(DrawnEdge::Segment(arc)),
            None => chain.extend(
                used.iter().map(|curve| DrawnEdge::Curve(Bezier::cubic([curve.p0, curve.p1, curve.p2, curve.p3]))),
            ),
        }
        curves = rest;
    }
}

/// About how many of the first curves lie on one circle. Some programs write an arc in dozens.
fn longest_round_run(curves: &[CubicBez], slack: f64) -> usize {
    let mut round = 0;
    let mut too_many = curves.len() + 1;
    while round + 1 < too_many {
        let count = (2 * round + 1).min(round.midpoint(too_many));
        *(if arc(&curves[..count], slack).is_some() { &mut round } else { &mut too_many }) = count;
    }
    round
}

fn cubic(piece: &PathSeg) -> Option<CubicBez> {
    if let PathSeg::Cubic(curve) = piece { Some(*curve) } else { None }
}

/// The circle that a whole subpath goes once round. A closing line that only makes up for rounding does not count.
fn circle(pieces: &[PathSeg], slack: f64) -> Option<DrawnEdge> {
    let curves: Vec<_> = pieces.iter().map_while(cubic).collect();
    let start = curves.first()?.p0;
    let is_closed = curves.last()?.p3.distance(start) <= slack && pieces.len() <= curves.len() + 1;
    if !is_closed || curves.len() < 4 || pieces.last()?.end().distance(start) > slack {
        return None;
    }
    let [second, third] = [1, 2].map(|thirds| curves[(thirds * curves.len() + 1) / 3].p0);
    let rough = through(start, second, third).arc()?;
    // Where the joints are evenly spread, their mean evens out the rounding.
    let joints = || curves.iter().map(|curve| curve.p0);
    let mean = (joints().map(Point::to_vec2).sum::<Vec2>() / curves.len() as f64).to_point();
    let centre = if mean.distance(rough.centre) <= slack { mean } else { rough.centre };
    let radius = joints().map(|joint| joint.distance(centre)).sum::<f64>() / curves.len() as f64;
    let sweep = sweep_along(&curves, centre, radius, slack).filter(|sweep| (sweep.abs() - TAU).abs() < 1.0)?;
    Some(DrawnEdge::arc(centre, radius, (start - centre).atan2(), TAU.copysign(sweep)))
}

/// The arc of up to three quarters of a turn that a run of curves stands for.
fn arc(curves: &[CubicBez], slack: f64) -> Option<Segment> {
    let (first, last) = (curves.first()?, curves.last()?);
    let segment = match curves {
        // The middle of a curve may lie off its arc, but its tangents are true.
        [only] => {
            let [leaving, arriving] = tangents(curves);
            let sweep = leaving.cross(arriving).atan2(leaving.dot(arriving));
            Segment { start: only.p0, end: only.p3, bulge: (sweep / 4.0).tan() }
        }
        _ => through(first.p0, curves[curves.len() / 2].p0, last.p3),
    };
    let arc = segment.arc()?;
    let sweep = sweep_along(curves, arc.centre, arc.radius, slack)?;
    ((sweep - arc.sweep).abs() < KINK && sweep.abs() <= 1.6 * PI).then_some(segment)
}

fn through(start: Point, middle: Point, end: Point) -> Segment {
    let (before, after) = (middle - start, end - middle);
    Segment { start, end, bulge: (before.cross(after).atan2(before.dot(after)) / 2.0).tan() }
}

/// How far the curves turn about the centre, if each keeps as near to the circle as a cubic curve can.
fn sweep_along(curves: &[CubicBez], centre: Point, radius: f64, slack: f64) -> Option<f64> {
    curves.iter().try_fold(0.0, |sum: f64, curve| {
        let (from, to) = (curve.p0 - centre, curve.p3 - centre);
        let sweep = from.cross(to).atan2(from.dot(to));
        let (sine, cosine) = (sweep / 4.0).sin_cos();
        let error = radius * 2.0 / 27.0 * sine.powi(6) / cosine.powi(2);
        let is_near = |step: u8| (curve.eval(f64::from(step) / 6.0).distance(centre) - radius).abs() <= slack + error;
        (sweep.abs() <= WIDEST_PIECE && sweep * sum >= 0.0 && (0..=6).all(is_near)).then_some(sum + sweep)
    })
}

fn tangents(curves: &[CubicBez]) -> [Vec2; 2] {
    let (first, last) = (curves[0], curves[curves.len() - 1]);
    [first.p1 - first.p0, last.p3 - last.p2].map(Vec2::normalize)
}

fn keeps_tangents(arc: &Segment, curves: &[CubicBez]) -> bool {
    let own = [0.0, 1.0].map(|share| arc.direction_at(share));
    own.into_iter().zip(tangents(curves)).all(|(own, drawn)| (own - drawn).length() <= KINK)
}
