//! No stage may ever fail the final check, lose ground, or differ between two runs.

use rand::prelude::*;

use super::*;
use crate::geometry::testing::{random_polyomino, random_shape, to_shape};
use crate::geometry::{Pose, Vec2};

/// Set `NESTD_RANDOM_JOBS` for a longer search.
const JOBS: u64 = 48;

fn random_item(random: &mut SmallRng, is_square_cut: bool) -> PartDemand {
    let size = [0.3, 0.6, 1.0, 2.0][random.random_range(0..4)];
    let shape = if is_square_cut {
        to_shape(&random_polyomino(random, (4.0 * size) as usize).0)
    } else {
        random_shape(random, size)
    };
    let rotations = match random.random_range(0..5) {
        0 => Rotations::Free,
        1 => Rotations::Only(vec![0.0]),
        2 => Rotations::Only(vec![-30.0, 150.0, 45.0]),
        _ => Rotations::Only(vec![0.0, 90.0, 180.0, 270.0]),
    };
    PartDemand {
        shape: shape.posed(Pose::moved(Vec2::new(random.random_range(-500.0..500.0), 7.0))),
        quantity: [1, 2, 4, 17][random.random_range(0..4)],
        filler: [0, 0, 0, 3][random.random_range(0..4)],
        rotations,
        mirror: random.random_bool(0.3),
        priority: random.random_range(0..2),
    }
}

fn random_keep_out(random: &mut SmallRng) -> KeepOut {
    let [left, right, bottom, top] = [(); 4].map(|()| [0.0, 0.0, 0.0, 0.1, 0.5][random.random_range(0..5)]);
    let zone = |_| {
        // A clamp stands at an edge, and a screw anywhere.
        let corner = [(); 2].map(|()| random.random_range(-2.0..5.0_f64).max(0.0));
        Rect::from_origin_size((corner[0], corner[1]), (random.random_range(0.05..1.5), random.random_range(0.05..1.0)))
    };
    let zones = Vec::from_iter((0..4).map(zone));
    KeepOut { edges: Trim { left, right, bottom, top }, zones: zones[..[0, 0, 1, 4][random.random_range(0..4)]].into() }
}

pub fn random_problem(random: &mut SmallRng) -> Problem {
    let is_square_cut = random.random_bool(0.3);
    let parts = (0..random.random_range(1..5)).map(|_| random_item(random, is_square_cut)).collect();
    let mut stocks = match random.random_range(0..4) {
        0 => [strip(6.0), strip(3.5)][..random.random_range(1..=2)].to_vec(),
        1 => vec![sheet(9.0, 6.0)],
        2 => vec![Stock { quantity: Some(1), ..sheet(7.0, 5.0) }],
        _ => vec![
            Stock { price: Some(3.0), ..sheet(5.0, 4.0) },
            Stock { price: Some(7.0), quantity: Some(2), ..sheet(10.0, 6.0) },
        ],
    };
    if random.random_bool(0.4) {
        let shape = random_shape(random, 5.0);
        let form = StockForm::Remnant(shape.posed(Pose::moved(-shape.bounds().origin().to_vec2())));
        stocks.push(Stock { form, quantity: Some(1), price: None });
    }
    let [spacing, margin] = [0; 2].map(|_| [0.0, 0.0, 0.03, 0.25][random.random_range(0..4)]);
    let direction = if random.random() { Direction::Right } else { Direction::Up };
    let keep_out = random_keep_out(random);
    Problem {
        parts,
        stocks,
        spacing,
        margin,
        direction,
        parts_in_holes: random.random_bool(0.8),
        keep_out,
        saw: None,
        laying: Default::default(),
    }
}

#[test]
fn every_layout_of_every_pipeline_passes_the_final_check() {
    let jobs = std::env::var("NESTD_RANDOM_JOBS").map_or(JOBS, |text| text.parse().unwrap());
    for seed in 0..jobs {
        let mut random = SmallRng::seed_from_u64(seed);
        let (problem, mut options) =
            (random_problem(&mut random), options(PIPELINES[seed as usize % PIPELINES.len()], 0.03));
        if seed % 5 == 0 {
            (options.stages.ff.no_fit, options.stages.ff.orientation) = (NoFitKind::Hull, Orientation::Centroid);
            (options.stages.ga.method, options.stages.ta.method) = (Method::Paper, Method::Paper);
        }
        let outcome = solve(&problem, &options, &|_| {}).unwrap_or_else(|error| panic!("job {seed}: {error}"));
        assert_eq!(outcome.findings, [], "job {seed}");
        let is_unlimited = problem.stocks.iter().any(|stock| stock.quantity.is_none());
        let is_only_stock = problem.stocks.len() == 1;
        let ran_out = outcome.layout.layout().left_out.iter().any(|left| left.reason == Reason::StockRanOut);
        assert!(!(ran_out && is_unlimited && is_only_stock), "job {seed}");
    }
}

fn mixed_strip() -> Problem {
    let mut random = SmallRng::seed_from_u64(5);
    problem(
        (0..5).map(|_| turning(to_shape(&crate::geometry::testing::random_polygon(&mut random, 1.0)), 3)).collect(),
        vec![strip(4.0)],
    )
}

#[test]
fn a_work_limit_gives_the_same_layout_every_time_and_the_seed_matters() {
    let (problem, options) = (mixed_strip(), options("ga+ta+squeeze", 0.05));
    let layout = |options: &Options| run(&problem, options).layout.layout().clone();
    assert_eq!(layout(&options), layout(&options));
    assert_ne!(layout(&options), layout(&Options { seed: 2, ..options.clone() }));
}

/// Each floor is a little under what the stage reaches, and above what the stage before it reaches.
#[test]
fn each_stage_reaches_its_floor() {
    for (stage, floor) in [("ff", 0.51), ("ga", 0.535), ("ta", 0.555), ("squeeze", 0.585)] {
        let density = run(&mixed_strip(), &options(stage, 0.1)).layout.density();
        assert!(density > floor, "{stage}: {density}");
    }
}

#[test]
fn a_later_stage_loses_no_ground() {
    let stages = run(&mixed_strip(), &options("squeeze+ta+ga+ff", 0.1)).stages;
    assert!(stages.is_sorted_by(|earlier, later| earlier.density <= later.density), "{stages:?}");
}
