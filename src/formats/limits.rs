//! How much a drawing may hold. Each limit is far above real use, and low enough that refusing takes a moment.

use crate::finding::{Code, Finding};

pub(super) const TOO_LARGE: Code = Code::error("drawing-too-large");

#[derive(Clone, Copy, Debug)]
pub struct ReadLimit {
    pub most: usize,
    /// What is counted, in the plural.
    pub what: &'static str,
}

pub const FILE_BYTES: ReadLimit = ReadLimit { most: 100_000_000, what: "bytes" };
/// Counted in the file, and again as blocks and arrays are expanded.
pub const ENTITIES: ReadLimit = ReadLimit { most: 500_000, what: "entities" };
/// Counted after blocks are expanded and curves are fitted.
pub const VERTICES: ReadLimit = ReadLimit { most: 2_000_000, what: "vertices" };
pub const LETTERS: ReadLimit = ReadLimit { most: 5_000_000, what: "letters of text" };
pub const BLOCK_DEPTH: ReadLimit = ReadLimit { most: 32, what: "levels of blocks inside blocks" };
pub const SPLINE_DEGREE: ReadLimit = ReadLimit { most: 15, what: "degrees in a spline" };
/// The XML parser recurses once for each level.
pub const SVG_DEPTH: ReadLimit = ReadLimit { most: 100, what: "levels of elements inside elements" };
/// Every rule of a style sheet is tried on every element.
pub const SVG_STYLING: ReadLimit = ReadLimit { most: 50_000_000, what: "elements times style rules" };
pub const PDF_PAGES: ReadLimit = ReadLimit { most: 1000, what: "pages" };
/// A form is counted each time that it is drawn.
pub const PDF_CONTENT: ReadLimit = ReadLimit { most: FILE_BYTES.most, what: "bytes of unpacked page content" };

/// The largest coordinate, in the job's unit. Beyond it a number no longer holds a thousandth of a tolerance.
pub const COORDINATE: f64 = 1e10;

impl ReadLimit {
    pub fn check(self, count: usize) -> Result<(), Finding> {
        if count <= self.most {
            return Ok(());
        }
        let fault = format!("has more than {} {}, which is the limit", self.most, self.what);
        Err(Finding::new(TOO_LARGE, fault).with_cure("save only the parts to be cut, or split the file"))
    }
}
