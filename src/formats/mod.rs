//! The file formats: a reader and a writer trait, one module per format, one registry.

mod bytes;
mod cad;
mod canvas;
#[cfg(feature = "cli")]
mod converter;
mod disguise;
mod dwg;
mod dxf;
mod esicup;
#[cfg(feature = "cli")]
mod files;
mod hidden;
mod hpgl;
mod image;
pub mod limits;
pub mod output;
mod part_list;
mod part_list_write;
mod pdf;
mod reader;
mod registry;
mod skipped;
mod svg;
pub mod text;

pub use self::svg::write::preview;
pub use bytes::{is_reading, read_bytes};
pub use cad::{SEVERAL_FABRICS, looks_like_pattern};
#[cfg(feature = "cli")]
pub use converter::{Converter, Converters};
#[cfg(feature = "cli")]
pub use files::{is_drawing, looks_complete, print_rank, read, read_or_convert};
pub use hpgl::{HPGL, HpglWriter};
pub use output::Writer;
pub use pdf::PRINTOUT;
pub use reader::ReadOptions;
pub use registry::{DXF, FileKind, SVG, writer, written_endings};
