//! The drawings outside its own order that a list may mean. They are looked at only for what that order lacks.

use std::collections::{BTreeSet, HashSet};

use itertools::Itertools;

use super::catalogue::Catalogue;
use super::columns::Columns;
use super::names::is_short_number;
use super::table::Table;
use crate::order::files::folders_of;
use crate::order::folders::{Folders, Place};

/// A header stands within so many rows of the top.
const TITLE_ROWS: usize = 50;

pub struct Borrower<'a> {
    pub place: &'a Place,
    pub own: &'a Catalogue<'a>,
    /// The drawings of the whole job.
    pub all: &'a Catalogue<'a>,
    pub folders: &'a Folders,
}

impl Borrower<'_> {
    /// Indices among the drawings of the whole job.
    pub fn drawings(&self, table: &Table) -> BTreeSet<usize> {
        let has_sizes = table.rows.iter().take(TITLE_ROWS).filter_map(Columns::read).any(|columns| columns.has_sizes());
        let is_own = |cell: &str| !is_short_number(cell) && !is_path(cell) && !self.own.find(cell).is_empty();
        let open = table.rows.iter().filter(|row| !row.filled().any(is_own));
        let cells: HashSet<_> = open.flat_map(|row| row.filled()).collect();
        cells.into_iter().flat_map(|cell| self.nearest(cell, has_sizes)).collect()
    }

    fn nearest(&self, cell: &str, has_sizes: bool) -> Vec<usize> {
        if !is_path(cell) && !self.own.find(cell).is_empty() {
            return Vec::new();
        }
        let place_of = |drawing: usize| &self.folders.of(self.all.name(drawing)).place;
        let exact = self.all.find(cell);
        let found = if is_short_number(cell) { exact.to_vec() } else { self.all.candidates(cell) };
        let has_own = || exact.iter().any(|&drawing| place_of(drawing) == self.place);
        if found.is_empty() || if is_path(cell) { has_own() } else { self.own.has_sure_candidate(cell) } {
            return Vec::new();
        }
        let (related, mut foreign): (Vec<_>, Vec<_>) = (found.into_iter())
            .filter(|&drawing| place_of(drawing) != self.place && place_of(drawing).job == self.place.job)
            .partition(|&drawing| place_of(drawing).is_related(self.place));
        // A cut list's "Side" is a rectangle, whatever another order has drawn.
        foreign.retain(|_| !has_sizes && !exact.is_empty() && !is_short_number(cell));
        let closeness = |&drawing: &usize| {
            folders_of(self.all.name(drawing)).find(|folder| self.place.prefix.starts_with(folder)).map(str::len)
        };
        if related.is_empty() { foreign } else { related }.into_iter().max_set_by_key(closeness)
    }
}

fn is_path(cell: &str) -> bool {
    cell.contains(['/', '\\'])
}
