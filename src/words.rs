//! Figures and names as a person would write them.

use std::fmt;

use itertools::Itertools;

use crate::geometry::Unit;

const POUNDS_IN_A_KILOGRAM: f64 = 2.204_622_6;

/// A number with no exponent, which old readers do not know, and no trailing zeros.
#[derive(Clone, Copy, Debug)]
pub struct Decimal(f64);

impl Decimal {
    /// Ten places: drops the noise of the last binary digits and nothing that a drawing means.
    pub fn exact(value: f64) -> Self {
        Self::rounded(value, 10)
    }

    pub fn rounded(value: f64, places: i32) -> Self {
        let scale = 10_f64.powi(places);
        // Adding zero turns -0 into 0.
        Self((value * scale).round() / scale + 0.0)
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// One line of text, with a space for each character that would break a DXF line or an XML document.
pub fn printable(text: &str) -> String {
    let breaks = |character: char| character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}');
    text.replace(breaks, " ")
}

/// To a tenth of a millimetre, or a thousandth of an inch.
fn measure(value: f64, unit: Unit) -> Decimal {
    Decimal::rounded(value, if unit == Unit::Mm { 1 } else { 3 })
}

/// To a tenth, or to three digits if that is finer.
pub fn figure(value: f64) -> Decimal {
    Decimal::rounded(value, (2.0 - value.abs().log10().floor()).clamp(1.0, 9.0) as i32)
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

pub fn duration(seconds: f64) -> String {
    match (seconds.round() as u64, (seconds / 60.0).round() as u64) {
        (seconds @ ..90, _) => format!("{seconds} s"),
        (_, minutes @ ..60) => format!("{minutes} min"),
        (_, minutes) => format!("{} h {:02} min", minutes / 60, minutes % 60),
    }
}

pub fn percent(share: f64) -> String {
    format!("{:.1}%", 100.0 * share)
}

/// "1 part", "2 parts".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Rising numbers, with runs joined: `1–3, 5`.
pub fn ranges(numbers: &[usize]) -> String {
    let mut runs = numbers.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("{first}–{last}"),
        _ => run[0].to_string(),
    });
    runs.join(", ")
}
