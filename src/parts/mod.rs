//! From a drawing's curves to its parts, in two steps with [`mend::Linework`] between them.
//!
//! `mend` knows only geometry: it joins the lines, drops the doubles and finds which contour lies in which. `meaning`
//! then decides what each line is: an outline, a hole, a mark or nothing. It does so by the `rules`, unless a person
//! has answered.

pub mod answered;
mod artwork;
mod assemble;
mod chain;
mod colour;
mod context;
mod copies;
mod drawing;
mod layers;
mod lines;
mod meaning;
mod mend;
mod part;
mod pen;
mod ring;
mod roles;
mod rules;
mod scale;
mod settings;
mod style;

pub use artwork::model::{ArtKind, Artwork, Fill, Font, Image, ImageFile, TextArt, TextRun};
pub use assemble::{Assembly, assemble, assemble_answered};
pub use colour::ColourChoice;
pub use copies::{DrawnCopy, Fingerprint};
pub use drawing::*;
pub use lines::{DrawnLine, lines};
pub use meaning::{OPEN_HOLE, OPEN_OUTLINE};
pub use part::{Mark, Part};
pub use pen::Pen;
pub use roles::names_a_role;
pub use rules::pen::RULE as PEN_RULE;
pub use scale::{MAYBE_WRONG_UNIT, doubt_scale, scale_candidates};
pub use settings::{CutOrIgnore, CutOrMark, DrawingUnit, InputSettings, Islands};
