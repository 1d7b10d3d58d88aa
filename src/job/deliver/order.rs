//! A nested job, as it is handed over to be written.

use std::path::PathBuf;

use serde::Serialize;

use crate::formats::OutputSettings;
use crate::geometry::Unit;
use crate::nest::{Outcome, Problem};
use crate::parts::Part;

/// Everything that goes into one result folder.
#[derive(Clone, Debug)]
pub struct Delivery {
    /// The job's name. Characters that no file name can hold are replaced in the names of the cut files.
    pub job: String,
    pub unit: Unit,
    /// Sheets are numbered through all batches.
    pub batches: Vec<Batch>,
    pub warnings: Vec<Warning>,
    /// Any entry makes the job partial.
    pub refused: Vec<Refused>,
    /// The files that the job read, remnants too. They are never replaced or removed, even if an earlier run wrote them.
    pub inputs: Vec<PathBuf>,
}

/// The parts of one material and thickness, and their layout.
#[derive(Clone, Debug)]
pub struct Batch {
    pub material: Material,
    /// One for each of the problem's items.
    pub parts: Vec<OrderedPart>,
    /// One for each of the problem's stocks.
    pub stocks: Vec<StockDetails>,
    pub problem: Problem,
    /// Its warnings go into the report.
    pub outcome: Outcome,
    pub output: OutputSettings,
}

/// What the order says that a batch is cut from.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Material {
    #[serde(rename = "material", skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// In the job's unit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub thickness: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub profile: Option<String>,
}

/// A part and where it came from. The quantity that counts is that of the problem's item.
#[derive(Clone, Debug)]
pub struct OrderedPart {
    pub part: Part,
    /// The drawing's name within the job.
    pub source: String,
    pub quantity_source: QuantitySource,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum QuantitySource {
    /// As many as the drawing shows or states.
    Drawing,
    FileName,
    PartsList,
    /// A `[[part]]` table.
    JobFile,
}

/// What the report tells of a stock, beyond its form.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct StockDetails {
    /// The name from the settings, or a remnant's file.
    pub name: Option<String>,
    /// Of one sheet or remnant, or of one metre of a strip.
    pub price: Option<f64>,
    /// In the job's unit. The material's thickness stands in for it.
    pub thickness: Option<f64>,
    /// In g/cm³.
    pub density: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Warning {
    /// Empty when the warning is about the job as a whole.
    pub file: String,
    pub message: String,
}

/// A file that was to be nested and is not: one that was refused, or that a parts list names in vain.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refused {
    pub file: String,
    /// What is wrong, where, and the cure. It is listed among the report's warnings too.
    pub message: String,
    /// From [`refusal_picture`](super::refusal_picture).
    pub picture: Option<String>,
}
