//! Runs one job, from its inputs to its result folder.

use super::{JobError, Request, Settings, Summary};
use crate::nest::Progress;

pub fn run(request: &Request, _progress: &(dyn Fn(Progress) + Sync)) -> Result<Summary, JobError> {
    Settings::load(&request.sources)?;
    Err(JobError::Refused(vec!["no drawing can be read yet".into()]))
}
