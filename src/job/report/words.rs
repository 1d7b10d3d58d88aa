//! Figures as a person would write them.

use crate::formats::output::Decimal;
use crate::geometry::Unit;

const POUNDS_IN_A_KILOGRAM: f64 = 2.204_622_6;

/// To a tenth of a millimetre, or a thousandth of an inch.
fn measure(value: f64, unit: Unit) -> Decimal {
    Decimal::rounded(value, if unit == Unit::Mm { 1 } else { 3 })
}

pub fn length(value: f64, unit: Unit) -> String {
    format!("{} {}", measure(value, unit), unit.symbol())
}

/// For settings such as a thickness, which must not be rounded into another.
pub fn exact_length(value: f64, unit: Unit) -> String {
    format!("{} {}", Decimal::rounded(value, 4), unit.symbol())
}

pub fn size([x, y]: [f64; 2], unit: Unit) -> String {
    format!("{} × {}", measure(x, unit), length(y, unit))
}

/// The length of a tool's path.
pub fn distance(value: f64, unit: Unit) -> String {
    match unit {
        Unit::Mm => format!("{:.1} m", value / 1000.0),
        Unit::Inch => format!("{:.1} ft", value / 12.0),
    }
}

pub fn weight(kilograms: f64, unit: Unit) -> String {
    let (value, symbol) = if unit == Unit::Mm { (kilograms, "kg") } else { (kilograms * POUNDS_IN_A_KILOGRAM, "lb") };
    format!("{value:.places$} {symbol}", places = if value < 10.0 { 3 } else { 1 })
}

pub fn percent(share: f64) -> String {
    format!("{:.1}%", 100.0 * share)
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Rising numbers, with runs joined: `1–3, 5`.
pub fn ranges(numbers: &[usize]) -> String {
    let runs = numbers.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}–{last}"),
        _ => run[0].to_string(),
    });
    runs.collect::<Vec<_>>().join(", ")
}
