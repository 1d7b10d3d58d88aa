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
    above_zero(text).and_then(Length::new).ok_or("expected a length above 0, such as 1500, 150cm or 60in")
}

/// A unit on one side holds for both.
pub fn size(text: &str) -> Result<Size, &'static str> {
    let sides = text.split_once(TIMES).and_then(|(length, width)| above_zero(length).zip(above_zero(width)));
    let size = sides.and_then(|(length, width)| {
        let with_unit =
            |side: WrittenLength| Length::new(WrittenLength { unit: side.unit.or(length.unit).or(width.unit), ..side });
        Some(Size { length: with_unit(length)?, width: with_unit(width)? })
    });
    size.ok_or("expected a size such as 2500x1250, 60x40cm, 12x20in or 8x4ft")
}

fn above_zero(text: &str) -> Option<WrittenLength> {
    typed_length(text).filter(|length| length.number > 0.0)
}
