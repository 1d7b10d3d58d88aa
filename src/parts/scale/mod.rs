//! A drawing's scale, as a choice among candidates.
//!
//! `candidates` lists the scales that a file may be drawn at, and weighs them by how round its sizes come out.
//! `signs` raises a doubt where the drawing speaks against the scale that it was read at, and `stock` where the stock does.

mod candidates;
mod dimensions;
mod roundness;
mod signs;
mod stock;

pub use candidates::{ScaleCandidate, Scaled};
pub use signs::{MAYBE_WRONG_UNIT, doubt_unit};
pub use stock::doubt_scale;
