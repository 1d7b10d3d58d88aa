use super::*;

#[test]
fn each_reason() {
    let loop_with_gap = line(&[(10.5, 10.0), (20.0, 10.0), (20.0, 20.0), (10.0, 20.0), (10.0, 10.5)]);
    (plate() + hinge() + loop_with_gap).doubted("they are part of a living hinge", PLATE).has("slits-nearly-closed");
}
