//! A checked layout to strokes in cut order: labels, layers, travel, common lines and the offcut. No files.
//!
//! [`CutPlan::new`] makes a figure for each part, and a route for each different pattern: the order of all strokes on
//! a sheet, with their start points. A sheet's route and the figures give the plot that the writers take.

pub mod arrange;
pub mod artwork;
mod common_lines;
pub mod cut_list;
mod edges;
mod effort;
pub mod figures;
mod holes;
pub mod label_spot;
mod lead_in;
mod machine;
pub mod marker;
mod marker_labels;
mod offcut;
pub mod output;
mod own_part;
mod part_figures;
mod passages;
mod pattern;
mod plan;
mod planner;
mod region;
mod request;
mod route;
mod sequence;
mod settings;
mod starts;
mod tour;

pub use common_lines::share_edges;
pub use effort::planning_seconds;
pub use holes::HoleFinder;
pub use machine::{MachineWork, Speeds};
pub use offcut::sawn_offcuts;
pub use plan::{CutPlan, OFFCUT_LAYER, SheetPlan};
pub use request::CutRequest;
pub use settings::CutSettings;
