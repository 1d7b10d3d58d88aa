//! A drawing's bytes to parts.

use std::path::Path;

use super::{Error, Part};
use crate::decision::{Answers, ContentId, Ledger};
use crate::finding::{self, Finding};
use crate::formats::{self, ReadOptions};
use crate::geometry::Unit;
use crate::parts::InputSettings;
use crate::reading::{self, DrawingFile};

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
    read_drawing_with_answers(file_name, bytes, unit, "")
}

/// As [`read_drawing`], and follows `answers`: the joined texts of [choices](Finding::choices), or a file that
/// review.html saved. Answers about other drawings are passed over, so one text can serve them all.
///
/// # Errors
/// [`Error::Refused`] as for [`read_drawing`], or if the answers are damaged. A refusal that an answer can cure has
/// choices.
pub fn read_drawing_with_answers(
    file_name: &str,
    bytes: &[u8],
    unit: Unit,
    answers: &str,
) -> Result<DrawnParts, Error> {
    let path = Path::new(file_name);
    let [stem, extension] = [path.file_stem(), path.extension()].map(|text| text.unwrap_or_default().to_string_lossy());
    let named = |finding: Finding| finding.in_file(file_name);
    let ledger = Ledger::new(ContentId::of_drawing(bytes), file_name, &Answers::parse(answers)?);
    let curves = |options: &ReadOptions| formats::read_bytes(&extension, bytes, options);
    let file = DrawingFile { curves: &curves, stem: &stem, unit, input: &InputSettings::default(), stock: None };
    let read = reading::read(&file, &ledger).map_err(named)?;
    let parts = read.outcome.map_err(named)?.parts.into_iter().map(Part::from_drawn).collect();
    Ok(DrawnParts { parts, findings: finding::ranked(read.findings.into_iter().map(named).collect()) })
}
