//! A no-fit polygon as a signed distance: how deep two parts overlap, and the shortest way out.

use fearless_simd::{f32x16, i32x16, mask32x16, prelude::*, u32x16};

use crate::geometry::Point;

pub const LANES: usize = 16;
pub const LANE_NUMBERS: [f32; LANES] = [0., 1., 2., 3., 4., 5., 6., 7., 8., 9., 10., 11., 12., 13., 14., 15.];

/// Sixteen edges. Each keeps its end's y, so that neighbours agree exactly on which of them a ray crosses.
#[derive(Clone)]
#[repr(align(64))]
struct EdgeBlock {
    x: [f32; LANES],
    y: [f32; LANES],
    run: [f32; LANES],
    end_y: [f32; LANES],
    inverse_square: [f32; LANES],
}

pub struct Field {
    blocks: Box<[EdgeBlock]>,
}

/// For up to sixteen points, each in a field of its own, the edge that is nearest.
///
/// Finding the edges has no branch that depends on them, and all are measured at once, so the searches overlap in the
/// processor.
#[derive(Default)]
#[repr(align(64))]
pub struct NearestEdges {
    /// From the edge's start to the point.
    offset_x: [f32; LANES],
    offset_y: [f32; LANES],
    run: [f32; LANES],
    rise: [f32; LANES],
    inverse_square: [f32; LANES],
    /// One for a point inside, and zero for one outside.
    insides: [u32; LANES],
}

/// The ways from sixteen points to their nearest boundaries.
pub struct SignedDistances<S: Simd> {
    /// Negative inside.
    pub distance: f32x16<S>,
    /// The unit direction in which the distance grows.
    pub normal: [f32x16<S>; 2],
}

/// The numbers of the lanes that are true.
#[inline(always)]
pub fn set_lanes<S: Simd>(mask: mask32x16<S>) -> impl Iterator<Item = usize> {
    let mut bits = mask.to_bitmask();
    std::iter::from_fn(move || {
        let lane = (bits != 0).then(|| bits.trailing_zeros() as usize % LANES)?;
        bits &= bits - 1;
        Some(lane)
    })
}

/// One edge against sixteen points, or sixteen edges against one point: the squared distance, and whether the edge
/// crosses the ray towards +x.
#[inline(always)]
pub fn against_edge<S: Simd>(
    x: f32x16<S>,
    y: f32x16<S>,
    [start_x, start_y, run, end_y, inverse_square]: [f32x16<S>; 5],
) -> (f32x16<S>, mask32x16<S>) {
    let (offset_x, offset_y, rise) = (x - start_x, y - start_y, end_y - start_y);
    let share = (offset_x.mul_add(run, offset_y * rise) * inverse_square).max(0.0).min(1.0);
    let (away_x, away_y) = (share.mul_sub(run, offset_x), share.mul_sub(rise, offset_y));
    let (starts_above, ends_above) = (start_y.simd_gt(y), end_y.simd_gt(y));
    let is_left = (run * offset_y).simd_gt(rise * offset_x);
    (away_x.mul_add(away_x, away_y * away_y), (starts_above ^ ends_above) & (is_left ^ starts_above))
}

impl Field {
    pub fn new(edges: &[(Point, Point)]) -> Self {
        // Unused lanes hold a point that is far from everything.
        let far = EdgeBlock {
            x: [1e9; LANES],
            y: [1e9; LANES],
            run: [0.0; LANES],
            end_y: [1e9; LANES],
            inverse_square: [0.0; LANES],
        };
        let mut blocks = vec![far; edges.len().div_ceil(LANES).max(1)];
        for (index, (start, end)) in edges.iter().enumerate() {
            let (block, lane) = (&mut blocks[index / LANES], index % LANES);
            [block.x[lane], block.y[lane], block.run[lane], block.end_y[lane]] =
                [start.x, start.y, end.x - start.x, end.y].map(|value| value as f32);
            let square = block.run[lane].powi(2) + (block.end_y[lane] - block.y[lane]).powi(2);
            // An edge that is too short to have a direction still counts for the crossings.
            block.inverse_square[lane] = if square < 1e-12 { 0.0 } else { square.recip() };
        }
        Self { blocks: blocks.into() }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.blocks)
    }

    /// Puts the edge that is nearest to a point into the lane `slot` of `found`.
    #[inline(always)]
    pub fn find_nearest<S: Simd>(&self, simd: S, [x, y]: [f32; 2], found: &mut NearestEdges, slot: usize) {
        // Positive floats sort as their bits do, so an edge's number can ride in the lowest bits of its distance.
        let number_bits = (self.blocks.len() * LANES).next_power_of_two() as i32 - 1;
        let mut numbers = i32x16::from_fn(simd, |lane| lane as i32);
        let (mut nearest, mut crossings) = (i32x16::splat(simd, i32::MAX), mask32x16::splat(simd, false));
        for block in &self.blocks {
            let edges = [
                f32x16::load_array_ref(simd, &block.x),
                f32x16::load_array_ref(simd, &block.y),
                f32x16::load_array_ref(simd, &block.run),
                f32x16::load_array_ref(simd, &block.end_y),
                f32x16::load_array_ref(simd, &block.inverse_square),
            ];
            let (square, crosses) = against_edge(f32x16::splat(simd, x), f32x16::splat(simd, y), edges);
            nearest = nearest.min((square.bitcast::<i32x16<S>>() & !number_bits) | numbers);
            crossings ^= crosses;
            numbers += LANES as i32;
        }
        let number = (nearest.reduce_min() & number_bits) as usize;
        let (block, lane, slot) = (&self.blocks[number / LANES], number % LANES, slot % LANES);
        (found.offset_x[slot], found.offset_y[slot]) = (x - block.x[lane], y - block.y[lane]);
        (found.run[slot], found.rise[slot]) = (block.run[lane], block.end_y[lane] - block.y[lane]);
        found.inverse_square[slot] = block.inverse_square[lane];
        found.insides[slot] = crossings.to_bitmask().count_ones() % 2;
    }
}

impl NearestEdges {
    /// Within `noise` of the boundary, the side is uncertain and the normal is the nearest edge's own.
    #[inline(always)]
    pub fn measure<S: Simd>(&self, simd: S, noise: f32) -> SignedDistances<S> {
        let (offset_x, offset_y) =
            (f32x16::load_array_ref(simd, &self.offset_x), f32x16::load_array_ref(simd, &self.offset_y));
        let (run, rise) = (f32x16::load_array_ref(simd, &self.run), f32x16::load_array_ref(simd, &self.rise));
        let (inverse_square, one) = (f32x16::load_array_ref(simd, &self.inverse_square), f32x16::splat(simd, 1.0));
        let side = u32x16::load_array_ref(simd, &self.insides).simd_eq(0).select(one, -one);
        let share = (offset_x * run + offset_y * rise) * inverse_square;
        let within = share.max(0.0).min(1.0);
        let (away_x, away_y) = (offset_x - within * run, offset_y - within * rise);
        let distance = (away_x * away_x + away_y * away_y).sqrt();
        // Close to an edge, its own normal is far more accurate than the way to it.
        let is_touching = distance.simd_le(noise);
        let takes_own = (share.simd_gt(0.0) & share.simd_lt(1.0)) | is_touching;
        let facing = is_touching.select(one, side * (away_x * rise - away_y * run));
        let (own, away) = (inverse_square.sqrt().copysign(facing), side / distance);
        SignedDistances {
            distance: side * distance,
            normal: [takes_own.select(rise * own, away_x * away), takes_own.select(-run * own, away_y * away)],
        }
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};
    use rand::prelude::*;

    use super::*;
    use crate::geometry::testing::random_polygon;
    use crate::geometry::{NoFit, Vec2};

    #[test]
    fn agrees_with_a_plain_search_and_its_normal_leads_to_the_boundary() {
        let mut random = SmallRng::seed_from_u64(1);
        for level in [Level::new(), Level::baseline()].repeat(10) {
            let no_fit = NoFit::new(&random_polygon(&mut random, 1.0), &random_polygon(&mut random, 0.3), 1e-10);
            let (field, mut found) = (Field::new(no_fit.edges()), NearestEdges::default());
            for slot in (0..LANES).cycle().take(50) {
                let point = Point::new(random.random_range(-1.5..1.5), random.random_range(-1.5..1.5));
                let (distance, normal) = dispatch!(level, simd => {
                    field.find_nearest(simd, [point.x as f32, point.y as f32], &mut found, slot);
                    let SignedDistances { distance, normal } = found.measure(simd, 1e-5);
                    (distance[slot], normal.map(|axis| axis[slot]))
                });
                assert!((f64::from(distance) - no_fit.signed_distance(point)).abs() < 1e-4);
                let landing = point - Vec2::new(normal[0].into(), normal[1].into()) * f64::from(distance);
                assert!(no_fit.signed_distance(landing).abs() < 1e-4);
            }
        }
    }
}
