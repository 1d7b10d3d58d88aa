//! The search for a dense layout. No files, no printing.

mod bound;
mod box_index;
mod budget;
mod check;
mod chromosome;
mod compaction;
mod cutting_stock;
mod discs;
mod first_fit;
mod genetic;
mod jigsaw;
mod laying;
mod layout;
mod lays;
mod lazy_table;
mod model;
mod no_fit_table;
mod pipeline;
mod placement;
mod plain;
mod plan;
mod pooling;
mod problem;
pub mod ranges;
mod rectangles;
mod region;
mod saw;
mod sets;
mod settings;
mod squeeze;
mod stage;
#[cfg(test)]
mod tests;

pub use budget::Limit;
pub use check::{
    Bundle, CheckedLayout, Fate, SawStep, Sawing, SheetMeasures, Violation, bundles, check, check_with_offcut_on,
};
pub use laying::{Garment, GarmentPiece, Laying};
pub use layout::{Layout, LeftOut, Placement, Reason, SawCut, Sheet};
pub use lays::solve_in_lays;
pub use pipeline::{NestError, Options, Outcome, Progress, StageReport, solve, stage_names};
pub use pooling::{PartOrder, solve_pooled};
pub use problem::{
    Direction, FirstCut, KeepOut, MOST_COPIES, PartDemand, Problem, Rotations, Saw, Stages, Stock, StockForm, Trim,
};
pub use saw::blanks;
pub use sets::{SetMember, solve_in_sets};
pub use settings::{
    FirstFitSettings, GeneticSettings, Method, NoFitKind, Orientation, SqueezeSettings, StageSettings,
    ThresholdSettings,
};
pub use stage::MethodReport;

/// For the benchmarks.
pub mod kernels {
    pub use super::box_index::BoxIndex;
    pub use super::squeeze::{Column, CostMap, Field, NearestEdges};
}
