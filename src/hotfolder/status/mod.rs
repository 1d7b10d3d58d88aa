//! `status.html` and `status.json`: what is waiting, running and done, and what is on the rack.

mod history;
mod history_csv;
mod html;
mod overview;
mod writer;

pub use history::History;
pub use overview::{JobRow, RackRow, ShareOverview, done_rows};
pub use writer::StatusWriter;
