//! One line of search for a shorter last sheet: cut a slice out, and separate the pieces that then overlap.

use rand::prelude::*;

use super::arena::{Arena, Body};
use super::separation::{Ending, Separator};
use super::terrain::Terrain;
use crate::nest::bound::{least_end, least_length};
use crate::nest::budget::Budget;
use crate::nest::model::Model;
use crate::nest::site::Site;

/// The first cuts take this share of the length, less by `BOLD_FADE` after each failure, down to the regular cut.
const BOLD_CUT: f64 = 0.02;
const BOLD_FADE: f64 = 0.6;
/// Smaller cuts succeed more often, but only tighten the arrangement that is there.
const CUT: f64 = 0.005;
/// On a longer job, cuts are a share of this many sizes, so that they stay small beside one part.
const LONGEST_SCALE: f64 = 20.0;
/// The failures that are kept, and the share of them, best first, that a retry may start from.
const MOST_FAILURES: usize = 200;
const RETRY_SHARE: f64 = 0.7;
/// A failure counts as this much worse each time it is retried, so that the search drifts away from a dead end.
const AGEING: f32 = 1.06;
/// A rescue asks for this share of a cut. Compaction then takes whatever more there is.
const RESCUE_SHARE: f64 = 0.05;
/// Different ways to throw a spanning piece out, before the failures among them are retried.
const EVICTIONS: usize = 3;
/// Ends that differ by less than this are the same.
const SLACK: f64 = 1e-4;

#[derive(Clone)]
pub struct Climber {
    pub best: Vec<Site>,
    attempt: Option<Attempt>,
    /// The share that an early cut takes. It shrinks with each failure.
    bold_cut: f64,
    /// The closest that failed attempts at `failed_end` came, by rising overlap.
    failures: Vec<(f32, Vec<Body>)>,
    failed_end: f64,
    /// The last attempt failed, but came closer than any before.
    has_near_miss: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Attempt {
    /// A deep cut, while the layout is still loose.
    Bold,
    /// A regular cut, an eviction, or a retry of one that failed.
    Regular,
    /// A near miss, stretched back almost to the best length.
    Rescue,
    /// A small cut, when the time is nearly up.
    Late,
}

impl Attempt {
    /// Sweeps without progress before it has failed.
    fn patience(self) -> usize {
        match self {
            Self::Bold => 40,
            Self::Regular => 170,
            Self::Rescue => 50,
            Self::Late => 100,
        }
    }
}

/// The end of the last site.
pub fn end(sites: &[Site]) -> f64 {
    sites.last().map_or(0.0, |site| site.load.end)
}

/// Less is better: fewer sheets, a shorter last one, and fewer pieces that span it.
pub fn rank(model: &Model, sites: &[Site]) -> (usize, f64) {
    let spanning = sites
        .last()
        .map_or(0, |last| last.load.pieces.iter().filter(|piece| spans(model, last, piece.variant)).count());
    (sites.len(), end(sites) + SLACK * spanning as f64)
}

/// Whether a part takes a site's whole length however it is turned, so that no cut can succeed while it is there.
fn spans(model: &Model, site: &Site, variant: usize) -> bool {
    site.room.x0 + least_length(model, variant, site.room) > site.load.end - SLACK
}

pub fn bound(model: &Model, sites: &[Site]) -> f64 {
    least_end(model, sites.iter().map(|site| &site.load))
}

impl Climber {
    pub fn new(sites: Vec<Site>) -> Self {
        Self {
            best: sites,
            attempt: None,
            bold_cut: BOLD_CUT,
            failures: Vec::new(),
            failed_end: 0.0,
            has_near_miss: false,
        }
    }

    /// Gives up the attempt in progress, which lives in a worker's arena.
    pub fn interrupt(&mut self) {
        self.attempt = None;
    }

    pub fn adopt(&mut self, model: &Model, sites: &[Site]) {
        if rank(model, sites) >= rank(model, &self.best) {
            return;
        }
        // The failures stay useful until most of their cut has been won.
        if sites.len() < self.best.len() || end(sites) < self.failed_end + 0.4 * CUT * scale(sites) {
            (self.failures, self.has_near_miss) = (Vec::new(), false);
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
            match separator.advance(terrain, attempt.patience(), &mut allowance) {
                Ending::Paused => return,
                Ending::Apart => {
                    // Settling cannot be resumed, so it may overrun the round.
                    if let Some(settled) = separator.settle(terrain, &self.best, &mut round.overtime().allowance()) {
                        self.adopt(terrain.model, &settled);
                    }
                    allowance.charge(1e-5);
                }
                Ending::Stuck if attempt == Attempt::Bold => self.bold_cut *= BOLD_FADE,
                Ending::Stuck if attempt == Attempt::Regular => {
                    let rank = self.failures.partition_point(|failure| failure.0 < separator.least);
                    self.failures.insert(rank, (separator.least, separator.closest.clone()));
                    self.failures.truncate(MOST_FAILURES);
                    self.has_near_miss = rank == 0;
                }
                Ending::Stuck => {}
            }
            self.attempt = None;
        }
    }

    /// Sets the next attempt up in the separator.
    fn begin(&mut self, separator: &mut Separator, terrain: Terrain, lateness: f64) -> Option<Attempt> {
        let (model, arena, site) = (terrain.model, &mut separator.arena, self.best.last()?);
        arena.take_on(model, &self.best);
        // Cutting past the longest pieces would throw all of them out at once.
        let longest =
            site.load.pieces.iter().map(|piece| least_length(model, piece.variant, site.room)).fold(0.0, f64::max);
        let floor = bound(model, &self.best).max(site.room.x0 + longest);
        let end_after = |share: f64| (site.load.end - share * scale(&self.best)).max(floor);
        let (mut attempt, mut newcomer) = (Attempt::Regular, None);
        if floor > site.load.end - SLACK {
            (arena.longest_entrant, self.failed_end) = (longest - SLACK, site.load.end);
            if self.failures.len() < EVICTIONS {
                newcomer = Some(evict(model, arena, site)?);
            } else {
                self.retry(model, arena);
            }
        } else if self.bold_cut > CUT {
            cut(arena, site, end_after(self.bold_cut));
            attempt = Attempt::Bold;
        } else if lateness > 0.0 {
            let share = CUT / 2.0 * (1.0 - lateness) * arena.random.random::<f64>();
            cut(arena, site, end_after(share) - SLACK.min(site.load.end - floor) / 2.0);
            attempt = Attempt::Late;
        } else if std::mem::take(&mut self.has_near_miss) {
            arena.bodies.clone_from(&self.failures[0].1);
            stretch(arena, self.failed_end, end_after(RESCUE_SHARE * CUT));
            attempt = Attempt::Rescue;
        } else if self.failures.is_empty() {
            self.failed_end = end_after(CUT);
            cut(arena, site, self.failed_end);
        } else {
            self.retry(model, arena);
        }
        if separator.begin(terrain, newcomer) {
            return Some(attempt);
        }
        self.bold_cut *= BOLD_FADE;
        None
    }

    /// Starts from one of the better failures, with two large pieces swapped.
    fn retry(&mut self, model: &Model, arena: &mut Arena) {
        let rank = arena.random.random::<f64>().powi(3) * RETRY_SHARE * self.failures.len() as f64;
        let (overlap, bodies) = &mut self.failures[rank as usize];
        arena.bodies.clone_from(bodies);
        *overlap *= AGEING;
        self.failures.sort_by(|a, b| a.0.total_cmp(&b.0));
        arena.end_at(self.failed_end);
        swap_large_bodies(model, arena);
    }
}

/// The length that cuts are a share of.
fn scale(sites: &[Site]) -> f64 {
    sites.iter().map(|site| site.load.end - site.room.x0).sum::<f64>().min(LONGEST_SCALE)
}

/// Takes a slice out of the last site at a random x, so that it ends at `end`.
fn cut(arena: &mut Arena, site: &Site, end: f64) {
    let at = site.room.x0 + arena.random.random::<f64>() * (site.load.end - site.room.x0);
    arena.on_last_site().filter(|body| body.position.x > at).for_each(|body| body.position.x -= site.load.end - end);
    arena.end_at(end);
}

/// Spreads the last site's bodies evenly from one end to another.
fn stretch(arena: &mut Arena, from: f64, to: f64) {
    let start = arena.rooms[arena.rooms.len() - 1].x0;
    arena
        .on_last_site()
        .for_each(|body| body.position.x = start + (body.position.x - start) * (to - start) / (from - start));
    arena.end_at(to);
}

/// Sends one of the bodies that span the last site to another site, and returns it.
fn evict(model: &Model, arena: &mut Arena, site: &Site) -> Option<usize> {
    let last = arena.rooms.len() - 1;
    let spanning = (0..arena.movable)
        .filter(|&index| arena.bodies[index].site == last && spans(model, site, arena.bodies[index].variant));
    let index = spanning.choose(&mut arena.random).filter(|_| last > 0)?;
    arena.bodies[index].site = arena.random.random_range(0..last);
    arena.end_at(site.load.end);
    Some(index)
}

fn swap_large_bodies(model: &Model, arena: &mut Arena) {
    let mut draw = || {
        let pair = [0; 2].map(|_| arena.random.random_range(0..arena.movable));
        let [first, second] = pair.map(|index| model.kind_of(arena.bodies[index].variant).footprint);
        pair[usize::from(second > first)]
    };
    let (first, others) = (draw(), [0; 20].map(|_| draw()));
    let may_swap = |one: Body, other: Body| {
        model.variants[one.variant].item != model.variants[other.variant].item
            && arena.admits(model, one, other.site)
            && arena.admits(model, other, one.site)
    };
    if let Some(second) = others.into_iter().find(|&second| may_swap(arena.bodies[first], arena.bodies[second])) {
        (arena.bodies[first].variant, arena.bodies[second].variant) =
            (arena.bodies[second].variant, arena.bodies[first].variant);
    }
}
