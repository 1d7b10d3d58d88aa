//! Where the parts go.

use crate::geometry::{Point, Pose};

/// Every ordered copy is either placed or left out.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layout {
    /// None is empty. The last is the one with the offcut, unless the check is told of another.
    pub sheets: Vec<Sheet>,
    pub left_out: Vec<LeftOut>,
}

/// One piece of stock, with its corner at the origin.
#[derive(Clone, Debug, PartialEq)]
pub struct Sheet {
    /// An index into the problem's stocks.
    pub stock: usize,
    pub placements: Vec<Placement>,
    /// In sawing order. There are none unless the problem has a saw.
    pub cuts: Vec<SawCut>,
}

/// The blade's centre line across one whole piece.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SawCut {
    pub from: Point,
    pub to: Point,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement {
    /// An index into the problem's parts.
    pub part: usize,
    /// Takes the part's shape to its position on the sheet.
    pub pose: Pose,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LeftOut {
    pub part: usize,
    pub count: usize,
    pub reason: Reason,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// It fits no stock at any allowed angle.
    TooLarge,
    /// It would fit, but for the margins or a keep-out zone.
    TooLargeForMargin,
    StockRanOut,
    /// It lay on a thin sheet, which waits for further orders.
    HeldBack,
    /// No marker of its whole garment was found that fits the table.
    LongerThanTable,
    /// Another piece of its garment fits no stock.
    RestOfGarment,
}
