//! The new sheets in the book of stock: the last good table of materials, and what jobs have taken of each count.

use std::collections::BTreeMap;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::hotfolder::task::SheetUse;
use crate::order::{MaterialKey, MaterialTable, StockRow, StockedMaterial};

/// In seconds. A row that comes back within this time with its old count, as after a save that broke off, is not retyped.
const MISSING_KEPT: i64 = 86_400;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Sheets {
    /// With the counts as they were typed.
    table: Option<MaterialTable>,
    piles: Vec<Pile>,
}

/// The sheets of one row that has a count.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct Pile {
    material: MaterialKey,
    row: StockRow,
    /// By the id of each job that has taken some since the count was typed.
    taken: BTreeMap<String, usize>,
    /// When its row left the table, in seconds since 1970.
    missing_since: Option<i64>,
}

impl Pile {
    fn is_of(&self, material: &MaterialKey, row: &StockRow) -> bool {
        self.material == *material && self.row.has_size_of(row)
    }

    /// Whether the row is this one under another name.
    fn is_renamed_to(&self, material: &StockedMaterial, row: &StockRow) -> bool {
        (self.row.number == row.number || material.is_called(&self.material.words))
            && self.missing_since.is_none()
            && self.material.may_be_as_thick_as(&material.key)
            && self.row.has_size_of(row)
    }
}

impl Sheets {
    pub fn table(&self) -> Option<&MaterialTable> {
        self.table.as_ref()
    }

    /// Puts a table in force. A row whose count has changed starts afresh, and every other keeps what was taken of it.
    pub(super) fn adopt(&mut self, table: Option<MaterialTable>) {
        let rows = Vec::from_iter(table.iter().flat_map(MaterialTable::rows));
        let has_row = |pile: &Pile| rows.iter().any(|(material, row)| pile.is_of(&material.key, row));
        let (kept, mut missing): (Vec<_>, Vec<_>) = self.piles.drain(..).partition(has_row);
        for (material, row) in rows.into_iter().filter(|(_, row)| row.stock.quantity.is_some()) {
            let earlier = kept.iter().find(|pile| pile.is_of(&material.key, row)).cloned().or_else(|| {
                missing.iter().position(|pile| pile.is_renamed_to(material, row)).map(|index| missing.remove(index))
            });
            let taken = earlier.filter(|pile| pile.row.stock.quantity == row.stock.quantity).map(|pile| pile.taken);
            let taken = taken.unwrap_or_default();
            self.piles.push(Pile { material: material.key.clone(), row: row.clone(), taken, missing_since: None });
        }
        let now = Timestamp::now().as_second();
        missing
            .retain_mut(|pile| now - *pile.missing_since.get_or_insert(now) < MISSING_KEPT && !pile.taken.is_empty());
        self.piles.extend(missing);
        self.table = table;
    }

    /// `None` for a row with no count.
    pub fn left(&self, material: &MaterialKey, row: &StockRow) -> Option<usize> {
        let pile = self.piles.iter().find(|pile| pile.is_of(material, row))?;
        Some(pile.row.stock.quantity?.saturating_sub(pile.taken.values().sum()))
    }

    /// The table as a job gets it: each count is what is left. A quote is priced as if nothing ran out.
    pub fn for_job(&self, is_quote: bool) -> Option<MaterialTable> {
        Some(self.table.clone()?.with_counts(|material, row| self.left(material, row).filter(|_| !is_quote)))
    }

    /// False if the table has lost one of these rows, or some of these sheets, since the job started.
    pub fn still_has(&self, uses: &[SheetUse]) -> bool {
        uses.iter().all(|SheetUse { material, row, count }| {
            let mut rows = self.table.iter().flat_map(MaterialTable::rows);
            // A job that took more than it was offered would do so again.
            let needed = row.stock.quantity.map_or(*count, |offered| offered.min(*count));
            rows.any(|(own, own_row)| own.key == *material && own_row.has_size_of(row))
                && self.left(material, row).is_none_or(|left| left >= needed)
        })
    }

    /// Returns whether any of the sheets are counted.
    pub(super) fn take(&mut self, job: &str, uses: &[SheetUse]) -> bool {
        let mut is_counted = false;
        for SheetUse { material, row, count } in uses {
            if let Some(pile) = self.piles.iter_mut().find(|pile| pile.is_of(material, row)) {
                pile.taken.insert(job.into(), *count);
                is_counted = true;
            }
        }
        is_counted
    }

    /// Returns whether the job had any.
    pub(super) fn give_back(&mut self, job: &str) -> bool {
        self.piles.iter_mut().filter_map(|pile| pile.taken.remove(job)).count() > 0
    }
}
