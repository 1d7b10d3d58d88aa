//! Which stock a job is offered: its grain, its thickness and its size.

use crate::shop::{Daemon, Shop, codes, placed, plate, stock, wedges};

const SHEET: &str = "[[stock]]\nlength = 900\nwidth = 600\n";

/// A cut list of one board with the grain along its length.
fn board(length: usize, width: usize) -> String {
    format!("Label,Length,Width,Qty,Grain\nboard,{length},{width},1,length\n")
}

#[test]
fn an_offcut_keeps_its_grain_in_a_job_that_runs_the_other_way() {
    let shop = Shop::new(SHEET);
    let _daemon = shop.start();
    let report = shop.nest("a", &[("list.csv", &board(600, 580)), ("job.toml", "nest.direction = 'up'")]);
    assert_eq!(report["sheets"][0]["offcut"]["size"].to_string(), "[600.0,290.0]");
    let name = "stock-left-by-a_sheet1.dxf";
    let offcut = shop.read(&format!("outbox/a/offcut/{name}"));
    assert_eq!(stock(&shop.nest("with order", &[("list.csv", &board(550, 150)), (name, &offcut)])), ["new"]);
    shop.cut("a");
    assert_eq!(stock(&shop.nest("across", &[("list.csv", &board(550, 150))])), ["new"]);
    let report = shop.nest("along", &[("list.csv", &board(250, 550))]);
    assert_eq!(stock(&report), [format!("stock/{name}")]);
    assert_eq!([0, 1].map(|axis| report["sheets"][0]["size"][axis].as_f64().unwrap().round()), [290.0, 600.0]);
}

#[test]
fn the_first_figure_of_a_size_runs_along_the_grain_in_either_direction() {
    for direction in ["right", "up"] {
        let shop = Shop::new(&format!("[nest]\ndirection = '{direction}'\n{SHEET}"));
        shop.put("stock/800x200.txt", "");
        let _daemon = shop.start();
        assert_eq!(stock(&shop.nest("across", &[("list.csv", &board(150, 500))])), ["new"]);
        assert_eq!(stock(&shop.nest("along", &[("list.csv", &board(700, 150))])), ["stock/800x200.txt"]);
    }
}

#[test]
fn the_rack_is_offered_where_a_flag_gives_the_sheet() {
    let shop = Shop::new("");
    shop.put("stock/500x400.txt", "");
    let _daemon = Daemon::from(shop.command().args(["--sheet", "900x600"]));
    assert_eq!(stock(&shop.nest("a", &[("a.dxf", &plate(30))])), ["stock/500x400.txt"]);
}

#[test]
fn a_dozen_useless_remnants_do_not_hide_the_one_that_fits() {
    let shop = Shop::new(SHEET);
    let sizes =
        (0..12).flat_map(|step| [format!("oak/1250x{}", 300 + 10 * step), format!("ash/{}x500", 600 + 10 * step)]);
    sizes
        .chain(["oak/700x500", "ash/1500x150"].map(String::from))
        .for_each(|size| shop.put(&format!("stock/{size}.txt"), ""));
    let _daemon = shop.start();
    shop.wait("the rack", || shop.status()["rack"].as_array().is_some_and(|rack| rack.len() == 26));
    let list = "Label,Length,Width,Qty,Material\ndoor,650,450,1,oak\nbar,1400,100,1,ash\nlid,400,300,9,ash\n";
    let report = shop.nest("a", &[("list.csv", list)]);
    assert_eq!(placed(&report), [1, 1, 9]);
    assert!(["stock/oak/700x500.txt", "stock/ash/1500x150.txt"].iter().all(|file| stock(&report).contains(file)));
}

#[test]
fn one_thickness_has_one_shelf_in_either_unit() {
    let shop = Shop::new(SHEET);
    let _daemon = shop.start();
    let list = ("list.csv", "Label,Length,Width,Qty,Material,Thickness\nlid,100 mm,50 mm,1,Oak,19.05 mm\n");
    shop.nest("a", &[list]);
    shop.cut("a");
    let report = shop.nest("b", &[list, ("job.toml", "nest.units = 'inch'")]);
    assert_eq!(stock(&report), ["stock/Oak 19.05 mm/stock-left-by-a_sheet1.dxf"]);
    shop.cut("b");
    assert_eq!(shop.tree("stock"), ["Oak 19.05 mm/stock-left-by-b_sheet1.dxf"]);
}

#[test]
fn an_order_that_names_no_thickness_is_cut_from_one() {
    let shop = Shop::new(&format!("{SHEET}thickness = 3\n[[stock]]\nlength = 600\nwidth = 500\nthickness = 8"));
    let _daemon = shop.start();
    let thicknesses = |report: &serde_json::Value| {
        Vec::from_iter(report["sheets"].as_array().unwrap().iter().map(|sheet| sheet["thickness"].as_f64().unwrap()))
    };
    let report = shop.nest("none", &[("list.csv", "Label,Length,Width,Qty\nlid,400,280,5\n")]);
    assert_eq!((thicknesses(&report), codes(&report, "doubt")), (vec![3.0, 3.0], vec!["stock-of-other-thickness"]));
    let report = shop.nest("named", &[("list.csv", "Label,Length,Width,Qty,Thickness\nlid,400,280,1,8\n")]);
    assert_eq!((thicknesses(&report), codes(&report, "doubt")), (vec![8.0], vec![]));
}

#[test]
fn a_short_job_leaves_a_long_one_the_remnant_in_its_layout() {
    let shop = Shop::new(&format!("max_time = 5000\nmax_jobs = 2\n[nest]\nthreads = 1\n{SHEET}"));
    shop.put("stock/200x100.txt", "");
    let _daemon = Daemon::from(&mut shop.plain_command());
    shop.drop_folder("long", &[("wedges.lp", &wedges()), ("job.toml", "nest.time = 5000")]);
    shop.wait_for_status("running", "density");
    assert_eq!(stock(&shop.nest("short", &[("a.dxf", &plate(30)), ("job.toml", "nest.pipeline = ['ff']")])), ["new"]);
    shop.drag("queue/long.txt", "queue/good-enough");
    assert_eq!(stock(&shop.result("long")), ["stock/200x100.txt"]);
    assert!(!shop.log().contains("nested again"));
}
