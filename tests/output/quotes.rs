//! Each part's and each order's share of the cost, in the report, the printout and parts.csv.

use std::collections::HashMap;
use std::f64::consts::PI;

use nestd::cutting::Speeds;
use nestd::geometry::{Contour, Rect};
use nestd::job::{Batch, Delivery, deliver};
use nestd::nest::{LeftOut, Reason, Stock, StockForm};
use nestd::order::{ListedRow, Material, StockDetails, UnusedCell};
use serde_json::{Value, json};

use crate::order::*;

/// A sheet of 1000 by 500 mm costs 50, so each 10,000 mm² cost 1.
fn priced(mut batch: Batch) -> Batch {
    batch.stocks[0].price = Some(50.0);
    batch
}

/// Cuts 1 mm a second, pierces in 10 s, and costs 0.01 a second.
fn timed(mut batch: Batch) -> Batch {
    batch.stocks[0].speeds = Some(Speeds { cut: 60.0, rapid: 6000.0, mark: 60.0, pierce_seconds: 10.0 });
    batch.cut.hourly_rate = Some(36.0);
    batch
}

/// Uses the sheet up to x = 310.
fn two_squares() -> Batch {
    let sheet = [at(0, 5.0, 5.0), at(0, 5.0, 390.0), at(1, 105.0, 150.0)];
    in_orders(batch(&[square(100.0), square(200.0)], &[&sheet]), &["1007", "1008"])
}

fn column(rows: &Value, field: &str) -> Vec<f64> {
    rows.as_array().unwrap().iter().map(|row| row[field].as_f64().unwrap()).collect()
}

#[track_caller]
fn assert_all_near(found: Vec<f64>, expected: &[f64]) {
    assert_eq!(found.len(), expected.len());
    found.iter().zip(expected).for_each(|(found, expected)| assert_near(*found, *expected, 1e-9));
}

fn rows(written: &Written) -> Vec<HashMap<String, String>> {
    csv::Reader::from_path(written.path("parts.csv")).unwrap().deserialize().map(Result::unwrap).collect()
}

#[test]
fn parts_share_the_sheet_less_its_offcut_by_area() {
    let report = Written::batch(priced(two_squares())).report();
    assert_eq!((&report["cost"], &report["sheets"][0]["offcut"]["size"]), (&json!(50.0), &json!([690.0, 500.0])));
    assert_near(report["costs"]["total"].as_f64().unwrap(), 15.5, 1e-9);
    assert_all_near(column(&report["parts"], "unit_cost"), &[15.5 / 6.0, 15.5 * 4.0 / 6.0]);
    assert_all_near(column(&report["orders"], "cost"), &[15.5 / 3.0, 15.5 * 2.0 / 3.0]);
}

#[test]
fn machine_time_is_shared_by_each_part_s_own_cuts_and_pierces() {
    let report = Written::batch(timed(priced(two_squares()))).report();
    let machine = report["machine_seconds"].as_f64().unwrap() / 100.0;
    assert_all_near(column(&report["parts"], "machine_cost"), &[410.0, 810.0].map(|own| machine * own / 1630.0));
    assert_near(report["costs"]["total"].as_f64().unwrap(), 15.5 + machine, 1e-9);
    assert_near(column(&report["orders"], "cost").iter().sum(), 15.5 + machine, 1e-9);
}

#[test]
fn a_part_costs_the_same_on_a_full_sheet_and_on_a_thin_one_and_a_filler_pays_too() {
    let sheets: [&[_]; 2] = [&[at(0, 5.0, 5.0), at(0, 200.0, 5.0), at(0, 400.0, 5.0)], &[at(1, 5.0, 5.0)]];
    let batch = adjusted(&[plate(100.0, 490.0), plate(100.0, 490.0)], SHEET, &sheets, |problem, _| {
        (problem.parts[0].quantity, problem.parts[0].filler) = (2, 5);
    });
    let report = Written::batch(priced(in_orders(batch, &["a", "b"]))).report();
    assert_all_near(column(&report["parts"], "unit_cost"), &[55.5 / 4.0; 2]);
    assert_all_near(column(&report["orders"], "cost"), &[55.5 * 0.75, 55.5 * 0.25]);
    assert_eq!(column(&report["orders"], "placed"), [2.0, 1.0]);
}

#[test]
fn a_ring_pays_for_its_hole_but_for_what_lies_in_it() {
    let ratio = |x| {
        let batch = batch(&[ring(100.0, 80.0), square(50.0)], &[&[at(0, 105.0, 105.0), at(1, x, 80.0)]]);
        let costs = column(&Written::batch(priced(batch)).report()["parts"], "unit_cost");
        costs[0] / costs[1]
    };
    assert_near(ratio(300.0), 4.0 * PI, 1e-9);
    assert_near(ratio(80.0), 4.0 * PI - 1.0, 1e-9);
}

#[test]
fn a_remnant_costs_the_sheet_s_rate_and_a_strip_its_length() {
    let remnant = StockForm::Remnant(Contour::rectangle(Rect::new(0.0, 0.0, 200.0, 110.0)).into());
    let on_remnant = |sheet_price| {
        let mut batch = adjusted(&[plate(190.0, 100.0)], remnant.clone(), &[&[at(0, 5.0, 5.0)]], |problem, _| {
            problem.stocks.push(Stock { form: SHEET, quantity: None, price: None });
        });
        batch.stocks = [Some(0.0), sheet_price].map(|price| StockDetails { price, ..StockDetails::default() }).into();
        Written::batch(batch).report()
    };
    assert_eq!(on_remnant(Some(50.0))["cost"], 0.0);
    assert_all_near(column(&on_remnant(Some(50.0))["parts"], "unit_cost"), &[2.2]);
    assert_eq!(on_remnant(None).get("costs"), None);

    let strip = adjusted(&[square(100.0)], StockForm::Strip { width: 300.0 }, &[&[at(0, 5.0, 5.0)]], |_, _| ());
    assert_all_near(column(&Written::batch(priced(strip)).report()["parts"], "unit_cost"), &[5.5]);
}

#[test]
fn a_material_without_a_price_or_a_speed_leaves_its_orders_and_the_job_without_a_total() {
    let mut oak = in_orders(batch(&[square(100.0)], &[&[at(0, 5.0, 5.0)]]), &["1008"]);
    oak.material = Material { name: Some("Oak".into()), ..Material::default() };
    let mut slow = priced(oak.clone());
    slow.cut.hourly_rate = Some(36.0);
    let gaps = [(timed(oak.clone()), "price"), (priced(oak), "hourly rate"), (slow, "cutting speed")];
    for (oak, lack) in gaps {
        let written = Written::of(&delivery([timed(priced(two_squares())), oak]));
        let report = written.report();
        let has_cost = [0, 1].map(|order| report["orders"][order].get("cost").is_some());
        assert_eq!((has_cost, report["costs"].get("total")), ([true, false], None), "{lack}");
        assert!(written.text("report.html").contains(&format!("There is no total:</b> Oak has no {lack}.")));
        assert_eq!(Vec::from_iter(rows(&written).iter().map(|row| row["cost"].is_empty())), [false, false, true]);
    }
}

#[test]
fn the_total_says_that_it_lacks_what_is_missing_and_a_job_without_prices_has_none() {
    let short = adjusted(&[square(100.0), square(600.0)], SHEET, &[&[at(0, 5.0, 5.0)]], |problem, layout| {
        problem.parts[1].quantity = 3;
        layout.left_out.push(LeftOut { part: 1, count: 3, reason: Reason::TooLarge });
    });
    assert!(Written::batch(priced(short.clone())).text("report.html").contains("without what is missing"));
    assert!(!Written::batch(priced(two_squares())).text("report.html").contains("without what is missing"));
    assert!(!Written::batch(short).text("report.html").contains("Quote"));
}

#[test]
fn the_printed_shares_add_up_to_the_cent() {
    let sheet = [at(0, 5.0, 5.0), at(1, 450.0, 5.0), at(2, 895.0, 5.0)];
    let written = Written::batch(priced(batch(&vec![plate(100.0, 490.0); 3], &[&sheet])));
    // The offcut must lie in a corner, and the parts leave none.
    assert_eq!(Vec::from_iter(rows(&written).iter().map(|row| &row["cost"][..])), ["16.67", "16.67", "16.66"]);
    let page = written.text("report.html");
    assert!(page.contains(">16.66<") && page.contains(">50.00</td></tr>"));
}

#[test]
fn parts_csv_has_the_list_s_other_columns_and_follows_the_decimal_comma() {
    let row = |cells: &[(&str, &str)]| ListedRow {
        list: "order.csv".into(),
        row: 2,
        quantity: Some(1),
        cells: cells.iter().map(|&(heading, text)| UnusedCell { heading: heading.into(), text: text.into() }).collect(),
    };
    let mut batch = with_output(priced(two_squares()), "decimal_comma = true");
    batch.parts[0].rows = vec![row(&[("Room", "Hall"), ("=Note", "=1+1")]), row(&[("Room", "Bath")])];
    batch.parts[1].rows = vec![row(&[("ROOM", "12")])];
    batch.parts[1].due = Some("2031-03-20".parse().unwrap());
    let text = Written::batch(batch).text("parts.csv");
    let lines = Vec::from_iter(text.lines());
    assert!(lines[0].starts_with("\u{feff}number;name;order;") && lines[0].ends_with(";cost;source;Room;'=Note"));
    assert_eq!(lines[1], "1;square;1007;;;;2;2;0;0;1;100;100;mm;;;5,17;;2,5833;5,17;square.dxf;Hall | Bath;'=1+1");
    assert_eq!(lines[2], "2;square;1008;2031-03-20;;;1;1;0;0;1;200;200;mm;;;10,33;;10,3333;10,33;square.dxf;12;");
}

#[test]
fn a_quote_leaves_nothing_to_cut_even_where_a_result_was() {
    let job = delivery([priced(two_squares())]);
    let written = Written::of(&job);
    let costs = written.report()["costs"].clone();
    deliver::deliver(&Delivery { is_quote: true, ..job }, written.0.path()).unwrap();
    assert_eq!(written.files(), ["parts.csv", "report.html", "report.json", "review.html"]);
    let report = written.report();
    assert_eq!((&report["quote"], &report["costs"], report["sheets"][0].get("offcut")), (&json!(true), &costs, None));
    let page = written.text("report.html");
    assert!(page.contains("No stock is booked") && page.contains("do not cut") && !page.contains("job-01"));
}
