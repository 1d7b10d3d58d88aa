//! One attempt to read a drawing with some answers.

use std::sync::{Arc, OnceLock};

use super::{reader_doubts, scale};
use crate::decision::Ledger;
use crate::finding::Finding;
use crate::formats::ReadOptions;
use crate::geometry::Unit;
use crate::parts::{self, Assembly, Drawing, DrawingUnit, InputSettings};

/// A drawing, and how drawings are read in its job.
pub struct DrawingFile<'a> {
    /// Reads its curves. An answer about the scale or the page has them read again, with other settings.
    pub curves: &'a (dyn Fn(&ReadOptions) -> Result<Drawing, Finding> + Sync),
    /// What its parts are named after.
    pub stem: &'a str,
    pub unit: Unit,
    pub input: &'a InputSettings,
    /// The length and the width of the job's largest stock, which is evidence of the scale. A strip's length is infinite.
    pub stock: Option<[f64; 2]>,
}

pub(super) struct Attempt {
    pub drawing: Arc<Drawing>,
    /// The length of one of the file's units, in the job's unit.
    pub file_unit: f64,
    pub assembly: Result<Assembly, Finding>,
    /// With the answers, and no decisions.
    pub ledger: Ledger,
}

/// Keeps the curves between attempts, since most answers leave them as they are.
pub(super) struct Attempts<'a> {
    pub file: &'a DrawingFile<'a>,
    unanswered: OnceLock<Result<Arc<Drawing>, Finding>>,
}

impl<'a> Attempts<'a> {
    pub fn new(file: &'a DrawingFile<'a>) -> Self {
        Self { file, unanswered: OnceLock::new() }
    }

    /// The error is a refusal by the reader, which leaves no curves to ask about.
    pub fn with(&self, given: Ledger) -> Result<Attempt, Finding> {
        let DrawingFile { stem, unit, .. } = *self.file;
        let mut drawing = self.unanswered.get_or_init(|| self.curves(self.file.input)).clone()?;
        let mut input = self.file.input.clone();
        let mut ledger = given.clone();
        let answered = scale::answered(&mut ledger)?;
        // An answer that confirms the scale must not move a single point, not even by rounding.
        let own = drawing.file_unit(unit, &input) * unit.millimetres();
        input.units =
            answered.filter(|answered| !scale::are_same(*answered, own)).map(DrawingUnit::Answered).or(input.units);
        input.page_only = reader_doubts::is_page_only(&mut ledger).unwrap_or(input.page_only);
        if input != *self.file.input {
            drawing = self.curves(&input)?;
        }
        let file_unit = drawing.file_unit(unit, &input);
        // The other answers may have been given at either scale, and a curve lay off its true course at each.
        let stray = |file_unit: f64| input.curve_tolerance(unit) / file_unit;
        let is_rescaled = input.units != self.file.input.units;
        let play = if is_rescaled { 2.0 * (stray(file_unit) + stray(own / unit.millimetres())) } else { 0.0 };
        let assembly = parts::assemble_answered(&drawing, stem, unit, &input, ledger.with_play(play));
        Ok(Attempt { file_unit, drawing, assembly, ledger: given.with_play(play) })
    }

    fn curves(&self, input: &InputSettings) -> Result<Arc<Drawing>, Finding> {
        (self.file.curves)(&ReadOptions::new(self.file.unit, input)).map(Arc::new)
    }
}
