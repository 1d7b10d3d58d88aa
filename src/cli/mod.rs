//! Arguments, progress and exit codes.

mod config;
mod convert;
mod dropped;
mod flags;
mod inspect;
mod inspect_json;
mod inspect_order;
mod lengths;
mod manual;
mod nest;
mod saving;
mod terminal;
mod watch;

use std::ffi::OsString;
use std::process::ExitCode;
use std::time::Instant;

use clap::{CommandFactory, Parser};

use crate::job::JobError;

/// As much as the main thread has on Linux and macOS.
const STACK_BYTES: usize = 8 << 20;

const AFTER_HELP: &str = "\
Examples:
  nestd nest bracket_x12.dxf lid_x4.dxf --sheet 2000x1000
  nestd nest coaster_x20.svg --sheet 20x12in --preset lightburn
  nestd nest order-17.zip -c shop.toml --profile steel-3mm -o order-17
  nestd inspect bracket.dxf --review review.html
  nestd watch /srv/nestd -c shop.toml

Files that are dropped on the program, or given with no command, are nested into a new folder beside them.

Exit codes:
  0  everything was placed
  1  failed
  2  wrong usage
  3  a layout was written, but a part was left out or a file was refused";

/// Nests flat parts from DXF and other drawings into dense cut layouts
#[derive(Debug, Parser)]
#[command(name = "nestd", version, after_help = AFTER_HELP, args_override_self = true)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, clap::Subcommand)]
enum Command {
    /// Nest drawings, folders, zips or a job.toml as one job
    Nest(nest::NestArguments),
    /// Watch a shared folder, and nest whatever is dropped into its inbox (Linux only)
    Watch(watch::WatchArguments),
    /// Show the parts that nestd sees in a drawing, or what an order asks for
    Inspect(inspect::InspectArguments),
    /// Write a drawing's parts in another format
    Convert(convert::ConvertArguments),
    /// Check the settings in force, and print them as TOML
    Config(config::ConfigArguments),
    /// Write the man pages and shell completions
    #[command(hide = true)]
    Manual(manual::ManualArguments),
    /// Run one job for `watch`
    #[cfg(target_os = "linux")]
    #[command(hide = true, name = crate::hotfolder::CHILD_COMMAND)]
    WatchJob,
}

/// Runs the `nestd` command with this process's arguments.
pub fn run() -> ExitCode {
    let start = Instant::now();
    #[cfg(windows)]
    let arguments = Vec::from_iter(wild::args_os());
    #[cfg(not(windows))]
    let arguments = Vec::from_iter(std::env::args_os());
    if !cfg!(windows) {
        return run_with(&arguments, start);
    }
    // The main thread of Windows has too little stack for a drawing with deep groups.
    let code = std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
        thread.spawn_scoped(scope, || run_with(&arguments, start)).ok()?.join().ok()
    });
    dropped::keep_window_open(&arguments, &Cli::command());
    code.unwrap_or(ExitCode::FAILURE)
}

fn run_with(arguments: &[OsString], start: Instant) -> ExitCode {
    let is_drop = dropped::is_drop(arguments, &Cli::command());
    let mut arguments = arguments.to_vec();
    if is_drop {
        arguments.insert(1, "nest".into());
    }
    let command = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli.command,
        Err(advice) => {
            // A reader that has left, as `head` does, is no error.
            let _ = advice.print();
            return if advice.use_stderr() { ExitCode::from(terminal::WRONG_USAGE) } else { ExitCode::SUCCESS };
        }
    };
    // The daemon sets up its own log, for the journal.
    if !matches!(command, Command::Watch(_)) {
        // The solver logs every pivot, which would bury what the search says.
        env_logger::Builder::from_env(env_logger::Env::default().default_filter_or("off"))
            .filter_module("microlp", log::LevelFilter::Off)
            .init();
    }
    hide_panics_of_readers();
    let outcome = match command {
        Command::Nest(arguments) if is_drop => nest::run_beside_inputs(arguments, start),
        Command::Nest(arguments) => nest::run(arguments, start),
        Command::Watch(arguments) => watch::run(arguments),
        Command::Inspect(arguments) => inspect::run(arguments),
        Command::Convert(arguments) => convert::run(arguments),
        Command::Config(arguments) => config::run(arguments),
        Command::Manual(arguments) => manual::run(arguments, Cli::command()),
        #[cfg(target_os = "linux")]
        Command::WatchJob => watch::run_job(),
    };
    outcome.unwrap_or_else(|error| {
        match (error.downcast_ref(), error.downcast_ref()) {
            (Some(JobError::Refused(findings)), _) => findings.iter().for_each(terminal::show),
            (_, Some(finding)) => terminal::show(finding),
            _ => terminal::tell("error", &error.to_string()),
        }
        ExitCode::FAILURE
    })
}

/// A damaged file can trip a parser that is not ours. It is refused, and the operator need see no backtrace.
fn hide_panics_of_readers() {
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(
        move |info| if crate::formats::is_reading() { log::debug!("{info}") } else { usual(info) },
    ));
}
