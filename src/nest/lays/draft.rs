//! Drafts a plan from estimated lengths, by taking a few markers out of it and choosing others for their garments.

use rand::prelude::*;

use super::estimate::Estimates;
use super::order::{LayOrder, Ratio, count};

/// A further lay must save this share of the fabric of a full one: a metre in two hundred. With less, the noise of the
/// search would decide how often the room spreads.
const LAY_PRICE: f64 = 0.005;
/// A further marker counts as this share of a lay, so that of two equal plans the one with fewer to nest and plot wins.
const MARKER_PRICE: f64 = 0.5;
/// The most markers that one step takes out.
const MOST_REMOVED: usize = 4;
/// Each marker is the best of up to this many. With many more, every step would choose the same ones.
const MOST_CANDIDATES: usize = 8;
/// The shares of the candidates that are nested markers, and of the others that aim at a full table.
const NESTED_SHARE: f64 = 0.3;
const FULL_SHARE: f64 = 0.6;
/// A candidate starts with up to this many times the area that is likely to fill the table, and loses a garment at a time.
const OVERFILL: f64 = 1.08;
const MOST_TRIMS: usize = 4;

/// One marker, and all plies that are cut by it. They may take several lays.
#[derive(Clone, Debug, PartialEq)]
pub struct Spread {
    pub ratio: Ratio,
    pub plies: usize,
}

/// What is still to be cut.
#[derive(Clone)]
pub struct Remainder {
    pub wanted: Ratio,
    /// The same with the overcut.
    allowed: Ratio,
}

impl Remainder {
    /// Nothing is wanted of the garments that are `left_out`.
    pub fn after(order: &LayOrder, left_out: &[bool], spreads: &[Spread]) -> Self {
        let counts = order.garments.iter().zip(left_out).map(|(garment, is_left_out)| match is_left_out {
            false if garment.quantity > 0 => (garment.quantity, garment.quantity + garment.overcut),
            _ => (0, 0),
        });
        let (wanted, allowed) = counts.unzip();
        let mut remainder = Self { wanted, allowed };
        spreads.iter().for_each(|spread| remainder.cut(spread));
        remainder
    }

    fn cut(&mut self, spread: &Spread) {
        for (garment, count) in spread.ratio.iter().enumerate() {
            self.wanted[garment] = self.wanted[garment].saturating_sub(count * spread.plies);
            self.allowed[garment] -= count * spread.plies;
        }
    }

    /// The most of a garment that a marker of so many plies can usefully hold.
    fn room(&self, garment: usize, plies: usize) -> usize {
        (self.allowed[garment] / plies).min(self.wanted[garment].div_ceil(plies))
    }
}

pub struct Drafter<'a> {
    estimates: &'a Estimates<'a>,
    order: &'a LayOrder<'a>,
    /// As a length of fabric.
    lay_price: f64,
}

impl<'a> Drafter<'a> {
    pub fn new(estimates: &'a Estimates<'a>) -> Self {
        let order = estimates.markers.order;
        let area = order.area(&order.quantities());
        let overcut = order.area(&Vec::from_iter(order.garments.iter().map(|garment| garment.overcut))) / area;
        let full_lay = estimates.fabric(area).min(order.max_length() * order.problem.laying.max_plies as f64);
        // Whoever allows an overcut would rather spend that much fabric than spread another lay.
        Self { estimates, order, lay_price: LAY_PRICE.max(overcut.min(1.0)) * full_lay }
    }

    /// The fabric, with a price on each lay and each marker.
    pub fn cost(&self, spreads: &[Spread]) -> f64 {
        spreads.iter().map(|spread| self.cost_of(spread)).sum()
    }

    fn cost_of(&self, Spread { ratio, plies }: &Spread) -> f64 {
        let lays = plies.div_ceil(self.order.problem.laying.max_plies) as f64;
        *plies as f64 * self.estimates.length(ratio) + self.lay_price * (lays + MARKER_PRICE)
    }

    /// Spreads that cut the `remainder`, found in so many `steps` from those of `start`, which cut no more than it.
    pub fn draft(&self, remainder: &Remainder, start: Vec<Spread>, steps: usize, random: &mut SmallRng) -> Vec<Spread> {
        let mut best = self.completed(remainder, start, random);
        let mut best_cost = self.cost(&best);
        for _ in 0..steps {
            let mut kept = best.clone();
            for _ in 0..random.random_range(1..=MOST_REMOVED).min(kept.len()) {
                kept.swap_remove(random.random_range(0..kept.len()));
            }
            let other = self.completed(remainder, kept, random);
            let cost = self.cost(&other);
            if cost <= best_cost {
                (best, best_cost) = (other, cost);
            }
        }
        best
    }

    fn completed(&self, remainder: &Remainder, mut spreads: Vec<Spread>, random: &mut SmallRng) -> Vec<Spread> {
        let mut left = remainder.clone();
        spreads.iter().for_each(|spread| left.cut(spread));
        loop {
            let open = Vec::from_iter((0..left.wanted.len()).filter(|&garment| left.wanted[garment] > 0));
            let Some(&garment) = open.choose(random) else { return spreads };
            let candidates = (0..random.random_range(1..=MOST_CANDIDATES)).filter_map(|_| {
                let is_nested = random.random_bool(NESTED_SHARE);
                let nested = is_nested.then(|| self.nested_candidate(&left, random)).flatten();
                nested.or_else(|| self.new_candidate(&left, &open, random))
            });
            let rated = candidates.map(|spread| (self.cost_of(&spread) / self.useful_area(&left, &spread), spread));
            let spread = match rated.min_by(|one, other| one.0.total_cmp(&other.0)) {
                Some((_, spread)) => spread,
                None => Spread { ratio: self.alone(garment), plies: left.wanted[garment] },
            };
            left.cut(&spread);
            add(&mut spreads, spread);
        }
    }

    /// Of the garments that it cuts and that are still wanted.
    fn useful_area(&self, left: &Remainder, Spread { ratio, plies }: &Spread) -> f64 {
        let useful = ratio.iter().zip(&left.wanted).map(|(count, &wanted)| wanted.min(count * plies));
        self.order.garments.iter().zip(useful).map(|(garment, count)| garment.area * count as f64).sum()
    }

    fn alone(&self, garment: usize) -> Ratio {
        (0..self.order.garments.len()).map(|other| usize::from(other == garment)).collect()
    }

    /// A marker that is known to fit, with as many plies as are useful, or as many full lays.
    fn nested_candidate(&self, left: &Remainder, random: &mut SmallRng) -> Option<Spread> {
        let markers = self.estimates.markers;
        let index = (!markers.by_ratio.is_empty()).then(|| random.random_range(0..markers.by_ratio.len()))?;
        let (ratio, _) = markers.by_ratio.get_index(index).filter(|(_, marker)| markers.fits(marker))?;
        let held = ratio.iter().enumerate().filter(|(_, count)| **count > 0);
        let plies = held.map(|(garment, &count)| left.room(garment, count)).min().filter(|plies| *plies > 0)?;
        Some(Spread { ratio: ratio.clone(), plies: self.perhaps_whole_lays(plies, random) })
    }

    fn perhaps_whole_lays(&self, plies: usize, random: &mut SmallRng) -> usize {
        let most = self.order.problem.laying.max_plies;
        if plies > most && random.random() { plies - plies % most } else { plies }
    }

    /// Takes a number of plies that finishes one of the `open` garments, or nearly, and fills the marker for that number.
    fn new_candidate(&self, left: &Remainder, open: &[usize], random: &mut SmallRng) -> Option<Spread> {
        let area = |garment: usize| self.order.garments[garment].area;
        let fill = if random.random_bool(FULL_SHARE) { random.random_range(1.0..OVERFILL) } else { random.random() };
        let table = self.estimates.table_area().min(self.order.area(&left.allowed));
        let (first, mut room) = (*open.choose(random)?, fill * table);
        let most = ((room / area(first)) as usize).clamp(1, left.wanted[first]);
        // Small counts are drawn more often, since they give high lays.
        let copies = (random.random_range(0.0..(most as f64 + 1.0).ln()).exp() as usize).clamp(1, most);
        let plies = self.perhaps_whole_lays(left.room(first, copies), random);

        let mut ratio = vec![0; left.wanted.len()];
        ratio[first] = copies.min(left.room(first, plies));
        room -= ratio[first] as f64 * area(first);
        let mut others = Vec::from_iter(open.iter().copied().filter(|&other| other != first).chain([first]));
        let last = others.len() - 1;
        others[..last].shuffle(random);
        // Half of the candidates start with the order's own mix, and the others finish one garment after the other.
        let spare: f64 = others[..last].iter().map(|&other| left.room(other, plies) as f64 * area(other)).sum();
        let mixed = if random.random() { (room / spare).min(1.0) } else { 0.0 };
        for share in [mixed, 1.0] {
            for &other in &others {
                let free = left.room(other, plies) - ratio[other];
                let more = ((share * free as f64 + random.random::<f64>()) as usize).min((room / area(other)) as usize);
                ratio[other] += more.min(free);
                room -= more.min(free) as f64 * area(other);
            }
        }
        for _ in 0..MOST_TRIMS {
            let length = self.estimates.length(&ratio);
            if length.is_finite() && length <= self.order.max_length() {
                return Some(Spread { ratio, plies });
            } else if count(&ratio) == 1 {
                break;
            }
            let dropped = *others[..last].iter().rev().chain([&first]).find(|&&other| ratio[other] > 0)?;
            ratio[dropped] -= 1;
        }
        None
    }
}

/// Plies of a marker that the plan has already join it.
pub fn add(spreads: &mut Vec<Spread>, spread: Spread) {
    match spreads.iter_mut().find(|earlier| earlier.ratio == spread.ratio) {
        Some(earlier) => earlier.plies += spread.plies,
        None => spreads.push(spread),
    }
}
