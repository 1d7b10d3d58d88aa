//! Where doubts are shown, and how they are answered.

use serde_json::{Value, json};

use crate::common::{Shop, rectangle};

/// A plate that was drawn in inches and says millimetres, beside a sound one.
fn shop() -> Shop {
    let shop = Shop::new();
    shop.put("in/lid.dxf", rectangle(4.0, 2.0)).put("in/base_x3.dxf", rectangle(200.0, 100.0));
    shop
}

#[test]
fn a_doubt_comes_first_with_its_picture_and_its_setting() {
    let shop = shop();
    let run = shop.nest("in").exits(0);
    assert!(run.stderr.starts_with("doubt: lid.dxf") && run.stdout.contains("check 1 doubt"), "{run:?}");
    let (report, page, list) = (shop.report(), shop.text("out/report.html"), shop.text("out/check-first.txt"));
    let doubt = &report["warnings"][0];
    assert_eq!(
        [&report["status"], &report["doubts"], &doubt["level"]],
        [&json!("complete"), &json!(1), &json!("doubt")]
    );
    let [setting, picture] = ["setting", "picture"].map(|field| doubt[field].as_str().unwrap());
    assert!(list.contains("lid.dxf") && list.contains("review.html") && list.contains(picture), "{list}");
    assert!(shop.text(&format!("out/{picture}")).contains("<svg"));
    assert!(page.find("review.html").unwrap() < page.find("Parts placed").unwrap());

    shop.put("in/job.toml", format!("[[part]]\nfile = 'lid.dxf'\n{setting}"));
    shop.nest("in").exits(0);
    let mut lengths =
        Vec::from_iter(shop.report()["parts"].as_array().unwrap().iter().map(|part| part["size"][0].to_string()));
    lengths.sort();
    assert_eq!(lengths, ["101.6", "200.0"]);
    assert!(!shop.path("out/check-first.txt").exists() && !shop.path("out/doubts").exists());
}

#[test]
fn strict_refuses_only_the_doubted_file() {
    let shop = shop();
    shop.nest("in --strict").exits(3);
    assert_eq!((shop.placed().as_str(), &shop.report()["refused"][0]["file"]), ("base_x3.dxf=3", &json!("lid.dxf")));
    shop.run("inspect in/lid.dxf --strict").exits(1);
}

#[test]
fn inspect_shows_an_order_without_nesting_it() {
    let shop = shop();
    shop.put("in/list.csv", "File,Qty,Material\nbase,7,Birch\nlid,0,Birch\n");
    let seen: Value = serde_json::from_str(&shop.run("inspect in --json").exits(0).stdout).unwrap();
    let [base] = &seen["parts"].as_array().unwrap()[..] else { panic!("{seen}") };
    assert_eq!((&base["quantity"], &base["material"]), (&json!(7), &json!("Birch")));
    assert!(["quantity_from", "material_from"].iter().all(|field| base[field].as_str().unwrap().contains("list.csv")));
    assert!(shop.run("inspect in").exits(0).stdout.contains("7 × base"));
    shop.put("in/list.csv", "File,Qty\nbase,7\nlid,0\nmissing,1\n").run("inspect in").exits(3);
    assert!(!shop.path("out").exists());
}
