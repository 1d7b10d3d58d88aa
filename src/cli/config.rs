//! `nestd config`: the settings in force.

use std::path::PathBuf;
use std::process::ExitCode;

use super::flags::SettingsFlags;
use super::terminal::{self, CommandResult};
use crate::order::TableReading;
use crate::settings::Settings;

#[derive(Debug, clap::Args)]
pub struct ConfigArguments {
    /// A job.toml to lay over the config file
    #[arg(value_name = "JOB_FILE")]
    job: Option<PathBuf>,
    #[command(flatten)]
    settings: SettingsFlags,
}

pub fn run(arguments: ConfigArguments) -> CommandResult {
    let sources = arguments.settings.sources();
    let settings = Settings::load_for_job(&sources, arguments.job.as_deref())?;
    let mut notes = Vec::new();
    TableReading::of_sources(&sources, &mut notes)?;
    notes.iter().for_each(terminal::show);
    terminal::print(&settings.to_toml()?)?;
    Ok(ExitCode::SUCCESS)
}
