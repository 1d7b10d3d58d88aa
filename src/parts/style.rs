//! How a line looks.

use std::sync::Arc;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Style {
    pub layer: Arc<str>,
    /// As it shows, with "by layer" and "by block" resolved.
    pub colour: Colour,
    /// Drawn with a broken line type, as centre lines and hidden edges are.
    pub dashed: bool,
    /// Set on a part's mark or text if its artwork shows the same thing, so that a file holds only one of the two.
    pub in_artwork: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Colour {
    /// An AutoCAD colour index, 1 to 255.
    Index(u8),
    Rgb([u8; 3]),
}

impl Colour {
    /// As the paper is. AutoCAD's number 7 is the colour of its lines, and so is not.
    pub(super) fn is_white(self) -> bool {
        matches!(self, Self::Rgb(channels) if channels.iter().all(|channel| *channel >= 250))
    }
}

impl Default for Colour {
    fn default() -> Self {
        Self::Index(7)
    }
}

/// Which of the areas that a shape's paths go round are filled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum FillRule {
    #[default]
    EvenOdd,
    NonZero,
}
