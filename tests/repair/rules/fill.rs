use super::*;

#[test]
fn each_reason() {
    let black = |sketch: Sketch| sketch.filled(0, BLACK);
    let hatch = Paint { fill: Some(Colour::Rgb(BLACK)), ..Paint::default() };
    (plate() + black(word())).sure("it has no stroke", PLATE);
    (rectangle(0.0, 0.0, 100.0, 100.0) + black(word().moved(0.0, 90.0)))
        .sure("it is a caption with no stroke", (1, 0, 10_000.0));
    for artwork in [word(), window(10.0).on("Logo")] {
        (plate() + artwork.painted(hatch)).sure("it is filled artwork on a part that is only outlined", PLATE);
    }
    (plate() + window(10.0).painted(hatch)).doubted("it is filled or drawn wide, and the outline is not", PLATE);
    (plate() + black(circle(20.0, 20.0, 5.0)))
        .doubted("it looks like a hole, although it has no stroke", (1, 1, 5000.0 - disc_area(5.0)));
    let discs = repeated(3, |index| circle(120.0, 10.0 * index, 4.0).filled(index as usize, BLACK));
    (plate() + discs).gives((4, 0, 5000.0 + 3.0 * disc_area(4.0)), "fill-cut");
    let hairline = Paint { stroke_width: Some(0.1), ..Paint::default() };
    (plate().painted(hairline) + word().painted(Paint { fill: hatch.fill, ..hairline }))
        .gives(PLATE, "taken-for-engraving");
    (plate() + black(window(120.0))).doubted("it lies on no part, although it has no stroke", (2, 0, 5100.0));
    (rectangle(-9.0, -9.0, 140.0, 90.0).filled(0, [255; 3]) + plate()).doubted("it is a white background", PLATE);
    (rectangle(0.0, 0.0, 297.0, 210.0) + black(rectangle(10.0, 10.0, 200.0, 150.0)))
        .doubted("it has no stroke, although it may be a part on a sheet", (1, 0, 62_370.0));
}

#[test]
fn an_outline_with_a_stroke_may_be_filled_too() {
    let filled = |rgb| Paint { fill: Some(Colour::Rgb(rgb)), ..Paint::default() };
    let part = plate().painted(filled([200, 150, 100])) + window(10.0).painted(filled([255; 3]));
    (part + word().filled(0, BLACK)).sure("it has no stroke", HOLED);
}
