//! What one table of a list orders.

use super::entry::ListEntry;
use super::sizes::ListedRectangle;
use crate::geometry::Unit;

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

    /// Takes it from one order's drawings and unit to the job's. `drawings` has the job's index for each of the order's.
    pub fn into_job(mut self, drawings: &[usize], own: Unit, job: Unit) -> Self {
        self.drawings.iter_mut().for_each(|(drawing, _)| *drawing = drawings[*drawing]);
        if own == job {
            return self;
        }
        // Rounded as a list's lengths are, so that 1/8" of one order is the 3.175 mm of another.
        let convert =
            |length: &mut f64| *length = (*length * own.millimetres() / job.millimetres() * 1e6).round() / 1e6;
        self.rectangles.iter_mut().flat_map(|(rectangle, _)| &mut rectangle.size).for_each(convert);
        let entries = self.drawings.iter_mut().filter_map(|(_, entry)| entry.as_mut());
        for entry in entries.chain(self.rectangles.iter_mut().map(|(_, entry)| entry)) {
            entry.sizes.iter_mut().flatten().chain(&mut entry.material.thickness).for_each(convert);
        }
        self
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
