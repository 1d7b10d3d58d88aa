//! Blocks and layers.

use std::f64::consts::PI;

use nestd::geometry::Unit;
use nestd::parts::{Colour, Drawing, Role};

use crate::support::*;

/// A half disc of radius 2 that bulges to the right of its base point.
pub const NOSE: &str = "0 BLOCK, 2 Nose, 10 10, 20 10, 0 LWPOLYLINE, 70 1, 10 10, 20 8, 42 1, 10 10, 20 12, 0 ENDBLK";
pub const LAYERS: &str = "0 LTYPE, 2 Strich, 49 5, 49 -2, 0 LAYER, 2 Bend, 62 1, 6 STRICH, 0 LAYER, 2 Cut, 62 3, \
                          0 LAYER, 2 Old, 70 1, 62 7, 0 LAYER, 2 Dark, 62 -7";

fn inserted(insert: &str) -> Drawing {
    read("dxf", dxf("", NOSE, &format!("0 INSERT, 2 NOSE, {insert}")))
}

#[test]
fn a_block_is_scaled_about_its_base_then_turned_then_moved() {
    assert_bounds(&inserted("10 100, 20 50"), [100.0, 48.0, 102.0, 52.0]);
    assert_bounds(&inserted("10 100, 20 50, 41 3, 42 3, 43 0, 50 90"), [94.0, 50.0, 106.0, 56.0]);
}

#[test]
fn a_mirrored_block_keeps_its_arcs() {
    for (mirror, x) in [("41 -1", 5.0), ("210 0, 220 0, 230 -1", -5.0)] {
        let drawing = inserted(&format!("10 5, {mirror}"));
        assert_bounds(&drawing, [x - 2.0, -2.0, x, 2.0]);
        assert_eq!(curves(&drawing)[0].path.vertices.len(), 2);
    }
}

#[test]
fn a_stretched_arc_becomes_an_ellipse() {
    let drawing = inserted("41 -10, 42 2");
    assert_bounds(&drawing, [-20.0, -4.0, 0.0, 4.0]);
    assert_near(area(&drawing), 40.0 * PI, 0.3);
}

#[test]
fn an_array_turns_with_its_insert_and_is_not_scaled() {
    let drawing = inserted("41 2, 42 2, 50 90, 70 3, 71 2, 44 10, 45 100");
    assert_eq!(curves(&drawing).len(), 6);
    assert_bounds(&drawing, [-104.0, 0.0, 4.0, 24.0]);
}

#[test]
fn nested_blocks_compose_in_any_order_of_definition() {
    let blocks = format!("0 BLOCK, 2 Outer, 0 INSERT, 2 Nose, 10 10, 50 90, 0 ENDBLK, {NOSE}");
    assert_bounds(&read("dxf", dxf("", &blocks, "0 INSERT, 2 Outer, 20 5, 42 -2")), [8.0, 1.0, 12.0, 5.0]);
}

#[test]
fn mirrored_text_stays_readable_where_it_was() {
    let drawing = read("dxf", dxf("", "0 BLOCK, 2 A, 0 TEXT, 10 2, 40 10, 1 AB, 0 ENDBLK", "0 INSERT, 2 A, 41 -1"));
    let text = &drawing.pieces[0].texts[0];
    assert_eq!((text.position.x, text.rotation, text.height), (-18.0, 0.0, 10.0));
}

#[test]
fn a_block_with_no_content_to_show_is_named() {
    let blocks = format!("0 BLOCK, 2 Linked, 70 4, 0 ENDBLK, {NOSE}");
    let drawing = read(
        "dxf",
        dxf("", &blocks, &format!("{PLATE}, 0 INSERT, 2 Lost, 0 INSERT, 2 Linked, 0 INSERT, 2 Nose, 41 0")),
    );
    for (code, name) in [("geometry-skipped", "Lost"), ("geometry-skipped", "Linked"), ("skipped", "Nose")] {
        assert_finds(&drawing, code, &format!("1 INSERT of {name}"));
    }
}

#[test]
fn layer_0_and_by_block_take_the_look_of_the_insert() {
    let block = "0 BLOCK, 2 A, 0 CIRCLE, 40 1, 0 CIRCLE, 40 2, 8 CUT, 0 CIRCLE, 40 3, 8 Cut, 62 0, 6 ByBlock, \
                 0 CIRCLE, 40 4, 8 New, 62 1, 420 66051, 6 HIDDEN2, 0 ENDBLK";
    let drawing = read("dxf", dxf(LAYERS, block, "0 INSERT, 2 A, 8 BEND, 62 5"));
    let styles =
        curves(&drawing).into_iter().map(|curve| (&*curve.style.layer, curve.style.colour, curve.style.dashed));
    let expected = [
        ("Bend", Colour::Index(1), true),
        ("Cut", Colour::Index(3), false),
        ("Cut", Colour::Index(5), true),
        ("New", Colour::Rgb([1, 2, 3]), true),
    ];
    assert_eq!(styles.collect::<Vec<_>>(), expected);
}

#[test]
fn freezing_hides_a_whole_insert_and_switching_off_only_what_inherits() {
    let block = "0 BLOCK, 2 A, 0 CIRCLE, 40 1, 0 CIRCLE, 40 2, 8 Cut, 0 ENDBLK";
    let drawing =
        read("dxf", dxf(LAYERS, block, &format!("0 INSERT, 2 A, 8 OLD, 0 INSERT, 2 A, 8 Dark, {PLATE}, 8 dark")));
    assert_near(area(&drawing), 4.0 * PI, 1e-9);
    assert_finds(&drawing, "skipped", "1 on frozen layer Old, 2 on switched-off layer Dark");
}

#[test]
fn a_clipped_block_is_read_whole_with_a_warning() {
    let file = [
        ("HEADER", MILLIMETRES),
        ("BLOCKS", NOSE),
        ("ENTITIES", "0 INSERT, 2 NOSE"),
        ("OBJECTS", "0 SPATIAL_FILTER, 70 2"),
    ];
    let drawing = read("dxf", sections(&file));
    assert_finds(&drawing, "block-clipped", "");
    assert_bounds(&drawing, [0.0, -2.0, 2.0, 2.0]);
    assert_eq!(codes(&read("dxf", sections(&file[..3]))), [""; 0]);
}

#[test]
fn a_layer_that_is_not_plotted_is_left_out_with_a_doubt_that_its_setting_ends() {
    let layers = "0 LAYER, 2 help\"er, 62 3, 290 0, 0 LAYER, 2 Defpoints, 290 0";
    let file = dxf(layers, "", &format!("{PLATE}, 0 CIRCLE, 8 HELP\"ER, 10 9, 20 9, 40 2, 0 POINT, 8 Defpoints"));
    let roles = |drawing: &Drawing| curves(drawing).iter().map(|curve| curve.role).collect::<Vec<_>>();
    let drawing = read("dxf", &file);
    assert_eq!(
        (codes(&drawing), roles(&drawing)),
        (vec!["layer-not-plotted"], vec![Some(Role::Mark), None, Some(Role::Ignore)])
    );
    let settled = read_with("dxf", &file, Unit::Mm, other_reading(&drawing)).unwrap();
    assert_eq!((codes(&settled), roles(&settled)), (vec![], vec![Some(Role::Mark), None, None]));
    let alone = read("dxf", dxf(layers, "", &format!("{PLATE}, 8 help\"er")));
    assert_eq!((codes(&alone), roles(&alone)), (vec![], vec![None]));
}

#[test]
fn names_that_differ_by_more_than_case_are_two_blocks() {
    let block = |name, radius| format!("0 BLOCK, 2 {name}, 0 CIRCLE, 40 {radius}, 0 ENDBLK");
    let blocks = [block("Straße", 1), block("STRASSE", 2), block("Tür", 4)].join(", ");
    let drawing = read("dxf", dxf("", &blocks, "0 INSERT, 2 straße, 0 INSERT, 2 Strasse, 0 INSERT, 2 TÜR"));
    assert_near(length(&drawing), 7.0 * std::f64::consts::TAU, 1e-9);
}

#[test]
fn a_dimension_gives_its_text_and_what_it_spans() {
    let drawn = "0 BLOCK, 2 *D1, 0 MTEXT, 40 2, 1 \\A1;80.0, 0 ENDBLK";
    let dimensions = "0 DIMENSION, 2 *D1, 70 32, 13 0, 23 0, 14 40, 24 9, \
                      0 DIMENSION, 70 3, 1 %%c12, 10 1, 20 1, 15 1, 25 7, 0 DIMENSION, 70 2, 1 90, 0 DIMENSION, 70 1, 14 5";
    let drawing = read("dxf", dxf("", drawn, &format!("{PLATE}, {dimensions}")));
    let found = drawing.dimensions.iter().map(|dimension| (&*dimension.text, dimension.length));
    assert_eq!(Vec::from_iter(found), [("80.0", 40.0), ("Ø12", 6.0)]);
    assert_finds(&drawing, "skipped", "4 DIMENSION");
}
