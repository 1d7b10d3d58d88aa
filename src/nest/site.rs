//! The share of a sheet that a search may rearrange.

use super::model::Model;
use super::plan::{Load, Piece};
use crate::geometry::Rect;

/// Compaction takes time in proportion to the pieces, times the square of how many lie across the sheet. This much
/// is about a tenth of a second.
const MOST_EFFORT: f64 = 1e6;

#[derive(Clone, Debug, PartialEq)]
pub struct Site {
    /// The pieces that may move.
    pub load: Load,
    pub room: Rect,
    /// The sheet's other pieces.
    frozen: Vec<Piece>,
}

impl Site {
    /// The whole of a load, or of a huge one the far end.
    pub fn new(model: &Model, load: &Load) -> Self {
        let (mut load, mut room) = (load.clone(), model.bins[load.stock].room);
        let across_squared = load.pieces.len() as f64 * room.height() / (load.end - room.x0);
        let most = ((MOST_EFFORT / across_squared.min(load.pieces.len() as f64)) as usize).max(100);
        let mut frozen = Vec::new();
        if load.pieces.len() > most {
            load.pieces.sort_by(|a, b| b.bounds(model).x1.total_cmp(&a.bounds(model).x1));
            frozen = load.pieces.split_off(most);
            room.x0 = load.pieces.iter().map(|piece| piece.bounds(model).x0).fold(load.end, f64::min);
        }
        Self { load, room, frozen }
    }

    /// What the movable pieces can run into, besides each other and the walls.
    pub fn fixed<'a>(&'a self, model: &'a Model) -> impl Iterator<Item = &'a Piece> {
        let near = self.frozen.iter().filter(move |piece| piece.bounds(model).x1 > self.room.x0);
        model.bins[self.load.stock].obstacles.iter().chain(near)
    }

    pub fn is_empty(&self) -> bool {
        self.load.pieces.is_empty() && self.frozen.is_empty()
    }

    pub fn to_load(&self, model: &Model) -> Load {
        let mut load = Load::new(model, self.load.stock, self.frozen.clone());
        load.pieces.extend(&self.load.pieces);
        load.end = load.end.max(self.load.end);
        load
    }
}
