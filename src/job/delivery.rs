//! A nested job, as it is handed over to be written.

use std::path::PathBuf;

use super::csv_form::CsvForm;
use crate::cutting::CutSettings;
use crate::cutting::output::OutputSettings;
use crate::finding::Finding;
use crate::geometry::Unit;
use crate::nest::{Outcome, Problem};
use crate::order::{Material, OrderedPart, StockDetails, Supply};
use crate::review::Review;
use crate::settings::OnDoubt;

/// Everything that goes into one result folder.
#[derive(Clone, Debug, Default)]
pub struct Delivery {
    /// The job's name. Characters that no file name can hold are replaced in the names of the cut files.
    pub job: String,
    /// What the caller knows the job by.
    pub id: Option<String>,
    /// Only the price is wanted, so no stock is booked and nothing is cut.
    pub is_quote: bool,
    /// The profile that the job was sent to. A material may choose another.
    pub profile: Option<String>,
    /// The short name of its first material's offcut. The others' are made from it.
    pub offcut_label: Option<String>,
    pub unit: Unit,
    /// Sheets are numbered through all batches.
    pub batches: Vec<Batch>,
    /// Any error among them makes the job partial.
    pub findings: Vec<Finding>,
    /// The files that the job read, remnants too. They are never replaced or removed, even if an earlier run wrote them.
    pub inputs: Vec<PathBuf>,
    pub review: Review,
    /// What becomes of the job if a doubt arises once its layout is made.
    pub on_doubt: OnDoubt,
}

impl Delivery {
    pub(super) fn csv_form(&self) -> CsvForm {
        let has_commas = self.batches.iter().any(|batch| batch.output.decimal_comma);
        if has_commas { CsvForm::DecimalComma } else { CsvForm::DecimalPoint }
    }
}

/// The parts of one material and thickness, and their layout.
#[derive(Clone, Debug)]
pub struct Batch {
    pub material: Material,
    /// One for each of the problem's parts.
    pub parts: Vec<OrderedPart>,
    /// One for each of the problem's stocks.
    pub stocks: Vec<StockDetails>,
    /// The stocks of which none is left. The price of such a sheet still gives the rate of the remnants.
    pub used_up: Vec<Supply>,
    pub problem: Problem,
    /// Its findings go into the report.
    pub outcome: Outcome,
    pub output: OutputSettings,
    pub cut: CutSettings,
}
