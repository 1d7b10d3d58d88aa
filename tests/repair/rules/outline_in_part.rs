use super::*;

#[test]
fn each_reason() {
    holed().on("OUTER").doubted("it lies on a part, although its layer is for outlines", HOLED).has("outline-in-part");
}
