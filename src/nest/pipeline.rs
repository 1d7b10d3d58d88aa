//! Runs the chosen stages, one after the other.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use super::*;
use crate::geometry::{Pose, Vec2};

#[derive(Clone, Debug)]
pub struct Options {
    /// Stage names, each one of [`stage_names`].
    pub pipeline: Vec<String>,
    pub stages: StageSettings,
    pub limit: Limit,
    pub seed: u64,
    pub threads: usize,
    /// Set this to get the best layout so far.
    pub stop: Arc<AtomicBool>,
}

#[derive(Clone, Copy, Debug)]
pub enum Limit {
    /// Return by then, with the final check done.
    Deadline(Instant),
    /// Units of work, each roughly a second of one core. The same seed and threads give the same layout.
    Work(f64),
}

/// The best layout so far.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    pub stage: &'static str,
    pub density: f64,
    pub sheets: usize,
    /// The share of the limit that is spent, 0 to 1.
    pub spent: f64,
}

#[derive(Clone, Debug)]
pub struct Outcome {
    /// Has no sheets when nothing fits.
    pub layout: CheckedLayout,
    pub stages: Vec<StageReport>,
    /// One for each layout that failed the final check and gave way to an earlier one.
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct StageReport {
    pub name: &'static str,
    pub seconds: f64,
    pub density: f64,
    /// Layouts decoded, or for `squeeze` parts moved.
    pub evaluations: u64,
}

#[derive(Debug, thiserror::Error)]
pub enum NestError {
    #[error("no layout passed the final check: {0}")]
    NoValidLayout(Violation),
}

pub fn stage_names() -> impl Iterator<Item = &'static str> {
    ["ff", "ga", "ta", "squeeze"].into_iter()
}

/// For now: bounding boxes in columns on the first stock.
pub fn solve(
    problem: &Problem,
    _options: &Options,
    _progress: &(dyn Fn(Progress) + Sync),
) -> Result<Outcome, NestError> {
    let (length, width) = match problem.stocks[0].form {
        StockForm::Strip { width } => (f64::MAX, width),
        StockForm::Sheet { length, width } => (length, width),
        StockForm::Remnant(_) => (0.0, 0.0),
    };
    let (margin, mut layout) = (problem.margin, Layout::default());
    let (mut at, mut next) = (Vec2::new(margin, margin), margin);
    for (item, kind) in problem.items.iter().enumerate() {
        let rotation = match &kind.rotations {
            Rotations::Free => 0.0,
            Rotations::Only(angles) => angles[0],
        };
        let bounds = kind.shape.posed(Pose::turned(rotation)).bounds();
        let size = problem.direction.arrange(bounds.size().to_vec2());
        if size.x > length - 2.0 * margin || size.y > width - 2.0 * margin {
            layout.left_out.push(LeftOut { item, count: kind.quantity, reason: Reason::TooLarge });
            continue;
        }
        for _ in 0..kind.quantity {
            if at.y + size.y > width - margin {
                at = Vec2::new(next, margin);
            }
            if layout.sheets.is_empty() || at.x + size.x > length - margin {
                layout.sheets.push(Sheet { stock: 0, placements: Vec::new() });
                (at, next) = (Vec2::new(margin, margin), margin);
            }
            let offset = problem.direction.arrange(at) - bounds.origin().to_vec2();
            let last = layout.sheets.len() - 1;
            layout.sheets[last].placements.push(Placement { item, pose: Pose { mirrored: false, rotation, offset } });
            next = next.max(at.x + size.x + problem.spacing);
            at.y += size.y + problem.spacing;
        }
    }
    let layout = check(problem, layout).map_err(NestError::NoValidLayout)?;
    let stages = vec![StageReport { name: "ff", seconds: 0.0, density: layout.density(), evaluations: 1 }];
    Ok(Outcome { layout, stages, warnings: Vec::new() })
}
