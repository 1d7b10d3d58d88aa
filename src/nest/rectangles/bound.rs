//! Proves that no plan of boxes is better than a given one.

use super::job::{BoxJob, area_of, fits};
use super::partition::{floor_index, normal_lengths};
use super::plan::BoxPlan;

const MOST_LENGTHS: usize = 5000;

/// Whether, on the only stock, a shorter last sheet would leave too little area, or too little length for some part.
/// Boxes that are slid into a corner end at a sum of sides, so the room beyond the last such sum does not count.
pub fn is_optimal(job: &BoxJob, plan: &BoxPlan) -> bool {
    let Some((last, _)) = plan.repeats.last() else { return true };
    let ([stock], true) = (&job.stocks[..], plan.is_complete()) else { return false };
    let usable = |axis: usize, length: i64| {
        let sides = job.parts.iter().flat_map(|part| &part.orientations).map(|sides| sides[axis]);
        let lengths = normal_lengths(sides.take(MOST_LENGTHS), length, MOST_LENGTHS);
        let is_whole = job.parts.iter().map(|part| part.orientations.len()).sum::<usize>() <= MOST_LENGTHS;
        lengths.filter(|_| is_whole).map_or(length, |lengths| lengths[floor_index(&lengths, length)])
    };
    let (width, others) = (usable(1, stock.room[1]), plan.sheets() - 1);
    let shorter = [usable(0, last.end() - 1), width];
    let room = others as f64 * area_of([usable(0, stock.room[0]), width]) + area_of(shorter);
    room < job.area(&job.demand().copies) * (1.0 - 1e-12)
        || others == 0 && job.parts.iter().any(|part| !part.orientations.iter().any(|&sides| fits(sides, shorter)))
}
