//! Under `--strict`, exit code 0 means that there is no doubt of any kind.

use crate::common::Shop;
use crate::drawings::*;

const KERF: &str = "--set cut.common_lines=true --set cut.kerf=1";

#[test]
fn a_doubt_that_only_the_cuts_raise_leaves_no_cut_file_until_it_is_accepted() {
    let shop = Shop::new();
    let slot = rectangle(20.0, 20.0, 40.0, 0.6);
    shop.put(
        "in/plate.dxf",
        dxf(&[rectangle(0.0, 0.0, 120.0, 60.0), circle(100.0, 20.0, 8.0), circle(100.0, 40.0, 8.0), slot]),
    );
    shop.nest(&format!("in {KERF} --strict")).exits(1).finds("narrower-than-kerf");
    assert_eq!(
        Vec::from_iter(shop.path("out").read_dir().unwrap().map(|entry| entry.unwrap().file_name())),
        ["review.html"]
    );

    shop.nest(&format!("in {KERF}")).exits(0);
    shop.put("in/answers.toml", shop.reported().answer("narrower-than-kerf", "It is right"));
    shop.nest(&format!("in {KERF} --strict")).exits(0);
    assert_eq!(shop.report()["doubts"], 0);
    shop.nest("in --set cut.common_lines=true --set cut.kerf=1.5 --strict").exits(1).finds("narrower-than-kerf");
}

#[test]
fn a_drawing_that_is_refused_for_a_doubt_keeps_its_choices() {
    let shop = Shop::new();
    shop.put("in/lid.dxf", lid_in_inches()).put("in/tab.dxf", dxf(&[rectangle(0.0, 0.0, 60.0, 30.0)]));
    shop.nest("in --strict").exits(3);
    shop.put("in/answers.toml", shop.reported().answer("maybe-wrong-unit", "4 x 2 mm")).nest("in --strict").exits(0);
    assert_eq!(shop.placed(), "lid.dxf=1 tab.dxf=1");
}
