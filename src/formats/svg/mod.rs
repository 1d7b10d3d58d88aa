//! SVG.

pub(super) mod write;
