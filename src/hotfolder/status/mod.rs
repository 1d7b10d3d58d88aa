//! `status.html` and `status.json`: what is waiting, running, to be cut and done, and what is on the rack.

mod cutting_list;
mod cutting_list_html;
mod history;
mod history_csv;
mod html;
mod materials;
mod overview;
mod uncut;
mod writer;

pub use cutting_list::cutting_list;
pub use history::History;
pub use materials::MaterialsOverview;
pub use overview::{JobRow, RackRow, ShareOverview, done_rows};
pub use uncut::UncutResults;
pub use writer::StatusWriter;
