//! Numbers the parts and sheets of a job through all its batches, and names their files.

use super::lays::{Lay, lays};
use super::{Batch, Delivery, names};
use crate::cutting::cut_list::{self, Run};
use crate::cutting::marker::Tagger;
use crate::cutting::{CutPlan, CutRequest, SheetPlan};
use crate::finding::Finding;
use crate::geometry::Unit;
use crate::order::{Material, OffcutId, OffcutTag};

/// A batch's cut plan, and its place in the job.
pub struct NumberedPlan<'a> {
    pub batch: &'a Batch,
    pub cut: CutPlan,
    /// The index in the report of the batch's first part.
    pub first_part: usize,
    /// The number of its first sheet.
    pub first_sheet: usize,
    /// There are none unless it is cut in lays.
    pub lays: Vec<Lay>,
    /// For each sheet, the name of its files without the extension. The plies of a lay share them.
    pub stems: Vec<String>,
    /// For each sheet, the file of its offcut.
    pub offcut_files: Vec<Option<String>>,
    /// For the offcut of its last sheet.
    pub offcut_tag: OffcutTag,
}

impl NumberedPlan<'_> {
    /// Each sheet with its number.
    pub fn sheets(&self) -> impl Iterator<Item = (usize, &SheetPlan)> {
        (self.first_sheet..).zip(&self.cut.sheets)
    }

    /// The lay of which the sheet with this index is a ply.
    pub fn lay_of(&self, sheet: usize) -> Option<&Lay> {
        self.lays.get(self.lays.partition_point(|lay| lay.sheets.end <= sheet))
    }

    pub fn tagger(&self) -> Tagger<'_> {
        Tagger::new(self.batch.parts.iter().map(|ordered| &ordered.part).collect(), self.cut.unit)
    }

    /// The saw cuts of the sheet with this index, if it has any.
    pub fn runs(&self, sheet: usize) -> Vec<Run> {
        let layout = &self.batch.outcome.layout;
        layout.sawing(sheet).map(|sawing| cut_list::runs(&layout.layout().sheets[sheet], sawing)).unwrap_or_default()
    }
}

/// `is_free` tells whether a file may be written.
pub fn plans(delivery: &Delivery, is_free: impl Fn(&str) -> bool) -> Result<Vec<NumberedPlan<'_>>, Finding> {
    let (mut first_part, mut first_sheet, mut plans) = (0, 1, Vec::new());
    let mut first_lay = 1;
    for batch in &delivery.batches {
        let (layout, unit) = (&batch.outcome.layout, delivery.unit);
        let parts: Vec<_> = batch.parts.iter().map(|ordered| (&ordered.part, ordered.source.as_str())).collect();
        let next_sheet = first_sheet + layout.measures().len();
        let offcut_id = offcut_id(delivery, plans.len());
        let offcut_name = offcut_id
            .as_ref()
            .map_or_else(|| format!("{} sheet {}", delivery.job, next_sheet - 1), |id| id.label.clone());
        let cut = CutPlan::new(&CutRequest {
            problem: &batch.problem,
            layout,
            parts: &parts,
            orders: &Vec::from_iter(batch.parts.iter().map(|ordered| ordered.order.as_deref())),
            first_part,
            output: &batch.output,
            cut: &batch.cut,
            unit,
            offcut_name: &offcut_name,
            material: &offcut_material(batch, unit),
        })?;
        let stem = |index| {
            let (first, last) = cut.file_of(index).into_inner();
            names::sheets(&delivery.job, first_sheet + first..=first_sheet + last)
        };
        let offcut_file = |(number, sheet): (usize, &SheetPlan)| {
            let mut files = (1..).map(|attempt| names::offcut(&delivery.job, number, attempt));
            sheet.offcut.as_ref().filter(|_| !delivery.is_quote).and_then(|_| files.find(|file| is_free(file)))
        };
        let mut stems = Vec::from_iter((0..cut.sheets.len()).map(stem));
        let lays = lays(&delivery.job, batch, first_lay);
        for lay in lays.iter().filter(|lay| cut.sheets[lay.sheets.start].origin.is_none()) {
            stems[lay.sheets.clone()].fill(names::sheets(&delivery.job, lay.number..=lay.number));
        }
        first_lay = lays.last().map_or(next_sheet, |last| last.number + 1);
        let offcut_files = (first_sheet..).zip(&cut.sheets).map(offcut_file).collect();
        let offcut_tag = OffcutTag { grain: batch.problem.direction, id: offcut_id };
        plans.push(NumberedPlan { batch, cut, first_part, first_sheet, lays, stems, offcut_files, offcut_tag });
        (first_part, first_sheet) = (first_part + parts.len(), next_sheet);
    }
    Ok(plans)
}

/// `R17` for the first batch, `R17-2` for the second, and so on.
fn offcut_id(delivery: &Delivery, batch: usize) -> Option<OffcutId> {
    let first = delivery.offcut_label.clone()?;
    let label = if batch == 0 { first } else { format!("{first}-{}", batch + 1) };
    Some(OffcutId { label, job: delivery.id.clone()? })
}

/// The order's material, or where it names none, the name and thickness of the last sheet's stock.
fn offcut_material(batch: &Batch, unit: Unit) -> String {
    let checked = &batch.outcome.layout;
    let stock = checked.layout().sheets.get(checked.offcut_sheet()).and_then(|sheet| batch.stocks.get(sheet.stock));
    match stock.filter(|_| !batch.material.is_stated()) {
        Some(stock) => Material::new(stock.name.as_deref().unwrap_or_default(), stock.thickness).label(unit),
        None => batch.material.label(unit),
    }
}
