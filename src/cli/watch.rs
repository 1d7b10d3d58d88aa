//! `nestd watch`: the hot folder.

use std::path::PathBuf;
use std::process::ExitCode;

use super::flags::SettingsFlags;
use super::terminal::CommandResult;
use crate::hotfolder;

#[derive(Debug, clap::Args)]
pub struct WatchArguments {
    /// The shared folder; inbox, outbox and failed are made in it
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    #[command(flatten)]
    settings: SettingsFlags,
}

pub fn run(arguments: WatchArguments) -> CommandResult {
    match hotfolder::watch(&arguments.folder, &arguments.settings.sources()) {
        Ok(()) => Ok(ExitCode::SUCCESS),
        // The log gives the line its priority.
        Err(error) if hotfolder::stderr_is_journal() => {
            log::error!("{error}");
            Ok(ExitCode::FAILURE)
        }
        Err(error) => Err(error.into()),
    }
}

pub fn run_job() -> CommandResult {
    hotfolder::run_child()?;
    Ok(ExitCode::SUCCESS)
}
