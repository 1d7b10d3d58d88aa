//! The table of a parts list in review.html, in a real browser.

use crate::browser::Browser;
use crate::common::{Shop, rectangle};

/// Goes to a menu by its label, and types the start of an entry.
fn pick(browser: &mut Browser, menu: &str, entry: &str) {
    browser.evaluate(&format!("document.querySelector('select[aria-label^={}]').focus()", serde_json::json!(menu)));
    browser.press(entry);
}

#[test]
#[ignore = "needs Chromium"]
fn columns_rows_and_the_unit_of_a_list_are_changed_in_its_table() {
    let shop = Shop::new();
    shop.put("in/kansi.dxf", rectangle(80.0, 40.0)).put("in/jalka 2.dxf", rectangle(90.0, 30.0));
    shop.put("in/list.csv", "Osa;Lkm;Pit;Lev\nkansi;4;;\ntuki;7;;\n<img src=x>;2;;\nlevy;3;30;20");
    shop.nest("in").exits(3).finds("list-without-header");
    let mut browser = Browser::open(&shop.path("out/review.html"), 1300);
    browser.evaluate(
        "['name', 'quantity', 'length', 'width'].forEach((meaning, column) => {
            const menu = document.querySelectorAll('.list thead select')[column];
            menu.dispatchEvent(new Event('focus'));
            menu.value = meaning;
            menu.dispatchEvent(new Event('change'));
        })",
    );
    assert_eq!(browser.evaluate("document.images.length"), 0);
    browser.save_into(&shop.path("in"));

    shop.nest("in").exits(3).finds("row-without-drawing");
    let mut browser = Browser::open(&shop.path("out/review.html"), 360);
    assert_eq!(browser.evaluate("document.documentElement.scrollWidth <= innerWidth"), true);
    for (menu, entry) in [("Row 3", "j"), ("Row 4", "not"), ("The unit", "c")] {
        pick(&mut browser, menu, entry);
    }
    browser.click(".choice", "Cut a rectangle");
    browser.save_into(&shop.path("in"));

    shop.nest("in --strict").exits(0);
    assert_eq!(shop.placed(), "jalka 2.dxf=7 kansi.dxf=4 list.csv=3");
    assert_eq!(shop.report()["parts"][2]["area"], 60_000.0);
}
