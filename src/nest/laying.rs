//! The rules of a cutting room: the length of its table, the plies of a lay, and garments that stay whole.

use std::ops::Range;

use super::layout::Sheet;

/// How strips are laid. A *marker* is the layout of one strip. A *lay* is plies of fabric that lie on each other and are
/// cut at once by one marker. Each ply is a sheet of the layout.
#[derive(Clone, Debug, PartialEq)]
pub struct Laying {
    /// The longest marker, with its margins.
    pub max_length: Option<f64>,
    /// At least 1.
    pub max_plies: usize,
    /// No part belongs to two.
    pub garments: Vec<Garment>,
}

/// One style in one size. Its pieces' quantities and fillers are the same multiple of their copies.
#[derive(Clone, Debug, PartialEq)]
pub struct Garment {
    /// Never empty.
    pub pieces: Vec<GarmentPiece>,
    /// All pieces of one garment point the same way along the strip. A piece points along its own x axis.
    pub is_one_way: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GarmentPiece {
    /// An index into the problem's parts.
    pub part: usize,
    /// In one garment, and at least 1.
    pub copies: usize,
}

impl Default for Laying {
    fn default() -> Self {
        Self { max_length: None, max_plies: 1, garments: Vec::new() }
    }
}

impl Laying {
    /// Whether there is a rule to obey. Then every marker holds whole garments.
    pub fn has_rules(&self) -> bool {
        self.max_length.is_some() || self.max_plies > 1 || self.garments.iter().any(|garment| garment.is_one_way)
    }

    /// The sheets of each lay. Equal sheets that follow each other make as few lays as they can, of about one height.
    pub fn lays(&self, sheets: &[Sheet]) -> Vec<Range<usize>> {
        let (mut lays, mut first) = (Vec::new(), 0);
        for equal in sheets.chunk_by(|one, next| one == next) {
            let count = equal.len().div_ceil(self.max_plies);
            let start = |lay: usize| first + (lay * equal.len()).div_ceil(count);
            lays.extend((0..count).map(|lay| start(lay)..start(lay + 1)));
            first += equal.len();
        }
        lays
    }
}
