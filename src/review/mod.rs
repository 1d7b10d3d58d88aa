//! review.html: the page on which a person settles a job's doubts, and saves the answers.
//!
//! Each drawing or list adds a [`Section`] while it is read. `page` writes them all as JSON into one static file, and
//! the scripts in `script/` draw it. Their `types.js` describes that JSON.

mod drawing;
mod geometry;
mod list;
mod page;
mod section;

pub use drawing::drawing_section;
pub use list::{ListColumn, ListOption, ListTable, ListTableRow, list_section};
pub use page::{Heading, write_page};
pub use section::{Review, Section};
