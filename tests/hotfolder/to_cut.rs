//! The status page's list of what is to be cut.

use serde_json::{Value, json};

use crate::shop::{Shop, plate};

/// Waits until the list has these folders, by material.
#[track_caller]
fn wait_for_list(shop: &Shop, expected: Value) -> Value {
    let folders = |material: &Value| {
        let jobs = material["jobs"].as_array().into_iter().flatten();
        json!([material["material"], Vec::from_iter(jobs.map(|job| &job["folder"]))])
    };
    let mut list = Value::Null;
    shop.wait(&expected.to_string(), || {
        list = shop.status()["to_cut"].clone();
        json!(Vec::from_iter(list.as_array().into_iter().flatten().map(folders))) == expected
    });
    list
}

fn order(shop: &Shop, name: &str, row: &str) {
    let list = format!("File,Qty,Material,Thickness,Due\n{row}\n");
    shop.nest(name, &[("bar.dxf", &plate(100)), ("list.csv", &list)]);
}

#[test]
fn uncut_jobs_are_listed_by_material_and_due_date_and_can_be_pooled_as_the_page_says() {
    let shop = Shop::new("");
    let _daemon = shop.start();
    order(&shop, "late", "bar,4,Steel,3,2031-03-20");
    order(&shop, "brass", "bar,1,Brass,2,");
    order(&shop, "<b>soon", "bar,2,steel,3,2031-03-02");
    let brass = json!(["Brass 2 mm", ["outbox/brass"]]);
    let list = wait_for_list(&shop, json!([["steel 3 mm", ["outbox/<b>soon", "outbox/late"]], brass]));
    assert_eq!(list[0]["pooling"], json!({"folders": ["outbox/<b>soon", "outbox/late"], "sheets_saved": 1}));
    assert_eq!((&list[0]["jobs"][0]["due"], &list[1]["pooling"]), (&json!("2031-03-02"), &Value::Null));
    shop.wait_for_status("to-cut", "&lt;b&gt;soon</bdi>, <bdi>late</bdi> could share sheets");

    shop.wait("the queue's end", || shop.is_idle());
    std::fs::create_dir(shop.path("../Monday")).unwrap();
    ["outbox/late", "outbox/<b>soon"].into_iter().for_each(|result| shop.drag(result, "../Monday"));
    shop.drag("../Monday", "inbox");
    assert_eq!(shop.result("Monday")["sheets"].as_array().unwrap().len(), 1);
    shop.cut("brass");
    shop.wait("one job", || shop.status()["to_cut"].as_array().is_some_and(|list| list.len() == 1));
    let job = &shop.wait_for_entry("to_cut", "material", "steel 3 mm")["jobs"][0];
    assert_eq!(
        [&job["orders"], &job["parts"], &job["due"]],
        [&json!(["<b>soon", "late"]), &json!(6), &json!("2031-03-02")]
    );
}

#[test]
fn a_result_is_listed_once_wherever_it_is_sorted_and_its_rest_until_that_is_dropped() {
    let shop = Shop::new("[[stock]]\nlength = 120\nwidth = 40\nquantity = 1");
    let _daemon = shop.start();
    shop.nest("a", &[("bar_x2.dxf", &plate(100))]);
    shop.wait("the queue's end", || shop.is_idle());
    shop.copy_in(&shop.path("outbox/a"), "outbox/laser 2/a");
    let list = wait_for_list(&shop, json!([["", ["outbox/a", "outbox/a/rest"]]]));
    assert_eq!([&list[0]["jobs"][1]["parts"], &list[0]["jobs"][1]["sheets"]], [1, 0]);
    shop.cut("a");
    wait_for_list(&shop, json!([["", ["cut/a/rest"]]]));
    shop.drag("cut/a/rest", "..");
    wait_for_list(&shop, json!([]));
}

#[test]
fn a_rest_of_another_name_is_listed_and_a_result_whose_rest_has_gone_is_not_to_be_pooled() {
    let shop = Shop::new("[[stock]]\nlength = 300\nwidth = 40");
    let _daemon = shop.start();
    shop.nest("a", &[("bar.dxf", &plate(100))]);
    let mut b = shop.nest("b", &[("bar.dxf", &plate(100))]);
    b["rest"] = "rest-2".into();
    b["left_out"] = json!([{"part": 0, "count": 1, "reason": "held_back"}]);
    shop.put("outbox/b/rest-2/rest.csv", "");
    shop.put("outbox/b/report.json", b.to_string());
    let list = wait_for_list(&shop, json!([["", ["outbox/a", "outbox/b", "outbox/b/rest-2"]]]));
    assert_eq!(list[0]["pooling"]["sheets_saved"], 1);
    shop.drag("outbox/b/rest-2", "..");
    assert_eq!(wait_for_list(&shop, json!([["", ["outbox/a", "outbox/b"]]]))[0]["pooling"], Value::Null);
}

#[test]
fn a_rest_is_sent_to_the_inbox_of_its_job() {
    let shop = Shop::new("[[profile.brass.stock]]\nlength = 120\nwidth = 40\nquantity = 1");
    shop.put("inbox/brass/bar_x2.dxf", plate(100));
    let _daemon = shop.start();
    shop.wait_for_status("to-cut", "1 part not nested yet. Drop this folder into inbox/brass,");
}
