//! For which order a row is cut, by when, and how urgently.
//!
//! `columns` tells which columns hold these, `dates` and `priorities` read one cell, and `read` reads a whole table.

mod columns;
mod dates;
mod priorities;
mod read;

use jiff::civil::Date;

pub use columns::{heading, settle_columns};
pub use priorities::written as written_priority;
pub use read::TermsReader;

/// Rows with other terms are never added up.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Terms {
    pub order: Option<String>,
    pub due: Option<Date>,
    /// The higher goes first, and 0 is normal.
    pub priority: Option<i32>,
}

impl Terms {
    /// Takes from `other` what these leave open.
    pub fn or(self, other: &Self) -> Self {
        Self {
            order: self.order.or_else(|| other.order.clone()),
            due: self.due.or(other.due),
            priority: self.priority.or(other.priority),
        }
    }
}
