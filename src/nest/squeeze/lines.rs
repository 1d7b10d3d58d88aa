//! A copy's surroundings as half-planes, each bounded by a *line*, and the cheapest step among them.

use fearless_simd::{f32x16, mask32x16, prelude::*, u32x16};

use super::field::{LANE_NUMBERS, LANES, set_lanes};
use super::tuning::DEPTH_OFFSET;

/// Leaves lanes for a wall along each axis.
const MOST_LINES: usize = LANES - 2;
/// More corners than this are rare, and not worth scoring.
const MOST_CANDIDATES: usize = 6 * LANES;

/// After a step, the gap is `gap + normal . step`.
#[derive(Clone, Copy)]
pub struct HalfPlane {
    pub normal: [f32; 2],
    pub gap: f32,
    pub weight: f32,
    pub copy: u32,
}

/// Sixteen lines.
#[derive(Clone, Copy)]
pub struct HalfPlaneLanes<S: Simd> {
    pub normal: [f32x16<S>; 2],
    pub gap: f32x16<S>,
    pub weight: f32x16<S>,
    pub copy: u32x16<S>,
}

#[derive(Default)]
#[repr(align(64))]
pub struct HalfPlanes {
    normal_x: [f32; LANES],
    normal_y: [f32; LANES],
    gap: [f32; LANES],
    weight: [f32; LANES],
    copy: [u32; LANES],
    count: usize,
}

/// The steps that are open to a copy.
#[derive(Clone, Copy)]
pub struct StepLimits {
    /// What the walls allow along each axis.
    pub low: [f32; 2],
    pub high: [f32; 2],
    /// How far the lines are trusted.
    pub radius: f32,
    /// A line may be crossed by this much for free.
    pub noise: f32,
}

/// Room for the corners that are scored.
pub struct Corners([[f32; MOST_CANDIDATES + LANES]; 2]);

impl Default for Corners {
    fn default() -> Self {
        Self([[0.0; MOST_CANDIDATES + LANES]; 2])
    }
}

impl HalfPlane {
    #[inline(always)]
    pub fn after(self, [x, y]: [f32; 2]) -> Self {
        Self { gap: self.gap + self.normal[0] * x + self.normal[1] * y, ..self }
    }
}

impl HalfPlanes {
    #[inline(always)]
    pub fn clear(&mut self) {
        self.count = 0;
    }

    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = HalfPlane> + '_ {
        (0..self.count.min(LANES)).map(|lane| HalfPlane {
            normal: [self.normal_x[lane], self.normal_y[lane]],
            gap: self.gap[lane],
            weight: self.weight[lane],
            copy: self.copy[lane],
        })
    }

    /// Adds the chosen lanes.
    #[inline(always)]
    pub fn extend<S: Simd>(&mut self, lines: &HalfPlaneLanes<S>, chosen: mask32x16<S>) {
        let (HalfPlaneLanes { normal: [x, y], gap, weight, copy }, bits) = (*lines, chosen.to_bitmask());
        if self.count == 0 && bits.count_ones() as usize <= MOST_LINES {
            x.compress(chosen).store_array(&mut self.normal_x);
            y.compress(chosen).store_array(&mut self.normal_y);
            gap.compress(chosen).store_array(&mut self.gap);
            weight.compress(chosen).store_array(&mut self.weight);
            copy.compress(chosen).store_array(&mut self.copy);
            self.count = bits.count_ones() as usize;
            return;
        }
        for lane in set_lanes(chosen) {
            self.push(HalfPlane { normal: [x[lane], y[lane]], gap: gap[lane], weight: weight[lane], copy: copy[lane] });
        }
    }

    /// When there are too many, the furthest gives way.
    #[inline(always)]
    pub fn push(&mut self, line: HalfPlane) {
        if self.count < MOST_LINES {
            self.set(self.count, line);
            self.count += 1;
        } else if let Some(furthest) = (0..MOST_LINES)
            .max_by(|&a, &b| self.gap[a].total_cmp(&self.gap[b]))
            .filter(|&lane| self.gap[lane] > line.gap)
        {
            self.set(furthest, line);
        }
    }

    #[inline(always)]
    fn set(&mut self, lane: usize, line: HalfPlane) {
        let lane = lane % LANES;
        [self.normal_x[lane], self.normal_y[lane]] = line.normal;
        (self.gap[lane], self.weight[lane], self.copy[lane]) = (line.gap, line.weight, line.copy);
    }

    /// The step that lowers the cost most, and by how much.
    ///
    /// The cost is linear between the lines, so the best step ends on a line that is crossed now, or where two meet.
    #[inline(always)]
    pub fn best_step<S: Simd>(
        &mut self,
        simd: S,
        limits: StepLimits,
        candidates: &mut Corners,
    ) -> Option<([f32; 2], f32)> {
        let (StepLimits { radius, noise, .. }, found) = (limits, self.find_corners(simd, limits, candidates));
        let cost: f32 =
            self.iter().map(|line| if line.gap < -noise { line.weight * (DEPTH_OFFSET - line.gap) } else { 0.0 }).sum();
        let (mut best, mut least) = (None, 0.999 * cost);
        for start in (0..found).step_by(LANES) {
            let x =
                f32x16::from_slice(simd, &candidates.0[0][start..start + LANES]).max(limits.low[0]).min(limits.high[0]);
            let y =
                f32x16::from_slice(simd, &candidates.0[1][start..start + LANES]).max(limits.low[1]).min(limits.high[1]);
            // Of equal steps, the shorter is likelier to hold.
            let mut costs = x.mul_add(x, y * y) * (1e-4 * cost / (radius * radius));
            for lane in 0..self.count.min(LANES) {
                let gap = x.mul_add(self.normal_x[lane], y.mul_add(self.normal_y[lane], self.gap[lane]));
                costs = gap.simd_lt(-noise).select((gap - DEPTH_OFFSET).mul_add(-self.weight[lane], costs), costs);
            }
            let costs = f32x16::load_array(simd, LANE_NUMBERS)
                .simd_lt((found - start) as f32)
                .select(costs, f32x16::splat(simd, f32::MAX));
            let cheapest = costs.reduce_min();
            if cheapest < least {
                let lane = costs.simd_eq(cheapest).to_bitmask().trailing_zeros() as usize % LANES;
                (best, least) = (Some([x[lane], y[lane]]), cheapest);
            }
        }
        best.map(|step| (step, cost - least))
    }

    #[inline(always)]
    fn find_corners<S: Simd>(&mut self, simd: S, limits: StepLimits, candidates: &mut Corners) -> usize {
        let (StepLimits { radius, noise, .. }, mut count) = (limits, self.count);
        for axis in 0..2 {
            let (sign, gap) = if -limits.low[axis] < limits.high[axis] {
                (1.0, -limits.low[axis])
            } else {
                (-1.0, limits.high[axis])
            };
            self.set(
                count,
                HalfPlane {
                    normal: if axis == 0 { [sign, 0.0] } else { [0.0, sign] },
                    gap,
                    weight: 0.0,
                    copy: u32::MAX,
                },
            );
            count += usize::from(gap < radius);
        }
        let (normal_x, normal_y) =
            (f32x16::load_array_ref(simd, &self.normal_x), f32x16::load_array_ref(simd, &self.normal_y));
        let (gap, lanes) = (f32x16::load_array_ref(simd, &self.gap), f32x16::load_array(simd, LANE_NUMBERS));
        let is_crossed = gap.simd_lt(-noise) & gap.simd_gt(-2.0 * radius) & lanes.simd_lt(count as f32);
        let mut found = candidates.keep(0, -gap * normal_x, -gap * normal_y, is_crossed);
        for lane in 1..count.min(LANES) {
            let (own_x, own_y, own_gap) = (self.normal_x[lane], self.normal_y[lane], self.gap[lane]);
            let determinant = normal_y * own_x - normal_x * own_y;
            let inverse = determinant.recip();
            let (x, y) = ((gap * own_y - normal_y * own_gap) * inverse, (normal_x * own_gap - gap * own_x) * inverse);
            let is_near = determinant.abs().simd_gt(1e-3)
                & x.mul_add(x, y * y).simd_lt(radius * radius)
                & lanes.simd_lt(lane as f32);
            found = candidates.keep(found, x, y, is_near);
        }
        found
    }
}

impl Corners {
    /// Appends the chosen lanes to the first `count`, and returns the new count.
    #[inline(always)]
    fn keep<S: Simd>(&mut self, count: usize, x: f32x16<S>, y: f32x16<S>, chosen: mask32x16<S>) -> usize {
        x.compress(chosen).store_slice(&mut self.0[0][count..count + LANES]);
        y.compress(chosen).store_slice(&mut self.0[1][count..count + LANES]);
        (count + chosen.to_bitmask().count_ones() as usize).min(MOST_CANDIDATES)
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};
    use rand::prelude::*;

    use super::*;

    #[test]
    fn adding_lanes_keeps_the_lines_that_adding_them_one_by_one_keeps() {
        fn check<S: Simd>(simd: S, random: &mut SmallRng) {
            let (mut together, mut singly) = (HalfPlanes::default(), HalfPlanes::default());
            let fields = |line: HalfPlane| (line.normal, line.gap, line.weight, line.copy);
            for _ in 0..2 {
                let [x, y, gap, weight] = [(); 4].map(|()| f32x16::load_array(simd, random.random()));
                let (copy, reach) = (u32x16::load_array(simd, random.random()), random.random_range(0.0..1.2_f32));
                together.extend(&HalfPlaneLanes { normal: [x, y], gap, weight, copy }, gap.simd_lt(reach));
                for at in (0..LANES).filter(|&at| gap[at] < reach) {
                    singly.push(HalfPlane { normal: [x[at], y[at]], gap: gap[at], weight: weight[at], copy: copy[at] });
                }
                assert!(together.iter().map(fields).eq(singly.iter().map(fields)));
            }
        }
        let mut random = SmallRng::seed_from_u64(1);
        for level in [Level::new(), Level::baseline()].repeat(50) {
            dispatch!(level, simd => check(simd, &mut random));
        }
    }

    #[test]
    fn no_point_of_a_fine_grid_is_cheaper_than_the_best_step() {
        let mut random = SmallRng::seed_from_u64(1);
        let limits = StepLimits { low: [-0.05, -1.0], high: [1.0, 0.1], radius: 0.9, noise: 1e-6 };
        for level in [Level::new(), Level::baseline()].repeat(15) {
            let mut lines = HalfPlanes::default();
            for copy in 0..6 {
                let (sine, cosine) = (copy as f32 + random.random_range(0.0..0.5)).sin_cos();
                lines.push(HalfPlane {
                    normal: [cosine, sine],
                    gap: random.random_range(-0.08..0.1),
                    weight: random.random_range(1.0..3.0),
                    copy,
                });
            }
            let step = dispatch!(level, simd => lines.best_step(simd, limits, &mut Corners::default()));
            let cost = |step| {
                lines
                    .iter()
                    .map(|line| line.after(step))
                    .filter(|line| line.gap < -1e-6)
                    .map(|line| line.weight * (DEPTH_OFFSET - line.gap))
                    .sum::<f32>()
            };
            let grid = (-5..30).flat_map(|x| (-30..10).map(move |y| [x as f32 / 100.0, y as f32 / 100.0]));
            let (found, least) = (cost(step.map_or([0.0; 2], |step| step.0)), grid.map(cost).fold(f32::MAX, f32::min));
            assert!(found <= least + 1e-3, "{found} against {least}");
        }
    }
}
