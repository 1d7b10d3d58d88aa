//! What is asked of a job, and what it answers.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use serde::{Deserialize, Serialize};

use super::{SettingsError, Sources};
use crate::nest::NestError;

#[derive(Clone, Debug)]
pub struct Request {
    /// Starts the name of every cut file.
    pub name: String,
    /// Drawings, parts lists, folders, zips, and at most one job file.
    pub inputs: Vec<PathBuf>,
    /// Files of the job that the caller kept back, each with the reason. They are reported as refused.
    pub withheld: Vec<(String, String)>,
    /// Made if need be. A job that fails may leave pictures of its refused drawings here.
    pub output: PathBuf,
    pub sources: Sources,
    /// `nest.time` counts from here.
    pub start: Instant,
    /// Set this to have the best layout so far written.
    pub stop: Arc<AtomicBool>,
    /// For inputs that are not trusted.
    pub confinement: Option<Confinement>,
}

/// What a dropped job cannot exceed, whatever its `job.toml` says.
#[derive(Clone, Debug)]
pub struct Confinement {
    /// Only plain files below this folder are read, and no link is followed. The config file's remnants are exempt.
    pub root: PathBuf,
    /// Caps `nest.time`, and `nest.work` likewise.
    pub max_time: f64,
    /// Zero stands for every core.
    pub max_threads: usize,
    pub zip: ZipLimits,
}

/// Over all the zips of a job. They are unpacked in the system's temporary folder (`TMPDIR`).
#[derive(Clone, Copy, Debug)]
pub struct ZipLimits {
    /// Unpacked.
    pub bytes: u64,
    pub entries: usize,
}

impl Default for ZipLimits {
    fn default() -> Self {
        Self { bytes: 2 << 30, entries: 50_000 }
    }
}

/// The outcome of a job that wrote a layout.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    /// Copies, without fillers.
    pub ordered: usize,
    pub placed: usize,
    pub sheets: usize,
    /// In words, such as "2 sheets" or "1830.4 mm of strip".
    pub stock_used: String,
    /// The part area over the stock used, 0 to 1.
    pub density: f64,
    /// Each file that was refused and each part that was left out, with the reason.
    pub problems: Vec<String>,
    pub warnings: Vec<String>,
}

impl Summary {
    /// Whether everything that was asked for is in the layout.
    pub fn is_complete(&self) -> bool {
        self.problems.is_empty()
    }
}

/// Why a job has no layout. Each message says what is wrong and what to do, in words for an operator.
#[derive(Debug, thiserror::Error)]
pub enum JobError {
    #[error(transparent)]
    Settings(#[from] SettingsError),
    /// One line for each file or part.
    #[error("{}", .0.join("\n"))]
    Refused(Vec<String>),
    #[error(transparent)]
    Nest(#[from] NestError),
    #[error("cannot start the job's threads: {0}")]
    Threads(#[from] rayon::ThreadPoolBuildError),
    /// The fault of the machine and not of the job, such as a full disk: the same job may succeed later.
    #[error("cannot write to {}: {source}", path.display())]
    Write { path: PathBuf, source: std::io::Error },
}

impl JobError {
    /// Starts each line of the message that is not itself a reason for the failure.
    pub const WARNING: &str = "warning: ";
}
