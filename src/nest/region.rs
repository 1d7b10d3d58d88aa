//! The share of a sheet that a search may rearrange.

use super::model::{Model, PlacedCopy};
use super::plan::Pattern;
use crate::geometry::Rect;

/// Compaction takes time in proportion to the copies, times the square of how many lie across the sheet. This much
/// is about a tenth of a second.
const MOST_EFFORT: f64 = 1e6;

#[derive(Clone, Debug, PartialEq)]
pub struct SheetRegion {
    /// The copies that may move.
    pub pattern: Pattern,
    pub room: Rect,
    /// The sheet's other copies.
    frozen: Vec<PlacedCopy>,
}

impl SheetRegion {
    /// The whole of a pattern, or of a huge one the far end.
    pub fn new(model: &Model, pattern: &Pattern) -> Self {
        let (mut pattern, mut room) = (pattern.clone(), model.stocks[pattern.stock].room);
        let across_squared = pattern.copies.len() as f64 * room.height() / (pattern.end - room.x0);
        let most = ((MOST_EFFORT / across_squared.min(pattern.copies.len() as f64)) as usize).max(100);
        let mut frozen = Vec::new();
        if pattern.copies.len() > most {
            pattern.copies.sort_by(|a, b| b.bounds(model).x1.total_cmp(&a.bounds(model).x1));
            frozen = pattern.copies.split_off(most);
            room.x0 = pattern.copies.iter().map(|copy| copy.bounds(model).x0).fold(pattern.end, f64::min);
        }
        Self { pattern, room, frozen }
    }

    /// The copies that lie wholly beyond `start`, in a room without a far end.
    pub fn beyond(model: &Model, pattern: &Pattern, start: f64) -> Self {
        let is_movable = |copy: &PlacedCopy| copy.bounds(model).x0 >= start - model.tolerance;
        let (copies, frozen) = pattern.copies.iter().copied().partition(is_movable);
        let room = Rect { x0: start, x1: f64::INFINITY, ..model.stocks[pattern.stock].room };
        Self { pattern: Pattern { copies, ..*pattern }, room, frozen }
    }

    /// What the movable copies can run into, besides each other and the walls.
    pub fn fixed<'a>(&'a self, model: &'a Model) -> impl Iterator<Item = &'a PlacedCopy> {
        let near = self.frozen.iter().filter(move |copy| copy.bounds(model).x1 > self.room.x0);
        model.stocks[self.pattern.stock].obstacles.iter().chain(near)
    }

    pub fn is_empty(&self) -> bool {
        self.pattern.copies.is_empty() && self.frozen.is_empty()
    }

    pub fn to_pattern(&self, model: &Model) -> Pattern {
        let mut pattern = Pattern::new(model, self.pattern.stock, self.frozen.clone());
        pattern.copies.extend(&self.pattern.copies);
        pattern.end = pattern.end.max(self.pattern.end);
        pattern
    }
}
