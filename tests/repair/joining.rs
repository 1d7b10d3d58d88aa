//! Gaps, doubles, spurs and junctions.

use super::*;

const PLATE: (usize, usize, f64) = (1, 0, 5000.0);

/// The plate without its bottom edge.
fn three_sides() -> Sketch {
    line(&[(100.0, 0.0), (100.0, 50.0), (0.0, 50.0), (0.0, 0.0)]).exploded()
}

#[test]
fn loose_lines_and_arcs_keep_their_true_geometry() {
    let keyhole = arc((0.0, 0.0), (0.0, 10.0), 3.0) + line(&[(0.0, 10.0), (-30.0, 10.0), (-30.0, 0.0), (0.0, 0.0)]);
    let found = (keyhole + circle(-15.0, 5.0, 2.0)).exploded().read("").unwrap();
    let bulges = |contour: &Contour| contour.vertices.iter().map(|vertex| vertex.bulge).collect::<Vec<_>>();
    let mut outline = bulges(&found.parts[0].shape.outline);
    outline.sort_by(f64::total_cmp);
    assert_eq!((outline, bulges(&found.parts[0].shape.holes[0])), (vec![0.0, 0.0, 0.0, 3.0], vec![-1.0, -1.0]));
    assert!(found.findings.is_empty());
}

#[test]
fn a_gap_or_an_overshoot_at_a_corner_gives_the_exact_corner() {
    for (x, code) in [(0.03, "gap-closed"), (-0.03, "stub-dropped")] {
        let found = (three_sides() + line(&[(x, 0.0), (100.0, 0.0)])).gives(PLATE, code);
        assert_eq!(found.parts[0].shape.area(), 5000.0);
    }
}

#[test]
fn the_join_tolerance_is_a_setting() {
    let gap =
        |width: f64| three_sides() + line(&[(0.0, 0.0), (40.0, 0.0)]) + line(&[(40.0 + width, 0.0), (100.0, 0.0)]);
    gap(0.1).gives(PLATE, "gap-closed");
    gap(0.31).has_gap("open-outline", 0.31);
    gap(0.5).gives_with("join_tolerance = 0.6", PLATE, "gap-closed");
    assert!(gap(0.05).read("join_tolerance = 0").is_err());
}

#[test]
fn detail_finer_than_the_join_tolerance_is_kept() {
    let step = line(&[(0.0, 0.0), (40.0, 0.0), (40.0, 0.02), (40.02, 0.02), (40.02, 0.0), (100.0, 0.0)]);
    assert_eq!((three_sides() + step.exploded()).gives(PLATE, "").parts[0].shape.outline.vertices.len(), 8);
    // A washer that was drawn in inches.
    (circle(0.0, 0.0, 0.5) + circle(0.0, 0.0, 0.45)).gives((1, 1, disc_area(0.5) - disc_area(0.45)), "thin-part");
}

#[test]
fn doubled_lines_and_contours_are_cut_once() {
    (plate().exploded() + plate().exploded()).gives(PLATE, "doubled-line");
    (plate() + plate().on("copy")).gives(PLATE, "doubled-contour");
    (plate() + plate().exploded()).gives(PLATE, "doubled-contour");
    (plate() + rectangle(0.02, 0.01, 100.02, 50.01)).gives(PLATE, "doubled-contour");
    (plate() + line(&[(10.0, 0.0), (60.0, 0.0)])).gives(PLATE, "doubled-line");
    (plate().exploded() + line(&[(10.0, 0.02), (60.0, 0.02)])).gives(PLATE, "doubled-line");
    let round = [(0.0, 0.0), (100.0, 0.0), (100.0, 50.0), (0.0, 50.0)];
    polygon(&[round, round].concat()).gives(PLATE, "doubled-line");
}

#[test]
fn partly_overlapping_lines_and_arcs_are_joined() {
    (three_sides() + line(&[(0.0, 0.0), (70.0, 0.0)]) + line(&[(30.0, 0.0), (100.0, 0.0)]))
        .gives(PLATE, "doubled-line");
    let three_quarters = (3.0 * std::f64::consts::FRAC_PI_8).tan();
    let arcs = arc((10.0, 0.0), (0.0, -10.0), three_quarters) + arc((-6.0, -8.0), (6.0, 8.0), 1.0);
    arcs.gives((1, 0, disc_area(10.0)), "doubled-line");
}

#[test]
fn pieces_of_no_length_are_dropped() {
    (plate() + line(&[(5.0, 5.0), (5.0, 5.0)])).gives(PLATE, "speck-dropped");
    (plate() + circle(5.0, 5.0, 0.001)).gives(PLATE, "speck-dropped");
    let repeats = polygon(&[(0.0, 0.0), (100.0, 0.0), (100.0, 0.0), (100.0, 50.0), (0.0, 50.0), (0.0, 0.0)]);
    assert_eq!(repeats.gives(PLATE, "").parts[0].shape.outline.vertices.len(), 4);
}

#[test]
fn spurs_leave_the_outline_as_it_is() {
    (three_sides() + line(&[(-7.0, 0.0), (100.0, 0.0)])).gives(PLATE, "line-left-out");
    (plate().exploded() + line(&[(50.0, 0.0), (50.0, -0.05)])).gives(PLATE, "stub-dropped");
    let spike = polygon(&[(0.0, 0.0), (100.0, 0.0), (100.0, 70.0), (100.0, 50.0), (0.0, 50.0)]);
    assert_eq!(spike.gives(PLATE, "knot-removed").parts[0].shape.bounds(), Rect::new(0.0, 0.0, 100.0, 50.0));
    let knot = polygon(&[(0.0, 0.0), (100.03, 0.0), (100.0, -0.03), (100.0, 50.0), (0.0, 50.0)]);
    knot.gives(PLATE, "knot-removed");
}

#[test]
fn a_line_across_a_part_never_splits_it() {
    for outline in [plate(), plate().exploded()] {
        let found = (outline + line(&[(40.0, 0.0), (40.0, 50.0)])).gives(PLATE, "line-across");
        assert_eq!((found.parts[0].marks.len(), found.parts[0].shape.outline.vertices.len()), (1, 4));
    }
}

#[test]
fn a_hole_that_lines_tie_to_the_outline_is_still_a_hole() {
    let ties = line(&[(0.0, 25.0), (45.0, 25.0)]) + line(&[(55.0, 25.0), (100.0, 25.0)]);
    (plate() + circle(50.0, 25.0, 5.0) + ties).exploded().gives((1, 1, 5000.0 - disc_area(5.0)), "line-across");
    let crossed_out =
        rectangle(10.0, 10.0, 30.0, 30.0) + line(&[(10.0, 10.0), (30.0, 30.0)]) + line(&[(10.0, 30.0), (30.0, 10.0)]);
    (plate() + crossed_out).exploded().gives((1, 1, 4600.0), "open-line-marked");
}

#[test]
fn the_field_between_bend_lines_is_no_hole() {
    let long = line(&[(0.0, 10.0), (100.0, 10.0)]) + line(&[(0.0, 40.0), (100.0, 40.0)]);
    let short = line(&[(10.0, 10.0), (10.0, 40.0)]) + line(&[(90.0, 10.0), (90.0, 40.0)]);
    let diamond = polygon(&[(50.0, 0.0), (100.0, 25.0), (50.0, 50.0), (0.0, 25.0)]).exploded();
    for bends in [long + short, diamond] {
        for outline in [plate(), plate().exploded()] {
            let found = (outline + bends.clone() + circle(50.0, 25.0, 5.0)).read("").unwrap();
            assert_eq!((found.parts.len(), found.parts[0].shape.holes.len()), (1, 1));
            assert!((totals(&found).2 - 5000.0 + disc_area(5.0)).abs() < 1e-6 && !found.parts[0].marks.is_empty());
        }
    }
}

#[test]
fn a_dimension_on_another_layer_does_not_join_the_outline() {
    let dimension = line(&[(0.0, 0.0), (0.0, -12.0)])
        + line(&[(100.0, 0.0), (100.0, -12.0)])
        + line(&[(0.0, -10.0), (100.0, -10.0)]);
    (plate().exploded() + dimension.on("Maße")).gives(PLATE, "line-left-out");
}

#[test]
fn an_outline_may_run_over_several_layers() {
    (three_sides() + line(&[(0.0, 0.0), (100.0, 0.0)]).on("other")).gives(PLATE, "");
}

#[test]
fn closed_outlines_that_touch_stay_separate() {
    (plate() + rectangle(100.0, 0.0, 120.0, 50.0)).gives((2, 0, 6000.0), "contours-touch");
    (plate() + rectangle(100.0, 50.0, 120.0, 100.0)).exploded().gives((2, 0, 6000.0), "contours-touch");
}

#[test]
fn a_hole_that_is_reached_along_a_slit_is_a_hole() {
    let outer = [(0.0, 0.0), (100.0, 0.0), (100.0, 50.0), (0.0, 50.0), (0.0, 0.0)];
    let inner = [(10.0, 10.0), (10.0, 30.0), (30.0, 30.0), (30.0, 10.0), (10.0, 10.0)];
    polygon(&[outer, inner].concat()).gives((1, 1, 4600.0), "line-across");
}

#[test]
fn holes_that_overlap_become_one() {
    let cross = rectangle(10.0, 20.0, 40.0, 30.0) + rectangle(20.0, 10.0, 30.0, 40.0);
    (plate() + cross).gives((1, 1, 4500.0), "holes-joined");
    (plate() + rectangle(10.0, 10.0, 30.0, 20.0) + rectangle(20.0, 10.0, 50.0, 20.0))
        .gives((1, 1, 4600.0), "holes-joined");
    let keyhole = rectangle(50.0, 15.0, 80.0, 35.0) + circle(50.0, 25.0, 10.0);
    (plate() + keyhole).gives((1, 1, 4400.0 - disc_area(10.0) / 2.0), "holes-joined");
}

#[test]
fn only_copies_that_lose_nothing_become_a_quantity() {
    let at = |y: f64| rectangle(0.0, y, 100.0, y + 50.0) + circle(20.0, y + 20.0, 5.0);
    let turned = rectangle(200.0, 0.0, 250.0, 100.0) + circle(230.0, 20.0, 5.0);
    let found = (at(0.0) + at(60.1).exploded() + at(120.0) + text(50.0, 140.0, "B") + turned).read("").unwrap();
    let parts: Vec<_> = found.parts.iter().map(|part| (part.name.as_str(), part.quantity)).collect();
    assert_eq!(parts, [("part-1", 2), ("part-2", 1), ("part-3", 1)]);
    assert_eq!(found.parts[0].copies, [(0.0, 60.1).into()]);
    let divided = polygon(&[(30.0, 60.0), (100.0, 60.0), (100.0, 110.0), (0.0, 110.0), (0.0, 60.0)]);
    let hole = arc((20.0, 75.0), (20.0, 85.0), 1.0) + arc((20.0, 85.0), (20.0, 75.0), 1.0);
    assert_eq!((at(0.0) + divided + hole).read("").unwrap().parts[0].quantity, 2, "a cut may start anywhere");
    assert_eq!((at(0.0) + at(60.0)).read("").unwrap().parts[0].name, "part");
}

#[test]
fn a_mortise_is_a_hole_however_far_its_sides_overshoot() {
    let mortise = |long: f64, short: f64| {
        repeated(2, |side| {
            line(&[(20.0 - long, 20.0 + 10.0 * side), (50.0 + long, 20.0 + 10.0 * side)])
                + line(&[(20.0 + 30.0 * side, 20.0 - short), (20.0 + 30.0 * side, 30.0 + short)])
        })
    };
    for (long, short) in [(0.02, 0.0), (0.0, 0.5), (0.5, 0.5), (0.9, 0.0)] {
        let found = (plate() + mortise(long, short)).surely_gives((1, 1, 4700.0), "stub-dropped");
        assert!(found.parts[0].marks.is_empty() && found.parts[0].slits.is_empty());
    }
    (plate() + mortise(4.0, 0.0)).gives((1, 1, 4700.0), "taken-for-slit");
}

#[test]
fn a_wireframe_that_is_not_quite_square_on_is_one_plate() {
    let corners = [(0.0, 0.0), (100.0, 0.0), (100.0, 50.0), (0.0, 50.0)];
    let uprights =
        corners.iter().map(|&(x, y)| line(&[(x, y), (x + 0.03, y + 0.04)])).fold(Sketch::default(), Add::add);
    (plate().exploded() + plate().moved(0.03, 0.04).exploded() + uprights).surely_gives(PLATE, "doubled-line");
}
