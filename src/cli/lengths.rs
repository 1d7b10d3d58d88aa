//! The lengths and sizes that flags take: `2.5`, `1/8in`, `12x20in`.

use std::fmt;

use crate::lengths::{TIMES, WrittenLength};
use crate::settings::typed_length;

/// It is shown as the TOML value that `--set` would take. Only the settings know the job's unit.
#[derive(Clone, Copy, Debug)]
pub struct Length(WrittenLength);

#[derive(Clone, Copy, Debug)]
pub struct Size {
    pub length: Length,
    pub width: Length,
}

impl Length {
    /// A fraction with no unit would be taken for a fraction of a millimetre.
    fn new(written: WrittenLength) -> Option<Self> {
        (written.unit.is_some() || !written.is_fraction).then_some(Self(written))
    }
}

impl fmt::Display for Length {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.0.millimetres() {
            Some(millimetres) => write!(out, "\"{millimetres}mm\""),
            None => write!(out, "{:?}", self.0.number),
        }
    }
}

pub fn gap(text: &str) -> Result<Length, &'static str> {
    typed_length(text).and_then(Length::new).ok_or("expected a length, 0 or more, such as 2.5, 3mm or 1/8in")
}

pub fn side(text: &str) -> Result<Length, &'static str> {
    typed_length(text)
        .filter(|length| length.number > 0.0)
        .and_then(Length::new)
        .ok_or("expected a length above 0, such as 1500, 150cm or 60in")
}

/// A unit on one side holds for both.
pub fn size(text: &str) -> Result<Size, &'static str> {
    const EXPECTED: &str = "expected a size such as 2500x1250, 60x40cm, 12x20in or 8x4ft";
    let (length, width) = text.split_once(TIMES).ok_or(EXPECTED)?;
    // The unit is lent as it is written, since feet are read into inches.
    let beside = |own: &str, other: &str| {
        let lent = if after_number(own).is_empty() { after_number(other) } else { "" };
        let is_one_unit = !lent.contains(|next: char| next.is_ascii_digit());
        side(&format!("{own}{lent}")).ok().filter(|_| is_one_unit).ok_or(EXPECTED)
    };
    Ok(Size { length: beside(length, width)?, width: beside(width, length)? })
}

fn after_number(text: &str) -> &str {
    text.trim_start_matches(|sign: char| sign.is_numeric() || " .,/-+eE".contains(sign))
}
