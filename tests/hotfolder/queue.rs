//! The queue: urgent, cancelled, short and long jobs, and jobs whose profile is renamed.

use std::fs;

use rustix::process::Signal;

use crate::shop::{Daemon, Shop, codes, files_below, is_running, placed, plate, wedges};

/// With one place, and a converter that holds jobs.
fn gated_shop(settings: &str) -> Shop {
    let shop = Shop::new("");
    shop.configure(&format!("max_jobs = 1\n{settings}\n{}", shop.gated_converter()));
    shop
}

fn drop_and_wait(shop: &Shop, job: &str, files: &[(&str, &str)]) {
    shop.drop_folder(job, files);
    let file = format!("queue/{}.txt", job.rsplit('/').next().unwrap());
    shop.wait(&file, || shop.path(&file).exists());
}

#[test]
fn an_urgent_job_starts_while_others_run_and_wait_also_after_a_restart() {
    let shop = gated_shop("");
    let daemon = shop.start();
    for job in ["running", "waiting"] {
        drop_and_wait(&shop, job, &[("a.slow", &plate(30))]);
    }
    for job in ["rush", "later"] {
        drop_and_wait(&shop, job, &[("a.dxf", &plate(31))]);
    }
    shop.drag("queue/rush.txt", "queue/first");
    assert_eq!(placed(&shop.result("rush")), [1]);
    assert!(shop.list("queue/first").is_empty());
    assert_eq!(shop.list("outbox"), ["rush"]);

    drop(daemon);
    shop.drag("queue/later.txt", "queue/first");
    let _daemon = shop.start();
    shop.result("later");
    assert_eq!(shop.list("outbox"), ["later", "rush"]);
}

#[test]
fn a_cancelled_job_ends_in_failed_with_its_files_and_its_converter_dies() {
    let shop = gated_shop("");
    let _daemon = shop.start();
    for job in ["running", "waiting"] {
        drop_and_wait(&shop, job, &[("a.slow", &plate(30))]);
    }
    let (converter, stale) = (shop.wait_for_converters(1)[0], shop.read("queue/running.txt"));
    for job in ["waiting", "running"] {
        shop.drag(&format!("queue/{job}.txt"), "queue/cancel");
        assert!(shop.failure(job).contains("[job-cancelled]"));
        assert_eq!(shop.read(&format!("failed/{job}/{job}/a.slow")), plate(30));
    }
    shop.wait("the converter's end", || !is_running(converter));
    assert!(files_below(&shop.path("queue")).is_empty());

    // The file of the first job cannot cancel a later one of its name.
    shop.drag("failed/running", "inbox");
    shop.wait_for_entry("running", "name", "running");
    shop.put("queue/cancel/running.txt", stale);
    shop.wait("the old file's removal", || shop.list("queue/cancel").is_empty());
    shop.open_gate();
    assert_eq!(placed(&shop.result("running")), [1]);
}

#[test]
fn a_converter_dies_with_a_daemon_that_is_killed() {
    let shop = gated_shop("");
    let daemon = shop.start();
    shop.drop_file("a.slow", plate(30));
    let converter = shop.wait_for_converters(1)[0];
    drop(daemon);
    shop.wait("the converter's end", || !is_running(converter));
}

#[test]
fn a_short_job_passes_long_ones() {
    let shop = gated_shop("max_time = 5000");
    let _daemon = shop.start();
    for job in ["long", "long-too"] {
        drop_and_wait(&shop, job, &[("a.slow", &plate(30)), ("job.toml", "[nest]\ntime = 5000")]);
    }
    shop.let_a_job_pass("short");
    shop.wait_for_entry("waiting", "name", "long-too");
    assert_eq!(shop.list("outbox"), ["short"]);
    shop.open_gate();
    assert_eq!(["long", "long-too"].map(|job| placed(&shop.result(job))), [[1], [1]]);
}

#[test]
fn a_job_that_is_good_enough_ends_with_its_best_layout() {
    let shop = Shop::new("max_time = 5000\n[nest]\ntime = 5000\nthreads = 1\n[[stock]]\nwidth = 100");
    let _daemon = Daemon::from(&mut shop.plain_command());
    shop.drop_file("wedges.lp", wedges());
    shop.wait_for_status("running", "density");
    let running = shop.wait_for_entry("running", "name", "wedges");
    assert_eq!(running["seconds"], 5000.0);
    shop.drag("queue/wedges.txt", "queue/good-enough");
    let report = shop.result("wedges");
    assert_eq!(placed(&report), [1; 7]);
    assert!(report["density"].as_f64().unwrap() >= running["density"].as_f64().unwrap() - 1e-6);
}

#[test]
fn jobs_of_one_name_side_by_side_get_files_and_results_of_their_own() {
    let shop = Shop::new("");
    shop.configure(&format!("max_jobs = 2\n{}", shop.gated_converter()));
    let _daemon = shop.start();
    for count in [1, 2] {
        shop.drop_file("lid.slow", plate(30 + count));
        shop.wait_for_converters(count);
    }
    assert!(shop.path("queue/lid.txt").exists() && shop.path("queue/lid-2.txt").exists());
    shop.open_gate();
    for job in ["lid", "lid-2"] {
        assert_eq!(shop.result(job)["sheets"][0]["dxf"], format!("{job}-01.dxf"));
    }
}

#[test]
fn jobs_keep_the_settings_of_a_profile_that_is_renamed() {
    for restart in [false, true] {
        let shop = gated_shop("[profile.brass.nest]\nspacing = 6");
        let mut daemon = shop.start();
        // Both are long, so that a short job passes them at once.
        drop_and_wait(&shop, "running", &[("a.slow", &plate(30)), ("job.toml", "nest.time = 100")]);
        drop_and_wait(&shop, "brass/queued", &[("a.slow", &plate(31)), ("job.toml", "nest.time = 100")]);
        shop.configure(&format!("[profile.bronze.nest]\nspacing = 6\n{}", shop.gated_converter()));
        if restart {
            drop(daemon);
            daemon = shop.start();
        } else {
            daemon.signal(Signal::HUP);
        }
        shop.wait_for_entry("notices", "code", "profile-removed");
        shop.drop_file("brass/late.dxf", plate(32));
        assert_eq!(shop.result("late")["spacing"], 6.0);
        fs::remove_dir(shop.path("inbox/brass")).unwrap();
        shop.open_gate();
        let report = shop.result("queued");
        assert!(report["spacing"] == 6.0 && codes(&report, "note").contains(&"profile-removed"));
        assert_eq!((shop.list("inbox"), shop.list("failed").len()), (vec!["bronze".to_owned()], 0));
        drop(daemon);
    }
}
