//! Puts one more copy onto a full sheet, in place of up to three that are worth less together.

use std::cmp::Reverse;

use rand::prelude::*;

use super::layout::LooseCopy;
use super::layout::disturb::insert;
use super::pairs::PairTables;
use super::separation::{Separation, Separator};
use crate::geometry::Point;
use crate::nest::budget::{Allowance, Budget};
use crate::nest::model::Model;
use crate::nest::plan::Pattern;
use crate::nest::region::SheetRegion;

/// The chance of taking one more copy off the sheet for the newcomer.
const EVICT_SHARE: f64 = 0.6;
/// Exchanges drawn for each attempt. The one whose gain is nearest to what has lately succeeded is tried.
const DRAWS: usize = 10;
/// The target gain follows success and failure by these factors, and so settles where two attempts in nine succeed.
const GAIN_UP: f64 = 1.8;
const GAIN_DOWN: f64 = 0.85;
/// About one shallow overlap of two mean copies. An attempt at a small gain that stays far above it seldom succeeds.
const PROMISING_OVERLAP: f32 = 0.05;
/// Making room for a whole further copy goes through far more overlap than that.
const OVERLAP_PER_SQUARED_GAIN: f32 = 4.0;
pub const FIRST_TARGET_GAIN: f64 = 0.3;

/// What an exchange may draw on.
#[derive(Clone, Copy)]
pub struct ExchangeOptions<'a> {
    /// The parts that may come onto the sheet. One that is listed more often is likelier to.
    pub parts: &'a [usize],
    /// For each part, what a copy is worth, on the scale of its area.
    pub values: &'a [f64],
    /// The sweeps without progress after which an attempt has failed.
    pub patience: usize,
}

/// An exchange that has succeeded.
pub struct Exchanged {
    pub pattern: Pattern,
    pub added: usize,
    pub evicted: Vec<usize>,
}

struct Exchange {
    part: usize,
    /// Falling indices.
    evicted: Vec<usize>,
    gain: f64,
}

/// Tries one random exchange on `pattern`, and adapts `target_gain` to the result.
pub fn exchange(
    pattern: &Pattern,
    options: ExchangeOptions,
    target_gain: &mut f64,
    (separator, pairs): (&mut Separator, PairTables),
    (round, allowance): (Budget, &mut Allowance),
) -> Option<Exchanged> {
    allowance.charge(2e-6);
    let (model, random) = (pairs.model, separator.layout.random());
    let mut region = SheetRegion::new(model, pattern);
    let miss = |exchange: &Exchange| (exchange.gain / *target_gain).ln().abs();
    let drawn = (0..DRAWS).filter_map(|_| Exchange::draw(model, &region, options, random));
    let exchange = drawn.min_by(|a, b| miss(a).total_cmp(&miss(b)))?;
    let evicted: Vec<_> = exchange.evicted.iter().map(|&index| region.pattern.copies.swap_remove(index)).collect();
    let regions = [region];
    let position = evicted.first().map_or(Point::ZERO, |copy| copy.position);
    separator.layout.set_regions(model, &regions);
    insert(
        &mut separator.layout,
        LooseCopy { orientation: model.parts[exchange.part].starting_orientation, region: 0, position },
    );
    let has_begun = separator.begin(pairs, Some(0));
    separator.expect(PROMISING_OVERLAP + OVERLAP_PER_SQUARED_GAIN * exchange.gain.powi(2) as f32);
    let is_apart = has_begun && separator.advance(pairs, options.patience, allowance) == Separation::Apart;
    let settled = is_apart.then(|| separator.settle(pairs, &regions, &mut round.overtime().allowance())).flatten();
    *target_gain = (*target_gain * if settled.is_some() { GAIN_UP } else { GAIN_DOWN }).clamp(0.01, 10.0);
    let evicted = evicted.iter().map(|copy| copy.part(model)).collect();
    Some(Exchanged { pattern: settled?.first()?.to_pattern(model), added: exchange.part, evicted })
}

impl Exchange {
    /// A random exchange that is a gain, and for which the sheet has the area.
    fn draw(
        model: &Model,
        region: &SheetRegion,
        ExchangeOptions { parts, values, .. }: ExchangeOptions,
        random: &mut SmallRng,
    ) -> Option<Self> {
        let (part, copies) = (*parts.choose(random)?, &region.pattern.copies);
        let (priority, footprint) =
            (|part: usize| model.problem.parts[part].priority, |part: usize| model.parts[part].footprint);
        let (mut gain, mut growth, mut evicted) = (values[part], footprint(part), Vec::new());
        while evicted.len() < 3.min(copies.len()) && random.random_bool(EVICT_SHARE) {
            let may_go = |index: &usize| {
                let other = copies[*index].part(model);
                let is_less = priority(other) < priority(part)
                    || (priority(other) == priority(part) && values[other] < gain * 0.999);
                is_less && !evicted.contains(index)
            };
            let drawn = (0..8).map(|_| random.random_range(0..copies.len())).filter(may_go);
            let Some(index) = drawn.max_by_key(|&index| footprint(copies[index].part(model)).to_bits()) else { break };
            gain -= values[copies[index].part(model)];
            growth -= footprint(copies[index].part(model));
            evicted.push(index);
        }
        evicted.sort_by_key(|&index| Reverse(index));
        // Whatever a strip can take is on it already.
        let has_room =
            region.room.x1.is_finite() && growth <= region.room.area() - region.pattern.footprint(model) + 1e-6;
        has_room.then_some(Self { part, evicted, gain: gain.max(1e-3) })
    }
}
