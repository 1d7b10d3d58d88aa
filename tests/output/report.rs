//! The figures of report.json, and the pages of report.html.

use std::f64::consts::PI;

use nestd::finding::{Code, Finding};
use nestd::geometry::Unit;
use nestd::job::Delivery;
use nestd::nest::{Direction, LeftOut, Reason, StockForm};
use nestd::order::{Material, StockDetails};
use serde_json::{Value, json};

use crate::order::*;

fn steel() -> StockDetails {
    StockDetails { price: Some(40.0), thickness: Some(2.0), density: Some(8.0), ..StockDetails::default() }
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn partial() -> Delivery {
    let batch = adjusted(&[square(100.0), square(600.0)], SHEET, &[&[at(0, 5.0, 5.0)]], |problem, layout| {
        problem.parts[1].quantity = 3;
        layout.left_out.push(LeftOut { part: 1, count: 3, reason: Reason::TooLarge });
    });
    Delivery {
        findings: vec![
            Finding::new(Code::error("open"), "is open").in_file("x/b.dxf").with_svg("<svg/>".into()),
            Finding::new(Code::note("gap"), "closed a gap").in_file("a.dxf").with_place((40.0, 22.0).into()),
        ],
        ..delivery([batch])
    }
}

#[test]
fn a_sheet_has_the_figures_worked_out_on_paper() {
    let mut batch = batch(&[square(100.0), ring(50.0, 10.0)], &[&[at(0, 5.0, 5.0), at(1, 195.0, 100.0)]]);
    batch.stocks[0] = steel();
    let report = Written::batch(batch).report();
    let (sheet, area) = (&report["sheets"][0], 10_000.0 + 2400.0 * PI);
    assert_eq!((&report["format"], &report["status"], &report["units"]), (&json!(1), &json!("complete"), &json!("mm")));
    assert_eq!((&sheet["dxf"], &sheet["size"]), (&json!("job-01.dxf"), &json!([1000.0, 500.0])));
    assert_eq!(sheet["placements"][1], json!({"part": 1, "x": 195.0, "y": 100.0, "rotation": 0.0, "mirrored": false}));
    assert_eq!(sheet["offcut"]["size"], json!([750.0, 500.0]));
    assert_eq!(report["parts"][1]["quantity_source"], "file_name");
    assert_near(number(&report["parts"][0]["weight"]), 0.16, 1e-12);
    for totals in [sheet, &report] {
        assert_near(number(&totals["density"]), area / (250.0 * 500.0), 1e-9);
        assert_near(number(&totals["cut_length"]), 400.0 + 120.0 * PI, 1e-9);
        assert_near(number(&totals["part_weight"]), area * 16e-6, 1e-9);
        assert_eq!(
            [&totals["pierces"], &totals["stock_weight"], &totals["cost"]],
            [&json!(3), &json!(8.0), &json!(40.0)]
        );
    }
}

#[test]
fn a_strip_in_inches_is_priced_by_the_metre_and_leaves_no_offcut() {
    let strip = StockForm::Strip { width: 50.0 };
    let mut batch =
        adjusted(&[square(10.0)], strip, &[&[at(0, 5.0, 85.0)]], |problem, _| problem.direction = Direction::Up);
    batch.stocks[0] = steel();
    let report = Written::of(&Delivery { unit: Unit::Inch, ..delivery([batch]) }).report();
    assert_near(number(&report["cost"]), 2.54 * 40.0, 1e-9);
    assert_near(number(&report["part_weight"]), 25.4 * 25.4 * 5.08 * 8.0 / 1000.0, 1e-9);
    assert_eq!(report["sheets"][0].get("offcut"), None);
}

#[test]
fn materials_are_numbered_through_and_a_total_needs_every_sheet() {
    let (left, right) = (at(0, 5.0, 5.0), at(0, 200.0, 5.0));
    let mut metal = batch(&[square(100.0)], &[&[left, right], &[right], &[right, left]]);
    metal.stocks[0] = steel();
    let mut birch = batch(&[square(100.0)], &[&[right]]);
    birch.material = Material { name: Some("Birch".into()), thickness: Some(6.0), ..Material::default() };
    let written = Written::of(&delivery([metal, birch]));
    let report = written.report();
    let column =
        |field: &str| Value::from_iter(report["sheets"].as_array().unwrap().iter().map(|sheet| sheet[field].clone()));
    assert_eq!(column("same_as"), json!([null, null, 1, null]));
    assert_eq!(column("material"), json!([null, null, null, "Birch"]));
    assert_eq!([&column("use_of_stock")[0], &column("use_of_stock")[2]], [&json!(0.04), &column("density")[2]]);
    assert_eq!(column("dxf")[3], "job-04.dxf");
    assert_eq!(column("placements")[3][0]["part"], 1);
    assert_eq!(report.get("cost"), None);
    assert_eq!(written.text("report.html").matches(r#"class="page sheet""#).count(), 3);
    assert_eq!(written.text("report.html").matches("cut 2 times").count(), 1);
    assert_eq!(written.files().iter().filter(|name| name.starts_with("offcut/")).count(), 2);
}

#[test]
fn a_hole_that_was_filled_for_nesting_is_no_material() {
    let ring = ring(50.0, 40.0);
    let batch = adjusted(std::slice::from_ref(&ring), SHEET, &[&[at(0, 55.0, 55.0)]], |problem, _| {
        problem.parts[0].shape.holes.clear()
    });
    let report = Written::batch(batch).report();
    for density in [&report["density"], &report["sheets"][0]["density"], &report["sheets"][0]["use_of_stock"]] {
        assert_near(number(density), 900.0 * PI / (110.0 * 500.0), 1e-9);
    }
}

#[test]
fn filler_copies_are_counted_apart() {
    let batch = adjusted(&[square(100.0)], SHEET, &[&[at(0, 5.0, 5.0), at(0, 5.0, 200.0)]], |problem, _| {
        (problem.parts[0].quantity, problem.parts[0].filler) = (1, 9);
    });
    let written = Written::batch(batch);
    let part = &written.report()["parts"][0];
    assert_eq!([&part["quantity"], &part["placed"], &part["filler"]], [1, 2, 1]);
    assert!(written.text("report.html").contains("1 + 1 filler"));
}

#[test]
fn what_is_missing_is_named_first_with_its_size_and_reason() {
    let written = Written::of(&partial());
    let report = written.report();
    let left_out = &report["left_out"][0];
    assert_eq!(report["status"], "partial");
    assert_eq!(
        [&left_out["count"], &left_out["size"], &left_out["reason"]],
        [&json!(3), &json!([600.0, 600.0]), &json!("too_large")]
    );
    assert_eq!(written.text(report["refused"][0]["picture"].as_str().unwrap()), "<svg/>");
    let gap = json!({"file": "a.dxf", "message": "closed a gap", "level": "note", "code": "gap", "at": [40.0, 22.0]});
    assert_eq!((&report["warnings"][2], &report["doubts"]), (&gap, &json!(0)));
    assert_eq!([&report["warnings"][1]["level"], &report["warnings"][1]["code"]], ["error", "part-too-large"]);
    for text in [report["warnings"].to_string(), written.text("report.html")] {
        let places =
            ["is open", "left out 3 of 3 square (600 × 600 mm)", "closed a gap"].map(|said| text.find(said).unwrap());
        assert!(places.is_sorted());
        assert!(text.find("Parts placed").is_none_or(|facts| places[2] < facts));
    }
}

#[test]
fn the_page_needs_nothing_from_outside() {
    let html = Written::of(&partial()).text("report.html");
    for reference in ["<script", "<link", "<img", "src=", "url(", "@import", "://"] {
        assert!(!html.contains(reference), "{reference}");
    }
}
