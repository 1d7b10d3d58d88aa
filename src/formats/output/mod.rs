//! What all writers share: the drawing model, the `Writer` trait and the `[output]` table.

mod settings;

pub use settings::{DxfVersion, OutputSettings};
