//! Stock that is counted, priced, left over or too small.

use serde_json::json;

use crate::common::{Shop, lines, rectangle};

#[test]
fn a_part_too_large_is_named_with_its_size() {
    let shop = Shop::new();
    shop.put("beam.dxf", rectangle(900.0, 40.0)).put("lid.dxf", rectangle(80.0, 40.0));
    shop.nest("beam.dxf lid.dxf --sheet 500x300").exits(3).says("beam.dxf").says("900");
    assert_eq!(shop.placed(), "beam.dxf=0 lid.dxf=1");
    shop.nest("beam.dxf --sheet 500x300 -o none").exits(1).says("beam.dxf").says("900");
    assert!(!shop.path("none/report.json").exists());
}

#[test]
fn a_part_of_absurd_size_gets_its_likely_unit() {
    let shop = Shop::new();
    shop.put("lid.dxf", rectangle(800.0, 400.0)).nest("lid.dxf --set input.units=inch").exits(1).says("800 x 400 mm");
    shop.run("inspect lid.dxf --set input.units=inch").exits(0).says("800 x 400 mm");
}

#[test]
fn priority_decides_when_stock_runs_out_and_fillers_use_the_rest() {
    let shop = Shop::new();
    shop.put("a.dxf", rectangle(100.0, 100.0)).put("b.dxf", rectangle(100.0, 90.0)).put("c.dxf", rectangle(20.0, 20.0));
    let job = "stock = [{length = 150, width = 140, quantity = 1}]
               part = [{file = 'a.dxf'}, {file = 'b.dxf', priority = 1}, {file = 'c.dxf', quantity = 0, filler = 2}]";
    let run = shop.put("job.toml", job).nest("job.toml").exits(3).says("a.dxf");
    assert!(run.stdout.starts_with("Placed 1 of 2"), "{run:?}");
    assert_eq!(shop.placed(), "a.dxf=0 b.dxf=1 c.dxf=2");
    shop.nest("job.toml --set stock.quantity=0").exits(1).says("b.dxf");
}

#[test]
fn a_remnant_is_moved_to_the_origin_used_once_and_never_nested() {
    let shop = Shop::new();
    shop.put("in/rest.dxf", lines(&[(900.0, 700.0), (1020.0, 700.0), (1020.0, 820.0), (900.0, 820.0), (900.0, 700.0)]));
    shop.put("in/lid_x2.dxf", rectangle(100.0, 100.0));
    shop.put("in/job.toml", "stock = [{length = 180, width = 150}, {file = 'rest.dxf'}]").nest("in").exits(0);
    let report = shop.report();
    assert_eq!(shop.placed(), "lid_x2.dxf=2");
    assert_eq!(
        [&report["sheets"][0]["size"], &report["sheets"][1]["size"]],
        [&json!([120.0, 120.0]), &json!([180.0, 150.0])]
    );
    shop.nest("in/lid_x2.dxf --set stock.file=in/rest.dxf --set stock.quantity=5 --sheet 180x150").exits(0);
    assert_eq!(shop.report()["sheets"].as_array().unwrap().len(), 2);
}

#[test]
fn weight_and_cost_come_from_the_stock() {
    let shop = Shop::new();
    shop.put("lid.dxf", rectangle(200.0, 100.0));
    shop.nest("lid.dxf --set stock.price=90 --set stock.thickness=5 --set stock.density=8 --sheet 500x300").exits(0);
    let report = shop.report();
    assert_eq!(report["cost"], 90.0);
    assert!((report["part_weight"].as_f64().unwrap() - 0.8).abs() < 1e-9);
}

#[test]
fn a_counted_sheet_serves_one_material_only() {
    let shop = Shop::new();
    shop.put("in/a.dxf", rectangle(80.0, 40.0)).put("in/b.dxf", rectangle(60.0, 40.0));
    shop.put("in/list.csv", "File,Qty,Material\na,1,Steel\nb,1,Brass");
    shop.nest("in --set stock.quantity=1").exits(3).says("went to Steel first");
    assert_eq!(shop.placed(), "a.dxf=1 b.dxf=0");
}

#[test]
fn each_thickness_takes_its_own_stock() {
    let shop = Shop::new();
    shop.put("in/a.dxf", rectangle(80.0, 40.0)).put("in/list.csv", "File,Qty,Thickness\na,1,2\na,1,5");
    let stock = "stock = [{length = 500, width = 300, thickness = 5}, {length = 900, width = 400, thickness = 2}]";
    shop.put("in/job.toml", stock).nest("in").exits(0);
    let report = shop.report();
    assert_eq!([&report["sheets"][0]["size"][0], &report["sheets"][1]["size"][0]], [900.0, 500.0]);
}

#[test]
fn a_fill_takes_all_the_stock_though_a_counted_part_fits_none() {
    let shop = Shop::new();
    shop.put("a.dxf", rectangle(100.0, 100.0)).put("big.dxf", rectangle(300.0, 200.0));
    let job = "stock = [{length = 230, width = 120, quantity = 3}]
               part = [{file = 'a.dxf', quantity = 'fill'}, {file = 'big.dxf', quantity = 1}]";
    shop.put("job.toml", job).nest("job.toml").exits(3);
    assert_eq!(shop.placed(), "a.dxf=6 big.dxf=0");
}

#[test]
fn a_drawing_of_several_parts_fills_the_stock_in_whole_sets_and_the_report_names_the_method() {
    let shop = Shop::new();
    shop.put("set.lp", "large 4 0 0 100 0 100 100 0 100\nsmall 4 0 0 20 0 20 20 0 20\n");
    let job = "stock = [{length = 290, width = 120, quantity = 1}]\npart = [{file = 'set.lp', quantity = 'fill'}]";
    shop.put("job.toml", job).nest("job.toml").exits(0);
    let report = shop.report();
    assert_eq!([&report["parts"][0]["placed"], &report["parts"][1]["placed"]], [2, 2]);
    let methods = report["stages"].as_array().unwrap().iter().flat_map(|stage| stage["methods"].as_array().unwrap());
    assert_eq!(methods.filter(|method| method["found_layout"] == true).count(), 1);
}
