//! The searches, on jobs of boxes.

use rand::prelude::*;

use super::on_two_threads;
use crate::nest::rectangles::job::{BoxJob, BoxPart, BoxStock, Sides, fits};
use crate::nest::rectangles::partition::normal_lengths;
use crate::nest::rectangles::plan::BoxPlan;
use crate::nest::rectangles::region::GridRect;
use crate::nest::rectangles::schedule::solve;
use crate::nest::rectangles::sheet::{BoxSheet, GridBlock};

const UNLIMITED: usize = usize::MAX;

/// Parts are a box and its copies. Stocks are a room, its cost and its sheets.
fn job(parts: &[(Sides, usize)], may_turn: bool, stocks: &[(Sides, f64, usize)]) -> BoxJob {
    let part = |&([a, b], copies): &(Sides, usize)| BoxPart {
        weight: 1.0,
        orientations: [[a, b], [b, a]].into_iter().take(1 + usize::from(may_turn && a != b)).collect(),
        copies,
    };
    let stocks = stocks.iter().map(|&(room, cost, sheets)| BoxStock { room, cost, sheets });
    BoxJob::new(parts.iter().map(part).collect(), stocks.collect())
}

/// The last plan, and whether the search stopped early. Every plan on the way is checked.
fn solved(job: &BoxJob, work: f64) -> (BoxPlan, bool) {
    let mut last = BoxPlan::default();
    let mut keep = |plan: &BoxPlan| {
        assert_sound(job, plan);
        last = plan.clone();
    };
    let is_finished =
        on_two_threads(work, |random, budget| solve(job, random, budget, &mut keep) && budget.spent() < 0.9);
    (last, is_finished)
}

fn assert_sound(job: &BoxJob, plan: &BoxPlan) {
    let (mut copies, mut sheets) = (plan.missing.clone(), vec![0; job.stocks.len()]);
    for (sheet, times) in &plan.repeats {
        sheets[sheet.stock] += times;
        let mut taken: Vec<GridRect> = Vec::new();
        for (block, corner) in sheet.blocks.iter().flat_map(|block| block.corners().map(move |corner| (block, corner)))
        {
            let copy = GridRect::new(corner, block.sides);
            assert!(job.parts[block.part].orientations.contains(&block.sides));
            assert!(fits([0, 0], copy.low) && fits(copy.high, job.stocks[sheet.stock].room));
            assert!(!taken.iter().any(|other| other.overlaps(&copy)));
            taken.push(copy);
            copies[block.part] += times;
        }
    }
    assert_eq!(copies, job.demand().copies);
    assert!(sheets.iter().zip(&job.stocks).all(|(&used, stock)| used <= stock.sheets));
}

fn random_job(seed: u64) -> BoxJob {
    let mut random = SmallRng::seed_from_u64(seed);
    let (kinds, most) = (random.random_range(1..9), *[1, 4, 40].choose(&mut random).unwrap());
    let parts: Vec<_> = (0..kinds)
        .map(|_| ([random.random_range(7..70), random.random_range(5..45)], random.random_range(1..=most)))
        .collect();
    let stocks =
        [([100, 60], 1.0, *[1, 3, UNLIMITED].choose(&mut random).unwrap()), ([50, 50], 0.5, 2), ([80, 40], 1e-4, 1)];
    job(&parts, random.random(), &stocks[..random.random_range(1..=3)])
}

#[test]
fn every_plan_of_a_random_job_is_sound_and_complete_if_the_stock_allows() {
    for (job, work) in (0..48).map(random_job).zip([0.0, 0.001, 0.004].into_iter().cycle()) {
        let (plan, _) = solved(&job, work);
        assert!(job.stocks[0].sheets != UNLIMITED || plan.is_complete());
    }
}

#[test]
fn the_same_work_gives_the_same_plan() {
    let job = job(&[([31, 17], 40), ([44, 23], 25), ([12, 29], 33)], true, &[([100, 60], 1.0, UNLIMITED)]);
    assert_eq!(solved(&job, 0.01), solved(&job, 0.01));
}

#[test]
fn the_free_rectangles_are_the_maximal_ones() {
    let (mut random, mut free) = (SmallRng::seed_from_u64(2), Vec::new());
    let spans = || (0..6).flat_map(|low| (low + 1..=6).map(move |high| (low, high)));
    let all: Vec<_> =
        spans().flat_map(|x| spans().map(move |y| GridRect { low: [x.0, y.0], high: [x.1, y.1] })).collect();
    for _ in 0..30 {
        let block = |taken: &GridRect| GridBlock::new(0, taken.sides(), [1, 1], taken.low);
        let sheet = BoxSheet { stock: 0, room: [6, 6], blocks: all.sample(&mut random, 4).map(block).collect() };
        let empty: Vec<_> =
            all.iter().filter(|it| !sheet.blocks.iter().any(|block| block.region.overlaps(it))).collect();
        let maximal = empty.iter().filter(|it| !empty.iter().any(|other| other != *it && other.contains(it)));
        sheet.find_free(&mut free, [1, 1]);
        free.sort_by_key(|it| (it.low[0], it.high[0], it.low[1], it.high[1]));
        assert_eq!(free, maximal.map(|it| **it).collect::<Vec<_>>());
    }
}

#[test]
fn normal_lengths_are_the_sums_of_sides() {
    assert_eq!(normal_lengths([5, 3, 8], 11, 99).unwrap(), [0, 3, 5, 6, 8, 9, 10, 11]);
    assert_eq!(normal_lengths([5, 3], 11, 7), None);
}

#[test]
fn pinwheels_fill_a_pallet_to_its_area() {
    for (room, sides, copies) in [([5, 5], [3, 2], 4), ([22, 16], [5, 3], 23), ([20, 20], [7, 2], 28)] {
        let (plan, is_finished) = solved(&job(&[(sides, 10 * copies)], true, &[(room, 1.0, UNLIMITED)]), 1.0);
        assert_eq!((plan.sheets(), plan.repeats.len(), is_finished), (10, 1, true));
    }
}

#[test]
fn the_last_sheet_of_one_part_is_the_shortest() {
    let (plan, _) = solved(&job(&[([5, 3], 23 + 5)], true, &[([22, 16], 1.0, UNLIMITED)]), 1.0);
    assert_eq!((plan.sheets(), plan.repeats[1].0.end()), (2, 5));
}

#[test]
fn the_cheapest_mix_of_sizes_is_found() {
    let stocks = [([50, 10], 70.0, UNLIMITED), ([80, 10], 100.0, UNLIMITED)];
    for parts in [&[([10, 10], 18)][..], &[([10, 10], 9), ([10, 9], 9)]] {
        assert_eq!(solved(&job(parts, false, &stocks), 0.02).0.score.cost, 240.0);
    }
}

/// Cuts each of `sheets` into `pieces` rectangles, and orders those `copies` times.
fn jigsaw(sheets: usize, pieces: usize, copies: usize) -> BoxJob {
    let (mut random, room) = (SmallRng::seed_from_u64(3), [1000, 600]);
    let mut boxes = vec![room; sheets];
    while boxes.len() < sheets * pieces {
        boxes.sort_by_key(|sides| std::cmp::Reverse(sides[0] * sides[1]));
        let (mut other, axis) = (boxes[0], usize::from(boxes[0][1] > boxes[0][0]));
        other[axis] = other[axis] * random.random_range(25..50) / 100;
        boxes[0][axis] -= other[axis];
        boxes.push(other);
    }
    job(&boxes.into_iter().map(|sides| (sides, copies)).collect::<Vec<_>>(), true, &[(room, 1.0, UNLIMITED)])
}

#[test]
fn sheets_that_were_cut_up_are_put_together_and_the_search_stops() {
    for (sheets, copies) in [(2, 1), (3, 500)] {
        let job = jigsaw(sheets, 5, copies);
        assert!(solved(&job, 0.0).0.sheets() > sheets * copies);
        let (plan, is_finished) = solved(&job, 0.2);
        assert_eq!((plan.sheets(), is_finished), (sheets * copies, true));
    }
}

#[test]
fn a_remnant_is_used_only_if_it_saves_a_sheet() {
    let stocks = [([100, 60], 1.0, UNLIMITED), ([40, 30], 1e-3, 3)];
    for (small, sheets) in [(2, 2), (8, 2), (9, 3)] {
        let (plan, _) = solved(&job(&[([50, 30], 5), ([25, 20], small)], false, &stocks), 0.05);
        assert_eq!((plan.score.cost.floor(), plan.sheets()), (2.0, sheets));
    }
}

#[test]
fn l_shapes_put_a_copy_more_on_a_pallet_than_pinwheels_do() {
    // Five-block partitions stop at 52.
    let (plan, _) = solved(&job(&[([7, 3], 53)], true, &[([43, 26], 1.0, UNLIMITED)]), 10.0);
    assert_eq!(plan.sheets(), 1);
}
