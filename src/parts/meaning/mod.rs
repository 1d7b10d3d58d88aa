//! The second step: what each mended line is, and the parts that follow from that.
//!
//! Each file gathers the evidence for some of the `rules`, and acts on what the ledger decides. An `[input]` key that
//! answers a whole rule takes the place of its verdict. `piece` gives their order.

mod builder;
mod conflicts;
mod fills;
mod kinds;
mod marks;
mod open;
mod pens;
mod piece;
mod shared_edges;
mod sheets;
mod slits;
mod views;

pub use open::{OPEN_HOLE, OPEN_OUTLINE};
pub use piece::parts;
