//! Makes the model of a problem.

use fearless_simd::Level;
use rayon::prelude::*;

use super::outline::{NestedOutline, Outliner};
use super::quarter::Quarter;
use super::tables::{Model, PartModel};
use super::{detail, orientation, stock};
use crate::nest::budget::Budget;
use crate::nest::{FirstFitSettings, Problem, Rotations};

/// In batches, each copy meets about this many others.
const PARTNERS_IN_BATCHES: f64 = 70.0;

/// The share of all pairs of parts that meet if the order is nested in batches.
pub fn meeting_share(problem: &Problem) -> f64 {
    let copies: usize = problem.parts.iter().map(|part| part.quantity).sum();
    (copies as f64 * PARTNERS_IN_BATCHES / (problem.parts.len() as f64).powi(2)).min(1.0)
}

impl<'a> Model<'a> {
    /// Outlines are as fine as `budget` can afford no-fit polygons for, if `pairs_needed` is the share that gets built.
    pub fn new(problem: &'a Problem, settings: &FirstFitSettings, pairs_needed: f64, budget: Budget) -> Self {
        let outliner = Outliner::new(problem);
        let mut model = Self {
            problem,
            parts: Vec::new(),
            outlines: Vec::new(),
            orientations: Vec::new(),
            stocks: Vec::new(),
            tolerance: outliner.tolerance,
            grid: outliner.grid,
            no_fit_seconds: 0.0,
            simd: Level::new(),
            scale: outliner.scale,
        };
        model.stocks = stock::rooms(problem, outliner.scale);
        let hurry = budget.portion(0.3);
        let oriented: Vec<_> = (problem.parts.par_iter())
            .map(|part| orientation::orient(part, &outliner, &model, settings.angle_step, hurry.is_spent()))
            .collect();
        for outlines in oriented {
            model.add_part(outlines);
        }
        stock::add_obstacles(&mut model, &outliner);
        model.no_fit_seconds =
            detail::choose(&mut model.outlines, &model.orientations, &outliner, pairs_needed, budget);
        for part in model.parts.iter_mut().filter(|part| !part.orientations.is_empty()) {
            part.footprint = model.outlines[model.orientations[part.orientations.start].outline].coarse.area();
        }
        model
    }

    fn add_part(&mut self, outlines: Vec<(NestedOutline, Vec<Quarter>)>) {
        let (part, first) = (self.parts.len(), self.orientations.len());
        for (outline, quarters) in outlines {
            self.add_outline(outline, &quarters, part);
        }
        let mut orientations = self.orientations.split_off(first);
        orientations.sort_by_key(|orientation| {
            let pose = self.turned(orientation, 0.0);
            (pose.mirrored, pose.rotation.to_bits())
        });
        let starting_orientation = first + orientation::starting(&orientations);
        self.orientations.extend(orientations);
        let part = &self.problem.parts[part];
        let area = part.shape.area() / self.scale.powi(2);
        let turns_freely = part.rotations == Rotations::Free;
        self.parts.push(PartModel {
            orientations: first..self.orientations.len(),
            starting_orientation,
            area,
            footprint: area,
            turns_freely,
        });
    }
}
