//! What all workers share: the distance fields and cost maps of every pair, built on first use.

use fearless_simd::Simd;

use super::cost_map::CostMap;
use super::field::Field;
use super::tuning::{LENGTH_SHARE, PITCH, PITCH_POWER, SIZE_POWER};
use crate::geometry::Vec2;
use crate::nest::lazy_table::LazyTable;
use crate::nest::model::{Model, Quarter, Turns};
use crate::nest::no_fit_table::{NoFitTable, Pairing};

/// A map of more cells than this on a side takes too long to build, so the raster is coarser on such jobs.
const MOST_CELLS: f64 = 400.0;
/// A remnant's frame is huge, but an overlap with it is no worse than with a large part.
const LARGEST_SIZE: f32 = 4.0;
/// About a compact part's size, for half the diagonal of its box.
const SIZE_PER_RADIUS: f32 = 1.2;

pub struct PairCache {
    fields: LazyTable<Field>,
    maps: LazyTable<CostMap>,
    /// For each orientation, its factor in the cost of an overlap.
    pub overlap_factor: Vec<f32>,
    /// For each orientation, the pitch of the raster on which it looks for a position.
    pub pitch: Vec<f32>,
    /// Single precision cannot tell an overlap of less than this from a touch.
    pub noise: f32,
    /// There are too many pairs to build in the time, so copies stay among the neighbours that they know.
    pub has_too_many_pairs: bool,
    /// The orientations that a move may give to a copy.
    pub turns: Turns,
}

#[derive(Clone, Copy)]
pub struct PairTables<'a> {
    pub model: &'a Model<'a>,
    pub no_fit: &'a NoFitTable<'a>,
    pub cache: &'a PairCache,
}

impl PairCache {
    pub fn new(model: &Model, core_seconds: f64) -> Self {
        let sizes = model
            .orientations
            .iter()
            .map(|orientation| model.outlines[orientation.outline].coarse.area().sqrt() as f32);
        let longest = model
            .orientations
            .iter()
            .map(|orientation| 2.0 * orientation.half.x.max(orientation.half.y))
            .fold(1.0, f64::max);
        Self {
            fields: LazyTable::new(model.outlines.len(), 4 * model.outlines.len()),
            maps: LazyTable::new(model.outlines.len(), 4 * model.outlines.len()),
            overlap_factor: sizes
                .clone()
                .zip(&model.orientations)
                .map(|(size, orientation)| overlap_factor(size, orientation.half))
                .collect(),
            pitch: sizes.map(|size| (PITCH * size.powf(PITCH_POWER)).max((longest / MOST_CELLS) as f32)).collect(),
            noise: 2e-6 * longest as f32,
            has_too_many_pairs: model.no_fit_seconds > core_seconds,
            turns: Turns::Usual,
        }
    }

    pub fn trim(&mut self) {
        self.fields.trim();
        self.maps.trim();
    }
}

/// `size` is the root of a part's area, and `half` is half its box.
fn overlap_factor(size: f32, half: Vec2) -> f32 {
    let by_length = SIZE_PER_RADIUS * half.length() as f32;
    (size.powf(1.0 - LENGTH_SHARE) * by_length.powf(LENGTH_SHARE)).min(LARGEST_SIZE).powf(SIZE_POWER)
}

impl<'a> PairTables<'a> {
    /// The cache can only be emptied between rounds.
    pub fn is_full(&self) -> bool {
        self.no_fit.is_full() || self.cache.fields.is_full() || self.cache.maps.is_full()
    }

    /// The field of two orientations is the returned one after the returned turn.
    #[inline(always)]
    pub fn field(&self, fixed: usize, moving: usize) -> (&'a Field, Quarter) {
        let (pairing, turn) = Pairing::of(&self.model.orientations[fixed], &self.model.orientations[moving]);
        let field = self.cache.fields.get(pairing.fixed, pairing.column(), || {
            let field = Field::new(self.no_fit.get(pairing).edges());
            let bytes = field.bytes();
            (field, bytes)
        });
        (field, turn)
    }

    /// Seen with the quarter turn of `moving` undone, so that all its turns share one set of maps.
    #[inline(always)]
    pub fn map<S: Simd>(&self, simd: S, fixed: usize, moving: usize) -> &CostMap {
        let (other, own) = (&self.model.orientations[fixed], &self.model.orientations[moving]);
        self.cache.maps.get(own.outline, 4 * other.outline + (other.quarter - own.quarter).index(), || {
            let (no_fit, turn) = self.no_fit.between(fixed, moving);
            let turn = turn - own.quarter;
            let edges = no_fit.edges().iter().map(|(start, end)| {
                let (start, end) = (turn.apply(start.to_vec2()), turn.apply(end.to_vec2()));
                [start.x, start.y, end.x, end.y].map(|value| value as f32)
            });
            // Most of a frame's no-fit polygon lies beyond the sheet, where no window reads it.
            let slack = Vec2::splat(2.0 * f64::from(self.cache.pitch[moving]));
            let within = |opening: Vec2| (opening - own.half).to_size().max(Default::default()).to_vec2() + slack;
            let half = self.model.outlines[other.outline].opening.map_or(other.half + own.half, within);
            let (edges, half) = (edges.collect::<Vec<_>>(), own.quarter.extent(half));
            let map = simd.vectorize(
                #[inline(always)]
                || CostMap::new(simd, &edges, [half.x as f32, half.y as f32], self.cache.pitch[moving]),
            );
            let bytes = map.bytes();
            (map, bytes)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slender_part_weighs_more_than_a_square_of_its_area_and_less_than_one_of_its_length() {
        let rectangle =
            |length: f64, width: f64| overlap_factor((length * width).sqrt() as f32, Vec2::new(length, width) / 2.0);
        assert!(rectangle(3.0, 0.03) > 2.0 * rectangle(0.3, 0.3));
        assert!(rectangle(3.0, 0.03) < rectangle(3.0, 3.0) / 2.0);
    }
}
