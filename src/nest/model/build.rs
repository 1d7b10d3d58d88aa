//! Makes the model of a problem.

use fearless_simd::Level;
use rayon::prelude::*;

use super::orientation::{Oriented, TurnedOutline};
use super::outline::Outliner;
use super::tables::{Model, OrientedPart, PartModel};
use super::{detail, orientation, stock};
use crate::nest::budget::Budget;
use crate::nest::{FirstFitSettings, Problem, Rotations};

/// In batches, each copy meets about this many others.
const PARTNERS_IN_BATCHES: f64 = 70.0;
/// The steps into which slanted orientations may divide a quarter turn, finest first.
const STEPS_PER_QUARTER: [u32; 4] = [9, 6, 3, 2];
/// The share of the time, and the most seconds, that all their no-fit polygons would take. Only some get built.
const SLANTS_SHARE: f64 = 0.6;
const MOST_SLANT_SECONDS: f64 = 16.0;
/// Parts are few on a sheet that has the area of this many, or if no more are ordered.
const FEW_ON_A_SHEET: f64 = 20.0;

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
        let orient = |part| orientation::orient(part, &outliner, &model, settings.angle_step, hurry);
        let oriented: Vec<_> = problem.parts.par_iter().map(orient).collect();
        let tight_stocks: Vec<_> = oriented.iter().flat_map(|part| &part.tight_stocks).copied().collect();
        for part in oriented {
            model.add_part(part);
        }
        stock::add_obstacles(&mut model, &outliner, &tight_stocks);
        let pairs = pairs_needed * (model.outlines.len() * model.orientations.len()) as f64 / 2.0;
        let coarseness = detail::choose(&model, pairs, &outliner, budget);
        model.no_fit_seconds = pairs * coarseness.seconds_per_pair;
        if settings.angle_step.is_none() && !hurry.is_spent() {
            let affordable = (SLANTS_SHARE * detail::steady_core_seconds(budget)).min(MOST_SLANT_SECONDS);
            model.add_slants(affordable / coarseness.seconds_per_pair, &outliner);
        }
        coarseness.apply(&mut model.outlines, &outliner);
        for part in model.parts.iter_mut().filter(|part| !part.orientations.is_empty()) {
            part.footprint = model.outlines[model.orientations[part.orientations.start].outline].coarse.area();
        }
        model
    }

    /// Gives the free parts as many slanted orientations as `affordable_pairs` of no-fit polygons allow, if the stock is
    /// shaped or the parts are few on it. Many parts on a plain sheet gain more from the polish.
    fn add_slants(&mut self, affordable_pairs: f64, outliner: &Outliner) {
        let parts = &self.problem.parts;
        let copies = parts.iter().map(|part| part.quantity).sum::<usize>() as f64;
        let obstacles = self.outlines.iter().filter(|outline| outline.is_obstacle).count();
        let on_a_sheet = self.stocks.iter().map(|stock| stock.room.area()).fold(0.0, f64::max).min(copies);
        let free = parts.iter().filter(|part| part.rotations == Rotations::Free).count() as f64;
        let pairs = |steps: u32| {
            let outlines = (self.outlines.len() - obstacles) as f64 + free * f64::from(steps - 1);
            4.0 * outlines * (outlines + obstacles as f64) / 2.0
        };
        let is_shaped = self.stocks.iter().any(|stock| stock.clear_room.is_none());
        let steps = STEPS_PER_QUARTER.into_iter().find(|&steps| pairs(steps) <= affordable_pairs);
        let Some(steps) = steps.filter(|_| is_shaped || on_a_sheet <= FEW_ON_A_SHEET) else { return };
        log::debug!("free parts may slant in steps of {} degrees", 90 / steps);
        let slants: Vec<_> = parts.par_iter().map(|part| orientation::slants(part, steps, outliner, self)).collect();
        for (part, outlines) in slants.into_iter().enumerate() {
            if self.parts[part].orientations.is_empty() {
                continue;
            }
            let first = self.orientations.len();
            for TurnedOutline { outline, quarters } in outlines {
                self.add_outline(outline, &quarters, part);
            }
            let mut all: Vec<_> = self.parts[part].orientations.clone().chain(first..self.orientations.len()).collect();
            all.sort_by_key(|&orientation| self.angle_order(&self.orientations[orientation]));
            self.parts[part].at_any_angle = all;
        }
    }

    fn angle_order(&self, orientation: &OrientedPart) -> (bool, u64) {
        let pose = self.turned(orientation, 0.0);
        (pose.mirrored, pose.rotation.to_bits())
    }

    fn add_part(&mut self, Oriented { outlines, fits_without_margin, .. }: Oriented) {
        let (part, first) = (self.parts.len(), self.orientations.len());
        for TurnedOutline { outline, quarters } in outlines {
            self.add_outline(outline, &quarters, part);
        }
        let mut orientations = self.orientations.split_off(first);
        orientations.sort_by_key(|orientation| self.angle_order(orientation));
        let starting_orientation = first + orientation::starting(&orientations);
        self.orientations.extend(orientations);
        let part = &self.problem.parts[part];
        let area = part.shape.area() / self.scale.powi(2);
        let turns_freely = part.rotations == Rotations::Free;
        self.parts.push(PartModel {
            orientations: first..self.orientations.len(),
            at_any_angle: (first..self.orientations.len()).collect(),
            fits_without_margin,
            starting_orientation,
            area,
            footprint: area,
            turns_freely,
        });
    }
}
