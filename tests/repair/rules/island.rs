use super::*;

#[test]
fn each_reason() {
    let frame = || rectangle(-200.0, -100.0, 500.0, 300.0) + rectangle(0.0, 0.0, 240.0, 60.0) + fixing_holes(-50.0);
    let rest = 265_600.0 - FIXING_AREA;
    (frame() + two_parts()).sure("it or its neighbour has holes", (3, 5, rest + 9800.0));
    (frame() + plate().moved(5.0, 5.0) + plate().moved(110.0, 5.0))
        .doubted("it is as large as a part", (3, 3, rest + 10_000.0));
    (frame() + window(10.0)).doubted("it may be the inside of a letter", (1, 3, rest));
    (frame() + plate().moved(5.0, 5.0)).gives_with("islands = 'keep'", (1, 3, rest), "island-marked");
    let pattern =
        repeated(9, |index| rectangle(170.0 + 30.0 * index, 10.0, 190.0 + 30.0 * index, 30.0).moved(20.0, 0.0));
    (frame() + pattern).doubted("the part's pattern of holes runs on through the window", (1, 10, rest - 2800.0));
}
