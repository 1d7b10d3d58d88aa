//! The best gap for a given part: the one whose use harms the leftovers least.
//!
//! A leftover is worth a little more than its area, and the more the larger it is, as in Gardeyn and Wauters's
//! goal-driven ruin and recreate. A part therefore goes where it fits tightly, and large leftovers stay whole.

use super::gaps::{Gap, SECONDS_PER_NODE};
use super::job::{SawJob, Sides, fits};
use super::tree::CutTree;
use crate::nest::budget::Allowance;

pub const SECONDS_PER_GAP: f64 = 3e-9;

/// A part in a gap.
#[derive(Clone, Copy)]
pub struct Fit {
    pub gap: Gap,
    pub sides: Sides,
    pub harm: f32,
}

#[derive(Clone, Copy)]
pub struct Judge {
    /// One over the mean part's area, which keeps the figures near 1.
    scale: f32,
    /// The harm of each further piece of waste, which is a cut more.
    cut_harm: f32,
}

impl Judge {
    /// A cut does as much harm as the loss of `cut_area`.
    pub fn new(job: &SawJob, cut_area: f64) -> Self {
        Self { scale: job.mean_area.recip() as f32, cut_harm: (cut_area / job.mean_area) as f32 }
    }

    /// Lowers `best` if the part does less harm in one of the gaps that are not passed over.
    pub fn improve(
        &self,
        best: &mut Option<Fit>,
        orientations: &[Sides],
        gaps: &[Gap],
        mut passes_over: impl FnMut() -> bool,
    ) -> bool {
        let mut is_better = false;
        for gap in gaps {
            for &sides in orientations.iter().filter(|&&sides| fits(gap.arrange(sides), gap.room)) {
                let harm = self.harm(gap, gap.arrange(sides));
                if best.is_none_or(|best| harm < best.harm) && !passes_over() {
                    (*best, is_better) = (Some(Fit { gap: *gap, sides, harm }), true);
                }
            }
        }
        is_better
    }

    fn harm(&self, gap: &Gap, sides: Sides) -> f32 {
        let worth = |area: f32| area * self.scale * (area * self.scale).sqrt().sqrt();
        let ([along, across], [length, width]) = (sides.map(|side| side as f32), gap.snug.map(|side| side as f32));
        let rest = (length - along).max(0.0) * width.max(across);
        let sliver = if across <= width { along * (width - across) } else { gap.used as f32 * (across - width) };
        let mut harm = worth(length * width) - worth(rest);
        if gap.has_stage_left {
            harm -= worth(sliver);
        }
        for (side, growth) in [along - length, across - width].into_iter().enumerate().filter(|it| it.1 > 0.0) {
            let area = gap.donor_area[side];
            let taken = growth * gap.donor_width[side];
            harm += worth(area.max(taken)) - worth((area - taken).max(0.0));
        }
        harm + self.cut_harm * (f32::from(sides[0] != gap.snug[0]) + f32::from(sides[1] != gap.snug[1]))
    }

    /// Puts copies of the `parts` on a sheet, in that order and while they fit, and takes them off `left`.
    pub fn fill(
        &self,
        job: &SawJob,
        tree: &mut CutTree,
        parts: &[usize],
        left: &mut [usize],
        allowance: &mut Allowance,
    ) {
        let mut gaps = Vec::new();
        tree.find_gaps(job, &mut gaps);
        for &part in parts {
            while left[part] > 0 && !gaps.is_empty() {
                let mut best = None;
                self.improve(&mut best, &job.parts[part].orientations, &gaps, || false);
                allowance.charge((1 + gaps.len()) as f64 * SECONDS_PER_GAP);
                let Some(Fit { gap, sides, .. }) = best else { break };
                let copies = gap.row_of(sides).min(left[part]);
                tree.insert(gap.node, part, sides, copies);
                left[part] -= copies;
                tree.find_gaps(job, &mut gaps);
                allowance.charge(tree.nodes.len() as f64 * SECONDS_PER_NODE);
            }
        }
    }
}
