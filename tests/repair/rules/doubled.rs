use super::*;

#[test]
fn each_reason() {
    (holed() + rectangle(0.25, 0.25, 99.75, 49.75)).doubted("it runs a hair inside another all round", HOLED);
}
