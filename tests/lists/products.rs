//! Lists of whole products, in which most rows are not cut.

use crate::support::{assert_lists, drawings, findings, listed, outcome};

#[test]
fn any_sign_of_being_bought_printed_or_turned_leaves_the_job_whole() {
    let lists = [
        "Part,Qty,Supplier\narm,2,\ncap,3,Laser Ltd\nGizmo,1,Acme",
        "Part,Qty,Link\narm,2,\ncap,3,\nGizmo,1,https://shop.example/7",
        "Part,Qty,Unit cost\narm,2,\ncap,3,\nGizmo,1,4.20",
        "Part,Qty,Process\narm,2,Laser\ncap,3,Waterjet\nKnob,1,3D print\nPin,2,Turned",
        "Part,Qty,Material\narm,2,Steel\ncap,3,Steel\nKnob,1,PLA\nClip,2,PETG",
        "Part,Qty\narm,2\ncap,3\nknob.stl,1\nDIN 125 A6,8\nM5x12,4\n608ZZ,2\nToothed belts,2\n94180A331,6\nSenkschraube,9",
        "Part,Qty\narm,2\ncap,3\nElectronics\nGizmo,1\nWidget,2",
        "Item,Part,Qty,Type\n1,arm,2,\n2,cap,3,\n3,Drive,1,Purchased\n3.1,Gizmo,1,",
        "Part,Qty,Type\narm,2,Standard\ncap,3,Special\nKnob,1,Print",
        "Part,Qty,Type\narm,2,Purchased\ncap,3,Purchased\nGizmo,1,Purchased",
    ];
    assert_lists("arm|cap", &lists.map(|list| (list, "arm=2 cap=3")));
}

#[test]
fn a_cut_part_that_lacks_its_drawing_is_not_taken_for_a_bought_one() {
    let lists = [
        "Part,Qty\narm,2\nMotor plate,1",
        "Part,Qty\narm,2\nNEMA 17 bracket,1",
        "Part,Qty,Vendor\narm,2,Acme\nlid,1,Acme",
        "Part,Qty,Cost\narm,2,3.10\nlid,1,2.40",
        "Part,Qty,Process\narm,2,Laser\nSpring,1,Laser",
        "Part,Qty\narm,2\nTray insert,1",
        "Part,Qty\narm,2\nLeaf spring,1",
        "Part,Qty\narm,2\nGasket M8x20,1",
        "Part,Qty\narm,2\nHardware\nScrew,4\n\nGusset,8",
        "Part,Qty\nHardware\nGizmo,1\nFrame\narm,2\nlid,1",
    ];
    assert_lists("arm", &lists.map(|list| (list, "arm=2 ! row-without-drawing")));
    let product = drawings("arm|cap");
    product.put("in/electrical box.csv", "Part,Qty\narm,2\ncap,1\nDoor,8");
    assert_eq!(outcome(&product), "arm=2 cap=1 ! row-without-drawing");
}

#[test]
fn the_rows_with_no_drawing_are_one_finding_and_the_bought_ones_another() {
    let rows: String = (1..=40).map(|number| format!("Thing {number},1\nScrew M4x{number},2\n")).collect();
    let shop = listed("arm", format!("Part,Qty\narm,2\n{rows}"));
    shop.nest("in").exits(3);
    assert_eq!(findings(&shop, "rows-not-cut").len(), 1);
    let [missing] = &findings(&shop, "row-without-drawing")[..] else { panic!("{}", shop.report()) };
    assert!(missing.contains("3, 5, 7") && missing.contains("\"Thing 1\"") && missing.contains("28 more"), "{missing}");
}

#[test]
fn a_bought_row_neither_takes_nor_removes_a_drawing() {
    let shop = drawings("Wheel hub x4|Wheel rim x4|Belt x2");
    let shopping = "Item,Qty,Shop\nWheel,2,Acme\nBelt,1,Acme\nGrease,1,Bolt & Co";
    assert_eq!(outcome(shop.put("in/list.csv", shopping)), "Belt x2=2 Wheel hub x4=4 Wheel rim x4=4");
    assert_lists("foot", &[("Part,Qty,Method\nfoot,2,Laser\nfoot,5,Printed", "foot=2")]);
    assert_lists("foot|Magnet ring", &[("Part,Qty\nfoot,2\nMagnet,8", "Magnet ring=1 foot=2 ! drawing-not-listed")]);
}

#[test]
fn one_name_with_two_part_numbers_is_two_parts() {
    let list = "Part No,Name,Qty\n310,Stay,2\n420,Stay,7\n500,Top,1";
    assert_lists("310 Stay|420 Stay|Top", &[(list, "310 Stay=2 420 Stay=7 Top=1")]);
    assert_lists("420_Stay|Top", &[(list, "420_Stay=7 Top=1 ! row-without-drawing")]);
    assert_lists("Stay|Top", &[(list, "Top=1 ! row-ambiguous")]);
    assert_lists("999_Stay", &[("Part No,Name,Qty\n310,Stay,2", "999_Stay=2 ! name-loosely-matched")]);
    assert_lists("Stay", &[("Part No,File,Qty\n310,Stay,2\n420,Stay,7", "Stay=9")]);
}

#[test]
fn freecads_file_name_is_the_document() {
    let list = |rows: [(&str, &str); 2]| {
        let [(one, first), (other, second)] = rows;
        format!("Index\tName\tFile Name\tQuantity\n1\t{one}\t/cad/{first}.FCStd\t2\n2\t{other}\t/cad/{second}.FCStd\t5")
    };
    assert_lists("door|stop", &[(&list([("door", "door"), ("stop", "door")]), "door=2 stop=5")]);
    assert_lists("door", &[(&list([("door", "door"), ("Hex bolt", "door")]), "door=2")]);
    let bodies = list([("Body", "door"), ("Body", "stop")]);
    assert_lists("door-Body|stop-Body", &[(&bodies, "door-Body=2 stop-Body=5")]);
    assert_lists("door|stop", &[(&bodies, "door=2 stop=5")]);
}

#[test]
fn item_numbers_show_the_tree_in_any_language_and_after_a_spreadsheet_spoilt_them() {
    let nine: String = (1..=9).map(|item| format!("1.{item};Bolt M{item}x9;1\n")).collect();
    let lists = [
        "N.º DE ELEMENTO;N.º DE PIEZA;CANT.\n1;Pata;4\n1.1;rib;3",
        "部品番号;部品名;個数\n1;脚;4\n1.1;rib;3",
        "Sorszám;Név;Darab\n1;Láb;4\n1.1;rib;3",
        &format!("Item;Part;Qty\n1;Frame;1\n{nine}1.1;Leg;4\n1.10.1;rib;3"),
        "Pos;Teil;Menge\n1;Rahmen;2\n01. Jan;Bein;2\n01.01.2001;rib;3",
    ];
    assert_lists("rib", &lists.map(|list| (list, "rib=12")));
    assert_lists("rib", &[("Item,Part,Qty\n1,Frame,2\n1.4.1,rib,3", "rib=6 ! quantity-missing")]);
}

#[test]
fn names_and_counts_as_tables_write_them() {
    assert_lists(
        "side_rail|top",
        &[
            ("Part,Qty\n\"side_ra\nil\",2 sets\ntop,1 kit", "side_rail=2 top=1"),
            ("Description,Qty\n\"Side rail, black\",2\nTop (oiled),1", "side_rail=2 top=1"),
            (
                "Description,Qty\n\"Side rail, left\",2\n\"Side rail, right\",1\nTop,1",
                "side_rail=3 top=1 ! name-loosely-matched",
            ),
            ("Part,Qty,3D-Bounding Box Thickness\nside_rail,2,3\ntop,1,5", "side_rail=2 / top=1"),
        ],
    );
}

#[test]
fn every_unused_cell_is_named_and_stays_with_its_row() {
    let shop = listed("a", "Part,Qty,Batch,Customer,Date,Status,Size,Edge 1\na,2,A-7,Ann,May,1,L,oak\na,3,B-9,Bo,,,,");
    assert_eq!(outcome(&shop), "a=5");
    let note = findings(&shop, "columns-unused").concat();
    assert!(
        ["Batch", "Customer", "Date", "Status", "Size", "Edge 1"].iter().all(|heading| note.contains(heading)),
        "{note}"
    );
    let cells = [("Batch", "B-9"), ("Customer", "Bo")]
        .map(|(heading, text)| serde_json::json!({"heading": heading, "text": text}));
    let second = serde_json::json!({"list": "list.csv", "row": 3, "quantity": 3, "cells": cells});
    assert_eq!(shop.report()["parts"][0]["rows"][1], second);
}
