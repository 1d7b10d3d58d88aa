//! Lays one table of settings over another.

use toml::{Table, Value};

/// Tables merge key by key, and a list replaces a list.
pub fn overlay(base: &mut Table, layer: &Table) {
    for (key, value) in layer {
        match (base.get_mut(key), value) {
            (Some(Value::Table(base)), Value::Table(layer)) => overlay(base, layer),
            // `--set stock.file=...` adds a remnant, and any other `stock` key goes to every sheet size.
            (Some(Value::Array(stock)), Value::Table(layer)) if layer.contains_key("file") => stock.push(value.clone()),
            (Some(Value::Array(stock)), Value::Table(layer)) => {
                let sizes =
                    stock.iter_mut().filter_map(Value::as_table_mut).filter(|entry| !entry.contains_key("file"));
                sizes.for_each(|entry| overlay(entry, layer));
            }
            _ => drop(base.insert(key.clone(), value.clone())),
        }
    }
}
