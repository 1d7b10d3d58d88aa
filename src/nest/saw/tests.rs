//! Whole searches for a saw. The final check plays their cuts, and shares no code with them.

use rand::prelude::*;

use super::window::window;
use crate::geometry::testing::random_shape;
use crate::geometry::{Contour, Point, Rect, Shape};
use crate::nest::tests::{problem, turning};
use crate::nest::*;

/// Set `NESTD_RANDOM_JOBS` for a longer search.
const JOBS: u64 = 60;

fn rectangle(length: f64, width: f64) -> Shape {
    Contour::rectangle(Rect::new(0.0, 0.0, length, width)).into()
}

fn grained(length: f64, width: f64, quantity: usize) -> PartDemand {
    PartDemand::new(rectangle(length, width), quantity, Rotations::Only(vec![0.0, 180.0]))
}

fn sheet(length: f64, width: f64) -> Stock {
    Stock { form: StockForm::Sheet { length, width }, quantity: None, price: None }
}

fn remnant(shape: Shape) -> Stock {
    Stock { form: StockForm::Remnant(shape.at_origin()), quantity: Some(1), price: None }
}

fn sawn(parts: Vec<PartDemand>, stocks: Vec<Stock>, stages: Stages) -> Problem {
    Problem {
        saw: Some(Saw { stages, first_cut: FirstCut::Any, trim: Trim::all_round(0.0) }),
        ..problem(parts, stocks)
    }
}

#[track_caller]
fn nest(problem: &Problem, work: f64) -> CheckedLayout {
    let pipeline = vec!["ff".into(), "squeeze".into()];
    let options = Options {
        pipeline,
        stages: Default::default(),
        limit: Limit::Work(work),
        seed: 1,
        threads: 2,
        stop: Default::default(),
    };
    let outcome = solve(problem, &options, &|_| {}).unwrap();
    assert_eq!(outcome.findings, []);
    outcome.layout
}

fn copies(layout: &CheckedLayout) -> Vec<usize> {
    layout.layout().sheets.iter().map(|sheet| sheet.placements.len()).collect()
}

fn random_problem(random: &mut SmallRng) -> Problem {
    // Millimetres, and the same lengths in inches, which are on no grid.
    let unit = [1.0, 1.0 / 25.4][random.random_range(0..2)];
    let part = |random: &mut SmallRng| {
        let [length, width] = [900, 500].map(|most| f64::from(random.random_range(40..most)) * unit);
        let shape = if random.random_bool(0.1) { random_shape(random, width) } else { rectangle(length, width) };
        let rotations = match random.random_range(0..4) {
            0 => Rotations::Free,
            1 => Rotations::Only(vec![90.0]),
            _ => Rotations::Only(vec![0.0, 90.0, 180.0, 270.0]),
        };
        let (quantity, filler) = *[(1, 0), (2, 0), (5, 0), (24, 0), (1, 9), (0, 4)].choose(random).unwrap();
        PartDemand { filler, priority: random.random_range(0..2), ..PartDemand::new(shape, quantity, rotations) }
    };
    let mut parts = Vec::from_iter((0..random.random_range(1..7)).map(|_| part(random)));
    parts.push(PartDemand { quantity: 3, ..parts[0].clone() });
    let size = |length: f64, width: f64| sheet(length * unit, width * unit);
    let mut stocks = match random.random_range(0..3) {
        0 => vec![size(2440.0, 1220.0)],
        1 => vec![Stock { quantity: Some(2), ..size(1500.0, 800.0) }],
        _ => vec![
            Stock { price: Some(3.0), ..size(1000.0, 700.0) },
            Stock { price: Some(7.0), quantity: Some(2), ..size(2000.0, 1000.0) },
        ],
    };
    stocks.extend(random.random_bool(0.3).then(|| remnant(random_shape(random, 1200.0 * unit))));
    stocks.extend(
        random
            .random_bool(0.3)
            .then(|| remnant(rectangle(900.0 * unit, 15.0f64.max(random.random_range(-99.0..600.0)) * unit))),
    );
    let [left, right, bottom, top] = [0; 4].map(|_| [0.0, 1.0, 10.0][random.random_range(0..3)] * unit);
    let saw = Saw {
        stages: *[Stages::Two, Stages::Three, Stages::Any].choose(random).unwrap(),
        first_cut: *[FirstCut::Any, FirstCut::Rip, FirstCut::Crosscut].choose(random).unwrap(),
        trim: Trim { left, right, bottom, top },
    };
    Problem {
        spacing: [0.0, 3.2][random.random_range(0..2)] * unit,
        margin: saw.trim.least(),
        direction: if random.random() { Direction::Right } else { Direction::Up },
        saw: Some(saw),
        laying: Default::default(),
        ..problem(parts, stocks)
    }
}

#[test]
fn every_plan_passes_the_final_check_and_repeats() {
    for seed in 0..std::env::var("NESTD_RANDOM_JOBS").map_or(JOBS, |text| text.parse().unwrap()) {
        let problem = random_problem(&mut SmallRng::seed_from_u64(seed));
        let layout = nest(&problem, 0.003);
        if problem.stocks.len() == 1 && problem.stocks[0].quantity.is_none() {
            assert!(layout.layout().left_out.iter().all(|left_out| left_out.reason != Reason::StockRanOut), "{seed}");
        }
        if seed % 10 == 0 {
            assert_eq!(nest(&problem, 0.003).layout(), layout.layout(), "{seed}");
        }
    }
}

#[test]
fn no_kerf_and_no_cut_is_spent_at_an_edge_that_needs_none() {
    let job = Problem { spacing: 4.0, ..sawn(vec![grained(498.0, 298.0, 4)], vec![sheet(1000.0, 600.0)], Stages::Two) };
    let layout = nest(&job, 0.002);
    assert_eq!((copies(&layout), layout.layout().sheets[0].cuts.len()), (vec![4], 3));

    let whole = nest(&Problem { parts: vec![grained(1000.0, 600.0, 1)], ..job }, 0.002);
    assert_eq!((copies(&whole), whole.layout().sheets[0].cuts.len()), (vec![1], 0));
}

#[test]
fn a_sliver_at_an_untrimmed_edge_comes_off_the_sawn_side() {
    let job = Problem { spacing: 4.0, ..sawn(vec![grained(497.5, 600.0, 2)], vec![sheet(1000.0, 600.0)], Stages::Two) };
    let cuts = nest(&job, 0.002).layout().sheets[0].cuts.clone();
    assert_eq!(Vec::from_iter(cuts.iter().map(|cut| (10.0 * cut.from.x).round())), [4995.0, 5005.0]);
}

#[test]
fn more_stages_save_a_sheet_and_none_makes_a_pinwheel() {
    let sheets = |parts: &[PartDemand], stages| {
        copies(&nest(&sawn(parts.to_vec(), vec![sheet(100.0, 100.0)], stages), 0.01)).len()
    };
    let three = [grained(100.0, 30.0, 1), grained(60.0, 70.0, 1), grained(40.0, 35.0, 2)];
    assert_eq!([Stages::Two, Stages::Three].map(|stages| sheets(&three, stages)), [2, 1]);
    let four = [grained(100.0, 30.0, 1), grained(60.0, 70.0, 1), grained(40.0, 30.0, 1), grained(20.0, 40.0, 2)];
    assert_eq!([Stages::Three, Stages::Any].map(|stages| sheets(&four, stages)), [2, 1]);
    assert_eq!(sheets(&[turning(rectangle(60.0, 40.0), 4)], Stages::Any), 2);
}

#[test]
fn an_order_of_sets_is_cut_in_one_pattern() {
    let parts = vec![grained(600.0, 400.0, 12), grained(390.0, 400.0, 12), grained(330.0, 190.0, 36)];
    let layout = nest(&sawn(parts, vec![sheet(1000.0, 600.0)], Stages::Three), 0.02);
    let sheets = &layout.layout().sheets;
    assert!(sheets.len() == 12 && sheets.iter().all(|sheet| *sheet == sheets[0]));
}

#[test]
fn the_last_sheet_keeps_one_large_offcut_from_fillers_too() {
    let filler = PartDemand { filler: 99, ..grained(100.0, 100.0, 0) };
    let layout = nest(&sawn(vec![grained(300.0, 250.0, 4), filler], vec![sheet(2000.0, 600.0)], Stages::Three), 0.01);
    assert!(layout.sawing(0).unwrap().waste().any(|waste| waste == Rect::new(600.0, 0.0, 2000.0, 600.0)));
    assert_eq!(copies(&layout), [4 + 6]);
}

#[test]
fn short_stock_goes_to_the_higher_priority() {
    let parts = vec![grained(500.0, 600.0, 2), PartDemand { priority: 1, ..grained(510.0, 100.0, 1) }];
    let layout = nest(&sawn(parts, vec![Stock { quantity: Some(1), ..sheet(1000.0, 600.0) }], Stages::Three), 0.005);
    assert_eq!(layout.layout().left_out, [LeftOut { part: 0, count: 2, reason: Reason::StockRanOut }]);
}

#[test]
fn a_part_that_only_the_trim_keeps_out_is_told_from_one_that_is_too_large() {
    let mut job =
        sawn(vec![grained(995.0, 100.0, 1), grained(1001.0, 100.0, 1)], vec![sheet(1000.0, 600.0)], Stages::Two);
    job.saw.as_mut().unwrap().trim.left = 10.0;
    let reasons = Vec::from_iter(nest(&job, 0.002).layout().left_out.iter().map(|left_out| left_out.reason));
    assert_eq!(reasons, [Reason::TooLargeForMargin, Reason::TooLarge]);
}

#[test]
fn a_remnant_is_used_up_to_its_notch_and_its_defect() {
    let corners = [(0.0, 0.0), (900.0, 0.0), (900.0, 200.0), (600.0, 200.0), (600.0, 500.0), (0.0, 500.0)];
    let ell = Shape::from(Contour::polygon(corners));
    assert_eq!(window(&ell, 1e-4), Rect::new(0.0, 0.0, 600.0, 500.0));
    let holed = Shape::new(ell.outline.clone(), vec![Contour::circle(Point::new(80.0, 250.0), 20.0)]);
    assert!((window(&holed, 1e-4).area() - 500.0 * 500.0).abs() < 1e-6);

    let layout =
        nest(&sawn(vec![grained(250.0, 250.0, 4)], vec![sheet(1000.0, 600.0), remnant(holed)], Stages::Two), 0.005);
    assert_eq!((copies(&layout), layout.layout().sheets[0].stock), (vec![4], 1));
}
