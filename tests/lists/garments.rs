//! A cutting room's orders: sizes, nap, lays, and the marker on paper.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::common::{Shop, rectangle};
use crate::support::{findings, outcome_with};

const ROLL: &str = "--strip 500 --work 0.2";
const TABLE: &str = "--strip 500 --work 0.2 --set stock.max_length=1000 --set stock.max_plies=10";

/// A vest has a pair of tapered fronts and two tabs. `tab_texts` go into each tab.
fn vest(sizes: &[&str], tab_texts: &[&str]) -> String {
    let text = |text: &str| format!("0|TEXT|8|1|10|9|20|9|40|5|1|{text}|");
    let block = |name: &str, size: &str, corners: [(usize, usize); 4], texts: &[&str]| {
        let corners = corners.map(|(x, y)| format!("0|VERTEX|8|1|10|{x}|20|{y}|")).concat();
        let facts = [format!("Piece Name: {name}"), format!("Size: {size}")];
        let texts: String = facts.iter().map(String::as_str).chain(texts.iter().copied()).map(text).collect();
        format!(
            "0|BLOCK|8|1|2|{name}{size}|70|0|10|0|20|0|0|POLYLINE|8|1|66|1|70|1|{corners}0|SEQEND|\
             0|LINE|8|7|10|10|20|20|11|50|21|20|{texts}0|ENDBLK|"
        )
    };
    let pieces = |(step, size): (usize, &&str)| {
        let length = 300 + 20 * step;
        block("front", size, [(0, 0), (length, 0), (length, 80), (0, 160)], &["Quantity: 1,1"])
            + &block("tab", size, [(0, 0), (60, 0), (60, 40), (0, 40)], &[&["Quantity: 2"], tab_texts].concat())
    };
    let blocks: String = sizes.iter().enumerate().map(pieces).collect();
    let facts =
        ["Style Name: Weste <ü>\u{3};PG;", &format!("Sample Size: {}", sizes[0]), "Units: METRIC"].map(text).concat();
    format!("0|SECTION|2|BLOCKS|{blocks}0|ENDSEC|0|SECTION|2|ENTITIES|{facts}0|ENDSEC|0|EOF|").replace('|', "\n")
}

fn ordering(list: &str) -> Shop {
    let shop = Shop::new();
    shop.put("in/vest.dxf", vest(&["S", "M", "L", "XXL", "34", "32/34"], &[])).put("in/order.csv", list);
    shop
}

fn all<'a>(value: &'a Value, field: &str) -> &'a [Value] {
    value[field].as_array().map_or(&[], Vec::as_slice)
}

/// Gives `size=cut` for each garment, after its material, and then ` ! ` and the codes of all doubts and errors.
fn cut(shop: &Shop, flags: &str) -> String {
    let outcome = outcome_with(shop, flags);
    let garment = |garment: &Value| {
        let [material, size] = ["material", "size"].map(|field| garment[field].as_str().unwrap_or_default());
        format!("{material} {size}={}", garment["cut"]).trim().to_owned()
    };
    let garments = Vec::from_iter(all(&shop.report(), "garments").iter().map(garment)).join(", ");
    garments + outcome.find(" ! ").map_or("", |at| &outcome[at..])
}

fn rotations(shop: &Shop) -> BTreeSet<i64> {
    let report = shop.report();
    let placements = all(&report, "sheets").iter().flat_map(|sheet| all(sheet, "placements"));
    placements.map(|placement| placement["rotation"].as_f64().unwrap() as i64).collect()
}

#[test]
fn sizes_come_from_a_size_column_or_from_a_column_for_each() {
    for (list, expected) in [
        ("File,Size,Qty\nvest,s,1\nvest,2xl,2\nvest,32x34,1\nvest,S,2", "S=3, XXL=2, 32/34=1"),
        ("Datei;Größe;Anzahl\nvest;34;2", "34=2"),
        ("Size,Qty\nM,1\nL,2\nTotal,3", "M=1, L=2"),
        ("File,34,32/34\nvest,1,2", "34=1, 32/34=2"),
        ("Cutting order,4711\nStyle,XS,s,m,l,Total\nvest,0,1,-,2,3\nTotal,0,1,,2,3", "S=1, L=2"),
        ("Size S,Size M\n2,1", "S=2, M=1"),
        ("Style,L\nvest,2", "L=2"),
        ("Style,S,M\nvest,1,1\n\nStyle,34,32/34\nvest,2,3", "S=1, M=1, 34=2, 32/34=3"),
        ("Style,S,M,Total\nvest,1,2,30", "S=1, M=2 ! two-quantity-columns"),
        ("Style,S,M\nvest,1,many", "S=1 ! cell-unclear"),
        ("Style,Colour,S,M\nvest,Red,1,\nvest,Blue,2,1", "Red S=1, Blue S=2, Blue M=1"),
        ("Style,Colour,Fabric,Size,Qty\nvest,Red,Twill,S,1\nvest,Blue,Twill,S,2", "Twill Red S=1, Twill Blue S=2"),
        ("File,Size,Qty,Note\nvest,S,1,match the stripes", "S=1 ! lay-not-supported"),
        ("File,Size,Qty,Tubular\nvest,S,1,yes\nvest,M,1,no", "S=1, M=1 ! lay-not-supported"),
    ] {
        assert_eq!(cut(&ordering(list), ROLL), expected, "{list}");
    }
}

#[test]
fn a_size_is_never_guessed_in_silence() {
    let refused = ordering("File,S,Petite,XL\nvest,1,1,1").nest(&format!("in {ROLL}")).exits(1).finds("size-unknown");
    refused.says("has no size Petite, XL").says("32/34, S, M, L, XXL, 34");

    let shop = ordering("File,Qty\nvest,2");
    assert_eq!(cut(&shop, ROLL), "S=2");
    assert!(shop.text("out/report.html").contains("in the sample size S"));

    let shop = ordering("File,Size,Qty\nvest,M,1\nplate,L,1\nshelf,200 x 100,1");
    shop.put("in/plate.dxf", rectangle(100.0, 50.0)).put("in/shelf.dxf", rectangle(200.0, 100.0));
    assert_eq!(cut(&shop, ROLL), "M=1 ! not-graded");
    assert_eq!(findings(&shop, "not-graded").len(), 1);
}

#[test]
fn rotations_and_the_nap_narrow_the_grain() {
    for (list, flags, expected) in [
        ("File,Qty\nvest,4", "--rotations 0", &[0][..]),
        ("File,Qty\nvest,4", "--rotations 90,180", &[180]),
        ("File,Qty\nvest,4", "--set nest.nap=one-way --set nest.direction=up", &[90]),
        ("File,Qty\nvest,4", "--set nest.nap=garment --set nest.direction=up", &[90, 270]),
        ("File,Qty,Nap\nvest,4,One way", "", &[0]),
        ("File,Qty,Rotation\nvest,4,0/90", "", &[0]),
    ] {
        let shop = ordering(list);
        assert_eq!(cut(&shop, &format!("{ROLL} {flags}")), "S=4");
        assert_eq!(Vec::from_iter(rotations(&shop)), expected, "{list} {flags}");
    }
    ordering("File,Qty\nvest,1").nest("in --strip 500 --rotations 90").exits(1).finds("no-angle-left");
}

#[test]
fn each_garment_lies_one_way_and_garments_differ() {
    let shop = ordering("File,S,M,L,XXL,Nap\nvest,1,1,1,1,each garment one way");
    assert_eq!(cut(&shop, ROLL), "S=1, M=1, L=1, XXL=1");
    let report = shop.report();
    let way = |placement: &Value| {
        let size = &report["parts"][placement["part"].as_u64().unwrap() as usize]["garment_size"];
        (size.to_string(), placement["rotation"].to_string())
    };
    assert_eq!(BTreeSet::from_iter(all(&report["sheets"][0], "placements").iter().map(way)).len(), 4);
    assert_eq!(rotations(&shop), BTreeSet::from([0, 180]));
}

#[test]
fn a_lay_has_one_set_of_files_and_a_sheet_for_each_ply() {
    let shop = ordering("File,S,M,L\nvest,13,31,7");
    assert_eq!(cut(&shop, TABLE), "S=13, M=31, L=7");
    let report = shop.report();
    let (lays, sheets) = (all(&report, "lays"), all(&report, "sheets"));
    let number = |value: &Value, field: &str| value[field].as_f64().unwrap();
    for lay in lays {
        let plies = Vec::from_iter(sheets.iter().filter(|sheet| sheet["lay"] == lay["number"]));
        assert!(number(lay, "plies") <= 10.0 && number(lay, "length") <= 1000.0, "{lay}");
        assert_eq!((plies.len() as f64, &plies[0]["number"]), (number(lay, "plies"), &lay["first_sheet"]));
        assert!(plies.iter().all(|ply| ply["dxf"] == format!("in-{:02}.dxf", number(lay, "number"))));
        assert!(plies.iter().all(|ply| all(ply, "placements").len() == 4 * all(lay, "bundles").len()));
        assert_eq!(plies.iter().filter(|ply| number(ply, "cut_length") > 0.0).count(), 1);
    }
    let files = std::fs::read_dir(shop.path("out")).unwrap().map(|entry| entry.unwrap().file_name());
    assert_eq!(files.filter(|name| name.to_string_lossy().starts_with("in-")).count(), 3 * lays.len());
    assert_eq!(all(&report, "parts").iter().map(|part| number(part, "placed")).sum::<f64>(), 4.0 * 51.0);
    let spread: f64 = lays.iter().map(|lay| number(lay, "length") * number(lay, "plies")).sum();
    let consumed =
        all(&report, "garments").iter().map(|garment| number(garment, "consumption") * number(garment, "cut"));
    assert!((consumed.sum::<f64>() - spread).abs() < 1e-6);

    // A smaller order into the same folder leaves no marker of the larger one.
    shop.put("in/order.csv", "File,S\nvest,1");
    assert_eq!(cut(&shop, TABLE), "S=1");
    assert!(lays.len() > 1 && !shop.path("out/in-02.plt").exists());
}

#[test]
fn the_papers_of_a_lay_say_whose_each_bundle_is() {
    let shop = ordering("Order,File,M\nAnna,vest,4\nBen,vest,4");
    assert_eq!(cut(&shop, TABLE), "M=4, M=4");
    let report = shop.report();
    assert_eq!(Vec::from_iter(all(&report, "garments").iter().map(|garment| &garment["order"])), ["Anna", "Ben"]);
    let printout = shop.text("out/report.html");
    assert!(["Anna", "Ben"].iter().all(|order| printout.contains(&format!(" for {order}: "))));
    let rows = csv::Reader::from_path(shop.path("out/parts.csv")).unwrap().into_records();
    let places = Vec::from_iter(rows.map(|row| row.unwrap()[10].to_owned()));
    assert!(!places.is_empty() && places.iter().all(|place| place.starts_with("lay ")), "{places:?}");
}

#[test]
fn an_overcut_is_taken_only_where_it_is_allowed_and_the_fabrics_can_agree() {
    // One marker holds both sizes, and no more.
    let flags = "--strip 700 --work 0.2 --set stock.max_length=450 --set stock.max_plies=50";
    let shop = ordering("File,S,M\nvest,40,41");
    assert_eq!(cut(&shop, flags), "S=40, M=41");
    assert_eq!(cut(&shop, &format!("{flags} --set nest.overcut=5")), "S=41, M=41");
    shop.put("in/vest.dxf", vest(&["S", "M"], &["Fabric: Lining"]));
    assert_eq!(cut(&shop, &format!("{flags} --set nest.overcut=5")), "S=40, M=41, LINING S=40, LINING M=41");
}

#[test]
fn a_garment_that_is_longer_than_the_table_is_left_out_whole_in_inches_too() {
    let shop = ordering("File,S,32/34\nvest,2,2");
    shop.put("in/job.toml", "[[stock]]\nwidth = 500\nmax_length = 350");
    assert_eq!(cut(&shop, "--work 0.2 --set nest.units=inch"), "S=2, 32/34=0 ! part-too-large");
    assert!(findings(&shop, "part-too-large").iter().all(|message| message.contains("longer than the table")));
}

#[test]
fn parts_that_are_no_garments_keep_to_the_table_too() {
    let shop = Shop::new();
    shop.put("in/plate_x7.dxf", rectangle(400.0, 200.0));
    assert_eq!(outcome_with(&shop, "--strip 500 --work 0.2 --rotations 0 --set stock.max_length=1000"), "plate_x7=7");
    let report = shop.report();
    let lengths =
        Vec::from_iter(all(&report, "sheets").iter().map(|sheet| sheet["used_length"].as_f64().unwrap().round()));
    assert_eq!((lengths, all(&report, "lays").len()), (vec![812.0, 812.0], 0));
    shop.nest("in --sheet 900x500 --set stock.max_length=800").exits(1).says("only on a strip");
}

/// The lines that an HP-GL file draws, in mm. It may hold no command but those that plotters share.
fn plotted(hpgl: &str) -> Vec<Vec<[f64; 2]>> {
    assert!(hpgl.is_ascii());
    let commands = Vec::from_iter(hpgl.split_terminator(";\n"));
    let names = Vec::from_iter(commands.iter().map(|command| &command[..2]));
    assert_eq!([&names[..5], &names[names.len() - 3..]].concat(), ["CO", "IN", "PS", "SP", "PA", "PU", "SP", "PG"]);
    let mut lines = Vec::new();
    for command in &commands[5..commands.len() - 3] {
        let numbers =
            Vec::from_iter(command[2..].split(',').map(|number| f64::from(number.parse::<u32>().unwrap()) / 40.0));
        match &command[..2] {
            "PU" => lines.push(Vec::new()),
            other => assert_eq!(other, "PD"),
        }
        lines.last_mut().unwrap().extend(numbers.chunks(2).map(|pair| [pair[0], pair[1]]));
    }
    lines
}

#[test]
fn the_plot_has_every_piece_at_full_size_within_its_border_and_a_header_beyond() {
    for flags in ["--strip 508", "--set nest.units=inch --set nest.direction=up --strip 20"] {
        let shop = ordering("File,S,L\nvest,1,2");
        assert_eq!(cut(&shop, flags), "S=1, L=2");
        let lines = plotted(&shop.text("out/in-01.plt"));
        let area = |line: &Vec<[f64; 2]>| {
            line.windows(2).map(|ends| ends[0][0] * ends[1][1] - ends[0][1] * ends[1][0]).sum::<f64>() / 2.0
        };
        let closed = lines.iter().filter(|line| line.len() > 3 && line.first() == line.last());
        let mut areas = Vec::from_iter(closed.map(|line| (area(line) / 100.0).round()));
        areas.sort_by(f64::total_cmp);
        let length =
            shop.report()["lays"][0]["length"].as_f64().unwrap() * if flags.contains("inch") { 25.4 } else { 1.0 };
        assert!((areas.pop().unwrap() - length * 5.08).abs() < 1.0, "{flags}");
        assert_eq!(areas, [vec![24.0; 6], vec![360.0; 2], vec![408.0; 4]].concat(), "{flags}");
        assert!(lines.iter().flatten().all(|point| point[1] <= 508.0));
        assert!(lines.iter().filter(|line| line[0][0] > length + 1.0).count() > 100);
        let printout = shop.text("out/report.html");
        assert!(
            printout.contains("Weste &lt;ü&gt;")
                && printout.contains("1 × S (A), 2 × L (B–C)")
                && printout.contains(">L C<")
        );
    }
}

#[test]
fn a_garment_that_was_left_out_comes_back_whole_in_its_size() {
    let shop = ordering("File,S,32/34,Nap\nvest,1,3,one way");
    assert_eq!(cut(&shop, &format!("{ROLL} --set stock.max_length=350")), "S=1, 32/34=0 ! part-too-large");
    std::fs::remove_dir_all(shop.path("in")).unwrap();
    std::fs::rename(shop.path("out/rest"), shop.path("in")).unwrap();
    assert_eq!(cut(&shop, TABLE), "32/34=3");
    assert_eq!(rotations(&shop), BTreeSet::from([0]));
}
