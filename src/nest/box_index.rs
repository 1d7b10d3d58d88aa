//! Finds the boxes that meet a given one, 32 at a time.
//!
//! Coordinates are rounded to 16 bits, which keeps their order: a query may return too much, never too little.

use fearless_simd::{i16x32, prelude::*};

use crate::geometry::Rect;

const LANES: usize = 32;

#[derive(Clone)]
#[repr(align(64))]
struct BoxBlock {
    low: [[i16; LANES]; 2],
    high: [[i16; LANES]; 2],
}

const EMPTY: BoxBlock = BoxBlock { low: [[i16::MAX; LANES]; 2], high: [[i16::MIN; LANES]; 2] };

#[derive(Clone, Default)]
pub struct BoxIndex {
    blocks: Vec<BoxBlock>,
    scale: f64,
}

impl BoxIndex {
    /// Boxes further than `extent` from the origin are still found, but slowly.
    pub fn reset(&mut self, extent: f64) {
        self.blocks.clear();
        self.scale = f64::from(i16::MAX) / extent;
    }

    #[inline(always)]
    pub fn set(&mut self, index: usize, bounds: Rect) {
        if index / LANES >= self.blocks.len() {
            self.blocks.resize(index / LANES + 1, EMPTY);
        }
        let [x0, y0, x1, y1] = self.round(bounds);
        let (block, lane) = (&mut self.blocks[index / LANES], index % LANES);
        [block.low[0][lane], block.low[1][lane], block.high[0][lane], block.high[1][lane]] = [x0, y0, x1, y1];
    }

    /// Replaces the contents of `found`.
    #[inline(always)]
    pub fn meeting<S: Simd>(&self, simd: S, bounds: Rect, found: &mut Vec<u32>) {
        self.others_meeting(simd, bounds, usize::MAX, found);
    }

    /// The same, without the box `own`.
    #[inline(always)]
    pub fn others_meeting<S: Simd>(&self, simd: S, bounds: Rect, own: usize, found: &mut Vec<u32>) {
        let [x0, y0, x1, y1] = self.round(bounds);
        found.clear();
        // The end of each list of lanes is a branch that cannot be predicted, so two blocks share one.
        for (index, blocks) in self.blocks.chunks(2).enumerate() {
            let (first, mut lanes) = (index * 2 * LANES, 0);
            for (at, block) in blocks.iter().enumerate() {
                let along = i16x32::load_array_ref(simd, &block.low[0]).simd_le(x1)
                    & i16x32::load_array_ref(simd, &block.high[0]).simd_ge(x0);
                let across = i16x32::load_array_ref(simd, &block.low[1]).simd_le(y1)
                    & i16x32::load_array_ref(simd, &block.high[1]).simd_ge(y0);
                lanes |= (along & across).to_bitmask() << (at * LANES);
            }
            lanes &= !(u64::from(own / (2 * LANES) == index) << (own % (2 * LANES)));
            while lanes != 0 {
                found.push(first as u32 + lanes.trailing_zeros());
                lanes &= lanes - 1;
            }
        }
    }

    /// Stays clear of the extremes, which mark an empty lane.
    #[inline(always)]
    fn round(&self, Rect { x0, y0, x1, y1 }: Rect) -> [i16; 4] {
        [x0, y0, x1, y1].map(|value| (value * self.scale).clamp(-32_000.0, 32_000.0) as i16)
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};
    use rand::prelude::*;

    use super::*;

    #[test]
    fn finds_every_box_that_a_plain_search_finds_and_no_distant_one() {
        let mut random = SmallRng::seed_from_u64(1);
        let mut random_box =
            || Rect::from_origin_size((random.random_range(-5.0..50.0), random.random_range(-5.0..20.0)), (4.0, 3.0));
        let boxes: Vec<_> = (0..100).map(|_| random_box()).collect();
        let (mut index, mut found) = (BoxIndex::default(), Vec::new());
        index.reset(60.0);
        boxes.iter().enumerate().for_each(|(at, &bounds)| index.set(at, bounds));
        for level in [Level::new(), Level::baseline()] {
            for query in (0..100).map(|_| random_box()) {
                dispatch!(level, simd => index.meeting(simd, query, &mut found));
                assert!((0..100).all(|at| !boxes[at as usize].overlaps(query) || found.contains(&at)));
                assert!(found.iter().all(|&at| boxes[at as usize].overlaps(query.inflate(0.01, 0.01))));
            }
            for (own, &query) in boxes.iter().enumerate() {
                let mut others = Vec::new();
                dispatch!(level, simd => index.meeting(simd, query, &mut found));
                dispatch!(level, simd => index.others_meeting(simd, query, own, &mut others));
                found.retain(|&at| at as usize != own);
                assert_eq!(others, found);
            }
        }
    }
}
