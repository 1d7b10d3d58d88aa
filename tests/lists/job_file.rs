//! What a `[[part]]` table and a garment's own fabrics make of an order.

use crate::common::{Shop, rectangle};
use crate::support::{drawings, outcome, outcome_with};

#[test]
fn a_part_has_input_settings_of_its_own() {
    let shop = drawings("a|b");
    shop.put(
        "in/job.toml",
        "part = [{file = 'a.dxf', quantity = 1, input = {units = 'cm'}}, {file = 'a.dxf'}, {file = 'b.dxf'}]",
    );
    assert_eq!(outcome(&shop), "a=1 a=1 b=1");
    assert_eq!(
        [0, 1, 2].map(|part| shop.report()["parts"][part]["area"].as_f64().unwrap()),
        [500_000.0, 5000.0, 5050.0]
    );
}

#[test]
fn a_table_that_only_says_how_to_read_a_drawing_leaves_the_others_in() {
    let shop = drawings("a_x2|b");
    assert_eq!(outcome(shop.put("in/job.toml", "[[part]]\nfile = 'a_x2.dxf'\ninput.units = 'cm'")), "a_x2=2 b=1");
    assert_eq!(outcome(shop.put("in/job.toml", "[[part]]\nfile = 'a_x2.dxf'")), "a_x2=2 ! drawing-not-listed");
}

#[test]
fn tables_that_only_say_how_to_read_a_drawing_add_no_copies() {
    let shop = drawings("a_x5");
    let readings =
        "[[part]]\nfile = 'a_x5.dxf'\ninput.units = 'cm'\n[[part]]\nfile = 'a_x5.dxf'\ninput.islands = 'keep'\n";
    for (order, expected) in [("", "a_x5=5"), ("[[part]]\nfile = 'a_x5.dxf'\nquantity = 2", "a_x5=2")] {
        assert_eq!(outcome(shop.put("in/job.toml", format!("{readings}{order}"))), expected);
        assert_eq!(shop.report()["parts"][0]["area"], 500_000.0);
    }
}

#[test]
fn a_part_fills_what_the_counted_ones_leave_of_finite_stock() {
    let shop = drawings("a");
    let job = "nest = {spacing = 0, margin = 0, rotations = [0]}\npart = [{file = 'a.dxf', quantity = 'fill'}, {file = 'b.dxf', quantity = 2}]";
    shop.put("in/b.dxf", rectangle(200.0, 50.0)).put("in/job.toml", job);
    assert_eq!(outcome(&shop), "b=2 ! fill-needs-finite-stock");
    shop.put("in/job.toml", format!("{job}\nstock = [{{length = 400, width = 200, quantity = 2}}]"));
    assert_eq!(outcome(&shop), "a=28 b=2");
    // There is area for more than fit, and those are not missing.
    shop.put("in/job.toml", format!("{job}\nstock = [{{length = 490, width = 240, quantity = 2}}]"));
    assert_eq!(outcome(&shop), "a=28 b=2");
}

#[test]
fn fillers_alone_are_refused_as_such() {
    let shop = drawings("a");
    shop.put("in/job.toml", "part = [{file = 'a.dxf', quantity = 0, filler = 5}]")
        .nest("in")
        .exits(1)
        .finds("only-fillers");
}

#[test]
fn a_doubt_about_a_drawing_refuses_it_when_strict() {
    let shop = drawings("a");
    let doubted = outcome(shop.put("in/tiny.dxf", rectangle(4.0, 2.0)));
    let code = doubted.strip_prefix("a=1 tiny=1 ! ").unwrap();
    assert_eq!(outcome_with(&shop, "--strict"), format!("a=1 ! {code}"));
    shop.put("in/job.toml", "[[part]]\nfile = 'tiny.dxf'\ninput.units = 'mm'");
    assert_eq!(outcome_with(&shop, "--strict"), "a=1 tiny=1");
}

#[test]
fn each_fabric_has_stock_of_its_own() {
    let text = |text: &str| format!("0|TEXT|8|1|10|9|20|9|40|5|1|{text}|");
    let pieces = [("cuff", 300, "Shell"), ("facing", 200, "Lining"), ("yoke", 250, "SHELL")];
    let blocks = pieces.map(|(name, length, fabric)| {
        let vertices = [(0, 0), (length, 0), (length, 100), (0, 100)].map(|(x, y)| format!("0|VERTEX|8|1|10|{x}|20|{y}|")).concat();
        let facts = [format!("Piece Name: {name}"), "Quantity: 1,0".into(), format!("Material: {fabric}")].map(|fact| text(&fact)).concat();
        format!("0|BLOCK|8|1|2|{name}|70|0|10|0|20|0|0|POLYLINE|8|1|66|1|70|1|{vertices}0|SEQEND|0|LINE|8|7|10|50|20|50|11|150|21|50|{facts}0|ENDBLK|")
    });
    let inserts = pieces.map(|(name, ..)| format!("0|INSERT|8|1|2|{name}|10|0|20|0|")).concat();
    let style = text("Style Name: shirt") + &text("Units: METRIC");
    let pattern =
        format!("0|SECTION|2|BLOCKS|{}0|ENDSEC|0|SECTION|2|ENTITIES|{inserts}{style}0|ENDSEC|0|EOF|", blocks.concat());
    assert_eq!(outcome(Shop::new().put("in/shirt.dxf", pattern.replace('|', "\n"))), "facing=1 / cuff=1 yoke=1");
}
