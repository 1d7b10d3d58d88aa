use super::*;

#[test]
fn each_reason() {
    for turn in [0.0, 90.0, 180.0] {
        (plate() + word())
            .turned(turn)
            .doubted("it is drawn like the holes, although it may be a label", (1, 3, 5000.0 - WORD_AREA));
    }
    let found = (plate() + word() + letter_p()).doubted("the insides of its letters would fall out", PLATE);
    assert_eq!(found.parts[0].marks.len(), 5);
    (plate() + word().moved(0.0, 40.0)).doubted("it looks like a caption beside the parts", PLATE);
}

#[test]
fn slots_and_the_letters_of_a_sign_are_no_label() {
    let slot = |index: f64| polygon(&[(0.0, 0.0), (2.0, 0.0), (2.0, 22.0 + 2.0 * index), (0.0, 20.0 + 2.0 * index)]);
    (plate() + repeated(4, |index| slot(index).moved(30.0 + 5.0 * index, 10.0))).surely_gives((1, 4, 4808.0), "");
    word().surely_gives((3, 0, WORD_AREA), "");
}
