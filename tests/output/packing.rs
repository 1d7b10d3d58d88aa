//! Orders that share sheets, in the report, the printout, the engraved labels and the stickers.

use std::collections::HashSet;

use dxf::entities::EntityType;
use nestd::job::Batch;
use nestd::nest::{LeftOut, Reason};
use serde_json::{Value, json};

use crate::order::*;

/// Three sheets with the same geometry, of which the second is another order's, and two copies that are left out.
fn alike() -> Batch {
    let of = |part| [at(part, 5.0, 5.0), at(part, 400.0, 5.0)];
    let batch = adjusted(&[square(300.0), square(300.0)], SHEET, &[&of(0), &of(1), &of(0)], |problem, layout| {
        (problem.parts[1].quantity, problem.stocks[0].quantity) = (4, Some(3));
        layout.left_out.push(LeftOut { part: 1, count: 2, reason: Reason::StockRanOut });
    });
    let mut batch = with_output(in_orders(batch, &["1007", HOSTILE]), "labels = true");
    batch.parts[0].due = Some("2031-03-20".parse().unwrap());
    batch
}

fn section<'a>(page: &'a str, id: &str) -> &'a str {
    page.split(&format!(r#"id="{id}""#)).nth(1).unwrap().split("</section>").next().unwrap()
}

/// Each order has two small parts, and each sheet holds ten orders.
fn many(orders: usize) -> Batch {
    let place = |part: usize| at(part, 5.0 + 45.0 * (part % 20) as f64, 5.0);
    let copies = Vec::from_iter((0..2 * orders).map(place));
    let names = Vec::from_iter((0..2 * orders).map(|part| format!("order {}", part / 2)));
    let batch = batch(&vec![square(40.0); 2 * orders], &Vec::from_iter(copies.chunks(20)));
    in_orders(batch, &Vec::from_iter(names.iter().map(String::as_str)))
}

#[test]
fn the_report_and_the_packing_page_say_where_each_order_lies() {
    let written = Written::batch(alike());
    let orders = json!([
        {"name": "1007", "due": "2031-03-20", "ordered": 4, "placed": 4, "sheets": [1, 3]},
        {"name": HOSTILE, "ordered": 4, "placed": 2, "sheets": [2]},
    ]);
    assert_eq!(written.report()["orders"], orders);
    let page = written.text("report.html");
    let tables = Vec::from_iter(section(&page, "packing").split("<table>").skip(1));
    assert!(tables[0].contains("2 each on sheets <b>1, 3</b>") && !tables[0].contains("missing"));
    assert!(tables[1].contains("2 on sheet <b>2</b>") && tables[1].contains("2 missing"));
    assert!(!page.contains(HOSTILE) && !written.text("labels.html").contains("<b>&"));
}

#[test]
fn sheets_of_one_geometry_keep_their_own_orders() {
    let written = Written::batch(alike());
    let page = written.text("report.html");
    assert_eq!([1, 2].map(|sheet| section(&page, &format!("sheet-{sheet}")).contains("1007")), [true, false]);
    for (file, order) in [("job-01.dxf", "1007"), ("job-02.dxf", HOSTILE), ("job-03.dxf", "1007")] {
        let texts = written.entities(file).into_iter().filter_map(|entity| match entity.specific {
            EntityType::Text(text) => Some(text.value),
            _ => None,
        });
        assert_eq!(Vec::from_iter(texts), vec![format!("{order} square"); 2]);
    }
    let labels = written.text("labels.html");
    let job: Value = serde_json::from_str(section(&labels, "job")[1..].split("</script>").next().unwrap()).unwrap();
    let on_sheet = |sheet: usize| &job["patterns"][job["loads"][sheet]["pattern"].as_u64().unwrap() as usize];
    assert_eq!([0, 1, 2].map(on_sheet), [&json!([0, 0]), &json!([1, 1]), &json!([0, 0])]);
}

#[test]
fn a_job_without_orders_shows_none() {
    let written = Written::batch(mixed());
    assert_eq!(written.report().get("orders"), None);
    assert!(["Packing", r#"class="tag""#, "No order"].iter().all(|sign| !written.text("report.html").contains(sign)));
}

#[test]
fn the_papers_grow_with_the_number_of_orders_and_those_on_a_sheet_differ_in_colour() {
    let [few, many] = [20, 200].map(|orders| Written::batch(many(orders)));
    for file in ["report.html", "labels.html", "parts.csv"] {
        assert!(many.text(file).len() < 11 * few.text(file).len(), "{file}");
    }
    let page = many.text("report.html");
    let tags = section(&page, "sheet-17").split(r#"class="tag" style="background:"#).skip(1);
    assert_eq!(tags.map(|tag| &tag[..7]).collect::<HashSet<_>>().len(), 10);
}
