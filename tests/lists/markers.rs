//! Orders of the sample T-shirt: what its lists may ask for, and what its markers' cut files say.

use crate::common::Shop;
use crate::support::{findings, outcome_with};

const TEE: &str = include_str!("../../samples/cutting-room/tee.dxf");
const TABLE: &str = "--strip 1500 --work 0.1 --set stock.max_length=4000 --set stock.max_plies=20";

fn ordering(list: &str) -> Shop {
    let shop = Shop::new();
    shop.put("in/tee.dxf", TEE).put("in/order.csv", list);
    shop
}

#[test]
fn stripes_folds_and_tubes_are_doubted_however_a_list_names_them() {
    let asking = ["Fabric\ntee,1,Navy stripe", "Fabric\ntee,1,Tube rib", "Stripe repeat\ntee,1,25", "Fold\ntee,1,yes"];
    for (lists, doubts) in
        [(&asking[..], 1), (&["Fold\ntee,1,no", "Remark\ntee,1,checked", "Note\ntee,1,goes with the tube top"], 0)]
    {
        for list in lists {
            let shop = ordering(&format!("Style,S,{list}"));
            outcome_with(&shop, "--strip 1500");
            assert_eq!(findings(&shop, "lay-not-supported").len(), doubts, "{list}");
        }
    }
}

#[test]
fn a_ratio_beside_its_plies_is_not_taken_for_the_order_in_silence() {
    let shop = ordering("Style,S,M,Plies\ntee,1,2,30");
    assert!(outcome_with(&shop, TABLE).ends_with(" ! column-ignored"));
    assert!(findings(&shop, "column-ignored")[0].contains("\"Plies\" is a factor on the quantity"));
    assert!(shop.text("out/report.html").contains("order.csv, row 2, the column of its size"));
}

#[test]
fn a_first_row_that_orders_nothing_does_not_hide_the_sizes() {
    let expected = outcome_with(&ordering("Style,S,M\ntee,1,2"), TABLE);
    assert!(expected.contains("Back M=2"), "{expected}");
    for first in [",-,-", "tee,-,-", "tee,,-"] {
        let outcome = outcome_with(&ordering(&format!("Style,S,M\n{first}\ntee,1,2")), TABLE);
        assert_eq!(outcome.split(" ! ").next(), Some(expected.as_str()), "{first}");
    }
}

#[test]
fn a_missing_size_is_answered_with_the_sizes_in_their_order() {
    ordering("Style,S,XXL\ntee,1,1").nest("in --strip 1500").exits(1).says("XS, S, M, L, XL");
}

#[test]
fn what_holds_for_every_size_of_a_piece_is_noted_once() {
    let shop = ordering("Style,S,M\ntee,1,1");
    shop.put("in/tee.dxf", TEE.replace("LINE\n8\n7\n", "LINE\n8\n5\n"));
    outcome_with(&shop, "--strip 1500");
    assert_eq!(findings(&shop, "no-grain-line").len(), 4);
}

#[test]
fn labels_give_each_piece_its_size_bundle_and_arrow_before_anything_is_cut() {
    let shop = ordering("Style,S\ntee,1");
    outcome_with(&shop, TABLE);
    assert!(!shop.text("out/in-01.dxf").contains("S A"));
    outcome_with(&shop, &format!("{TABLE} --set output.labels=true"));
    assert_eq!(shop.text("out/in-01.svg").matches("\nS A\n").count(), 5);
    let dxf = shop.text("out/in-01.dxf");
    let lines = Vec::from_iter(dxf.split_once("ENTITIES").unwrap().1.lines().map(str::trim));
    let count = |wanted: &str| lines.iter().filter(|line| **line == wanted).count();
    assert_eq!((count("S A"), count("Back S")), (5, 1));
    let shafts = lines.windows(3).filter(|lines| *lines == ["LINE", "8", "LABEL"]);
    assert_eq!(shafts.count(), 5);
    assert!(lines.iter().rposition(|line| *line == "LABEL") < lines.iter().position(|line| *line == "OUTER"));
}
