//! Drawings that must not be cut, and their harmless look-alikes.

use super::*;

fn holes() -> Sketch {
    circle(20.0, 25.0, 5.0) + circle(80.0, 25.0, 5.0)
}

fn open_plate(gap: f64) -> Sketch {
    line(&[(40.0 + gap, 0.0), (100.0, 0.0), (100.0, 50.0), (0.0, 50.0), (0.0, 0.0), (40.0, 0.0)])
}

#[test]
fn an_open_outline_is_refused_with_its_gap() {
    for outline in [open_plate(2.0), open_plate(2.0).exploded()] {
        let mut places: Vec<_> = (outline + holes()).is_refused("open-outline").places().collect();
        places.sort_by(|one, other| one.x.total_cmp(&other.x));
        assert_eq!(places, [Point::new(40.0, 0.0), Point::new(42.0, 0.0)]);
    }
}

#[test]
fn the_holes_of_a_broken_outline_never_pass_for_parts() {
    let sides = |keep: &[usize]| {
        let all = plate().exploded().0.curves;
        Sketch(Piece { curves: keep.iter().map(|side| all[*side].clone()).collect(), ..Piece::default() })
    };
    for outline in [sides(&[0, 1, 2]), sides(&[1, 2, 3]), sides(&[0, 2]), sides(&[0, 1])] {
        (outline + holes()).is_refused("open-outline");
    }
    let overshooting = line(&[(-1.0, 0.0), (101.0, 0.0)])
        + line(&[(100.0, -1.0), (100.0, 51.0)])
        + line(&[(101.0, 50.0), (-1.0, 50.0)])
        + line(&[(0.0, 51.0), (0.0, -1.0)]);
    (overshooting + holes()).surely_gives((1, 2, 5000.0 - 2.0 * disc_area(5.0)), "stub-dropped");
    (holes().on("INTERIOR_PROFILES")).is_refused("stray-hole");
}

#[test]
fn an_open_outline_is_not_lost_beside_a_good_part() {
    (open_plate(0.5) + rectangle(200.0, 0.0, 900.0, 700.0)).has_gap("open-outline", 0.5);
    (open_plate(50.0) + rectangle(200.0, 0.0, 300.0, 50.0)).has_gap("open-outline", 50.0);
}

#[test]
fn a_bend_line_does_not_stand_in_for_an_open_flange() {
    let bend = || line(&[(30.0, 0.0), (30.0, 50.0)]);
    (open_plate(1.0).exploded() + bend()).has_gap("open-outline", 1.0);
    (open_plate(1.0).exploded() + bend() + line(&[(70.0, 0.0), (70.0, 50.0)])).has_gap("open-outline", 1.0);
    let short_of_the_bend = line(&[(31.0, 0.0), (100.0, 0.0), (100.0, 50.0), (0.0, 50.0), (0.0, 0.0), (30.0, 0.0)]);
    (short_of_the_bend + bend()).has_gap("open-outline", 1.0);
}

#[test]
fn an_open_hole_is_refused() {
    let window = line(&[(20.5, 10.0), (40.0, 10.0), (40.0, 30.0), (10.0, 30.0), (10.0, 10.0), (20.0, 10.0)]);
    (plate() + window).has_gap("open-hole", 0.5);
    (plate() + arc((20.0, 25.2), (40.0, 25.2), -1.0) + arc((20.0, 24.8), (40.0, 24.4), 1.0)).is_refused("open-hole");
}

#[test]
fn letters_slits_and_stray_lines_are_no_open_contours() {
    let letter_c = arc((20.0, 30.0), (20.0, 24.0), 2.5);
    let slits = line(&[(30.0, 10.0), (90.0, 10.0)]) + line(&[(30.0, 11.0), (90.0, 11.0)]);
    let arrow = line(&[(110.0, 0.0), (113.0, 1.0), (110.0, 2.0)]) + line(&[(-20.0, -30.0), (150.0, -20.0)]);
    assert_eq!((plate() + letter_c + slits + arrow).gives((1, 0, 5000.0), "line-left-out").parts[0].slits.len(), 3);
}

#[test]
fn an_outline_that_crosses_itself_is_refused() {
    let bow_tie = polygon(&[(0.0, 0.0), (100.0, 50.0), (100.0, 0.0), (0.0, 50.0)]);
    for sketch in [bow_tie.clone(), bow_tie.exploded()] {
        sketch.is_refused_at("self-crossing", (50.0, 25.0));
    }
    polygon(&[(0.0, 0.0), (50.0, 25.0), (100.0, 50.0), (100.0, 0.0), (50.0, 25.0), (0.0, 50.0)])
        .is_refused("self-crossing");
    // The line crosses its neighbour in the very middle of the half circle.
    let mut hook = polygon(&[(30.0006, 10.001), (20.001, 40.001), (0.0, 40.0001)]);
    hook.0.curves[0].path.vertices[1].bulge = -1.0;
    hook.is_refused_at("self-crossing", (10.0, 30.0));
    let mut bitten = plate();
    bitten.0.curves[0].path.vertices[0].bulge = -1.2;
    bitten.is_refused("self-crossing");
}

#[test]
fn lines_in_a_pen_that_cuts_nothing_cause_no_refusal() {
    let part = plate() + holes();
    let tab = line(&[(100.0, 10.0), (104.0, 10.0), (104.0, 14.0), (100.5, 14.0)]);
    let letter_o = line(&[(45.2, 10.0), (55.0, 10.0), (55.0, 14.0), (49.0, 20.0), (45.0, 20.0), (45.0, 10.4)]);
    let bow_tie = polygon(&[(40.0, 30.0), (60.0, 40.0), (60.0, 30.0), (40.0, 40.0)]);
    for stray in [tab, letter_o, bow_tie] {
        (part.clone() + stray.clone()).read("").unwrap_err();
        let found = (part.clone() + stray.coloured(5)).read("").unwrap();
        assert_eq!((found.parts.len(), found.parts[0].shape.holes.len()), (1, 2));
    }
}

#[test]
fn an_open_outline_is_refused_when_its_holes_have_another_pen() {
    let good = rectangle(200.0, 0.0, 300.0, 80.0) + circle(250.0, 40.0, 5.0);
    for others in [Sketch::default(), good] {
        (open_plate(2.0).on("Shape").coloured(1) + holes() + others).has_gap("open-outline", 2.0);
    }
}

#[test]
fn a_drawing_with_nothing_to_cut_names_its_layers() {
    Sketch::default().is_refused("nothing-to-cut");
    plate().on("ETCH").is_refused("nothing-to-cut");
    line(&[(0.0, 0.0), (10.0, 0.0)]).is_refused("open-outline");
    arc((0.0, 0.0), (10.0, 0.0), 1e200).is_refused("curve-too-far");
}
