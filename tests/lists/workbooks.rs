//! Workbooks as their users see them, and lists in legacy code pages.

use encoding_rs::{BIG5, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251};

use crate::common::{Shop, rectangle};
use crate::spreadsheets::{FORMATS, Worksheet, ods, ods_of, xls, xlsx};
use crate::support::{drawings, listed, old_zip, outcome};

#[track_caller]
fn assert_in_each_format(stems: &str, sheets: &[Worksheet], expected: &str) {
    for (ending, write) in FORMATS {
        assert_eq!(
            outcome(drawings(stems).put(&format!("in/list.{ending}"), write(sheets))),
            expected,
            "{ending}: {sheets:?}"
        );
    }
}

#[test]
fn cells_are_read_as_they_show() {
    for (stems, rows, expected) in [
        ("a|b|c", "Order 17\n\nPart|Qty|Thickness\na|'2,0|'1,5\n\nb|'3|1.5\nc|4|3", "a=2 b=3 / c=4"),
        ("123456789012345|9876543219", "Part|Qty\n9876543219|12\n123456789012345|2", "123456789012345=2 9876543219=12"),
        ("000042|42", "Part|Qty\n42@1|3\n42|5", "000042=3 42=5"),
        ("a|b|c", "Part|Qty|Material\na|2|Oak\nb|^|^\nc|1|Ash", "a=2 b=2 / c=1"),
        ("a|b", "Part|Qty|Note\na|2|one\n^|^|two\nb|1|\n^|^|", "a=2 b=1"),
        ("a|b", "Part|Qty\nLeg|4\na@3|2\nb|1", "a=8 b=1"),
        ("a|b", "Part|Qty\na|2\n-b|50", "a=2 ! rows-hidden"),
        ("a|b", "Part|Qty\na|2\nb@2|50@2", "a=2 ! rows-hidden"),
        ("a|b", "Part|Qty\na|2\nb|12~8", "a=2 b=8"),
        ("a|b", "Part|!Material|Material|Qty\na|Oak|Ash|2\nb|Elm|Ash|1", "a=2 b=1"),
        ("a|b", "Part|!Material|Qty\na|Oak|2\nb|Elm|1", "a=2 b=1 ! column-ignored"),
        ("a|b", "Part|Qty\na|2\nb|#DIV/0!", "a=2 ! cell-error"),
        ("a|b", "Part|Qty|Material|Cost\na|2|Oak|#REF!\nb|1|#N/A|1", "a=2 ! cell-error"),
    ] {
        assert_in_each_format(stems, &[("Order", rows)], expected);
    }
}

#[test]
fn a_formula_that_was_never_calculated_is_no_quantity() {
    let sheets = [("Order", "Part|Qty|Cost\na|2|=\nb|=|1")];
    for (name, bytes) in [("in/list.xlsx", xlsx(&sheets)), ("in/list.ods", ods(&sheets))] {
        assert_eq!(outcome(drawings("a|b").put(name, bytes)), "a=2 ! cell-error", "{name}");
    }
}

#[test]
fn every_worksheet_is_accounted_for() {
    for (name, rows, expected) in [
        ("3 mm more", "Part|Qty\nb|1", "a=2 b=1"),
        ("5 mm", "Part|Qty\nb|1", "a=2 / b=1"),
        ("Door 3 mm", "Part|Qty\na|2\nb|1", "a=2 b=1 ! lists-overlap"),
        ("Extra", "Osa|Lkm\nb|2", "a=2 / b=1 ! drawing-not-listed material-missing worksheet-unread"),
    ] {
        assert_in_each_format("a|b", &[("3 mm", "Part|Qty\na|2"), (name, rows)], expected);
    }
}

#[test]
fn a_workbook_is_known_by_its_content_and_refused_if_damaged_or_too_large() {
    let book = xls(&[("Order", "Part|Qty\na|2")]);
    let nested = |bytes: &[u8]| outcome(drawings("a").put("in/list.xls", bytes));
    assert_eq!([nested(b"Part\tQty\na\t2\n"), nested(&xlsx(&[("Order", "Part|Qty\na|2")]))], ["a=2", "a=2"]);
    assert_eq!(nested(&book[..book.len() / 2]), "a=1 ! input-unreadable");
    let repeated = |rows: usize, columns: usize, text: &str| {
        let cell = format!("<table-cell number-columns-repeated='{columns}'><p>{text}</p></table-cell>");
        nested(&ods_of(&format!("<table><table-row number-rows-repeated='{rows}'>{cell}</table-row></table>")))
    };
    assert_eq!(repeated(1_000_000_000, 1, "a"), "a=1 ! list-too-large");
    assert_eq!(repeated(90_000, 1_000_000, &"a".repeat(400)), "a=1 ! input-unreadable");
}

#[test]
fn the_drawings_names_decide_a_lists_code_page() {
    for (encoding, name) in
        [(GBK, "底板"), (GBK, "盖"), (BIG5, "側板"), (SHIFT_JIS, "蓋"), (WINDOWS_1250, "łuk"), (WINDOWS_1251, "ось")]
    {
        assert_eq!(outcome(&listed(name, encoding.encode(&format!("File,Qty\n{name},4")).0)), format!("{name}=4"));
    }
    assert_eq!(outcome(&listed("a", GBK.encode("名称,数量\na,4").0)), "a=4");
    assert_eq!(outcome(&listed("Tür", b"File;Qty\nT\x81r;4")), "Tür=4");
}

#[test]
fn a_list_decides_the_code_page_of_a_zips_names() {
    let plate = rectangle(80.0, 40.0);
    for (raw, name) in
        [(&b"Ring \x9d12.dxf"[..], "Ring Ø12"), (b"\x88uk \xbelu.dxf", "łuk żlu"), (b"\xb8\xc7 1.dxf", "盖 1")]
    {
        let (shop, list) = (Shop::new(), format!("File;Qty\n{name};4"));
        shop.put("in/old.zip", old_zip(&[(raw, plate.as_bytes()), (b"list.csv", list.as_bytes())]));
        assert_eq!(outcome(&shop), format!("{name}=4"));
    }
}

#[test]
fn a_list_that_is_cut_short_looks_so() {
    let (shop, book) = (Shop::new(), [("Order", "Part|Qty\na|2")]);
    let looks_complete = |name: &str, bytes: &[u8]| {
        let path = shop.put(name, bytes).path(name);
        nestd::order::list_looks_complete(&path, &mut std::fs::File::open(&path).unwrap())
    };
    for whole in ["Part,Qty\na,2", "Part,Qty,Note\na,2,x\nThanks\n", "a,2", "Name,Length,Width\na,3,1/2\""] {
        assert!(looks_complete("a.csv", whole.as_bytes()), "{whole}");
    }
    for short in ["", "Part,Qty\n", "Part,Qty\na,2\nb", "Qty,Part\n2,\"a", "Part,Qty\na,2\n\0\0\0\0"] {
        assert!(!looks_complete("a.csv", short.as_bytes()), "{short}");
    }
    for (ending, write) in FORMATS {
        let name = format!("a.{ending}");
        let bytes = write(&book);
        assert!(looks_complete(&name, &bytes) && !looks_complete(&name, &bytes[..bytes.len() / 2]), "{name}");
    }
    assert!(looks_complete("notes.txt", b""));
}
