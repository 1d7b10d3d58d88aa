//! Writes what a job leaves behind: the result folder, converted drawings and pictures.

mod order;

use std::io;
use std::path::{Path, PathBuf};

pub use order::{Batch, Delivery, Material, OrderedPart, QuantitySource, Refused, StockDetails, Warning};

use super::report::Report;
use crate::formats::OutputSettings;
use crate::geometry::Unit;
use crate::parts::{Drawing, Part, Refusal};

#[derive(Debug, thiserror::Error)]
pub enum DeliverError {
    #[error("cannot write {}: {source}", path.display())]
    Io { path: PathBuf, source: io::Error },
    /// The request itself cannot be met, so trying again does not help.
    #[error("cannot write {}: {message}", path.display())]
    Refused { path: PathBuf, message: String },
}

/// Writes the result folder, which is made if need be, in place of what an earlier run wrote there.
pub fn deliver(_delivery: &Delivery, _folder: &Path) -> Result<Report, DeliverError> {
    unimplemented!()
}

/// Writes the parts of `drawing` in the format that `target`'s extension names. Returns what that format cannot hold.
pub fn convert(
    _drawing: &Drawing,
    _parts: &[Part],
    _unit: Unit,
    _settings: &OutputSettings,
    _target: &Path,
) -> Result<Vec<String>, DeliverError> {
    unimplemented!()
}

/// An SVG picture of the parts that were found in `drawing`.
pub fn parts_picture(_drawing: &Drawing, _parts: &[Part], _unit: Unit) -> String {
    unimplemented!()
}

/// An SVG picture of a refused drawing, with a ring around each place at fault.
pub fn refusal_picture(_drawing: &Drawing, _refusal: &Refusal) -> String {
    unimplemented!()
}
