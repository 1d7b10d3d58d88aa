//! The Order, Due and Priority columns.

use crate::common::{Shop, rectangle};
use crate::support::{findings, listed, orders, outcome_with};

#[track_caller]
fn assert_orders(stems: &str, cases: &[(&str, &str)]) {
    for (list, expected) in cases {
        assert_eq!(orders(&listed(stems, list), ""), *expected, "{list}");
    }
}

#[test]
fn an_order_column_keeps_the_rows_of_one_drawing_apart() {
    assert_orders(
        "a|b",
        &[
            ("Order,File,Qty\n1007,a,2\n1008,a,3\n1007,a,1\n1008,b,1", "1007/a=3 1008/a=3 1008/b=1"),
            ("Auftragsnummer;Teil;Menge\nA-1;a;2\nA-2;b;3", "A-1/a=2 A-2/b=3"),
            ("Order No.,Part,Qty\n1007,a,2\n1008,b,3", "1007/a=2 1008/b=3"),
            ("Order,File,Qty\n1,a,2\n2,a,3\n3,b,1", "1/a=2 2/a=3 3/b=1"),
            ("Item,Part,Qty,Order\n1,Frame,2,K9\n1.1,a,2,\n1.2,b,1,", "K9/a=4 K9/b=2"),
            ("Order,File,Qty\n1007,a,2\n,b,3\n1008,a,1\n,b,1", "1007/a=2 1008/a=1 1007/b=3 1008/b=1 ! row-unclear"),
        ],
    );
}

#[test]
fn a_place_a_quantity_and_a_vendors_number_are_no_orders() {
    assert_orders(
        "a|b",
        &[
            ("Order,File,Qty\n2,a,2\n1,b,3", "a=2 b=3"),
            ("File,Qty,Order\na,4,4\nb,7,7", "a=4 b=7"),
            ("File,Qty,Order\na,4,0\nb,7,5", "a=4 b=7"),
            ("Part,Qty,Order No.\na,2,\nb,3,\nKnob,4,77-1203", "a=2 b=3"),
            ("Part,Qty,Vendor,Order No.\na,2,Lasercut,L-1\nb,3,Lasercut,L-2", "a=2 b=3"),
        ],
    );
}

#[test]
fn two_lists_add_up_only_for_different_orders() {
    for (second, expected) in [
        ("Order,File,Qty\n1008,a,10", "1008/a=10 1007/a=10"),
        ("Order,File,Qty\n1007,a,10", "1007/a=10"),
        ("File,Qty\na,10", "1007/a=10"),
        ("Order,File,Qty\n1007,a,9\n1008,a,2", "1008/a=2 ! lists-differ"),
    ] {
        let shop = listed("a", "Order,File,Qty\n1007,a,10");
        assert_eq!(orders(shop.put("in/another.csv", second), ""), expected, "{second}");
    }
    let cut_list = |order| format!("Order,Name,Length (mm),Width,Qty\n{order},side,700,500,2");
    let shop = listed("", cut_list(1007));
    assert_eq!(orders(shop.put("in/more.csv", cut_list(1008)), ""), "1007/side=2 1008/side=2");
}

#[test]
fn a_date_is_read_with_the_others_of_its_column() {
    assert_orders(
        "a|b",
        &[
            ("File,Qty,Due\na,1,03/04/2031\nb,1,20/04/2031", "a=1@2031-04-03 b=1@2031-04-20"),
            ("File,Qty,Due\na,1,03/04/2031\nb,1,3/20/2031", "a=1@2031-03-04 b=1@2031-03-20"),
            ("File,Qty,Due (mm/dd)\na,1,03/04/2031\nb,1,", "a=1@2031-03-04 b=1"),
            ("File,Qty,Due\na,1,soon\nb,1,47927", "a=1 b=1@2031-03-20 ! due-unclear"),
            ("File,Qty,Delivery\na,1,pickup\nb,1,courier", "a=1 b=1"),
        ],
    );
}

#[test]
fn a_date_that_nothing_settles_is_a_doubt_with_both_readings() {
    let shop = listed("a", "File,Qty,Due\na,1,03/04/2031");
    assert_eq!(orders(&shop, ""), "a=1@2031-04-03 ! due-unclear");
    let report = shop.report();
    let doubt = report["warnings"].as_array().unwrap().iter().find(|finding| finding["code"] == "due-unclear").unwrap();
    shop.put("in/answers.toml", doubt["choices"][1]["answer"].as_str().unwrap());
    assert_eq!(orders(&shop, ""), "a=1@2031-03-04");
}

#[test]
fn the_priority_decides_what_is_left_out() {
    for (cells, expected) in [
        (["low", "hoch"], "a=0 b=1"),
        (["rush", "high"], "a=1 b=0"),
        (["2", "1"], "a=0 b=1"),
        (["", "5"], "a=0 b=1"),
        (["low", ""], "a=0 b=1"),
        (["0", "10"], "a=0 b=1 priority-unclear"),
        (["blue", "high"], "a=0 b=1 priority-unclear"),
    ] {
        let shop = Shop::new();
        shop.put("in/a.dxf", rectangle(90.0, 90.0)).put("in/b.dxf", rectangle(80.0, 80.0));
        shop.put("in/list.csv", format!("File,Qty,Priority\na,1,{}\nb,1,{}", cells[0], cells[1]));
        let outcome = outcome_with(&shop, "--sheet 120x120 --set stock.quantity=1");
        let doubt = if findings(&shop, "priority-unclear").is_empty() { "" } else { " priority-unclear" };
        assert_eq!(format!("{}{doubt}", outcome.split(" ! ").next().unwrap()), expected, "{cells:?}");
        assert_eq!(findings(&shop, "priority-read").len(), 1, "{cells:?}");
    }
}

#[test]
fn drawings_in_inches_do_not_make_a_thickness_inches() {
    for (cell, thickness, expected) in [
        ("3", 3.0, "a=1"),
        ("0.125", 3.175, "a=1"),
        ("1.5", 1.5, "a=1 ! list-unit-unclear"),
        ("0.5", 12.7, "a=1 ! list-unit-unclear"),
    ] {
        let shop = Shop::new();
        shop.put("in/a.dxf", rectangle(4.0, 3.0)).put("in/job.toml", "input.units = 'inch'");
        assert_eq!(orders(shop.put("in/list.csv", format!("Part,Qty,Thickness\na,1,{cell}")), ""), expected);
        assert_eq!(shop.report()["parts"][0]["thickness"], thickness);
    }
}
