//! `nestd watch`: the hot folder.

use std::path::PathBuf;
#[cfg(target_os = "linux")]
use std::process::ExitCode;

use super::flags::SettingsFlags;
use super::terminal::CommandResult;
#[cfg(target_os = "linux")]
use crate::hotfolder;

#[derive(Debug, clap::Args)]
#[command(mut_arg("materials", |flag| flag.hide(true)))]
pub struct WatchArguments {
    /// The shared folder; inbox, outbox and failed are made in it
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    #[command(flatten)]
    settings: SettingsFlags,
}

#[cfg(not(target_os = "linux"))]
pub fn run(_: WatchArguments) -> CommandResult {
    Err("`nestd watch` needs Linux; run it on a Linux server, and open its shared folder from this computer".into())
}

#[cfg(target_os = "linux")]
pub fn run(arguments: WatchArguments) -> CommandResult {
    let sources = arguments.settings.sources();
    if sources.materials.is_some() {
        return Err("`nestd watch` reads materials.csv at the top of its folder; put the table there".into());
    }
    match hotfolder::watch(&arguments.folder, &sources) {
        Ok(()) => Ok(ExitCode::SUCCESS),
        // The log gives the line its priority.
        Err(error) if hotfolder::stderr_is_journal() => {
            log::error!("{error}");
            Ok(ExitCode::FAILURE)
        }
        Err(error) => Err(error.into()),
    }
}

#[cfg(target_os = "linux")]
pub fn run_job() -> CommandResult {
    hotfolder::run_child()?;
    Ok(ExitCode::SUCCESS)
}
