//! A problem as the search sees it.
//!
//! - Lengths are in *sizes*: the square root of the mean part's area is 1. Tuning constants use that unit.
//! - Stock is always used up towards +x. For the direction "up", the axes are swapped.
//! - Each part is a polygon around its true shape and half the spacing, so parts may touch but not overlap.
//! - Each allowed orientation is a [`OrientedPart`]: one of a few outlines, and a quarter turn.

mod box_fit;
mod build;
mod clear_room;
mod detail;
mod orientation;
mod outline;
mod quarter;
mod stock;
mod tables;
mod tight_fit;

pub use self::build::meeting_share;
pub use self::quarter::Quarter;
pub use self::tables::{Model, OrientedPart, PlacedCopy, StockModel, Turns};
