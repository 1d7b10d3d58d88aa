//! Free rotation on shaped stock.

use std::f64::consts::TAU;

use super::*;
use crate::geometry::{Pose, Vec2};

fn remnant(shape: Shape) -> Stock {
    Stock { form: StockForm::Remnant(shape.at_origin()), quantity: Some(1), price: None }
}

fn slanted_remnant(length: f64, width: f64) -> Stock {
    remnant(rectangle(length, width).posed(Pose { rotation: 30.0, ..Pose::default() }))
}

#[test]
fn slants_move_an_order_from_three_remnants_to_the_two_largest() {
    let tile = PartDemand::new(rectangle(30.0, 20.0), 12, Rotations::Free);
    let stocks = [(91.0, 41.0), (89.0, 62.0), (93.0, 43.0), (91.0, 41.0)].map(|(x, y)| slanted_remnant(x, y));
    let job = problem(vec![tile], stocks.into());
    assert!(nest(&job, "ff").layout().sheets.len() > 2);
    let layout = run(&job, &options("ff+squeeze", 0.1)).layout;
    assert_eq!((layout.layout().sheets.len(), layout.layout().left_out.len()), (2, 0));
}

#[test]
fn a_part_that_only_just_fits_a_remnant_of_many_corners_is_placed() {
    let corner = |index: u32| Point::ZERO + Vec2::from_angle(f64::from(index) * TAU / 400.0) * 50.0;
    // The plate's diagonal is 99.8.
    let plate = PartDemand::new(rectangle(79.84, 59.88), 1, Rotations::Free);
    let job = problem(vec![plate], vec![remnant(Contour::polygon((0..400).map(corner)).into())]);
    assert_eq!(nest(&job, "ff").layout().left_out, []);
}
