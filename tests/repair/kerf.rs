//! The traces of a kerf that was applied before the file was saved, and other things too small to cut.

use super::*;

const PLATE: (usize, usize, f64) = (1, 0, 5000.0);

#[test]
fn a_corner_that_is_open_by_a_kerf_is_closed() {
    let outline = line(&[(0.15, 0.0), (100.0, 0.0), (100.0, 50.0), (0.0, 50.0), (0.0, 0.15)]);
    assert_eq!(outline.surely_gives(PLATE, "gap-closed").parts[0].shape.area(), 5000.0);
    assert_eq!(outline.read("join_tolerance = 0.1").unwrap_err().code(), "open-outline");
}

#[test]
fn a_loop_at_a_corner_is_neither_a_hole_nor_a_slit() {
    let corners = [(100.0, 25.0), (50.0, 25.0), (49.8, 25.0), (49.8, 24.8), (50.0, 24.8), (50.0, 25.0), (50.0, 50.0)];
    let outline = polygon(&[&[(0.0, 0.0), (100.0, 0.0)][..], &corners, &[(0.0, 50.0)]].concat());
    for outline in [outline.clone(), outline.exploded()] {
        let found = outline.surely_gives((1, 0, 3750.0), "knot-removed");
        assert!(found.parts[0].marks.is_empty() && found.parts[0].slits.is_empty());
    }
}

#[test]
fn a_slot_whose_sides_have_changed_places_ends_in_a_slit() {
    let slot = [(100.0, 24.0), (60.0, 25.25), (60.0, 24.75), (100.0, 26.0)];
    let outline = polygon(&[&[(0.0, 0.0), (100.0, 0.0)][..], &slot, &[(100.0, 50.0), (0.0, 50.0)]].concat());
    let found = (outline + rectangle(200.0, 0.0, 300.0, 60.0)).surely_gives((2, 0, 10_968.0), "overlap-mended");
    assert!((found.parts[0].slits[0].path.bounds().x0 - 60.0).abs() < 1e-6);
}

#[test]
fn neighbours_may_overlap_by_a_kerf() {
    let pair =
        |overlap: f64| plate() + circle(20.0, 20.0, 5.0) + rectangle(100.0 - overlap, 5.0, 200.0 - overlap, 45.0);
    pair(0.3).surely_gives((2, 1, 9000.0 - disc_area(5.0)), "outlines-overlap");
    pair(2.0).gives((2, 1, 9000.0 - disc_area(5.0)), "contours-overlap");
}

#[test]
fn specks_are_no_parts_but_small_holes_are_holes() {
    (plate() + circle(120.0, 0.0, 0.03)).surely_gives(PLATE, "speck-dropped");
    (plate() + circle(120.0, 0.0, 0.6)).gives(PLATE, "thin-part");
    (plate() + circle(20.0, 20.0, 0.1)).surely_gives((1, 1, 5000.0), "");
}

#[test]
fn an_outline_that_is_drawn_as_the_two_sides_of_a_stroke_is_cut_once() {
    let sketch = plate() + rectangle(0.25, 0.25, 99.75, 49.75) + rectangle(10.0, 10.0, 20.0, 20.0);
    sketch.doubts("outline-doubled", (1, 1, 4900.0), (2, 1, 174.75));
}
