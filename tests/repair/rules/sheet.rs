use super::*;

fn gussets() -> Sketch {
    repeated(2, |index| polygon(&[(0.0, 0.0), (60.0, 0.0), (0.0, 50.0)]).moved(10.0 + 70.0 * index, 10.0))
}

fn panels() -> Sketch {
    repeated(3, |index| rectangle(5.0 + 197.0 * index, 5.0, 195.0 + 197.0 * index, 295.0))
}

#[test]
fn each_reason_for_a_sheet() {
    let page = || rectangle(-20.0, -20.0, 277.0, 190.0);
    (titled_sheet() + plate()).sure("it has a title block", PLATE);
    (titled_sheet() + plate().moved(500.0, 0.0)).doubted("it has a title block and nothing else", PLATE);
    (page() + plate().on("OUTER")).sure("what lies in it is on a layer for outlines", PLATE);
    (page().on("Frame") + plate()).sure("its layer is named after a frame", PLATE);
    (page() + rectangle(-10.0, -10.0, 267.0, 180.0) + plate()).sure("it is a page with a border", PLATE);
    let because = "what lies in it has holes or labels of its own";
    (rectangle(0.0, 0.0, 240.0, 60.0) + two_parts()).sure(because, TWO_PARTS);
    (rectangle(0.0, 0.0, 240.0, 200.0) + two_parts()).doubted(because, TWO_PARTS);
    (rectangle(0.0, 0.0, 600.0, 300.0) + panels())
        .doubted("it has a standard size and is well filled", (3, 0, 165_300.0));
    (page() + gussets()).doubted("the shapes in it are as large as parts", (2, 0, 3000.0));
}

#[test]
fn each_reason_for_a_plate() {
    (plate().on("Frame") + window(10.0)).doubted("only its layer's name speaks for a frame", HOLED);
    (rectangle(-20.0, -20.0, 250.0, 80.0) + rectangle(-15.0, -15.0, 245.0, 75.0) + two_parts())
        .doubted("its inner border may be a window with parts in it", (3, 3, 13_400.0));
    let border = polygon(&[(2.0, 2.0), (98.0, 2.0), (98.0, 48.0), (12.0, 48.0), (2.0, 38.0)]);
    (plate() + border + window(10.0)).doubted("the contour in it may be a border on a plate", (1, 1, 634.0));
    (rectangle(0.0, 0.0, 620.0, 320.0) + panels())
        .doubted("it has no standard size, although it is well filled", (1, 3, 33_100.0));
    (rectangle(0.0, 0.0, 500.0, 400.0) + gussets())
        .doubted("it has no standard size, although the shapes in it are as large as parts", (1, 2, 197_000.0));
    (rectangle(0.0, 0.0, 297.0, 210.0) + window(10.0))
        .doubted("only its size, that of a page, speaks for a frame", (1, 1, 62_270.0));
}

#[test]
fn a_tray_with_loose_parts_beside_it_is_no_sheet() {
    let walls = repeated(2, |index| plate().moved(110.0 * index, 330.0));
    (rectangle(0.0, 0.0, 620.0, 320.0) + panels() + walls).surely_gives((3, 3, 43_100.0), "");
}
