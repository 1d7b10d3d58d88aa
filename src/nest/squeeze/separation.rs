//! Moves overlapping bodies apart, one at a time, under weights that grow where overlap persists.

use fearless_simd::{Simd, dispatch};
use rand::prelude::*;

use super::arena::{Arena, Body};
use super::mover::Mover;
use super::terrain::Terrain;
use super::weights::most_growth;
use crate::nest::budget::Allowance;
use crate::nest::compaction::{Press, compact};
use crate::nest::model::Model;
use crate::nest::site::Site;

/// A sweep must bring the overlap below this share of the least so far to count as progress.
const PROGRESS: f32 = 0.98;
/// Settling the last site also presses it together a little, which wins more cheaply than a cut would.
const SETTLE_STRIDE: f64 = 0.03;
const SETTLE_STEPS: usize = 2;

pub struct Separator {
    pub arena: Arena,
    /// The least overlap of this attempt, and the bodies as they were then.
    pub least: f32,
    pub closest: Vec<Body>,
    sweeps_without_progress: usize,
    order: Vec<u32>,
    mover: Mover,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Apart,
    Stuck,
    /// The allowance ran out. The attempt can go on later.
    Paused,
}

impl Separator {
    pub fn new(model: &Model, random: SmallRng) -> Self {
        Self {
            arena: Arena::new(random),
            least: f32::INFINITY,
            closest: Vec::new(),
            sweeps_without_progress: 0,
            order: Vec::new(),
            mover: Mover::new(model),
        }
    }

    /// Starts an attempt from the arena's bodies. Those that fit their room no longer, and a `newcomer`, first move to
    /// the best place in sight. Returns whether there was one.
    pub fn begin(&mut self, terrain: Terrain, newcomer: Option<usize>) -> bool {
        (self.least, self.sweeps_without_progress) = (f32::INFINITY, 0);
        dispatch!(terrain.model.simd, simd => self.begin_with(simd, terrain, newcomer))
    }

    #[inline(always)]
    fn begin_with<S: Simd>(&mut self, simd: S, terrain: Terrain, newcomer: Option<usize>) -> bool {
        for index in self.mover.survey(simd, terrain, &mut self.arena).into_iter().chain(newcomer) {
            if !self.mover.rehouse(simd, terrain, &mut self.arena, index) {
                return false;
            }
        }
        true
    }

    /// Sweeps until nothing overlaps, or for `patience` sweeps without progress.
    pub fn advance(&mut self, terrain: Terrain, patience: usize, allowance: &mut Allowance) -> Ending {
        loop {
            allowance.charge(std::mem::take(&mut self.arena.worked));
            if allowance.is_over() || terrain.is_full() {
                return Ending::Paused;
            }
            dispatch!(terrain.model.simd, simd => self.sweep(simd, terrain, allowance));
            let overlap = self.reweigh();
            if overlap == 0.0 {
                return Ending::Apart;
            }
            self.sweeps_without_progress =
                if overlap < PROGRESS * self.least { 0 } else { self.sweeps_without_progress + 1 };
            if overlap < self.least {
                self.least = overlap;
                self.closest.clone_from(&self.arena.bodies);
            }
            if self.sweeps_without_progress >= patience {
                return Ending::Stuck;
            }
        }
    }

    /// `sites` with the arena's bodies in exact places, without the sites that have emptied.
    pub fn settle(&mut self, terrain: Terrain, sites: &[Site], allowance: &mut Allowance) -> Option<Vec<Site>> {
        let mut settled = Vec::new();
        for (index, before) in sites.iter().enumerate() {
            let mut site = before.clone();
            site.load = self.arena.load(terrain.model, index, site.load.stock);
            if site.load.pieces == before.load.pieces {
                settled.push(before.clone());
            } else if !site.is_empty() {
                let most_steps = if index + 1 == sites.len() { SETTLE_STEPS } else { 0 };
                let press = Press {
                    is_fine: false,
                    turns: false,
                    stride: SETTLE_STRIDE,
                    least_stride: SETTLE_STRIDE,
                    depth: 20.0 * f64::from(terrain.tables.noise),
                    most_steps,
                };
                let compacted = compact(terrain.model, site, &press, allowance);
                // A fit that exists only within the rounding would be found again and again.
                self.arena.padding =
                    if compacted.is_none() && !allowance.is_over() { 3.0 * terrain.tables.noise } else { 0.0 };
                settled.push(compacted?);
            }
        }
        Some(settled)
    }

    #[inline(always)]
    fn sweep<S: Simd>(&mut self, simd: S, terrain: Terrain, allowance: &Allowance) {
        self.order.clear();
        self.order
            .extend((0..self.arena.movable as u32).filter(|&index| !self.arena.overlaps[index as usize].is_empty()));
        self.order.shuffle(&mut self.arena.random);
        for at in 0..self.order.len() {
            let index = self.order[at] as usize;
            // A move that has to build its own tables can take a thousand times longer than usual.
            if at % 16 == 15 && (allowance.is_over() || terrain.is_full()) {
                break;
            }
            if !self.arena.overlaps[index].is_empty() {
                self.arena.moves += 1;
                self.mover.improve(simd, terrain, &mut self.arena, index);
            }
        }
    }

    /// Raises the weights of the pairs that overlap, and returns the sum of their overlaps.
    fn reweigh(&mut self) -> f32 {
        let has_few_pieces = self.arena.has_few_pieces_per_site();
        let Arena { overlaps, weights, worked, .. } = &mut self.arena;
        let pairs = overlaps
            .iter()
            .enumerate()
            .flat_map(|(body, own)| own.iter().map(move |&(other, overlap)| (body, other, overlap)));
        let (sum, worst) =
            pairs.clone().fold((0.0, 0.0_f32), |(sum, worst), (_, _, overlap)| (sum + overlap, worst.max(overlap)));
        let growth = most_growth(has_few_pieces, pairs.clone().count() / 2, self.sweeps_without_progress);
        weights.update(growth, pairs.map(|(body, other, overlap)| (body, other, overlap / worst)));
        *worked += 100e-9 + 3e-9 * overlaps.len() as f64;
        sum / 2.0
    }
}
