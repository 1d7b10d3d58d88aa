//! The last touch: presses the last sheet together on fine outlines, and turns the parts whose rotation is free.

use rayon::prelude::*;

use crate::nest::budget::{Allowance, Budget};
use crate::nest::compaction::{Press, compact};
use crate::nest::model::Model;
use crate::nest::plan::Load;
use crate::nest::site::Site;

/// Each thread takes one. Longer strides gain faster, but can jump a thin tip, and then that run is lost.
const STRIDES: [f64; 4] = [0.015, 0.028, 0.008, 0.02];
/// Steps in a run. Each run ends in an exact layout, at the price of some steps that gain nothing.
const STEPS: usize = 24;
/// A run that gains less than this many sizes is followed by a more careful one.
const POOR_RUN: f64 = 1e-3;
const CAREFUL_RUNS: usize = 2;

fn turns(model: &Model) -> bool {
    model.kinds.iter().any(|kind| kind.turns_freely)
}

/// The share of `seconds` to keep for polishing. Turning, or trading very coarse outlines for fine ones, gains whole
/// points, and is worth a good part of a short job.
pub fn share(model: &Model, pieces: usize, seconds: f64) -> f64 {
    let (coarse, fine) = model
        .forms
        .iter()
        .fold((0.0, 0.0), |(coarse, fine), form| (coarse + form.coarse.area(), fine + form.fine.area()));
    let (seconds_per_piece, least, most) =
        if turns(model) || coarse > 1.015 * fine { (6e-3, 0.04, 0.4) } else { (0.6e-3, 0.005, 0.1) };
    (seconds_per_piece * pieces as f64 / seconds.max(1e-9)).clamp(least, most)
}

pub fn polish(model: &Model, load: &Load, budget: Budget) -> Load {
    let (site, round) = (Site::new(model, load), budget.portion(1.0));
    let strides = &STRIDES[..rayon::current_num_threads().min(STRIDES.len())];
    let sites: Vec<_> = strides
        .par_iter()
        .map(|&stride| press_repeatedly(model, site.clone(), stride, &mut round.allowance()))
        .collect();
    // Sliding everything a hair's breadth is no gain.
    let shortest = sites
        .into_iter()
        .filter(|site| site.load.end < load.end - model.tolerance)
        .min_by(|a, b| a.load.end.total_cmp(&b.load.end));
    shortest.map_or_else(|| load.clone(), |site| site.to_load(model))
}

fn press_repeatedly(model: &Model, mut site: Site, mut stride: f64, allowance: &mut Allowance) -> Site {
    let mut poor_runs = 0;
    while poor_runs <= CAREFUL_RUNS && !allowance.is_over() {
        let (press, before) = (
            Press {
                is_fine: true,
                turns: turns(model),
                stride,
                least_stride: stride / 4.0,
                depth: model.tolerance,
                most_steps: STEPS,
            },
            site.load.end,
        );
        site = compact(model, site.clone(), &press, allowance).unwrap_or(site);
        if site.load.end > before - POOR_RUN {
            (poor_runs, stride) = (poor_runs + 1, stride / 2.0);
        }
    }
    site
}
