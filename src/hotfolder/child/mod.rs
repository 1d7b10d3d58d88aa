//! The process that reads drawings for the daemon, within limits, so that no file can bring the daemon down.
//!
//! It starts in a private temporary folder, and reads nothing on the share but what it is handed and `answers/`.

mod job;
mod offer;
mod recall;
mod rectangle;
mod remnants;
mod snapshot;
mod zipped;

use std::io;
use std::os::fd::AsFd;

use rustix::process::{self, Resource, Rlimit, Signal};

use super::folder::Folder;
use super::task::{ChildSpec, ChildTask, SPEC_FILE};
use crate::settings::WatchSettings;

/// The body of the hidden command.
pub fn run_child() -> io::Result<()> {
    process::set_parent_process_death_signal(Some(Signal::KILL))?;
    let ChildSpec { daemon, limits, task } = serde_json::from_slice(&std::fs::read(SPEC_FILE)?)?;
    if std::os::unix::process::parent_id() != daemon {
        return Err(io::Error::other("the daemon that started this job is gone"));
    }
    limit_self(&limits)?;
    let input = Folder::from(io::stdin().as_fd().try_clone_to_owned()?);
    match task {
        ChildTask::Nest(spec) => job::run(spec, &limits, &input, &io::stdout().as_fd().try_clone_to_owned()?.into()),
        ChildTask::ReadRemnants { sources, files } => remnants::read_all(&input, &sources, &files),
    }
}

fn limit_self(limits: &WatchSettings) -> io::Result<()> {
    // Unlike the address space, the data limit leaves out what the allocator only reserves.
    for (resource, most) in [(Resource::Data, limits.max_memory << 20), (Resource::Core, 0)] {
        let most = Some(process::getrlimit(resource).current.map_or(most, |current| current.min(most)));
        process::setrlimit(resource, Rlimit { current: most, maximum: most })?;
    }
    // Neither is essential: when memory runs out the kernel picks us and not the daemon, and `top` shows our name.
    let _ = std::fs::write("/proc/self/oom_score_adj", "1000");
    let _ = std::fs::write("/proc/self/comm", "nestd-job");
    Ok(())
}
