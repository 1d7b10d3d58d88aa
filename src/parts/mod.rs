//! From a drawing's curves to its parts.
//!
//! `mend` knows only geometry: it joins the lines, drops the doubles and finds which contour lies in which. `meaning`
//! decides which pens are cut, and then what each mended line is: an outline, a hole, a mark or nothing. It does so by
//! the `rules`, unless a person has answered. `scale` weighs the scale of what comes out.

pub mod answered;
mod artwork;
mod assemble;
mod chain;
mod colour;
mod context;
mod copies;
mod drawing;
mod garment;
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
pub use garment::{NOT_GRADED, Nap, PatternPiece, UnsupportedLay, find_size, letter_size_rank};
pub use layers::are_same_depth;
pub use lines::{DrawnLine, lines};
pub use meaning::{OPEN_HOLE, OPEN_OUTLINE, SELF_CROSSING};
pub use part::{Mark, Part};
pub use pen::Pen;
pub use roles::names_a_role;
pub use rules::crossing::RULE as CROSSING_RULE;
pub use rules::depth::DEPTHS_DIFFER;
pub use rules::pen::RULE as PEN_RULE;
pub use rules::self_crossing::ALL_LOOPS;
pub use scale::{MAYBE_WRONG_UNIT, ScaleCandidate, Scaled, doubt_scale, doubt_unit};
pub use settings::{CutOrIgnore, CutOrMark, DrawingUnit, InputSettings, Islands};
