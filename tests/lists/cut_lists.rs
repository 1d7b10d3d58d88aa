//! Lists whose rows are rectangles.

use crate::common::Shop;
use crate::support::{angles, listed, outcome, outcome_with};

/// Of all placed parts together, in mm².
fn area(shop: &Shop) -> f64 {
    let report = shop.report();
    let each = |part: &serde_json::Value| part["area"].as_f64().unwrap() * part["placed"].as_f64().unwrap();
    report["parts"].as_array().unwrap().iter().map(each).sum()
}

#[test]
fn a_side_is_the_same_in_every_unit_and_layout() {
    for list in [
        "Name,Length,Width,Qty\nside,603.25,304.8,2",
        "Length,Width,Qty,Material,Label,Enabled,Grain\n603.25,304.8,2,MDF,side,true,\n500,500,9,MDF,spare,false,",
        "Label,Qty,Length,Width,Thickness\nside,2,23 3/4,12,3/4",
        "Label,Qty,Length,Width\nside,2,23¾\",1'",
        "Part #,Description,Copies,Thick,Width (in),Length (in)\n1,side,2,0.75,12,23.75",
        "Bezeichnung;Anzahl;Länge [cm];Breite [cm]\nside;2;60,325;30,48\nSumme;2;;",
        "Name;Length;Width;Qty\n-;[cm];[cm];pcs\nside;60,325;30,48;2",
        "Name,Length (mm),Width (ft),Qty\nside,603.25,1,2",
        "Part,Qty,Size\nside,2,603.25 x 304.8 mm",
        "Name,Width,Height,Count,Unit\nside,12,23.75,2,in",
        "No.;Designation;Quantity;Length - raw;Width - raw;Length;Width;Thickness;Material type;Material name;Edge Length 1\n\
         A;side;2;603,25 mm;304,8 mm;~ 600 mm;300 mm;18 mm;Sheet Goods;Oak;Oak 1 mm\nB;hinge;4;50 mm;20 mm;50 mm;20 mm;9 mm;Hardware;Zinc;",
        "Item,Name,Qty,Length,Width\n1,Cabinet,2,,\n1.1,side,1,603.25,304.8",
    ] {
        let shop = listed("", list);
        assert_eq!(outcome(&shop), "side=2", "{list}");
        assert!((area(&shop) - 2.0 * 603.25 * 304.8).abs() < 1.0, "{list}");
    }
}

#[test]
fn rectangles_keep_their_material_and_grain() {
    let shop = listed(
        "",
        "Length,Width,Qty,Material,Thickness,Grain\n600,400,3,Oak,18,L\n500,300,3,Oak,18,W\n700,200,1,Oak,6,",
    );
    assert_eq!(outcome(&shop), "600 x 400=3 500 x 300=3 / 700 x 200=1");
    assert_eq!([angles(&shop, "600 x 400"), angles(&shop, "500 x 300")], [[0].into(), [90].into()]);
}

#[test]
fn a_size_that_may_be_another_is_told() {
    let shop = listed("", "Name,Length,Width,Qty\nside,30,23.25,2");
    assert_eq!(outcome(&shop), "side=2 ! list-unit-unclear");
    assert_eq!(outcome_with(&shop, "--set input.units=inch"), "side=2");
    assert!((area(&shop) - 2.0 * 762.0 * 590.55).abs() < 1.0);
    for (row, expected) in [
        ("200,56,18", "side=2 ! list-unit-unclear"),
        ("200,56,1.8", "side=2 ! list-unit-unclear"),
        ("200,56,3", "side=2"),
        ("2000,56,18", "side=2"),
    ] {
        assert_eq!(outcome(&listed("", format!("Name,Qty,Length,Width,Thickness\nside,2,{row}"))), expected, "{row}");
    }
    for length in ["1.200", "long", "", "0", "1e15"] {
        let shop = listed("", format!("Name;Length;Width;Qty\ntop;600;400;1\nside;{length};300;2"));
        assert_eq!(outcome(&shop), "top=1 ! cell-unclear", "{length}");
    }
}

#[test]
fn a_missing_drawing_is_no_rectangle_without_a_word() {
    let rows = "Length,Width,Qty\narm,100,50,2\ncap,200,90,3";
    assert_eq!(outcome(&listed("arm", format!("Part,{rows}"))), "arm=2 cap=3 ! row-as-rectangle");
    assert_eq!(outcome(&listed("arm", format!("File,{rows}"))), "arm=2 ! row-without-drawing");
    assert_eq!(outcome(&listed("curve_x4", format!("Part,{rows}"))), "curve_x4=4 arm=2 cap=3");
}

#[test]
fn a_third_side_is_a_thickness_and_a_diameter_a_doubt() {
    assert_eq!(
        outcome(&listed("", "Part,Length,Width,Height,Qty\ntop,900,600,18,1\nback,800,600,6,1")),
        "top=1 / back=1"
    );
    assert_eq!(outcome(&listed("", "Part,Length,Width,Qty,Shape\ntop,600,600,1,round")), "top=1 ! row-as-rectangle");
}

#[test]
fn lists_titled_with_two_materials_do_not_share_sheets_without_a_word() {
    let shop = listed("", "Birch 18 mm\nName,Length,Width,Qty\nside,600,400,2");
    assert_eq!(outcome(&shop), "side=2");
    shop.put("in/more.csv", "MDF 6 mm\nName,Length,Width,Qty\nback,600,500,1");
    assert_eq!(outcome(&shop), "side=2 / back=1 ! maybe-two-materials");
}

#[test]
fn cut_lists_add_up_unless_one_is_a_copy() {
    let shop = listed("", "Name,Length,Width,Qty\nside,600,400,2");
    let with = |rows: &str| outcome(shop.put("in/more.csv", format!("Name,Length,Width,Qty\n{rows}")));
    assert_eq!(with("side,600,400,2"), "side=2");
    assert_eq!(with("top,800,400,1"), "side=2 top=1");
    assert_eq!(with("side,600,400,3"), "side=2 side=3 ! lists-overlap");
}

#[test]
fn one_cells_unit_does_not_rescale_the_others_in_silence() {
    for (rows, expected, square_millimetres) in [
        ("a,50 cm,20 cm,1\nb,150,100,1", "a=1 b=1 ! list-unit-unclear", 115_000.0),
        ("a,50 cm,20 cm,1\nb,40,10,1", "a=1 b=1 ! list-unit-unclear", 140_000.0),
        ("a,500 mm,200 mm,1\nb,150,100,1", "a=1 b=1", 115_000.0),
        ("a,500,200,1\nb,400,2 1/2,1", "a=1 b=1 ! list-unit-unclear", 125_400.0),
    ] {
        let shop = listed("", format!("Name,Length,Width,Qty\n{rows}"));
        assert_eq!((outcome(&shop).as_str(), area(&shop).round()), (expected, square_millimetres), "{rows}");
    }
    let shop = listed("", "Name,Length,Width,Qty,Unit\na,50,20,1,cm\nb,150,100,1,mm");
    assert_eq!((outcome(&shop).as_str(), area(&shop)), ("a=1 b=1", 115_000.0));
}

#[test]
fn two_lengths_are_a_doubt_unless_one_is_the_raw_size() {
    for (header, expected) in [
        ("Länge roh,Breite roh,Länge,Breite", "a=1"),
        ("Length,Width,Finished length,Finished width", "a=1"),
        ("Length,Width,Length B,Width B", "a=1 ! column-ignored"),
    ] {
        let shop = listed("", format!("Name,Qty,{header}\na,1,510,210,500,200"));
        assert_eq!((outcome(&shop).as_str(), area(&shop)), (expected, 107_100.0), "{header}");
    }
}

#[test]
fn opencutlist_is_read_in_a_language_that_nestd_has_no_word_of() {
    let header = Vec::from_iter(('α'..='ω').map(|letter| format!("{letter}{letter}"))).join(";");
    let rows = "A;side;2;510 mm;210 mm;18 mm;500 mm;200 mm;18 mm;;ξ;Oak;;;;;;;Band (1 mm x 22 mm);;;;;;\n\
        B;grip;4;;;;90 mm;20 mm;9 mm;;ψ;Zinc;;;;;;;;;;;;;\nC;Band;2;550 mm;22 mm;1 mm;500 mm;22 mm;1 mm;;χ;Band;;;;;;;;;;;;;";
    let shop = listed("", format!("{header}\n{rows}"));
    assert_eq!((outcome(&shop).as_str(), area(&shop)), ("side=2", 214_200.0));
    assert_eq!(shop.report()["parts"][0]["material"], "Oak");
}

#[test]
fn one_cell_may_hold_all_three_sides() {
    let shop = listed("", "Name,Dimensions,Qty\na,500 × 200 × 18 mm,1\nb,6x400x100,1");
    assert_eq!((outcome(&shop).as_str(), area(&shop)), ("a=1 / b=1", 140_000.0));
    assert_eq!([0, 1].map(|part| shop.report()["parts"][part]["thickness"].as_f64()), [Some(18.0), Some(6.0)]);
}

#[test]
fn grain_wins_over_a_rotation_that_it_forbids() {
    let shop = listed("", "Name,Length,Width,Qty,Grain,Rotation\na,500,200,2,length,90");
    assert_eq!(outcome(&shop), "a=2 ! grain-unclear");
    assert_eq!(angles(&shop, "a"), [0].into());
}

#[test]
fn parts_that_resemble_stock_or_bought_goods_are_cut() {
    for (list, expected) in [
        ("Name,Length,Width,Qty,Material\na,700,300,2,Printed MDF", "a=2"),
        ("Name,Length,Width,Qty,Material\na,700,300,2,offcut", "a=2 ! row-unclear"),
        ("Length,Width,Qty\n2100,1100,3", "2100 x 1100=3"),
        (
            "Name,Length,Width,Qty\na,720,560,2\n\nWall unit,Kitchen,Oak finish\ntop,800,300,1",
            "a=2 top=1 ! cell-unclear quantity-missing",
        ),
    ] {
        assert_eq!(outcome(&listed("", list)), expected, "{list}");
    }
}

#[test]
fn a_narrow_strip_has_its_thickness_where_the_other_rows_do() {
    let shop = listed("", "Name,Size,Qty\na,700 x 500 x 18,1\nb,600 x 15 x 18,1");
    assert_eq!((outcome(&shop).as_str(), area(&shop)), ("a=1 b=1", 359_000.0));
}

#[test]
fn a_lone_raw_length_is_cut_with_a_doubt_unless_it_is_the_tools_path() {
    for (raw, square_millimetres) in [(730, 365_000.0), (2440, 360_000.0)] {
        let shop = listed("", format!("Name,Cut Length,Length,Width,Qty\na,{raw},720,500,1"));
        assert_eq!((outcome(&shop).as_str(), area(&shop)), ("a=1 ! column-ignored", square_millimetres));
    }
}
