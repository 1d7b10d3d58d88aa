//! Jobs that ask for full sheets only.

use serde_json::json;

use crate::common::{Shop, rectangle};

/// Three plates fill a sheet.
const ON_SHEETS: &str = "--sheet 330x110";

fn shop_with(folder: &str, list: &str) -> Shop {
    let shop = Shop::new();
    shop.put(&format!("{folder}/plate.dxf"), rectangle(100.0, 100.0)).put(&format!("{folder}/order.csv"), list);
    shop
}

fn sheets(shop: &Shop) -> usize {
    shop.report()["sheets"].as_array().unwrap().len()
}

#[test]
fn a_thin_last_sheet_waits_and_the_job_is_complete() {
    for (folder, flag) in [("in", "--set nest.full_sheets=true"), ("Monday-full-sheets", "")] {
        let shop = shop_with(folder, "File,Qty\nplate,7");
        shop.nest(&format!("{folder} {ON_SHEETS} {flag}")).exits(0).finds("thin-sheet");
        let report = shop.report();
        let left = &report["left_out"][0];
        assert_eq!((sheets(&shop), &report["status"]), (2, &json!("complete")));
        assert_eq!([&left["count"], &left["reason"]], [&json!(1), &json!("held_back")]);
    }
}

#[test]
fn only_the_least_urgent_order_waits_and_never_an_urgent_one() {
    for (rows, wanted_sheets) in [
        ("A,2999-01-09,,plate,1\nB,2001-01-01,,plate,3", 1),
        ("A,2001-01-09,,plate,1\nB,2001-01-01,,plate,3", 2),
        ("A,2999-01-09,high,plate,4", 2),
    ] {
        let shop = shop_with("in", &format!("Order,Due,Priority,File,Qty\n{rows}"));
        shop.nest(&format!("in {ON_SHEETS} --set nest.full_sheets=true")).exits(0).finds("thin-sheet");
        assert_eq!(sheets(&shop), wanted_sheets, "{rows}");
    }
}

#[test]
fn a_job_keeps_its_only_sheet_and_a_remnant_is_never_held_back() {
    let shop = shop_with("in", "File,Qty\nplate,1");
    shop.nest(&format!("in {ON_SHEETS} --set nest.full_sheets=true")).exits(0).finds("thin-sheet");
    assert_eq!(shop.placed(), "plate.dxf=1");

    shop.put("in/order.csv", "File,Qty\nplate,4").put("piece.dxf", rectangle(330.0, 110.0));
    shop.put("shop.toml", "nest.full_sheets = true\nstock = [{ file = 'piece.dxf', quantity = 2 }]");
    shop.nest("in -c shop.toml").exits(0);
    assert_eq!(shop.placed(), "plate.dxf=4");
}
