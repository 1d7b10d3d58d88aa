//! The settings: one schema for the config file, its profiles, a job's `job.toml` and the flags.

mod edges;
mod error;
mod layer;
mod saw;
mod schema;
mod stack;
mod tables;
mod units;
mod validate;
pub mod watch;

pub use edges::{EdgeLengths, Zone};
pub(crate) use error::{bad_setting, nearest};
pub(crate) use layer::SettingsLayer;
pub use saw::SawSettings;
pub use schema::Settings;
pub(crate) use stack::SettingsStack;
pub use stack::Sources;
pub use tables::{Angles, NestSettings, OnDoubt, PartSettings, Quantity, StockSettings};
pub(crate) use units::typed_length;
pub use watch::WatchSettings;
