//! A margin for each edge, keep-out zones and lead-ins.

use serde_json::json;

use crate::common::{Shop, rectangle};

fn shop_with(settings: &str) -> Shop {
    let shop = Shop::new();
    shop.put("lid_x4.dxf", rectangle(100.0, 90.0)).put("shop.toml", settings);
    shop
}

#[test]
fn a_sheet_with_clamps_stays_a_priced_sheet_and_shows_them() {
    let shop = shop_with(
        "nest = { margin = [5, 5, 10, 5], keep_out = [[50, 0, 40, 30], [900, 0, 40, 30]] }
         output.stock_outline = true
         stock = [{ length = 220, width = 130, price = 7 }]",
    );
    shop.nest("lid_x4.dxf -c shop.toml").exits(0);
    let report = shop.report();
    let sheet = &report["sheets"][0];
    assert_eq!(
        [&report["cost"], &report["margin"], &sheet["stock"]["kind"]],
        [&json!(14.0), &json!(5.0), &json!("sheet")]
    );
    assert_eq!(sheet["margins"], json!([5.0, 5.0, 10.0, 5.0]));
    assert_eq!(sheet["keep_out"], json!([[50.0, 0.0, 40.0, 30.0]]));
    assert_eq!(shop.text(&format!("out/{}", sheet["svg"].as_str().unwrap())).matches("\"STOCK\"").count(), 2);
    assert!(shop.text("out/report.html").contains("class=\"keep-out\""));
}

#[test]
fn a_material_keeps_the_machines_zones_and_its_wider_margin() {
    let shop = shop_with("nest = { margin = [5, 5, 30, 5], keep_out = [[50, 0, 40, 60]] }");
    shop.put("materials.csv", "Name,Thickness,Length,Width,Margin\nSteel,3,1000,500,8");
    shop.put("in/lid.dxf", rectangle(100.0, 90.0)).put("in/order.csv", "File,Qty,Material,Thickness\nlid,2,Steel,3");
    shop.nest("in -c shop.toml --materials materials.csv").exits(0);
    let sheet = &shop.report()["sheets"][0];
    assert_eq!([&sheet["size"], &sheet["margins"]], [&json!([1000.0, 500.0]), &json!([8.0, 8.0, 30.0, 8.0])]);
    assert_eq!(sheet["keep_out"], json!([[50.0, 0.0, 40.0, 60.0]]));
}

#[test]
fn zones_change_their_unit_with_the_job() {
    let shop = shop_with("nest.keep_out = [[254, 0, 127, 25.4]]");
    shop.nest("lid_x4.dxf -c shop.toml --set nest.units=inch").exits(0);
    assert_eq!(shop.report()["sheets"][0]["keep_out"], json!([[10.0, 0.0, 5.0, 1.0]]));
}

#[test]
fn the_cut_that_parts_the_offcut_passes_a_clamp() {
    let shop = shop_with("nest = { rotations = 0, keep_out = [[100, 380, 60, 20]] }");
    let offcut = |is_parted: bool| {
        shop.nest(&format!("lid_x4.dxf -c shop.toml --sheet 1000x400 --set cut.part_offcut={is_parted}")).exits(0);
        shop.report()["sheets"][0]["offcut"]["size"][0].as_f64().unwrap().round()
    };
    assert_eq!([offcut(false), offcut(true)], [890.0, 835.0]);
}

#[test]
fn common_lines_slide_no_part_into_a_zone() {
    let shop = shop_with(
        "nest = { spacing = 20, margin = 0, rotations = 0, keep_out = [[112, 0, 2, 30]] }
         cut = { kerf = 0.2, common_lines = true }",
    );
    shop.nest("lid_x4.dxf -c shop.toml --sheet 1000x90").exits(0);
    let report = shop.report();
    assert!(report["saved_length"].as_f64().unwrap() > 0.0 && report["crowded_starts"].is_null());
    let mut copies = report["sheets"][0]["placements"].as_array().unwrap().iter();
    assert!(copies.all(|copy| !(12.0..114.0).contains(&copy["x"].as_f64().unwrap())));
}

#[test]
fn a_saw_takes_the_margins_as_trims_and_refuses_zones() {
    let shop = shop_with("nest.margin = [20, 0, 0, 0]\nsaw.stages = 2");
    shop.nest("lid_x4.dxf -c shop.toml --set nest.rotations=0").exits(0);
    let report = shop.report();
    let copies = report["sheets"][0]["placements"].as_array().unwrap();
    assert_eq!(copies.iter().map(|copy| copy["x"].as_f64().unwrap().round() as i64).min(), Some(20));
    shop.nest("lid_x4.dxf -c shop.toml --set nest.keep_out=[[0,0,9,9]]").says("`nest.keep_out` must be [] for a saw");
}

#[test]
fn a_bad_margin_or_zone_is_named_with_its_line() {
    for (settings, says) in [
        ("[nest]\nmargin = [5, 5]", "[left, right, bottom, top]"),
        ("[nest]\nkeep_out = [200, 0, 100, 40]", "[[200, 0, 100, 40]]"),
        ("[nest]\nkeep_out = [[200, 0, -100, 40]]", "`nest.keep_out` must be zones"),
    ] {
        shop_with(settings).nest("lid_x4.dxf -c shop.toml").says("line 2").says(says);
    }
}

#[test]
fn the_report_counts_the_starts_that_lack_the_room_for_a_lead_in() {
    let shop = shop_with("nest.spacing = 8");
    for (lead_in, crowded) in [(8, 0), (30, 0), (200, 4)] {
        shop.nest(&format!("lid_x4.dxf -c shop.toml --set cut.lead_in={lead_in}")).exits(0);
        let report = shop.report();
        assert_eq!((&report["crowded_starts"], &report["warnings"]), (&json!(crowded), &json!([])), "{lead_in}");
    }
}
