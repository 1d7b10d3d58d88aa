//! The inboxes: noticing drops, and waiting until each has arrived whole.

mod arrivals;
pub mod completeness;
mod entry;
mod events;
mod scanner;

pub use scanner::InboxScanner;
