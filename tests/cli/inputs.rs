//! Folders, zips, job files, and files that cannot be nested.

use serde_json::json;

use crate::common::{Shop, open_outline, rectangle, zip};

fn plate() -> String {
    rectangle(80.0, 40.0)
}

#[test]
fn a_folder_is_one_job_without_its_junk() {
    let shop = Shop::new();
    for name in ["a.DXF", "sub/b.dxf", "a.bak", "._a.dxf", "~$list.xlsx", "Thumbs.db", "__MACOSX/a.dxf", "photo.jpg"] {
        shop.put(&format!("order 17/{name}"), plate());
    }
    let output = shop.command("nest --pipeline ff").arg("order 17").output().unwrap();
    assert_eq!(output.status.code(), Some(0));
    assert_eq!(shop.placed(), "a.DXF=1 sub/b.dxf=1");
    let report = shop.report();
    assert_eq!(report["job"], "order 17");
    assert_eq!(report["warnings"].as_array().unwrap().iter().map(|w| &w["file"]).collect::<Vec<_>>(), ["photo.jpg"]);
}

/// One page with a rectangle, and with this text beside it.
fn pdf(text: &str) -> String {
    let content = format!("9 9 200 100 re S BT /F 9 Tf 9 200 Td ({text}) Tj ET");
    format!(
        "%PDF-1.4\n1 0 obj << /Type /Catalog /Pages 2 0 R >> endobj\n2 0 obj << /Type /Pages /Kids [3 0 R] >> endobj\n\
         3 0 obj << /Type /Page /Contents 4 0 R >> endobj\n4 0 obj << /Length {} >> stream\n{content}\nendstream endobj\n\
         trailer << /Root 1 0 R >>\n%%EOF",
        content.len()
    )
}

#[test]
fn a_pdf_is_cut_unless_it_is_a_print_or_a_paper_that_came_with_the_order() {
    let shop = Shop::new();
    shop.put("in/lid_x2.dxf", plate()).put("in/prints/Lid.pdf", pdf("")).put("in/scan.pdf", "%PDF-1.4");
    shop.put("in/base.ai", pdf("")).put("in/base.pdf", pdf("")).put("in/side.pdf", pdf(""));
    shop.put("in/assembly.pdf", pdf("Scale 1:5")).nest("in").exits(0);
    assert_eq!(shop.placed(), "base.ai=1 lid_x2.dxf=2 side.pdf=1");
    let report = shop.report();
    let unused = report["warnings"].as_array().unwrap().iter().filter(|finding| finding["code"] == "file-unused");
    assert_eq!(unused.count(), 4);

    shop.put("alone/assembly.pdf", pdf("Scale 1:5")).nest("alone").finds("printout");
    assert_eq!(shop.placed(), "assembly.pdf=1");
    shop.put("list/order.pdf", pdf("Scale 1:5")).put("list/cut.csv", "name,length,width,quantity\nshelf,90,40,3\n");
    shop.nest("list").exits(0);
    assert_eq!(shop.report()["parts"].as_array().unwrap().len(), 1);
}

#[test]
fn a_bad_file_does_not_sink_the_others() {
    let shop = Shop::new();
    shop.put("in/good.dxf", plate()).put("in/open.dxf", open_outline()).put("in/model.step", "ISO-10303-21;");
    shop.nest("in missing.dxf").exits(3).says("open.dxf: ").finds("file-unsupported").finds("input-unreadable");
    let report = shop.report();
    assert_eq!((shop.placed().as_str(), &report["status"]), ("in/good.dxf=1", &json!("partial")));
    let picture = report["refused"].as_array().unwrap().iter().find_map(|refused| refused["picture"].as_str());
    assert!(shop.text(&format!("out/{}", picture.unwrap())).contains("<circle"));
}

#[test]
fn a_job_that_fails_leaves_only_its_ringed_picture() {
    let shop = Shop::new();
    shop.put("open.dxf", open_outline()).nest("open.dxf").exits(1).says("open.dxf: ").says("refused/");
    assert_eq!(shop.path("out/refused").read_dir().unwrap().count(), 1);
    assert!(!shop.path("out/report.json").exists());
}

#[test]
fn a_job_without_drawings_is_answered() {
    let shop = Shop::new();
    shop.put("in/notes.docx", "PK").nest("in").exits(1).finds("nothing-to-nest").says("notes.docx");
    shop.nest("in/notes.docx").exits(1).finds("file-unsupported");
    shop.put("cut.zip", &zip(&[("a.dxf", plate().as_bytes())])[..60]).nest("cut.zip").exits(1).finds("zip-damaged");
}

#[test]
fn results_are_not_read_back_as_input() {
    let shop = Shop::new();
    shop.put("lid_x2.dxf", plate()).put("open.dxf", open_outline());
    for output in ["out", "out", "other", ".", ".", "out"] {
        let run = shop.nest(&format!(". --name job -o {output}")).exits(3);
        assert!(run.stdout.starts_with("Placed 2 of 2"), "{output}: {run:?}");
    }
}

#[test]
fn a_file_given_twice_counts_once() {
    let shop = Shop::new();
    shop.put("in/lid.dxf", plate()).nest("in in/../in/lid.dxf").exits(0).finds("given-twice");
    assert_eq!(shop.placed(), "in/lid.dxf=1");
}

#[test]
fn a_job_file_names_its_parts_relative_to_itself() {
    let shop = Shop::new();
    shop.put("order/parts/Lid_x9.dxf", plate()).put("order/spare.dxf", plate()).put("common/foot.dxf", plate());
    let parts =
        "[[part]]\nfile = 'parts\\lid_x9.DXF'\nquantity = 3\nrotations = [90]\n[[part]]\nfile = '../common/foot.dxf'";
    shop.put("order/job.toml", parts).nest("order/job.toml").exits(0);
    assert_eq!(shop.placed(), "../common/foot.dxf=1 parts/lid_x9.DXF=3");
    let report = shop.report();
    assert_eq!((&report["job"], &report["parts"][0]["quantity_source"]), (&json!("order"), &json!("job_file")));
    let placements = report["sheets"][0]["placements"].as_array().unwrap();
    assert!(placements.iter().filter(|place| place["part"] == 0).all(|place| place["rotation"] == 90.0));
    shop.nest("order").exits(0).finds("drawing-not-listed");
}

#[test]
fn a_job_file_without_parts_takes_its_folder() {
    let shop = Shop::new();
    shop.put("order/a.dxf", plate()).put("order/job.toml", "[nest]\nspacing = 7");
    for input in ["order/job.toml", "order"] {
        assert_eq!(shop.nest(input).exits(0).stderr, "");
        assert_eq!((shop.placed().as_str(), &shop.report()["spacing"]), ("a.dxf=1", &json!(7.0)));
    }
    shop.put("order/old/job.toml", "").nest("order").exits(1).finds("two-job-files");
}

#[test]
fn a_zip_loses_its_wrapping_folder_and_keeps_its_job_file() {
    let (shop, plate) = (Shop::new(), plate());
    let job = b"[[part]]\nfile = 'lid.dxf'\nquantity = 2";
    let entries = [("top/lid.dxf", plate.as_bytes()), ("top/job.toml", job), ("__MACOSX/top/._lid.dxf", b"junk")];
    assert_eq!(shop.put("Order.ZIP", zip(&entries)).nest("Order.ZIP").exits(0).stderr, "");
    assert_eq!(shop.placed(), "lid.dxf=2");
}

#[test]
fn names_in_a_legacy_code_page_are_decoded() {
    let russian = "Кронштейн боковой.dxf";
    let japanese = "取付金具の図面.dxf";
    for (name, raw) in [
        ("Türgröße.dxf", b"T\x81rgr\x94\xe1e.dxf".to_vec()),
        ("Türgröße.dxf", b"T\xfcrgr\xf6\xdfe.dxf".to_vec()),
        ("Tür – groß.dxf", b"T\xfcr \x96 gro\xdf.dxf".to_vec()),
        (russian, encoding_rs::IBM866.encode(russian).0.into()),
        (japanese, encoding_rs::SHIFT_JIS.encode(japanese).0.into()),
    ] {
        let stand_in = "n".repeat(raw.len());
        let mut bytes = zip(&[(&stand_in, plate().as_bytes())]);
        while let Some(at) = bytes.windows(raw.len()).position(|window| window == stand_in.as_bytes()) {
            bytes[at..at + raw.len()].copy_from_slice(&raw);
        }
        let shop = Shop::new();
        shop.put("old.zip", bytes).nest("old.zip").exits(0);
        assert_eq!(shop.placed(), format!("{name}=1"));
    }
}

#[test]
fn too_many_copies_are_refused_at_once() {
    let shop = Shop::new();
    shop.put("in/a qty 999999999999.dxf", plate())
        .put("in/b.dxf", plate())
        .nest("in")
        .exits(3)
        .finds("order-too-large");
    shop.put("both/a qty 60000.dxf", plate())
        .put("both/b qty 60000.dxf", plate())
        .nest("both")
        .exits(1)
        .finds("order-too-large");
}

#[test]
fn an_instance_brings_its_strip_and_angles_but_flags_win() {
    let shop = Shop::new();
    let shape = json!({"type": "simple_polygon", "data": [[0, 0], [30, 0], [30, 10], [0, 10], [0, 0]]});
    let item = json!({"id": 0, "demand": 2, "allowed_orientations": [90], "shape": shape});
    shop.put("bars.json", json!({"name": "bars", "strip_height": 40, "items": [item]}).to_string());
    let seen = |flags: &str| {
        shop.nest(&format!("bars.json {flags}")).exits(0);
        let (report, sheet) = (shop.report(), shop.report()["sheets"][0].clone());
        json!([report["spacing"], report["margin"], sheet["size"][1], sheet["placements"][1]["rotation"]])
    };
    assert_eq!(seen(""), json!([0.0, 0.0, 40.0, 90.0]));
    assert_eq!(seen("--spacing 1 --strip 60 --rotations 0"), json!([1.0, 0.0, 60.0, 0.0]));
    shop.put("lid.dxf", plate()).nest("bars.json lid.dxf").exits(0).finds("instance-mixed");
    assert_eq!(shop.report()["spacing"], 2.0);
}

#[test]
fn a_garments_grain_follows_the_roll() {
    let shop = Shop::new();
    let corners = [(0, 0), (300, 0), (300, 100), (0, 100)];
    let vertices: String = corners.map(|(x, y)| format!("0|VERTEX|8|1|10|{x}|20|{y}|")).concat();
    let text = |text: &str| format!("0|TEXT|8|1|10|9|20|9|40|5|1|{text}|");
    let pattern = format!(
        "0|SECTION|2|BLOCKS|0|BLOCK|8|1|2|cuff|70|0|10|0|20|0|0|POLYLINE|8|1|66|1|70|1|{vertices}0|SEQEND|\
         0|LINE|8|7|10|50|20|50|11|250|21|50|{}{}0|ENDBLK|0|ENDSEC|0|SECTION|2|ENTITIES|0|INSERT|8|1|2|cuff|10|0|20|0|{}{}0|ENDSEC|0|EOF|",
        text("Piece Name: cuff"),
        text("Quantity: 3,0"),
        text("Style Name: shirt"),
        text("Units: METRIC"),
    );
    shop.put("shirt.dxf", pattern.replace('|', "\n"));
    for (direction, remainder) in [("right", 0.0), ("up", 90.0)] {
        shop.nest(&format!("shirt.dxf --strip 400 --rotations free --set nest.direction={direction}")).exits(0);
        let report = shop.report();
        let placements = report["sheets"][0]["placements"].as_array().unwrap();
        assert_eq!(placements.len(), 3);
        assert!(placements.iter().all(|place| place["rotation"].as_f64().unwrap().rem_euclid(180.0) == remainder));
    }
}

const LID_LIST: &str = "File,Qty\nlid,3\n";

#[test]
fn a_user_s_own_parts_csv_and_labels_html_stay_and_the_result_takes_other_names() {
    let shop = Shop::new();
    shop.put("out/lid.dxf", rectangle(40.0, 30.0)).put("out/parts.csv", LID_LIST).put("out/labels.html", "mine");
    for _ in 0..2 {
        shop.nest("out").exits(0);
        assert_eq!((&shop.report()["parts"][0]["placed"], &shop.report()["doubts"]), (&3.into(), &0.into()));
        assert_eq!([shop.text("out/parts.csv"), shop.text("out/labels.html")], [LID_LIST, "mine"]);
        assert!(shop.text("out/nestd-parts.csv").contains("1,lid,"));
        assert!(shop.text("out/report.html").contains(r#"href="nestd-labels.html""#));
    }
    std::fs::rename(shop.path("out/parts.csv"), shop.path("out/order.csv")).unwrap();
    for _ in 0..2 {
        shop.nest("out").exits(0);
        assert_eq!((&shop.report()["parts"][0]["placed"], &shop.report()["doubts"]), (&3.into(), &0.into()));
        assert!(shop.text("out/parts.csv").contains("1,lid,") && !shop.path("out/nestd-parts.csv").exists());
    }
}

#[test]
fn a_result_s_table_is_no_parts_list_even_if_a_spreadsheet_has_saved_it() {
    let shop = Shop::new();
    shop.put("job/lid.dxf", rectangle(40.0, 30.0)).put("job/order.csv", LID_LIST);
    shop.nest("job").exits(0);
    let table = shop.text("out/parts.csv");
    shop.put("job/costs.csv", table.replace('\u{feff}', "").replace(',', ";").replace("name", "\"name\""));
    shop.nest("job").exits(0).finds("text-ignored");
    assert_eq!(
        (shop.report()["parts"].as_array().unwrap().len(), &shop.report()["parts"][0]["placed"]),
        (1, &3.into())
    );
}
