//! The shop's table of materials, and how an order's materials are matched with it.

use serde_json::{Value, json};

use crate::common::Shop;
use crate::support::{drawings, findings, listed, outcome, outcome_with};

const WITH_TABLE: &str = "--materials materials.csv";
const STEELS: &str = "Material,Also called,Thickness,Length,Width,Price,Gap\n\
                      Steel,S235 | Mild steel,3,1000,600,40,4\n\
                      Steel,,10,1200,800,210,12\n";
const ONE_STEEL: &str = "Material,Thickness,Length,Width,Gap\nSteel,3,1000,600,4\n";

/// An order of `lug` and `foot`, each with its cells of material and thickness.
fn order(table: impl AsRef<[u8]>, lug: &str, foot: &str) -> Shop {
    let shop = listed("lug|foot", format!("File,Qty,Material,Thickness\nlug,3,{lug}\nfoot,2,{foot}\n"));
    shop.put("materials.csv", table);
    shop
}

/// The material, the thickness, the size and the gap of each sheet.
fn sheets(shop: &Shop) -> Value {
    let facts = |sheet: &Value| json!([sheet["material"], sheet["thickness"], sheet["size"], sheet["spacing"]]);
    shop.report()["sheets"].as_array().unwrap().iter().map(facts).collect()
}

fn steel(thickness: u8) -> Value {
    match thickness {
        3 => json!(["Steel", 3.0, [1000.0, 600.0], 4.0]),
        _ => json!(["Steel", 10.0, [1200.0, 800.0], 12.0]),
    }
}

/// Saves the choice whose label has `words` as the order's file of answers.
fn answer(shop: &Shop, words: &str) {
    let report = shop.report();
    let choices = report["warnings"].as_array().unwrap().iter().filter_map(|doubt| doubt["choices"].as_array());
    let choice = choices.flatten().find(|choice| choice["label"].as_str().unwrap().contains(words));
    shop.put("in/answers.toml", choice.unwrap_or_else(|| panic!("{report:#}"))["answer"].as_str().unwrap());
}

#[test]
fn all_names_of_a_material_share_its_sheet_with_its_gap_and_price() {
    for [lug, foot] in [["S235,10", "mild steel,10"], ["10mm steel mild,", "S235 t10,"], ["Steel 10,", "steel,1 cm"]] {
        let shop = order(STEELS, lug, foot);
        assert_eq!(outcome_with(&shop, WITH_TABLE), "foot=2 lug=3", "{lug}");
        assert_eq!((sheets(&shop), &shop.report()["cost"]), (json!([steel(10)]), &json!(210.0)), "{lug}");
    }
}

#[test]
fn a_number_in_a_name_may_repeat_the_thickness_or_belong_to_the_grade() {
    let table = "Material,Thickness,Size\nMDF 18,18,900x600\nPly,6,900x600\nAlMg 3,2,900x600\nAlMg 3,3,900x600\n";
    for [lug, foot] in [["MDF 18,18", "mdf,"], ["Ply 6,6", "Ply,6"], ["AlMg3,3", "3mm AlMg 3,"]] {
        assert_eq!(outcome_with(&order(table, lug, foot), WITH_TABLE), "foot=2 lug=3", "{lug}");
    }
    assert_eq!(outcome_with(&order(table, "AlMg3,", "AlMg3,"), WITH_TABLE), "foot=2 lug=3 ! material-missing");
}

#[test]
fn two_materials_with_the_same_count_and_size_each_have_their_own() {
    let shop = order("Material,Size,Count\nSteel,900x600,1\nBrass,900x600,1\n", "Steel,", "Brass,");
    assert_eq!(outcome_with(&shop, WITH_TABLE), "foot=2 / lug=3");
}

#[test]
fn word_order_makes_no_second_stock_without_a_table_either() {
    assert_eq!(outcome(&order("", "3mm Acrylic,", "Acrylic 3mm,")), "foot=2 lug=3");
    assert_eq!(outcome(&order("", "Clear acrylic 3 mm,", "Acrylic clear,3")), "foot=2 lug=3");
    assert_eq!(outcome(&order("", "3mm Acrylic,", "Acrylic 5mm,")), "foot=2 / lug=3");
    assert_eq!(outcome(&order("", "Red on white,3", "White on red,3")), "foot=2 / lug=3");
}

#[test]
fn a_table_gives_the_same_stock_however_a_spreadsheet_saves_it() {
    let latin = "Lagerliste;;;\r\n\r\nWerkstoff;Andere Namen;Stärke [mm];Länge (m);Breite (m);Preis/m²;Abstand;Dichte;Vorschub\r\n\
                 Steel;Baustahl, S235;3,0;1;0,6;100,00 EUR;4;7850;3,5 m/min\r\n";
    let utf16 = "\u{feff}Name\tAliases\tSize\tCost per kg\tSpacing\tDensity (kg/m3)\tSpeed\nSteel 3 mm\tS235\t100 x 60 cm\t\
                 $4.24628\t0.4 cm\t7,850\t3,500\n";
    for table in [
        "Material,Also called,Thickness,Length,Width,Price,Gap,Density,Speed\nSteel,S235,3,1000,600,60,4,7.85,3500"
            .into(),
        latin.chars().map(|letter| letter as u8).collect::<Vec<_>>(),
        utf16.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ] {
        let shop = order(&table, "S235,3", "Steel,3");
        assert_eq!(outcome_with(&shop, WITH_TABLE), "foot=2 lug=3");
        let report = shop.report();
        assert_eq!(sheets(&shop), json!([steel(3)]));
        assert_eq!(report["cost"].as_f64().unwrap().round(), 60.0);
        assert!((report["stock_weight"].as_f64().unwrap() - 14.13).abs() < 1e-6, "{report:#}");
        assert_eq!(findings(&shop, "materials-unused"), [""; 0]);
    }
}

#[test]
fn a_table_in_inches_serves_a_job_in_either_unit() {
    let shop = order("Material,Gauge,Thickness,Size (in),Gap\nCRS,11,0.125,40 x 20,0.25\n", "CRS,11 ga", "crs,3.2");
    assert_eq!(outcome_with(&shop, WITH_TABLE), "foot=2 lug=3");
    assert_eq!(sheets(&shop), json!([["CRS", 3.175, [1016.0, 508.0], 6.35]]));
    shop.put("in/job.toml", "nest.units = 'inch'").put("in/list.csv", "File,Qty,Material\nlug,1,CRS 1/8in\nfoot,1,CRS");
    assert_eq!(outcome_with(&shop, WITH_TABLE), "foot=1 lug=1");
    assert_eq!(sheets(&shop), json!([["CRS", 0.125, [40.0, 20.0], 0.25]]));
}

#[test]
fn an_unclear_row_is_refused_with_its_number() {
    for (row, words) in [
        ("Steel;3;1000;600;1.200;", "\"1.200\" under Price can be read in two ways"),
        ("Steel;3;96;48;;", "\"96\" under Length may not be in mm"),
        ("Steel;3;96 in;48 in;;", "\"3\" under Thickness may be in inches or in millimetres"),
        ("Steel;3;1000;600;;some", "\"some\" under Count"),
        ("Steel;3;1000;600;4/pallet;", "is per \"pallet\""),
        ("Steel;3;1000;600;1.5e2;", "is no price"),
        ("Steel;3;1000;;;", "no width"),
        (";3;1000;600;;", "names no material"),
        ("Steel 5mm;3;1000;600;;", "another thickness"),
        ("Brass;2;400;500;;", "the size of row 2"),
        ("Brass;2;;500;;", "a sheet and the other a roll"),
        ("Brass;;900;500;;", "no thickness"),
        ("Steel;1;5;1000;600;;7", "more cells"),
    ] {
        let table = format!("Material;Thickness;Length;Width;Price;Count\nBrass;2;500;400;;\n{row}\n");
        let run = order(table, "Brass,2", "Brass,2").nest(&format!("in {WITH_TABLE}"));
        run.exits(1).finds("bad-materials").says("materials.csv: row 3: ").says(words);
    }
}

#[test]
fn an_unknown_column_is_named_and_never_makes_a_roll_of_a_sheet() {
    let shop = order("Material,Length,Width,Zork,Note\nSteel,1000,600,7,dry\n", "Steel,3", "Steel,3");
    assert_eq!(outcome_with(&shop, WITH_TABLE), "foot=2 lug=3");
    assert!(findings(&shop, "materials-unused").concat().starts_with("column 4, \"Zork\", is not known"));
    shop.put("materials.csv", "Material,Panjang,Width\nSteel,1000,600\n");
    shop.nest(&format!("in {WITH_TABLE}")).exits(1).says("every row would be a roll");
    shop.put("materials.csv", "Material,Length,Width\n");
    shop.nest(&format!("in {WITH_TABLE}")).exits(1).says("no material below its headings");
}

#[test]
fn rows_of_one_material_are_a_choice_of_sizes_within_their_counts() {
    let table = "Material,Length,Width,Count,Price\nSteel,220,120,1,1\nSteel,1000,600,,50\nFelt,,900,,7\n";
    let shop = order(table, "Steel,3", "Felt,3");
    assert_eq!(outcome_with(&shop, WITH_TABLE), "foot=2 / lug=3");
    let report = shop.report();
    assert_eq!(
        (&report["sheets"][0]["stock"]["kind"], &report["sheets"][1]["size"]),
        (&json!("strip"), &json!([220.0, 120.0]))
    );
    shop.put("materials.csv", table.replace("120,1,", "120,0,"));
    assert_eq!(outcome_with(&shop, WITH_TABLE), "foot=2 / lug=3");
    assert_eq!(shop.report()["sheets"][1]["size"], json!([1000.0, 600.0]));
}

#[test]
fn the_table_wins_over_the_config_and_its_profile_and_the_job_wins_over_the_table() {
    let shop = order("Material,Thickness,Length,Width,Gap,Density\nSteel,3,1000,600,4,8\n", "Steel,3", "Steel,3");
    shop.put("shop.toml", "nest.spacing = 1\n[profile.plasma]\nnest = {spacing = 9, margin = 20}");
    let flags = format!("{WITH_TABLE} -c shop.toml --profile plasma");
    assert_eq!(outcome_with(&shop, &flags), "foot=2 lug=3");
    assert_eq!((sheets(&shop), &shop.report()["sheets"][0]["margin"]), (json!([steel(3)]), &json!(20.0)));
    shop.put("in/job.toml", "nest.spacing = 6\nstock = [{length = 500, width = 500}]");
    assert_eq!(outcome_with(&shop, &flags), "foot=2 lug=3");
    assert_eq!(sheets(&shop), json!([["Steel", 3.0, [500.0, 500.0], 6.0]]));
    assert_eq!(shop.report()["stock_weight"], 6.0);
}

#[test]
fn a_material_or_thickness_that_the_table_lacks_is_asked_about() {
    for (cells, code) in
        [("Brass,10", "material-not-stocked"), ("S235,8", "material-not-stocked"), ("Steel,", "material-missing")]
    {
        let shop = order(STEELS, cells, cells);
        assert_eq!(outcome_with(&shop, WITH_TABLE), format!("foot=2 lug=3 ! {code}"));
        assert_eq!(shop.report()["sheets"][0]["size"], json!([2500.0, 1250.0]));
        shop.nest(&format!("in {WITH_TABLE} --strict -o strict")).exits(1).finds(code);
        answer(&shop, "from Steel 10 mm");
        assert_eq!(outcome_with(&shop, WITH_TABLE), "foot=2 lug=3");
        assert_eq!(sheets(&shop), json!([steel(10)]));
    }
}

#[test]
fn an_answer_about_a_lacking_material_holds_for_that_material_only() {
    let shop = order(STEELS, "Brass,10", "Brass,10");
    outcome_with(&shop, WITH_TABLE);
    answer(&shop, "from Steel 10 mm");
    shop.put("in/list.csv", "File,Qty,Material,Thickness\nlug,3,Copper,10\nfoot,2,Copper,10\n");
    assert_eq!(outcome_with(&shop, WITH_TABLE), "foot=2 lug=3 ! material-not-stocked");
}

#[test]
fn a_job_that_names_no_material_is_asked_unless_one_reading_is_left() {
    let config = "[profile.s235-10mm]\n[profile.laser]\n[profile.brass-2mm]\n[profile.oak]\nstock = [{length = 700, width = 700}]";
    for (stems, table, profile, expected) in [
        ("lid", ONE_STEEL, "laser", Ok(steel(3))),
        ("lid", STEELS, "s235-10mm", Ok(steel(10))),
        ("lid", STEELS, "oak", Ok(json!([null, null, [700.0, 700.0], 2.0]))),
        ("lid", STEELS, "laser", Err("material-missing")),
        ("lid", ONE_STEEL, "brass-2mm", Err("material-not-stocked")),
        ("lid_6mm", ONE_STEEL, "laser", Err("material-missing")),
    ] {
        let shop = drawings(stems);
        shop.put("materials.csv", table).put("shop.toml", config);
        let outcome = outcome_with(&shop, &format!("{WITH_TABLE} -c shop.toml --profile {profile}"));
        match expected {
            Ok(sheet) => assert_eq!((outcome, sheets(&shop)), (format!("{stems}=1"), json!([sheet])), "{profile}"),
            Err(code) => assert_eq!(outcome, format!("{stems}=1 ! {code}"), "{profile}"),
        }
    }
}

#[test]
fn parts_with_no_thickness_join_the_only_one_unless_the_order_has_another() {
    assert_eq!(outcome_with(&order(ONE_STEEL, "Steel,3", "Steel,"), WITH_TABLE), "foot=2 lug=3");
    assert_eq!(outcome_with(&order(STEELS, "Steel,3", "Steel,"), WITH_TABLE), "foot=2 / lug=3 ! material-missing");
    let mixed = outcome_with(&order(ONE_STEEL, "Steel,8", "Steel,"), WITH_TABLE);
    assert_eq!(mixed, "foot=2 / lug=3 ! material-missing material-not-stocked");
}

#[test]
fn profiles_that_are_named_after_materials_describe_the_stock_too() {
    let shop = order("", "Brass,3", "3mm steel,");
    let config = "[profile.steel-3mm]\nstock = [{length = 1000, width = 600}]\n";
    shop.put("shop.toml", config);
    assert_eq!(outcome_with(&shop, "-c shop.toml"), "foot=2 / lug=3 ! material-not-stocked");
    assert_eq!(shop.report()["sheets"][0]["profile"], "steel-3mm");
    assert_eq!(outcome_with(&shop, "-c shop.toml --profile steel-3mm"), "foot=2 / lug=3 ! material-not-stocked");
    shop.put("general.toml", format!("stock = [{{length = 900, width = 900}}]\n{config}"));
    assert_eq!(outcome_with(&shop, "-c general.toml"), "foot=2 / lug=3");
    outcome_with(&shop, "-c shop.toml");
    answer(&shop, "from steel-3mm");
    assert_eq!(outcome_with(&shop, "-c shop.toml"), "foot=2 lug=3");
}

#[test]
fn a_table_that_lies_among_the_drawings_is_no_parts_list() {
    let shop = drawings("lid");
    shop.put("in/materials.csv", ONE_STEEL);
    assert_eq!(outcome_with(&shop, "--materials in/materials.csv"), "lid=1");
}

#[test]
fn the_sample_table_is_good() {
    let shop = drawings("Mild steel 3mm/lid");
    shop.put("materials.csv", include_str!("../../config/materials.csv"));
    assert_eq!(outcome_with(&shop, WITH_TABLE), "lid=1");
    assert_eq!(findings(&shop, "materials-unused"), [""; 0]);
}

#[test]
fn a_table_is_read_as_shops_keep_it() {
    for table in [
        "Werkstoff;Dicke;Länge;Breite;Bestand;Preis;Abstand\n;mm;cm;cm;Stk.;€/m²;mm\nSteel;3;100;60;3 Tafeln;100;4",
        "Werkstoff;Dicke;Format;Preis;Einheit;Abstand\nSteel;3;600x1000;100,00 €;m²;4",
        "Material,Thickness,Size,Price,Per,Gap\nSteel,3,1000x600,100,m2,4\nBrass,3,1000x600, $ -  ,,",
        "Material,Gauge,Length (mm),Width (mm),Unit,Price,Gap\nSteel,11 GA (3 mm),1000,600,m,60,4\nA36,1/4,900,900,,,",
    ] {
        let shop = order(table, "Steel,3", "Steel,3");
        assert_eq!(outcome_with(&shop, WITH_TABLE), "foot=2 lug=3", "{table}");
        assert_eq!((sheets(&shop), &shop.report()["cost"]), (json!([steel(3)]), &json!(60.0)), "{table}");
    }
}

#[test]
fn a_figure_that_may_be_in_another_unit_is_refused() {
    for (table, flags, words) in [
        ("Material,Thickness,Size\nCRS,16,48x96", "--set nest.units=inch", "\"16\" under Thickness may be in inches"),
        ("Material,Size,Gap\nCRS,48x96 in,1", "", "\"1\" under Gap may be in inches"),
        ("Material,Size,Stock (kg)\nCRS,2000x1000,1200", "", "may be no number of sheets"),
        ("Material,Size,Stock,Unit\nCRS,2000x1000,1200,kg", "", "may be no number of sheets"),
        ("Material,Width,Unit\nFelt,150,m", "", "is too wide"),
        ("Material,Size,Margin left\nCRS,2000x1000,20", "", "only some edges"),
    ] {
        order(table, "CRS,", "CRS,").nest(&format!("in {WITH_TABLE} {flags}")).exits(1).says(words);
    }
}

#[test]
fn margins_and_the_limits_of_a_roll_reach_the_job() {
    let placements = |shop: &Shop| shop.report()["sheets"][0]["placements"].clone();
    let shop = order("Material,Size,Margin\nSteel,1000x600,30 10 40 10", "Steel,", "Steel,");
    assert_eq!(outcome_with(&shop, WITH_TABLE), "foot=2 lug=3");
    let in_one_cell = placements(&shop);
    shop.put("materials.csv", "Material,Size,Margin,Margin left,Bottom margin\nSteel,1000x600,10,30,40");
    outcome_with(&shop, WITH_TABLE);
    assert_eq!(placements(&shop), in_one_cell);
    shop.put("materials.csv", "Material,Size,Margin\nSteel,1000x600,10");
    outcome_with(&shop, WITH_TABLE);
    assert_ne!(placements(&shop), in_one_cell);

    shop.put("materials.csv", "Material,Width (in),Max length (yd)\nSteel,10,1");
    shop.put("in/list.csv", "File,Qty,Material\nlug,30,Steel\nfoot,30,Steel");
    assert_eq!(outcome_with(&shop, WITH_TABLE), "foot=30 lug=30");
    let report = shop.report();
    let lengths =
        Vec::from_iter(report["sheets"].as_array().unwrap().iter().map(|one| one["size"][0].as_f64().unwrap()));
    assert!(lengths.len() > 1 && lengths.iter().all(|length| *length <= 914.4), "{lengths:?}");
}

#[test]
fn a_lists_gauge_column_finds_the_row_of_that_gauge() {
    let shop = listed("lug", "File,Qty,Material,Gauge\nlug,3,CRS,16\n");
    shop.put("materials.csv", "Material,Gauge,Size\nCRS,11,900x900\nCRS,16,1000x600\n");
    assert_eq!(outcome_with(&shop, WITH_TABLE), "lug=3");
    assert_eq!(shop.report()["sheets"][0]["size"], json!([1000.0, 600.0]));
}

#[test]
fn a_row_for_every_thickness_does_not_hide_a_missing_one() {
    let table = "Material,Size\nSteel,1000x600\nFelt,900x900\n";
    let shop = order(table, "Steel,3", "Steel,");
    assert_eq!(outcome_with(&shop, WITH_TABLE), "foot=2 / lug=3 ! material-missing");
    answer(&shop, "from Steel 3 mm");
    assert_eq!(outcome_with(&shop, WITH_TABLE), "foot=2 lug=3");
    assert_eq!(outcome_with(&order(table, "Steel,3", "Felt,"), WITH_TABLE), "foot=2 / lug=3");
}

#[test]
fn the_thicknesses_of_the_settings_stock_are_offered() {
    for cells in ["Steel,4", "Steel 4mm,", "Steel,"] {
        let shop = order("", cells, cells);
        let stock = "stock = [{length = 1000, width = 500, thickness = 3}, {length = 900, width = 900, thickness = 5}]";
        shop.put("shop.toml", stock);
        assert_eq!(outcome_with(&shop, "-c shop.toml"), "foot=2 lug=3 ! stock-of-other-thickness");
        answer(&shop, "from Steel 5 mm");
        assert_eq!(outcome_with(&shop, "-c shop.toml"), "foot=2 lug=3");
        assert_eq!(sheets(&shop), json!([["Steel", 5.0, [900.0, 900.0], 2.0]]));
    }
}

#[test]
fn a_workbooks_price_may_have_three_decimals() {
    for (ending, write) in crate::spreadsheets::FORMATS {
        let shop = order("", "Steel,3", "Steel,3");
        shop.put(&format!("stock.{ending}"), write(&[("Stock", "Material|Size|Price\nSteel|1000x600|78.125")]));
        assert_eq!(outcome_with(&shop, &format!("--materials stock.{ending}")), "foot=2 lug=3");
        assert_eq!(shop.report()["cost"], 78.125);
    }
}
