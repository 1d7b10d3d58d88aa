//! review.html in a real browser: click, save, nest again, and see what is cut.

use crate::browser::Browser;
use crate::common::Shop;
use crate::drawings::*;

const WIDE: u32 = 1300;
const NARROW: u32 = 360;

/// A plate of 200 x 100 with a round hole in its middle, a blue square hole and a small hole. It raises no doubt.
fn plain_plate() -> String {
    let square = coloured(&rectangle(20.0, 20.0, 20.0, 20.0), 5).replacen("8\n0\n", "8\nCUT\n", 1);
    dxf(&[rectangle(0.0, 0.0, 200.0, 100.0), circle(100.0, 50.0, 40.0), circle(170.0, 30.0, 6.0), square])
}

#[test]
#[ignore = "needs Chromium"]
fn two_doubts_and_a_refusal_are_settled_with_a_click_each_whatever_the_files_are_called() {
    let shop = Shop::new();
    let open = line(&[(0.0, 0.0), (80.0, 0.0), (80.0, 40.0), (0.0, 40.0), (0.0, 5.0)]);
    let text = "0\nTEXT\n8\n0\n10\n5\n20\n70\n40\n3\n1\n</script><script>document.title='run'</script>\n".to_owned();
    shop.put("in/<img src=x onerror=document.title='run'>\"lid.dxf", lid_in_inches()).put("in/open.dxf", dxf(&[open]));
    shop.put("in/plate.dxf", dxf(&[doubted_plate(0, 0.0, 60.0), vec![text]].concat())).nest("in").exits(3);
    let mut browser = Browser::open(&shop.path("out/review.html"), NARROW);
    for choice in ["101.6 x 50.8 mm", "Close the gap of 5 mm", "Make a part of the 20 x 17 mm island"] {
        browser.click(".choice", choice);
    }
    assert_eq!(browser.evaluate("document.querySelector('#progress').textContent"), "3 of 3 questions answered.");
    assert_eq!(browser.evaluate("[document.title, document.images.length].join()"), "Review in,0");
    assert_eq!(browser.evaluate("document.documentElement.scrollWidth <= innerWidth"), true);
    browser.save_into(&shop.path("in"));

    shop.nest("in --strict").exits(0);
    assert_eq!(shop.reported().parts(), ["101.6x50.8 2h 0s", "120x60 3h 0s", "20x17 0h 0s", "80x40 0h 0s"]);

    // The new page shows what was answered, and one answer can be changed without the others.
    let mut browser = Browser::open(&shop.path("out/review.html"), WIDE);
    browser.click(".choice", "Only mark the 20 x 17 mm island");
    browser.save_into(&shop.path("in"));
    shop.nest("in --strict").exits(0);
    assert_eq!(shop.reported().parts(), ["101.6x50.8 2h 0s", "120x60 3h 0s", "80x40 0h 0s"]);
}

#[test]
#[ignore = "needs Chromium"]
fn a_line_a_pen_and_the_scale_can_be_changed_where_nestd_was_sure() {
    let shop = Shop::new();
    shop.put("in/plate.dxf", plain_plate()).run("inspect in/plate.dxf --strict --review page.html").exits(0);
    let mut browser = Browser::open(&shop.path("page.html"), WIDE);
    // The plate fills 88% of the picture, so this is the right edge of the round hole.
    browser.click_at(".viewer canvas", "", "(box) => [20 * 0.88 * Math.min(box.width / 200, box.height / 100), 0]");
    browser.click("button[data-role]", "Mark");
    browser.evaluate("document.querySelector('input.length').select(); document.querySelector('input.length').focus()");
    browser.press("60,0\n");
    browser.evaluate("document.querySelector('select[aria-label*=blue]').focus()");
    browser.press("↓↓↓↓");
    browser.save_into(&shop.path("in"));

    shop.nest("in --strict").exits(0);
    assert_eq!(shop.reported().parts(), ["300x150 1h 0s"]);
    assert_eq!(shop.seen("in/plate.dxf", &[&shop.text("in/plate answers.toml")]).0["parts"][0]["marks"], 1);
}

#[test]
#[ignore = "needs Chromium"]
fn a_contour_of_loose_lines_is_picked_whole_and_its_neighbour_is_not() {
    let shop = Shop::new();
    let loose = |left: f64| {
        let corners = [(left, 30.0), (left + 40.0, 30.0), (left + 40.0, 70.0), (left, 70.0), (left, 30.0)];
        corners.windows(2).map(line).collect()
    };
    // The middle of the picture is on the window that is drawn twice.
    let plate = [vec![rectangle(0.0, 0.0, 200.0, 100.0)], loose(100.0), loose(100.0), loose(20.0)];
    shop.put("in/plate.dxf", dxf(&plate.concat())).nest("in").exits(0);
    let mut browser = Browser::open(&shop.path("out/review.html"), WIDE);
    browser.click(".viewer canvas", "");
    browser.click("button", "Add the lines that join it");
    browser.click("button[data-role]", "Left out");
    browser.save_into(&shop.path("in"));

    shop.nest("in --strict").exits(0);
    assert_eq!(shop.reported().parts(), ["200x100 1h 0s"]);
}

#[test]
#[ignore = "needs Chromium"]
fn the_keys_alone_pick_a_line_and_give_it_a_role() {
    let shop = Shop::new();
    shop.put("in/plate.dxf", plain_plate()).nest("in").exits(0);
    let mut browser = Browser::open(&shop.path("out/review.html"), WIDE);
    browser.wait_for("document.querySelector('.viewer canvas')");
    // The first line is the largest, and the last role is "left out".
    browser.press("\t\tn");
    browser.press(&"\t".repeat(10));
    assert_eq!(browser.evaluate("document.activeElement.textContent"), "Left out");
    browser.press("\n");
    browser.save_into(&shop.path("in"));

    shop.nest("in").exits(0);
    assert_eq!(shop.reported().parts(), ["20x20 0h 0s", "40x40 0h 0s", "6x6 0h 0s"]);
}
