//! One job, from its inputs to its result folder.

mod budget;
pub(crate) mod csv_form;
pub mod deliver;
mod delivery;
mod full_sheets;
mod lays;
pub mod names;
mod numbering;
pub mod report;
mod request;
mod run;
mod search;

pub use delivery::{Batch, Delivery};
pub use request::{Confinement, JobError, Request, Summary};
pub use run::run;
