//! A strip as sheets: a short one as a single sheet, and a long one as a row of segments on which patterns repeat.

use super::job::{BoxJob, BoxPart, BoxStock};
use super::plan::BoxPlan;
use super::sheet::GridBlock;

/// A segment is long enough for about this many copies.
const SEGMENT_COPIES: f64 = 14.0;
/// With copies for fewer segments than this, their ends waste more than their patterns gain.
const LEAST_SEGMENTS: f64 = 10.0;
/// A single sheet is this much longer than plain columns, so that the first rough layout fits it too.
const SPARE_LENGTH: f64 = 1.3;
/// One length of segment lies between each two of these multiples of the shortest.
const SEGMENT_LENGTHS: [f64; 4] = [1.0, 1.25, 1.6, 2.0];
/// The lengths are chosen to suit this many of the boxes that take the most area.
const MOST_BOXES: usize = 30;
/// A block slides back past at most this many blocks of earlier segments.
const MOST_PASSED: usize = 128;

pub fn is_long(copies: usize) -> bool {
    copies as f64 >= LEAST_SEGMENTS * SEGMENT_COPIES
}

/// The job on sheets that stand for a strip. [`joined`] turns a plan of it into the strip's blocks.
pub fn on_strip(parts: Vec<BoxPart>, width: i64) -> BoxJob {
    if is_long(parts.iter().map(|part| part.copies).sum()) {
        return on_segments(parts, width);
    }
    let in_columns = |part: &BoxPart| {
        let length = |sides: &[i64; 2]| sides[0] * part.copies.div_ceil((width / sides[1]) as usize) as i64;
        part.orientations.iter().map(length).min()
    };
    let length = (SPARE_LENGTH * parts.iter().filter_map(in_columns).sum::<i64>() as f64) as i64;
    BoxJob::new(parts, vec![BoxStock { room: [length, width], cost: 1.0, sheets: 1 }])
}

/// The job on segments of a strip, which cost their length.
fn on_segments(parts: Vec<BoxPart>, width: i64) -> BoxJob {
    let job = BoxJob::new(parts, Vec::new());
    let copies = job.demand().copies;
    let mean_length = job.area(&copies) / copies.iter().sum::<usize>() as f64 / width as f64;
    // Each box's length, with the area of all copies of its part.
    let mut boxes: Vec<_> = (job.parts.iter().zip(&job.areas))
        .flat_map(|(part, area)| part.orientations.iter().map(move |sides| (sides[0], area * part.copies as f64)))
        .collect();
    let longest = boxes.iter().map(|&(length, _)| length).max().unwrap_or(1);
    let shortest = (SEGMENT_COPIES * mean_length).max(2.0 * longest as f64);
    boxes.sort_by(|a, b| b.1.total_cmp(&a.1));
    boxes.truncate(MOST_BOXES);
    // The best length in a range is the one at which rows of equal boxes end most evenly.
    let unevenness = |length: i64| boxes.iter().map(|&(side, area)| area * (length % side) as f64).sum::<f64>();
    let segment = |range: &[f64]| {
        let [low, high] = [range[0], range[1]].map(|factor| (shortest * factor) as i64);
        let rows =
            |&(side, _): &(i64, f64)| (low / side + 1..=high / side).take(MOST_BOXES).map(move |count| count * side);
        let length =
            boxes.iter().flat_map(rows).min_by(|&a, &b| unevenness(a).total_cmp(&unevenness(b))).unwrap_or(high);
        BoxStock { room: [length, width], cost: length as f64 / shortest, sheets: usize::MAX }
    };
    BoxJob { stocks: SEGMENT_LENGTHS.windows(2).map(segment).collect(), ..job }
}

/// All of a plan's segments in a row, with each block slid back into the gaps of the segments before it.
pub fn joined(plan: &BoxPlan) -> Vec<GridBlock> {
    let (mut row, mut floor) = (Vec::<GridBlock>::new(), 0);
    let window = MOST_PASSED + plan.repeats.iter().map(|(sheet, _)| sheet.blocks.len()).max().unwrap_or(0);
    for (sheet, times) in &plan.repeats {
        let mut blocks = sheet.blocks.clone();
        blocks.sort_unstable_by_key(|block| block.region.low[0]);
        for block in std::iter::repeat_n(&blocks, *times).flatten() {
            let (passed, recent) = row.split_at(row.len().saturating_sub(window));
            floor = passed.last().map_or(floor, |other| floor.max(other.region.high[0]));
            let in_line = recent.iter().filter(|other| other.region.overlaps_along(&block.region, 1));
            let start = in_line.map(|other| other.region.high[0]).fold(floor, i64::max);
            row.push(GridBlock::new(block.part, block.sides, block.counts, [start, block.region.low[1]]));
        }
    }
    row
}
