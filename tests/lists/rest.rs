//! What a job leaves out comes back in `rest/`, and is cut exactly once when that is dropped.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::common::{Shop, rectangle};
use crate::pooling::{answer, drop_of, lengths};
use crate::support::{angles, orders, plates};

const SHORT: &str = "--sheet 320x120 --set stock.quantity=1";

/// For each part, by all that the report says of it, `count` of its entry.
fn counts(report: &Value, count: impl Fn(&Value) -> u64) -> BTreeMap<String, u64> {
    let mut counts = BTreeMap::new();
    for part in report["parts"].as_array().unwrap().iter().filter(|part| count(part) > 0) {
        let order = part["order"].as_str().or(report["job"].as_str());
        let facts = ["name", "due", "material", "thickness", "size", "area", "banding"].map(|field| &part[field]);
        *counts
            .entry(json!([order, facts, part["rows"][0]["cells"]]).to_string().replace("[]", "null"))
            .or_default() += count(part);
    }
    counts
}

/// Nests `in` on too little stock, and then its rest, which must raise no doubt and give what was missing.
#[track_caller]
fn assert_round_trip(shop: &Shop, flags: &str) {
    shop.nest(&format!("in -o first {flags}")).exits(3);
    let first: Value = serde_json::from_str(&shop.text("first/report.json")).unwrap();
    assert_eq!(first["rest"], "rest");
    std::fs::remove_dir_all(shop.path("in")).unwrap();
    std::fs::rename(shop.path("first/rest"), shop.path("in")).unwrap();
    let outcome = orders(shop, "");
    assert!(!outcome.contains(" ! "), "{outcome}: {:#}", shop.report()["warnings"]);
    let placed = |part: &Value| part["placed"].as_u64().unwrap();
    let missing = counts(&first, |part| part["quantity"].as_u64().unwrap() - placed(part));
    assert_eq!(counts(&shop.report(), placed), missing, "{}", outcome);
    assert!(!shop.path("out/rest").exists());
}

#[test]
fn the_rest_keeps_every_column_of_its_rows() {
    let list = "Order;Due;Priority;File;Qty;Material;Thickness;Grain;Customer;Note\n\
                007;20.03.2031;low;lid_x9;9;1.4301;1,5;width;=Smith;\"a \"\"b\"\", c\"\n\
                1008;;high;-Motor;7;1.4301;1,5;;Jones;'as is'";
    let shop = drop_of(&[("list.csv", list), ("lid_x9.dxf", "100"), ("-Motor.dxf", "110")]);
    assert_round_trip(&shop, SHORT);
    assert_eq!(angles(&shop, "lid_x9"), [90].into());
    let written = shop.text("in/rest.csv");
    assert!(
        written.contains(",low,") && written.contains(",'=Smith,") && written.contains(",./-Motor.dxf,"),
        "{written}"
    );
}

#[test]
fn only_the_missing_parts_of_a_drawing_come_back() {
    let shop = Shop::new();
    shop.put("in/kit.dxf", plates(&[100.0, 280.0, 60.0], &["QTY 2", "QTY 3", "QTY 1"]));
    assert_round_trip(&shop, SHORT);
    shop.put("in/rest.csv", format!("For Monday\n{}", shop.text("in/rest.csv")));
    // The rest of a rest still names the part by its place in the whole drawing.
    shop.put("in/rest.csv", shop.text("in/rest.csv").replace(",1,,", ",7,,").replace(",2,,", ",7,,"));
    assert_round_trip(&shop, SHORT);

    shop.put("in/kit.dxf", plates(&[100.0, 280.0], &[])).put("in/more.dxf", rectangle(50.0, 50.0));
    assert!(orders(&shop, "").contains("row-disagrees"));
}

#[test]
fn a_cut_list_comes_back_with_its_banding_and_its_unit() {
    let list = "Name,Length,Width,Thickness,Qty,Material,Edge Length 1,Grain\n\
                Side,11.125,4,0.75,5,Birch,ABS 1 mm,length\nShelf,10 1/4,4,0.75,4,Birch,,";
    let job = "nest.units = 'inch'\nsaw.subtract_banding = true\n[[stock]]\nlength = 24\nwidth = 10\nquantity = 1";
    assert_round_trip(&drop_of(&[("list.csv", list), ("job.toml", job)]), "");
}

#[test]
fn each_order_takes_its_own_settings_and_answers_along() {
    let tables = "[[part]]\nfile = 'lid.dxf'\nquantity = 12\npriority = 9\nrotations = [0]\ninput.units = 'cm'";
    let shop = drop_of(&[("a/job.toml", tables), ("b/job.toml", "input.units = 'inch'"), ("c/job.toml", "")]);
    for (name, length) in [("a/lid", 10.0), ("b/lid_x5", 4.0), ("c/lid_x5", 4.0)] {
        shop.put(&format!("in/{name}.dxf"), rectangle(length, 3.0));
    }
    orders(&shop, "");
    shop.put("in/c/answers.toml", answer(&shop, "maybe-wrong-unit", "101.6"));
    assert_round_trip(&shop, SHORT);
    assert_eq!(lengths(&shop), [100.0, 101.6, 101.6]);
}

#[test]
fn two_rests_and_a_new_order_are_dropped_together() {
    let list = "Name,Length (mm),Width,Qty\nside,300,100,3";
    let shop = drop_of(&[("list.csv", list)]);
    for (job, folder) in [("mon", "rest"), ("tue", "rest (2)")] {
        shop.put(&format!("{job}/list.csv"), list).nest(&format!("{job} -o done {SHORT}")).exits(3);
        std::fs::rename(shop.path("done/rest"), shop.path(&format!("in/{folder}"))).unwrap();
    }
    assert_eq!(orders(&shop, ""), "side=3 tue/side=2 mon/side=2");
}

#[test]
fn a_second_run_replaces_the_rest_unless_it_was_read_or_changed() {
    let shop = drop_of(&[("lid_x9.dxf", "100")]);
    shop.nest(&format!("in {SHORT}")).exits(3);
    let first = shop.text("out/rest/rest.csv");
    shop.nest("in --sheet 120x70 --set stock.quantity=1").exits(3);
    assert_ne!(shop.text("out/rest/rest.csv"), first);
    shop.nest("in").exits(0);
    assert!(!shop.path("out/rest").exists());

    shop.nest(&format!("in {SHORT}")).exits(3);
    shop.nest("out/rest --sheet 120x70 --set stock.quantity=1").exits(3).finds("stale-result");
    assert_eq!((shop.text("out/rest/rest.csv"), &shop.report()["rest"]), (first, &json!("rest-2")));
    shop.put("out/rest-2/mine.dxf", rectangle(10.0, 10.0)).nest("in").exits(0);
    assert!(shop.path("out/rest-2/mine.dxf").exists() && !shop.path("out/rest").exists());
}
