//! `nestd convert`: a drawing's parts in another format.

use std::path::PathBuf;

use super::flags::{SettingsFlags, hide_nesting};
use super::saving::{point_to_review, refuse_to_overwrite};
use super::terminal::{self, CommandResult};
use crate::formats::{FileKind, written_endings};
use crate::job::{JobError, deliver};
use crate::order::{AnswerFiles, Answering, DrawingSource};
use crate::review::Review;
use crate::settings::Settings;

#[derive(Debug, clap::Args)]
#[command(mut_args = hide_nesting)]
pub struct ConvertArguments {
    #[arg(value_name = "IN", help = format!("The drawing to read: {}", FileKind::Drawing.endings()))]
    source: PathBuf,
    #[arg(value_name = "OUT", help = format!("The file to write: {}", written_endings()))]
    target: PathBuf,
    #[command(flatten)]
    settings: SettingsFlags,
}

pub fn run(ConvertArguments { source, target, settings }: ConvertArguments) -> CommandResult {
    let sources = settings.sources();
    let settings = Settings::load(&sources)?;
    let answers = AnswerFiles::open(&sources.answers, None)?;
    refuse_to_overwrite(&source, &target)?;
    let name = source.display().to_string();
    let answering = Answering { answers: &answers, review: &Review::default() };
    let loaded =
        DrawingSource::alone(&source, &name, &settings).read_answered(&settings, answering)?.gated(&settings)?;
    let losses = deliver::convert(&loaded.drawing, &loaded.parts, settings.nest.units, &settings.output, &target)
        .map_err(JobError::from)?;
    let findings = [answers.unmatched(), loaded.findings, losses].concat();
    findings.iter().for_each(terminal::show);
    point_to_review(None, &findings);
    Ok(terminal::exit_code(&findings))
}
