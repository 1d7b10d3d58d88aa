//! The samples nest as they are, and what they leave serves the next job.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

use crate::order::Written;

fn nest(input: &Path) -> Written {
    let written = Written(TempDir::new().unwrap());
    let mut command = Command::new(env!("CARGO_BIN_EXE_nestd"));
    let output =
        command.arg("nest").arg(input).args(["--pipeline", "ff", "-o"]).arg(written.0.path()).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    assert_eq!(written.report()["warnings"], Value::Array(Vec::new()));
    written
}

fn sample(name: &str) -> Written {
    nest(&Path::new(env!("CARGO_MANIFEST_DIR")).join("samples").join(name))
}

fn column(report: &Value, list: &str, field: &str) -> Vec<Value> {
    report[list].as_array().unwrap().iter().map(|entry| entry[field].clone()).collect()
}

fn placed(report: &Value) -> u64 {
    column(report, "parts", "placed").iter().filter_map(Value::as_u64).sum()
}

#[test]
fn the_sheet_metal_order_has_bend_lines_a_weight_and_a_cost() {
    let written = sample("sheet-metal");
    let report = written.report();
    assert_eq!(placed(&report), 82);
    assert!(report["part_weight"].is_number() && report["cost"].is_number());
    assert!(written.layers("sheet-metal-01.dxf").contains(&"BEND".into()));
}

#[test]
fn the_part_list_has_seven_shapes() {
    let report = sample("shapes.lp").report();
    assert_eq!((column(&report, "parts", "name").len(), placed(&report)), (7, 30));
}

#[test]
fn two_materials_get_a_sheet_each() {
    let mut materials = column(&sample("two-materials").report(), "sheets", "material");
    materials.sort_by_key(Value::to_string);
    assert_eq!(materials, ["Aluminium", "Steel"]);
}

#[test]
fn an_offcut_is_stock_for_the_next_job_and_so_is_its_own() {
    let job = TempDir::new().unwrap();
    fs::write(job.path().join("square.lp"), "square 4 0 0 100 0 100 100 0 100").unwrap();
    let mut earlier = nest(job.path());
    for length_left in [2390.0, 2280.0] {
        let offcut = earlier.path(earlier.report()["sheets"][0]["offcut"]["file"].as_str().unwrap());
        fs::write(job.path().join("job.toml"), format!("[[stock]]\nfile = '{}'", offcut.display())).unwrap();
        earlier = nest(job.path());
        let sheet = &earlier.report()["sheets"][0];
        assert_eq!(sheet["stock"]["kind"], "remnant");
        assert_eq!(sheet["size"][0].as_f64().unwrap().round(), length_left);
    }
}
