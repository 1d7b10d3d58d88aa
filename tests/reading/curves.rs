//! Each kind of DXF entity.

use std::f64::consts::PI;

use nestd::geometry::{Point, Unit};
use nestd::parts::{Colour, Paint, Role};

use crate::support::*;

const DOWN: &str = "210 0, 220 0, 230 -1";
/// A disc of radius 5 at (100, 0), with a square island of side 2.
pub const HATCH: &str = "0 HATCH, 10 0, 20 0, 2 SOLID, 70 1, 91 2, \
    92 1, 93 1, 72 2, 10 100, 20 0, 40 5, 50 0, 51 360, 73 1, 97 0, \
    92 2, 72 0, 73 1, 93 4, 10 99, 20 -1, 10 101, 20 -1, 10 101, 20 1, 10 99, 20 1, 97 0, 75 0, 76 1, 98 1, 10 7, 20 7";
/// A quarter circle of radius 10.
pub const RATIONAL: &str = "0 SPLINE, 70 4, 71 2, 40 0, 40 0, 40 0, 40 1, 40 1, 40 1, 41 1, 41 0.7071067811865476, 41 1, \
    10 10, 20 0, 30 0, 10 10, 20 10, 30 0, 10 0, 20 10, 30 0";

#[test]
fn arcs_stay_arcs_whichever_way_they_cross_zero() {
    let arc = entities("0 ARC, 10 5, 20 0, 40 10, 50 270, 51 90");
    assert_eq!(curves(&arc)[0].path.vertices.len(), 2);
    assert_bounds(&arc, [5.0, -10.0, 15.0, 10.0]);
    assert_near(length(&entities("0 ARC, 40 10, 50 -10, 51 349")), 359.0 * PI / 18.0, 1e-9);
    assert_near(area(&entities("0 ARC, 40 10, 50 0, 51 360")), 100.0 * PI, 1e-9);
    assert_near(area(&entities("0 CIRCLE, 10 3, 20 4, 40 10")), 100.0 * PI, 1e-9);
}

#[test]
fn a_short_arc_across_zero_stays_short() {
    assert_near(length(&entities("0 ARC, 40 1e6, 50 359.999, 51 0.001")), 2e3_f64.to_radians(), 1e-6);
    assert_near(length(&entities("0 ARC, 40 1e6, 50 359.9999, 51 0")), 100.0_f64.to_radians(), 1e-6);
    assert_near(length(&entities("0 ELLIPSE, 11 1e5, 40 1, 41 6.28317, 42 0.00001")), 2.5307, 1e-3);
    let hatch = "0 HATCH, 91 1, 92 1, 93 1, 72 2, 10 0, 20 0, 40 1e6, 50 359.999, 51 0.001, 73 1";
    assert_near(length(&entities(hatch)), 2e3_f64.to_radians(), 1e-6);
    assert_finds(&entities(&format!("{PLATE}, 0 ARC, 40 2, 50 0, 51 0")), "geometry-skipped", "1 ARC");
    for whole in ["0 ARC, 40 10, 50 360, 51 0", "0 ELLIPSE, 11 10, 40 1, 41 6.283185, 42 0"] {
        assert_near(area(&entities(whole)), 100.0 * PI, 1e-9);
    }
}

#[test]
fn both_polylines_keep_their_bulges() {
    let new = "0 LWPOLYLINE, 42 9, 70 1, 10 0, 20 0, 10 10, 20 0, 42 1, 10 10, 20 4, 10 0, 20 4, 10 0, 20 0";
    let old = "0 POLYLINE, 70 1, 0 VERTEX, 10 0, 20 0, 0 VERTEX, 10 10, 20 0, 42 1, 0 VERTEX, 10 10, 20 4, \
               0 VERTEX, 10 99, 20 99, 70 16, 0 VERTEX, 10 0, 20 4, 0 SEQEND";
    for polyline in [new, old] {
        assert_near(area(&entities(polyline)), 40.0 + 2.0 * PI, 1e-9);
    }
}

#[test]
fn a_downward_extrusion_mirrors_only_what_is_stored_in_its_own_plane() {
    assert_bounds(&entities(&format!("0 ARC, 10 5, 20 0, 40 2, 50 0, 51 90, {DOWN}")), [-7.0, 0.0, -5.0, 2.0]);
    assert_bounds(&entities(&format!("0 LWPOLYLINE, 10 1, 20 0, 42 1, 10 1, 20 4, {DOWN}")), [-3.0, 0.0, -1.0, 4.0]);
    assert_bounds(&entities(&format!("0 LINE, 10 1, 20 0, 11 3, 21 4, {DOWN}")), [1.0, 0.0, 3.0, 4.0]);
    let ellipse = format!("0 ELLIPSE, 10 5, 20 0, 11 8, 21 0, 40 0.5, 41 0, 42 1.5707963, {DOWN}");
    assert_bounds(&entities(&ellipse), [5.0, -4.0, 13.0, 0.0]);
}

#[test]
fn an_ellipse_is_a_few_arcs_and_more_at_a_finer_tolerance() {
    let file = dxf("", "", "0 ELLIPSE, 10 0, 20 0, 11 0, 21 50, 40 0.5, 41 0, 42 6.28319");
    let [usual, fine] = ["", "curve_tolerance = 0.0001"].map(|input| read_with("dxf", &file, Unit::Mm, input).unwrap());
    assert_bounds(&usual, [-25.0, -50.0, 25.0, 50.0]);
    assert!(curves(&usual)[0].path.vertices.len() <= 40, "chords would take about 200");
    assert_near(area(&usual), 1250.0 * PI, 2.5);
    assert_near(area(&fine), 1250.0 * PI, 0.025);
}

#[test]
fn a_rational_spline_is_its_arc_also_without_z_degree_or_knots() {
    let without_knots = RATIONAL.replace("40 0, ", "").replace("40 1, ", "");
    for spline in [RATIONAL, &RATIONAL.replace(", 30 0", ""), &RATIONAL.replace("71 2, ", ""), &without_knots] {
        let drawing = entities(spline);
        assert_eq!(curves(&drawing)[0].path.vertices.len(), 2);
        assert_near(length(&drawing), 5.0 * PI, 1e-9);
    }
}

#[test]
fn knots_may_be_out_of_order_by_rounding_and_no_more() {
    let with_knot = |knot| dxf("", "", &RATIONAL.replacen("40 1,", &format!("40 {knot},"), 1));
    assert_near(length(&read("dxf", with_knot("1.0000001"))), 5.0 * PI, 1e-9);
    assert_refused("dxf", with_knot("1.01"), "drawing-damaged", "SPLINE");
}

#[test]
fn a_short_list_of_weights_is_placed_with_a_doubt_or_refused() {
    let spline = |before, after| format!("0 SPLINE, 71 2, {before} 10 10, 20 0, 10 10, 20 10, {after} 10 0, 20 10");
    let placed = entities(&spline("", "41 0.7071067811865476,"));
    assert_near(length(&placed), 5.0 * PI, 1e-9);
    assert_eq!((codes(&placed), placed.findings[0].at()), (vec!["spline-guessed"], Some([10.0, 0.0])));
    assert_refused("dxf", dxf("", "", &spline("41 0.7,", "")), "drawing-damaged", "SPLINE");
    assert!(entities(&spline("41 1,", "")).findings.is_empty());
}

#[test]
fn tangents_are_derivatives_where_the_knot_spacing_is_stated() {
    // One span from (0, 0) to (16, 0), which rises to a quarter of its derivative times its step.
    for (flags, height) in [(0, 4.0), (32, 12.0), (64, 3.0), (128, 0.75)] {
        let spline = format!("0 SPLINE, 70 {flags}, 71 3, 12 0, 22 3, 13 0, 23 -3, 11 0, 21 0, 11 16, 21 0");
        assert_bounds(&entities(&spline), [0.0, 0.0, 16.0, height]);
    }
}

#[test]
fn a_closed_spline_closes_whether_or_not_its_points_are_repeated() {
    let square = "10 0, 20 0, 10 12, 20 0, 10 12, 20 12, 10 0, 20 12";
    let knots = |count| (0..count).map(|knot| format!("40 {knot}, ")).collect::<String>();
    for rest in [format!("{}{square}, 10 0, 20 0, 10 12, 20 0", knots(9)), format!("{}{square}", knots(5))] {
        // Four parabolas, each of which cuts a third off a corner's triangle.
        assert_near(area(&entities(&format!("0 SPLINE, 70 3, 71 2, {rest}"))), 144.0 - 4.0 * 6.0, 0.2);
    }
}

#[test]
fn fit_points_are_passed_through() {
    let drawing = entities("0 SPLINE, 70 1, 71 3, 11 10, 21 0, 11 0, 21 10, 11 -10, 21 0, 11 0, 21 -10");
    assert!(curves(&drawing)[0].path.closed);
    assert_bounds(&drawing, [-10.0, -10.0, 10.0, 10.0]);
    // Each side is a cubic with handles of length 5, whose midpoint is at 5 + 15/8 on both axes.
    assert!(curves(&drawing)[0].path.segments().any(|arc| arc.distance_to(Point::new(6.875, 6.875)) < 0.01));
}

#[test]
fn a_spline_that_makes_no_sense_refuses_the_file() {
    assert_refused(
        "dxf",
        dxf("", "", &RATIONAL.replace("41 1, 41", "41 -1, 41")),
        "drawing-damaged",
        "SPLINE at line 28",
    );
    assert_refused("dxf", dxf("", "", &RATIONAL.replace("20 0, 30 0, ", "")), "drawing-damaged", "SPLINE");
}

#[test]
fn flat_geometry_is_read_at_any_height_and_sloping_geometry_is_not() {
    let triangle = |z| {
        format!(
            "0 POLYLINE, 70 9, 0 VERTEX, 10 0, 20 0, 30 7, 0 VERTEX, 10 8, 20 0, 30 7, 0 VERTEX, 10 0, 20 6, 30 {z}"
        )
    };
    let flat = entities(&triangle(7));
    assert_eq!((area(&flat), flat.findings.len()), (24.0, 0));
    assert_refused("dxf", dxf("", "", &triangle(9)), "not-flat", "1 of");
    assert_refused("dxf", dxf("", "", "0 CIRCLE, 40 5, 210 0, 220 1, 230 1"), "not-flat", "1 of");
    assert_finds(&entities(&format!("{}, {}", [PLATE; 9].join(", "), triangle(9))), "sloping-curves", "10");
}

#[test]
fn the_wireframe_of_a_plate_is_read_and_one_with_steps_is_doubted() {
    let upright = |x, top| format!("0 LINE, 10 {x}, 11 {x}.000000000001, 31 {top}");
    let plate = entities(&format!("{PLATE}, {PLATE}, 38 6, {}, {}", upright(0, 6), upright(40, 6)));
    assert_eq!((codes(&plate), length(&plate)), (vec!["skipped"], 240.0));
    let pocketed = entities(&format!("{PLATE}, {}, {}", upright(0, 6), upright(9, 2)));
    assert_eq!((pocketed.findings[0].code(), pocketed.findings[0].at()), ("several-depths", Some([9.0, 0.0])));
}

#[test]
fn a_region_is_named_in_the_refusal_or_in_a_doubt() {
    assert_refused("dxf", dxf("", "", "0 REGION, 70 1, 0 TEXT, 1 A"), "all-skipped", "1 REGION");
    assert_finds(&entities(&format!("0 REGION, {PLATE}")), "geometry-skipped", "1 REGION");
}

#[test]
fn a_level_line_may_be_stored_in_an_upright_plane() {
    let old = "0 POLYLINE, 30 7, 210 0, 220 1, 230 0, 0 VERTEX, 10 1, 20 0, 0 VERTEX, 10 5, 20 0";
    for polyline in [old, "0 LWPOLYLINE, 38 7, 10 1, 20 0, 10 5, 20 0, 210 0, 220 1, 230 0"] {
        let drawing = entities(polyline);
        assert_bounds(&drawing, [-5.0, 7.0, -1.0, 7.0]);
        assert!(drawing.findings.is_empty());
    }
}

#[test]
fn whatever_is_not_cut_is_listed() {
    let others = "0 DIMENSION, 0 DIMENSION, 0 XLINE, 0 RAY, 0 MESH, 0 POLYLINE, 70 64, 0 VERTEX, 0 SEQEND, 0 NOVELTY, \
                  0 CIRCLE, 40 0, 0 CIRCLE, 40 1, 60 1, 0 CIRCLE, 40 1, 67 1, 0 LINE, 31 5";
    let drawing = entities(&format!("{others}, {PLATE}"));
    assert_eq!(length(&drawing), 120.0);
    let listed = "2 DIMENSION, 1 NOVELTY, 1 RAY, 1 XLINE, 1 in paper space, 1 marked invisible, \
                  1 of no length, 1 running along the z axis";
    assert_finds(&drawing, "skipped", listed);
    assert_finds(&drawing, "geometry-skipped", "2 MESH");
}

#[test]
fn paper_space_is_read_when_model_space_has_no_curves() {
    let on_second_sheet = dxf("", &format!("0 BLOCK, 2 *Paper_Space0, {PLATE}, 0 ENDBLK"), "0 POINT");
    for drawing in [entities(&format!("{PLATE}, 67 1")), read("dxf", on_second_sheet)] {
        assert_eq!(area(&drawing), 800.0);
        assert_finds(&drawing, "paper-space-read", "");
    }
}

#[test]
fn a_hatch_is_a_shape_a_fill_or_a_mark_by_what_is_drawn_around_it() {
    let roles = |drawing| curves(drawing).iter().map(|curve| curve.role).collect::<Vec<_>>();
    let alone = entities(&format!("{PLATE}, {HATCH}"));
    assert_near(area(&alone), 804.0 + 25.0 * PI, 1e-9);
    assert_eq!(roles(&alone), [None; 3]);
    assert_eq!(
        curves(&alone)[1].paint,
        Paint { fill: Some(Colour::default()), stroke_width: None, element: Some(0), ..Paint::default() }
    );
    assert_finds(&alone, "hatch-cut", "1");
    let outlined = entities(&format!("0 CIRCLE, 10 100, 40 5, {HATCH}"));
    assert_eq!(roles(&outlined), [None]);
    assert_eq!(curves(&outlined)[0].paint, Paint { stroke_width: Some(0.0), ..curves(&alone)[1].paint });
    assert_finds(&outlined, "skipped", "1 HATCH");
    let enclosed = entities(&format!("0 CIRCLE, 10 100, 40 50, {HATCH}"));
    assert_eq!(roles(&enclosed), [None, Some(Role::Mark), Some(Role::Mark)]);
    assert_finds(&enclosed, "hatch-marked", "1 HATCH");
}

#[test]
fn hatch_edges_of_every_kind_and_direction() {
    let hatch = |edge| entities(&format!("0 HATCH, 91 1, 92 1, 93 1, {edge}, 97 0, 75 0"));
    assert_bounds(&hatch("72 1, 10 1, 20 2, 11 3, 21 4"), [1.0, 2.0, 3.0, 4.0]);
    assert_bounds(&hatch("72 2, 10 0, 20 0, 40 5, 50 0, 51 90, 73 0"), [0.0, -5.0, 5.0, 0.0]);
    assert_bounds(&hatch("72 3, 10 0, 20 0, 11 20, 21 0, 40 0.75, 50 45, 51 90, 73 1"), [0.0, 12.0, 12.0, 15.0]);
    let spline = "72 4, 94 2, 73 1, 74 0, 95 6, 96 3, 40 0, 40 0, 40 0, 40 1, 40 1, 40 1, \
                  10 10, 20 0, 42 1, 10 10, 20 10, 42 0.7071067811865476, 10 0, 20 10, 42 1";
    assert_near(length(&hatch(spline)), 5.0 * PI, 1e-9);
}

#[test]
fn text_and_points_are_marks() {
    let drawing = entities(
        "0 POINT, 10 3, 20 4, 0 TEXT, 10 1, 20 2, 40 5, 50 90, 1 %%c8 hole, \
         0 TEXT, 10 50, 20 0, 11 50, 21 0, 40 10, 72 1, 73 3, 1 AB, \
         0 ATTRIB, 10 7, 20 7, 40 1, 1 P-17, 0 MTEXT, 10 0, 20 30, 40 3, 71 1, 3 {\\fArial;To, 1 p}\\PBelow, 101 Embedded, 10 9",
    );
    assert_eq!(curves(&drawing)[0].role, Some(Role::Mark));
    assert_bounds(&drawing, [3.0, 4.0, 3.0, 4.0]);
    let texts = drawing.pieces[0].texts.iter();
    let texts: Vec<_> = texts
        .map(|text| format!("{} {:.0} {:.0} {:.0}", text.content, text.position, text.height, text.rotation))
        .collect();
    assert_eq!(
        texts,
        ["Ø8 hole (1, 2) 5 90", "AB (42, -10) 10 0", "P-17 (7, 7) 1 0", "Top (0, 27) 3 0", "Below (0, 22) 3 0"]
    );
}
