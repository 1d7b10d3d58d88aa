//! Writes the paper marker of each lay, for the plotter.

use rayon::prelude::*;

use super::DeliverError;
use super::folder::ResultFolder;
use crate::cutting::marker::PaperMarker;
use crate::formats::{HpglWriter, Writer};
use crate::job::lays::Lay;
use crate::job::numbering::NumberedPlan;
use crate::job::report::{LayEntry, garments};

/// Gives the names of the files.
pub fn write_markers(folder: &ResultFolder, job: &str, plan: &NumberedPlan) -> Result<Vec<String>, DeliverError> {
    if plan.lays.is_empty() {
        return Ok(Vec::new());
    }
    let (batch, garments) = (plan.batch, garments(plan));
    let tagger = plan.tagger();
    let write = |lay: &Lay| {
        let (entry, sheet) = (LayEntry::new(plan, lay, 0), &plan.cut.sheets[lay.sheets.start]);
        let header = entry.header(job, &batch.material, &garments, plan.cut.unit);
        let tags = tagger.tags(sheet, &lay.bundles);
        let marker = PaperMarker::new(&plan.cut, sheet, batch.problem.direction, tags, &header);
        folder.write(&lay.hpgl, |out| HpglWriter.write(&marker.plot(), &batch.output, out))?;
        Ok(lay.hpgl.clone())
    };
    plan.lays.par_iter().map(write).collect()
}
