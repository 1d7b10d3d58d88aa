//! Each refusal that a reading can cure, and each doubt about contours that cross, has the choice that was meant.

use crate::common::Shop;
use crate::drawings::*;

/// The parts after the choice with this label, which must leave no question.
#[track_caller]
fn after(entities: &[Entity], code: &str, label: &str) -> Vec<String> {
    let shop = Shop::new();
    shop.put("drawing.dxf", dxf(entities));
    let settled = shop.seen("drawing.dxf", &[shop.seen("drawing.dxf", &[]).answer(code, label)]);
    assert_eq!(settled.codes(), Vec::<&str>::new());
    settled.parts()
}

fn on(layer: &str, entity: &str) -> Entity {
    entity.replacen("8\n0\n", &format!("8\n{layer}\n"), 1)
}

#[test]
fn rectangles_that_cross_can_be_one_part_two_or_a_notch() {
    let both = [rectangle(0.0, 0.0, 100.0, 60.0), rectangle(80.0, 40.0, 70.0, 50.0)];
    assert_eq!(after(&both, "contours-overlap", "Join"), ["150x90 0h 0s"]);
    assert_eq!(after(&both, "contours-overlap", "Cut a notch"), ["100x60 0h 0s"]);
    assert_eq!(after(&both, "contours-overlap", "Make a part"), ["100x60 0h 0s", "70x50 0h 0s"]);
}

#[test]
fn a_figure_of_eight_is_cut_round_its_outside_or_left_out() {
    let eight = line(&[(0.0, 70.0), (80.0, 110.0), (80.0, 70.0), (0.0, 110.0), (0.0, 70.0)]);
    let both = [rectangle(0.0, 0.0, 100.0, 60.0), eight];
    assert_eq!(after(&both, "self-crossing", "Cut round"), ["100x60 0h 0s", "40x40 0h 0s", "40x40 0h 0s"]);
    assert_eq!(after(&both, "self-crossing", "Only mark the line"), ["100x60 0h 0s"]);
}

#[test]
fn a_stray_hole_or_a_lone_mark_can_be_a_part() {
    let both = [rectangle(0.0, 0.0, 100.0, 60.0), on("INNER", &circle(150.0, 30.0, 40.0))];
    assert_eq!(after(&both, "stray-hole", "Only mark"), ["100x60 0h 0s"]);
    assert_eq!(after(&both, "stray-hole", "Make a part"), ["100x60 0h 0s", "40x40 0h 0s"]);
    assert_eq!(after(&[on("ETCH", &both[0])], "nothing-to-cut", "Cut"), ["100x60 0h 0s"]);
}

#[test]
fn the_parts_of_one_depth_can_be_left_out() {
    let both = [on("6mm ply", &rectangle(0.0, 0.0, 100.0, 60.0)), on("3mm ply", &rectangle(0.0, 70.0, 50.0, 30.0))];
    assert_eq!(after(&both, "depths-differ", "Leave out the parts on layer \"3mm"), ["100x60 0h 0s"]);
}
