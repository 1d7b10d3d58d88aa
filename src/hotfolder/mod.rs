//! The hot folder: noticing, claiming, supervising and publishing.
//!
//! Every dropped file ends in exactly one place, and a result is either whole or absent.
//!
//! ```text
//! inbox/ -settle, claim-> .nestd/<ticket>/ -child process-> result/ -publish-> outbox/ or failed/
//! ```
//!
//! One thread, the `supervisor`, does all of this, and keeps nothing that matters only in memory: `ticket` describes
//! the state on disk. It reaches the share only through the handles of `folder`, which follow no link. It reads no
//! drawing: that happens in a `child` process, on a private copy of the drop.

mod child;
mod claim;
mod config;
mod error;
mod events;
mod fault;
mod folder;
mod inbox;
mod intake;
mod names;
mod publish;
mod queue;
mod service;
mod site;
mod snapshot;
mod status;
mod supervisor;
mod ticket;
mod tree;
mod wording;
mod worker;

pub use child::run_child;
pub use supervisor::watch;

/// The hidden command with which the daemon starts itself to run one job.
pub const CHILD_COMMAND: &str = "watch-job";
