//! The rack, `stock/`: a file for each remnant that is free.
//!
//! A job is offered the remnants that are free at its start and in no running job's layout, and takes those in its own
//! when it ends. If one has gone by then, to another job or by a person's hand, the job is nested again. So no remnant is
//! held by a job that does not need it, and none is used twice. The `book` says which piece each file stands for.
//!
//! The new `sheets` that `materials.csv` counts are offered, taken and given back in the same steps.

mod book;
mod count;
mod cut;
mod index;
mod piece;
mod reader;
pub mod settings_uses;
mod sheets;
mod table_file;
pub mod transfer;

pub use book::Book;
pub use index::{FreeRemnant, RackIndex};
pub use piece::PieceUser;
pub use table_file::TABLE_FILE;
