//! Runs one job, from its inputs to its result folder.

use super::report::{Report, StockKind};
use super::search::{search, search_failed};
use super::{Delivery, JobError, Request, Summary, budget, deliver};
use crate::finding;
use crate::nest::Progress;
use crate::order::{Intake, Order};
use crate::settings::OnDoubt;
use crate::words::counted;

/// As much as the main thread has, so that a drawing which `inspect` reads is also read in a job.
const STACK_BYTES: usize = 8 << 20;

/// Reads, nests and writes. `progress` hears of each better layout.
pub fn run(request: &Request, progress: &(dyn Fn(Progress) + Sync)) -> Result<Summary, JobError> {
    let mut findings = request.findings.clone();
    let confinement = request.confinement.as_ref();
    let intake = Intake {
        paths: &request.inputs,
        output: &request.output,
        sources: &request.sources,
        root: confinement.map(|confinement| confinement.root.as_path()),
        zip: confinement.map(|confinement| confinement.zip).unwrap_or_default(),
    };
    let mut order = Order::read_with(intake, request.memory.clone(), request.materials.clone(), &mut findings)?;
    order.rack.clone_from(&request.rack);
    let nest = &order.settings.nest;
    request.seconds.get_or_init(|| budget::seconds(request, nest));
    findings.extend(budget::time_capped(request, nest));

    let pool = rayon::ThreadPoolBuilder::new().num_threads(budget::threads(request, nest)).stack_size(STACK_BYTES);
    let pool = pool.build().map_err(|error| search_failed(error.into()))?;
    let groups = pool.install(|| order.groups(&mut findings))?;
    if !groups.is_empty() {
        // Better to hear of a folder that cannot be written now than after the search.
        let probe = std::fs::create_dir_all(&request.output).and_then(|()| tempfile::tempfile_in(&request.output));
        probe.map_err(|source| JobError::Write { path: request.output.clone(), source })?;
    }
    log::debug!("read after {:.3?}", request.start.elapsed());
    let is_strict = groups.iter().all(|group| group.settings.nest.on_doubt == OnDoubt::Refuse);
    let batches = search(request, groups, &mut findings, progress).map_err(search_failed)?;
    log::debug!("nested after {:.3?}", request.start.elapsed());

    let delivery = Delivery {
        job: request.name.clone(),
        id: request.id.clone(),
        is_quote: request.is_quote,
        profile: request.sources.profile.clone(),
        offcut_label: request.rack.as_ref().map(|rack| rack.offcut_label()),
        unit: nest.units,
        batches,
        findings: finding::ranked(findings),
        inputs: order.files,
        review: order.review,
        on_doubt: if is_strict { OnDoubt::Refuse } else { OnDoubt::Report },
    };
    if delivery.batches.iter().all(|batch| batch.outcome.layout.layout().sheets.is_empty()) {
        return Err(JobError::nothing_placed(deliver::deliver_failure(&delivery, &request.output)?.findings));
    }
    let report = pool.install(|| deliver::deliver(&delivery, &request.output))?;
    log::debug!("written after {:.3?}", request.start.elapsed());
    Ok(summary(report))
}

fn summary(report: Report) -> Summary {
    let ordered = report.parts.iter().map(|part| part.quantity).sum();
    Summary {
        ordered,
        placed: ordered - report.left_out.iter().map(|part| part.count).sum::<usize>(),
        sheets: report.sheets.len(),
        stock_used: stock_used(&report),
        density: report.density,
        findings: report.findings,
    }
}

fn stock_used(report: &Report) -> String {
    let (strips, sheets): (Vec<_>, Vec<_>) =
        report.sheets.iter().partition(|sheet| sheet.stock.kind == StockKind::Strip);
    let length: f64 = strips.iter().map(|strip| strip.used_length).sum();
    let sheets = (!sheets.is_empty()).then(|| counted(sheets.len(), "sheet"));
    let strips = (!strips.is_empty()).then(|| format!("{length:.1} {} of strip", report.units.symbol()));
    sheets.into_iter().chain(strips).collect::<Vec<_>>().join(" and ")
}
