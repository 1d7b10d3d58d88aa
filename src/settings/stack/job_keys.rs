//! What a job's own files state, apart from the shop's settings. Orders share sheets by it, and take it into `rest/`.

use std::collections::BTreeMap;

use itertools::Itertools;
use toml::{Table, Value};

use super::overlay::overlay;
use crate::geometry::Unit;
use crate::settings::PartSettings;
use crate::settings::edges::number;
use crate::settings::units::{change_unit, read_units, unit_of};

/// The keys that say how a drawing is read and how its parts may lie. A bare table's name stands for all its keys.
const OF_PARTS: [&str; 5] = ["input", "part", "nest.units", "nest.rotations", "nest.mirror"];
/// The keys that change how a layout is searched for, and not what it must be like.
const OF_SEARCH: [&str; 10] =
    ["nest.time", "nest.work", "nest.seed", "nest.threads", "nest.pipeline", "ff", "ga", "ta", "squeeze", "watch"];

/// The keys of job files that hold for a whole sheet, with their values as text.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct SheetKeys(BTreeMap<String, String>);

impl SheetKeys {
    pub fn differences<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = &'a String> {
        self.0.keys().merge(other.0.keys()).dedup().filter(|key| self.0.get(*key) != other.0.get(*key))
    }
}

/// Layers laid over each other, with no defaults under them.
pub(super) struct JobKeys(Table);

impl JobKeys {
    /// `unit` is that of the settings under the layers.
    pub fn new<'a>(unit: Unit, layers: impl IntoIterator<Item = &'a Table>) -> Self {
        let mut keys = Self(unit_table(unit));
        layers.into_iter().for_each(|layer| keys.add(layer));
        keys
    }

    fn add(&mut self, layer: &Table) {
        if let Some(unit) = unit_of(layer) {
            change_unit(&mut self.0, unit);
        }
        overlay(&mut self.0, layer);
    }

    pub fn of_sheets(mut self, unit: Unit) -> SheetKeys {
        change_unit(&mut self.0, unit);
        read_units(&mut self.0);
        let mut keys = BTreeMap::new();
        for (name, value) in &self.0 {
            match value {
                Value::Table(table) => {
                    keys.extend(table.iter().map(|(key, value)| (format!("{name}.{key}"), text(value))))
                }
                _ => _ = keys.insert(name.clone(), text(value)),
            }
        }
        keys.retain(|key, _| !is_among(key, &OF_PARTS) && !is_among(key, &OF_SEARCH));
        SheetKeys(keys)
    }

    /// The job file for what a job left out. `parts` are in `unit`, and take the place of the job's own.
    pub fn carried<'a>(mut self, flags: impl Iterator<Item = &'a Table>, parts: &[PartSettings], unit: Unit) -> String {
        for flag in flags {
            let is_of_parts = |(name, value): (&String, &Value)| {
                let keys = value.as_table().into_iter().flat_map(Table::keys);
                keys.map(|key| format!("{name}.{key}"))
                    .any(|key| is_among(&key, &OF_PARTS) || key == "saw.subtract_banding")
            };
            if flag.iter().any(is_of_parts) {
                self.add(flag);
            }
        }
        self.0.remove("part");
        forget_the_day(&mut self.0);
        let profiles = self.0.get_mut("profile").and_then(Value::as_table_mut).into_iter().flatten();
        profiles.filter_map(|(_, profile)| profile.as_table_mut()).for_each(forget_the_day);
        if !parts.is_empty() {
            let mut tables = unit_table(unit);
            tables.insert("part".into(), Value::try_from(parts).expect("settings are plain TOML"));
            change_unit(&mut tables, unit_of(&self.0).unwrap_or(unit));
            overlay(&mut self.0, &tables);
        }
        self.0.to_string()
    }
}

/// Takes out what held only for one run: its remnants, its counts of sheets, and that it left a thin sheet for later.
fn forget_the_day(settings: &mut Table) {
    if let Some(Value::Table(nest)) = settings.get_mut("nest") {
        nest.remove("full_sheets");
    }
    if let Some(Value::Array(stock)) = settings.get_mut("stock") {
        stock.retain(|entry| entry.get("file").is_none());
        stock.iter_mut().filter_map(Value::as_table_mut).for_each(|entry| _ = entry.remove("quantity"));
        if stock.is_empty() {
            settings.remove("stock");
        }
    }
}

fn unit_table(unit: Unit) -> Table {
    let units = Value::try_from(unit).expect("a unit is a plain word");
    toml::toml! { nest = { units = units } }
}

fn is_among(key: &str, known: &[&str]) -> bool {
    known.contains(&key) || key.split_once('.').is_some_and(|(table, _)| known.contains(&table))
}

/// The same for 5 and 5.0, and whatever the order of a table's keys.
fn text(value: &Value) -> String {
    match value {
        Value::Array(entries) => format!("[{}]", entries.iter().map(text).join(", ")),
        Value::Table(table) => {
            format!("{{{}}}", table.iter().map(|(key, value)| format!("{key:?} = {}", text(value))).sorted().join(", "))
        }
        _ => number(value).map_or_else(|| value.to_string(), |number| number.to_string()),
    }
}
