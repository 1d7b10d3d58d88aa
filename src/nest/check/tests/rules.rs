//! Counts, angles, stock, margins and measures.

use std::f64::consts::PI;

use super::*;
use crate::nest::{LeftOut, Reason};

fn plate(pose: Pose) -> (Problem, Layout) {
    job(&[(rectangle(100.0, 50.0).into(), pose)], 0.0)
}

fn after(change: impl Fn(&mut Problem, &mut Layout)) -> String {
    let (mut problem, mut layout) = plate(at(200.0, 200.0));
    change(&mut problem, &mut layout);
    verdict(&(problem, layout))
}

fn leave_out(layout: &mut Layout, part: usize) {
    layout.left_out.push(LeftOut { part, count: 1, reason: Reason::StockRanOut });
}

#[test]
fn every_copy_is_placed_or_left_out() {
    assert_eq!(after(|_, _| ()), "");
    assert!(after(|problem, _| problem.parts[0].quantity = 2).contains("ordered 2 times, but 1 are placed"));
    assert!(after(|problem, _| problem.parts[0].quantity = 0).contains("ordered 0 times"));
    assert!(after(|_, layout| leave_out(layout, 0)).contains("1 left out"));
    let short = after(|problem, layout| {
        problem.parts[0].quantity = 2;
        leave_out(layout, 0);
    });
    assert_eq!(short, "");
    assert_eq!(after(|problem, _| (problem.parts[0].quantity, problem.parts[0].filler) = (0, 1)), "");
}

#[test]
fn sheets_and_parts_must_exist() {
    assert!(after(|problem, _| problem.stocks[0].quantity = Some(0)).contains("there are only 0"));
    assert_eq!(after(|problem, _| problem.stocks[0].quantity = Some(1)), "");
    assert!(after(|_, layout| layout.sheets[0].stock = 1).contains("does not exist"));
    assert!(after(|_, layout| layout.sheets[0].placements[0].part = 1).contains("does not exist"));
    assert!(after(|_, layout| leave_out(layout, 1)).contains("does not exist"));
    assert!(
        after(|_, layout| layout.sheets.push(Sheet { cuts: Vec::new(), stock: 0, placements: vec![] }))
            .contains("2 is empty")
    );
}

#[test]
fn poses_must_be_finite_and_allowed() {
    assert!(verdict(&plate(at(f64::NAN, 0.0))).contains("finite"));
    assert!(verdict(&plate(Pose::turned(f64::INFINITY))).contains("finite"));
    let posed = |rotation, mirrored| {
        after(|problem, layout| {
            (problem.parts[0].rotations, problem.parts[0].mirror) = (Rotations::Only(vec![0.0, 270.0]), false);
            layout.sheets[0].placements[0].pose = Pose { rotation, mirrored, ..at(200.0, 200.0) };
        })
    };
    assert_eq!([posed(-90.0, false), posed(360.0 - 1e-12, false)], ["", ""]);
    assert!(posed(90.0, false).contains("turned by 90") && posed(0.001, false).contains("turned by"));
    assert!(posed(0.0, true).contains("mirrored"));
}

#[test]
fn the_margin_holds_on_every_side_of_every_form_in_both_directions() {
    for (direction, margin) in
        [(Direction::Right, 0.0), (Direction::Right, 5.0), (Direction::Up, 0.0), (Direction::Up, 5.0)]
    {
        let size = direction.arrange(Vec2::new(2000.0, 1000.0));
        let sheet = StockForm::Sheet { length: 2000.0, width: 1000.0 };
        for form in [sheet, StockForm::Strip { width: 1000.0 }, StockForm::Remnant(rectangle(size.x, size.y).into())] {
            for (lack, passes) in [(0.0, true), (TOLERANCE, true), (2.0 * TOLERANCE, false), (500.0, false)] {
                let edge = 10.0 + margin - lack;
                for (side, centre) in
                    [(edge, 99.0), (99.0, edge), (99.0, 1000.0 - edge), (2000.0 - edge, 99.0)].into_iter().enumerate()
                {
                    let pose = Pose { rotation: 17.0, ..Pose::moved(direction.arrange(centre.into())) };
                    let (mut problem, layout) = job(&[(disc(10.0).into(), pose)], 0.0);
                    (problem.direction, problem.margin, problem.stocks[0].form) = (direction, margin, form.clone());
                    let is_open_end = side == 3 && matches!(form, StockForm::Strip { .. });
                    assert_eq!(check(&problem, layout).is_ok(), passes || is_open_end, "{problem:?} {pose:?}");
                }
            }
        }
    }
}

/// An L without the corner beyond (500, 500), with a round defect at (200, 200).
fn on_remnant(shape: Shape, pose: Pose, margin: f64) -> (Problem, Layout) {
    let corners = [(0.0, 0.0), (1000.0, 0.0), (1000.0, 500.0), (500.0, 500.0), (500.0, 1000.0), (0.0, 1000.0)];
    let remnant = Shape::new(Contour::polygon(corners), vec![disc(20.0).posed(at(200.0, 200.0))]);
    let (mut problem, layout) = job(&[(shape, pose)], 0.0);
    (problem.margin, problem.stocks[0].form) = (margin, StockForm::Remnant(remnant));
    (problem, layout)
}

#[test]
fn parts_keep_off_a_remnants_edges_and_defects() {
    for margin in [0.0, 5.0] {
        let passes = |shape: Shape, x, y| verdict(&on_remnant(shape, at(x, y), margin)).is_empty();
        for (lack, expected) in [(TOLERANCE, true), (2.0 * TOLERANCE, false)] {
            assert_eq!(passes(disc(10.0).into(), 700.0, 490.0 - margin + lack), expected);
            assert_eq!(passes(disc(10.0).into(), 230.0 + margin - lack, 200.0), expected);
        }
        assert!(!passes(disc(10.0).into(), 700.0, 700.0), "in the missing corner");
        assert!(!passes(rectangle(500.0, 500.0).into(), 500.0, 500.0), "exactly the missing corner");
        for radius in [5.0, 20.0, 100.0] {
            assert!(!passes(disc(radius).into(), 200.0, 200.0), "in, on or over the defect");
        }
        assert!(passes(Shape::new(disc(100.0), vec![disc(20.0 + margin)]), 200.0, 200.0), "round the defect");
    }
}

#[test]
fn only_the_last_sheet_counts_up_to_its_used_length() {
    let (mut problem, mut layout) = plate(at(5.0, 5.0));
    (problem.margin, problem.parts[0].quantity) = (5.0, 2);
    layout.sheets.push(layout.sheets[0].clone());
    let checked = check(&problem, layout).unwrap();
    let size = Vec2::new(2000.0, 1000.0);
    let expected = SheetMeasures { size, used_length: 110.0, part_area: 5000.0, density: 5000.0 / 110_000.0 };
    assert_eq!(checked.measures(), [expected.clone(), expected]);
    assert!((checked.density() - 10_000.0 / 2_110_000.0).abs() < 1e-12);
}

#[test]
fn a_strip_is_as_long_as_it_is_used() {
    let (mut problem, layout) = plate(at(0.0, 0.0));
    (problem.direction, problem.stocks[0].form) = (Direction::Up, StockForm::Strip { width: 200.0 });
    let checked = check(&problem, layout).unwrap();
    assert_eq!((checked.measures()[0].size, checked.density()), (Vec2::new(200.0, 50.0), 0.5));
}

#[test]
fn a_remnant_counts_its_own_area_up_to_the_used_length() {
    for (direction, x, y, area) in [
        (Direction::Right, 190.0, 0.0, 200_000.0 - 200.0 * PI),
        (Direction::Up, 0.0, 190.0, 200_000.0 - 200.0 * PI),
        (Direction::Right, 690.0, 0.0, 600_000.0 - 400.0 * PI),
    ] {
        let (mut problem, layout) = on_remnant(rectangle(10.0, 10.0).into(), at(x, y), 0.0);
        problem.direction = direction;
        assert!((100.0 / check(&problem, layout).unwrap().density() - area).abs() < 1e-6);
    }
}
