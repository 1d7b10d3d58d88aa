//! Nests one job, on a private copy of its drop.

use std::io;
use std::path::Path;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use super::offer::RackOffer;
use super::recall::Recall;
use super::{snapshot, zipped};
use crate::finding::{Code, Finding};
use crate::formats::FileKind;
use crate::hotfolder::error::{AttemptError, IoContext};
use crate::hotfolder::folder::Folder;
use crate::hotfolder::result::StoredReport;
use crate::hotfolder::task::{
    self, ACCOUNT_FILE, IN_LAYOUT_FILE, JobOutcome, JobProgress, JobSpec, NestedJob, OUTCOME_FILE, PROGRESS_FILE,
    STOP_FILE,
};
use crate::hotfolder::tree;
use crate::job::{self, Confinement, JobError, Request, Summary};
use crate::order::ZipLimits;
use crate::settings::WatchSettings;

const REPORT_UNREADABLE: Code = Code::error("report-unreadable");

const INPUT: &str = "drop";
const OUTPUT: &str = "result";

/// How often the progress is written, and the daemon's request to stop is looked for.
const EXCHANGE_INTERVAL: Duration = Duration::from_millis(100);

pub fn run(spec: JobSpec, limits: &WatchSettings, originals: &Folder, result: &Folder) -> io::Result<()> {
    let outcome = nest(spec, limits, originals, result).unwrap_or_else(|error| JobOutcome::Ended(Err(error)));
    // On a full disk, this makes room for the outcome file.
    for folder in [INPUT, OUTPUT] {
        let _ = std::fs::remove_dir_all(folder);
    }
    task::write_file(OUTCOME_FILE, &outcome)
}

fn nest(
    spec: JobSpec,
    limits: &WatchSettings,
    originals: &Folder,
    result: &Folder,
) -> Result<JobOutcome, AttemptError> {
    const PREPARING: &str = "prepare the temporary folder";
    const STORING: &str = "store the result";

    let here = std::env::current_dir().doing(PREPARING)?;
    let scratch = Folder::at(&here).doing(PREPARING)?;
    let (input, output) =
        (scratch.ensure_folder(INPUT).doing(PREPARING)?, scratch.ensure_folder(OUTPUT).doing(PREPARING)?);
    let mut findings = spec.findings;
    findings.extend(snapshot::take(originals, &input, limits)?);

    // Messages name files from the top of the drop, so a lone zip's own name is left out.
    let root = here.join(INPUT);
    let top = match &input.names().doing(PREPARING)?[..] {
        [only] if FileKind::of(only) == FileKind::Zip && root.join(only).is_file() => root.join(only),
        _ => root.clone(),
    };
    if top != root && spec.looks_into_zip && zipped::unpack_records(&top, result, limits).doing(STORING)? {
        return Ok(JobOutcome::ZippedResult);
    }
    let materials = spec.stock.materials.clone();
    let offer = Arc::new(RackOffer::new(&spec.id, &spec.name, spec.stock, &here));
    let recall = Arc::new(Recall::open(&spec.share, spec.learnt).doing("read the folder answers")?);
    let zip = ZipLimits { bytes: limits.max_bytes(), entries: limits.max_files };
    let request = Request {
        id: Some(spec.id),
        findings,
        is_quote: spec.is_quote,
        rack: if spec.is_quote { None } else { Some(offer.clone()) },
        memory: Some(recall.clone()),
        materials,
        confinement: Some(Confinement { root, max_time: limits.max_time, max_threads: limits.max_threads, zip }),
        ..Request::new(spec.name, vec![top], here.join(OUTPUT), spec.sources)
    };
    let outcome = match run_with_progress(&request, &offer) {
        Ok(summary) => {
            let report = written_report(&output)?;
            let figures = report.figures(summary.placed);
            Ok(NestedJob { summary, figures, remnants: offer.used(), rest: report.rest })
        }
        Err(JobError::Write { source, .. }) => return Err(source).doing("write to the temporary folder")?,
        Err(JobError::Refused(findings)) => Err(AttemptError::Refused(findings)),
    };
    task::write_file(ACCOUNT_FILE, &recall.account()).doing("write to the temporary folder")?;
    // A job that failed may have left its review page, and pictures of what is wrong.
    tree::copy_content(&output, result).doing(STORING)?;
    Ok(JobOutcome::Ended(outcome))
}

fn written_report(output: &Folder) -> Result<StoredReport, Finding> {
    let unreadable = || Finding::new(REPORT_UNREADABLE, "the job's report is too large").with_cure("split the job");
    StoredReport::read(output).ok_or_else(unreadable)
}

fn run_with_progress(request: &Request, offer: &RackOffer) -> Result<Summary, JobError> {
    let best = Mutex::new(JobProgress::default());
    let best = || best.lock().unwrap_or_else(PoisonError::into_inner);
    let pass_on_stop = || request.stop.fetch_or(Path::new(STOP_FILE).exists(), Ordering::Relaxed);
    pass_on_stop();
    std::thread::scope(|scope| {
        // The thread ends when `_running` is dropped.
        let (_running, ended) = channel::<()>();
        scope.spawn(move || {
            let mut written = JobProgress::default();
            let mut written_remnants = Vec::new();
            while ended.recv_timeout(EXCHANGE_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                pass_on_stop();
                let remnants = offer.in_layout();
                if remnants != written_remnants && task::write_file(IN_LAYOUT_FILE, &remnants).is_ok() {
                    written_remnants = remnants;
                }
                let progress = JobProgress { seconds: request.seconds.get().copied(), ..*best() };
                if progress != written && task::write_file(PROGRESS_FILE, &progress).is_ok() {
                    written = progress;
                }
            }
        });
        job::run(request, &|now| {
            *best() = JobProgress { seconds: None, density: Some(now.density), sheets: Some(now.sheets) };
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_report_that_breaks_off_fails_the_job() {
        let home = tempfile::tempdir().unwrap();
        let written = |report: &str| {
            std::fs::write(home.path().join("report.json"), report).unwrap();
            written_report(&Folder::at(home.path()).unwrap()).err().map(|refusal| refusal.code().to_owned())
        };
        // A report past the limit is read only up to there.
        let whole = include_str!("../../../tests/hotfolder/share-0.2/cut/first/report.json");
        assert_eq!(written(whole), None);
        assert_eq!(written(&whole[..whole.len() / 2]).as_deref(), Some("report-unreadable"));
    }
}
