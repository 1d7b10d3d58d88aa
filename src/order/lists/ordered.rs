//! What one table of a list orders.

use super::entry::ListEntry;
use super::sizes::ListedRectangle;

/// What a list says about the drawings that it does not name. Of several lists, the one that says most counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    /// There is no list, or it is a shopping list.
    #[default]
    Nothing,
    /// A cut list leaves alone the drawings whose names give their quantities.
    Uncounted,
    /// A drawing with no row is a doubt.
    All,
}

#[derive(Default)]
pub struct Ordered {
    /// By the drawing's index. Without an entry, the row was refused or left out.
    pub drawings: Vec<(usize, Option<ListEntry>)>,
    pub rectangles: Vec<(ListedRectangle, ListEntry)>,
    pub reach: Reach,
}

impl Ordered {
    pub fn add(&mut self, other: Self) {
        self.drawings.extend(other.drawings);
        self.rectangles.extend(other.rectangles);
        self.reach = self.reach.max(other.reach);
    }

    /// Whether the same parts would be cut.
    pub fn cuts_like(&self, other: &Self) -> bool {
        let is_like = |one: &ListEntry, other: &ListEntry| one.quantity == other.quantity && one.is_like(other);
        let drawings = self.drawings.iter().zip(&other.drawings).all(|(one, other)| match (&one.1, &other.1) {
            (Some(entry), Some(others)) => one.0 == other.0 && is_like(entry, others),
            (entry, others) => one.0 == other.0 && entry.is_none() && others.is_none(),
        });
        let mut rectangles = self.rectangles.iter().zip(&other.rectangles);
        (self.drawings.len(), self.rectangles.len()) == (other.drawings.len(), other.rectangles.len())
            && drawings
            && rectangles.all(|(one, other)| one.0.size == other.0.size && is_like(&one.1, &other.1))
    }
}
