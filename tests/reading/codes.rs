//! The notes on garment patterns.

use nestd::geometry::Unit;

use crate::garment::graded;
use crate::support::*;

/// A pattern of one piece that has no size.
fn ungraded(rest: &str) -> String {
    let piece = format!(
        "0 BLOCK, 2 Cuff, 0 TEXT, 8 1, 1 Piece Name: Cuff, {rest}, 0 POLYLINE, 8 1, 70 1, 0 VERTEX, 10 0, 20 0, \
         0 VERTEX, 10 30, 20 0, 0 VERTEX, 10 0, 20 10, 0 SEQEND, 0 ENDBLK"
    );
    sections(&[("BLOCKS", &piece), ("ENTITIES", "0 TEXT, 1 Units: METRIC, 0 INSERT, 8 1, 2 Cuff")])
}

#[test]
fn a_size_that_was_not_chosen_is_told() {
    assert_finds(&read("dxf", graded()), "sample-size-taken", "sample size M");
    let drawing = read_with("dxf", ungraded(""), Unit::Mm, "sizes = ['L']").unwrap();
    assert_finds(&drawing, "sizes-ignored", "names no sizes");
    assert_eq!(drawing.pieces.len(), 1);
}

#[test]
fn a_notch_of_negative_depth_stays_inside_its_piece() {
    let drawing = read("dxf", ungraded("0 POINT, 8 4, 10 10, 20 0, 30 -3"));
    assert_finds(&drawing, "notch-outward", "Cuff");
    assert_bounds(&drawing, [0.0, 0.0, 30.0, 10.0]);
}
