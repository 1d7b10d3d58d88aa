//! From a priority list to a layout: each part in turn goes to its first free position.

mod decoder;
mod filler;
mod free_space;
mod fullest;
mod lattice;
mod lines;
mod list;
mod mix;
mod one_part;
mod raster;
mod refill;
mod sheet;
mod skyline;
#[cfg(test)]
mod tests;

pub use decoder::Decoded;
pub use filler::add_fillers;
pub use lines::in_lines;
pub use list::by_falling_area;
pub use mix::StockChoice;
pub use refill::Refill;
pub use sheet::{LEAST_LATTICE_COPIES, PlacementRule, Placer};
