//! Why a file could not be written.

use std::io;
use std::path::{Path, PathBuf};

use crate::finding::{Code, Finding};
use crate::job::JobError;

pub const CANNOT_WRITE: Code = Code::error("cannot-write");

#[derive(Debug, thiserror::Error)]
pub enum DeliverError {
    #[error("cannot write {}: {source}", path.display())]
    Io { path: PathBuf, source: io::Error },
    /// The request itself cannot be met, so trying again does not help.
    #[error("cannot write {}: {message}", path.display())]
    Refused { path: PathBuf, message: String },
    /// The cut plan failed one of its proofs.
    #[error(transparent)]
    Unsafe(#[from] Finding),
    /// Doubts refuse, and one arose once the layout was made. These are all of the job's findings.
    #[error("a doubt refuses the job")]
    Doubted(Vec<Finding>),
}

impl DeliverError {
    pub(super) fn at(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |source| match source.kind() {
            io::ErrorKind::InvalidInput => Self::Refused { path: path.into(), message: source.to_string() },
            _ => Self::Io { path: path.into(), source },
        }
    }
}

impl From<DeliverError> for JobError {
    fn from(error: DeliverError) -> Self {
        match error {
            DeliverError::Io { path, source } => Self::Write { path, source },
            DeliverError::Unsafe(finding) => finding.into(),
            DeliverError::Doubted(findings) => Self::Refused(findings),
            refused @ DeliverError::Refused { .. } => Finding::new(CANNOT_WRITE, refused.to_string()).into(),
        }
    }
}
