//! Orders that come as folders, zips and results, and share sheets.

use crate::common::{Shop, rectangle, zip};
use crate::support::{findings, orders};

/// Each file is a name and its text. A number stands for a drawing of a rectangle of that length.
pub fn drop_of(files: &[(&str, &str)]) -> Shop {
    let shop = Shop::new();
    for (name, text) in files {
        shop.put(&format!("in/{name}"), text.parse().map_or(text.to_string(), |length| rectangle(length, 50.0)));
    }
    shop
}

pub fn lengths(shop: &Shop) -> Vec<f64> {
    let length = |part: &serde_json::Value| (part["size"][0].as_f64().unwrap() * 10.0).round() / 10.0;
    shop.report()["parts"].as_array().unwrap().iter().map(length).collect()
}

/// The answer of one choice of the last job's finding with this code.
pub fn answer(shop: &Shop, code: &str, label: &str) -> String {
    let report = shop.report();
    let findings = report["warnings"].as_array().unwrap().iter().filter(|finding| finding["code"] == code);
    let mut choices = findings.flat_map(|finding| finding["choices"].as_array().unwrap());
    let choice = choices.find(|choice| choice["label"].as_str().unwrap().contains(label));
    choice.unwrap_or_else(|| panic!("{:#}", report["warnings"]))["answer"].as_str().unwrap().into()
}

fn sheets(shop: &Shop) -> usize {
    shop.report()["sheets"].as_array().unwrap().len()
}

const FOUR: &str = "File,Qty\nlid,4";
const CUT_LIST: &str = "Name,Length (mm),Width,Qty\nlid,300,200,2";

#[test]
fn each_list_takes_the_drawing_of_its_own_folder_or_zip() {
    let shop = drop_of(&[("1007/order.csv", FOUR), ("1007/lid.dxf", "100"), ("rib.dxf", "90")]);
    let lid = rectangle(100.0, 50.0);
    shop.put("in/1008.zip", zip(&[("order.csv", FOUR.as_bytes()), ("lid.dxf", lid.as_bytes())]));
    shop.put("in/Smith/job.toml", "").put("in/Smith/dxf/lid_x2.dxf", rectangle(120.0, 50.0));
    shop.put("in/Smith2/bom/list.csv", CUT_LIST).put("in/Smith3/list.csv", CUT_LIST);
    assert_eq!(orders(&shop, ""), "rib=1 1007/lid=4 1008/lid=4 Smith/lid_x2=2 Smith2/lid=2 Smith3/lid=2");
    assert_eq!(lengths(&shop), [90.0, 100.0, 100.0, 120.0, 300.0, 300.0]);
    assert_eq!(sheets(&shop), 1);
    assert!(shop.run("inspect in").stdout.contains("order: Smith2"));
    assert_eq!(shop.report()["parts"][2]["source"], "1008.zip/lid.dxf");
}

#[test]
fn orders_share_a_library_but_not_each_others_drawings() {
    let shop = drop_of(&[("1/a.csv", FOUR), ("2/a.csv", FOUR), ("library/lid.dxf", "100")]);
    assert_eq!(orders(&shop, ""), "1/lid=4 2/lid=4");

    let shop = drop_of(&[("1/a.csv", FOUR), ("1/lid.dxf", "100"), ("2/a.csv", "File,Qty\nlid,3")]);
    assert_eq!(orders(&shop, ""), "1/lid=4 ! row-without-drawing");
    assert_eq!(shop.report()["refused"][0]["file"], "2/a.csv");
    shop.put("in/answers.toml", answer(&shop, "row-without-drawing", "Cut 1/lid.dxf"));
    assert_eq!(orders(&shop, ""), "1/lid=4 2/lid=3");

    let list = "Order,File,Qty\n1007,lid,2\n1008,lid,3";
    let shop = drop_of(&[("all.csv", list), ("1007/lid.dxf", "100"), ("1008/lid.dxf", "110")]);
    assert_eq!(orders(&shop, ""), "1007/lid=2 1008/lid=3");
    assert_eq!(lengths(&shop), [100.0, 110.0]);
}

#[test]
fn folders_that_sort_one_product_do_not_multiply_it() {
    for (files, expected) in [
        (&[("csv/bom.csv", FOUR), ("export/bom.csv", FOUR), ("dxf/lid.dxf", "100")][..], "lid=4"),
        (&[("bom.csv", FOUR), ("frame/bom.csv", FOUR), ("frame/lid.dxf", "100")], "frame/lid=4"),
        (&[("bom.csv", FOUR), ("frame/parts.csv", FOUR), ("lid.dxf", "100")], "lid=4 ! lists-overlap"),
        (&[("bom.csv", FOUR), ("frame/notes.txt", "Deburr"), ("frame/Frame - lid v3.dxf", "100")], "Frame - lid v3=4"),
        (
            &[("a/l.csv", FOUR), ("a/lid.dxf", "100"), ("a - Copy/l.csv", FOUR), ("a - Copy/lid.dxf", "100")],
            "a/lid=4 ! copy-skipped",
        ),
        (
            &[("Steel 3mm/l.csv", FOUR), ("Steel 3mm/lid.dxf", "100"), ("MDF 6mm/rib.dxf", "80")],
            "rib=1 Steel 3mm/lid=4",
        ),
    ] {
        assert_eq!(orders(&drop_of(files), ""), expected, "{files:?}");
    }
}

#[test]
fn an_orders_settings_reach_only_its_own_drawings() {
    let shop = drop_of(&[("a/job.toml", "input.units = 'cm'\nnest.rotations = [90]"), ("a/lid.dxf", "100")]);
    shop.put("in/b/job.toml", "nest.rotations = [0]\nnest.time = 3").put("in/b/lid.dxf", rectangle(100.0, 50.0));
    assert_eq!(orders(&shop, ""), "a/lid=1 b/lid=1");
    assert_eq!((lengths(&shop), sheets(&shop)), (vec![1000.0, 100.0], 1));
    for placement in shop.report()["sheets"][0]["placements"].as_array().unwrap() {
        assert_eq!(placement["rotation"], if placement["part"] == 0 { 90.0 } else { 0.0 });
    }
}

#[test]
fn an_order_in_inches_shares_the_sheets_of_one_in_millimetres() {
    let shop = drop_of(&[("us/job.toml", "nest.units = 'inch'"), ("de/list.csv", "File,Qty,Thickness\nlid,1,3.175")]);
    shop.put("in/de/lid.dxf", rectangle(100.0, 50.0))
        .put("in/us/lid.dxf", rectangle(10.0, 5.0).replace("$INSUNITS", "$USERI1"));
    shop.put("in/us/a.csv", "File,Qty,Thickness\nlid,1,0.125");
    shop.put("in/us/b.csv", "Name,Length,Width,Thickness,Qty\nshelf,20,10,0.125,1");
    assert_eq!(orders(&shop, ""), "de/lid=1 us/lid=1 us/shelf=1");
    assert_eq!((lengths(&shop), sheets(&shop)), (vec![100.0, 254.0, 508.0], 1));
}

#[test]
fn orders_that_disagree_about_the_sheet_get_their_own() {
    let shop = drop_of(&[("a/lid.dxf", "100"), ("b/lid.dxf", "100"), ("c/lid.dxf", "100")]);
    for (order, spacing) in [("a", "8"), ("b", "3"), ("c", "8.0")] {
        shop.put(&format!("in/{order}/job.toml"), format!("nest.spacing = {spacing}"));
    }
    assert_eq!(orders(&shop, ""), "a/lid=1 c/lid=1 b/lid=1");
    assert_eq!(sheets(&shop), 2);
    assert_eq!(
        findings(&shop, "orders-apart"),
        [
            "a and b share no sheets, since their job files differ in nest.spacing; to have them share, set that once for the whole drop"
        ]
    );
}

#[test]
fn answers_hold_for_their_own_order_as_they_did_when_it_was_alone() {
    const TWICE: &str = "File,Qty\nlid,4\nlid,4";
    let alone = drop_of(&[("list.csv", TWICE), ("lid.dxf", "100")]);
    assert_eq!(orders(&alone, ""), "lid=8 ! row-repeated");
    let once = answer(&alone, "row-repeated", "once");
    let shop = drop_of(&[("a/list.csv", TWICE), ("a/lid.dxf", "100"), ("b/list.csv", TWICE), ("b/lid.dxf", "100")]);
    assert_eq!(orders(shop.put("in/a/answers.toml", once), ""), "a/lid=4 b/lid=8 ! row-repeated");
}

#[test]
fn a_result_that_holds_its_order_is_one_without_its_sheets_and_its_rest() {
    let shop = drop_of(&[("a/lid_x3.dxf", "100"), ("b/lid_x3.dxf", "100")]);
    shop.nest("in/a -o in/a --sheet 120x70 --set stock.quantity=1").exits(3);
    shop.nest("in/b -o in/b").exits(0);
    shop.nest("in/b/lid_x3.dxf -o in/elsewhere").exits(0);
    assert!(shop.path("in/a/rest/rest.csv").exists());
    assert_eq!(orders(&shop, ""), "a/lid_x3=3 b/lid_x3=3");
}

#[test]
fn a_copied_folder_is_not_cut_through_its_job_file() {
    let job = "[[part]]\nfile = 'lid.dxf'\nquantity = 5";
    let shop =
        drop_of(&[("7/job.toml", job), ("7/lid.dxf", "100"), ("7 - Copy/job.toml", job), ("7 - Copy/lid.dxf", "100")]);
    assert_eq!(orders(&shop, ""), "7/lid=5 ! copy-skipped");
    shop.put("in/7 - Copy/job.toml", job.replace('5', "6"));
    assert_eq!(orders(&shop, ""), "7 - Copy/lid=6 7/lid=5");
}

#[test]
fn of_two_versions_of_an_order_only_the_later_is_cut() {
    let versions = |earlier: &str, later: &str| {
        let shop = drop_of(&[(&format!("{earlier}order.csv"), FOUR), (&format!("{earlier}lid.dxf"), "100")]);
        shop.put(&format!("in/{later}order.csv"), FOUR).put(&format!("in/{later}lid.dxf"), rectangle(120.0, 50.0));
        shop
    };
    for [earlier, later] in
        [["Rev A/", "Rev B/"], ["v9/", "v10/"], ["1007/", "1007_revB/"], ["1007 old/", "1007/"], ["superseded/", ""]]
    {
        let shop = versions(earlier, later);
        assert!(orders(&shop, "").ends_with("lid=4 ! copy-skipped"), "{earlier}");
        assert_eq!(lengths(&shop), [120.0], "{earlier}");
        shop.put("in/answers.toml", answer(&shop, "copy-skipped", "as well as"));
        assert!(!orders(&shop, "").contains('!') && lengths(&shop).len() == 2, "{earlier}");
    }
    assert_eq!(orders(&versions("V1007/", "V1008/"), ""), "V1007/lid=4 V1008/lid=4");
    assert_eq!(orders(&versions("7 rev A/", "8 rev B/"), ""), "7 rev A/lid=4 8 rev B/lid=4");
}

#[test]
fn equal_lists_with_different_numbers_may_be_two_orders() {
    let lists = |other| drop_of(&[("1007.csv", FOUR), (other, FOUR), ("lid.dxf", "100")]);
    assert_eq!(orders(&lists("1008.csv"), ""), "lid=4 ! lists-overlap");
    assert_eq!(orders(&lists("1007 (2).csv"), ""), "lid=4");
}

#[test]
fn a_job_files_counts_hold_once_for_the_rows_of_several_orders() {
    let list = "File,Qty,Job,Due\nlid,2,A1,2031-05-04\nlid,3,B2,2031-03-04";
    let shop =
        drop_of(&[("l.csv", list), ("lid.dxf", "100"), ("job.toml", "part = [{file = 'lid.dxf', quantity = 7}]")]);
    assert_eq!(orders(&shop, ""), "lid=7@2031-03-04");
    shop.put("in/job.toml", "part = [{file = 'lid.dxf', filler = 4}]");
    assert_eq!(orders(&shop, ""), "A1/lid=6@2031-05-04 B2/lid=3@2031-03-04");
}
