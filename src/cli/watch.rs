//! `nestd watch`: the hot folder.

use std::path::PathBuf;

use super::Outcome;
use super::flags::SettingsFlags;

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// The shared folder; inbox, outbox and failed are made in it
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    #[command(flatten)]
    settings: SettingsFlags,
}

pub fn run(arguments: Arguments) -> Outcome {
    crate::job::Settings::load(&arguments.settings.sources())?;
    Err(format!("cannot watch {} yet", arguments.folder.display()).into())
}
