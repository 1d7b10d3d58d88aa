//! Counts and stocks in names and notes, and lists that disagree with their drawings.

use crate::common::{Shop, lines, rectangle};
use crate::support::{assert_lists, drawings, listed, outcome, plates};

#[test]
fn clear_names_keep_stocks_apart_and_unclear_ones_are_a_doubt() {
    for (stems, expected) in [
        ("Alu 2mm/a|Alu 4mm/b|Toolox 2mm/c", "a=1 / b=1 / c=1"),
        ("0p8mm/a|2mm/b", "a=1 / b=1"),
        ("Cork/a|Felt/b", "a=1 / b=1"),
        ("a MDF 3mm|b 3mm mdf", "a MDF 3mm=1 b 3mm mdf=1"),
        ("a_3mm|b_3mm", "a_3mm=1 b_3mm=1"),
        ("a|fan 30mm|b 8mm hole", "a=1 b 8mm hole=1 fan 30mm=1"),
        ("a_3mm|b_6mm", "a_3mm=1 / b_6mm=1 ! maybe-two-materials"),
        ("a|wheel_25mm|wheel_35mm", "a=1 wheel_25mm=1 wheel_35mm=1 ! maybe-two-materials"),
        ("Steel 3mm/a|b", "a=1 / b=1 ! material-missing"),
    ] {
        assert_eq!(outcome(&drawings(stems)), expected, "{stems}");
    }
    let shop = listed("Birch 6mm/a", "Part,Qty\na,2");
    assert_eq!(outcome(&shop), "a=2");
    let part = &shop.report()["parts"][0];
    assert_eq!((part["material"].as_str(), part["thickness"].as_f64()), (Some("Birch"), Some(6.0)));
}

#[test]
fn a_name_that_counts_the_copies_in_its_file_does_not_multiply_them() {
    let nested = |name: &str, lengths: &[f64]| outcome(Shop::new().put(name, plates(lengths, &[])));
    assert_eq!(nested("in/a_x3.dxf", &[80.0; 3]), "a_x3=3 ! maybe-quantity");
    assert_eq!(nested("in/a_x2.dxf", &[80.0; 3]), "a_x2=6");
    assert_eq!(nested("in/a_x2.dxf", &[80.0, 90.0]), "a_x2-1=2 a_x2-2=2");
}

#[test]
fn a_note_beside_a_part_gives_its_count() {
    for (name, lengths, notes, expected) in [
        ("a", &[80.0, 90.0][..], &["QTY 3", "2 OFF"][..], "a-1=3 a-2=2"),
        ("a", &[80.0, 90.0], &["QTY 3"], "a-1=3 a-2=1 ! maybe-quantity"),
        ("a", &[80.0, 90.0], &["Lug x3", "2x Web"], "a-1=3 a-2=2 ! maybe-quantity"),
        ("a", &[80.0], &["4x M6"], "a=1"),
        ("a_x3", &[80.0], &["Qty: 3"], "a_x3=3"),
        ("a_x5", &[80.0], &["Qty: 3"], "a_x5=5 ! name-quantity-differs"),
    ] {
        assert_eq!(outcome(Shop::new().put(&format!("in/{name}.dxf"), plates(lengths, notes))), expected, "{notes:?}");
    }
    assert_eq!(outcome(listed("", "Part,Qty\na,8").put("in/a.dxf", plates(&[80.0], &["QTY 2"]))), "a=8");
}

#[test]
fn a_listed_size_is_checked_against_the_drawing() {
    assert_lists(
        "a",
        &[
            ("Part,Qty,Length,Width\na,2,50,100.4", "a=2"),
            ("Part,Qty,Length,Width\na,2,3.94,1.97", "a=2"),
            ("Part,Qty,Raw length,Raw width,Length,Width\na,2,110,60,100,50", "a=2"),
            ("Part,Qty,Length,Width\na,2,104,50", "a=2 ! row-disagrees"),
            ("Part,Qty,Size (mm)\na,2,10 x 5", "a=2 ! row-disagrees"),
        ],
    );
    let askew = lines(&[(0.0, 0.0), (80.0, 60.0), (50.0, 100.0), (-30.0, 40.0), (0.0, 0.0)]);
    assert_eq!(outcome(listed("", "Part,Qty,Length,Width\na,2,100,50").put("in/a.dxf", askew)), "a=2");
}

#[test]
fn a_listed_stock_is_checked_against_the_name() {
    let list = |stock: &str| format!("Part,Qty,Material,Thickness\na,2,{stock}");
    assert_lists("a_3mm", &[(&list("Acrylic,1/8\""), "a_3mm=2"), (&list("Acrylic,5"), "a_3mm=2 ! row-disagrees")]);
    assert_lists("Alu/a", &[(&list("6061,2"), "a=2"), (&list("S235,2"), "a=2 ! row-disagrees")]);
}

#[test]
fn only_one_revision_is_cut_and_a_newer_one_is_a_doubt() {
    assert_lists(
        "a_revA|a_revB",
        &[
            ("Part,Qty\na_revA,2", "a_revA=2 ! row-disagrees"),
            ("Part,Qty\na_revB,2", "a_revB=2"),
            ("Part,Qty,Rev\na,2,B", "a_revB=2"),
            ("Part,Qty\na_revA,2\na_revB,1", "a_revA=2 a_revB=1"),
        ],
    );
    assert_lists("a v9", &[("Part,Qty,Rev\na,2,10", "a v9=2 ! row-disagrees")]);
    assert_eq!(outcome(listed("a", "Part,Qty\na,2").put("in/a v2.dxf", rectangle(70.0, 30.0))), "a=2 ! row-disagrees");
}
