//! AAMA and ASTM patterns.

use nestd::geometry::{Point, Rect, Unit};
use nestd::parts::{self, Drawing, InputSettings, Part, Role};

use crate::support::*;

const GRAIN_ALONG_X: &str = "0 LINE, 8 7, 10 1, 20 1, 11 5, 21 1";

/// A right triangle with one leg of `width` along x, and one of 10 along y.
fn piece(size: &str, width: u32, rest: &str) -> String {
    format!(
        "0 BLOCK, 2 Cuff_{size}, 0 TEXT, 8 1, 1 Piece Name: Cuff, 0 TEXT, 8 1, 1 SIZE: {size}, {rest}, \
         0 POLYLINE, 8 1, 70 1, 250 2, 0 VERTEX, 10 0, 20 0, 0 VERTEX, 10 {width}, 20 0, 0 VERTEX, 10 0, 20 10, 0 SEQEND, 0 ENDBLK"
    )
}

fn pattern(blocks: &str, units: &str, sample: &str) -> String {
    let entities = format!("0 TEXT, 1 Units: {units}, 0 TEXT, 1 Sample Size: {sample}, 0 INSERT, 8 1, 2 Cuff_M");
    sections(&[("BLOCKS", blocks), ("ENTITIES", &entities)])
}

pub fn graded() -> String {
    let sample = piece("M", 30, &format!("{GRAIN_ALONG_X}, 0 TEXT, 1 Quantity: 2,1"));
    pattern(&[piece("S", 20, GRAIN_ALONG_X), sample, piece("L", 40, GRAIN_ALONG_X)].join(", "), "METRIC", "M")
}

fn single(rest: &str) -> Drawing {
    read("dxf", pattern(&piece("M", 30, rest), "METRIC", "M"))
}

fn summary(drawing: &Drawing) -> Vec<String> {
    let piece = |piece: &parts::Piece| {
        format!(
            "{} x{} {:.0}",
            piece.name.as_ref().unwrap(),
            piece.quantity,
            piece.curves.last().unwrap().path.bounds().width()
        )
    };
    drawing.pieces.iter().map(piece).collect()
}

fn only_part(drawing: &Drawing) -> Part {
    let parts = parts::assemble(drawing, "pattern", Unit::Mm, &InputSettings::default()).unwrap().parts;
    <[Part; 1]>::try_from(parts).map(|[part]| part).unwrap()
}

fn part_bounds(drawing: &Drawing) -> Vec<Rect> {
    let parts = parts::assemble(drawing, "pattern", Unit::Mm, &InputSettings::default()).unwrap().parts;
    parts.iter().map(|part| part.shape.bounds()).collect()
}

#[test]
fn a_fault_is_located_where_the_file_has_it_however_the_piece_is_turned() {
    let open = piece("M", 30, "0 LINE, 8 7, 10 1, 20 1, 11 2, 21 5, 0 TEXT, 1 Quantity: 0,1")
        .replace("70 1", "70 0")
        .replace("0 SEQEND", "0 VERTEX, 10 0, 20 2, 0 SEQEND");
    let drawing = read("dxf", pattern(&open, "METRIC", "M"));
    let refusal = parts::assemble(&drawing, "pattern", Unit::Mm, &InputSettings::default()).unwrap_err();
    assert!(["(0.0, 0.0)", "(0.0, 2.0)"].iter().all(|end| refusal.message().contains(end)), "{refusal}");
}

#[test]
fn the_sample_size_is_cut_right_and_left() {
    let drawing = read("dxf", graded());
    assert_eq!(summary(&drawing), ["Cuff x2 30", "Cuff mirrored x1 30"]);
    assert_eq!(part_bounds(&drawing), [Rect::new(0.0, 0.0, 30.0, 10.0), Rect::new(0.0, -10.0, 30.0, 0.0)]);
    assert!(drawing.pieces.iter().all(|piece| piece.rotations == Some(vec![0.0, 180.0])));
}

#[test]
fn chosen_sizes_take_the_quantity_of_the_sample() {
    let drawing = read_with("dxf", graded(), Unit::Mm, "sizes = ['s', 'L']").unwrap();
    assert_eq!(summary(&drawing), ["Cuff L x2 40", "Cuff L mirrored x1 40", "Cuff S x2 20", "Cuff S mirrored x1 20"]);
}

#[test]
fn a_size_or_quantity_is_never_guessed() {
    let refusal = read_with("dxf", graded(), Unit::Mm, "sizes = ['XL']").unwrap_err();
    assert!(refusal.code() == "size-unknown" && refusal.message().contains("XL"));
    assert_refused("dxf", graded().replace("Sample Size: M", "Note"), "size-unknown", "S, M, L");
    assert_refused("dxf", graded().replace("2,1", "a pair"), "piece-quantity-unreadable", "a pair");
    let collar = piece("S", 20, "").replace("Cuff", "Collar");
    let partly_graded = pattern(&format!("{collar}, {}", piece("M", 30, "")), "METRIC", "M");
    assert_finds(&read("dxf", partly_graded), "piece-not-in-size", "Collar");
}

#[test]
fn english_units_are_inches() {
    assert_bounds(&read("dxf", pattern(&piece("M", 30, ""), "ENGLISH", "M")), [0.0, 0.0, 762.0, 254.0]);
}

#[test]
fn the_grain_is_turned_to_run_along_x() {
    let pair = single("0 LINE, 8 7, 10 1, 20 1, 11 1, 21 5, 0 TEXT, 1 Quantity: 1,1");
    assert_eq!(part_bounds(&pair), [Rect::new(0.0, -30.0, 10.0, 0.0), Rect::new(0.0, 0.0, 10.0, 30.0)]);
    assert_finds(&single(""), "no-grain-line", "Cuff");
}

#[test]
fn layers_give_the_roles() {
    let drawing = single(&format!(
        "0 POINT, 8 4, 10 5, 0 POINT, 8 13, 10 2, 20 2, 0 POINT, 8 2, 0 CIRCLE, 8 11, 10 5, 20 4, 40 1, \
         0 CIRCLE, 8 8, 10 10, 20 3, 40 1, {PLATE}, 8 84, {PLATE}, 8 87, {GRAIN_ALONG_X}"
    ));
    let roles: Vec<_> = curves(&drawing).iter().map(|curve| curve.role.unwrap()).collect();
    assert_eq!(roles, [Role::Mark, Role::Mark, Role::Hole, Role::Mark, Role::Outline]);
    assert_finds(&drawing, "skipped", "layer 84");
}

#[test]
fn a_half_piece_is_unfolded_with_its_cut_outs_and_marks() {
    let rest = format!("0 CIRCLE, 8 11, 10 5, 20 4, 40 1, 0 POINT, 8 13, 10 2, 20 2, {GRAIN_ALONG_X}");
    let drawing = single(&format!("0 LINE, 8 6, 10 0.02, 20 0, 11 0.02, 21 10, {rest}"));
    let part = only_part(&drawing);
    assert_near(part.shape.outline.area(), 300.0, 0.5);
    assert_eq!((part.shape.holes.len(), part.marks.len()), (2, 2));
    let about_the_slope = single(&format!("0 LINE, 8 6, 10 30, 20 0, 11 0, 21 10, {GRAIN_ALONG_X}"));
    assert_bounds(&about_the_slope, [0.0, 0.0, 30.0, 18.0]);
}

#[test]
fn a_piece_that_is_already_whole_is_not_unfolded() {
    assert_eq!(area(&single("0 LINE, 8 6, 10 5, 20 0, 11 5, 21 8")), 150.0);
}

#[test]
fn a_layer_named_1_does_not_make_a_pattern() {
    let drawing = read("dxf", dxf("", &format!("0 BLOCK, 2 A, {PLATE}, 8 1, 0 ENDBLK"), "0 INSERT, 2 A"));
    assert_eq!(curves(&drawing)[0].role, None);
}

#[test]
fn a_pattern_without_keywords_is_known_by_its_layers() {
    let file = |label: &str, layer| {
        let block = format!(
            "0 BLOCK, 2 A, {PLATE}, 8 1, 0 CIRCLE, 8 {layer}, 10 9, 20 9, 40 5, {GRAIN_ALONG_X}, 0 TEXT, 8 1, 1 {label}, 0 ENDBLK"
        );
        read("dxf", dxf("", &block, "0 INSERT, 2 A"))
    };
    let drawing = file("Cut 1", "8");
    assert_eq!((codes(&drawing), only_part(&drawing).shape.holes.len()), (vec!["pattern-by-layers"], 0));
    assert_finds(&file("Front cut 2", "8"), "count-in-label", "cut 2");
    assert_eq!(curves(&file("Cut 1", "Holes"))[0].role, None);
    let blocks =
        format!("0 BLOCK, 2 A, {PLATE}, 8 1, {GRAIN_ALONG_X}, 0 ENDBLK, 0 BLOCK, 2 Bolt, 0 CIRCLE, 40 1, 0 ENDBLK");
    assert_eq!(curves(&read("dxf", dxf("", &blocks, "0 INSERT, 2 A, 0 INSERT, 2 Bolt"))).len(), 3);
}

#[test]
fn what_is_tagged_nm_is_not_mirrored() {
    let drawing = single(
        "0 LINE, 8 6, 11 0, 21 10, 0 CIRCLE, 8 11, 10 5, 20 4, 40 1, 0 CIRCLE, 8 11, 10 9, 20 3, 40 1, 0 TEXT, 8 11, 10 10, 20 3, 1 NM, \
         0 POINT, 8 13, 10 2, 20 2, 0 TEXT, 8 13, 10 2, 20 2, 1 nm",
    );
    let part = only_part(&drawing);
    assert_eq!((part.shape.holes.len(), part.marks.len()), (3, 1));
}

#[test]
fn each_piece_keeps_its_fabric_in_every_size() {
    let lining = piece("M", 20, "0 TEXT, 1 Material: Silk").replace("Cuff", "Lining");
    let blocks = [piece("M", 30, "0 TEXT, 1 Fabric: Wool"), piece("L", 40, ""), lining].join(", ");
    let fabrics = |drawing: &Drawing| {
        drawing.pieces.iter().map(|piece| piece.garment.clone().unwrap().fabric.unwrap()).collect::<Vec<_>>()
    };
    let drawing = read("dxf", pattern(&blocks, "METRIC", "M"));
    assert_eq!(fabrics(&drawing), ["Wool", "Silk"]);
    assert_finds(&drawing, "several-fabrics", "Silk, Wool");
    assert_eq!(
        fabrics(&read_with("dxf", pattern(&blocks, "METRIC", "M"), Unit::Mm, "sizes = ['L']").unwrap()),
        ["Wool"]
    );
}

/// The corners of each mark, to a tenth.
fn marks(drawing: &Drawing) -> Vec<String> {
    let corner =
        |Point { x, y }| format!("{:.1},{:.1}", (x * 10.0).round() / 10.0 + 0.0, (y * 10.0).round() / 10.0 + 0.0);
    let marks = curves(drawing).into_iter().filter(|curve| curve.role == Some(Role::Mark));
    marks
        .map(|mark| mark.path.vertices.iter().map(|vertex| corner(vertex.point)).collect::<Vec<_>>().join(" "))
        .collect()
}

#[test]
fn a_notch_keeps_its_kind_depth_width_and_angle() {
    for (notch, corners) in [
        ("8 4, 30 4, 50 90", "10.0,0.0 10.0,4.0"),
        ("8 4, 30 5, 50 143.13", "10.0,0.0 6.0,3.0"),
        ("8 4, 50 270", "10.0,0.0 10.0,3.0"),
        ("8 4, 30 -4, 39 2", "11.0,0.0 10.0,4.0 9.0,0.0"),
        ("8 80, 30 4, 39 2", "10.0,0.0 10.0,4.0 11.0,4.0 9.0,4.0"),
        ("8 81, 30 4, 39 2", "11.0,0.0 11.0,4.0 9.0,4.0 9.0,0.0"),
        ("8 82, 30 4, 39 2", "10.0,0.0 10.0,4.0 8.0,0.0"),
        ("8 83, 30 4, 39 2", "11.0,0.0 11.0,3.0 9.0,3.0 9.0,0.0"),
        ("8 4", "10.0,0.0"),
        ("8 13, 20 3, 30 4", "12.0,3.0 8.0,3.0"),
    ] {
        assert_eq!(marks(&single(&format!("0 POINT, 10 10, {notch}"))), [corners], "{notch}");
    }
    assert_near(curves(&single("0 POINT, 10 10, 8 83, 30 4, 39 2"))[0].path.bounds().y1, 4.0, 1e-9);
    assert_eq!(
        marks(&single("0 LINE, 8 6, 11 0, 21 10, 0 POINT, 8 4, 10 10, 30 5, 50 143.13"))[1],
        "-10.0,0.0 -6.0,3.0"
    );
}

#[test]
fn a_notch_reaches_the_cut_file() {
    let file =
        pattern(&piece("M", 30, &format!("0 POINT, 8 4, 10 10, 30 3, 39 8, 50 90, {GRAIN_ALONG_X}")), "METRIC", "M");
    let parts = nestd::read_drawing("cuff.dxf", file.as_bytes(), Unit::Mm).unwrap().parts;
    let mut cut_file = Vec::new();
    nestd::Job::new(parts, [nestd::Stock::strip(50.0)])
        .with_stages(["ff"])
        .nest()
        .unwrap()
        .write_dxf(0, &mut cut_file)
        .unwrap();
    let drawing = read("dxf", cut_file);
    let notch = curves(&drawing).into_iter().filter(|curve| &*curve.style.layer == "4");
    assert_near(notch.map(|curve| curve.path.length()).sum(), 10.0, 1e-6);
}

#[test]
fn a_graded_size_takes_its_notches_fold_and_tags_from_the_sample() {
    let hole = "0 CIRCLE, 8 11, 10 5, 20 4, 40 1";
    let sample = piece(
        "M",
        30,
        &format!("0 POINT, 8 4, 10 15, 30 4, 50 90, 0 LINE, 8 6, 11 0, 21 10, {hole}, 0 TEXT, 8 11, 10 6, 20 4, 1 NM"),
    );
    let large = |block: String| {
        read_with("dxf", pattern(&format!("{sample}, {block}"), "METRIC", "M"), Unit::Mm, "sizes = ['L']").unwrap()
    };
    let drawing = large(piece("L", 40, hole));
    assert_eq!(marks(&drawing), ["20.0,0.0 20.0,4.0", "-20.0,0.0 -20.0,4.0"]);
    let part = only_part(&drawing);
    assert_eq!((part.shape.outline.area().round(), part.shape.holes.len()), (400.0, 1));
    assert!(!codes(&drawing).contains(&"not-graded"));
    assert_finds(&large(piece("L", 40, hole).replace("0 SEQEND", "0 VERTEX, 10 -1, 20 5")), "not-graded", "notches");
}

#[test]
fn a_piece_with_no_size_belongs_to_the_garment_of_every_size() {
    let pocket = piece("M", 12, "").replace("Cuff", "Pocket").replace("SIZE: M", "Note");
    let blocks = [piece("M", 30, ""), piece("XXL", 40, ""), pocket].join(", ");
    let drawing = read_with("dxf", pattern(&blocks, "METRIC", "M"), Unit::Mm, "sizes = ['m', '2xl']").unwrap();
    assert_eq!(summary(&drawing), ["Cuff M x1 30", "Cuff XXL x1 40", "Pocket M x1 12", "Pocket XXL x1 12"]);
}

#[test]
fn a_piece_that_asks_for_matching_or_a_folded_lay_is_doubted() {
    for (asks, what) in [
        ("0 LINE, 8 9, 10 1, 20 1, 11 5, 21 1", "stripe or plaid"),
        ("0 TEXT, 8 15, 1 Match plaid at side seam", "stripe or plaid"),
        ("0 TEXT, 8 1, 1 Fold: Y", "fold"),
        ("0 TEXT, 8 15, 1 Cut 1 on the fold", "fold"),
        ("0 TEXT, 8 15, 1 Tubular knit", "fold"),
    ] {
        assert_finds(&single(asks), "lay-not-supported", what);
    }
    for plain in ["0 TEXT, 8 1, 1 Fold: N", "0 TEXT, 8 15, 1 On fold, 0 LINE, 8 6, 10 0, 20 0, 11 30, 21 0"] {
        assert!(single(plain).findings.iter().all(|finding| finding.code() != "lay-not-supported"), "{plain}");
    }
}
