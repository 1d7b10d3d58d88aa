//! The points at which a stroke may begin, and short orders of strokes.

use super::output::{Form, StartPoint, Stroke};
use super::tour::{TourStop, Trip, Way};
use crate::geometry::{Path, Point};

/// A segment is also entered between its ends if it is this many times as long as the wanted distance between starts.
const LONG_SEGMENT: f64 = 2.0;

/// About `count` start points, spread along a closed stroke. An open one is entered at either end, and a circle
/// below `least_radius` only at its own start.
pub fn start_points(stroke: &Stroke, count: usize, least_radius: f64) -> Vec<StartPoint> {
    match &stroke.form {
        Form::Path(path) if !path.closed && path.vertices.len() > 1 => vec![StartPoint::First, StartPoint::Last],
        Form::Path(path) if path.closed && count > 1 && stroke.purpose.is_cut() => along(path, count),
        Form::Circle { radius, .. } if count > 1 && *radius >= least_radius => {
            let around = (0..count).map(|index| StartPoint::Around(index as f32 / count as f32));
            std::iter::once(StartPoint::First).chain(around).collect()
        }
        _ => vec![StartPoint::First],
    }
}

fn along(path: &Path, count: usize) -> Vec<StartPoint> {
    let (pitch, mut since_last) = (path.length() / count as f64, 0.0);
    let mut starts = vec![StartPoint::First];
    for (segment, length) in (0..).zip(path.segments().map(|segment| segment.length())) {
        if segment > 0 && since_last + length / 2.0 >= pitch {
            starts.push(StartPoint::Along { segment, share: 0.0 });
            since_last = 0.0;
        }
        if length >= LONG_SEGMENT * pitch {
            let pieces = (length / pitch) as u32;
            starts.extend((1..pieces).map(|piece| StartPoint::Along { segment, share: piece as f32 / pieces as f32 }));
        }
        since_last += length;
    }
    starts
}

/// A stop with a way for each start point.
pub fn stroke_stop(stroke: &Stroke, starts: &[StartPoint], place: impl Fn(Point) -> Point + Copy) -> TourStop {
    let ends = starts.iter().map(|&start| stroke.ends(start, place));
    TourStop::new(ends.map(|[entry, exit]| Way { entry, exit, cost: 0.0 }).collect(), None)
}

/// The strokes in a short order from `head`. An open path is turned round where that is shorter.
pub fn in_short_order(strokes: Vec<Stroke>, head: Point) -> Vec<Stroke> {
    let starts = Vec::from_iter(strokes.iter().map(|stroke| start_points(stroke, 1, f64::INFINITY)));
    let stops =
        Vec::from_iter(strokes.iter().zip(&starts).map(|(stroke, starts)| stroke_stop(stroke, starts, |at| at)));
    let visits = Trip { from: head, stops: &stops, to: None }.plan(0).into_iter();
    let entered = |stroke: &Stroke, start| Stroke {
        form: stroke.placed(start, Default::default()),
        style: stroke.style.clone(),
        ..*stroke
    };
    visits.map(|visit| entered(&strokes[visit.stop], starts[visit.stop][visit.choice])).collect()
}
