//! Moves overlapping copies apart, one at a time, under weights that grow where overlap persists.

use fearless_simd::{Simd, dispatch};
use rand::prelude::*;

use super::layout::{LooseCopy, WorkingLayout};
use super::mover::Mover;
use super::pairs::PairTables;

use crate::nest::budget::Allowance;
use crate::nest::compaction::{Compaction, compact};
use crate::nest::model::Model;
use crate::nest::region::SheetRegion;

/// A sweep must bring the overlap below this share of the least so far to count as progress.
const PROGRESS: f32 = 0.98;
/// Settling a region that was cut also presses it together a little, which wins more cheaply than another cut would.
const PRESSING_STRIDE: f64 = 0.03;
const PRESSING_STEPS: usize = 3;
/// The others only lose an overlap of the size of rounding, and a short stride has fewer contacts to mind.
const SETTLING_STRIDE: f64 = 0.003;

pub struct Separator {
    pub layout: WorkingLayout,
    /// The least overlap of this attempt, and the copies as they were then.
    pub least: f32,
    pub closest: Vec<LooseCopy>,
    pub moves: u64,
    /// See [`Separator::expect`].
    expected: f32,
    sweeps_without_progress: usize,
    /// The copies of the sweep in progress.
    order: Vec<usize>,
    mover: Mover,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separation {
    Apart,
    Stuck,
    /// The allowance ran out. The attempt can go on later.
    Paused,
}

impl Separator {
    pub fn new(model: &Model, random: SmallRng) -> Self {
        Self {
            layout: WorkingLayout::new(random),
            least: f32::INFINITY,
            closest: Vec::new(),
            expected: f32::INFINITY,
            moves: 0,
            sweeps_without_progress: 0,
            order: Vec::new(),
            mover: Mover::new(model),
        }
    }

    /// Starts an attempt from the layout's copies. Those that fit their room no longer, and a `newcomer`, first move to
    /// the best position that a search finds. Returns whether there was one.
    pub fn begin(&mut self, pairs: PairTables, newcomer: Option<usize>) -> bool {
        (self.least, self.expected, self.sweeps_without_progress) = (f32::INFINITY, f32::INFINITY, 0);
        dispatch!(pairs.model.simd, simd => self.begin_with(simd, pairs, newcomer))
    }

    #[inline(always)]
    fn begin_with<S: Simd>(&mut self, simd: S, pairs: PairTables, newcomer: Option<usize>) -> bool {
        for index in self.mover.rebuild(simd, pairs, &mut self.layout).into_iter().chain(newcomer) {
            if !self.mover.relocate(simd, pairs, &mut self.layout, index) {
                return false;
            }
        }
        true
    }

    /// The attempt that has begun will give up sooner, the more its overlap exceeds `overlap`.
    pub fn expect(&mut self, overlap: f32) {
        self.expected = overlap;
    }

    /// Sweeps until nothing overlaps, or for `patience` sweeps without progress.
    pub fn advance(&mut self, pairs: PairTables, patience: usize, allowance: &mut Allowance) -> Separation {
        loop {
            allowance.charge(self.layout.take_work());
            if allowance.is_over() || pairs.is_full() {
                return Separation::Paused;
            }
            dispatch!(pairs.model.simd, simd => self.sweep(simd, pairs, allowance));
            let overlap = self.layout.reweigh(pairs, self.sweeps_without_progress);
            debug_assert!(
                self.sweeps_without_progress % 32 != 1
                    || self.layout.lists_overlaps_of(pairs, self.order.first().map_or(0, |&index| index))
            );
            if overlap == 0.0 {
                return Separation::Apart;
            }
            self.sweeps_without_progress =
                if overlap < PROGRESS * self.least { 0 } else { self.sweeps_without_progress + 1 };
            if overlap < self.least {
                self.least = overlap;
                self.layout.copies().clone_into(&mut self.closest);
            }
            let haste = (self.least / self.expected).max(1.0);
            if self.sweeps_without_progress as f32 * haste >= patience as f32 {
                return Separation::Stuck;
            }
        }
    }

    /// `regions` with the layout's copies in exact candidates, without the regions that have emptied.
    pub fn settle(
        &mut self,
        pairs: PairTables,
        regions: &[SheetRegion],
        allowance: &mut Allowance,
    ) -> Option<Vec<SheetRegion>> {
        let mut settled = Vec::new();
        for (index, before) in regions.iter().enumerate() {
            let mut region = before.clone();
            region.pattern = self.layout.pattern(pairs.model, index, region.pattern.stock);
            if region.pattern.copies == before.pattern.copies {
                settled.push(before.clone());
            } else if !region.is_empty() {
                let presses = index + 1 == regions.len() && self.layout.is_cut();
                let (most_steps, stride) =
                    if presses { (PRESSING_STEPS, PRESSING_STRIDE) } else { (0, SETTLING_STRIDE) };
                let compaction = Compaction {
                    is_fine: false,
                    turns: false,
                    tilt_cost: 0.0,
                    stride,
                    least_stride: stride,
                    depth: 20.0 * f64::from(pairs.cache.noise),
                    most_steps,
                };
                let compacted = compact(pairs.model, region, &compaction, allowance);
                // A fit that exists only within the rounding would be found again and again.
                let needs_padding = compacted.is_none() && !allowance.is_over();
                self.layout.set_padding(if needs_padding { 3.0 * pairs.cache.noise } else { 0.0 });
                settled.push(compacted?);
            }
        }
        Some(settled)
    }

    #[inline(always)]
    fn sweep<S: Simd>(&mut self, simd: S, pairs: PairTables, allowance: &Allowance) {
        self.order.clear();
        self.order.extend(self.layout.overlapping());
        self.order.shuffle(self.layout.random());
        for at in 0..self.order.len() {
            let index = self.order[at];
            // A move that has to build its own cache can take a thousand times longer than usual.
            if at % 16 == 15 && (allowance.is_over() || pairs.is_full()) {
                break;
            }
            if self.layout.overlaps_any(index) {
                self.moves += 1;
                self.mover.improve(simd, pairs, &mut self.layout, index);
            }
        }
    }
}
