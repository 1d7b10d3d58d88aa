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

#[test]
fn an_overrun_into_the_next_part_gives_that_part_no_pocket() {
    let rebate = rectangle(88.0, -6.0, 106.0, 56.0).on("POCKET_8MM");
    let found = (panel() + panel().moved(104.0, 0.0) + rebate).read("").unwrap();
    assert_eq!(Vec::from_iter(found.parts.iter().map(|part| part.marks.len())), [1, 0]);
}

#[test]
fn no_part_is_nested_in_a_window_within_a_pocket() {
    let free_holes = |round: Sketch| {
        let found = (panel() + rectangle(20.0, 10.0, 80.0, 40.0) + round).read("").unwrap();
        found.parts[0].nested_shape().holes.len()
    };
    let rebate = || rectangle(15.0, 5.0, 85.0, 45.0);
    let rounds = [rebate().on("POCKET_8MM"), rebate().on("POCKET_8MM").exploded(), rebate().on("SCORE")];
    assert_eq!(rounds.map(free_holes), [0, 0, 1]);
}
