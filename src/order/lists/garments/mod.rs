//! What only a cutting room's list has: sizes, colours that are fabrics of their own, and the nap.

mod columns;
mod size_columns;

pub use columns::{GarmentColumns, nap};
pub use size_columns::one_row_for_each_size;
