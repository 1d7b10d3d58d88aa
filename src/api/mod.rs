//! The public API: a thin face on the engine, so that the types behind it stay free to change.

mod drawing;
mod error;
mod job;
mod layout;
mod part;
mod saw;
mod stock;

pub use drawing::{DrawnParts, read_drawing, read_drawing_with_answers};
pub use error::Error;
pub use job::Job;
pub use layout::{Layout, LeftOut, Placement, Sheet};
pub use part::{Corner, Part};
pub use saw::{Cut, Saw};
pub use stock::Stock;
