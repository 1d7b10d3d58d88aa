//! Files as shops, browsers and sync tools leave them.

use crate::common::{Shop, rectangle, zip};
use crate::support::{drawings, listed, outcome, outcome_with};

#[test]
fn names_that_start_with_a_thickness_are_nested() {
    assert_eq!(outcome(&drawings(".125 plate_x2|.125/foot_x3|.git/a|._b")), "foot_x3=3 .125 plate_x2=2");
    assert_eq!(outcome(&drawings(".125 plate|.250/foot")), ".125 plate=1 / foot=1 ! material-missing");
    assert_eq!(outcome(&drawings("Alu/a|Steel/b")), "a=1 / b=1");
    assert_eq!(outcome(&drawings("a|.b")), "a=1 ! hidden-file");
    assert_eq!(
        outcome(Shop::new().put("in/a.zip", zip(&[(".250/foot.dxf", rectangle(80.0, 40.0).as_bytes())]))),
        "foot=1"
    );
}

#[test]
fn a_zip_beside_its_contents_counts_once() {
    let (shop, foot, cap) = (drawings("order/foot_x2|order/cap"), rectangle(100.0, 50.0), rectangle(101.0, 50.0));
    let job = "[nest]\nspacing = 3";
    let packed =
        |cap: &str| zip(&[("foot_x2.dxf", foot.as_bytes()), ("cap.dxf", cap.as_bytes()), ("job.toml", job.as_bytes())]);
    assert_eq!(outcome(shop.put("in/order/job.toml", job).put("in/order.zip", packed(&cap))), "cap=1 foot_x2=2");
    assert_eq!(outcome(shop.put("in/order.zip", packed(&foot))), "cap=1 foot_x2=2 ! zip-overlaps");
    let twice = Shop::new();
    assert_eq!(
        outcome(twice.put("in/a.zip", packed(&cap)).put("in/a (1).zip", packed(&cap))),
        "cap=1 foot_x2=2 ! zip-overlaps"
    );
}

#[test]
fn copies_do_not_multiply_the_order() {
    let (same, other) = (rectangle(100.0, 50.0), rectangle(90.0, 50.0));
    for (name, content, expected) in [
        ("foot_x2 (1)", &same, "foot_x2=2 ! copy-skipped"),
        ("foot_x2 - Copy", &same, "foot_x2=2 ! copy-skipped"),
        ("foot_x2 (Bo's conflicted copy 2026-03-01)", &other, "foot_x2=2 ! copy-skipped"),
        ("foot_x2 (1)", &other, "foot_x2 (1)=2 foot_x2=2 ! same-name"),
        ("foot_x2-OFFICE", &same, "foot_x2-OFFICE=2 foot_x2=2 ! same-name"),
        ("old/foot_x2", &same, "foot_x2=2 foot_x2=2 ! same-name"),
        ("toe_x2", &same, "foot_x2=2 toe_x2=2"),
    ] {
        assert_eq!(outcome(drawings("foot_x2").put(&format!("in/{name}.dxf"), content)), expected);
    }
    let shop = listed("foot", "Part,Qty\nfoot,2\nfoot (1),3");
    assert_eq!(outcome(shop.put("in/foot (1).dxf", same)), "foot (1)=3 foot=2");
}

#[test]
fn an_unfinished_file_is_a_missing_drawing() {
    for name in ["b.dxf.part", "Unconfirmed 12.crdownload", ".syncthing.b.dxf.tmp", "b.dxf.download/b.dxf"] {
        assert_eq!(outcome(drawings("a").put(&format!("in/{name}"), "0\nSEC")), "a=1 ! unfinished-file");
    }
    assert_eq!(outcome(drawings("a").put("in/b.zip", zip(&[("b.dxf.part", b"0")]))), "a=1 ! unfinished-file");
}

#[test]
fn an_offcut_that_comes_with_an_order_is_stock() {
    let first = drawings("a");
    outcome_with(&first, "--sheet 900x600");
    let file = first.report()["sheets"][0]["offcut"]["file"].as_str().unwrap().to_owned();
    for name in [file.rsplit('/').next().unwrap(), "rest.dxf"] {
        let shop = drawings("b_x3");
        assert_eq!(outcome(shop.put(&format!("in/{name}"), first.text(&format!("out/{file}")))), "b_x3=3");
        assert_eq!(shop.report()["sheets"][0]["stock"]["kind"], "remnant");
        shop.put("in/c.dxf", rectangle(70.0, 70.0)).put("in/list.csv", "Part,Qty,Material\nb,3,Oak\nc,1,Ash");
        assert!(outcome(&shop).contains("offcut-material-unknown"));
    }
}
