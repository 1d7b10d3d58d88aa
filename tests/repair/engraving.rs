//! Fills, second colours and pockets: what lies on a part and is not cut through.

use super::*;

const BLACK: [u8; 3] = [0; 3];
const PLATE: (usize, usize, f64) = (1, 0, 5000.0);

/// Three letters L of 32 mm² each.
fn letters() -> Sketch {
    let letter = polygon(&[(0.0, 0.0), (6.0, 0.0), (6.0, 2.0), (2.0, 2.0), (2.0, 12.0), (0.0, 12.0)]);
    repeated(3, |index| letter.clone().moved(40.0 + 8.0 * index, 20.0))
}

fn window(x: f64) -> Sketch {
    rectangle(x, 5.0, x + 10.0, 15.0)
}

#[test]
fn fills_on_a_stroked_part_are_engraved_and_may_overlap_each_other_and_the_edge() {
    let art = rectangle(-5.0, 20.0, 60.0, 30.0).filled(0, BLACK) + rectangle(40.0, 10.0, 50.0, 40.0).filled(1, BLACK);
    for outline in [plate().coloured(1), plate().exploded()] {
        let found =
            (outline + art.clone() + circle(80.0, 25.0, 3.0).filled(2, BLACK)).surely_gives(PLATE, "fill-engraved");
        assert!(found.parts[0].marks.len() >= 3);
        assert!(found.parts[0].marks.iter().all(|mark| mark.path.bounds().x0 > -1e-3));
    }
}

#[test]
fn fills_by_themselves_are_parts() {
    (plate() + window(10.0)).filled(0, BLACK).surely_gives((1, 1, 4900.0), "");
    (plate() + plate().filled(0, [200; 3])).surely_gives(PLATE, "");
}

#[test]
fn a_fill_that_may_be_a_hole_or_a_part_is_cut_in_doubt() {
    (plate() + circle(20.0, 20.0, 5.0).filled(0, BLACK)).doubts("fill-cut", (1, 1, 5000.0 - disc_area(5.0)), PLATE);
    (plate() + window(120.0).filled(0, BLACK)).doubts("fill-cut", (2, 0, 5100.0), PLATE);
    (rectangle(0.0, 0.0, 100.0, 100.0) + letters().moved(0.0, 90.0).filled(0, BLACK))
        .surely_gives((1, 0, 10_000.0), "fill-engraved");
}

#[test]
fn a_white_background_is_left_out() {
    let page = rectangle(-10.0, -10.0, 140.0, 90.0).filled(0, [255; 3]);
    (page + plate()).doubts("background-left-out", PLATE, (1, 1, 10_000.0));
}

#[test]
fn holes_may_have_a_colour_of_their_own() {
    (plate() + (window(10.0) + window(30.0)).coloured(5)).surely_gives((1, 2, 4800.0), "");
    (plate() + window(10.0) + window(30.0).on("Tapped").coloured(2)).surely_gives((1, 2, 4800.0), "");
}

#[test]
fn lettering_in_a_second_colour_or_layer_is_engraved() {
    let holed = plate() + window(10.0);
    (holed.clone() + letters().coloured(3)).doubts("taken-for-engraving", (1, 1, 4900.0), (1, 4, 4804.0));
    let strokes = repeated(4, |index| line(&[(70.0 + 3.0 * index, 20.0), (71.0 + 3.0 * index, 30.0 + index)]));
    (holed + (letters() + strokes).on("Name")).surely_gives((1, 1, 4900.0), "pen-engraved");
}

#[test]
fn a_third_pure_colour_is_engraved_and_an_artists_colour_is_cut() {
    let holed = plate() + (window(10.0) + window(30.0)).coloured(5);
    (holed.clone() + window(50.0).coloured(3)).doubts("taken-for-engraving", (1, 2, 4800.0), (1, 3, 4700.0));
    (holed + window(50.0).coloured(34)).doubts("maybe-engraved", (1, 3, 4700.0), (1, 2, 4800.0));
}

#[test]
fn a_small_part_in_its_own_colour_is_no_engraving() {
    let small = rectangle(1100.0, 0.0, 1160.0, 40.0) + letters().moved(1070.0, 0.0);
    (rectangle(0.0, 0.0, 1000.0, 900.0) + small.on("Tag").coloured(3)).surely_gives((2, 3, 902_304.0), "");
}

#[test]
fn pockets_keep_their_layer() {
    let panel = plate().on("CUT_OUTSIDE_18MM") + window(10.0).on("CUT_INSIDE_18MM") + window(30.0).on("POCKET_18MM");
    for layer in ["POCKET_6MM", "6mm deep", "CUT_INSIDE_9MM"] {
        let found = (panel.clone() + window(50.0).on(layer)).surely_gives((1, 2, 4800.0), "pockets-kept");
        assert_eq!(&*found.parts[0].marks[0].style.layer, layer);
    }
}

#[test]
fn a_part_that_is_called_pocket_is_not_lost() {
    plate().on("Pocket").surely_gives(PLATE, "");
    (plate() + rectangle(120.0, 0.0, 150.0, 30.0).on("Pocket")).doubts("shape-left-out", PLATE, (2, 0, 5900.0));
}

#[test]
fn a_counterbore_is_cut_at_its_small_diameter() {
    let (chosen, other) = ((1, 1, 5000.0 - disc_area(5.0)), (2, 1, 5000.0 - disc_area(15.0) + disc_area(5.0)));
    (plate() + circle(50.0, 25.0, 15.0) + circle(50.0, 25.0, 5.0)).doubts("counterbore", chosen, other);
}

#[test]
fn shapes_that_are_filled_or_wide_unlike_the_outline_are_engraved_in_doubt() {
    let hairline = Paint::default();
    for paint in [Paint { fill: Some(Colour::Rgb(BLACK)), ..hairline }, Paint { stroke_width: Some(1.0), ..hairline }] {
        (plate() + window(10.0).painted(paint)).doubts("taken-for-engraving", PLATE, (1, 1, 4900.0));
    }
}

#[test]
fn a_caption_in_its_own_colour_is_doubted() {
    (plate() + letters().moved(0.0, 40.0).coloured(5)).doubts("maybe-engraved", (4, 0, 5096.0), PLATE);
}

#[test]
fn a_seam_line_round_a_grain_line_is_no_hole() {
    let piece =
        polygon(&[(0.0, 0.0), (200.0, 0.0), (0.0, 300.0)]) + polygon(&[(10.0, 10.0), (180.0, 10.0), (10.0, 270.0)]);
    (piece + line(&[(40.0, 40.0), (40.0, 140.0)])).doubts("seam-line", (1, 0, 30_000.0), (1, 1, 7900.0));
}

#[test]
fn a_layer_that_is_named_after_artwork_is_engraved_in_doubt() {
    (plate() + window(10.0).on("Logo")).doubts("taken-for-engraving", PLATE, (1, 1, 4900.0));
}
