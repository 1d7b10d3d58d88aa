//! Makes one sheet fuller by ruin and recreate: a few neighbours come off, and first fit refills the gap at any angle.
//!
//! Between a remnant's defects a part has few places, each at a few angles. First fit tries them all, and so finds what
//! moves at random angles miss.

use rand::prelude::*;

use super::sheet::{PlacementRule, Placer};
use crate::nest::budget::Allowance;
use crate::nest::model::{Model, PlacedCopy};
use crate::nest::plan::Pattern;

/// The most copies that a try takes off.
const MOST_REMOVED: usize = 3;
/// A copy is worth its area to this power, which keeps small parts for the gaps of later sheets.
const WORTH_POWER: f64 = 1.2;
/// A try may lose the worth of this many mean copies and still stand, which gets the search out of local optima.
const ACCEPTED_LOSS: f64 = 0.1;
/// Parts are listed by their area, times a random factor between this and one.
const LEAST_FACTOR: f64 = 0.2;
/// A try offers the gap at most this many different parts.
const MOST_OFFERED: usize = 12;
const SECONDS_PER_TRY: f64 = 10e-6;

/// A sheet, and the copies that are still to be placed.
#[derive(Clone)]
pub struct Refill {
    pub pattern: Pattern,
    /// For each part, its copies.
    pub rest: Vec<usize>,
}

impl Refill {
    pub fn worth(&self, model: &Model) -> f64 {
        self.pattern.copies.iter().map(|copy| model.part_of(copy.orientation).footprint.powf(WORTH_POWER)).sum()
    }

    fn is_last(&self) -> bool {
        self.rest.iter().all(|&count| count == 0)
    }

    fn remove_neighbours(&mut self, model: &Model, random: &mut SmallRng) {
        let copies = &mut self.pattern.copies;
        let Some(&PlacedCopy { position, .. }) = copies.choose(random) else { return };
        copies.sort_by_cached_key(|copy| (copy.position.distance(position) * random.random_range(0.5..1.0)).to_bits());
        for copy in copies.drain(..random.random_range(1..=MOST_REMOVED.min(copies.len()))) {
            self.rest[copy.part(model)] += 1;
        }
    }

    /// Some of the parts that are left, roughly by falling area.
    fn random_list(&self, model: &Model, random: &mut SmallRng) -> Vec<usize> {
        let mut parts = (0..self.rest.len()).filter(|&part| self.rest[part] > 0).sample(random, MOST_OFFERED);
        parts.sort_by_cached_key(|&part| {
            std::cmp::Reverse((model.parts[part].footprint * random.random_range(LEAST_FACTOR..1.0)).to_bits())
        });
        let copies = |part: usize| std::iter::repeat_n(model.parts[part].starting_orientation, self.rest[part]);
        parts.into_iter().flat_map(copies).collect()
    }
}

impl<'a> Placer<'a> {
    /// Adds what fits of `list`, which must be among the rest.
    pub fn refill(&'a self, sheet: &mut Refill, list: &[usize], allowance: &mut Allowance) {
        let (model, before) = (self.model, sheet.pattern.copies.len());
        let room = model.stocks[sheet.pattern.stock].room;
        (sheet.pattern, _) = self.top_up(&sheet.pattern, room, list, PlacementRule::AnyAngle, allowance);
        sheet.pattern.copies[before..].iter().for_each(|copy| sheet.rest[copy.part(model)] -= 1);
    }

    /// The sheet of the most worth that is found within the allowance.
    pub fn fuller(&'a self, start: &Refill, random: &mut SmallRng, allowance: &mut Allowance) -> Refill {
        let model = self.model;
        let (mut best, mut current) = (start.clone(), start.clone());
        while !allowance.is_over() && !best.is_last() && !self.no_fit.is_full() {
            let mut next = current.clone();
            next.remove_neighbours(model, random);
            let list = next.random_list(model, random);
            self.refill(&mut next, &list, allowance);
            allowance.charge(SECONDS_PER_TRY);
            if next.worth(model) > best.worth(model) {
                best = next.clone();
            }
            if next.worth(model) > current.worth(model) - ACCEPTED_LOSS * random.random::<f64>() {
                current = next;
            }
        }
        best
    }
}
