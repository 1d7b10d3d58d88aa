//! The rack, the queue and housekeeping, with a kill or a full disk at every step.

use std::fs::File;
use std::time::SystemTime;

use crate::crashes::fault_tests;
use crate::shop::{Shop, files_below, is_running, plate, stock, zip_of};

const REMNANT: &str = "200 x 100";
pub const SETTINGS: &str = "settle = 0\npoll = 0.02\nkeep_days = 30";

/// Runs a scene once for each of the daemon's steps, with the fault striking at that step.
pub fn at_every_step(action: &str, prepare: impl Fn(&Shop), is_done: impl Fn(&Shop) -> bool, check: impl Fn(&Shop)) {
    at_every_step_until(|_| false, action, prepare, is_done, check);
}

/// Whether a ticket's record has this text.
pub fn is_recorded(shop: &Shop, text: &str) -> bool {
    shop.list(".nestd").iter().any(|ticket| shop.read(&format!(".nestd/{ticket}/ticket.json")).contains(text))
}

/// The same up to the first strike that `has_reached` a step from which other tests go on.
pub fn at_every_step_until(
    has_reached: impl Fn(&Shop) -> bool,
    action: &str,
    prepare: impl Fn(&Shop),
    is_done: impl Fn(&Shop) -> bool,
    check: impl Fn(&Shop),
) {
    for step in 1.. {
        let shop = Shop::new(SETTINGS).with_own_folders();
        prepare(&shop);
        let mut daemon = shop.start_with_fault(&format!("daemon:{step}:{action}"));
        let is_over = || is_done(&shop) && shop.is_idle();
        shop.wait("the fault or the end", || !shop.strikes().is_empty() || is_over());
        let struck = shop.strikes().first().copied();
        let is_last = struck.is_none() || has_reached(&shop);
        if let (Some(struck), "kill") = (struck, action) {
            drop(daemon);
            shop.wait("the death of the process", || !is_running(struck));
            daemon = shop.start();
        }
        shop.heal();
        shop.wait(&format!("the end after step {step}"), is_over);
        println!("step {step}:\n{}", shop.log());
        check(&shop);
        assert!(!daemon.has_ended());
        if is_last {
            return assert!(step > 4, "the scene had hardly any steps to strike at");
        }
    }
}

fn drop_beside_a_remnant(shop: &Shop) {
    shop.put("stock/bay 1.txt", REMNANT);
    shop.drop_file("lid.dxf", plate(30));
}

/// A shop whose result `outbox/lid` lies on the remnant.
fn with_result() -> Shop {
    let shop = Shop::new(SETTINGS);
    drop_beside_a_remnant(&shop);
    let _daemon = shop.start();
    shop.result("lid");
    shop
}

fn has_result(shop: &Shop) -> bool {
    shop.path("outbox/lid").exists()
}

fn check_remnant_is_used(shop: &Shop) {
    assert_eq!(stock(&shop.result("lid")), ["stock/bay 1.txt"]);
    assert_eq!(shop.read("outbox/lid/stock-used/bay 1.txt"), REMNANT);
    let report = shop.result("lid");
    assert_ne!(
        report["sheets"][0]["stock"]["label"].as_str().unwrap(),
        report["sheets"][0]["offcut"]["label"].as_str().unwrap()
    );
    assert_eq!([shop.list("stock").len(), shop.list(".nestd/taken").len(), shop.history().len()], [0, 0, 1]);
}

fault_tests! {
    fn kill_at_every_step_of_taking_a_remnant() {
        at_every_step("kill", drop_beside_a_remnant, has_result, check_remnant_is_used);
    }

    fn full_disk_at_every_step_of_taking_a_remnant() {
        at_every_step("full", drop_beside_a_remnant, has_result, check_remnant_is_used);
    }

    fn kill_at_every_step_of_a_result_that_is_dragged_back() {
        let earlier = with_result();
        earlier.put("outbox/lid/lid.dxf", plate(31));
        let prepare = |shop: &Shop| shop.copy_in(&earlier.path("outbox/lid"), "inbox/lid");
        at_every_step("kill", prepare, has_result, |shop| {
            check_remnant_is_used(shop);
            assert_eq!(shop.tree("outbox/lid/input"), ["lid.dxf"]);
            assert_eq!(["input", "set-aside"].map(|folder| shop.read(&format!("outbox/lid/{folder}/lid.dxf"))), [31, 30].map(plate));
        });
    }

    fn kill_and_full_disk_at_every_step_of_racking_an_offcut() {
        let earlier = with_result();
        let name = "stock-left-by-lid_sheet1.dxf";
        for action in ["kill", "full"] {
            let prepare = |shop: &Shop| shop.copy_in(&earlier.path("outbox/lid"), "cut/lid");
            at_every_step(action, prepare, |shop| shop.path("cut/lid/cut.txt").exists(), |shop| {
                assert_eq!(shop.list("stock"), [name]);
                assert_eq!(shop.read(&format!("stock/{name}")), earlier.read(&format!("outbox/lid/offcut/{name}")));
            });
        }
    }

    fn kill_at_every_step_of_a_result_that_comes_back_in_a_zip() {
        let zipped = zip_of(&with_result(), "outbox/lid");
        let is_taken_back = |shop: &Shop| is_recorded(shop, r#""is_taken_back":true"#);
        at_every_step_until(is_taken_back, "kill", |shop| shop.drop_file("lid.zip", &zipped), has_result, check_remnant_is_used);
    }

    fn kill_at_every_step_of_using_an_offcut_that_is_both_in_the_order_and_on_the_rack() {
        let name = "stock-left-by-lid_sheet1.dxf";
        let offcut = with_result().read(&format!("outbox/lid/offcut/{name}"));
        let prepare = |shop: &Shop| {
            shop.put(&format!("stock/{name}"), &offcut);
            shop.drop_folder("lid", &[("a.dxf", &plate(30)), (name, &offcut)]);
        };
        at_every_step_until(|shop| is_recorded(shop, "answered"), "kill", prepare, has_result, |shop| {
            assert_eq!(stock(&shop.result("lid")), [name]);
            assert_eq!([shop.list("stock"), shop.list("outbox/lid/stock-used")], [vec![], vec![name]]);
        });
    }

    fn kill_at_every_step_of_cancelling_a_job_that_had_taken_a_remnant() {
        let prepare = |shop: &Shop| {
            let record = r#"{"format":1,"name":"lid","held_in_inbox":false,"crashes":0,"stage":"queued"}"#;
            shop.put(".nestd/0000000001-00000000/ticket.json", record);
            shop.put(".nestd/0000000001-00000000/input/lid.dxf", plate(30));
            shop.put(".nestd/taken/0000000001-00000000/stock/brass/bay 1.txt", REMNANT);
            shop.put("queue/cancel/lid.txt", "");
        };
        at_every_step("kill", prepare, |shop| shop.path("failed/lid").exists(), |shop| {
            assert!(shop.failure("lid").contains("[job-cancelled]"));
            assert_eq!(shop.read("failed/lid/lid.dxf"), plate(30));
            assert_eq!(shop.read("stock/brass/bay 1.txt"), REMNANT);
            assert_eq!(["stock", "queue", "outbox"].map(|folder| files_below(&shop.path(folder)).len()), [1, 0, 0]);
        });
    }

    fn kill_at_every_step_of_deleting_an_old_result_never_shows_half_of_it() {
        let files = ["error.txt", "a.dxf", "b.dxf", "refused/a.svg"];
        let prepare = |shop: &Shop| {
            files.iter().for_each(|file| shop.put(&format!("failed/old/{file}"), "The job \"old\""));
            File::open(shop.path("failed/old")).unwrap().set_modified(SystemTime::UNIX_EPOCH).unwrap();
        };
        // Half a result would have lost its error.txt sooner or later, and would then stay for good.
        let check = |shop: &Shop| assert_eq!(shop.copies_of("The job \"old\""), 0);
        at_every_step("kill", prepare, |shop| shop.list("failed").is_empty(), check);
    }
}
