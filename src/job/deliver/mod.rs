//! Writes what a job leaves behind: the result folder, or a converted drawing.

mod convert;
mod error;
mod folder;
mod markers;
mod papers;
mod rest;
mod result;

pub use convert::convert;
pub use error::{CANNOT_WRITE, DeliverError};
pub use result::{deliver, deliver_failure};
