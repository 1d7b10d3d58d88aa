//! From a priority list to a layout: each part in turn goes to its first free position.

mod board;
mod decoder;
mod filler;
mod fullest;
mod lattice;
mod mix;
mod sheet;
mod skyline;
#[cfg(test)]
mod tests;

pub use decoder::Decoded;
pub use filler::add_fillers;
pub use mix::Policy;
pub use sheet::{Placer, Style};
