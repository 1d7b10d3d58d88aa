//! Whole searches, under a small work limit.

mod batches;
mod fallback;
mod keep_out;
mod methods;
mod orders;
mod placement;
mod pooling;
mod random_jobs;
mod shaped;
mod stock;

use super::*;
use crate::geometry::{Contour, Point, Rect, Shape};

const PIPELINES: [&str; 6] = ["ff", "ga", "ga+ta", "ff+squeeze", "ga+ta+squeeze", "squeeze+ta+ff"];

fn rectangle(length: f64, width: f64) -> Shape {
    Contour::rectangle(Rect::new(0.0, 0.0, length, width)).into()
}

fn ring(outer: f64, inner: f64) -> Shape {
    Shape::new(Contour::circle(Point::ZERO, outer), vec![Contour::circle(Point::ZERO, inner)])
}

fn unturned(shape: Shape, quantity: usize) -> PartDemand {
    PartDemand::new(shape, quantity, Rotations::Only(vec![0.0]))
}

pub fn turning(shape: Shape, quantity: usize) -> PartDemand {
    PartDemand::new(shape, quantity, Rotations::Only(vec![0.0, 90.0, 180.0, 270.0]))
}

/// Five pieces that fill 100 x 80, which first fit does not find.
fn jigsaw() -> Vec<PartDemand> {
    let pieces: [&[(f64, f64)]; 5] = [
        &[(0.0, 0.0), (50.0, 0.0), (40.0, 45.0), (0.0, 30.0)],
        &[(50.0, 0.0), (100.0, 0.0), (100.0, 20.0), (40.0, 45.0)],
        &[(100.0, 20.0), (100.0, 80.0), (75.0, 80.0), (40.0, 45.0)],
        &[(40.0, 45.0), (75.0, 80.0), (20.0, 80.0)],
        &[(0.0, 30.0), (40.0, 45.0), (20.0, 80.0), (0.0, 80.0)],
    ];
    pieces.map(|corners| unturned(Contour::polygon(corners.iter().copied()).into(), 1)).into()
}

fn sheet(length: f64, width: f64) -> Stock {
    Stock { form: StockForm::Sheet { length, width }, quantity: None, price: None }
}

pub fn strip(width: f64) -> Stock {
    Stock { form: StockForm::Strip { width }, quantity: None, price: None }
}

pub fn problem(parts: Vec<PartDemand>, stocks: Vec<Stock>) -> Problem {
    Problem {
        parts,
        stocks,
        spacing: 0.0,
        margin: 0.0,
        direction: Direction::Right,
        parts_in_holes: true,
        keep_out: KeepOut::default(),
        saw: None,
        laying: Default::default(),
    }
}

pub fn model(problem: &Problem) -> model::Model<'_> {
    let clock = budget::Clock::new(Limit::Work(10.0), 1, Default::default());
    model::Model::new(problem, &FirstFitSettings::default(), 1.0, clock.budget())
}

fn options(pipeline: &str, work: f64) -> Options {
    let pipeline = pipeline.split('+').map(String::from).collect();
    Options {
        pipeline,
        stages: StageSettings::default(),
        limit: Limit::Work(work),
        seed: 1,
        threads: 2,
        stop: Default::default(),
    }
}

/// The outcome of a search in which no layout failed the final check.
#[track_caller]
fn run(problem: &Problem, options: &Options) -> Outcome {
    let outcome = solve(problem, options, &|_| {}).unwrap();
    assert_eq!(outcome.findings, []);
    outcome
}

#[track_caller]
fn nest(problem: &Problem, pipeline: &str) -> CheckedLayout {
    run(problem, &options(pipeline, 0.03)).layout
}

fn used_length(layout: &CheckedLayout) -> f64 {
    layout.measures().last().unwrap().used_length
}

#[track_caller]
fn assert_near(found: f64, wanted: f64) {
    assert!((found - wanted).abs() < 1e-4, "{found} is not {wanted}");
}
