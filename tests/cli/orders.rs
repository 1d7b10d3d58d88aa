//! Quantities and materials from parts lists and file names.

use serde_json::{Value, json};

use crate::common::{Run, Shop, rectangle, zip};

const PLACED: &str = "Tür.dxf=2 bracket.dxf=12";

fn order(name: &str, list: impl AsRef<[u8]>) -> (Shop, Run) {
    let shop = Shop::new();
    shop.put("in/bracket.dxf", rectangle(80.0, 40.0)).put("in/Tür.dxf", rectangle(200.0, 90.0));
    let run = shop.put(&format!("in/{name}"), list).nest("in");
    (shop, run)
}

/// The sources of the parts on each sheet.
fn sheets(report: &Value) -> Vec<Vec<&str>> {
    let sheets = report["sheets"].as_array().unwrap().iter().map(|sheet| {
        let parts =
            sheet["placements"].as_array().unwrap().iter().map(|place| place["part"].as_u64().unwrap() as usize);
        let mut sources: Vec<_> = parts.map(|part| report["parts"][part]["source"].as_str().unwrap()).collect();
        sources.dedup();
        sources
    });
    sheets.collect()
}

fn workbook(rows: &[&[&str]]) -> Vec<u8> {
    let cell = |row: usize, (column, text): (usize, &&str)| {
        let place = format!("{}{}", char::from(b'B' + column as u8), row + 2);
        match text.parse::<f64>() {
            Ok(_) => format!("<c r='{place}'><v>{text}</v></c>"),
            Err(_) => format!("<c r='{place}' t='inlineStr'><is><t>{text}</t></is></c>"),
        }
    };
    let rows = rows.iter().enumerate().map(|(row, cells)| {
        format!(
            "<row r='{}'>{}</row>",
            row + 2,
            cells.iter().enumerate().map(|each| cell(row, each)).collect::<String>()
        )
    });
    let far_cell = "<row r='1048576'><c r='XFD1048576'><v>1</v></c></row>";
    let sheet = format!("<worksheet><sheetData>{}{far_cell}</sheetData></worksheet>", rows.collect::<String>());
    const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let book = format!(
        "<workbook xmlns:r='{RELATIONS}'><sheets><sheet name='Order' sheetId='1' r:id='a'/></sheets></workbook>"
    );
    let link = |kind, to| {
        format!("<Relationships><Relationship Id='a' Type='{RELATIONS}/{kind}' Target='{to}'/></Relationships>")
    };
    zip(&[
        ("_rels/.rels", link("officeDocument", "xl/workbook.xml").as_bytes()),
        ("xl/workbook.xml", book.as_bytes()),
        ("xl/_rels/workbook.xml.rels", link("worksheet", "worksheets/sheet1.xml").as_bytes()),
        ("xl/worksheets/sheet1.xml", sheet.as_bytes()),
    ])
}

#[test]
fn a_zip_of_three_drawings_and_a_cp1252_list_gives_the_right_counts() {
    let list = b"Auftrag 17 \x96 M\xfcller;;\r\n;;\r\nFile Name;Qty;Note\r\nBRACKET;12,0;\r\n\r\nt\xfcr.DXF;2;gr\xfcn\r\nlid;3;\r\n";
    let (shop, plate) = (Shop::new(), rectangle(80.0, 40.0));
    let plate = plate.as_bytes();
    let entries = [("bracket.dxf", plate), ("Tür.dxf", plate), ("lid_x3.dxf", plate), ("Liste.csv", list)];
    let run = shop.put("order.zip", zip(&entries)).nest("order.zip").exits(0);
    assert_eq!(run.stderr, "note: Liste.csv: nothing was taken from column \"Note\" [columns-unused]\n");
    assert_eq!(shop.placed(), "Tür.dxf=2 bracket.dxf=12 lid_x3.dxf=3");
    assert!(shop.report()["parts"].as_array().unwrap().iter().all(|part| part["quantity_source"] == "parts_list"));
}

#[test]
fn lists_as_offices_save_them_give_one_result() {
    let utf16 = "\u{feff}Part\tQuantity\r\nbracket\t12\r\nTür\t2\r\n".encode_utf16().flat_map(u16::to_le_bytes);
    let lists: [(&str, Vec<u8>); 9] = [
        ("list.csv", "\u{feff}FILE,QTY\nbracket.dxf,12\nTür.dxf,2".into()),
        ("list.txt", utf16.collect()),
        ("LIST.CSV", "sep=;\rQty.;Part No.\r12 pcs;bracket\r2;TÜR\r14;Total\r".into()),
        (
            "list.csv",
            "Order, of May\n\"Item\", \"Description\", \"Qty (pcs)\"\n1, \"bracket\", 12\n2, \"Tür\", 2\n".into(),
        ),
        ("list.csv", "Pos;Datei;Stückzahl\n1;C:\\CAD\\bracket.SLDPRT;12\nPos;Datei;Stückzahl\n2;Tür;2,00\n".into()),
        ("list.csv", "bracket,12\nTür,2\n".into()),
        ("list.tsv", "File\tPart\tQty\nbracket\tleft, long\t12\n\tTür\t2\n".into()),
        ("list.csv", "Part,Qty\n\"brac\nket\",12\nTür,2\n".into()),
        (
            "list.xlsx",
            workbook(&[&["Order 17"], &["File", "Qty"], &["bracket", "11.999999999999998"], &[], &["Tür", "2"]]),
        ),
    ];
    for (index, (name, list)) in lists.into_iter().enumerate() {
        let (shop, run) = order(name, list);
        assert_eq!((run.exits(0).stderr.as_str(), shop.placed().as_str()), ("", PLACED), "list {index}");
    }
}

#[test]
fn a_list_given_alone_takes_only_what_it_names() {
    let (shop, _) = order("list.csv", "File,Qty\nbracket,3");
    assert_eq!(shop.nest("in/list.csv").exits(0).stderr, "");
    assert_eq!(shop.placed(), "bracket.dxf=3");
}

#[test]
fn a_thickness_that_is_missing_or_no_length_is_told() {
    for (cell, code) in [("", "material-missing"), ("thick", "thickness-unclear")] {
        order("list.csv", format!("File;Qty;Material;Thickness\nbracket;1;Steel;3\nTür;1;Steel;{cell}"))
            .1
            .exits(0)
            .finds(code);
    }
}

#[test]
fn names_give_quantities_but_sizes_do_not() {
    let shop = Shop::new();
    for name in ["a_x2", "3x_b", "c qty 4", "d (5 pcs)", "plate_48x30"] {
        shop.put(&format!("in/{name}.dxf"), rectangle(48.0, 30.0));
    }
    assert_eq!(shop.nest("in").exits(0).stderr, "");
    assert_eq!(shop.placed(), "3x_b.dxf=3 a_x2.dxf=2 c qty 4.dxf=4 d (5 pcs).dxf=5 plate_48x30.dxf=1");
    let parts = &shop.report()["parts"];
    assert_eq!([&parts[0]["quantity_source"], &parts[4]["quantity_source"]], ["file_name", "drawing"]);
}

#[test]
fn a_row_with_no_drawing_and_a_drawing_with_no_row_are_reported() {
    let (shop, run) = order("list.csv", "File;Qty\n\n\nbrackett;12\nTür;2");
    run.exits(3).finds("row-without-drawing").says("row 4").finds("drawing-not-listed");
    assert_eq!(shop.placed(), "Tür.dxf=2 bracket.dxf=1");
}

#[test]
fn an_unclear_quantity_is_never_guessed() {
    for (cell, code) in
        [("1.200", "cell-unclear"), ("2.5", "cell-unclear"), ("-4", "cell-unclear"), ("1,200", "row-broken")]
    {
        let (shop, run) = order("list.csv", format!("File,Qty\nbracket,{cell}\nTür,2"));
        run.exits(3).says("bracket.dxf: list.csv, row 2: ").finds(code);
        assert_eq!(shop.placed(), "Tür.dxf=2");
    }
    order("list.csv", "File,Qty\nbracket,\nTür,0").1.exits(0).finds("quantity-missing").finds("quantity-zero");
    order("list.csv", "Was;Wieviel\nbracket;12").1.exits(3).finds("list-without-header");
    order("list.xlsx", "not a workbook").1.exits(3).finds("input-unreadable");
}

#[test]
fn rows_add_up_but_lists_do_not() {
    let (shop, run) = order("list.csv", "File,Qty\nbracket,5\nTür,2\nbracket,7");
    run.exits(0).finds("rows-added");
    assert_eq!(shop.placed(), PLACED);
    shop.put("in/second.csv", "File,Qty\nTür,2").nest("in").exits(0).finds("list-twice");
    assert_eq!(shop.placed(), PLACED);
    shop.put("in/second.csv", "File,Qty\nTür,3").nest("in").exits(3).finds("lists-differ");
    assert_eq!(shop.placed(), "bracket.dxf=12");
}

#[test]
fn two_materials_give_two_sets_of_sheets_each_by_its_profile() {
    let (shop, run) =
        order("list.csv", "File;Qty;Material;Thickness [mm];Rotation\nbracket;3;Steel;3,0;90/270\nTür;2;Birch;6;");
    run.exits(0);
    assert_eq!(sheets(&shop.report()), [["Tür.dxf"], ["bracket.dxf"]]);

    let config = "[profile.steel-3mm]\nnest = {units = 'inch', spacing = 0.5}\nstock = [{length = 96, width = 48}]";
    shop.put("shop.toml", config).nest("in -c shop.toml").exits(0).finds("no-profile");
    let report = shop.report();
    let facts =
        |sheet: &Value| json!([sheet["material"], sheet["profile"], sheet["spacing"], sheet["size"], sheet["dxf"]]);
    assert_eq!(facts(&report["sheets"][0]), json!(["Birch", null, 2.0, [2500.0, 1250.0], "in-01.dxf"]));
    assert_eq!(facts(&report["sheets"][1]), json!(["Steel", "steel-3mm", 12.7, [2438.4, 1219.2], "in-02.dxf"]));
    assert_eq!(report["sheets"][1]["placements"][0]["rotation"].as_f64().unwrap() % 180.0, 90.0);
}

#[test]
fn thicknesses_and_gauges_split_but_spellings_do_not() {
    for (first, second, sets) in
        [("Steel;3", "STEEL ;3,0 mm", 1), ("Steel;1,5", "Steel;15", 2), ("Steel;16 ga", "Steel;14 ga", 2)]
    {
        let (shop, run) = order("list.csv", format!("File;Qty;Material;Thickness\nbracket;1;{first}\nTür;1;{second}"));
        run.exits(0);
        assert_eq!(sheets(&shop.report()).len(), sets, "{first} and {second}");
    }
}

#[test]
fn a_hostile_name_stays_plain_text() {
    let (shop, name) = (Shop::new(), "<b>&\"=1+1");
    shop.put(&format!("in/{name}.dxf"), rectangle(300.0, 100.0)).put("in/list.csv", "File,Qty\n\"<b>&\"\"=1+1\",2");
    shop.nest("in --set output.labels=true").exits(0);
    assert_eq!((&shop.report()["parts"][0]["name"], &shop.report()["parts"][0]["placed"]), (&json!(name), &json!(2)));
    assert!(shop.text("out/report.html").contains("&lt;b&gt;&amp;"));
    assert!(["out/report.html", "out/in-01.svg"].iter().all(|file| !shop.text(file).contains("<b>&\"")));
}
