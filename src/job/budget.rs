//! Shares a job's time and threads among its groups, and keeps back the time to write.

use std::time::{Duration, Instant};

use super::Request;
use super::group::Group;
use super::settings::NestSettings;
use crate::nest::Limit;

/// Writing the result of a small job, and ending the process.
const WRITING_SECONDS: f64 = 0.015;
/// What each placed copy adds, and each of its vertices, in the DXF, the SVG and the report together.
const SECONDS_PER_COPY: f64 = 20e-6;
const SECONDS_PER_VERTEX: f64 = 0.5e-6;

/// What the group at `index` may spend, when those before it are done. Time that they left passes on.
pub fn limit(request: &Request, groups: &[Group], index: usize, now: Instant) -> Limit {
    let nest = &groups[index].settings.nest;
    let cap = request.confinement.as_ref().map_or(f64::INFINITY, |confinement| confinement.max_time);
    if let Some(work) = nest.work {
        return Limit::Work(work.min(cap) * share(groups, index));
    }
    let spent = now.saturating_duration_since(request.start).as_secs_f64();
    let left = nest.time.min(cap) - spent - WRITING_SECONDS - groups.iter().map(writing_seconds).sum::<f64>();
    Limit::Deadline(now + Duration::from_secs_f64(left.max(0.0) * share(&groups[index..], 0)))
}

/// By the root of the copies: a larger group gains more from time, but a small one still needs some.
pub fn share(groups: &[Group], index: usize) -> f64 {
    let weight = |group: &Group| (group.copies() as f64).sqrt();
    weight(&groups[index]) / groups.iter().map(weight).sum::<f64>()
}

pub fn threads(request: &Request, nest: &NestSettings) -> usize {
    let or_all = |count| if count == 0 { std::thread::available_parallelism().map_or(1, usize::from) } else { count };
    let cap = request.confinement.as_ref().map_or(usize::MAX, |confinement| or_all(confinement.max_threads));
    or_all(nest.threads).min(cap)
}

/// Tells of each value that the confinement cuts down.
pub fn cuts(request: &Request, nest: &NestSettings) -> Option<String> {
    let cap = request.confinement.as_ref()?.max_time;
    let asked = nest.work.unwrap_or(nest.time);
    (asked > cap).then(|| format!("the job asks for {asked} s, and was given the {cap} s that the hot folder allows"))
}

fn writing_seconds(group: &Group) -> f64 {
    let seconds = group.items.iter().zip(&group.parts).map(|(item, ordered)| {
        let contours = item.shape.contours().map(|contour| contour.segments().count());
        let marks = ordered.part.marks.iter().map(|mark| mark.path.segments().count() + 1);
        let vertices: usize = contours.chain(marks).sum();
        (item.quantity + item.filler) as f64 * (SECONDS_PER_COPY + vertices as f64 * SECONDS_PER_VERTEX)
    });
    seconds.sum()
}
