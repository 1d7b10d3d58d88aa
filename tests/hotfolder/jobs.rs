//! What makes a job, and what the operator gets back.

use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{MetadataExt, PermissionsExt};

use crate::shop::{Daemon, Shop, files_below, placed, plate, wedges, zip};

const OPEN_OUTLINE: &str = "0\nSECTION\n2\nENTITIES\n0\nLWPOLYLINE\n8\n0\n90\n5\n70\n0\n\
    10\n0\n20\n0\n10\n50\n20\n0\n10\n50\n20\n20\n10\n0\n20\n20\n10\n0\n20\n3\n0\nENDSEC\n0\nEOF\n";

#[test]
fn loose_files_are_one_job_and_each_folder_or_zip_is_another() {
    let shop = Shop::new("");
    shop.drop_file("a.dxf", plate(30));
    shop.drop_file("b_x3.dxf", plate(31));
    shop.drop_folder("order.17", &[("c.dxf", &plate(32)), ("job.toml", "[[part]]\nfile = 'c.dxf'\nquantity = 4")]);
    shop.drop_file("packed.ZIP", zip(&[("d.dxf", plate(33).as_bytes()), ("e.dxf", plate(34).as_bytes())]));
    let _daemon = shop.start();
    for (job, counts, input) in [
        ("a-and-1-more", &[1, 3][..], &["a.dxf", "b_x3.dxf"][..]),
        ("order.17", &[4], &["c.dxf", "job.toml"]),
        ("packed", &[1, 1], &["packed.ZIP"]),
    ] {
        assert_eq!(placed(&shop.result(job)), counts);
        assert_eq!(shop.list(format!("outbox/{job}/input")), input);
    }
    shop.wait_for_status("done", "outbox/packed/report.html");
}

#[test]
fn the_default_pipeline_is_denser_than_its_first_stage() {
    let shop = Shop::new("[nest]\nwork = 0.1\nthreads = 2\n[[stock]]\nwidth = 100");
    shop.drop_file("wedges.lp", wedges());
    let _daemon = Daemon::from(&mut shop.plain_command());
    let report = shop.result("wedges");
    assert_eq!(placed(&report), [1; 7]);
    let density = |stage: &serde_json::Value| stage["density"].as_f64().unwrap();
    let stages = report["stages"].as_array().unwrap();
    assert!(density(stages.last().unwrap()) > density(&stages[0]), "{stages:?}");
}

#[test]
fn an_order_from_the_office_gives_the_right_counts() {
    let list =
        b"Auftrag M\xfcller;;\r\n\r\nFile;Qty;Remark\r\nT\xdcR;12,0;\r\nwinkel.dxf;3;gr\xf6\xdfer\r\nDeckel;5;\r\n";
    let [door, bracket, lid] = [30, 40, 50].map(plate);
    let files = [
        ("tür.dxf", door.as_bytes()),
        ("Winkel.DXF", bracket.as_bytes()),
        ("deckel.dxf", lid.as_bytes()),
        ("liste.csv", list),
    ];
    let shop = Shop::new("");
    shop.drop_file("auftrag.zip", zip(&files));
    let _daemon = shop.start();
    let report = shop.result("auftrag");
    let parts = report["parts"].as_array().unwrap();
    let count = |area: f64| parts.iter().find(|part| part["area"] == area).unwrap()["placed"].clone();
    assert_eq!([600.0, 800.0, 1000.0].map(count), [12, 3, 5]);
    assert_eq!(report["status"], "complete");
}

#[test]
fn the_inbox_picks_the_profile_and_flags_apply_to_every_job() {
    let shop = Shop::new("[profile.steel-3mm.nest]\nspacing = 4.5");
    let _daemon = Daemon::from(shop.command().args(["--strip", "400", "--set", "nest.margin=7"]));
    shop.wait("the profile's inbox", || shop.path("inbox/steel-3mm").is_dir());
    shop.drop_file("steel-3mm/thick.dxf", plate(30));
    shop.drop_file("plain.dxf", plate(31));
    for (job, spacing) in [("thick", 4.5), ("plain", 2.0)] {
        let report = shop.result(job);
        assert_eq!([&report["spacing"], &report["margin"], &report["sheets"][0]["size"][1]], [spacing, 7.0, 400.0]);
    }
    assert_eq!(shop.list("inbox"), ["steel-3mm"]);
}

#[test]
fn one_bad_file_does_not_sink_the_others() {
    let shop = Shop::new("");
    shop.drop_folder("mixed", &[("good.dxf", &plate(30)), ("open.dxf", OPEN_OUTLINE)]);
    let _daemon = shop.start();
    let report = shop.result("mixed");
    assert_eq!((report["status"].as_str(), placed(&report)), (Some("partial"), vec![1]));
    assert!(shop.read("outbox/mixed/error.txt").contains("open.dxf"));
    shop.wait_for_status("done", "Not complete");
}

#[test]
fn a_failed_job_can_be_mended_and_dragged_back() {
    let shop = Shop::new("");
    shop.drop_file("lid.dxf", OPEN_OUTLINE);
    let _daemon = shop.start();
    let error = shop.failure("lid");
    assert!(error.contains("lid.dxf") && error.contains("What to do"), "{error}");
    assert_eq!(shop.list("failed/lid"), ["error.txt", "lid.dxf", "refused", "review.html"]);

    fs::write(shop.path("failed/lid/lid.dxf"), plate(50)).unwrap();
    fs::rename(shop.path("failed/lid"), shop.path("inbox/lid")).unwrap();
    let report = shop.result("lid");
    assert_eq!((report["status"].as_str(), placed(&report)), (Some("complete"), vec![1]));
}

#[test]
fn a_dropped_file_called_error_txt_is_kept() {
    let shop = Shop::new("");
    shop.drop_file("error.txt", "mine");
    let _daemon = shop.start();
    assert!(shop.failure("error").contains("could not be nested"));
    assert_eq!(shop.read("failed/error/dropped-error.txt"), "mine");
}

#[test]
fn names_in_any_script_work_and_stay_text() {
    let long = "板".repeat(80);
    let shop = Shop::new("loose_files = 'apart'");
    let names = ["Кронштейн", "支架 1", "لوحة", "-rf", "<b>&\"=1+1", "two\nlines", &long];
    names.iter().for_each(|name| shop.drop_file(format!("{name}.dxf"), plate(30)));
    let legacy = OsStr::from_bytes(b"T\xfcr.dxf");
    shop.drop_file(legacy, plate(30));
    let _daemon = shop.start();
    for job in names[..5].iter().chain(&["two_lines", &long[..150], "T_r"]) {
        assert_eq!(placed(&shop.result(job)), [1]);
    }
    assert!(shop.path("outbox/T_r/input").join(legacy).exists());
    shop.wait_for_status("done", "&lt;b&gt;&amp;&quot;=1+1");
    assert!(!shop.read("status.html").contains("<b>&"));
}

#[test]
fn results_are_never_overwritten() {
    let shop = Shop::new("");
    let _daemon = shop.start();
    let jobs = [("lid", 30), ("lid-2", 31), ("lid-3", 32)];
    for (job, length) in jobs {
        shop.drop_file("lid.dxf", plate(length));
        assert_eq!(shop.result(job)["sheets"][0]["dxf"], format!("{job}-01.dxf"));
    }
    for (job, length) in jobs {
        assert_eq!(shop.read(&format!("outbox/{job}/input/lid.dxf")), plate(length));
    }
}

#[test]
fn the_group_may_read_and_remove_results() {
    let shop = Shop::new("");
    shop.drop_file("lid.dxf", plate(30));
    fs::set_permissions(shop.path("inbox/lid.dxf"), fs::Permissions::from_mode(0o600)).unwrap();
    let _daemon = shop.start();
    shop.result("lid");
    shop.wait_for_status("done", "lid");
    for file in files_below(&shop.path("outbox")).into_iter().chain([shop.path("status.html")]) {
        assert_eq!(file.metadata().unwrap().mode() & 0o060, 0o060, "{}", file.display());
    }
    for folder in ["outbox", "failed", "outbox/lid", "outbox/lid/input"] {
        assert_eq!(shop.path(folder).metadata().unwrap().mode() & 0o070, 0o070, "{folder}");
    }
    assert_eq!(shop.path(".nestd").metadata().unwrap().mode() & 0o077, 0);
}
