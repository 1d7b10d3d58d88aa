//! The file formats: a reader and a writer trait, one module per format, one registry.

mod output;

pub use output::{DxfVersion, OutputSettings};
mod converter;
pub mod limits;
mod reader;
mod registry;
pub mod text;

pub use converter::{Converter, Converters};
pub use reader::{ReadError, ReadOptions, Reader, is_drawing, looks_complete, read, read_bytes};
