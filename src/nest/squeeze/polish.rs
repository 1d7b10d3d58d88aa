//! The last touch: presses the last sheet together on fine outlines, and turns the parts whose rotation is free.

use rayon::prelude::*;

use crate::nest::budget::{Allowance, Budget};
use crate::nest::compaction::{Compaction, compact};
use crate::nest::model::Model;
use crate::nest::plan::Pattern;
use crate::nest::region::SheetRegion;

/// Each thread takes one. Longer strides gain faster, but can jump a thin tip, and then that run is lost.
const STRIDES: [f64; 4] = [0.015, 0.028, 0.008, 0.02];
/// Steps in a run. Each run ends in an exact layout, at the price of some steps that gain nothing.
const STEPS: usize = 24;
/// A run that gains less than this many sizes is followed by a more careful one.
const POOR_RUN: f64 = 1e-3;
const CAREFUL_RUNS: usize = 2;
/// On a sheet, copies are first pressed without turning, in this share of the time. They stay so unless tilting then
/// gains this share of the length.
const SQUARE_SHARE: f64 = 0.25;
const LEAST_GAIN_BY_TILTING: f64 = 0.01;
/// The share of the time for turning copies back.
const STRAIGHTENING_SHARE: f64 = 0.2;
/// See [`Compaction::tilt_cost`]. On a strip all length is paid for, but on a sheet it only enlarges the offcut.
const TILT_COST_ON_STRIPS: f64 = 0.05;
const TILT_COST_ON_SHEETS: f64 = 0.5;

fn turns(model: &Model) -> bool {
    model.parts.iter().any(|part| part.turns_freely)
}

/// The share of `all` seconds to keep for polishing. Turning, or trading very coarse outlines for fine ones, gains whole
/// points, and is worth a good part of a short job.
///
/// The seconds are for 100 copies, and a little less than pressing takes to come to rest. Its last steps gain next to
/// nothing, and the search cannot use time that is left over.
pub fn share(model: &Model, copies: usize, all: f64) -> f64 {
    let (coarse, fine) = model
        .outlines
        .iter()
        .fold((0.0, 0.0), |(coarse, fine), outline| (coarse + outline.coarse.area(), fine + outline.fine.area()));
    let (seconds, least, most) = match (turns(model), coarse > 1.015 * fine) {
        (true, _) => (0.35, 0.02, 0.4),
        (false, true) => (0.15, 0.02, 0.4),
        (false, false) => (0.04, 0.005, 0.1),
    };
    (seconds * (copies as f64 / 100.0).powf(1.5) / all.max(1e-9)).clamp(least, most)
}

pub fn polish(model: &Model, pattern: &Pattern, budget: Budget) -> Pattern {
    if !turns(model) {
        return pressed(model, pattern, false, budget);
    }
    let is_strip = model.stocks[pattern.stock].is_strip();
    let square = if is_strip { pattern.clone() } else { pressed(model, pattern, false, budget.portion(SQUARE_SHARE)) };
    let tilted = pressed(model, &square, true, budget.portion(1.0 - STRAIGHTENING_SHARE));
    let to_beat = square.end * if is_strip { 1.0 } else { 1.0 - LEAST_GAIN_BY_TILTING };
    if tilted.end >= to_beat {
        return square;
    }
    straightened(model, &tilted, is_strip, budget).filter(|straight| straight.end < square.end).unwrap_or(tilted)
}

fn pressed(model: &Model, pattern: &Pattern, turns: bool, budget: Budget) -> Pattern {
    let (region, round) = (SheetRegion::new(model, pattern), budget.portion(1.0));
    let strides = &STRIDES[..rayon::current_num_threads().min(STRIDES.len())];
    let press = |&stride: &f64| press_repeatedly(model, region.clone(), turns, stride, &mut round.allowance());
    let regions: Vec<_> = strides.par_iter().map(press).collect();
    // Sliding everything a hair's breadth is no gain.
    let shorter = regions.into_iter().filter(|region| region.pattern.end < pattern.end - model.tolerance);
    let shortest = shorter.min_by(|a, b| a.pattern.end.total_cmp(&b.pattern.end));
    shortest.map_or_else(|| pattern.clone(), |region| region.to_pattern(model))
}

/// Turns back the copies whose tilt saves next to no length. A tilt looks wrong, and costs the cutter time.
fn straightened(model: &Model, pattern: &Pattern, is_strip: bool, budget: Budget) -> Option<Pattern> {
    let tilt_cost = if is_strip { TILT_COST_ON_STRIPS } else { TILT_COST_ON_SHEETS };
    let stride = STRIDES[1];
    let compaction = Compaction {
        is_fine: true,
        turns: true,
        tilt_cost,
        stride,
        least_stride: stride / 2.0,
        depth: model.tolerance,
        most_steps: 3 * STEPS,
    };
    let region = compact(model, SheetRegion::new(model, pattern), &compaction, &mut budget.portion(1.0).allowance())?;
    Some(region.to_pattern(model))
}

fn press_repeatedly(
    model: &Model,
    mut region: SheetRegion,
    turns: bool,
    mut stride: f64,
    allowance: &mut Allowance,
) -> SheetRegion {
    let mut poor_runs = 0;
    while poor_runs <= CAREFUL_RUNS && !allowance.is_over() {
        let (compaction, before) = (
            Compaction {
                is_fine: true,
                turns,
                tilt_cost: 0.0,
                stride,
                least_stride: stride / 4.0,
                depth: model.tolerance,
                most_steps: STEPS,
            },
            region.pattern.end,
        );
        region = compact(model, region.clone(), &compaction, allowance).unwrap_or(region);
        if region.pattern.end > before - POOR_RUN {
            (poor_runs, stride) = (poor_runs + 1, stride / 2.0);
        }
    }
    region
}
