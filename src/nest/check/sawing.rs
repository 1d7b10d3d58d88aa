//! What a sheet's cuts make of it. The check has played them, so a printout made from this shows what was proved.

use crate::geometry::Rect;
use crate::nest::{Direction, SawCut};

#[derive(Clone, Debug, PartialEq)]
pub struct Sawing {
    /// Every piece that there is at some time. The first is the box around the whole stock.
    pub pieces: Vec<Piece>,
    /// One for each cut.
    pub steps: Vec<SawStep>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Piece {
    /// Without what the blade has taken.
    pub bounds: Rect,
    pub fate: Fate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// The step with this index cuts it.
    Cut(usize),
    /// It is the sheet's placement with this index.
    Part(usize),
    /// It holds no part, and may be large enough to keep.
    Waste,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SawStep {
    pub cut: SawCut,
    /// From 1, and one more with each turn of the piece.
    pub stage: u8,
    /// The axis across which it cuts: 0 for x, and 1 for y.
    pub axis: usize,
    /// The piece that is cut.
    pub piece: usize,
    /// The pieces before the blade and beyond it. There is none where the blade takes all.
    pub near: Option<usize>,
    pub far: Option<usize>,
}

impl SawStep {
    /// Whether it runs along the length of stock that is used up in this direction.
    pub fn is_rip(&self, direction: Direction) -> bool {
        (self.axis == 1) == (direction == Direction::Right)
    }
}

impl Sawing {
    pub fn waste(&self) -> impl Iterator<Item = Rect> + '_ {
        self.pieces.iter().filter(|piece| piece.fate == Fate::Waste).map(|piece| piece.bounds)
    }

    pub fn cut_length(&self) -> f64 {
        self.steps.iter().map(|step| step.cut.from.distance(step.cut.to)).sum()
    }
}
