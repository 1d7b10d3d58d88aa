//! What only a cutting room's list has: sizes, colours that are fabrics of their own, and the nap.

mod columns;
mod size_columns;

pub use columns::{GarmentColumns, nap};
pub use size_columns::{QUANTITY_OF_SIZE, one_row_for_each_size};
