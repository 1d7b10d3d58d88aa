//! `nestd nest`: one job, with a progress bar and a summary.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use indicatif::{ProgressBar, ProgressStyle};
use signal_hook::consts::{SIGINT, SIGTERM};

use super::dropped;
use super::flags::SettingsFlags;
use super::terminal::{self, CommandResult, PARTIAL};
use crate::finding::Level;
use crate::formats::FileKind;
use crate::job::{self, Request, Summary};
use crate::nest::Progress;
use crate::words::counted;

/// More would push the summary off the screen. The report has them all.
const DOUBTS_SHOWN: usize = 20;
const NOTES_SHOWN: usize = 3;
const BAR_STEPS: u64 = 1000;

#[derive(Debug, clap::Args)]
pub struct NestArguments {
    #[arg(value_name = "INPUT", required = true, help = inputs_help())]
    inputs: Vec<PathBuf>,
    /// The folder for the cut files and the report [default: out]
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// The job's name, which starts the name of each cut file [default: after the first input]
    #[arg(long)]
    name: Option<String>,
    #[command(flatten)]
    settings: SettingsFlags,
}

impl NestArguments {
    fn job_name(&self) -> String {
        self.name.clone().unwrap_or_else(|| job_name(&self.inputs[0]))
    }
}

/// For files that were dropped on the program, whose working folder could be anywhere.
pub fn run_beside_inputs(arguments: NestArguments, start: Instant) -> CommandResult {
    if arguments.output.is_some() {
        return run(arguments, start);
    }
    let folder = dropped::new_folder_beside(&arguments.inputs[0], &arguments.job_name())?;
    let outcome = run(NestArguments { output: Some(folder.clone()), ..arguments }, start);
    // This fails, as it should, unless the job wrote nothing.
    std::fs::remove_dir(folder).ok();
    outcome
}

pub fn run(arguments: NestArguments, start: Instant) -> CommandResult {
    let name = arguments.job_name();
    let output = arguments.output.unwrap_or_else(|| "out".into());
    let request = Request::new(name, arguments.inputs, output, arguments.settings.sources());
    let request = Request { start, stop: stop_on_signal()?, ..request };
    // It hides itself where stderr is no terminal.
    let bar = ProgressBar::new(BAR_STEPS).with_style(ProgressStyle::with_template("{bar:30} {wide_msg}")?);
    bar.set_message("reading");
    let result = job::run(&request, &|progress| show(&bar, progress));
    bar.finish_and_clear();

    let summary = result?;
    summarise(&summary, &request)?;
    Ok(if summary.is_complete() { ExitCode::SUCCESS } else { ExitCode::from(PARTIAL) })
}

fn inputs_help() -> String {
    let [drawings, text, workbook] = [FileKind::Drawing, FileKind::TextList, FileKind::Workbook].map(FileKind::endings);
    format!("Drawings ({drawings}), parts lists ({text} {workbook}), folders, zips or a job.toml")
}

/// The first signal asks for the best layout so far, and the second ends the process.
fn stop_on_signal() -> std::io::Result<Arc<AtomicBool>> {
    let stop = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        // In this order, the first signal finds the flag still unset.
        signal_hook::flag::register_conditional_default(signal, Arc::clone(&stop))?;
        signal_hook::flag::register(signal, Arc::clone(&stop))?;
    }
    Ok(stop)
}

/// A file's name without its extension, or a folder's name. A `job.toml` goes by its folder.
fn job_name(input: &Path) -> String {
    let real = input.canonicalize().unwrap_or_else(|_| input.into());
    let name = if real.is_dir() {
        real.file_name()
    } else if input.file_name().is_some_and(|name| name.eq_ignore_ascii_case("job.toml")) {
        real.parent().and_then(Path::file_name)
    } else {
        input.file_stem()
    };
    name.map_or("job".into(), |name| name.to_string_lossy().into_owned())
}

fn show(bar: &ProgressBar, Progress { stage, density, sheets, spent, .. }: Progress) {
    if !bar.is_hidden() {
        bar.set_position((spent * BAR_STEPS as f64) as u64);
        bar.set_message(format!("density {:.1}% on {}, {stage}", 100.0 * density, counted(sheets, "sheet")));
    }
}

fn summarise(summary: &Summary, request: &Request) -> std::io::Result<()> {
    let of = |level| Vec::from_iter(summary.findings.iter().filter(move |finding| finding.level() == level));
    for (level, shown) in [(Level::Doubt, DOUBTS_SHOWN), (Level::Note, NOTES_SHOWN)] {
        let findings = of(level);
        findings.iter().copied().take(shown).for_each(terminal::show);
        if findings.len() > shown {
            terminal::tell(&level.to_string(), &format!("and {} more in the report", findings.len() - shown));
        }
    }
    for error in of(Level::Error) {
        terminal::tell("not nested", &format!("{error} [{}]", error.code()));
    }
    let verdict = match (summary.is_complete(), of(Level::Doubt).len()) {
        (false, _) => "; the job is NOT complete".into(),
        (true, 0) => String::new(),
        (true, doubts) => format!("; check {} before you cut", counted(doubts, "doubt")),
    };
    terminal::print(&format!(
        "Placed {} of {} on {}, density {:.1}%, in {:.1} s{verdict}\nCut files and report.html are in {}\n",
        summary.placed,
        counted(summary.ordered, "part"),
        summary.stock_used,
        100.0 * summary.density,
        request.start.elapsed().as_secs_f64(),
        request.output.display(),
    ))
}
