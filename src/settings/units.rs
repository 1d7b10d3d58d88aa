//! Brings the lengths among the settings into the job's unit.

use toml::{Table, Value};

use super::edges::number;
use crate::geometry::Unit;
use crate::lengths::{WrittenLength, figures};

/// Every key whose value is a length, or a length for each minute.
const LENGTHS: [(&str, &[&str]); 6] = [
    ("nest", &["spacing", "margin", "keep_out"]),
    ("stock", &["length", "width", "max_length", "thickness", "cut_speed", "rapid_speed", "mark_speed"]),
    ("input", &["join_tolerance", "curve_tolerance"]),
    ("output", &["label_height"]),
    ("cut", &["kerf", "lead_in", "offcut_min_width", "offcut_min_length"]),
    ("saw", &["kerf", "trim"]),
];

pub fn unit_of(table: &Table) -> Option<Unit> {
    table.get("nest")?.get("units")?.clone().try_into().ok()
}

/// Converts the lengths that are set so far: a 2500 mm sheet stays 2500 mm long for a job in inches.
pub fn change_unit(settings: &mut Table, unit: Unit) {
    let scale = unit_of(settings).unwrap_or_default().millimetres() / unit.millimetres();
    if scale == 1.0 {
        return;
    }
    replace_lengths(settings, &|value| Some(number(value)? * scale));
    if let (Some(Value::Table(nest)), Ok(unit)) = (settings.get_mut("nest"), Value::try_from(unit)) {
        nest.insert("units".into(), unit);
    }
}

/// Turns each length that a flag gave with a unit, such as `"1/8in"`, into a number in the unit of `settings`.
pub fn read_units(settings: &mut Table) {
    let unit = unit_of(settings).unwrap_or_default();
    replace_lengths(settings, &|value| Some(typed_length(value.as_str()?)?.millimetres()? / unit.millimetres()));
}

/// A length on the command line. Nobody checks its reading, so one that could be two lengths is none.
pub fn typed_length(text: &str) -> Option<WrittenLength> {
    let is_clear = !figures(text, |_| false).any(|figure| figure.has_unclear_comma());
    WrittenLength::parse_with_zero(text).filter(|_| is_clear)
}

/// The entries of a list, or the value itself.
fn entries_of(value: &mut Value) -> &mut [Value] {
    match value {
        Value::Array(entries) => entries.as_mut_slice(),
        entry => std::slice::from_mut(entry),
    }
}

/// Replaces each length for which `converted` has a number.
fn replace_lengths(settings: &mut Table, converted: &dyn Fn(&Value) -> Option<f64>) {
    for (name, value) in settings {
        let keys = LENGTHS.iter().find(|(table, _)| table == name).map_or(&[][..], |(_, keys)| keys);
        for entry in entries_of(value).iter_mut().filter_map(Value::as_table_mut) {
            // A part has an `input` table of its own.
            if name == "part" {
                replace_lengths(entry, converted);
            }
            let lengths = entry.iter_mut().filter(|(key, _)| keys.contains(&key.as_str()));
            for value in lengths.flat_map(|(_, value)| entries_of(value)).flat_map(entries_of) {
                if let Some(length) = converted(value) {
                    // Twelve digits, so that 96 inches are 2438.4 mm and not 2438.3999999999996.
                    *value = Value::Float(format!("{length:.11e}").parse().unwrap_or(length));
                }
            }
        }
    }
}
