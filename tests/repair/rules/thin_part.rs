use super::*;

#[test]
fn each_reason() {
    (plate() + circle(120.0, 0.0, 0.3)).sure("it is a speck too small to cut", PLATE);
    (plate() + circle(120.0, 0.0, 0.8)).doubted("it is tiny beside the other parts", PLATE);
    (plate() + rectangle(0.0, 60.0, 90.0, 60.25))
        .doubted("it is closed, although it is no wider than a pen's stroke", (2, 0, 5022.5));
}
