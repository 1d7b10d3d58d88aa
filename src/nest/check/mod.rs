//! The final check of a layout, on the true shapes. It shares no code with the search.

use super::{Layout, Problem};
use crate::geometry::Vec2;

/// A layout that has passed [`check`], which is the only way to make one.
#[derive(Clone, Debug)]
pub struct CheckedLayout {
    layout: Layout,
    measures: Vec<SheetMeasures>,
    density: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SheetMeasures {
    /// The extent in x and y. A strip's length is its used length.
    pub size: Vec2,
    /// The far edge of the last part, plus the margin.
    pub used_length: f64,
    /// Net of holes.
    pub part_area: f64,
    /// The part area over the stock's area up to the used length.
    pub density: f64,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{0}")]
pub struct Violation(String);

impl CheckedLayout {
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// One for each sheet.
    pub fn measures(&self) -> &[SheetMeasures] {
        &self.measures
    }

    /// The part area over the stock used: whole sheets, and the last one up to its used length.
    pub fn density(&self) -> f64 {
        self.density
    }
}

pub fn check(_problem: &Problem, _layout: Layout) -> Result<CheckedLayout, Violation> {
    unimplemented!()
}
