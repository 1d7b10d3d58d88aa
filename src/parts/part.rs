//! A thing to cut.

use super::{Style, Text};
use crate::geometry::{Path, Shape};

/// A part's true geometry, in its drawing's coordinates and the job's unit.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    pub name: String,
    pub shape: Shape,
    /// The source layer and colour of the outline, then of each hole.
    pub styles: Vec<Style>,
    pub marks: Vec<Mark>,
    pub texts: Vec<Text>,
    pub quantity: usize,
    /// The angles that the drawing itself allows, in degrees. An empty list allows any angle.
    pub rotations: Option<Vec<f64>>,
}

/// A bend line, an engraving, a notch or a drill point.
#[derive(Clone, Debug, PartialEq)]
pub struct Mark {
    pub path: Path,
    pub style: Style,
}
