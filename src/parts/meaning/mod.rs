//! Which lines are cut, what each of them is, and the parts that follow from that.
//!
//! Each file gathers the evidence for some of the `rules`, and acts on what the ledger decides. An `[input]` key that
//! answers a whole rule takes the place of its verdict. `piece` gives their order.

mod allowances;
mod builder;
mod conflicts;
mod crossings;
mod cut_pens;
mod draft;
mod fills;
mod gaps;
mod kinds;
mod marks;
mod open;
mod pens;
mod piece;
mod pockets;
mod shared_edges;
mod sheets;
mod slits;
mod strays;
mod views;

pub use conflicts::SELF_CROSSING;
pub use open::{OPEN_HOLE, OPEN_OUTLINE};
pub use piece::{PieceParts, parts};
