//! The smallest job that raises each of the rarer findings.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::common::{Shop, rectangle, zip};

/// The folder `in` holds one drawing.
fn with_lid() -> Shop {
    let shop = Shop::new();
    shop.put("in/lid.dxf", rectangle(80.0, 40.0));
    shop
}

/// A benchmark instance with one rectangle for each demand.
fn instance(demands: &[u32]) -> String {
    let shape = serde_json::json!({"type": "rectangle", "data": {"width": 80, "height": 40}});
    let item = |demand| serde_json::json!({"demand": demand, "allowed_orientations": [0, 180], "shape": shape});
    serde_json::json!({"strip_height": 100, "items": Vec::from_iter(demands.iter().map(item))}).to_string()
}

#[test]
fn what_a_folder_holds_besides_its_order_is_named_and_not_cut() {
    let lid = rectangle(80.0, 40.0);
    for (name, content, code) in [
        ("lid.zip", zip(&[("lid.dxf", lid.as_bytes())]), "zip-unpacked"),
        ("more.zip", zip(&[]), "zip-empty"),
        ("settings.toml", b"[nest]\nspacing = 9".to_vec(), "settings-unused"),
    ] {
        let shop = with_lid();
        shop.put(&format!("in/{name}"), content).nest("in").exits(0).finds(code);
        assert_eq!((shop.placed().as_str(), &shop.report()["spacing"]), ("lid.dxf=1", &2.0.into()), "{name}");
    }
}

#[test]
fn an_earlier_result_is_passed_over_and_its_offcut_is_stock() {
    let shop = with_lid();
    shop.nest("in -o in/earlier").exits(0);
    shop.nest("in").exits(0).finds("result-skipped");
    assert_eq!(shop.placed(), "lid.dxf=1");
    shop.nest("in/lid.dxf in/earlier/offcut/stock-left-by-in_sheet1.dxf").exits(0).finds("offcut-as-stock");
    assert_eq!(
        (shop.placed().as_str(), &shop.report()["sheets"][0]["stock"]["kind"]),
        ("lid.dxf=1", &"remnant".into())
    );
}

#[test]
fn folders_too_deep_are_refused() {
    let shop = with_lid();
    shop.put(&format!("in/{}tab.dxf", "a/".repeat(32)), rectangle(20.0, 10.0));
    shop.nest("in").exits(3).finds("too-many-files");
    assert_eq!(shop.placed(), "lid.dxf=1");
}

#[test]
fn quantities_that_disagree_are_told() {
    let shop = with_lid();
    shop.put("in/job.toml", "part = [{file = 'lid.dxf', quantity = 2}]").put("in/list.csv", "File,Qty\nlid,5");
    shop.nest("in").exits(0).finds("quantity-overridden");
    assert_eq!(shop.placed(), "lid.dxf=2");
    shop.put("in/list.csv", "File,Qty,Material\nlid,5,Steel\nlid,1,Brass");
    shop.nest("in").exits(1).finds("ordered-two-ways");
    shop.put("tab_x2_qty3.dxf", rectangle(20.0, 10.0))
        .nest("tab_x2_qty3.dxf")
        .exits(1)
        .finds("name-has-two-quantities");
}

#[test]
fn a_row_with_one_angle_is_obeyed_and_doubted() {
    let shop = with_lid();
    shop.put("in/list.csv", "File,Qty,Rotation\nlid,1,45").nest("in").exits(0).finds("one-angle");
    assert_eq!(shop.report()["sheets"][0]["placements"][0]["rotation"], 45.0);
}

#[test]
fn a_materials_own_profile_wins_with_a_doubt() {
    let shop = with_lid();
    shop.put("shop.toml", "[profile.steel.nest]\nspacing = 4\n[profile.brass.nest]\nspacing = 6");
    shop.put("in/list.csv", "File,Qty,Material\nlid,1,Brass");
    shop.nest("in -c shop.toml --profile steel").exits(0).finds("other-profile");
    assert_eq!(shop.report()["sheets"][0]["spacing"], 6.0);
}

#[test]
fn one_counted_sheet_runs_out_for_the_second_material() {
    let shop = with_lid();
    shop.put("in/list.csv", "File,Qty,Material\nlid,1,Steel\nlid,1,Brass");
    shop.nest("in --set stock.quantity=1").exits(3).finds("stock-shared").finds("stock-ran-out");
}

#[test]
fn a_missing_remnant_leaves_no_stock() {
    let shop = with_lid();
    shop.put("in/job.toml", "stock = [{file = 'gone.dxf'}]");
    shop.nest("in").exits(1).finds("remnant-refused").finds("no-stock");
}

#[test]
fn a_fill_stops_at_the_limit_of_copies() {
    let shop = with_lid();
    shop.put("in/job.toml", "part = [{file = 'lid.dxf', quantity = 'fill'}]");
    let run = shop.run("inspect in --set stock.quantity=200").exits(0).finds("fill-capped");
    assert!(run.stdout.contains("100000 × lid"), "{run:?}");
}

#[test]
fn an_offcut_too_small_for_its_label_is_still_kept() {
    let shop = with_lid();
    let flags = "--sheet 83x40 --margin 0 --set cut.label_offcut=true --set cut.offcut_min_width=1";
    shop.nest(&format!("in {flags} --set output.label_height=30")).exits(0).finds("no-room-on-offcut");
    assert!(shop.report()["sheets"][0]["offcut"].is_object());
}

#[test]
fn an_instance_loses_its_unwanted_items_and_in_a_drawing_its_angles() {
    let shop = Shop::new();
    let run = shop.put("two.json", instance(&[2, 0])).run("inspect two.json").exits(0).finds("no-demand");
    assert!(run.stdout.ends_with("2 parts in 1 shape\n"), "{run:?}");
    shop.run("convert two.json two.dxf").exits(0).finds("not-carried-over").says("--rotations").says("--strip 100");
}

#[test]
fn a_search_that_cannot_start_its_threads_writes_no_sheet() {
    let shop = with_lid();
    // No address space holds a stack of an exabyte.
    let output = shop.command("nest in").env("RUST_MIN_STACK", (1_u64 << 60).to_string()).output().unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(1) && stderr.contains("[search-failed]"), "{stderr}");
    assert!(!shop.path("out/in-01.dxf").exists());
}

/// The path and the text of every Rust file below a folder.
fn rust_files(folder: &Path) -> Vec<(PathBuf, String)> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let below = |path: PathBuf| match path.extension() {
        _ if path.is_dir() => rust_files(&path),
        Some(extension) if extension == "rs" => vec![(path.clone(), std::fs::read_to_string(path).unwrap())],
        _ => Vec::new(),
    };
    entries.flat_map(below).collect()
}

#[test]
fn every_code_is_named_in_a_test() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let files = ["src", "tests"].map(|folder| rust_files(&root.join(folder))).concat();
    let (mut raised, mut named) = (Vec::new(), HashSet::new());
    for (path, text) in &files {
        let is_all_tests = path.strip_prefix(root).unwrap().iter().any(|step| step == "tests" || step == "tests.rs");
        let (product, tests) =
            if is_all_tests { ("", text.as_str()) } else { text.split_once("\nmod tests {").unwrap_or((text, "")) };
        raised.extend(product.split(": Code = Code::").skip(1).filter_map(|rest| rest.split('"').nth(1)));
        let statements = tests.lines().filter(|line| !line.trim_start().starts_with("//"));
        named.extend(statements.flat_map(|line| line.split(|sign: char| !sign.is_alphanumeric() && sign != '-')));
    }
    let untested = Vec::from_iter(raised.iter().filter(|code| !named.contains(**code)));
    assert!(!raised.is_empty() && untested.is_empty(), "provoke each of these in a test: {untested:?}");
}
