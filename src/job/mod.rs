//! Settings, parts lists, running one job, and its report.

pub mod deliver;
pub mod report;

mod budget;
mod group;
mod inputs;
mod junk;
mod load;
mod notes;
mod order;
mod request;
mod run;
mod search;
pub mod settings;
mod stock;

pub use junk::is_junk;
pub use load::{Loaded, load};
pub use request::{Confinement, JobError, Request, Summary, ZipLimits};
pub use run::run;
pub use settings::{Settings, SettingsError, Sources};

/// The most copies in one job, fillers included: five times the largest order that is benchmarked.
const MOST_COPIES: usize = 100_000;
