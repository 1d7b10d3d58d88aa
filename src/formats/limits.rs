//! How much a drawing may hold. Each limit is far above real use, and low enough that refusing takes a moment.

use super::ReadError;

#[derive(Clone, Copy, Debug)]
pub struct Limit {
    pub most: usize,
    /// What is counted, in the plural.
    pub what: &'static str,
}

pub const FILE_BYTES: Limit = Limit { most: 100_000_000, what: "bytes" };
/// Counted in the file, and again as blocks and arrays are expanded.
pub const ENTITIES: Limit = Limit { most: 500_000, what: "entities" };
/// Counted after blocks are expanded and curves are fitted.
pub const VERTICES: Limit = Limit { most: 2_000_000, what: "vertices" };
pub const LETTERS: Limit = Limit { most: 5_000_000, what: "letters of text" };
pub const BLOCK_DEPTH: Limit = Limit { most: 32, what: "levels of blocks inside blocks" };
pub const SPLINE_DEGREE: Limit = Limit { most: 15, what: "degrees in a spline" };
/// The XML parser recurses once for each level.
pub const SVG_DEPTH: Limit = Limit { most: 100, what: "levels of elements inside elements" };
/// Every rule of a style sheet is tried on every element.
pub const SVG_STYLING: Limit = Limit { most: 50_000_000, what: "elements times style rules" };

/// The largest coordinate, in the job's unit. Beyond it a number no longer holds a thousandth of a tolerance.
pub const COORDINATE: f64 = 1e10;

impl Limit {
    pub fn check(self, count: usize) -> Result<(), ReadError> {
        if count <= self.most { Ok(()) } else { Err(ReadError::TooLarge(self)) }
    }
}
