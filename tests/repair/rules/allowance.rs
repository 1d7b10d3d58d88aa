use super::*;

#[test]
fn each_reason() {
    let round = rectangle(-10.0, -10.0, 110.0, 60.0).dashed();
    let found = (plate() + round.clone()).doubted("it looks like a seam allowance", (1, 0, 8400.0));
    assert_eq!(found.parts[0].marks.len(), 1, "the seam is marked");
    (holed() + round).doubted("the part has holes, as few garment pieces do", HOLED).has("seam-allowance");
}

#[test]
fn a_fold_has_no_allowance() {
    let three_sides = line(&[(0.0, 0.0), (0.0, -10.0), (110.0, -10.0), (110.0, 60.0), (0.0, 60.0), (0.0, 50.0)]);
    (plate() + three_sides.exploded().dashed()).doubted("it looks like a seam allowance", (1, 0, 7700.0));
}

#[test]
fn a_dashed_box_far_round_a_part_is_no_allowance() {
    (plate() + rectangle(-200.0, -200.0, 300.0, 250.0).dashed()).surely_gives(PLATE, "broken-lines");
}
