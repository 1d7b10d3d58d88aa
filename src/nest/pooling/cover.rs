//! Finds few sheets that together hold some wanted copies.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap, HashMap};

use super::pool::Count;
use crate::nest::Sheet;

/// For each kind, how many copies each sheet has to give.
#[derive(Clone)]
pub struct Supply(Vec<BTreeMap<usize, usize>>);

/// A sheet, and the wanted copies that were taken from it.
pub struct Pick {
    pub sheet: usize,
    pub counts: Vec<Count>,
}

impl Supply {
    pub fn of(sheets: &[Sheet], kinds: usize) -> Self {
        let mut supply = Self::empty(kinds);
        for (index, sheet) in sheets.iter().enumerate() {
            sheet.placements.iter().for_each(|copy| supply.add(index, Count { kind: copy.part, copies: 1 }));
        }
        supply
    }

    pub fn empty(kinds: usize) -> Self {
        Self(vec![BTreeMap::new(); kinds])
    }

    fn add(&mut self, sheet: usize, count: Count) {
        *self.0[count.kind].entry(sheet).or_default() += count.copies;
    }

    /// Returns how many copies the sheet had of those that are wanted.
    pub fn remove(&mut self, sheet: usize, wanted: Count) -> usize {
        let sheets = &mut self.0[wanted.kind];
        let had = sheets.remove(&sheet).unwrap_or(0);
        if had > wanted.copies {
            sheets.insert(sheet, had - wanted.copies);
        }
        had.min(wanted.copies)
    }

    /// Moves the first copies of a kind to `other`, and returns the last sheet that gave one.
    pub fn move_first(&mut self, mut wanted: Count, other: &mut Self) -> Option<usize> {
        let mut last = None;
        while wanted.copies > 0
            && let Some((&sheet, _)) = self.0[wanted.kind].first_key_value()
        {
            let copies = self.remove(sheet, wanted);
            other.add(sheet, Count { copies, ..wanted });
            wanted.copies -= copies;
            last = Some(sheet);
        }
        last
    }

    /// Takes the `wanted` copies, each time from the sheet that has the greatest area of them, and of equals the first.
    pub fn cover(&mut self, wanted: &[Count], areas: &[f64]) -> Vec<Pick> {
        let mut left: HashMap<_, _> = wanted.iter().map(|count| (count.kind, count.copies)).collect();
        let mut offers = BTreeMap::<usize, Vec<Count>>::new();
        for &Count { kind, .. } in wanted {
            self.0[kind]
                .iter()
                .for_each(|(&sheet, &copies)| offers.entry(sheet).or_default().push(Count { kind, copies }));
        }
        // The bits of an area rise with it.
        let gain = |sheet: usize, left: &HashMap<usize, usize>| {
            let area = |offer: &Count| offer.copies.min(left[&offer.kind]) as f64 * areas[offer.kind];
            offers[&sheet].iter().map(area).sum::<f64>().to_bits()
        };
        let mut heap: BinaryHeap<_> = offers.keys().map(|&sheet| (gain(sheet, &left), Reverse(sheet))).collect();
        let mut picks = Vec::new();
        // A sheet's gain only falls, so it need not be worked out again until the sheet comes to the top.
        while let Some((earlier_gain, Reverse(sheet))) = heap.pop() {
            match gain(sheet, &left) {
                0 => {}
                gain if gain < earlier_gain => heap.push((gain, Reverse(sheet))),
                _ => {
                    let take = |&Count { kind, .. }: &Count| {
                        let copies = self.remove(sheet, Count { kind, copies: left[&kind] });
                        left.insert(kind, left[&kind] - copies);
                        Count { kind, copies }
                    };
                    picks.push(Pick { sheet, counts: offers[&sheet].iter().map(take).collect() });
                }
            }
        }
        picks
    }
}
