//! The settings and results of release 0.2. `settings-0.2/` holds that release's own examples, and stays as it is.

use std::fs;
use std::path::Path;

use toml::{Table, Value};

use crate::common::{Shop, rectangle};

const CONFIG: &str = include_str!("settings-0.2/nestd.toml");
const JOB: &str = include_str!("settings-0.2/job.toml");

/// Asserts that `printed` has every value of `stored`. A whole number may be printed with a point, and a path in full.
fn assert_holds(printed: &Value, stored: &Value, key: &str) {
    match (stored, printed) {
        (Value::Table(stored), _) => {
            for (name, value) in stored.iter().filter(|(name, _)| *name != "profile") {
                let key = format!("{key}.{name}");
                assert_holds(printed.get(name).unwrap_or_else(|| panic!("{key} is lost")), value, &key);
            }
        }
        (Value::Array(stored), Value::Array(printed)) => {
            assert_eq!(printed.len(), stored.len(), "{key}");
            printed.iter().zip(stored).for_each(|(printed, stored)| assert_holds(printed, stored, key));
        }
        (Value::Integer(stored), Value::Float(printed)) => assert_eq!(*printed, *stored as f64, "{key}"),
        (Value::String(stored), Value::String(printed)) if key.ends_with(".file") => {
            assert!(Path::new(printed).ends_with(stored), "{key}");
        }
        _ => assert_eq!(printed, stored, "{key}"),
    }
}

/// The config file with each of its `#key = value` lines switched on.
fn whole_config() -> String {
    let switched_on = |line: &'static str| line.strip_prefix('#').filter(|rest| !rest.starts_with(' ')).unwrap_or(line);
    Vec::from_iter(CONFIG.lines().map(switched_on)).join("\n")
}

fn parsed(text: &str) -> Value {
    text.parse::<Table>().unwrap().into()
}

#[test]
fn every_key_of_release_0_2_keeps_its_value() {
    let shop = Shop::new();
    shop.put("shipped.toml", CONFIG).put("whole.toml", whole_config()).put("job.toml", JOB);
    let in_force = |arguments: &str| parsed(&shop.run(&format!("config {arguments}")).exits(0).stdout);
    let whole = parsed(&whole_config());
    assert_holds(&in_force("-c shipped.toml"), &parsed(CONFIG), "");
    assert_holds(&in_force("-c whole.toml"), &whole, "");
    assert_holds(&in_force("-c whole.toml --profile steel-3mm"), &whole["profile"]["steel-3mm"], "");
    assert_holds(&in_force("job.toml -c shipped.toml"), &parsed(JOB), "");
}

#[test]
fn a_job_is_nested_under_the_whole_config_of_release_0_2() {
    let shop = Shop::new();
    // The config reads every drawing in inches.
    shop.put("nestd.toml", whole_config()).put("remnants/steel-17.dxf", rectangle(20.0, 10.0));
    shop.put("lid_x2.dxf", rectangle(4.0, 2.0)).nest("lid_x2.dxf -c nestd.toml").exits(0);
    assert_eq!(shop.placed(), "lid_x2.dxf=2");
    assert_eq!(shop.report()["sheets"][0]["size"], serde_json::json!([508.0, 254.0]));
    assert!(shop.text("out/lid_x2-01.dxf").contains("OUTER"));
}

#[test]
fn a_result_of_release_0_2_is_read_back_used_as_stock_and_replaced() {
    const OFFCUT: &str = "offcut/stock-left-by-to-cut_sheet1.dxf";
    let shop = Shop::new();
    let stored = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/hotfolder/share-0.2/outbox/to-cut");
    for name in ["report.json", "report.html", "to-cut-01.dxf", "to-cut-01.svg", OFFCUT] {
        shop.put(&format!("out/{name}"), fs::read(stored.join(name)).unwrap());
    }
    for sheet in ["to-cut-01.dxf", "to-cut-01.svg"] {
        let seen = shop.run(&format!("inspect out/{sheet}")).exits(0).stdout;
        assert!(seen.contains("30.00 x 30.00") && seen.ends_with("1 part in 1 shape\n"), "{seen}");
    }
    shop.put("tab.dxf", rectangle(20.0, 10.0)).nest(&format!("tab.dxf out/{OFFCUT}")).exits(0);
    assert_eq!(shop.report()["sheets"][0]["size"], serde_json::json!([860.0, 600.0]));
    // The old sheets would be cut by mistake, and the offcut is still on the shelf.
    let is_there = ["to-cut-01.dxf", "to-cut-01.svg", OFFCUT].map(|name| shop.path("out").join(name).exists());
    assert_eq!(is_there, [false, false, true]);
}
