//! From a problem to a layout that passes the final check.

use rand::prelude::*;

use super::on_two_threads;
use crate::geometry::{Contour, Point, Rect, Shape};
use crate::nest::model::{Model, PlacedCopy};
use crate::nest::plan::{Pattern, Plan};
use crate::nest::rectangles::entry::nest_boxes;
use crate::nest::rectangles::{Suitability, suitability};
use crate::nest::tests::{model, problem, strip, turning};
use crate::nest::{
    CheckedLayout, Direction, Layout, LeftOut, PartDemand, Problem, Reason, Rotations, Sheet, Stock, StockForm, check,
};

fn rectangle(length: f64, width: f64) -> Shape {
    Contour::rectangle(Rect::new(1.7, -3.1, 1.7 + length, width - 3.1)).into()
}

fn sheets(length: f64, width: f64) -> Vec<Stock> {
    vec![Stock { form: StockForm::Sheet { length, width }, quantity: None, price: None }]
}

fn checked(problem: &Problem, earlier: &Plan) -> CheckedLayout {
    let (model, mut last) = (model(problem), None);
    on_two_threads(0.01, |random, budget| nest_boxes(&model, earlier, random, budget, &mut |plan| last = Some(plan)));
    let plan = last.unwrap();
    assert!(plan.is_complete(&model));
    check(problem, layout(&model, &plan)).unwrap()
}

fn layout(model: &Model, plan: &Plan) -> Layout {
    let sheets = plan.sheets.iter().map(|pattern| Sheet {
        cuts: Vec::new(),
        stock: pattern.stock,
        placements: pattern.copies.iter().map(|copy| model.placement(copy)).collect(),
    });
    let missing = plan.missing(model).into_iter().enumerate().filter(|&(_, count)| count > 0);
    let left_out = missing.map(|(part, count)| LeftOut { part, count, reason: Reason::StockRanOut });
    Layout { sheets: sheets.collect(), left_out: left_out.collect() }
}

#[test]
fn exact_fits_survive_rounding_and_pass_the_final_check() {
    for (direction, unit) in [(Direction::Right, 1.0), (Direction::Up, 1.0 / 25.4)] {
        let (spacing, margin) = (0.7 * unit, 3.3 * unit);
        let side = |whole: f64, count: f64| (whole * unit - 2.0 * margin + spacing) / count - spacing;
        // Two parts have the same box, and must both get their copies.
        let parts = [20, 22].map(|copies| turning(rectangle(side(1000.0, 7.0), side(500.0, 3.0)), copies));
        let exact =
            Problem { spacing, margin, direction, ..problem(parts.into(), sheets(1000.0 * unit, 500.0 * unit)) };
        assert_eq!(checked(&exact, &Plan::default()).measures().len(), 2);
    }
}

#[test]
fn only_boxy_parts_suit_and_on_a_strip_only_for_a_share() {
    let share = |shape: Shape, stocks| {
        suitability(&model(&Problem { spacing: 9.0, ..problem(vec![turning(shape, 9)], stocks) }))
    };
    let chamfered = Contour::polygon([(0.0, 0.0), (90.0, 0.0), (90.0, 30.0), (70.0, 50.0), (0.0, 50.0)]);
    assert_eq!(share(rectangle(10.0, 12.0), sheets(500.0, 300.0)), Some(Suitability::Whole));
    assert!(matches!(share(chamfered.into(), sheets(500.0, 300.0)), Some(Suitability::Partial(_))));
    assert_eq!(share(Contour::circle(Point::ZERO, 40.0).into(), sheets(500.0, 300.0)), None);
    assert!(matches!(share(rectangle(10.0, 12.0), vec![strip(300.0)]), Some(Suitability::Partial(_))));
}

#[test]
fn a_long_strip_is_joined_from_segments() {
    // Only a wide and a narrow part side by side fill the width.
    let part = |length, width, copies| PartDemand::new(rectangle(length, width), copies, Rotations::Only(vec![0.0]));
    let roll = problem(vec![part(30.0, 70.0, 200), part(20.0, 30.0, 300)], vec![strip(100.0)]);
    assert!(suitability(&model(&roll)).is_some());
    assert!(checked(&roll, &Plan::default()).density() > 0.99);
}

#[test]
fn a_shaped_remnant_keeps_its_copies() {
    let triangle = Contour::polygon([(0.0, 0.0), (200.0, 0.0), (0.0, 200.0)]);
    let mut stocks = sheets(100.0, 100.0);
    stocks.push(Stock { form: StockForm::Remnant(triangle.into()), quantity: Some(1), price: None });
    let problem = problem(vec![turning(rectangle(50.0, 50.0), 9)], stocks);
    let model = model(&problem);
    let copy = PlacedCopy::new(0, Point::new(30.0 / model.scale, 30.0 / model.scale));
    let earlier = Plan { sheets: vec![Pattern::new(&model, 1, vec![copy])] };
    assert_eq!(checked(&problem, &earlier).measures().len(), 3);
}

fn random_problem(seed: u64) -> Problem {
    let random = &mut SmallRng::seed_from_u64(seed);
    let unit = *[1.0, 1.0 / 25.4, 1e-3, 37.0].choose(random).unwrap();
    let part = |random: &mut SmallRng| {
        let shape = rectangle(unit * random.random_range(20.0..700.0), unit * random.random_range(4.0..300.0));
        let angles: [&[f64]; 4] = [&[0.0], &[90.0, 180.0], &[0.0, 30.0, 45.0], &[]];
        let rotations = match *angles.choose(random).unwrap() {
            [] => Rotations::Free,
            angles => Rotations::Only(angles.into()),
        };
        PartDemand { mirror: random.random(), ..PartDemand::new(shape, random.random_range(0..12), rotations) }
    };
    let stock = |random: &mut SmallRng| {
        let (length, width) = (unit * random.random_range(10.0..1500.0), unit * random.random_range(10.0..600.0));
        let remnant = StockForm::Remnant(Contour::rectangle(Rect::new(0.0, 0.0, length, width)).into());
        match random.random_range(0..3) {
            0 => Stock { form: remnant, quantity: Some(1), price: None },
            kind => Stock {
                form: StockForm::Sheet { length, width },
                quantity: (kind == 1).then_some(2),
                price: Some(f64::from(random.random_range(0..3))),
            },
        }
    };
    let parts = (0..random.random_range(1..5)).map(|_| part(random)).collect();
    let stocks = match random.random_range(0..4) {
        0 => vec![strip(250.0 * unit), strip(410.0 * unit)],
        count => (0..count).map(|_| stock(random)).collect(),
    };
    let [spacing, margin] = [(); 2].map(|()| unit * *[0.0, 0.3, 9.0].choose(random).unwrap());
    let direction = if random.random() { Direction::Up } else { Direction::Right };
    Problem { spacing, margin, direction, ..problem(parts, stocks) }
}

#[test]
fn every_plan_of_a_random_problem_passes_the_final_check() {
    let mut plans = 0;
    for problem in (0..40).map(random_problem) {
        let model = model(&problem);
        let mut judge = |plan: Plan| {
            check(&problem, layout(&model, &plan)).unwrap();
            plans += 1;
        };
        on_two_threads(0.001, |random, budget| nest_boxes(&model, &Plan::default(), random, budget, &mut judge));
    }
    assert!(plans > 20);
}
