//! Bills of materials, as CAD programs export them.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::{angles, assert_lists, drawings, listed, outcome, outcome_with};

#[test]
fn each_exporters_clean_list_raises_no_doubt() {
    let lists = [
        // SolidWorks
        "ITEM NO.,SW-File Name(File Name),DESCRIPTION,SW-Material,Sheet Metal Thickness,Bounding Box Length,Bounding Box Width,Bends,Default/QTY.\n\
         1,arm,Steel arm,AISI 304,2,100,50,2,3\n2,cap,Cap 20mm,6061 Alloy,2,101,50,4,5",
        // Inventor
        "Item,Part Number,Thumbnail,BOM Structure,Unit QTY,QTY,Stock Number,Description,REV,Material,Mass\n\
         1,arm,,Normal,Each,3,,Arm,2,\"Steel, Mild\",0.5 kg\n2,cap,,Normal,Each,5,,Cap,3,Aluminum 6061,1 kg\n\
         3,91290A115,,Purchased,Each,12,,Screw,,Steel,0.01 kg",
        // Fusion
        "Part Name,Part Number,Description,Material Name,Quantity,Lifecycle\narm v3,arm,,Steel,3,\ncap:1,,,Brass,5,",
        // Onshape
        "Item,Quantity,Part number,Name,Description,Material,State\n1,3,PRT-0041,arm,,Steel,Released\n\
         2,5,,cap,,Brass,In progress\n3,8,,Hex nut M8,,- None -,",
        // FreeCAD
        "Index\tName\tDescription\tFile Name\tQuantity\tMaterial\n1\tarm\t\t/home/a/frame.FCStd\t3\tSteel\n\
         2\tcap\t\t/home/a/frame.FCStd\t5\tBrass",
        "Pos;Benennung;Stückzahl;Blechstärke [mm];Gewicht;Preis\n10;arm;3;1,5;2;4\n20;cap;5;3;5;6\n;;8;;;",
        "Nr rysunku;Ilość;Materiał\narm;3;S235\ncap;5;DC01",
        "Part,Qty,Material,Grade\narm,3,Steel,S235\ncap,5,Steel,S355",
        "Material,Description,Quantity,Thickness\narm,Left one,3,2\ncap,Top,5,3",
        "2,cap,Brass,5\n1,arm,Steel,3\nITEM,PART NUMBER,MATERIAL,QTY\nDrawn by Ann",
        "Part,Qty,Material\narm,3,Steel\n\nQty,Material,Part\n5,Brass,cap",
    ];
    assert_lists("arm|cap", &lists.map(|list| (list, "arm=3 / cap=5")));
}

#[test]
fn an_assemblys_quantity_multiplies_its_parts_at_any_depth() {
    let lists = [
        "Item,Part,Qty\n1,a,2\n2,Leg,4\n2.1,b,1\n2.2,Foot,3\n2.2.1,c,2\n3,b,1",
        "Item,Part,Qty\n2.2.1,c,2\n2.2,Foot,3\n3,b,1\n2.1,b,1\n2,Leg,4\n1,a,2",
        "Level,Part,Qty\n0,Table,\n1,a,2\n1,Leg,4\n2,b,1\n2,Foot,3\n3,c,2\n1,b,1",
        "Level,Part,Qty\n.1,a,2\n.1,Leg,4\n..2,b,1\n..2,Foot,3\n...3,c,2\n.1,b,1",
        "Item,Part,Qty\n1,a,2\n2,Leg,4\n,  b,1\n,  Foot,3\n,    c,2\n3,b,1",
        "3,b,1\n,    c,2\n,  Foot,3\n,  b,1\n2,Leg,4\n1,a,2\nItem,Part,Qty",
        "Item,Part,Qty,Total Qty\n1,a,2,2\n2,Leg,4,4\n2.1,b,1,4\n2.2,Foot,3,12\n2.2.1,c,2,24\n3,b,1,1",
        "Item,Part,Total Qty\n1,a,2\n2,Leg,4\n2.1,b,4\n2.2,Foot,12\n2.2.1,c,24\n3,b,1",
        "Item,Part,Qty\n1,a,2\n1.1,Sheet<1>,1\n2,b,5\n3,c,24",
    ];
    assert_lists("a|b|c", &lists.map(|list| (list, "a=2 b=5 c=24")));
}

#[test]
fn an_unsure_tree_is_told() {
    assert_lists(
        "a|b",
        &[
            ("Item,Part,Qty\n1,a,2\n1.1,b,3", "a=2 b=6 ! assembly-has-drawing"),
            ("Part,Qty\na,2\n   b,3", "a=2 b=3 ! assembly-has-drawing"),
            ("Part,Qty\na,2\n b,3", "a=2 b=3"),
            ("Item,Part,Qty\n1,a,2\n2,Leg,some\n2.1,b,3", "a=2 ! cell-unclear"),
            ("Item,Part,Qty\n1,a,2\n2,Leg,\n2.1,b,3", "a=2 b=3 ! quantity-missing"),
            ("Item,Part,Qty\n1,a,2\n1.1,Foot,1\n2,b,1", "a=2 b=1 ! row-without-drawing"),
            ("Part,Qty,Note\na,2,\nb,1,\nNut holder M8,4,M8 bolt", "a=2 b=1 ! row-without-drawing"),
            ("Item,Part,Qty\n1,a,2\n2,b,1\n3,Leg,4", "a=2 b=1 ! row-without-drawing"),
        ],
    );
}

#[test]
fn a_parts_count_says_where_it_came_from() {
    let shop = listed("a", "Item,Part,Qty,Material\n1,Leg,4,\n1.1,a,2,Steel");
    let (paths, sources) = ([shop.path("in")], Default::default());
    let intake = nestd::order::Intake {
        paths: &paths,
        output: &shop.path("out"),
        sources: &sources,
        root: None,
        zip: Default::default(),
    };
    let groups = nestd::order::Order::read(intake, &mut Vec::new()).unwrap().groups(&mut Vec::new()).unwrap();
    assert_eq!(groups[0].parts[0].quantity_from, "list.csv, row 3, column \"Qty\": 2 × 4 of Leg (row 2)");
    assert_eq!(groups[0].parts[0].material_from, "list.csv, row 3, column \"Material\"");
}

#[test]
fn an_item_number_is_not_a_name() {
    assert_lists(
        "1|2",
        &[
            ("Item,Part Number,Qty\n1,2,5\n2,1,7", "1=7 2=5"),
            ("Item,Qty\n1,5\n2,7", "1=5 2=7"),
            ("Pos,Description,Qty\n1,Arm,5\n2,Cap,7", "1=5 2=7 ! name-column-unclear"),
            ("Part,Name,Qty\n1,2,5\n2,1,7", "1=5 2=7 ! name-column-unclear"),
        ],
    );
    assert_lists("40711|000815", &[("Item No.,Description,Qty\n40711,Arm,5\n815,Cap,7", "000815=7 40711=5")]);
}

#[test]
fn decorated_names_are_matched_where_that_is_unique() {
    let list = "Part,Qty,Description\nRib,2,Stiffener\nLong rib,3,";
    for (stems, expected) in [
        ("Frame - Flat pattern of Long rib|Frame - Flat pattern of Rib", "3 2"),
        ("Flat-Pattern - Long rib|Rib_flat", "3 2"),
        ("Long rib v12|Rib_revB", "3 2"),
        ("A17_Long_rib_3mm|A17_Rib_Stiffener_3mm", "3 2"),
        ("Door_Long rib|Frame_Rib", "3 2"),
        ("Long rib|Rib cover", "3 2 ! name-loosely-matched"),
        ("Long rib|Rib v2|Rib v3", "3 ! row-ambiguous"),
        ("Left - Rib|Long rib|Right - Rib", "3 ! row-ambiguous"),
        ("Frame - Long rib", "3 ! row-without-drawing"),
    ] {
        let found = outcome(&listed(stems, list));
        let counts = found.split('=').skip(1).map(|rest| rest.split(' ').next().unwrap());
        let codes = found.find(" ! ").map_or("", |at| &found[at..]);
        assert_eq!(Vec::from_iter(counts).join(" ") + codes, expected, "{stems}");
    }
    assert_lists("Rib v2", &[("Part,Qty\nRib v3,2", "Rib v2=2 ! name-loosely-matched")]);
}

#[test]
fn what_might_change_a_count_or_a_material_is_a_doubt() {
    assert_lists(
        "a|b",
        &[
            ("Part,Qty,Laatu\na,1,S235JR\nb,2,1.4301", "a=1 b=2 ! column-ignored"),
            ("Part,Qty,Vật liệu\na,1,Inox\nb,2,Nhôm 5052", "a=1 b=2 ! column-ignored"),
            ("Part,Qty,Storis\na,1,3\nb,2,1.5", "a=1 b=2 ! column-ignored"),
            ("Part,Qty,Material,Stock\na,1,Steel,16 ga\nb,2,Steel,11 ga", "a=1 b=2 ! column-ignored"),
            ("Part,Qty,Description\na,1,Plate 3mm\nb,2,Plate 5mm", "a=1 b=2 ! column-ignored"),
            ("Part,Qty\nSteel 3 mm\na,1\nBrass 1 mm\nb,2", "a=1 b=2 ! text-ignored"),
            ("Order 17,Sets: 5\nPart,Qty\na,1\nb,2", "a=1 b=2 ! text-ignored"),
            ("Part,Qty,Order Qty\na,1,5\nb,2,10", "a=1 b=2 ! two-quantity-columns"),
            ("Part,Qty,Note\na,1,3 mm\nb,2,from 5 mm plate", "a=1 b=2 ! column-ignored"),
            ("Part,Qty,Note,Hole\na,1,Deburr 2 mm holes,2 mm\nb,2,Countersink 5 mm,5 mm", "a=1 b=2"),
            ("Part,Qty,Note\na,1,cut 2 extra\nb,2,", "a=1 b=2 ! column-ignored"),
            ("Part,Qty,Note\na,1,drill 2 extra holes\nb,2,spare part", "a=1 b=2"),
            ("Part,Qty,Sets\na,1,5\nb,2,5", "a=1 b=2 ! column-ignored"),
            ("Part,Qty,Material,Colour\na,1,Acrylic,Red\nb,2,Acrylic,Clear", "a=1 b=2 ! column-ignored"),
            (
                "Part,Qty,Material,Colour,Surface,Shelf,Spares\na,1,Steel,Red,Zinc,4,0\nb,2,Steel,Blue,Galvanised,8,",
                "a=1 b=2",
            ),
            ("Part,Qty\na,1\nb,2\na,1", "a=2 b=2 ! row-repeated"),
            ("Part,Qty\na,1\nb,2\n,7", "a=1 b=2 ! row-unclear"),
            ("Part,Qty,Material\na,1,Steel\nb,2,Material <not specified>", "a=1 / b=2 ! material-missing"),
            (
                "Order 17,Sheet 2500 x 1250\nPart,Qty,Job,Rev,Checked,Kerf,Finish\na,1,4711,1,Ann,0.2,Zinc\nb,2,4712,3,Bo,0.2,None\nThanks",
                "a=1 b=2",
            ),
        ],
    );
    assert_lists("a_x3", &[("Part,Qty\na,5", "a_x3=5 ! name-quantity-differs"), ("Part,Qty\na,3", "a_x3=3")]);
}

#[test]
fn grain_limits_rotation_and_follows_the_stock() {
    let shop = listed("a|b|c", "Part,Qty,Grain\na,9,Yes\nb,9,width\nc,1,none");
    for (direction, along, across) in [("right", 0, 90), ("up", 90, 0)] {
        assert_eq!(outcome_with(&shop, &format!("--rotations free --set nest.direction={direction}")), "a=9 b=9 c=1");
        assert_eq!([angles(&shop, "a"), angles(&shop, "b")], [[along].into(), [across].into()]);
    }
    assert_lists("a", &[("Part,Qty,Grain\na,1,fine", "a=1 ! grain-unclear")]);
}

#[test]
fn a_doubt_refuses_what_it_concerns_when_strict() {
    let shop = listed("a|b|c", "Part,Qty\na,1\nb,");
    assert_eq!(outcome_with(&shop, "--strict"), "a=1 ! drawing-not-listed quantity-missing");
    let shop = listed("a|b", "Sets: 5\nPart,Qty\na,1");
    shop.put("in/other.csv", "Part,Qty\nb,2");
    assert_eq!(outcome_with(&shop, "--strict"), "b=2 ! text-ignored");
    assert_eq!(shop.report()["status"], "partial");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    /// Whatever a list holds, a drawing is ordered, or a doubt or an error stands in its place.
    #[test]
    fn no_list_loses_a_drawing_without_a_word(rows in prop::collection::vec(prop::collection::vec(0..CELLS.len(), 1..6), 0..7), header in 0..HEADERS.len()) {
        let rows = rows.iter().map(|row| Vec::from_iter(row.iter().map(|&cell| CELLS[cell])).join(";"));
        let shop = drawings("a|Frame - b");
        shop.put("in/list.csv", format!("{}\n{}", HEADERS[header], Vec::from_iter(rows).join("\n")));
        let (paths, sources, mut findings) = ([shop.path("in")], Default::default(), Vec::new());
        let intake = nestd::order::Intake { paths: &paths, output: &shop.path("out"), sources: &sources, root: None, zip: Default::default() };
        let groups = nestd::order::Order::read(intake, &mut findings).unwrap().groups(&mut findings).unwrap();
        let is_told = findings.iter().any(|finding| finding.level() != nestd::finding::Level::Note || finding.code() == "quantity-zero");
        prop_assert!(findings.iter().all(|finding| finding.level() == nestd::finding::Level::Note || finding.cure().is_some()), "{findings:?}");
        for name in ["a.dxf", "Frame - b.dxf"] {
            prop_assert!(is_told || groups.iter().flat_map(|group| &group.parts).any(|part| part.source == name));
        }
    }
}

const HEADERS: [&str; 4] = ["Item;Part;Qty;Material;X", "Name;Qty;Length;Width;Grain", "Level;Qty;Name;Size", ""];
const CELLS: [&str; 20] = [
    "a", "b", "  a", "1", "2", "1.1", "1.1.1", "", "", "Qty", "Part", "é×", "\"", "3/0", "6x4", "#REF!", "v2", "(",
    "1e+30", "---",
];
