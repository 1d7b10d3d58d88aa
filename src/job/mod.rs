//! Settings, parts lists, running one job, and its report.

pub mod deliver;
pub mod report;
