//! What all workers share: the distance fields and cost maps of every pair, built on first use.

use fearless_simd::Simd;

use super::cost_map::CostMap;
use super::field::{Clearance, Field};
use super::tuning::{LENGTH_SHARE, PITCH, PITCH_POWER, SIZE_POWER};
use crate::geometry::Vec2;
use crate::nest::lazy_table::LazyTable;
use crate::nest::model::Model;
use crate::nest::no_fit_table::{NoFitTable, Pairing};

/// A map of more cells than this on a side takes too long to build, so the lattice is coarser on such jobs.
const MOST_CELLS: f64 = 400.0;
/// A remnant's frame is huge, but an overlap with it is no worse than with a large part.
const LARGEST_SIZE: f32 = 4.0;
/// About a compact part's size, for half the diagonal of its box.
const SIZE_PER_RADIUS: f32 = 1.2;

pub struct Tables {
    fields: LazyTable<Field>,
    maps: LazyTable<CostMap>,
    /// For each variant, its factor in the cost of an overlap.
    pub bulk: Vec<f32>,
    /// For each variant, the pitch of the lattice on which it looks for a place.
    pub pitch: Vec<f32>,
    /// Single precision cannot tell an overlap of less than this from a touch.
    pub noise: f32,
    /// There are too many pairs to build in the time, so bodies stay among the neighbours that they know.
    pub is_scarce: bool,
}

#[derive(Clone, Copy)]
pub struct Terrain<'a> {
    pub model: &'a Model<'a>,
    pub no_fit: &'a NoFitTable<'a>,
    pub tables: &'a Tables,
}

impl Tables {
    pub fn new(model: &Model, core_seconds: f64) -> Self {
        let sizes = model.variants.iter().map(|variant| model.forms[variant.form].coarse.area().sqrt() as f32);
        let longest = model.variants.iter().map(|variant| 2.0 * variant.half.x.max(variant.half.y)).fold(1.0, f64::max);
        Self {
            fields: LazyTable::new(model.forms.len(), 4 * model.forms.len()),
            maps: LazyTable::new(model.forms.len(), 4 * model.forms.len()),
            bulk: sizes.clone().zip(&model.variants).map(|(size, variant)| bulk(size, variant.half)).collect(),
            pitch: sizes.map(|size| (PITCH * size.powf(PITCH_POWER)).max((longest / MOST_CELLS) as f32)).collect(),
            noise: 2e-6 * longest as f32,
            is_scarce: model.no_fit_seconds > core_seconds,
        }
    }

    pub fn trim(&mut self) {
        self.fields.trim();
        self.maps.trim();
    }
}

/// `size` is the root of a part's area, and `half` is half its box.
fn bulk(size: f32, half: Vec2) -> f32 {
    let by_length = SIZE_PER_RADIUS * half.length() as f32;
    (size.powf(1.0 - LENGTH_SHARE) * by_length.powf(LENGTH_SHARE)).min(LARGEST_SIZE).powf(SIZE_POWER)
}

impl Terrain<'_> {
    /// The tables can only be emptied between rounds.
    pub fn is_full(&self) -> bool {
        self.no_fit.is_full() || self.tables.fields.is_full() || self.tables.maps.is_full()
    }

    /// For the variant `moving` at `offset` from the variant `fixed`.
    #[inline(always)]
    pub fn clearance<S: Simd>(&self, simd: S, fixed: usize, moving: usize, offset: Vec2) -> Clearance {
        let (pairing, turn) = Pairing::of(&self.model.variants[fixed], &self.model.variants[moving]);
        let field = self.tables.fields.get(pairing.fixed, pairing.column(), || {
            let field = Field::new(self.no_fit.get(pairing).edges());
            let bytes = field.bytes();
            (field, bytes)
        });
        let ([cosine, sine], x, y) = (turn.cosine_and_sine(), offset.x as f32, offset.y as f32);
        let Clearance { distance, normal: [x, y] } =
            field.clearance(simd, [cosine * x + sine * y, cosine * y - sine * x], self.tables.noise);
        Clearance { distance, normal: [cosine * x - sine * y, sine * x + cosine * y] }
    }

    /// Seen with the quarter turn of `moving` undone, so that all its turns share one set of maps.
    #[inline(always)]
    pub fn map<S: Simd>(&self, simd: S, fixed: usize, moving: usize) -> &CostMap {
        let (other, own) = (&self.model.variants[fixed], &self.model.variants[moving]);
        self.tables.maps.get(own.form, 4 * other.form + (other.quarter - own.quarter).index(), || {
            let (no_fit, turn) = self.no_fit.between(fixed, moving);
            let turn = turn - own.quarter;
            let edges = no_fit.edges().iter().map(|(start, end)| {
                let (start, end) = (turn.apply(start.to_vec2()), turn.apply(end.to_vec2()));
                [start.x, start.y, end.x, end.y].map(|value| value as f32)
            });
            let (edges, half) = (edges.collect::<Vec<_>>(), own.quarter.extent(other.half + own.half));
            let map = simd.vectorize(
                #[inline(always)]
                || CostMap::new(simd, &edges, [half.x as f32, half.y as f32], self.tables.pitch[moving]),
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
        let rectangle = |length: f64, width: f64| bulk((length * width).sqrt() as f32, Vec2::new(length, width) / 2.0);
        assert!(rectangle(3.0, 0.03) > 2.0 * rectangle(0.3, 0.3));
        assert!(rectangle(3.0, 0.03) < rectangle(3.0, 3.0) / 2.0);
    }
}
