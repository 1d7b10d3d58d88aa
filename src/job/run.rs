//! Runs one job, from its inputs to its result folder.

use std::collections::HashSet;
use std::path::PathBuf;

use super::deliver::{self, Batch, DeliverError, Delivery};
use super::group::groups;
use super::inputs::{self, Inputs, locate};
use super::notes::{Notes, sentence};
use super::report::{Report, StockKind};
use super::search::search;
use super::settings::{Layer, Stack};
use super::{JobError, Request, SettingsError, Summary, budget, order};
use crate::nest::Progress;

/// As much as the main thread has, so that a drawing which `inspect` reads is also read in a job.
const STACK_BYTES: usize = 8 << 20;

/// Reads, nests and writes. `progress` hears of each better layout.
pub fn run(request: &Request, progress: &(dyn Fn(Progress) + Sync)) -> Result<Summary, JobError> {
    let mut notes = Notes::default();
    request.withheld.iter().for_each(|(file, reason)| notes.refuse(file, reason));
    let mut inputs = Inputs::gather(request, &mut notes)?;
    let stack = Stack::load(&request.sources, job_layer(&inputs)?)?;
    let settings = stack.settings()?;
    let unit = settings.nest.units;
    if let Some(cut) = budget::cuts(request, &settings.nest) {
        notes.warn("", cut);
    }

    let names_no_drawing = !inputs.files.iter().any(|file| crate::formats::is_drawing(&file.path, &settings.converter));
    if settings.part.is_empty() && names_no_drawing {
        inputs.add_job_folder(&mut notes)?;
    }
    let remnants: HashSet<_> = stack.stock_files().filter_map(|file| locate(&file, None).ok()).collect();
    let files = inputs.files.iter().filter(|file| !remnants.contains(&file.path)).cloned().collect();
    let (mut drawings, lists) = inputs::sort(files, &settings.converter, &mut notes);
    if drawings.is_empty() && settings.part.is_empty() && request.confinement.is_none() {
        drawings = inputs::beside(&lists, &settings.converter);
    }
    let lines = order::lines(&inputs, drawings, &lists, &settings, &mut notes);
    let read: Vec<PathBuf> = lines.iter().map(|line| line.file.path.clone()).chain(remnants).collect();

    let threads = budget::threads(request, &settings.nest);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build()?;
    let groups = pool.install(|| groups(lines, &stack, unit, &mut notes))?;
    if !groups.is_empty() {
        // Better to hear of a folder that cannot be written now than after the search.
        let probe = std::fs::create_dir_all(&request.output).and_then(|()| tempfile::tempfile_in(&request.output));
        probe.map_err(|source| JobError::Write { path: request.output.clone(), source })?;
    }
    log::debug!("read after {:.3?}", request.start.elapsed());
    let batches = search(request, groups, &mut notes, progress)?;
    log::debug!("nested after {:.3?}", request.start.elapsed());

    let Notes { warnings, refused } = notes.without_repeats();
    let delivery = Delivery { job: request.name.clone(), unit, batches, warnings, refused, inputs: read };
    if delivery.batches.iter().all(|batch| batch.outcome.layout.layout().sheets.is_empty()) {
        return Err(failure(request, &delivery));
    }
    let report = pool.install(|| deliver::deliver(&delivery, &request.output))?;
    log::debug!("written after {:.3?}", request.start.elapsed());
    Ok(summary(&report, &delivery.batches))
}

fn job_layer(inputs: &Inputs) -> Result<Option<Layer>, SettingsError> {
    let Some(file) = &inputs.job_file else { return Ok(None) };
    let layer = Layer::job(&file.path, &file.name)?;
    if let Some(roots) = &inputs.roots {
        for remnant in layer.stock_files() {
            let name = remnant.file_name().unwrap_or_default().display();
            let fault = |fault| SettingsError::new(&file.name, format!("the stock {name} {fault}"));
            // It is opened later without the roots, where "link/.." must lead to the same file.
            if Ok(locate(&remnant, Some(roots)).map_err(fault)?) != locate(&remnant, None) {
                return Err(fault(inputs::OUTSIDE));
            }
        }
    }
    Ok(Some(layer))
}

/// Every reason why nothing was placed. The pictures of refused drawings are written all the same.
fn failure(request: &Request, delivery: &Delivery) -> JobError {
    let report = match deliver::deliver_failure(delivery, &request.output) {
        Ok(report) => report,
        Err(error) => return error.into(),
    };
    let mut lines = problems(&report);
    if lines.is_empty() {
        lines.push("the job has no part to nest; give it at least one drawing (.dxf .dwg .svg .lp .sp .json)".into());
    }
    // One of these often has the cause, such as the likely unit of a part that is too large.
    lines.extend(warnings(&report).into_iter().map(|warning| format!("{}{warning}", JobError::WARNING)));
    JobError::Refused(lines)
}

fn summary(report: &Report, batches: &[Batch]) -> Summary {
    let ordered = batches.iter().flat_map(|batch| &batch.problem.items).map(|item| item.quantity).sum();
    Summary {
        ordered,
        placed: ordered - report.left_out.iter().map(|part| part.count).sum::<usize>(),
        sheets: report.sheets.len(),
        stock_used: stock_used(report),
        density: report.density,
        problems: problems(report),
        warnings: warnings(report),
    }
}

fn stock_used(report: &Report) -> String {
    let (strips, sheets): (Vec<_>, Vec<_>) =
        report.sheets.iter().partition(|sheet| sheet.stock.kind == StockKind::Strip);
    let length: f64 = strips.iter().map(|strip| strip.used_length).sum();
    let sheets =
        (!sheets.is_empty()).then(|| format!("{} sheet{}", sheets.len(), if sheets.len() == 1 { "" } else { "s" }));
    let strips = (!strips.is_empty()).then(|| format!("{length:.1} {} of strip", report.units.symbol()));
    sheets.into_iter().chain(strips).collect::<Vec<_>>().join(" and ")
}

fn problems(report: &Report) -> Vec<String> {
    let refused = report.refused.iter().map(|refused| {
        let picture = refused.picture.as_ref().map(|file| format!(" (see {file})")).unwrap_or_default();
        sentence(&refused.file, &refused.message) + &picture
    });
    let left_out = report.left_out.iter().map(|part| sentence(&report.parts[part.part].source, &part.message));
    refused.chain(left_out).collect()
}

/// The report lists the problems among its warnings; these are the others.
fn warnings(report: &Report) -> Vec<String> {
    let repeats = report.refused.len() + report.left_out.len();
    report.warnings.iter().skip(repeats).map(|warning| sentence(&warning.file, &warning.message)).collect()
}

impl From<DeliverError> for JobError {
    fn from(error: DeliverError) -> Self {
        match error {
            DeliverError::Io { path, source } => Self::Write { path, source },
            refused @ DeliverError::Refused { .. } => Self::Refused(vec![refused.to_string()]),
        }
    }
}
