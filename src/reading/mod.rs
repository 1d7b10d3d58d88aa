//! From a drawing and its answers to its parts, and to the questions that are left.
//!
//! `file` makes one attempt at a drawing. The questions that it raises come from the ledger, from `scale` and from
//! `reader_doubts`, and the ways out of a refusal from `cures`. `trials` reads the drawing again for each proposal, so that
//! only those which lead somewhere are offered.

mod cures;
mod file;
mod outcome;
mod pens;
mod questions;
mod reader_doubts;
mod scale;
mod trials;

pub use file::DrawingFile;
pub use outcome::Outcome;
pub use questions::{ReadDrawing, read};
pub use trials::{Offer, TriedQuestion};
