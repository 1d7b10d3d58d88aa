//! One line of search for a shorter last sheet: cut a slice out, and separate the pieces that then overlap.

use rand::prelude::*;

use super::arena::Body;
use super::disturb::{SLACK, cut, evict, seal_fullest, spans, stretch, swap_bodies};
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
/// With few pieces to a sheet, a small overlap is a poor sign of being close, and drifting pays more.
const FAST_AGEING: f32 = 2.0;
/// A rescue asks for this share of a cut. Compaction then takes whatever more there is.
const RESCUE_SHARE: f64 = 0.05;
/// Different ways to throw a spanning piece out, before the failures among them are retried.
const EVICTIONS: usize = 3;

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
    fn patience(self, has_few_pieces: bool) -> usize {
        match self {
            Self::Bold => 40,
            Self::Regular if has_few_pieces => 80,
            Self::Regular => 130,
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
            let patience = attempt.patience(separator.arena.has_few_pieces_per_site());
            match separator.advance(terrain, patience, &mut allowance) {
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
        seal_fullest(model, arena);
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
                self.retry(separator, terrain);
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
            self.retry(separator, terrain);
        }
        if separator.begin(terrain, newcomer) {
            return Some(attempt);
        }
        self.bold_cut *= BOLD_FADE;
        None
    }

    /// Starts from one of the better failures, with two pieces swapped.
    fn retry(&mut self, separator: &mut Separator, terrain: Terrain) {
        let arena = &mut separator.arena;
        let rank = arena.random.random::<f64>().powi(3) * RETRY_SHARE * self.failures.len() as f64;
        let (overlap, bodies) = &mut self.failures[rank as usize];
        arena.bodies.clone_from(bodies);
        *overlap *= if arena.has_few_pieces_per_site() { FAST_AGEING } else { AGEING };
        self.failures.sort_by(|a, b| a.0.total_cmp(&b.0));
        arena.end_at(self.failed_end);
        // Both of these go by the failure's overlaps.
        separator.begin(terrain, None);
        seal_fullest(terrain.model, &mut separator.arena);
        swap_bodies(terrain.model, &mut separator.arena);
    }
}

/// The length that cuts are a share of.
fn scale(sites: &[Site]) -> f64 {
    sites.iter().map(|site| site.load.end - site.room.x0).sum::<f64>().min(LONGEST_SCALE)
}
