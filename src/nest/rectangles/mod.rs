//! Nests parts by their bounding boxes, with no polygons. For rectangles this is far quicker than the general search.
//!
//! | File | Finds |
//! |---|---|
//! | `pallet`, `ells` | The most copies of one part on a sheet |
//! | `knapsack`, `partition` | One sheet of the highest value |
//! | `sequential` | A whole plan, one sheet after another |
//! | `pricing` | A whole plan by column generation and rounding |
//! | `recreate`, `improve` | A plan with cheaper stock or a shorter last sheet |
//!
//! `schedule` shares the time among them, `adapter` translates from the model and back, and `roll` cuts a strip into
//! sheets for them. `entry` decides which jobs come here.

mod adapter;
mod bound;
mod ells;
mod entry;
mod improve;
mod job;
mod knapsack;
mod pallet;
mod partition;
mod plan;
mod pricing;
mod recreate;
mod region;
mod roll;
mod schedule;
mod sequential;
mod sheet;
#[cfg(test)]
mod tests;

pub use entry::{Suitability, run, suitability};
