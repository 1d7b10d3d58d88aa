//! Covers the samples of a smooth curve with few tangent lines and arcs.

use std::f64::consts::FRAC_PI_2;

use crate::geometry::{Contour, Point, Segment, Vec2};

/// Directions this close, in radians, count as the same. Machines run through such a joint without slowing, and the
/// slack lets one arc stand for a curve that was saved with few digits.
pub(super) const TANGENT_SLACK: f64 = 1e-3;
/// The most that a piece may leave its chord by, in radians. Past a half circle, a bulge loses accuracy.
const WIDEST_ANGLE: f64 = FRAC_PI_2 + 0.01;

#[derive(Clone, Copy, Debug)]
pub(super) struct Sample {
    pub point: Point,
    /// The direction of travel, of any length.
    pub tangent: Vec2,
}

/// The counter-clockwise turn from one direction to another, in radians.
pub(super) fn turn(from: Vec2, to: Vec2) -> f64 {
    from.cross(to).atan2(from.dot(to))
}

/// A chain from the first sample to the last that passes within `tolerance` of the polyline through them.
pub(super) fn arcs(samples: &[Sample], tolerance: f64) -> Vec<Segment> {
    let mut chain = Vec::new();
    let mut rest = samples;
    while let [first, second, ..] = rest {
        let single = furthest(rest, |stretch| one_arc(stretch).filter(|arc| covers(arc, stretch, tolerance)));
        let single_reach = single.map_or(0, |(reach, _)| reach);
        let double = (single_reach + 1 < rest.len())
            .then(|| furthest(rest, |stretch| two_arcs(stretch).filter(|arcs| covers(arcs, stretch, tolerance))))
            .flatten()
            .filter(|(reach, _)| *reach > 2 * single_reach);
        let (reach, pieces): (usize, &[Segment]) = match (&double, &single) {
            (Some((reach, pieces)), _) => (*reach, pieces),
            (None, Some((reach, pieces))) => (*reach, pieces),
            // Only at a cusp, where there is no tangent to keep.
            (None, None) => (1, &[Segment::line(first.point, second.point)]),
        };
        chain.extend(pieces);
        rest = &rest[reach..];
    }
    chain
}

/// The circle that the samples of a closed curve go once round, if there is one.
pub(super) fn circle(samples: &[Sample], tolerance: f64) -> Option<Contour> {
    let [first, second, third] = [0, 1, 2].map(|quarter| samples[quarter * (samples.len() - 1) / 4].point);
    let (near, far) = (second - first, third - first);
    let spoke = (far * near.length_squared() - near * far.length_squared()).turn_90() / (-2.0 * near.cross(far));
    let (centre, radius) = (first + spoke, spoke.length());
    let turns = || samples.windows(2).map(|pair| turn(pair[0].point - centre, pair[1].point - centre));
    let sweep: f64 = turns().sum();
    let is_circle = (6.0..7.0).contains(&sweep.abs())
        && turns().all(|turn| turn * sweep >= 0.0)
        && probes(samples).all(|point| (point.distance(centre) - radius).abs() <= tolerance);
    is_circle.then(|| Contour::circle(centre, radius).wound(sweep > 0.0))
}

/// The index of about the furthest sample that `attempt` reaches from the first, and what it made.
fn furthest<T>(samples: &[Sample], attempt: impl Fn(&[Sample]) -> Option<T>) -> Option<(usize, T)> {
    let last = samples.len() - 1;
    let reaching = |index: usize| attempt(&samples[..=index]).map(|made| (index, made));
    if let Some(whole) = reaching(last) {
        return Some(whole);
    }
    let (mut best, mut too_far) = (reaching(1)?, last);
    while best.0 + 1 < too_far {
        let index = (2 * best.0).min(best.0.midpoint(too_far));
        match reaching(index) {
            Some(further) => best = further,
            None => too_far = index,
        }
    }
    Some(best)
}

/// The chord of a stretch, the turn from its first tangent to the chord, and from there to its last tangent.
fn chord_and_turns(stretch: &[Sample]) -> Option<(Segment, f64, f64)> {
    let (first, last) = (stretch[0], stretch[stretch.len() - 1]);
    let chord = last.point - first.point;
    let (leaving, arriving) = (turn(first.tangent, chord), turn(chord, last.tangent));
    (chord != Vec2::ZERO && leaving.abs().max(arriving.abs()) <= WIDEST_ANGLE).then_some((
        Segment::line(first.point, last.point),
        leaving,
        arriving,
    ))
}

fn one_arc(stretch: &[Sample]) -> Option<[Segment; 1]> {
    let (chord, leaving, arriving) = chord_and_turns(stretch)?;
    if leaving.abs().max(arriving.abs()) <= TANGENT_SLACK {
        return Some([chord]);
    }
    ((leaving - arriving).abs() <= 2.0 * TANGENT_SLACK).then(|| [bent(chord, leaving + arriving)])
}

/// A biarc. Its joint may lie anywhere on the arc that turns as much as the stretch does; the middle serves well.
fn two_arcs(stretch: &[Sample]) -> Option<[Segment; 2]> {
    let (chord, leaving, arriving) = chord_and_turns(stretch)?;
    let joint = bent(chord, leaving + arriving).point_at(0.5);
    let first_sweep = (3.0 * leaving - arriving) / 2.0;
    Some([
        bent(Segment::line(chord.start, joint), first_sweep),
        bent(Segment::line(joint, chord.end), leaving + arriving - first_sweep),
    ])
}

/// Arcs of enormous radius upset CAM programs, so one that hardly turns stays a line.
fn bent(chord: Segment, sweep: f64) -> Segment {
    Segment { bulge: if sweep.abs() < TANGENT_SLACK { 0.0 } else { (sweep / 4.0).tan() }, ..chord }
}

fn covers(pieces: &[Segment], stretch: &[Sample], tolerance: f64) -> bool {
    probes(stretch).all(|point| pieces.iter().any(|piece| piece.distance_to(point) <= tolerance))
}

/// The samples and the points halfway between them, so that an arc cannot bow away between two.
fn probes(samples: &[Sample]) -> impl Iterator<Item = Point> + '_ {
    samples.windows(2).flat_map(|pair| [pair[0].point.midpoint(pair[1].point), pair[1].point])
}
