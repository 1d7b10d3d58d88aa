//! The rack: remnants are taken once, given back, and added by cutting or by hand.

use std::fs;

use crate::crashes::fault_tests;
use crate::shop::{Shop, codes, files_below, placed, plate, stock};

const L_SHAPE: &str = "corner 6 0 0 300 0 300 100 120 100 120 250 0 250\n";

#[test]
fn an_offcut_goes_onto_the_rack_once_it_is_cut_and_is_used_once() {
    let shop = Shop::new("");
    let _daemon = shop.start();
    shop.let_a_job_pass("first");
    shop.let_a_job_pass("before");
    assert_eq!(stock(&shop.result("before")), ["new"]);

    shop.drag("outbox/first", "cut");
    shop.let_a_job_pass("second");
    let offcut = "stock-left-by-first_sheet1.dxf";
    assert_eq!(stock(&shop.result("second")), [format!("stock/{offcut}")]);
    assert_eq!(shop.list("outbox/second/stock-used"), [offcut]);
    assert!(shop.read("outbox/second/report.html").contains(&format!("stock/{offcut}")));

    // Neither a copy of the result nor dragging it to and fro makes a second offcut of it.
    fs::remove_file(shop.path("cut/first/cut.txt")).unwrap();
    shop.copy_in(&shop.path("cut/first"), "cut/first - Copy");
    shop.let_a_job_pass("third");
    assert_eq!(stock(&shop.result("third")), ["new"]);
    assert!(shop.list("stock").is_empty() && shop.path("cut/first - Copy/cut.txt").exists());

    // A repeat order can be dragged into cut/ without meeting the first.
    shop.drop_file("first.dxf", plate(30));
    shop.result("first-2");
}

#[test]
fn a_remnant_serves_only_its_own_material() {
    let shop = Shop::new(
        "[profile.steel-3mm.nest]\nspacing = 4\n[[profile.brass.stock]]\nlength = 900\nwidth = 600\nthickness = 2",
    );
    shop.put("stock/steel-3mm/corner.lp", L_SHAPE);
    shop.put("stock/brass/200x100.txt", "");
    shop.put("stock/Oak 18 mm/200x100.txt", "");
    let _daemon = shop.start();
    shop.wait("the rack", || shop.status()["rack"].as_array().is_some_and(|rack| rack.len() == 3));
    shop.let_a_job_pass("plain");
    assert_eq!(stock(&shop.result("plain")), ["new"]);
    shop.drop_file("steel-3mm/lid.dxf", plate(30));
    assert_eq!(stock(&shop.result("lid")), ["stock/steel-3mm/corner.lp"]);

    let list = "file,qty,material,thickness\na,1,Brass,\nb,1,oak,18\nc,1,oak,12\n";
    shop.drop_folder(
        "mixed",
        &[("a.dxf", &plate(30)), ("b.dxf", &plate(31)), ("c.dxf", &plate(32)), ("list.csv", list)],
    );
    assert_eq!(stock(&shop.result("mixed")), ["stock/brass/200x100.txt", "stock/Oak 18 mm/200x100.txt", "new"]);
    assert_eq!(shop.list("outbox/mixed/stock-used"), ["200x100-2.txt", "200x100.txt"]);
    shop.drag("outbox/mixed", "cut");
    shop.wait("the offcuts", || shop.path("cut/mixed/cut.txt").exists());
    let shelves = ["brass", "Oak 18 mm", "oak 12 mm", "steel-3mm"];
    assert_eq!(shelves.map(|shelf| shop.list(format!("stock/{shelf}")).len()), [1, 1, 1, 0]);
}

#[test]
fn the_offcut_of_a_jobs_own_stock_is_not_taken_for_the_usual_thickness() {
    let sheet = |thickness| format!("[[stock]]\nlength = 900\nwidth = 600\nthickness = {thickness}");
    let shop = Shop::new(&sheet(2));
    let _daemon = shop.start();
    for (job, thickness) in [("usual", 2), ("thick", 10)] {
        shop.drop_folder(job, &[("a.dxf", &plate(30)), ("job.toml", &sheet(thickness))]);
        shop.drag(&format!("outbox/{job}"), "cut");
    }
    assert_eq!(shop.wait_for_entry("rack", "name", "stock-left-by-thick_sheet1.dxf")["shelf"], "10 mm");
    let name = "stock-left-by-usual_sheet1.dxf";
    assert_eq!(shop.wait_for_entry("rack", "name", name)["shelf"], "");

    // Copied into an order as well, and saved by a program that drops its id, one remnant could be cut twice.
    let (job, offcut) = (format!("[[stock]]\nfile = '{name}'"), shop.read(&format!("stock/{name}")));
    let offcut = offcut.replace("offcut: grain", "saved again");
    shop.drop_folder("twice", &[("a.dxf", &plate(30)), (name, &offcut), ("job.toml", &job)]);
    assert_eq!(codes(&shop.result("twice"), "doubt"), ["remnant-twice"]);
}

#[test]
fn people_add_and_remove_remnants_and_a_bad_one_stops_nothing() {
    let shop = Shop::new("");
    let _daemon = shop.start();
    shop.put("stock/behind the saw.txt", "80 x 60 cm");
    shop.put("stock/torn.dxf", &plate(300)[..70]);
    shop.put("stock/800x600.jpg", "a photo");
    assert_eq!(shop.wait_for_entry("rack", "name", "behind the saw.txt")["size"].to_string(), "[800.0,600.0]");
    for file in ["stock/torn.dxf", "stock/800x600.jpg"] {
        assert_eq!(shop.wait_for_entry("notices", "file", file)["level"], "error");
    }
    shop.wait_for_status("rack", "<svg");

    fs::remove_file(shop.path("stock/behind the saw.txt")).unwrap();
    shop.let_a_job_pass("lid");
    let report = shop.result("lid");
    assert_eq!(
        (stock(&report), report["status"].as_str(), codes(&report, "doubt")),
        (vec!["new"], Some("complete"), vec![])
    );
}

#[test]
fn a_sheet_with_a_hole_is_one_remnant() {
    let shop = Shop::new("");
    let shapes = r#"<rect width="2500" height="1250"/><rect x="100" y="100" width="400" height="300"/>"#;
    let page = r#"xmlns="http://www.w3.org/2000/svg" width="2500mm" height="1250mm" viewBox="0 0 2500 1250""#;
    shop.put("stock/window.svg", format!(r#"<svg {page} fill="none" stroke="black">{shapes}</svg>"#));
    let _daemon = shop.start();
    let remnant = shop.wait_for_entry("rack", "name", "window.svg");
    assert_eq!(remnant["area"].as_f64().unwrap().round(), 2500.0 * 1250.0 - 400.0 * 300.0);
}

#[test]
fn a_remnant_keeps_its_size_whatever_the_job_says_about_units() {
    let shop = Shop::new("");
    shop.put("stock/bar.lp", "bar 4 0 0 254 0 254 127 0 127\n");
    let _daemon = shop.start();
    shop.wait_for_entry("rack", "name", "bar.lp");
    let job = "[nest]\nunits = 'inch'\nmargin = 0.1\n[input]\nunits = 'inch'";
    shop.drop_folder("inches", &[("a.lp", "a 4 0 0 3 0 3 2 0 2\n"), ("job.toml", job)]);
    let size = shop.result("inches")["sheets"][0]["size"].clone();
    assert_eq!([0, 1].map(|axis| (size[axis].as_f64().unwrap() * 1e6).round()), [10e6, 5e6]);
}

#[test]
fn a_result_that_is_dragged_back_gives_back_its_remnant_unless_it_was_cut_or_copied() {
    let shop = Shop::new("[profile.brass.nest]\nspacing = 3");
    shop.put("stock/brass/corner.lp", L_SHAPE);
    let _daemon = shop.start();
    shop.wait_for_entry("rack", "name", "corner.lp");
    shop.drop_file("brass/lid_x2.dxf", plate(30));
    let first = shop.result("lid_x2");
    for _ in 0..2 {
        shop.drag_back("outbox/lid_x2", "inbox");
        let again = shop.result("lid_x2");
        assert_eq!((placed(&again), stock(&again), &again["spacing"]), (vec![2], stock(&first), &first["spacing"]));
        assert_eq!(codes(&again, "doubt"), [""; 0]);
    }

    shop.copy_in(&shop.path("outbox/lid_x2"), "inbox/copy");
    assert_eq!(stock(&shop.result("copy")), ["new"]);
    shop.drag("outbox/lid_x2", "cut");
    let offcut = shop.wait_for_entry("rack", "name", "stock-left-by-lid_x2_sheet1.dxf");
    fs::remove_file(shop.path("stock/brass").join(offcut["name"].as_str().unwrap())).unwrap();
    shop.drag_back("cut/lid_x2", "inbox");
    assert_eq!(stock(&shop.result("lid_x2")), ["new"]);
    assert!(files_below(&shop.path("stock")).is_empty());
}

#[test]
fn the_second_use_of_a_remnant_in_the_settings_is_a_doubt() {
    let shop = Shop::new("[[stock]]\nfile = 'corner.lp'");
    fs::write(shop.outside("corner.lp"), L_SHAPE).unwrap();
    let doubts_of = |job| {
        let _daemon = shop.start();
        shop.let_a_job_pass(job);
        assert_eq!(stock(&shop.result(job)), ["corner.lp"]);
        codes(&shop.result(job), "doubt").join(" ")
    };
    assert_eq!(["first", "second"].map(doubts_of), ["", "remnant-used-before"]);
}

#[test]
fn jobs_side_by_side_use_each_remnant_once() {
    let shop = Shop::new("");
    shop.configure(&format!("max_jobs = 3\nloose_files = 'apart'\n{}", shop.gated_converter()));
    let _daemon = shop.start();
    for name in ["200x100.txt", "300x100.txt", "400x100.txt"] {
        shop.put(&format!("stock/{name}"), "");
        shop.wait_for_entry("rack", "name", name);
    }
    let jobs = ["a", "b", "c", "d"];
    jobs.iter().for_each(|job| shop.drop_file(format!("{job}.slow"), plate(30)));
    shop.wait_for_converters(3);
    shop.open_gate();
    let mut used = jobs.map(|job| stock(&shop.result(job)).concat());
    used.sort();
    assert_eq!(used, ["new", "stock/200x100.txt", "stock/300x100.txt", "stock/400x100.txt"]);
}

#[test]
fn a_remnant_that_is_deleted_during_a_job_is_not_in_its_layout() {
    let shop = Shop::new("");
    shop.configure(&shop.gated_converter());
    shop.put("stock/200x100.txt", "");
    let _daemon = shop.start();
    shop.wait_for_entry("rack", "name", "200x100.txt");
    shop.drop_file("lid.slow", plate(30));
    shop.wait_for_converters(1);
    fs::remove_file(shop.path("stock/200x100.txt")).unwrap();
    shop.open_gate();
    assert_eq!(stock(&shop.result("lid")), ["new"]);
}

fault_tests! {
    fn a_drawing_that_crashes_its_reader_stops_nothing() {
        let shop = Shop::new("");
        shop.put("stock/poison.lp", L_SHAPE);
        let _daemon = shop.start_with_fault("job:1:kill");
        assert_eq!(shop.wait_for_entry("notices", "file", "stock/poison.lp")["code"], "remnant-unusable");
        shop.heal();
        shop.let_a_job_pass("lid");
        assert_eq!(stock(&shop.result("lid")), ["new"]);
    }
}
