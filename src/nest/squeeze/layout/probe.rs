//! What a copy would meet at one position. The search spends more time here than anywhere else.

use fearless_simd::{f32x16, prelude::*, u32x16};

use super::super::field::{LANE_NUMBERS, LANES, NearestEdges, SignedDistances, set_lanes};
use super::super::lines::{HalfPlaneLanes, HalfPlanes};
use super::super::pairs::PairTables;
use super::super::tuning::{DEPTH_OFFSET, NEAR};
use super::{LooseCopy, WorkingLayout};

const SECONDS_PER_PROBE: f64 = 150e-9;
const SECONDS_PER_NEIGHBOUR: f64 = 40e-9;

#[derive(Default)]
pub struct Probe {
    pub copy: LooseCopy,
    /// The weighted sum of its overlaps.
    pub cost: f32,
    pub overlaps: Vec<(u32, f32)>,
    pub lines: HalfPlanes,
}

/// Scratch space for sixteen neighbours.
#[derive(Default)]
#[repr(align(64))]
pub struct NeighbourLanes {
    edges: NearestEdges,
    /// The turn from each one's field to the sheet.
    cosine: [f32; LANES],
    sine: [f32; LANES],
    overlap_factor: [f32; LANES],
    weight: [f32; LANES],
    copy: [u32; LANES],
}

impl WorkingLayout {
    /// Finds what the copy `index`, which must be in focus, would meet as `copy`.
    #[inline(always)]
    pub fn probe<S: Simd>(&mut self, simd: S, pairs: PairTables, index: usize, copy: LooseCopy, probe: &mut Probe) {
        simd.vectorize(
            #[inline(always)]
            || {
                let near = f64::from(NEAR);
                self.find_neighbours(simd, index, copy.region, copy.placed().bounds(pairs.model).inflate(near, near));
                (probe.copy, probe.cost) = (copy, 0.0);
                probe.overlaps.clear();
                probe.lines.clear();
                for numbers in self.neighbours.chunks(LANES) {
                    let lanes = &mut self.lanes;
                    for (slot, &number) in numbers.iter().enumerate() {
                        let other = &self.copies[number as usize];
                        let (field, turn) = pairs.field(other.orientation, copy.orientation);
                        let ([cosine, sine], offset) = (turn.cosine_and_sine(), copy.position - other.position);
                        let (x, y) = (offset.x as f32, offset.y as f32);
                        field.find_nearest(
                            simd,
                            [cosine * x + sine * y, cosine * y - sine * x],
                            &mut lanes.edges,
                            slot,
                        );
                        (lanes.cosine[slot], lanes.sine[slot], lanes.copy[slot]) = (cosine, sine, number);
                        lanes.overlap_factor[slot] = pairs.cache.overlap_factor[other.orientation];
                        lanes.weight[slot] = self.weights.against(number);
                    }
                    lanes.add_to(simd, pairs, numbers.len(), self.padding, probe);
                }
                self.worked += SECONDS_PER_PROBE + SECONDS_PER_NEIGHBOUR * self.neighbours.len() as f64;
            },
        );
    }
}

impl NeighbourLanes {
    /// Adds the overlaps and lines of the first `count` lanes to `probe`.
    #[inline(always)]
    fn add_to<S: Simd>(&self, simd: S, pairs: PairTables, count: usize, padding: f32, probe: &mut Probe) {
        let (noise, is_used) = (pairs.cache.noise, f32x16::load_array(simd, LANE_NUMBERS).simd_lt(count as f32));
        let SignedDistances { distance, normal: [x, y] } = self.edges.measure(simd, noise);
        let (cosine, sine) = (f32x16::load_array_ref(simd, &self.cosine), f32x16::load_array_ref(simd, &self.sine));
        let factor =
            f32x16::load_array_ref(simd, &self.overlap_factor) * pairs.cache.overlap_factor[probe.copy.orientation];
        let (gap, weight) = (distance - padding, f32x16::load_array_ref(simd, &self.weight) * factor);
        let (overlaps, depth) = (gap.simd_lt(-noise) & is_used, -gap + DEPTH_OFFSET);
        probe.cost += overlaps.select(weight * depth, f32x16::splat(simd, 0.0)).reduce_sum();
        let lines = HalfPlaneLanes {
            normal: [cosine * x - sine * y, sine * x + cosine * y],
            gap,
            weight,
            copy: u32x16::load_array_ref(simd, &self.copy),
        };
        probe.lines.extend(&lines, gap.simd_lt(2.0 * NEAR) & is_used);
        let unweighted = (factor * depth).to_array();
        for lane in set_lanes(overlaps) {
            probe.overlaps.push((self.copy[lane], unweighted[lane]));
        }
    }
}
