use super::*;

fn notch() -> Sketch {
    rectangle(40.0, -3.0, 50.0, 10.0)
}

fn other_plate() -> Sketch {
    rectangle(90.0, 10.0, 170.0, 60.0)
}

#[test]
fn each_reason() {
    (plate() + notch()).doubted("it lies across a part's edge", (1, 0, 4900.0));
    (plate().on("OUTER") + notch().on("INNER")).doubted("its layer is for holes", (1, 0, 4900.0));
    let groove =
        (plate() + rectangle(-3.0, 30.0, 103.0, 37.0)).doubted("it runs right across a part, as a groove does", PLATE);
    assert!(groove.parts[0].marks[0].path.closed);
    let seat = rectangle(30.0, -3.0, 60.0, 25.0) + window(40.0);
    (plate() + seat).doubted("it lies over a part's edge, and has holes in it", HOLED);
    (plate() + other_plate()).doubted("it looks like a part, although it overlaps another", (2, 0, 9000.0));
    ((plate() + other_plate()).on("OUTER") + window(140.0).moved(0.0, 20.0))
        .doubted("its layer is for outlines", (2, 1, 8900.0));
    (holed() + window(15.0).on("Seat")).doubted("both are holes, although their layers differ", (1, 1, 4850.0));
    let flush = rectangle(0.0, 0.0, 10.0, 10.0) + rectangle(40.0, 0.0, 43.0, 20.0);
    (plate() + flush).sure("it runs along the part's edge", (1, 0, 4840.0));
    (plate() + circle(50.0, 5.0, 5.0)).surely_gives((1, 1, 5000.0 - disc_area(5.0)), "contours-touch");
    let filled = |other: Sketch| plate().filled(0, BLACK) + other.filled(1, BLACK);
    filled(other_plate()).sure("their fills show as one shape", (1, 0, 8600.0)).has("fills-joined");
    filled(other_plate().moved(9.7, 0.0)).doubted("their fills overlap by a hair", (1, 0, 8988.0));
}

#[test]
fn letters_that_overlap_keep_their_insides_and_enclose_new_ones() {
    let letter_o = (plate() + rectangle(60.0, 10.0, 90.0, 40.0)).filled(0, BLACK);
    let letter_c = [
        (80.0, 5.0),
        (150.0, 5.0),
        (150.0, 45.0),
        (95.0, 45.0),
        (95.0, 35.0),
        (140.0, 35.0),
        (140.0, 15.0),
        (80.0, 15.0),
    ];
    (letter_o + polygon(&letter_c).filled(1, BLACK)).sure("their fills show as one shape", (1, 2, 5350.0));
}

#[test]
fn a_notch_that_reaches_a_hole_lays_it_open() {
    (plate() + notch() + rectangle(35.0, 8.0, 55.0, 18.0)).doubted("it lies across a part's edge", (1, 0, 4720.0));
}

#[test]
fn a_hole_on_a_shared_edge_is_a_notch_in_both_parts() {
    (plate() + line(&[(15.0, 0.0), (15.0, 50.0)]).on("Cut") + window(10.0))
        .doubted("it lies across a part's edge", (2, 0, 4900.0));
}
