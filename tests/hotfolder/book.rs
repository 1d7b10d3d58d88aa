//! The book of stock: each piece has a name, and no copy of its file makes a second piece.

use std::fs;

use serde_json::Value;

use crate::shop::{Shop, codes, plate, stock};

const OFFCUT: &str = "stock-left-by-a_sheet1.dxf";

/// Nests the job `a`, and returns the file of its offcut.
fn first_offcut(shop: &Shop) -> String {
    shop.let_a_job_pass("a");
    shop.read(&format!("outbox/a/offcut/{OFFCUT}"))
}

fn label_on_rack(shop: &Shop, file: &str) -> Value {
    shop.wait_for_entry("rack", "name", file)["label"].clone()
}

#[test]
fn an_offcut_has_one_name_from_its_printout_to_its_use() {
    let shop = Shop::new("");
    let _daemon = shop.start();
    let list = "file,qty,material\na,1,oak\nb,1,ash\n";
    let report = shop.nest("a", &[("a.dxf", &plate(30)), ("b.dxf", &plate(31)), ("list.csv", list)]);
    assert_eq!([0, 1].map(|sheet| report["sheets"][sheet]["offcut"]["label"].clone()), ["R1", "R1-2"]);
    assert!(shop.read("outbox/a/report.html").contains("R1-2"));
    assert!(shop.cut("a").contains("Write R1-2 on it"));
    fs::rename(shop.path("stock/oak").join(OFFCUT), shop.path("stock/by the door.dxf")).unwrap();
    assert_eq!(label_on_rack(&shop, "by the door.dxf"), "R1");
    shop.let_a_job_pass("b");
    assert!(shop.read("outbox/b/report.html").contains("Fetch the remnant R1, stock/by the door.dxf"));
}

#[test]
fn a_persons_remnant_keeps_its_name_through_a_move_a_restart_and_a_return() {
    let shop = Shop::new("");
    shop.put("stock/oak/300x200.txt", "");
    let daemon = shop.start();
    let label = label_on_rack(&shop, "300x200.txt");
    drop(daemon);
    fs::rename(shop.path("stock/oak/300x200.txt"), shop.path("stock/bay 1 300x200.txt")).unwrap();
    let _daemon = shop.start();
    assert_eq!(label_on_rack(&shop, "bay 1 300x200.txt"), label);
    shop.let_a_job_pass("a");
    shop.drag_back("outbox/a", "inbox");
    assert_eq!(shop.result("a")["sheets"][0]["stock"]["label"], label);

    // The job has that piece, so a file like it is another.
    shop.put("stock/bay 1 300x200.txt", "");
    shop.let_a_job_pass("b");
    let other = shop.result("b")["sheets"][0]["stock"]["label"].clone();
    assert!(other.is_string() && other != label);
}

#[test]
fn an_offcut_that_travels_with_an_order_is_used_once() {
    let shop = Shop::new("");
    let _daemon = shop.start();
    let offcut = first_offcut(&shop);
    let order = [("lid.dxf", &*plate(30)), (OFFCUT, &*offcut)];
    let report = shop.nest("b", &order);
    assert_eq!((stock(&report), codes(&report, "doubt")), (vec![OFFCUT], vec![]));
    assert!(shop.cut("a").contains("the job b is nested on"));
    assert!(shop.list("stock").is_empty());

    let while_b_waits = shop.nest("c", &order);
    shop.drag_back("outbox/b", "inbox");
    assert_eq!(stock(&shop.result("b")), [OFFCUT]);
    fs::remove_dir_all(shop.path("outbox/b/offcut")).unwrap();
    shop.drag_back("outbox/b", "cut");
    shop.let_a_job_pass("other");
    shop.drag("cut/b", "inbox");
    for report in [while_b_waits, shop.result("b")] {
        assert_eq!((stock(&report), codes(&report, "doubt")), (vec!["new"], vec!["remnant-used-before"]));
    }
}

#[test]
fn an_offcut_is_free_again_when_its_job_is_deleted() {
    let shop = Shop::new("");
    let _daemon = shop.start();
    let offcut = first_offcut(&shop);
    for job in ["b", "c"] {
        assert_eq!(stock(&shop.nest(job, &[("lid.dxf", &plate(30)), (OFFCUT, &offcut)])), [OFFCUT]);
        shop.wait("the queue's end", || shop.is_idle());
        fs::remove_dir_all(shop.path("outbox").join(job)).unwrap();
    }
}

#[test]
fn copies_of_an_offcuts_file_are_one_piece() {
    let shop = Shop::new("[[stock]]\nlength = 500\nwidth = 35");
    let _daemon = shop.start();
    let offcut = first_offcut(&shop);
    shop.put("stock/early.dxf", &offcut);
    assert!(shop.cut("a").contains("there already"));
    assert_eq!(shop.list("stock"), ["early.dxf"]);
    shop.put("stock/early - Copy.dxf", &offcut);
    assert_eq!(shop.wait_for_entry("notices", "file", "stock/early - Copy.dxf")["code"], "remnant-twice");

    // Each bar needs a piece of its own, and there are four files of the one.
    let report = shop.nest("b", &[("bar_x3.dxf", &plate(400)), ("one.dxf", &offcut), ("two.dxf", &offcut)]);
    let mut used = stock(&report);
    used.sort();
    assert_eq!(used, ["new", "new", "one.dxf"]);
    assert_eq!(shop.list("outbox/b/stock-used"), ["early.dxf"]);
    let notice = shop.wait_for_entry("notices", "code", "remnant-used-before");
    assert_eq!(notice["file"], "stock/early - Copy.dxf");
}

#[test]
fn the_offcut_of_a_result_that_is_nested_again_does_not_exist() {
    let shop = Shop::new("");
    let _daemon = shop.start();
    shop.put("stock/early.dxf", first_offcut(&shop));
    shop.let_a_job_pass("b");
    assert_eq!(stock(&shop.result("b")), ["stock/early.dxf"]);
    shop.drag_back("outbox/a", "inbox");
    assert_eq!(shop.wait_for_entry("notices", "file", "outbox/b")["code"], "remnant-used-before");
    shop.drag_back("outbox/b", "inbox");
    assert_eq!(stock(&shop.result("b")), ["new"]);
    shop.wait_for_entry("notices", "file", "stock/early.dxf");
}

#[test]
fn a_remnant_that_is_given_back_and_then_cut_is_offered_to_no_job() {
    let shop = Shop::new("");
    shop.put("stock/500x400.txt", "");
    shop.put("stock/oak/500x400.txt", "");
    let _daemon = shop.start();
    shop.let_a_job_pass("a");
    shop.wait("the queue's end", || shop.is_idle());
    shop.drag("outbox/a/stock-used/500x400.txt", "stock");
    shop.cut("a");
    assert_eq!(shop.wait_for_entry("notices", "file", "stock/500x400.txt")["code"], "remnant-used-before");
    assert_eq!(stock(&shop.nest("too long for the offcut", &[("bar.dxf", &plate(488))])), ["new"]);

    // Here another job has taken it meanwhile.
    let oak = [("a.dxf", &*plate(30)), ("list.csv", "file,qty,material\na,1,oak\n")];
    shop.nest("b", &oak);
    shop.wait("the queue's end", || shop.is_idle());
    shop.drag("outbox/b/stock-used/500x400.txt", "stock/oak");
    assert_eq!(stock(&shop.nest("c", &oak)), ["stock/oak/500x400.txt"]);
    shop.cut("b");
    assert!(shop.wait_for_entry("notices", "file", "outbox/c")["message"].as_str().unwrap().contains("job b has cut"));
}

#[test]
fn an_empty_cut_file_is_written_again() {
    let shop = Shop::new("");
    let _daemon = shop.start();
    shop.let_a_job_pass("a");
    shop.put("outbox/a/cut.txt", "");
    shop.drag_back("outbox/a", "cut");
    shop.wait("its text", || shop.read("cut/a/cut.txt").contains(OFFCUT));
    assert_eq!(shop.list("stock"), [OFFCUT]);
}
