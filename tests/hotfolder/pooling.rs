//! Results and rests that are dropped again beside other orders.

use serde_json::Value;

use crate::answers::scale;
use crate::crashes::fault_tests;
use crate::rack_crashes::{SETTINGS, at_every_step_until, is_recorded};
use crate::shop::{Shop, codes, placed, plate, stock, zip_of};

fn orders(report: &Value) -> Vec<String> {
    let entry = |part: &Value| format!("{}={}", part["order"].as_str().unwrap_or("none"), part["quantity"]);
    report["parts"].as_array().unwrap().iter().map(entry).collect()
}

fn drag_together(shop: &Shop, entries: &[&str], name: &str) {
    shop.wait("the queue's end", || shop.is_idle());
    let folder = format!("../{name}");
    std::fs::create_dir(shop.path(&folder)).unwrap();
    entries.iter().for_each(|entry| shop.drag(entry, &folder));
    shop.drag(&folder, "inbox");
}

const ONE_SHEET: &str = "[[stock]]\nlength = 120\nwidth = 40\nquantity = 1";

#[test]
fn results_pool_as_orders_without_their_rests_and_stay_orders_when_the_pool_comes_back() {
    let shop = Shop::new("");
    let _daemon = shop.start();
    shop.nest("a", &[("bar_x2.dxf", &plate(100))]);
    shop.nest("b", &[("bar_x2.dxf", &plate(100))]);
    shop.nest("c", &[("bar_x3.dxf", &plate(90)), ("job.toml", ONE_SHEET)]);
    shop.put("outbox/c/rest/mine.dxf", plate(77));
    drag_together(&shop, &["outbox/a", "outbox/b", "outbox/c"], "pool");
    let pooled = shop.result("pool");
    assert_eq!(orders(&pooled), ["a=2", "b=2", "c=3"]);
    assert_eq!(codes(&pooled, "doubt"), [""; 0]);
    assert_eq!(shop.tree("outbox/pool/set-aside"), ["mine.dxf"]);

    shop.wait("the queue's end", || shop.is_idle());
    shop.drag_back("outbox/pool", "inbox");
    shop.wait("the second run", || shop.history().len() == 5);
    assert_eq!(orders(&shop.result("pool")), ["a=2", "b=2", "c=3"]);
}

#[test]
fn a_rest_is_dropped_with_a_new_order() {
    let shop = Shop::new("");
    let _daemon = shop.start();
    let list = "Order,Due,File,Qty\n1007,2031-03-20,bar,3\n";
    let first = shop.nest("a", &[("bar.dxf", &plate(100)), ("list.csv", list), ("job.toml", ONE_SHEET)]);
    assert_eq!(first["left_out"][0]["count"], 2);
    assert!(shop.read("outbox/a/error.txt").contains("drop its folder \"rest\""));
    shop.put("../1008/bar.dxf", plate(50));
    shop.put("../1008/list.csv", "File,Qty\nbar,4\n");
    drag_together(&shop, &["outbox/a/rest", "../1008"], "next");
    let next = shop.result("next");
    assert_eq!(orders(&next), ["1008=4", "1007=2"]);
    assert_eq!([&next["status"], &next["parts"][1]["due"]], ["complete", "2031-03-20"]);
}

#[test]
fn pooled_results_give_their_remnants_back() {
    let shop = Shop::new("");
    let _daemon = shop.start();
    for (job, remnant) in [("a", "300x100.txt"), ("b", "310x100.txt")] {
        shop.put(&format!("stock/{remnant}"), "");
        shop.wait_for_entry("rack", "name", remnant);
        assert_eq!(stock(&shop.nest(job, &[("bar.dxf", &plate(100))])), [format!("stock/{remnant}")]);
    }
    drag_together(&shop, &["outbox/a", "outbox/b"], "pool");
    assert_eq!(stock(&shop.result("pool")).len(), 1);
    shop.wait("the queue's end", || shop.is_idle());
    let mut remnants = [shop.tree("stock"), shop.tree("outbox/pool/stock-used")].concat();
    remnants.retain(|name| name.ends_with("x100.txt"));
    remnants.sort();
    assert_eq!(remnants, ["300x100.txt", "310x100.txt"]);
}

#[test]
fn a_result_that_is_nested_again_without_its_rest_has_a_doubt_unless_it_was_cut() {
    let shop = Shop::new(ONE_SHEET);
    let _daemon = shop.start();
    let doubts_of_run = |run: usize, job: &str| {
        shop.wait("the run", || shop.history().len() == run && shop.is_idle());
        codes(&shop.result(job), "doubt").join(" ")
    };
    let first = shop.nest("a", &[("bar_x3.dxf", &plate(100))]);
    shop.drop_file("answers.toml", scale(&plate(100), 0.9, Some(&first)));
    assert_eq!(doubts_of_run(2, "a"), "");
    let zipped = zip_of(&shop, "outbox/a");
    std::fs::remove_dir_all(shop.path("outbox/a")).unwrap();
    shop.drop_file("zipped.zip", zipped);
    assert_eq!(doubts_of_run(3, "zipped"), "");

    shop.drag("outbox/zipped/rest", "..");
    shop.drag("outbox/zipped", "inbox");
    assert_eq!(doubts_of_run(4, "zipped"), "rest-taken-out");
    std::fs::remove_dir_all(shop.path("outbox/zipped/rest")).unwrap();
    shop.cut("zipped");
    shop.drag("cut/zipped", "inbox");
    assert_eq!(doubts_of_run(5, "zipped"), "");
}

/// A sheet holds five plates of 100, which take 520 of its length.
fn table(count: usize) -> String {
    format!("Material,Also called,Thickness,Length,Width,Count,Price\nSteel,S235,3,530,40,{count},53\n")
}

#[test]
fn a_held_back_sheet_stays_in_stock_and_an_offcut_keeps_its_price_when_the_sheets_are_used_up() {
    let shop = Shop::new("");
    shop.put("materials.csv", table(2));
    let _daemon = shop.start();
    let first = shop.nest("full sheets", &[("Steel 3mm/bar_x6.dxf", &plate(100))]);
    assert_eq!(placed(&first), [5]);
    shop.drag_back("outbox/full sheets/rest", "inbox");
    let rest = shop.result("rest");
    shop.wait("the last sheet", || shop.status()["materials"][0]["left"] == 0);
    shop.cut("rest");
    let last = shop.nest("last", &[("S235 3mm/bar.dxf", &plate(100))]);
    assert_eq!(last["sheets"][0]["stock"]["kind"], "remnant");
    let [on_sheet, on_offcut] = [&rest, &last].map(|report| report["costs"]["total"].as_f64().unwrap());
    assert!((on_sheet - on_offcut).abs() < 0.5, "{on_sheet} and {on_offcut}");
}

fault_tests! {
    fn kill_at_every_step_of_pooling_results_that_have_all_the_sheets_and_leave_a_rest() {
        let earlier = Shop::new(SETTINGS);
        earlier.put("materials.csv", table(2));
        let daemon = earlier.start();
        earlier.nest("a", &[("Steel 3mm/bar_x4.dxf", &plate(100))]);
        earlier.nest("b", &[("Steel 3mm/bar_x8.dxf", &plate(100))]);
        earlier.drag_back("outbox/b/rest", "..");
        drop(daemon);
        let prepare = |shop: &Shop| {
            shop.put(".nestd/book.json", earlier.read(".nestd/book.json"));
            shop.put("materials.csv", table(2));
            shop.copy_in(&earlier.path("outbox"), "inbox/pool");
        };
        let has_result = |shop: &Shop| shop.path("outbox/pool").exists();
        at_every_step_until(|shop| is_recorded(shop, "answered"), "kill", prepare, has_result, |shop| {
            let pool = shop.result("pool");
            assert_eq!((placed(&pool).iter().sum(), codes(&pool, "doubt")), (10_u64, vec!["rest-taken-out"]));
            assert!(shop.tree("outbox/pool/rest").iter().any(|file| file.ends_with("rest.csv")));
            shop.wait("both sheets", || shop.status()["materials"][0]["left"] == 0);
        });
    }
}
