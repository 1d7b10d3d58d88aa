//! Drawings whose layers state depths, in whole jobs.

use crate::common::Shop;

/// Rectangles, each with its layer and its left, bottom, right and top.
fn drawing(rectangles: &[(&str, [f64; 4])]) -> String {
    let entity = |(layer, [x0, y0, x1, y1]): &(&str, [f64; 4])| {
        let corners = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(|(x, y)| format!("10\n{x}\n20\n{y}\n")).concat();
        format!("0\nLWPOLYLINE\n8\n{layer}\n90\n4\n70\n1\n{corners}")
    };
    format!("0\nSECTION\n2\nENTITIES\n{}0\nENDSEC\n0\nEOF\n", rectangles.iter().map(entity).collect::<String>())
}

fn grooved_panel() -> String {
    drawing(&[("CUT_OUTSIDE_18MM", [0.0, 0.0, 200.0, 100.0]), ("POCKET_8MM", [-4.0, 40.0, 204.0, 48.0])])
}

#[test]
fn a_groove_stays_closed_and_its_overrun_keeps_the_spacing() {
    let shop = Shop::new();
    let job = "in --strip 110 --margin 5 --spacing 10 --set nest.rotations=[0]";
    shop.put("in/side_x2.dxf", grooved_panel()).nest(job).exits(0);
    let sheet = &shop.report()["sheets"][0];
    let [length, used] = [&sheet["size"][0], &sheet["used_length"]].map(|figure| figure.as_f64().unwrap());
    assert!((length - 436.0).abs() < 0.05 && (used - 432.0).abs() < 0.05, "{length} {used}");
    let file = sheet["dxf"].as_str().unwrap();
    let seen = shop.run(&format!("inspect --json out/{file}")).stdout;
    let seen: serde_json::Value = serde_json::from_str(&seen).unwrap();
    assert!(seen["parts"].as_array().unwrap().iter().all(|part| part["marks"] == 1), "{seen}");
}

#[test]
fn a_grooved_panel_is_sawn_at_its_true_size() {
    let shop = Shop::new();
    shop.put("in/side.dxf", grooved_panel()).nest("in --set saw.stages=2 --strict").exits(0).finds("mark-trimmed");
}

#[test]
fn drawings_of_different_depths_do_not_share_a_sheet_in_silence() {
    let shop = Shop::new();
    let panel = |layer| drawing(&[(layer, [0.0, 0.0, 200.0, 100.0])]);
    shop.put("in/side.dxf", panel("CUT 18MM")).put("in/top.dxf", panel("CUT 18MM")).nest("in --strict").exits(0);
    shop.put("in/back.dxf", panel("CUT 6MM")).nest("in").exits(0).finds("depths-differ");
}
