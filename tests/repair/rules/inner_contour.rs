use super::*;

#[test]
fn each_reason() {
    let bored = |outer: f64| plate() + circle(50.0, 25.0, outer) + circle(50.0, 25.0, 5.0);
    let drilled = (1, 1, 5000.0 - disc_area(5.0));
    bored(9.0).sure("it is the rim of a countersink", drilled);
    bored(15.0).doubted("it looks like a counterbore round a smaller hole", drilled);
    let seat = rectangle(30.0, 10.0, 70.0, 40.0) + circle(50.0, 25.0, 5.0);
    (holed() + seat.clone()).doubted("it has holes in it, as a pocket has", (1, 2, drilled.2 - 100.0));
    (holed() + seat).on("Cut").doubted("it is cut, and has holes of its own", (2, 3, drilled.2 - 100.0));
    (holed() + rectangle(30.0, 10.0, 80.0, 40.0) + word().on("Engrave"))
        .doubted("it is drawn like a cut, although engraving lies in it", (1, 2, 3400.0));
    let piece =
        polygon(&[(0.0, 0.0), (200.0, 0.0), (0.0, 300.0)]) + polygon(&[(10.0, 10.0), (180.0, 10.0), (10.0, 270.0)]);
    (piece + line(&[(40.0, 40.0), (40.0, 140.0)]))
        .doubted("it follows the outline round other lines, as a seam line does", (1, 0, 30_000.0));
    let bends = repeated(2, |side| {
        line(&[(0.0, 10.0 + 30.0 * side), (100.0, 10.0 + 30.0 * side)])
            + line(&[(10.0 + 80.0 * side, 10.0), (10.0 + 80.0 * side, 40.0)])
    });
    (plate() + bends).sure("it is the field between bend lines", PLATE).has("field-marked");
}
