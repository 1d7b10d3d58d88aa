//! Each rule of the check, passing and failing.

mod contacts;
mod cuts;
mod rules;
mod twin;

use super::*;
use crate::geometry::{Contour, Point, Pose, Rect, Shape, Vec2};
use crate::nest::{Direction, PartDemand, Placement, Rotations, Sheet, Stock, StockForm};

/// Of the 1000 wide sheet in [`job`].
const TOLERANCE: f64 = 1e-4;

fn rectangle(width: f64, height: f64) -> Contour {
    Contour::rectangle(Rect::new(0.0, 0.0, width, height))
}

fn disc(radius: f64) -> Contour {
    Contour::circle(Point::ZERO, radius)
}

fn at(x: f64, y: f64) -> Pose {
    Pose::moved(Vec2::new(x, y))
}

/// One copy of each shape on one 2000 x 1000 sheet, at any angle and with no margin.
fn job(posed: &[(Shape, Pose)], spacing: f64) -> (Problem, Layout) {
    let part =
        |(shape, _): &(Shape, Pose)| PartDemand { mirror: true, ..PartDemand::new(shape.clone(), 1, Rotations::Free) };
    let problem = Problem {
        parts: posed.iter().map(part).collect(),
        stocks: vec![Stock { form: StockForm::Sheet { length: 2000.0, width: 1000.0 }, quantity: None, price: None }],
        spacing,
        margin: 0.0,
        direction: Direction::Right,
        parts_in_holes: true,
        keep_out: Default::default(),
        saw: None,
        laying: Default::default(),
    };
    let placements = posed.iter().enumerate().map(|(part, (_, pose))| Placement { part, pose: *pose }).collect();
    (problem, Layout { sheets: vec![Sheet { cuts: Vec::new(), stock: 0, placements }], left_out: Vec::new() })
}

/// The violation's message, or an empty one.
fn verdict((problem, layout): &(Problem, Layout)) -> String {
    check(problem, layout.clone()).err().map(|violation| violation.0).unwrap_or_default()
}
