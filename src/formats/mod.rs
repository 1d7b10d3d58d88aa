//! The file formats: a reader and a writer trait, one module per format, one registry.

mod output;

pub use output::{DxfVersion, OutputSettings};
