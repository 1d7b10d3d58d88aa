//! Kills, crashes, full disks and vanished shares. Nothing may be lost, and nothing doubled.

use std::fs::{self, File};
use std::io::Write;
use std::process::Command;

use rustix::process::Signal;

use crate::shop::{Shop, files_below, is_running, placed, plate, record};

/// A drop, and where its answer belongs.
#[derive(Clone, Copy)]
enum Case {
    LooseFiles,
    Folder,
    /// A result with a rest, beside a drawing.
    Pool,
    Hopeless,
}

impl Case {
    /// Returns the contents of the dropped files.
    fn drop_into(self, shop: &Shop) -> [String; 2] {
        let [a, b] =
            if matches!(self, Case::Hopeless) { ["one", "two"].map(String::from) } else { [30, 31].map(plate) };
        match self {
            Case::LooseFiles => {
                [("a.dxf", &a), ("b.dxf", &b)].iter().for_each(|(name, text)| shop.drop_file(name, text))
            }
            Case::Folder => shop.drop_folder("a-and-1-more", &[("a.dxf", &a), ("b.dxf", &b)]),
            Case::Pool => shop.drop_folder_with("a-and-1-more", |pool| {
                let drawing = pool.join("a_x2.dxf");
                fs::write(&drawing, &a).unwrap();
                let mut nest = Command::new(env!("CARGO_BIN_EXE_nestd"));
                nest.args("nest --pipeline ff --sheet 45x35 --set stock.quantity=1 -o".split(' '));
                nest.args([&pool.join("earlier"), &drawing]).output().unwrap();
                assert!(pool.join("earlier/rest/a_x2.dxf").exists());
                fs::create_dir(pool.join("earlier/input")).unwrap();
                fs::rename(drawing, pool.join("earlier/input/a.dxf")).unwrap();
                fs::write(pool.join("b.dxf"), &b).unwrap();
            }),
            Case::Hopeless => [("a.jpg", &a), ("b.jpg", &b)].iter().for_each(|(name, text)| shop.drop_file(name, text)),
        }
        [a, b]
    }

    fn is_visible(self, shop: &Shop) -> bool {
        shop.path("outbox/a-and-1-more").exists() || shop.path("failed/a-and-1-more").exists()
    }

    fn check_whole(self, shop: &Shop, contents: &[String; 2]) {
        let files = if matches!(self, Case::Hopeless) {
            assert!(shop.failure("a-and-1-more").contains("a.jpg"));
            ["failed/a-and-1-more/a.jpg", "failed/a-and-1-more/b.jpg"]
        } else if matches!(self, Case::Pool) {
            assert_eq!(placed(&shop.result("a-and-1-more")), [1, 1]);
            assert!(shop.path("outbox/a-and-1-more/input/earlier/.nestd-order").exists());
            ["outbox/a-and-1-more/input/earlier/a.dxf", "outbox/a-and-1-more/input/b.dxf"]
        } else {
            assert_eq!(placed(&shop.result("a-and-1-more")), [1, 1]);
            ["outbox/a-and-1-more/input/a.dxf", "outbox/a-and-1-more/input/b.dxf"]
        };
        assert_eq!(&files.map(|file| shop.read(file)), contents);
    }
}

/// Runs a job once for each step of `process`, with the fault striking at that step.
fn at_every_step(process: &str, action: &str, case: Case, other_disk: &[&str]) {
    for step in 1.. {
        let shop = Shop::new("settle = 0\npoll = 0.02").with_other_disk(other_disk);
        // Making the folders is the same in every case, so one tries it.
        let shop = if matches!(case, Case::Hopeless) { shop } else { shop.with_own_folders() };
        let contents = case.drop_into(&shop);
        let mut daemon = shop.start_with_fault(&format!("{process}:{step}:{action}"));
        shop.wait("the fault or the end", || !shop.strikes().is_empty() || (case.is_visible(&shop) && shop.is_idle()));
        let Some(&struck) = shop.strikes().first() else {
            assert!(step > 5, "the job had hardly any steps to strike at");
            return;
        };
        if case.is_visible(&shop) {
            case.check_whole(&shop, &contents);
        }
        if action != "full" {
            drop(daemon);
            shop.wait("the death of the process", || !is_running(struck));
            daemon = shop.start();
        }
        shop.heal();

        case.check_whole(&shop, &contents);
        shop.wait("the tidying up", || shop.is_idle() && files_below(&shop.path("queue")).is_empty());
        let [inbox, outbox, failed, temporary] =
            ["inbox", "outbox", "failed", "../tmp"].map(|name| shop.list(name).len());
        assert_eq!([inbox, outbox + failed, temporary], [0, 1, 0], "at step {step}:\n{}", shop.log());
        assert_eq!(contents.map(|content| shop.copies_of(&content)), [1, 1], "at step {step}");
        assert_eq!(shop.history().len(), 1, "at step {step}");
        assert!(!daemon.has_ended());
    }
}

/// These need the injected faults, which only a debug build has.
macro_rules! fault_tests {
    ($(fn $name:ident() $body:block)*) => {
        $(
            #[test]
            #[cfg_attr(not(debug_assertions), ignore = "a release build has no injected faults")]
            fn $name() $body
        )*
    };
}
pub(crate) use fault_tests;

fault_tests! {
    fn kill_at_every_step_of_loose_files() {
        at_every_step("daemon", "kill", Case::LooseFiles, &[]);
    }

    fn kill_at_every_step_of_a_folder() {
        at_every_step("daemon", "kill", Case::Folder, &[]);
    }

    fn kill_at_every_step_of_a_pooled_result() {
        at_every_step("daemon", "kill", Case::Pool, &[]);
    }

    fn kill_at_every_step_of_a_failure() {
        at_every_step("daemon", "kill", Case::Hopeless, &[]);
    }

    fn kill_at_every_step_across_file_systems() {
        at_every_step("daemon", "kill", Case::LooseFiles, &["inbox", "outbox"]);
    }

    fn kill_at_every_step_of_the_child_takes_the_child_along() {
        at_every_step("job", "pause", Case::Folder, &[]);
    }

    fn full_disk_at_every_step_of_the_child() {
        at_every_step("job", "full", Case::Folder, &[]);
    }

    fn full_disk_at_every_step_across_file_systems() {
        at_every_step("daemon", "full", Case::LooseFiles, &["inbox", "outbox"]);
    }

    fn a_job_that_keeps_crashing_fails_after_three_tries() {
        let shop = Shop::new("");
        shop.drop_file("poison.dxf", plate(30));
        let _daemon = shop.start_with_fault("job:1:kill");
        assert!(shop.failure("poison").contains("[job-crashed]"));
        assert_eq!((shop.strikes().len(), shop.copies_of(&plate(30))), (3, 1));
        shop.heal();
        shop.let_a_job_pass("next");
    }

    fn a_job_cannot_take_more_memory_than_allowed() {
        let shop = Shop::new("max_memory = 500");
        shop.drop_file("greedy.dxf", plate(30));
        let _daemon = shop.start_with_fault("job:1:grow");
        assert!(shop.failure("greedy").contains("[job-crashed]"));
    }

    fn a_job_that_hangs_is_killed() {
        let shop = Shop::new("max_time = 0.1");
        shop.drop_file("stuck.dxf", plate(30));
        let _daemon = shop.start_with_fault("job:1:pause");
        assert!(shop.failure("stuck").contains("[job-out-of-time]"));
        assert!(!shop.strikes().into_iter().any(is_running));
    }

    fn a_writer_that_outlasts_the_claim_gets_all_its_parts_nested() {
        for other_disk in [&[][..], &["inbox"]] {
            let shop = Shop::new("").with_other_disk(other_disk);
            let mut file = File::create(shop.path("inbox/late.lp")).unwrap();
            file.write_all(record(30).as_bytes()).unwrap();
            // Its fourth step stores the layout of the first part.
            let _daemon = shop.start_with_fault("job:4:pause");
            shop.wait_for_strike();
            file.write_all(record(40).as_bytes()).unwrap();
            shop.heal();
            assert_eq!(placed(&shop.result("late")), [1, 1]);
            assert_eq!(shop.read("outbox/late/input/late.lp"), record(30) + &record(40));
        }
    }

    fn a_share_that_vanishes_during_a_job_is_taken_up_again() {
        let shop = Shop::new("");
        shop.drop_file("lid.dxf", plate(30));
        let _daemon = shop.start_with_fault("job:1:pause");
        shop.wait_for_strike();
        fs::rename(shop.path(""), shop.outside("away")).unwrap();
        shop.wait_for_log("Waiting for the folder to come back");
        shop.heal();
        assert!(!shop.path("").exists());
        fs::rename(shop.outside("away"), shop.path("")).unwrap();
        assert_eq!(placed(&shop.result("lid")), [1]);
        shop.let_a_job_pass("next");
        assert_eq!((shop.list("outbox").len(), shop.copies_of(&plate(30))), (2, 1));
    }

    fn sigterm_exits_with_0_and_the_running_job_resumes_however_often() {
        let shop = Shop::new("");
        shop.drop_file("lid.dxf", plate(30));
        for _ in 0..4 {
            let daemon = shop.start_with_fault("job:1:pause");
            let child = shop.wait_for_strike();
            daemon.signal(Signal::TERM);
            assert_eq!(daemon.exit(&shop).code(), Some(0));
            shop.wait("the child's end", || !is_running(child));
        }
        assert!(shop.list("outbox").is_empty());
        let _daemon = shop.start();
        assert_eq!(placed(&shop.result("lid")), [1]);
    }

    fn sigterm_ends_a_daemon_that_hangs_in_a_dead_share() {
        let shop = Shop::new("");
        let daemon = shop.start_with_fault("daemon:2:pause");
        shop.wait_for_strike();
        daemon.signal(Signal::TERM);
        assert_eq!(daemon.exit(&shop).code(), Some(0));
    }
}

#[test]
fn a_result_waits_for_an_outbox_that_is_away() {
    let shop = Shop::new("").with_other_disk(&["outbox"]);
    let outbox = shop.path("outbox").read_link().unwrap();
    fs::remove_dir(&outbox).unwrap();
    shop.drop_file("lid.dxf", plate(30));
    let _daemon = shop.start();
    shop.wait_for_status("waiting", "cannot open outbox");
    fs::create_dir(outbox).unwrap();
    assert_eq!(placed(&shop.result("lid")), [1]);
}

#[test]
fn folders_that_are_deleted_are_made_again() {
    let shop = Shop::new("");
    let _daemon = shop.start();
    shop.let_a_job_pass("first");
    shop.wait_for_status("done", "first");
    for folder in ["inbox", "outbox", "failed", ".nestd"] {
        // The daemon may be writing to it at this moment.
        shop.wait(folder, || fs::remove_dir_all(shop.path(folder)).is_ok());
    }
    shop.wait("the folders", || shop.path("inbox").exists() && shop.path(".nestd/lock").exists());
    shop.let_a_job_pass("second");
}
