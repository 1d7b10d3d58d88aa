//! One worker's copies, which may overlap, and the record of which of them do.

pub mod disturb;
mod probe;

use fearless_simd::Simd;
use rand::rngs::SmallRng;

use self::probe::NeighbourLanes;
pub use self::probe::Probe;
use super::pairs::PairTables;
use super::quota::{OnSheet, Quota, Surplus};
use super::tuning::{
    DEPTH_OFFSET, GENTLE_RATES, RANKING_OFFSET_SHARE, SHEET_RATES, SHORTENING_RATES, WeightRates, has_few_copies,
};
use super::weights::{Weights, calmed};
use crate::geometry::{Point, Rect};
use crate::nest::bound::least_length;
use crate::nest::box_index::BoxIndex;
use crate::nest::model::{Model, PlacedCopy};
use crate::nest::plan::Pattern;
use crate::nest::region::SheetRegion;

/// A copy on one of the layout's regions.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LooseCopy {
    pub orientation: usize,
    pub region: usize,
    pub position: Point,
}

/// The index of boxes and the lists of overlaps match the copies from [`WorkingLayout::rebuild`] on, until the next
/// change by [`disturb`].
pub struct WorkingLayout {
    /// The movable ones first.
    copies: Vec<LooseCopy>,
    movable: usize,
    rooms: Vec<Rect>,
    /// The last room ends before its sheet does.
    is_cut: bool,
    /// For each copy, those that it overlaps and by how much, before weighting.
    overlaps: Vec<Vec<(u32, f32)>>,
    weights: Weights,
    random: SmallRng,
    /// A gap that every contact must keep, for when rounding keeps promising a fit that is not there.
    padding: f32,
    /// No longer part may come into the last region from another.
    longest_entrant: f64,
    /// For each region, whether it takes no part from another.
    is_locked: Vec<bool>,
    quota: Quota,
    surplus: Surplus,
    /// Estimated seconds, not yet charged to an allowance.
    worked: f64,
    neighbours: Vec<u32>,
    lanes: NeighbourLanes,
    /// In the index of boxes, each region lies this far beyond the one before.
    stride: f64,
    boxes: BoxIndex,
}

impl LooseCopy {
    pub fn placed(&self) -> PlacedCopy {
        PlacedCopy::new(self.orientation, self.position)
    }

    #[inline]
    fn on_sheet(&self, model: &Model) -> OnSheet {
        OnSheet { part: model.orientations[self.orientation].part, sheet: self.region }
    }
}

impl WorkingLayout {
    pub fn new(random: SmallRng) -> Self {
        Self {
            copies: Vec::new(),
            movable: 0,
            rooms: Vec::new(),
            is_cut: false,
            overlaps: Vec::new(),
            weights: Weights::default(),
            random,
            padding: 0.0,
            longest_entrant: f64::INFINITY,
            is_locked: Vec::new(),
            quota: Quota::default(),
            surplus: Surplus::default(),
            worked: 0.0,
            neighbours: Vec::new(),
            lanes: NeighbourLanes::default(),
            stride: 0.0,
            boxes: BoxIndex::default(),
        }
    }

    /// Takes the regions' copies and rooms. Disturb them at will, then call [`WorkingLayout::rebuild`].
    pub fn set_regions(&mut self, model: &Model, regions: &[SheetRegion]) {
        let copy = |region| {
            move |copy: &PlacedCopy| LooseCopy { orientation: copy.orientation, region, position: copy.position }
        };
        self.copies.clear();
        self.copies.extend(
            regions.iter().enumerate().flat_map(|(index, region)| region.pattern.copies.iter().map(copy(index))),
        );
        self.movable = self.copies.len();
        self.copies.extend(regions.iter().enumerate().flat_map(|(index, region)| region.fixed(model).map(copy(index))));
        self.rooms = regions.iter().map(|region| region.room).collect();
        (self.is_cut, self.longest_entrant) = (false, f64::INFINITY);
        self.is_locked = vec![false; regions.len()];
        self.overlaps.iter_mut().for_each(Vec::clear);
    }

    fn end_at(&mut self, end: f64) {
        self.rooms.last_mut().into_iter().for_each(|room| room.x1 = end);
        self.is_cut = true;
    }

    /// The movable copies of the last region.
    fn on_last_region(&mut self) -> impl Iterator<Item = &mut LooseCopy> {
        let last = self.rooms.len() - 1;
        self.copies[..self.movable].iter_mut().filter(move |copy| copy.region == last)
    }

    #[inline(always)]
    pub fn copies(&self) -> &[LooseCopy] {
        &self.copies
    }

    #[inline(always)]
    pub fn rooms(&self) -> &[Rect] {
        &self.rooms
    }

    #[inline(always)]
    pub fn random(&mut self) -> &mut SmallRng {
        &mut self.random
    }

    /// The movable copies that overlap another.
    #[inline(always)]
    pub fn overlapping(&self) -> impl Iterator<Item = usize> {
        (0..self.movable).filter(|&index| self.overlaps_any(index))
    }

    #[inline(always)]
    pub fn overlaps_any(&self, index: usize) -> bool {
        !self.overlaps[index].is_empty()
    }

    pub fn set_quota(&mut self, quota: Quota) {
        self.quota = quota;
    }

    pub fn set_padding(&mut self, padding: f32) {
        self.padding = padding;
    }

    #[inline(always)]
    pub fn charge(&mut self, seconds: f64) {
        self.worked += seconds;
    }

    /// The estimated seconds of work since the last call.
    pub fn take_work(&mut self) -> f64 {
        std::mem::take(&mut self.worked)
    }

    /// Chooses the copy that is moved next, whose weights the probes then use.
    #[inline(always)]
    pub fn focus(&mut self, index: usize) {
        self.weights.focus(index);
    }

    /// What [`WorkingLayout::find_neighbours`] found.
    #[inline(always)]
    pub fn neighbours(&self) -> &[u32] {
        &self.neighbours
    }

    /// Between the copy in focus and another.
    #[inline(always)]
    pub fn weight_against(&self, other: u32) -> f32 {
        self.weights.against(other)
    }

    /// Raises the weights of the pairs that overlap, and returns how far the layout is from having none.
    pub fn reweigh(&mut self, pairs: PairTables, sweeps_without_progress: usize) -> f32 {
        let factor = |copy: usize| pairs.cache.overlap_factor[self.copies[copy].orientation];
        let lists = self.overlaps.iter().enumerate();
        let listed = lists.flat_map(|(copy, own)| own.iter().map(move |&(other, overlap)| (copy, other, overlap)));
        let discount = if self.has_few_copies_per_region() { 0.0 } else { (1.0 - RANKING_OFFSET_SHARE) * DEPTH_OFFSET };
        let (mut sum, mut worst, mut count) = (0.0, 0.0_f32, 0);
        for (copy, other, overlap) in listed.clone() {
            sum += overlap - discount * factor(copy) * factor(other as usize);
            (worst, count) = (worst.max(overlap), count + 1);
        }
        let rates = calmed(self.weight_rates(), count / 2, sweeps_without_progress);
        self.weights.update(rates, listed.map(|(copy, other, overlap)| (copy, other, overlap / worst)));
        self.worked += 100e-9 + 3e-9 * self.overlaps.len() as f64;
        sum / 2.0
    }

    fn weight_rates(&self) -> WeightRates {
        match self.rooms.len() {
            1 if self.is_cut => SHORTENING_RATES,
            _ if self.has_few_copies_per_region() => GENTLE_RATES,
            _ => SHEET_RATES,
        }
    }

    /// Whether a plain search of all copies, on the no-fit polygons themselves, finds the overlaps that are listed for
    /// `index`. Those within rounding of a touch may go either way.
    pub fn lists_overlaps_of(&self, pairs: PairTables, index: usize) -> bool {
        let (own, bounds) = (self.copies[index], |copy: LooseCopy| copy.placed().bounds(pairs.model));
        let is_near = |other: LooseCopy| other.region == own.region && bounds(other).overlaps(bounds(own));
        self.copies.iter().enumerate().filter(|&(number, &other)| number != index && is_near(other)).all(
            |(number, other)| {
                let (no_fit, turn) = pairs.no_fit.between(other.orientation, own.orientation);
                let gap = no_fit.signed_distance((-turn).apply(own.position - other.position).to_point());
                let is_listed = self.overlaps[index].iter().any(|overlap| overlap.0 as usize == number);
                is_listed == (gap < 0.0) || gap.abs() < 100.0 * f64::from(pairs.cache.noise)
            },
        )
    }

    pub fn is_cut(&self) -> bool {
        self.is_cut
    }

    pub fn has_few_copies_per_region(&self) -> bool {
        has_few_copies(self.rooms.len(), self.movable)
    }

    /// Whether a copy may move to `region`.
    #[inline]
    pub fn admits(&self, model: &Model, copy: LooseCopy, region: usize) -> bool {
        let is_short = || {
            region + 1 < self.rooms.len()
                || least_length(model, copy.orientation, self.rooms[region]) <= self.longest_entrant
        };
        region == copy.region
            || (!self.is_locked[region] && is_short() && self.surplus.may_move(copy.on_sheet(model), region))
    }

    /// The movable copies of one region.
    pub fn pattern(&self, model: &Model, region: usize, stock: usize) -> Pattern {
        Pattern::new(
            model,
            stock,
            self.copies[..self.movable].iter().filter(|copy| copy.region == region).map(LooseCopy::placed).collect(),
        )
    }

    /// Moves the copies into their rooms, finds all overlaps, and starts the weights afresh. Returns the copies that
    /// are too large for their room.
    #[inline(always)]
    pub fn rebuild<S: Simd>(&mut self, simd: S, pairs: PairTables, probe: &mut Probe) -> Vec<usize> {
        let (model, mut too_large) = (pairs.model, Vec::new());
        for (index, copy) in self.copies[..self.movable].iter_mut().enumerate() {
            match model.inner_fit(copy.orientation, self.rooms[copy.region]) {
                Some(fit) => copy.position = clamp(copy.position, fit),
                None => too_large.push(index),
            }
        }
        self.surplus = Surplus::new(&self.quota, self.copies[..self.movable].iter().map(|copy| copy.on_sheet(model)));
        self.stride = self.rooms.iter().map(|room| room.x1).fold(0.0, f64::max) + 1.0;
        self.boxes.reset(self.rooms.iter().map(|room| room.y1).fold(self.stride * self.rooms.len() as f64, f64::max));
        for (index, copy) in self.copies.iter().enumerate() {
            self.boxes.set(index, self.indexed(copy.region, copy.placed().bounds(model)));
        }
        self.overlaps.resize(self.copies.len(), Vec::new());
        self.overlaps.iter_mut().for_each(Vec::clear);
        self.weights.reset(self.copies.len());
        for index in 0..self.movable {
            self.probe(simd, pairs, index, self.copies[index], probe);
            self.commit(model, index, probe);
        }
        too_large
    }

    /// Leaves the copies of `region` whose boxes meet `bounds` in `neighbours`, but for the copy `index`.
    #[inline(always)]
    pub fn find_neighbours<S: Simd>(&mut self, simd: S, index: usize, region: usize, bounds: Rect) {
        self.boxes.others_meeting(simd, self.indexed(region, bounds), index, &mut self.neighbours);
        // The index rounds its boxes, and among many regions they can reach into the next.
        if self.rooms.len() > 1 {
            self.neighbours.retain(|&number| self.copies[number as usize].region == region);
        }
    }

    /// Keeps a box within its region's stretch of the index.
    #[inline(always)]
    fn indexed(&self, region: usize, bounds: Rect) -> Rect {
        let [x0, x1] = [bounds.x0, bounds.x1].map(|x| x.max(0.0).min(self.stride - 0.9) + region as f64 * self.stride);
        Rect { x0, x1, ..bounds }
    }

    /// Puts a copy where it was probed.
    #[inline]
    pub fn commit(&mut self, model: &Model, index: usize, probe: &Probe) {
        if self.copies[index].region != probe.copy.region {
            self.surplus.add(self.copies[index].on_sheet(model), -1);
            self.surplus.add(probe.copy.on_sheet(model), 1);
        }
        self.copies[index] = probe.copy;
        self.boxes.set(index, self.indexed(probe.copy.region, probe.copy.placed().bounds(model)));
        while let Some((other, _)) = self.overlaps[index].pop() {
            self.overlaps[other as usize].retain(|overlap| overlap.0 as usize != index);
        }
        for &(other, overlap) in &probe.overlaps {
            self.overlaps[index].push((other, overlap));
            self.overlaps[other as usize].push((index as u32, overlap));
        }
    }
}

#[inline(always)]
pub fn clamp(point: Point, fit: Rect) -> Point {
    let within = |value: f64, low: f64, high: f64| value.max(low).min(high);
    Point::new(within(point.x, fit.x0, fit.x1), within(point.y, fit.y0, fit.y1))
}
