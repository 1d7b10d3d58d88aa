//! Results that come back into the inbox: wrapped, zipped, copied, and time and again.

use std::fs;

use crate::shop::{Daemon, Shop, codes, placed, plate, stock, zip_of};

const REMNANT: &str = "stock/brass/500x400.txt";

/// A shop whose result `outbox/a` lies on the remnant, with the profile `brass`.
fn with_result() -> (Shop, Daemon) {
    let shop = Shop::new("[profile.brass.nest]\nspacing = 6");
    shop.put(REMNANT, "");
    let daemon = shop.start();
    shop.wait("the inbox", || shop.path("inbox/brass").exists());
    assert_eq!(stock(&shop.nest("brass/a", &[("lid_x2.dxf", &plate(30))])), [REMNANT]);
    shop.wait("the queue's end", || shop.is_idle());
    (shop, daemon)
}

#[track_caller]
fn check_nested_as_before(shop: &Shop, job: &str) {
    let report = shop.result(job);
    assert_eq!((stock(&report), placed(&report), codes(&report, "doubt")), (vec![REMNANT], vec![2], vec![]));
    assert_eq!(report["spacing"], 6.0);
    assert_eq!(shop.tree("").iter().filter(|file| file.ends_with("500x400.txt")).count(), 1);
}

#[test]
fn a_result_in_a_folder_or_a_zip_keeps_its_profile_and_its_remnant() {
    let (shop, _daemon) = with_result();
    shop.drop_folder_with("redo", |folder| fs::rename(shop.path("outbox/a"), folder.join("a")).unwrap());
    check_nested_as_before(&shop, "redo");
    assert_eq!(shop.tree("outbox/redo/input"), ["a/.nestd-order", "a/lid_x2.dxf"]);

    shop.wait("the queue's end", || shop.is_idle());
    let zipped = zip_of(&shop, "outbox/redo");
    fs::remove_dir_all(shop.path("outbox/redo")).unwrap();
    shop.drop_file("zipped.zip", zipped);
    check_nested_as_before(&shop, "zipped");
    shop.drag_back("outbox/zipped", "inbox");
    check_nested_as_before(&shop, "zipped");
}

#[test]
fn a_copy_is_a_repeat_order_whatever_its_original_is_called() {
    let (shop, _daemon) = with_result();
    fs::create_dir(shop.path("outbox/Monday")).unwrap();
    fs::rename(shop.path("outbox/a"), shop.path("outbox/Monday/a - Joe")).unwrap();
    shop.copy_in(&shop.path("outbox/Monday/a - Joe"), "inbox/copy");
    shop.drop_file("zipped.zip", zip_of(&shop, "outbox/Monday/a - Joe"));
    for job in ["copy", "zipped"] {
        assert_eq!((stock(&shop.result(job)), shop.result(job)["spacing"].as_f64()), (vec!["new"], Some(6.0)));
    }
    assert!(shop.tree("stock").is_empty());
}

#[test]
fn input_holds_the_order_alone_however_often_it_comes_back_and_no_persons_file_is_lost() {
    let (shop, _daemon) = with_result();
    shop.put("outbox/a/a-01.dxf", plate(77));
    shop.put("outbox/a/lid_x2.dxf", plate(31));
    shop.put("outbox/a/photo.jpg", "picture");
    for _ in 0..3 {
        shop.drag_back("outbox/a", "inbox");
        check_nested_as_before(&shop, "a");
        assert_eq!(shop.tree("outbox/a/input"), ["lid_x2.dxf", "photo.jpg"]);
        assert_eq!(shop.tree("outbox/a/set-aside"), ["a-01.dxf", "lid_x2.dxf"]);
    }
    assert_eq!(shop.read("outbox/a/input/lid_x2.dxf"), plate(31));
    assert_eq!([77, 30].map(|length| shop.copies_of(&plate(length))), [1, 1]);
}

#[test]
fn a_failure_that_fails_again_gets_no_deeper() {
    let shop = Shop::new("");
    shop.drop_folder("a", &[("huge.dxf", &plate(9000))]);
    let _daemon = shop.start();
    shop.failure("a");
    let first = shop.tree("failed/a");
    shop.drag_back("failed/a", "inbox");
    shop.failure("a");
    assert_eq!(shop.tree("failed/a"), first);
}

#[test]
fn a_job_that_waits_does_not_get_the_remnant_of_one_that_has_come_back() {
    let (shop, daemon) = with_result();
    drop(daemon);
    shop.configure("max_jobs = 1\n[profile.brass.nest]\nspacing = 6");
    shop.drop_folder("0 earlier", &[("a.dxf", &plate(30)), ("list.csv", "file,qty,material\na,1,brass\n")]);
    shop.drag("outbox/a", "inbox");
    let _daemon = shop.start();
    assert_eq!(stock(&shop.result("0 earlier")), ["new"]);
    check_nested_as_before(&shop, "a");
}
