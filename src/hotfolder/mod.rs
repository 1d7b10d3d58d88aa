//! The hot folder: noticing, claiming, supervising and publishing.
//!
//! Every dropped file ends in exactly one place, a result is either whole or absent, and a remnant is cut only once.
//!
//! ```text
//! inbox/ -settle, claim-> .nestd/<ticket>/ -child process-> result/ -publish-> outbox/ or failed/
//!                                               ^                                 |
//!                                             stock/ <--------offcuts--------- cut/
//! ```
//!
//! One thread, the `supervisor`, makes every decision, and keeps nothing that matters only in memory: `ticket`,
//! `rack::book` and `rack::transfer` describe the state on disk. Slow work on the disk runs in the `background`. The daemon reaches the
//! share only through the handles of `folder`, which follow no link. It reads no drawing: a `child` process does.

mod answer;
mod answers;
mod background;
mod card;
mod child;
mod claim;
mod config;
mod error;
mod folder;
mod housekeeping;
mod inbox;
mod inject;
mod names;
mod process;
mod publish;
mod queue;
mod rack;
mod remnant;
mod result;
mod service;
mod share;
mod status;
mod strip;
mod supervisor;
mod task;
mod ticket;
mod tree;
mod whereabouts;

pub use child::run_child;
pub use service::stderr_is_journal;
pub use supervisor::watch;
pub use task::CHILD_COMMAND;
