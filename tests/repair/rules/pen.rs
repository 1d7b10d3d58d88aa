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
