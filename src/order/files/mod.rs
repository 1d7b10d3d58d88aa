//! Finds a job's files among the paths, folders and zips that it was given.

mod archive;
mod boundary;
mod code_page;
mod copies;
mod file;
mod junk;
mod offcut;
mod own_tables;
mod place;
mod receipt;
mod results;
mod sort;
mod walk;

pub use archive::ZipLimits;
pub use boundary::{OUTSIDE, locate};
pub use code_page::{CodePage, guess_text, is_legacy};
pub use copies::{original, same_bytes};
pub use file::{InputFile, Origin, UNREADABLE, fold, readable};
pub use junk::{is_junk, is_unfinished};
pub use offcut::{OFFCUT_PREFIX, OffcutId, OffcutTag, is_offcut, with_grain_along};
pub use own_tables::{CUTS_HEADER, PARTS_CSV, PARTS_HEADER, is_own_table, is_own_table_at};
pub use place::{folder_of, folders_of, is_paperwork, own_name};
pub use receipt::{RECEIPT, Receipt};
pub use results::ORDER_MARK;
pub use sort::{IGNORED_TEXT, UNUSED, beside, sort, unused};
pub use walk::{Inputs, Intake};
