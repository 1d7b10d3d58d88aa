//! What is asked of a job, and what it answers.

use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use serde::{Deserialize, Serialize};

use crate::finding::{self, Code, Finding, Level};
use crate::formats::FileKind;
use crate::order::{AnswerMemory, MaterialTable, OrderError, Rack, ZipLimits};
use crate::settings::Sources;

const NOTHING_TO_NEST: Code = Code::error("nothing-to-nest");

#[derive(Clone, Debug)]
pub struct Request {
    /// Starts the name of every cut file.
    pub name: String,
    /// Drawings, parts lists, folders, zips, and at most one job file.
    pub inputs: Vec<PathBuf>,
    /// What the caller found, such as files that it kept back. They go into the report.
    pub findings: Vec<Finding>,
    /// Made if need be. A job that fails may leave pictures of its refused drawings here.
    pub output: PathBuf,
    pub sources: Sources,
    /// `nest.time` counts from here.
    pub start: Instant,
    /// Set this to have the best layout so far written.
    pub stop: Arc<AtomicBool>,
    /// For inputs that are not trusted.
    pub confinement: Option<Confinement>,
    /// Remnants beyond the stock of the settings.
    pub rack: Option<Arc<dyn Rack>>,
    /// Answers beyond those of the sources and the inputs.
    pub memory: Option<Arc<dyn AnswerMemory>>,
    /// The table of materials, where the sources name none.
    pub materials: Option<MaterialTable>,
    /// What the caller knows the job by. It is written into the report.
    pub id: Option<String>,
    /// Only the price is wanted, so no stock is booked and nothing is cut.
    pub is_quote: bool,
    /// The job sets this to its time or work budget, as soon as its settings are read.
    pub seconds: Arc<OnceLock<f64>>,
}

impl Request {
    /// A trusted job that starts now.
    pub fn new(name: String, inputs: Vec<PathBuf>, output: PathBuf, sources: Sources) -> Self {
        let (findings, start, stop) = (Vec::new(), Instant::now(), Arc::default());
        Self {
            name,
            inputs,
            findings,
            output,
            sources,
            start,
            stop,
            confinement: None,
            rack: None,
            memory: None,
            materials: None,
            id: None,
            is_quote: false,
            seconds: Arc::default(),
        }
    }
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
    /// As in the report: errors, then doubts, then notes.
    pub findings: Vec<Finding>,
}

impl Summary {
    /// Whether everything that was asked for is in the layout.
    pub fn is_complete(&self) -> bool {
        self.findings.iter().all(|finding| finding.level() != Level::Error)
    }
}

/// Why a job has no layout.
#[derive(Debug, thiserror::Error)]
pub enum JobError {
    /// The errors, then the other findings. One of those often has the cause, such as the likely unit of a drawing.
    #[error("{}", Vec::from_iter(.0.iter().map(Finding::to_string)).join("\n"))]
    Refused(Vec<Finding>),
    /// The fault of the machine and not of the job, such as a full disk: the same job may succeed later.
    #[error("cannot write to {}: {source}", path.display())]
    Write { path: PathBuf, source: std::io::Error },
}

impl JobError {
    /// Adds an error if the findings have none, since a failure needs a reason.
    pub fn nothing_placed(mut findings: Vec<Finding>) -> Self {
        if finding::count(&findings, Level::Error) == 0 {
            let cure = format!("give it at least one drawing ({}) or a cut list", FileKind::Drawing.endings());
            findings.insert(0, Finding::new(NOTHING_TO_NEST, "the job has no part to nest").with_cure(cure));
        }
        Self::Refused(findings)
    }
}

impl From<Finding> for JobError {
    fn from(finding: Finding) -> Self {
        Self::Refused(vec![finding])
    }
}

impl From<OrderError> for JobError {
    fn from(error: OrderError) -> Self {
        match error {
            OrderError::Refused(finding) => finding.into(),
            OrderError::Write { path, source } => Self::Write { path, source },
        }
    }
}
