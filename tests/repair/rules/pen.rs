use super::*;

#[test]
fn each_reason_to_engrave() {
    let lettering = || word() + letter_p();
    (holed() + lettering().coloured(3)).sure("they are lettering", HOLED);
    (holed() + lettering().on("Text")).sure("their layer's name and their shapes say so", HOLED);
    (holed() + window(50.0).on("Logo")).doubted("their layer is named after artwork", HOLED);
    (holed() + circle(50.0, 0.0, 2.0).coloured(5)).doubted("they reach past the edges of the parts", HOLED);
    (holed() + (window(50.0) + window(60.0)).coloured(5)).doubted("they look like artwork", HOLED);
    for other in [word(), window(50.0)] {
        (holed() + other.coloured(3)).doubted("the holes have another colour", HOLED);
    }
    let because = "holes or engraving lie in them, which nobody puts on waste";
    (holed() + rectangle(3.0, 3.0, 97.0, 47.0).on("PCB") + fixing_holes(80.0))
        .doubted(because, (1, 3, 4900.0 - FIXING_AREA));
    (plate() + rectangle(20.0, 10.0, 80.0, 40.0).coloured(5) + word().filled(0, BLACK)).doubted(because, PLATE);
    let arrow = line(&[(0.0, -9.0), (100.0, -9.0)]) + polygon(&[(0.0, -9.0), (4.0, -8.0), (4.0, -10.0)]);
    (holed() + arrow.coloured(5)).sure("they are call-outs, with only arrowheads and letters closed", HOLED);
    (holed().filled(0, [200, 150, 100]) + window(50.0).filled(1, BLACK))
        .doubted("their fill shows on the part's", HOLED);
    let zero = rectangle(50.0, 20.0, 57.0, 32.0) + rectangle(52.0, 22.0, 55.0, 30.0);
    (plate() + zero.coloured(5)).doubted("they look like artwork", PLATE);
    let knobs = circle(80.0, 10.0, 5.0) + circle(80.0, 40.0, 5.0) + rectangle(110.0, 0.0, 115.0, 5.0);
    (plate() + fixing_holes(80.0) + knobs.coloured(3))
        .doubted("most of them only go round the holes of another pen", (1, 2, 5000.0 - FIXING_AREA));
}

#[test]
fn each_reason_to_cut() {
    (plate() + word().coloured(3))
        .doubted("they are closed, although they have a colour of their own", (1, 3, 5000.0 - WORD_AREA));
    (holed() + window(50.0).coloured(34))
        .doubted("they look like holes, although they have a colour of their own", (1, 2, 4800.0));
    (holed().on("Cut") + window(50.0).on("Display"))
        .doubted("they are closed, although another layer is named as the one that is cut", (1, 2, 4800.0));
    let gusset = |index: f64| polygon(&[(0.0, 60.0), (6.0, 60.0), (0.0, 66.0)]).moved(10.0 * index, 0.0);
    (plate() + repeated(3, gusset).coloured(5))
        .doubted("they lie beside the parts, although they look like a caption", (4, 0, 5054.0));
}

#[test]
fn irregular_holes_beside_a_hinge_of_their_colour_are_never_engraved_in_silence() {
    let found = (plate() + (word().moved(-35.0, 0.0) + hinge()).coloured(5)).read("").unwrap();
    assert!(found.findings.iter().any(|finding| finding.level() == Level::Doubt));
}

#[test]
fn a_part_of_another_colour_in_a_window_is_no_lettering() {
    let frame = rectangle(-50.0, -50.0, 150.0, 100.0) + rectangle(-5.0, -5.0, 105.0, 55.0) + fixing_holes(-20.0);
    let part = holed() + repeated(5, |index| circle(40.0 + 10.0 * index, 25.0, 3.0));
    (frame + part.coloured(5)).gives((2, 9, 28_300.0 - 3.5 * FIXING_AREA), "island-freed");
}
