//! Writes what a job leaves behind: the result folder, converted drawings and pictures.

mod convert;
mod figures;
mod folder;
mod names;
mod offcut;
mod order;
mod pictures;
pub(super) mod plan;
mod sequence;
pub(super) mod spot;

use std::io;
use std::path::{Path, PathBuf};

pub use convert::convert;
pub use order::{Batch, Delivery, Material, OrderedPart, QuantitySource, Refused, StockDetails, Warning};
pub use pictures::{parts_picture, refusal_picture};
use rayon::prelude::*;

use self::folder::Folder;
use self::plan::Plan;
use super::report::{self, RefusedEntry, Report};
use crate::formats::output::{Placed, Plot};
use crate::formats::{self, OutputSettings};
use crate::geometry::Pose;

/// The layer of an offcut's drawing. It is not the stock's, which nestd's reader ignores.
const OFFCUT_LAYER: &str = "OFFCUT";

#[derive(Debug, thiserror::Error)]
pub enum DeliverError {
    #[error("cannot write {}: {source}", path.display())]
    Io { path: PathBuf, source: io::Error },
    /// The request itself cannot be met, so trying again does not help.
    #[error("cannot write {}: {message}", path.display())]
    Refused { path: PathBuf, message: String },
}

impl DeliverError {
    fn at(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |source| match source.kind() {
            io::ErrorKind::InvalidInput => Self::Refused { path: path.into(), message: source.to_string() },
            _ => Self::Io { path: path.into(), source },
        }
    }
}

/// Writes the result folder, which is made if need be, in place of what an earlier run wrote there.
pub fn deliver(delivery: &Delivery, folder: &Path) -> Result<Report, DeliverError> {
    let folder = Folder::open(folder, &delivery.inputs)?;
    let plans = plan::plans(delivery, |name| folder.is_free(name));
    let mut written = Vec::new();
    for plan in &plans {
        written.extend(write_cut_files(&folder, plan)?);
        written.extend(write_offcut(&folder, plan)?);
    }
    let refused = write_refusals(&folder, &delivery.refused)?;
    written.extend(refused.iter().filter_map(|refused| refused.picture.clone()));

    let (stale, warnings) = folder.leftovers(&delivery.job, &written);
    let mut report = report::compile(delivery, &plans, refused);
    report.warnings.extend(warnings);
    folder.write(names::REPORT_HTML, |out| report::write_html(&report, &plans, out))?;
    folder
        .write(names::REPORT_JSON, |out| serde_json::to_writer_pretty(&mut *out, &report).map(|()| writeln!(out))?)?;
    // Whoever waits for report.json finds the rest complete.
    written.extend([names::REPORT_HTML, names::REPORT_JSON].map(String::from));
    folder.publish(&stale, &written)?;
    Ok(report)
}

/// For a job in which nothing was placed: writes only the pictures of refused drawings, and reports what went wrong.
pub fn deliver_failure(delivery: &Delivery, folder: &Path) -> Result<Report, DeliverError> {
    let mut refused: Vec<_> = delivery.refused.iter().map(|refused| refused.entry(None)).collect();
    if delivery.refused.iter().any(|refused| refused.picture.is_some()) {
        let folder = Folder::open(folder, &delivery.inputs)?;
        refused = write_refusals(&folder, &delivery.refused)?;
        folder.publish(&[], &Vec::from_iter(refused.iter().filter_map(|refused| refused.picture.clone())))?;
    }
    let mut report = report::compile(delivery, &plan::plans(delivery, |_| true), refused);
    if folder.join(names::REPORT_JSON).exists() {
        let message = format!("the result in {} is that of an earlier run, not of this one", folder.display());
        report.warnings.push(Warning { file: String::new(), message });
    }
    Ok(report)
}

fn write_cut_files(folder: &Folder, plan: &Plan) -> Result<Vec<String>, DeliverError> {
    let plots: Vec<_> = plan.cut_files().collect();
    let files = plots.par_iter().flat_map(|(stem, plot)| ["dxf", "svg"].map(|kind| (format!("{stem}.{kind}"), plot)));
    files.map(|(name, plot)| write_plot(folder, name, plot, &plan.batch.output)).collect()
}

fn write_offcut(folder: &Folder, plan: &Plan) -> Result<Option<String>, DeliverError> {
    let Some(offcut) = plan.sheets.last().and_then(|sheet| sheet.offcut.as_ref()) else { return Ok(None) };
    let shape = offcut::at_origin(&offcut.shape);
    let figure = &figures::stock(&shape, OFFCUT_LAYER, plan.batch.output.stock_colour);
    let plot = Plot { unit: plan.unit, page: shape.bounds(), figures: vec![Placed { figure, pose: Pose::default() }] };
    write_plot(folder, offcut.file.clone(), &plot, &plan.batch.output).map(Some)
}

fn write_plot(folder: &Folder, name: String, plot: &Plot, settings: &OutputSettings) -> Result<String, DeliverError> {
    folder.write(&name, |out| formats::writer(Path::new(&name))?.write(plot, settings, out))?;
    Ok(name)
}

fn write_refusals(folder: &Folder, refusals: &[Refused]) -> Result<Vec<RefusedEntry>, DeliverError> {
    let entry = |(index, refused): (usize, &Refused)| {
        let Some(picture) = &refused.picture else { return Ok(refused.entry(None)) };
        let name = names::refusal(index + 1, &refused.file);
        folder.write(&name, |out| out.write_all(picture.as_bytes()))?;
        Ok(refused.entry(Some(name)))
    };
    refusals.iter().enumerate().map(entry).collect()
}

impl Refused {
    fn entry(&self, picture: Option<String>) -> RefusedEntry {
        RefusedEntry { file: self.file.clone(), message: self.message.clone(), picture }
    }
}
