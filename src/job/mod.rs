//! Settings, parts lists, running one job, and its report.
