//! Loose curves to parts: join, de-duplicate, and sort into outlines, holes and marks.

mod colour;
mod drawing;
mod part;
mod settings;

pub use colour::ColourChoice;
pub use drawing::{Colour, Curve, Drawing, Piece, Role, Style, Text};
pub use part::{Mark, Part};
pub use settings::{DrawingUnit, InputSettings, Islands};

use crate::geometry::{Point, Unit};

/// What a drawing holds.
#[derive(Clone, Debug)]
pub struct Assembly {
    pub parts: Vec<Part>,
    /// The drawing's warnings, then every repair and every judgement made here.
    pub warnings: Vec<String>,
}

/// Why a drawing cannot be cut.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Refusal {
    /// What is wrong, where, and the cure. The caller adds the file's name.
    pub message: String,
    /// The places to ring in a picture of the drawing.
    pub places: Vec<Point>,
}

/// Finds the parts in a drawing. Parts without a name of their own are called after `name`.
pub fn assemble(_drawing: &Drawing, _name: &str, _unit: Unit, _settings: &InputSettings) -> Result<Assembly, Refusal> {
    unimplemented!()
}

/// A warning when the parts of one drawing are absurdly large or small for stock of this `[length, width]`, which
/// names the likely unit. A strip's length is infinite.
pub fn scale_warning(_parts: &[Part], _stock: [f64; 2], _unit: Unit) -> Option<String> {
    None
}
