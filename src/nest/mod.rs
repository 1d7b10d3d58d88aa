//! The search for a dense layout. No files, no printing.

mod check;
mod layout;
mod pipeline;
mod problem;
mod settings;

pub use check::{CheckedLayout, SheetMeasures, Violation, check};
pub use layout::{Layout, LeftOut, Placement, Reason, Sheet};
pub use pipeline::{Limit, NestError, Options, Outcome, Progress, StageReport, solve, stage_names};
pub use problem::{Direction, Item, Problem, Rotations, Stock, StockForm};
pub use settings::{FirstFitSettings, GeneticSettings, SqueezeSettings, StageSettings, ThresholdSettings};
