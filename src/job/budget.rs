//! Shares a job's time and threads among its groups, and keeps back the time to write.

use std::time::{Duration, Instant};

use super::Request;
use crate::cutting::planning_seconds;
use crate::finding::{Code, Finding};
use crate::nest::Limit;
use crate::nest::ranges::threads_or_cores;
use crate::order::Group;
use crate::settings::NestSettings;

const TIME_CAPPED: Code = Code::note("time-capped");

/// Writing the result of a small job, and ending the process.
const WRITING_SECONDS: f64 = 0.015;
/// What each kind of part adds, each placed copy, and each of its vertices, in the DXF, the SVG and the report together.
const SECONDS_PER_KIND: f64 = 60e-6;
const SECONDS_PER_COPY: f64 = 20e-6;
const SECONDS_PER_VERTEX: f64 = 0.5e-6;

/// What the group at `index` may spend, when those before it are done. Time that they left passes on.
pub fn limit(request: &Request, groups: &[Group], index: usize, now: Instant) -> Limit {
    let nest = &groups[index].settings.nest;
    if nest.work.is_some() {
        return Limit::Work(seconds(request, nest) * share(groups, index));
    }
    let spent = now.saturating_duration_since(request.start).as_secs_f64();
    let left = seconds(request, nest) - spent - WRITING_SECONDS - groups.iter().map(writing_seconds).sum::<f64>();
    Limit::Deadline(now + Duration::from_secs_f64(left.max(0.0) * share(&groups[index..], 0)))
}

/// The whole job's time or work, within its confinement.
pub fn seconds(request: &Request, nest: &NestSettings) -> f64 {
    let cap = request.confinement.as_ref().map_or(f64::INFINITY, |confinement| confinement.max_time);
    nest.work.unwrap_or(nest.time).min(cap)
}

/// By the root of the copies: a larger group gains more from time, but a small one still needs some.
pub fn share(groups: &[Group], index: usize) -> f64 {
    let weight = |group: &Group| (group.copies() as f64).sqrt();
    weight(&groups[index]) / groups.iter().map(weight).sum::<f64>()
}

pub fn threads(request: &Request, nest: &NestSettings) -> usize {
    let cap = request.confinement.as_ref().map_or(usize::MAX, |confinement| threads_or_cores(confinement.max_threads));
    threads_or_cores(nest.threads).min(cap)
}

/// A finding, if the job asks for more time than its confinement allows.
pub fn time_capped(request: &Request, nest: &NestSettings) -> Option<Finding> {
    let cap = request.confinement.as_ref()?.max_time;
    let asked = nest.work.unwrap_or(nest.time);
    let message = format!("the job asks for {asked} s, and was given the {cap} s that the hot folder allows");
    (asked > cap).then(|| Finding::new(TIME_CAPPED, message))
}

fn writing_seconds(group: &Group) -> f64 {
    let seconds = group.demands.iter().zip(&group.parts).map(|(demand, ordered)| {
        let contours = demand.shape.contours().map(|contour| contour.segments().count());
        let marks = ordered.part.marks.iter().map(|mark| mark.path.segments().count() + 1);
        let vertices: usize = contours.chain(marks).sum();
        SECONDS_PER_KIND
            + (demand.quantity + demand.filler) as f64 * (SECONDS_PER_COPY + vertices as f64 * SECONDS_PER_VERTEX)
    });
    let contours =
        group.demands.iter().map(|demand| (demand.quantity + demand.filler) * demand.shape.contours().count());
    seconds.sum::<f64>() + planning_seconds(group.copies(), contours.sum(), &group.settings.cut)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Contour, Point};
    use crate::job::Confinement;
    use crate::nest::{PartDemand, Rotations};
    use crate::order::ZipLimits;
    use crate::settings::Settings;

    fn group(copies: usize) -> Group {
        Group {
            material: Default::default(),
            label: String::new(),
            settings: Settings::default(),
            supplies: Vec::new(),
            demands: vec![PartDemand::new(Contour::circle(Point::ZERO, 1.0).into(), copies, Rotations::Free)],
            parts: Vec::new(),
        }
    }

    fn request(confinement: Option<Confinement>) -> Request {
        Request { confinement, ..Request::new(String::new(), Vec::new(), Default::default(), Default::default()) }
    }

    /// Seconds from the job's start to the deadline of a group that starts after `spent` seconds.
    fn deadline(request: &Request, groups: &[Group], index: usize, spent: u64) -> f64 {
        match limit(request, groups, index, request.start + Duration::from_secs(spent)) {
            Limit::Deadline(deadline) => (deadline - request.start).as_secs_f64(),
            Limit::Work(_) => panic!("the settings give a time"),
        }
    }

    #[test]
    fn groups_share_what_reading_left_and_leave_time_to_write() {
        let (request, groups) = (request(None), [group(10), group(40)]);
        let planning: f64 =
            [10, 40].map(|copies| planning_seconds(copies, copies, &groups[0].settings.cut)).iter().sum();
        let kept = WRITING_SECONDS + planning;
        assert!((deadline(&request, &groups, 0, 1) - (1.0 + (9.0 - kept) / 3.0)).abs() < 1e-6);
        assert!((deadline(&request, &groups, 1, 2) - (10.0 - kept)).abs() < 1e-6);
        assert_eq!(deadline(&request, &groups, 1, 12), 12.0);
    }

    #[test]
    fn a_confinement_caps_time_work_and_threads() {
        let confinement =
            Confinement { root: Default::default(), max_time: 2.0, max_threads: 3, zip: ZipLimits::default() };
        let (request, mut groups) = (request(Some(confinement)), [group(1)]);
        assert!((1.9..2.0).contains(&deadline(&request, &groups, 0, 0)));
        groups[0].settings.nest.work = Some(50.0);
        assert!(matches!(limit(&request, &groups, 0, request.start), Limit::Work(2.0)));
        assert_eq!(
            [2, 64].map(|count| threads(&request, &NestSettings { threads: count, ..Default::default() })),
            [2, 3]
        );
    }
}
