//! One line of search for a shorter last sheet: cut a slice out, and separate the pieces that then overlap.

use rand::prelude::*;

use super::arena::{Arena, Body};
use super::separation::{Ending, Separator};
use super::terrain::Terrain;
use crate::nest::bound::least_end;
use crate::nest::budget::Budget;
use crate::nest::model::Model;
use crate::nest::site::Site;

tunable!(FIRST_CUT: f64 = 0.03);
tunable!(BOLD_FADE: f64 = 0.6);
tunable!(CUT: f64 = 0.005);
tunable!(MOST_CUT_SIZES: f64 = 20.0);
tunable!(PATIENCE: usize = 200);
tunable!(FAST_PATIENCE: usize = 40);
tunable!(LATE_PATIENCE: usize = 100);
tunable!(LATE_CUT: f64 = 0.5);
tunable!(POOL_SHARE: f64 = 0.6);
tunable!(POOL_SIZE: usize = 200);
tunable!(SWAPS: usize = 1);
tunable!(RESCUE: usize = 0);
tunable!(RESCUE_RANK: usize = 1);
tunable!(FRESH: f64 = 0.0);
tunable!(UNIFORM: f64 = 0.0);

#[derive(Clone)]
pub struct Climber {
    pub best: Vec<Site>,
    attempt: Option<Attempt>,
    /// The share that an early cut takes. It shrinks with each failure.
    bold_cut: f64,
    /// The closest that failed attempts at `failed_end` came, by rising overlap.
    failures: Vec<(f32, Vec<Body>)>,
    failed_end: f64,
    /// A failure that came close enough to be worth a try at a milder end.
    near_miss: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Attempt {
    Bold,
    Regular,
    Rescue,
    Late,
}

/// Fewer sheets, then a shorter last one.
pub fn extent(sites: &[Site]) -> (usize, f64) {
    (sites.len(), sites.last().map_or(0.0, |site| site.load.end))
}

pub fn bound(model: &Model, sites: &[Site]) -> f64 {
    least_end(model, sites.iter().map(|site| &site.load))
}

impl Climber {
    pub fn new(sites: Vec<Site>) -> Self {
        Self { best: sites, attempt: None, bold_cut: *FIRST_CUT, failures: Vec::new(), failed_end: 0.0, near_miss: None }
    }

    /// Gives up the attempt in progress, which lives in a worker's arena.
    pub fn interrupt(&mut self) {
        self.attempt = None;
    }

    pub fn adopt(&mut self, sites: &[Site]) {
        if extent(sites) >= extent(&self.best) {
            return;
        }
        let is_passed = sites.len() < self.best.len() || extent(sites).1 < self.failed_end + 0.4 * *CUT * scale(sites);
        if is_passed || *RESCUE == 0 {
            (self.failures, self.near_miss) = (Vec::new(), None);
        }
        if self.failures.is_empty() || self.attempt != Some(Attempt::Regular) {
            self.attempt = None;
        }
        self.best = sites.to_vec();
    }

    /// Works until the round ends. `lateness` rises from 0 to 1 during the last stretch, which only takes small cuts.
    pub fn climb(&mut self, separator: &mut Separator, terrain: Terrain, round: Budget, lateness: f64) {
        let mut allowance = round.allowance();
        while !allowance.is_over() {
            let Some(attempt) = self.attempt else {
                self.attempt = self.begin(separator, terrain, lateness);
                allowance.charge(std::mem::take(&mut separator.arena.worked) + 1e-6);
                continue;
            };
            let patience = match attempt {
                Attempt::Bold => *FAST_PATIENCE,
                Attempt::Regular => *PATIENCE,
                Attempt::Rescue => *RESCUE,
                Attempt::Late => *LATE_PATIENCE,
            };
            match separator.advance(terrain, patience, &mut allowance) {
                Ending::Paused => return,
                Ending::Apart => {
                    // Settling cannot be resumed, so it may overrun the round.
                    if let Some(settled) = separator.settle(terrain, &self.best, &mut round.overtime().allowance()) {
                        self.adopt(&settled);
                    }
                    allowance.charge(1e-5);
                }
                Ending::Stuck if attempt == Attempt::Bold => self.bold_cut *= *BOLD_FADE,
                Ending::Stuck if attempt == Attempt::Regular => {
                    let rank = self.failures.partition_point(|failure| failure.0 < separator.least);
                    self.failures.insert(rank, (separator.least, separator.closest.clone()));
                    self.failures.truncate(*POOL_SIZE);
                    self.near_miss = (rank < *RESCUE_RANK && *RESCUE > 0).then_some(rank);
                }
                Ending::Stuck => {}
            }
            self.attempt = None;
        }
    }

    fn begin(&mut self, separator: &mut Separator, terrain: Terrain, lateness: f64) -> Option<Attempt> {
        let (model, arena, last) = (terrain.model, &mut separator.arena, self.best.len() - 1);
        arena.take_on(model, &self.best);
        let end_after = |share: f64| (extent(&self.best).1 - share * scale(&self.best)).max(bound(model, &self.best));
        let attempt = if self.bold_cut > *CUT {
            cut(arena, &self.best[last], end_after(self.bold_cut));
            Attempt::Bold
        } else if lateness > 0.0 {
            let share = *CUT * *LATE_CUT * (1.0 - lateness) * arena.random.random::<f64>() + 2e-5;
            cut(arena, &self.best[last], end_after(share));
            Attempt::Late
        } else if let Some(rank) = self.near_miss.take() {
            arena.bodies.clone_from(&self.failures[rank].1);
            let (end, start) = (end_after(0.05 * *CUT), self.best[last].room.x0);
            let stretch = (end - start) / (self.failed_end - start);
            arena.bodies[..arena.movable].iter_mut().filter(|body| body.site == last).for_each(|body| body.position.x = start + (body.position.x - start) * stretch);
            arena.rooms[last].x1 = end;
            Attempt::Rescue
        } else if self.failures.is_empty() || arena.random.random::<f64>() < *FRESH {
            if self.failures.is_empty() {
                self.failed_end = end_after(*CUT);
            }
            cut(arena, &self.best[last], self.failed_end);
            Attempt::Regular
        } else {
            let rank = arena.random.random::<f64>().powi(3) * *POOL_SHARE * self.failures.len() as f64;
            arena.bodies.clone_from(&self.failures[rank as usize].1);
            for _ in 0..*SWAPS {
                swap_large_bodies(model, &mut arena.bodies[..arena.movable], &mut arena.random);
            }
            arena.rooms[last].x1 = self.failed_end;
            Attempt::Regular
        };
        if separator.begin(terrain, None) {
            return Some(attempt);
        }
        self.bold_cut *= *BOLD_FADE;
        None
    }
}

/// The length that cuts are a share of. On a very long job, a cut must stay small beside one part.
fn scale(sites: &[Site]) -> f64 {
    sites.iter().map(|site| site.load.end - site.room.x0).sum::<f64>().min(*MOST_CUT_SIZES)
}

/// Takes a slice out of the last site at a random x, so that it ends at `end`.
fn cut(arena: &mut Arena, site: &Site, end: f64) {
    let (last, width, length) = (arena.rooms.len() - 1, site.load.end - end, site.load.end - site.room.x0);
    let (at, is_uniform) = (site.room.x0 + arena.random.random::<f64>() * length, arena.random.random::<f64>() < *UNIFORM);
    for body in arena.bodies[..arena.movable].iter_mut().filter(|body| body.site == last) {
        if is_uniform {
            body.position.x -= width * (body.position.x - site.room.x0) / length;
        } else if body.position.x > at {
            body.position.x -= width;
        }
    }
    arena.rooms[last].x1 = end;
}

fn swap_large_bodies(model: &Model, bodies: &mut [Body], random: &mut SmallRng) {
    let mut draw = || {
        let pair = [random.random_range(0..bodies.len()), random.random_range(0..bodies.len())];
        if model.kind_of(bodies[pair[0]].variant).footprint > model.kind_of(bodies[pair[1]].variant).footprint { pair[0] } else { pair[1] }
    };
    let (first, item) = (draw(), |index: usize| model.variants[bodies[index].variant].item);
    if let Some(second) = (0..20).map(|_| draw()).find(|&second| item(second) != item(first)) {
        (bodies[first].variant, bodies[second].variant) = (bodies[second].variant, bodies[first].variant);
    }
}
