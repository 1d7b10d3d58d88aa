use super::*;

#[test]
fn each_reason() {
    polygon(&[(0.0, 0.0), (105.0, 0.0), (100.0, -5.0), (100.0, 50.0), (0.0, 50.0)]).doubted("they are small", PLATE);
}
