//! The example settings, the settings reference and the tables of findings say what the code does, and all of it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use nestd::settings::Settings;
use toml::{Table, Value};

use crate::common::Shop;

const CONFIG: &str = concat!(include_str!("../../config/nestd.toml"), "\n", include_str!("../../config/tuning.toml"));
const JOB: &str = include_str!("../../config/job.toml");
const REFERENCE: &str =
    concat!(include_str!("../../docs/settings.md"), include_str!("../../docs/maintainers/tuning.md"));

/// The names that serde lists when it meets an unknown key under `header`.
fn accepted(header: &str) -> Vec<String> {
    let error = toml::from_str::<Settings>(&format!("{header}\nunheard_of = 1")).unwrap_err();
    error.message().split('`').skip(3).step_by(2).map(String::from).collect()
}

/// Every `table.key` that the code knows.
fn keys_of_the_code() -> BTreeSet<String> {
    let tables = accepted("").into_iter().filter(|table| table != "profile");
    let keys = tables.flat_map(|table| {
        let header = match table.as_str() {
            "stock" | "part" => format!("[[{table}]]"),
            "converter" => "[converter.any]".into(),
            _ => format!("[{table}]"),
        };
        accepted(&header).into_iter().map(move |key| format!("{table}.{key}"))
    });
    keys.collect()
}

fn keys_of(settings: &Table) -> impl Iterator<Item = String> {
    settings.iter().filter(|(table, _)| *table != "profile").flat_map(|(table, value)| {
        let entries: Vec<_> = match value {
            Value::Array(entries) => entries.iter().collect(),
            Value::Table(converters) if table == "converter" => converters.values().collect(),
            single => vec![single],
        };
        entries.into_iter().flat_map(|entry| entry.as_table().unwrap().keys()).map(move |key| format!("{table}.{key}"))
    })
}

/// The config file with its `#key = value` lines switched on, those of the examples only if asked.
fn switched_on(with_examples: bool) -> String {
    let (mut is_example, mut was_comment) = (false, false);
    let lines = CONFIG.lines().map(|line| {
        let is_comment = line.starts_with("# ");
        if line.is_empty() || (is_comment && !was_comment) {
            is_example = line.starts_with("# Example");
        }
        was_comment = is_comment;
        let setting = line.strip_prefix('#').filter(|rest| !rest.is_empty() && !rest.starts_with(' '));
        setting.filter(|_| with_examples || !is_example).unwrap_or(line)
    });
    lines.collect::<Vec<_>>().join("\n")
}

/// The reference's Default column, by `table.key`.
fn documented() -> BTreeMap<String, &'static str> {
    let sections = REFERENCE.split("\n## [").skip(1);
    let rows = sections.flat_map(|section| {
        let table = section.trim_start_matches('[').split([']', '.']).next().unwrap();
        let rows = section.split("\n## ").next().unwrap().lines().filter_map(|line| line.strip_prefix("| `"));
        rows.map(move |row| (format!("{table}.{}", row.split('`').next().unwrap()), row.split(" | ").nth(1).unwrap()))
    });
    rows.collect()
}

#[test]
fn the_examples_hold_every_key_and_are_valid() {
    let config = switched_on(true);
    Shop::new()
        .put("all.toml", &config)
        .put("job.toml", JOB)
        .run("config job.toml -c all.toml --profile steel-3mm")
        .exits(0);
    let (config, job): (Table, Table) = (config.parse().unwrap(), JOB.parse().unwrap());
    // A roll's keys stand in a profile, since a roll cannot lie beside the sheets.
    let roll = config["profile"]["jersey"].as_table().unwrap();
    assert_eq!([&config, roll, &job].into_iter().flat_map(keys_of).collect::<BTreeSet<_>>(), keys_of_the_code());
}

#[test]
fn the_example_config_shows_the_defaults() {
    assert_eq!(toml::from_str::<Settings>(CONFIG).unwrap(), Settings::default());

    let mut defaults = Settings::default();
    defaults.input.join_tolerance = Some(defaults.input.join_tolerance(defaults.nest.units));
    defaults.input.curve_tolerance = Some(defaults.input.curve_tolerance(defaults.nest.units));
    let shown: Settings = toml::from_str(&switched_on(false)).unwrap();
    defaults.output.label_height = shown.output.label_height;
    assert_eq!(shown, defaults);
}

#[test]
fn the_reference_has_every_key_with_its_default() {
    let documented = documented();
    assert_eq!(documented.keys().cloned().collect::<BTreeSet<_>>(), keys_of_the_code());

    let defaults = Table::try_from(Settings::default()).unwrap();
    for (key, default) in
        documented.iter().filter(|(key, _)| !key.starts_with("converter") && !key.starts_with("stock"))
    {
        let (table, name) = key.split_once('.').unwrap();
        match default.strip_prefix('`') {
            Some(value) => {
                let stated: Settings = toml::from_str(&format!("{key} = {}", value.trim_end_matches('`'))).unwrap();
                assert_eq!(stated, Settings::default(), "{key}");
            }
            None => assert_eq!(defaults.get(table).and_then(|table| table.get(name)), None, "{key} has a default"),
        }
    }
}

/// Shops keep their files for years. These stay as they are, and later releases add their own beside them.
#[test]
fn the_settings_of_earlier_releases_still_load_and_mean_the_same() {
    let shop = Shop::new();
    shop.put("nestd.toml", include_str!("settings-0.1/nestd.toml"))
        .put("job.toml", include_str!("settings-0.1/job.toml"));
    let printed = shop.run("config job.toml -c nestd.toml --profile steel-3mm").exits(0).stdout;
    let settings: Settings = toml::from_str(&printed).unwrap();
    assert_eq!((settings.nest.spacing, settings.nest.margin.0.least(), settings.nest.work), (3.0, 5.0, Some(20.0)));
    assert_eq!(
        (settings.stock.len(), settings.stock[0].length, settings.stock[0].density),
        (1, Some(3000.0), Some(7.85))
    );
    assert_eq!((settings.part[0].count(), settings.part[2].filler), (Some(12), Some(50)));
    assert_eq!(settings.output.mark_layer.as_deref(), Some("ETCH"));
}

/// The text of every file below a folder of the project.
fn texts(folder: &Path) -> Vec<String> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    entries
        .flat_map(|path| if path.is_dir() { texts(&path) } else { Vec::from_iter(fs::read_to_string(path)) })
        .collect()
}

#[test]
fn the_manual_lists_every_code_once_with_its_level() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let (source, manual) = (texts(&root.join("src")).concat(), texts(&root.join("docs")).concat());
    for level in ["error", "doubt", "note"] {
        let constant = format!(": Code = Code::{level}(\"");
        let raised: Vec<_> = source.split(&constant).skip(1).map(|rest| rest.split('"').next().unwrap()).collect();
        let cell = format!("` | {level} |");
        let listed: Vec<_> =
            manual.lines().filter_map(|row| Some(row.strip_prefix("| `")?.split_once(&cell)?.0)).collect();
        let count = |codes: &[&str], code: &str| codes.iter().filter(|other| **other == code).count();
        let is_wrong = |code: &str| (count(&raised, code), count(&listed, code)) != (1, 1);
        let wrong = Vec::from_iter(raised.iter().chain(&listed).filter(|code| is_wrong(code)));
        assert!(!raised.is_empty() && wrong.is_empty(), "not raised once and listed once as {level}: {wrong:?}");
    }
}
