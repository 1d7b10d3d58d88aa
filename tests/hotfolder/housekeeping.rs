//! Old results and full disks.

use std::fs::File;
use std::time::{Duration, SystemTime};

use rustix::process::Signal;

use crate::shop::{Shop, plate};

#[test]
fn whole_results_are_deleted_at_their_age_but_only_if_the_admin_asks() {
    let shop = Shop::new("");
    let daemon = shop.start();
    for job in ["old", "old-cut", "young"] {
        shop.let_a_job_pass(job);
    }
    shop.drop_file("photo.jpg", "picture");
    shop.failure("photo");
    shop.drag("outbox/old-cut", "cut");
    shop.wait("its offcut", || shop.path("cut/old-cut/cut.txt").exists());
    shop.put("outbox/my notes/todo.txt", "keep");
    let long_ago = SystemTime::now() - Duration::from_secs(31 * 86_400);
    for entry in ["outbox/old", "cut/old-cut", "failed/photo", "outbox/my notes", "outbox/young/input/passing.dxf"] {
        File::open(shop.path(entry)).unwrap().set_modified(long_ago).unwrap();
    }
    shop.let_a_job_pass("today");
    assert!(shop.path("outbox/old").exists());

    shop.configure("keep_days = 30");
    daemon.signal(Signal::HUP);
    shop.wait("the deleting", || {
        shop.list("outbox").len() == 3 && shop.list("cut").is_empty() && shop.list("failed").is_empty()
    });
    assert_eq!(shop.list("outbox"), ["my notes", "today", "young"]);
    assert_eq!(
        (shop.list("outbox/young/input").len(), shop.list("stock").len() + shop.list("outbox/today/stock-used").len()),
        (1, 1)
    );
}

#[test]
fn a_result_that_was_cut_is_kept_while_its_rest_waits() {
    let shop = Shop::new("keep_days = 30\n[[stock]]\nlength = 120\nwidth = 40\nquantity = 1");
    let _daemon = shop.start();
    for (job, drawing) in [("short", "bar_x2.dxf"), ("whole", "bar.dxf")] {
        shop.nest(job, &[(drawing, &plate(100))]);
        shop.cut(job);
        let long_ago = SystemTime::now() - Duration::from_secs(31 * 86_400);
        File::open(shop.path("cut").join(job)).unwrap().set_modified(long_ago).unwrap();
    }
    shop.wait_for_log("cut/whole: deleted");
    assert_eq!(shop.list("cut"), ["short"]);
}

#[test]
fn the_status_page_warns_of_a_disk_that_is_nearly_full() {
    let shop = Shop::new("min_free = 0");
    let daemon = shop.start();
    shop.wait_for_status("done", "Nothing");
    assert_eq!(shop.status()["notices"].to_string(), "[]");
    shop.configure("min_free = 1_000_000_000");
    daemon.signal(Signal::HUP);
    shop.wait_for_entry("notices", "code", "disk-low");
}
