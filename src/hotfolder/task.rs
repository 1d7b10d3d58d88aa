//! What the daemon and a child process tell each other, through JSON files in the child's private temporary folder.

use std::path::PathBuf;
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use super::error::AttemptError;
use super::remnant::{RackPath, Remnant};
use super::result::JobFigures;
use crate::decision::Answers;
use crate::finding::Finding;
use crate::job::Summary;
use crate::order::{MaterialKey, MaterialTable, OffcutId, StockRow};
use crate::settings::{Sources, WatchSettings};

/// The hidden command with which the daemon starts itself as a child.
pub const CHILD_COMMAND: &str = "watch-job";

/// Holds the [`ChildSpec`].
pub const SPEC_FILE: &str = "spec.json";
/// Holds the [`JobProgress`].
pub const PROGRESS_FILE: &str = "progress.json";
/// Holds the [`RackPath`] of each remnant in the best layout so far.
pub const IN_LAYOUT_FILE: &str = "in-layout.json";
/// Holds the [`JobOutcome`].
pub const OUTCOME_FILE: &str = "outcome.json";
/// Holds the [`AnswerAccount`], once the job has ended.
pub const ACCOUNT_FILE: &str = "account.json";
/// The daemon makes this file to end a job with its best layout.
pub const STOP_FILE: &str = "stop";

/// Holds the [`RemnantReading`] of the file at this index of [`ChildTask::ReadRemnants`].
pub fn reading_file(index: usize) -> String {
    format!("remnant-{index}.json")
}

#[derive(Serialize, Deserialize)]
pub struct ChildSpec {
    pub daemon: u32,
    pub limits: WatchSettings,
    pub task: ChildTask,
}

#[derive(Serialize, Deserialize)]
#[expect(clippy::large_enum_variant, reason = "a process has one")]
pub enum ChildTask {
    /// Stdin is the open folder of the dropped files, and stdout the one for the result.
    Nest(JobSpec),
    /// Stdin is the open rack. Each file comes with the profile of its shelf.
    ReadRemnants { sources: Sources, files: Vec<(RackPath, Option<String>)> },
}

#[derive(Serialize, Deserialize)]
pub struct JobSpec {
    /// The ticket's.
    pub id: String,
    pub name: String,
    pub sources: Sources,
    /// What the daemon has to say about the job. They go into the report.
    pub findings: Vec<Finding>,
    /// A quote is priced on new stock, whatever the rack holds today, and takes nothing.
    pub is_quote: bool,
    pub stock: StockSpec,
    /// The job reads the folder `answers` there, and nothing else.
    pub share: PathBuf,
    /// As in the ticket's record.
    pub learnt: Vec<String>,
    /// Whether a zip that holds a result would be news to the daemon.
    pub looks_into_zip: bool,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct StockSpec {
    /// The remnants that the job may take.
    pub rack: Vec<OfferedRemnant>,
    pub earlier_uses: Vec<SettingsRemnantUse>,
    /// Offcuts that came with the order, and that an earlier attempt has found to be gone.
    pub barred: Vec<BarredOffcut>,
    /// The short name for its own offcut.
    pub offcut_label: String,
    /// Each count is what is left.
    pub materials: Option<MaterialTable>,
}

/// The new sheets that a job cuts of one row of the table of materials.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct SheetUse {
    pub material: MaterialKey,
    /// As the job was given it.
    pub row: StockRow,
    pub count: usize,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct OfferedRemnant {
    pub path: RackPath,
    pub label: String,
    pub offcut: Option<OffcutId>,
    pub remnant: Remnant,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct BarredOffcut {
    pub id: OffcutId,
    /// In words that follow the name of its file.
    pub reason: String,
}

/// One sheet that was cut from a remnant which the service's settings name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SettingsRemnantUse {
    pub file: PathBuf,
    /// A file that was saved again stands for another remnant.
    pub modified: Option<SystemTime>,
    pub ticket: String,
    pub job: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct JobProgress {
    /// The job's time limit, once its settings are read.
    pub seconds: Option<f64>,
    /// Of the best layout so far.
    pub density: Option<f64>,
    pub sheets: Option<usize>,
}

#[derive(Serialize, Deserialize)]
#[expect(clippy::large_enum_variant, reason = "a process makes one")]
pub enum JobOutcome {
    Ended(Result<NestedJob, AttemptError>),
    /// The drop is a zip of an earlier result. Nothing was nested, and the folder for the result holds that one's records.
    ZippedResult,
}

#[derive(Serialize, Deserialize)]
pub struct NestedJob {
    pub summary: Summary,
    pub figures: JobFigures,
    pub remnants: UsedRemnants,
    /// The folder that holds what was not placed.
    pub rest: Option<String>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct UsedRemnants {
    pub from_rack: Vec<RackPath>,
    /// The offcuts of this share that came with the order.
    pub with_order: Vec<OffcutId>,
    /// Only the uses that raised no doubt.
    pub from_settings: Vec<SettingsRemnantUse>,
    pub new_sheets: Vec<SheetUse>,
}

/// What a job has that later answers may be about, and what it brought for the share to remember.
#[derive(Default, Serialize, Deserialize)]
pub struct AnswerAccount {
    /// The ids of its drawings and kinds of list.
    pub contents: Vec<String>,
    /// The ids of its files of answers, and what those say about its contents.
    pub files: Vec<String>,
    pub answers: Answers,
}

pub type RemnantReading = Result<Remnant, Finding>;

/// Writes a file for the daemon, which never sees half of it.
pub fn write_file(name: &str, content: &impl Serialize) -> std::io::Result<()> {
    let draft = format!("{name}.new");
    std::fs::write(&draft, serde_json::to_vec(content)?)?;
    std::fs::rename(draft, name)
}
