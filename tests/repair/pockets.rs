//! Pockets that overrun their part's edge.

use super::*;

const PLATE: (usize, usize, f64) = (1, 0, 5000.0);

fn panel() -> Sketch {
    plate().on("CUT_OUTSIDE_18MM")
}

fn groove(overrun: f64) -> Sketch {
    rectangle(-overrun, 30.0, 100.0 + overrun, 38.0).on("POCKET_8MM")
}

#[test]
fn a_pocket_stays_closed_and_other_parts_keep_clear_of_its_overrun() {
    for pocket in [groove(4.0), groove(4.0).exploded()] {
        let part = &(panel() + pocket).surely_gives(PLATE, "pockets-kept").parts[0];
        let [mark] = &part.marks[..] else { panic!("{:?}", part.marks) };
        assert!(mark.path.closed && mark.path.bounds() == Rect::new(-4.0, 30.0, 104.0, 38.0));
        assert!((part.nested_shape().area() - 5064.0).abs() < 1e-6);
    }
}

#[test]
fn a_pocket_across_two_parts_gives_each_a_closed_one() {
    let long = rectangle(-4.0, 30.0, 254.0, 38.0).on("POCKET_8MM");
    let found = (panel() + panel().moved(150.0, 0.0) + long).surely_gives((2, 0, 10_000.0), "pockets-kept");
    for part in &found.parts {
        let [mark] = &part.marks[..] else { panic!("{:?}", part.marks) };
        assert!(mark.path.closed && (mark.path.bounds().width() - 124.0).abs() < 1e-6);
    }
}

#[test]
fn engraving_is_trimmed_and_takes_no_room() {
    let part = &(plate() + groove(4.0).on("ENGRAVE")).surely_gives(PLATE, "line-trimmed").parts[0];
    assert_eq!(part.nested_shape(), part.shape);
}

#[test]
fn a_drills_layer_is_read_alike_in_any_order() {
    let drilled = (circle(20.0, 20.0, 4.0) + rectangle(50.0, 20.0, 80.0, 30.0)).on("DRILL_8MM");
    (panel() + drilled).surely_gives((1, 2, 4700.0 - disc_area(4.0)), "");
}
