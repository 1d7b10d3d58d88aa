//! A drawing's bytes to parts.

use std::path::Path;

use super::{Error, Part};
use crate::finding::{self, Finding};
use crate::formats::{self, ReadOptions};
use crate::geometry::Unit;
use crate::parts::{self, InputSettings};

/// What a drawing holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DrawnParts {
    /// At least one. Each has its holes and marks, and the quantity and angles that the drawing gives it.
    pub parts: Vec<Part>,
    /// Doubts, which someone should look at before the parts are cut, then notes of what was repaired or skipped.
    pub findings: Vec<Finding>,
}

/// Reads the parts of a drawing, as the `nestd` command does, and converts their lengths to `unit`.
///
/// The extension of `file_name` chooses the format, and its stem names the parts. No file is opened. DWG needs the
/// feature `dwg`, and PDF the feature `pdf`.
///
/// # Errors
/// [`Error::Refused`] if the drawing cannot be read, or cannot be cut as it is.
pub fn read_drawing(file_name: &str, bytes: &[u8], unit: Unit) -> Result<DrawnParts, Error> {
    let (path, input) = (Path::new(file_name), InputSettings::default());
    let [stem, extension] = [path.file_stem(), path.extension()].map(|text| text.unwrap_or_default().to_string_lossy());
    let named = |finding: Finding| finding.in_file(file_name);
    let drawing = formats::read_bytes(&extension, bytes, &ReadOptions::new(unit, &input)).map_err(named)?;
    let assembly = parts::assemble(&drawing, &stem, unit, &input).map_err(named)?;
    let findings = finding::ranked(assembly.findings.into_iter().map(named).collect());
    Ok(DrawnParts { parts: assembly.parts.into_iter().map(Part::from_drawn).collect(), findings })
}
