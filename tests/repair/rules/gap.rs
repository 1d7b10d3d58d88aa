use super::*;

/// A rectangle with a gap in the middle of its lower side.
fn with_gap(x0: f64, y0: f64, x1: f64, y1: f64, gap: f64) -> Sketch {
    let middle = x0.midpoint(x1);
    line(&[(middle + gap / 2.0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0), (middle - gap / 2.0, y0)])
}

fn tabbed_window(x: f64, y: f64) -> Sketch {
    with_gap(x, y, x + 10.0, y + 10.0, 0.6)
}

#[test]
fn each_reason() {
    let windows = repeated(3, |index| tabbed_window(10.0 + 20.0 * index, 10.0));
    for outline in [plate(), with_gap(0.0, 0.0, 100.0, 50.0, 0.6)] {
        (outline + windows.clone()).doubted("they look like holding tabs", (1, 3, 4700.0)).has("taken-for-closed");
    }
    let knock_out = arc((20.0, 25.5), (40.0, 25.5), -0.95) + arc((20.0, 24.5), (40.0, 24.5), 0.95);
    assert_eq!(slit_count(&(plate() + knock_out).doubted("it looks like a knock-out", PLATE)), 2);
    let pattern = repeated(3, |row| repeated(7, |column| tabbed_window(5.0 + 13.0 * column, 5.0 + 14.0 * row)));
    assert_eq!(slit_count(&(plate() + pattern).doubted("it is one of a pattern, as in a living hinge", PLATE)), 21);
    (holed() + tabbed_window(50.0, 20.0).coloured(5))
        .doubted("it is open and has a pen of its own, although it looks like a hole", HOLED);
    let beside = |gap| holed() + with_gap(120.0, 0.0, 180.0, 50.0, gap).coloured(5);
    beside(1.0).doubted("it nearly closes, and is as large as a part", (2, 1, 7900.0));
    beside(40.0).doubted("it is wide open, and has a pen of its own", HOLED);
}
