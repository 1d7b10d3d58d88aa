//! Plans for a panel saw, whose every cut runs from edge to edge. No other search takes part in such a job.
//!
//! | File | Finds |
//! |---|---|
//! | `tree`, `gaps`, `best_fit` | A sheet as a tree of cuts, what it leaves free, and where a part fits best |
//! | `table`, `knapsack` | One sheet of the highest value |
//! | `sequential` | A whole plan, one sheet after another |
//! | `pricing` | A whole plan by column generation and rounding |
//! | `repack`, `improve` | A plan with cheaper stock, a larger offcut or fewer cuts |
//! | `regroup` | A plan with fewer patterns |
//!
//! `schedule` shares the time among them, and `searches` lends them to the schedule of `cutting_stock`. `adapter`
//! translates from the problem and back, with `blanks` for the parts, `window` for remnants and `cuts` for the sawing
//! order.

mod adapter;
mod best_fit;
mod blanks;
mod cuts;
mod entry;
mod fillers;
mod gaps;
mod improve;
mod job;
mod knapsack;
mod plan;
mod pricing;
mod regroup;
mod repack;
mod schedule;
mod searches;
mod sequential;
mod table;
#[cfg(test)]
mod tests;
mod tree;
mod window;

pub use blanks::blanks;
pub use entry::{SawNesting, Standing};
