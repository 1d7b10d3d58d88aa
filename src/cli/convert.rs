//! `nestd convert`: a drawing's parts in another format.

use std::path::PathBuf;
use std::process::ExitCode;

use super::flags::{SettingsFlags, hide_nesting};
use super::inspect::refuse_to_overwrite;
use super::{Outcome, terminal};
use crate::job::{Settings, deliver, load};

#[derive(Debug, clap::Args)]
#[command(mut_args = hide_nesting)]
pub struct Arguments {
    /// The drawing to read: .dxf .dwg .svg .lp .sp .json
    #[arg(value_name = "IN")]
    source: PathBuf,
    /// The file to write: .dxf .svg .lp .sp
    #[arg(value_name = "OUT")]
    target: PathBuf,
    #[command(flatten)]
    settings: SettingsFlags,
}

pub fn run(Arguments { source, target, settings }: Arguments) -> Outcome {
    let settings = Settings::load(&settings.sources())?;
    refuse_to_overwrite(&source, &target)?;
    let name = source.display().to_string();
    let loaded = load(&source, &name, &settings).map_err(|refused| format!("{name}: {}", refused.message))?;
    let losses = deliver::convert(&loaded.drawing, &loaded.parts, settings.nest.units, &settings.output, &target)?;
    loaded.warnings.iter().chain(&losses).for_each(|warning| terminal::tell("warning", warning));
    Ok(ExitCode::SUCCESS)
}
