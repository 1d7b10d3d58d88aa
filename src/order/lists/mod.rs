//! Parts lists: from a text file or a workbook to what is ordered of each drawing.
//!
//! | Step | Modules |
//! |---|---|
//! | A file to rows of text | `open`, `workbook`, `table` |
//! | Where each table starts and ends, and whether it lists parts | `sections`, `titles`, `purpose` |
//! | What each column holds | `headings` and `layout` guess, and `meanings` follows the answers |
//! | What each row is | `names`, `identity`, `bought`, `assemblies`, `kinds` |
//! | What it orders | `part_rows`, `entry`, `counts`, `sizes`, `units`, `remarks`, `garments`, `terms` |
//! | Everything else in the list | `leftovers`, `unused` |
//! | What review.html shows | `view` |
//!
//! `rows` takes one table through these steps, and `trial` does so again for each choice that is offered. `read` does it
//! for all tables, and `listings` joins them. `borrow` finds the drawings that lie outside a list's own order, and `rest`
//! reads the list that nestd writes itself. `materials` reads the shop's table of materials with the same first step.

mod assemblies;
mod borrow;
mod bought;
mod catalogue;
mod cells;
mod columns;
mod counts;
mod decorated;
mod entry;
mod garments;
mod guesses;
mod headings;
mod identity;
mod kinds;
mod layout;
mod leftovers;
mod listings;
mod materials;
mod meanings;
mod names;
mod naming;
mod open;
mod ordered;
mod part_rows;
mod purpose;
mod read;
mod remarks;
mod rest;
mod row_asker;
mod rows;
mod section;
mod sections;
mod sizes;
mod table;
mod terms;
mod titles;
mod trial;
mod units;
mod unused;
mod view;
mod vocabulary;
mod workbook;

pub use cells::Grain;
pub use entry::{GRAIN_UNCLEAR, ListEntry, ListedRow, UnusedCell};
pub use leftovers::NO_DRAWING;
pub use listings::{Listing, Lists};
pub use materials::TableReading;
pub use open::list_looks_complete;
pub use ordered::Reach;
pub use part_rows::LOOSE_MATCH;
pub use read::{is_rest, may_order, read};
pub use rest::{LIST_STEM, Piece, RestColumn, written_grain, written_rotations};
pub use sizes::ListedRectangle;
pub use terms::written_priority;
