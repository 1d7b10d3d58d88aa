//! The report of a job, as `report.json` and as `report.html`.

mod cents;
mod check_first;
mod compile;
mod cuts_csv;
mod fields;
mod html;
mod labels;
mod lays;
mod orders;
mod parts_csv;
mod sawing;
mod shares;

pub(super) use check_first::check_first;
pub(super) use compile::compile;
pub(super) use cuts_csv::write_cuts_csv;
pub use fields::*;
pub(super) use html::write_html;
pub(super) use labels::write_labels;
pub(super) use lays::garments;
pub use lays::{BundleEntry, GarmentEntry, LayEntry};
pub(super) use parts_csv::write_parts_csv;
