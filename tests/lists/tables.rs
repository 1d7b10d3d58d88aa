//! Where a table of parts ends.

use crate::support::{assert_lists, findings, listed, outcome};

const PARTS: &str = "Name,Length,Width,Qty\nside,600,400,2\n";

#[test]
fn a_summary_or_stock_below_the_parts_orders_nothing() {
    for below in [
        "\nSummary\nBoard,Parts,Area,Sheets\nOak,20,480,1",
        "\nMaterial,Total area,Edging,Sheets\nOak,480,70,1",
        "Material,Sheets,Area,Waste\nOak,20,480,1",
        "Totals\nOak,2440,1220,1",
        "\nTotal parts,,,2\nSheets needed,,,1",
        "\nStock sheets\nName,Length,Width,Qty\nOak,2440,1220,3",
        "Available stock\nOffcut,900,500,1",
        "\nStock,Length,Width,Qty\nOak,2440,1220,3",
    ] {
        assert_lists("", &[(&format!("{PARTS}{below}"), "side=2")]);
    }
    assert_lists("a", &[("Part,Qty\na,2\n\nRev,Date,Author\n1,2026-03-01,Ann", "a=2")]);
}

#[test]
fn parts_go_on_after_a_title_or_a_table_of_stock() {
    for (list, expected) in [
        (format!("Stock\nName,Length,Width,Qty\nOak,2440,1220,3\n\nParts\n{PARTS}"), "side=2"),
        (format!("{PARTS}\nDrawers\nfront,300,120,4"), "side=2 front=4"),
        (format!("{PARTS}\nSheet stock\nfront,300,120,4"), "side=2 ! text-ignored"),
        (format!("{PARTS}\nOsa,Pit,Lev,Lkm\nfront,300,120,4"), "side=2 ! worksheet-unread"),
    ] {
        assert_lists("", &[(&list, expected)]);
    }
}

#[test]
fn a_list_of_stock_beside_the_order_is_no_parts() {
    let stock = "Label,Length,Width,Qty\nWhole sheet,2500,1250,4\nRemnant,800,600,1";
    let shop = listed("", PARTS);
    assert_eq!(outcome(shop.put("in/inventory.csv", stock)), "side=2");
    assert!(findings(&shop, "list-text-skipped").concat().contains("stock"));
    let sheets = "Length,Width,Qty\n2440,1220,5\n900,600,1";
    assert_eq!(outcome(listed("", PARTS).put("in/sheets.csv", sheets)), "side=2 ! text-ignored");
    assert_eq!(outcome(listed("", PARTS).put("in/sheets.csv", "Length,Width,Qty\n900,600,1")), "side=2 900 x 600=1");
    assert_eq!(outcome(listed("", PARTS).put("in/more.csv", stock)), "side=2 ! text-ignored");
}
