use super::*;

#[test]
fn each_reason() {
    let sheet = rectangle(0.0, 0.0, 240.0, 60.0) + two_parts();
    let both = sheet.clone() + sheet.moved(0.0, 100.0);
    both.doubted("nothing says that it only shows the other sheet again", (4, 4, 19_600.0));
    (both + text(0.0, -20.0, "Back face"))
        .doubted("another has the same outlines, and the drawing speaks of faces", TWO_PARTS);
}
