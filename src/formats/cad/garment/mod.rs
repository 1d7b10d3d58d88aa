//! Garment patterns (AAMA and ASTM D6673): a block for each piece and size, numbered layers, and facts in text.

mod grading;
mod notches;
mod pattern;
mod piece;
mod sniff;

pub use pattern::{GarmentPattern, SEVERAL_FABRICS};
pub use sniff::looks_like_pattern;
