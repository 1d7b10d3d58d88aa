//! Results and rests that are dropped again beside other orders.

use serde_json::Value;

use crate::shop::{Shop, codes, plate, stock};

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
