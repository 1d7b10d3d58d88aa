//! Work that an earlier version left unfinished is finished by this one.
//!
//! `format-1/` is a work folder with a job at each stage. `share-0.1/` is a share as release 0.1 left it when it was
//! killed, and `share-0.2/` one of release 0.2 with a rack. All stay as they are for good: a new format gets a new folder.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::shop::{Shop, codes, files_below, placed, plate, record, stock};

fn restore(shop: &Shop, copy: &str) {
    let stored = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/hotfolder").join(copy);
    for file in files_below(&stored) {
        // The stored names have an underscore for the leading dot, so that packaging tools keep them.
        let name = file.strip_prefix(&stored).unwrap().to_str().unwrap().replace("_nestd", ".nestd");
        shop.put(&name, fs::read(&file).unwrap());
    }
}

#[test]
fn a_share_that_release_0_1_left_carries_on() {
    let shop = Shop::new("[profile.brass.nest]\nspacing = 6");
    restore(&shop, "share-0.1");
    let _daemon = shop.start();
    assert_eq!(placed(&shop.result("running")), [1; 3]);
    assert_eq!(shop.result("queued")["spacing"], 6.0);
    assert_eq!(placed(&shop.result("dropped")), [1]);
    shop.wait_for_entry("done", "folder", "finished");

    shop.drag("outbox/finished", "cut");
    assert_eq!(shop.wait_for_entry("rack", "shelf", "brass")["size"][1], 1250.0);
    shop.put("failed/broken/broken.lp", record(30));
    shop.drag("failed/broken", "inbox");
    assert_eq!(placed(&shop.result("broken")), [1]);
}

#[test]
fn a_rack_that_release_0_2_left_carries_on() {
    let shop = Shop::new("[[stock]]\nlength = 900\nwidth = 600\n[profile.brass.nest]\nspacing = 6");
    restore(&shop, "share-0.2");
    fs::remove_file(shop.path("cut/first/cut.txt")).unwrap();
    let racked = shop.tree("stock").into_iter().map(|file| (shop.read(&format!("stock/{file}")), file));
    let racked: Vec<_> = racked.collect();
    let _daemon = shop.start();
    shop.wait("the rack", || shop.status()["rack"][2]["label"].is_string());
    let status = shop.status();
    let row = |row: &Value| format!("{} {} {}", row["label"], row["name"], row["size"]).replace('"', "");
    assert_eq!(
        Vec::from_iter(status["rack"].as_array().unwrap().iter().map(row)),
        ["R1 stock-left-by-first_sheet1.dxf [860.0,600.0]", "R2 bay 2.txt [400.0,300.0]", "R3 corner.lp [300.0,250.0]"]
    );
    assert!(racked.iter().all(|(content, file)| shop.read(&format!("stock/{file}")) == *content));

    // What was cut stays cut, and a result that waits is cut or nested again as before.
    shop.wait("cut.txt", || shop.path("cut/first/cut.txt").exists());
    shop.cut("to-cut");
    shop.drag("outbox/to-redo", "inbox");
    let again = shop.result("to-redo");
    assert_eq!((stock(&again), codes(&again, "doubt")), (vec!["stock/brass/100x80.txt"], vec![]));
    assert_eq!(shop.tree("outbox/to-redo/input"), ["lid.dxf"]);
    let offcuts = ["stock-left-by-first_sheet1.dxf", "stock-left-by-to-cut_sheet1.dxf"];
    assert_eq!(shop.tree("stock"), [["Oak 18 mm/bay 2.txt", "brass/corner.lp"], offcuts].concat());
    shop.put("failed/broken/broken.lp", record(30));
    shop.drag("failed/broken", "inbox");
    assert_eq!(stock(&shop.result("broken")), ["stock/brass/corner.lp"]);
}

#[test]
fn a_share_of_release_0_2_keeps_its_results_and_history_under_its_own_config() {
    let shop = Shop::new("");
    let config = include_str!("../cli/settings-0.2/nestd.toml").replace("#settle = 2.0", "settle = 0.05");
    fs::write(shop.outside("nestd.toml"), config + "[profile.brass.nest]\nspacing = 6").unwrap();
    restore(&shop, "share-0.2");
    let kept = || {
        let trays = ["outbox/to-cut", "outbox/to-redo", "failed", "cut"].map(|tray| files_below(&shop.path(tray)));
        BTreeMap::from_iter(trays.concat().into_iter().map(|file| (file.clone(), fs::read(file).unwrap())))
    };
    let files = kept();
    let history = shop.read("history.csv");
    let status = shop.status();
    let _daemon = shop.start();

    let report = shop.nest("new", &[("lid.dxf", &plate(30))]);
    assert_eq!(stock(&report), ["stock/stock-left-by-first_sheet1.dxf"]);
    shop.wait_for_entry("done", "folder", "new");
    shop.wait("the new row", || shop.history().len() == 6);
    assert!(shop.read("history.csv").starts_with(&history));
    assert!(kept() == files, "a stored result has changed");
    let done = |status: &Value| {
        let row =
            |row: &Value| ["id", "folder", "now_in", "ending", "summary", "figures"].map(|field| row[field].clone());
        Vec::from_iter(status["done"].as_array().unwrap().iter().map(row))
    };
    assert_eq!(done(&shop.status())[1..], done(&status));
    shop.wait_for_status("to-cut", "to-redo");
}

#[test]
fn work_in_progress_of_format_1_is_finished() {
    let shop = Shop::new("[profile.brass.nest]\nspacing = 6");
    restore(&shop, "format-1");
    let _daemon = shop.start();
    shop.wait("the queue's end", || shop.is_idle());

    assert_eq!(shop.list("outbox"), ["claiming", "copied", "held", "packed", "queued"]);
    assert_eq!(shop.list("failed"), ["answered", "crashing"]);
    assert_eq!(shop.list("inbox"), ["brass"]);
    for job in ["claiming", "queued", "held"] {
        assert_eq!(placed(&shop.result(job)), [1]);
    }
    assert_eq!(shop.result("queued")["spacing"], 6.0);
    assert_eq!(shop.list("failed/answered"), ["error.txt", "part.lp"]);
    for job in ["packed", "copied"] {
        assert_eq!(shop.list(format!("outbox/{job}")), ["input", "report.json"]);
    }
    shop.wait_for_status("done", "yesterday");
    assert_eq!(shop.history().len(), 8);
}

#[test]
fn work_of_a_later_format_is_left_alone() {
    let shop = Shop::new("");
    let ticket = shop.path(".nestd/0000000001-00000000");
    fs::create_dir_all(ticket.join("input")).unwrap();
    fs::write(ticket.join("ticket.json"), r#"{"format": 2, "name": "later", "crashes": 0, "stage": "queued"}"#)
        .unwrap();
    fs::write(ticket.join("input/a.dxf"), plate(30)).unwrap();
    let _daemon = shop.start();
    shop.wait_for_status("waiting", "newer nestd");
    shop.let_a_job_pass("other");
    assert_eq!(files_below(&ticket).len(), 2);
}
