//! Work that an earlier version left unfinished is finished by this one.
//!
//! `format-1/` is a work folder with a job at each stage. It stays as it is for good: a new format gets a new folder.

use std::fs;
use std::path::Path;

use crate::shop::{Shop, files_below, placed, plate};

#[test]
fn work_in_progress_of_format_1_is_finished() {
    let shop = Shop::new("[profile.brass.nest]\nspacing = 6");
    let stored = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/hotfolder/format-1");
    for file in files_below(&stored) {
        // The stored names have an underscore for the leading dot, so that packaging tools keep them.
        let target = shop.path(file.strip_prefix(&stored).unwrap().to_str().unwrap().replace("_nestd", ".nestd"));
        fs::create_dir_all(target.parent().unwrap()).unwrap();
        fs::copy(file, target).unwrap();
    }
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
