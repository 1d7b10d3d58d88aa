//! What a laser engraves line by line: fills, images, and text in its own font.
//!
//! Artwork decides nothing. The parts are found first, and each then takes the artwork that lies on it.

pub mod attach;
pub mod model;
