//! What a reader makes of a file.
//!
//! Every reader guarantees that:
//! - lengths are in the job's unit, in one flat coordinate system, with every block expanded;
//! - curves are lines and arcs, and every number is finite;
//! - whatever the file holds that is not here is named in `findings`.

use super::artwork::model::Artwork;
use super::garment::PatternPiece;
use super::settings::{DrawingUnit, InputSettings};
pub use super::style::{Colour, FillRule, Style};
use crate::finding::{Code, Finding};
use crate::geometry::{Path, Point, Pose, Rect, Unit};

/// The note about what a file holds that nobody means to cut.
pub const SKIPPED: Code = Code::note("skipped");

#[derive(Clone, Debug, Default)]
pub struct Drawing {
    pub pieces: Vec<Piece>,
    pub findings: Vec<Finding>,
    /// The strip that a benchmark instance brings along. It means no spacing and no margin.
    pub strip_width: Option<f64>,
    /// It is one of nestd's cut files: all that is not on the layers for outlines and holes is a mark.
    pub is_cut_file: bool,
    pub unit: UnitSource,
    /// The page of a format that has one, in the coordinates of the curves.
    pub page: Option<Rect>,
    pub dimensions: Vec<Dimension>,
}

/// A length that the drawing states in words.
#[derive(Clone, Debug, PartialEq)]
pub struct Dimension {
    /// As it shows, such as `120.5`, `Ø8` or `4x R1/4"`.
    pub text: String,
    /// What it spans as the drawing was read, which is more than 0.
    pub length: f64,
    pub at: Point,
}

impl Drawing {
    /// The length that one of the file's units was read as, in the job's `unit`.
    pub fn file_unit(&self, unit: Unit, settings: &InputSettings) -> f64 {
        let millimetres = match self.unit {
            UnitSource::Stated(millimetres) | UnitSource::Assumed(millimetres) => millimetres,
            UnitSource::Settled => settings.units.map_or(unit.millimetres(), DrawingUnit::millimetres),
        };
        millimetres / unit.millimetres()
    }

    /// What starts the name of each subject in the piece at this index. Pieces may lie on top of each other.
    pub fn piece_name(&self, index: usize) -> String {
        match &self.pieces[index].name {
            Some(name) => format!("{name}: "),
            None if self.pieces.len() > 1 => format!("piece {}: ", index + 1),
            None => String::new(),
        }
    }
}

/// Where the scale of a drawing came from. Each number is the millimetres that one unit of the file was read as.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum UnitSource {
    /// From the settings, or from a file whose unit cannot be wrong: a part list, or one of nestd's cut files.
    #[default]
    Settled,
    Stated(f64),
    /// The file names no unit, or only pixels.
    Assumed(f64),
}

/// Curves that are sorted into parts together. Most drawings are one piece; a part list or a garment pattern has
/// one for each record, and those may lie on top of each other.
#[derive(Clone, Debug)]
pub struct Piece {
    pub name: Option<String>,
    pub curves: Vec<Curve>,
    pub texts: Vec<Text>,
    /// Its images, and its texts as they were typeset, in drawing order. Its fills are among the curves.
    pub artwork: Vec<Artwork>,
    pub quantity: usize,
    /// Turns and mirrors its parts once they are found, as to a garment's grain. The curves stay where the file has
    /// them, so that a finding names the place that a person can look up.
    pub pose: Pose,
    /// The angles that the file itself allows, in degrees. An empty list allows any angle.
    pub rotations: Option<Vec<f64>>,
    /// Set if it comes from a garment pattern.
    pub garment: Option<PatternPiece>,
}

impl Piece {
    /// Whether it holds more than points and text.
    pub fn has_curves(&self) -> bool {
        self.curves.iter().any(|curve| curve.path.vertices.len() > 1)
    }

    pub fn bounds(&self) -> Option<Rect> {
        self.curves.iter().map(|curve| curve.path.bounds()).reduce(|all, next| all.union(next))
    }
}

impl Default for Piece {
    fn default() -> Self {
        Self {
            name: None,
            curves: Vec::new(),
            texts: Vec::new(),
            artwork: Vec::new(),
            quantity: 1,
            pose: Pose::default(),
            rotations: None,
            garment: None,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Curve {
    pub path: Path,
    pub style: Style,
    /// Set where the format itself says what the curve is. Otherwise its layer and colour decide.
    pub role: Option<Role>,
    pub paint: Paint,
}

impl Curve {
    /// A stroked curve whose layer and colour decide what it is.
    pub fn new(path: Path, style: Style) -> Self {
        Self { path, style, role: None, paint: Paint::default() }
    }

    /// Another curve that looks the same and has the same role.
    pub fn along(&self, path: Path) -> Self {
        Self { path, style: self.style.clone(), ..*self }
    }
}

/// How a curve is painted. The colour of its [`Style`] is that of the stroke, or else that of the fill.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Paint {
    pub fill: Option<Colour>,
    pub fill_rule: FillRule,
    /// `None` if it has no stroke, and 0 for the hairline of a CAD drawing.
    pub stroke_width: Option<f64>,
    /// The same number for all subpaths of one SVG element, or all loops of one hatch.
    pub element: Option<usize>,
}

impl Default for Paint {
    fn default() -> Self {
        Self { fill: None, fill_rule: FillRule::default(), stroke_width: Some(0.0), element: None }
    }
}

/// One line of lettering.
#[derive(Clone, Debug, PartialEq)]
pub struct Text {
    pub content: String,
    /// The left end of the baseline.
    pub position: Point,
    pub height: f64,
    /// Degrees, counter-clockwise.
    pub rotation: f64,
    pub style: Style,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// An outline or a hole, as its place among the others decides.
    Cut,
    Outline,
    Hole,
    /// Travels with its part, and never splits it.
    Mark,
    /// Cut through, but bounds no material.
    Slit,
    Ignore,
}
