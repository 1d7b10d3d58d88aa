use super::*;

#[test]
fn each_reason() {
    let two = |first, second| plate().on(first) + plate().moved(0.0, 60.0).on(second);
    two("3mm ply", "6mm ply")
        .doubted("the layers state different depths, and nothing says which this stock has", (2, 0, 10_000.0));
    two("18mm ply", "CUT_18.2MM").surely_gives((2, 0, 10_000.0), "");
}
