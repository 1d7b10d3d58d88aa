//! Drawings, parts lists, file names and materials to what is wanted: parts and stock for each material.
//!
//! [`Order::read`] finds the job's `files` and the `folders` that are orders, reads its parts `lists`, and has `join` make a `line` of each drawing's
//! rows, name and `[[part]]` table. [`Order::groups`] then reads the drawings, into one of the `groups` for each material.
//! `rest` makes an order again of what was not placed. What is unclear on the way goes through the `inquiry`, which follows an answer or offers the choices.

mod answer_files;
mod banding;
mod clues;
mod duplicates;
mod error;
mod file_name;
mod files;
mod folders;
mod groups;
mod inquiry;
mod join;
mod line;
mod lists;
mod load;
mod material;
mod material_key;
mod material_table;
mod named_stock;
mod part_tables;
mod read;
mod rest;
mod revised;
mod revision;
mod shop_stock;
mod spellings;
mod stock_of_lines;

pub use answer_files::{AnswerFiles, AnswerMemory, holds_answers, is_meant_as_answers, read_answers, stored_name};
pub use banding::{Banding, edge_of};
pub use error::OrderError;
pub use files::{
    CUTS_HEADER, Intake, OFFCUT_PREFIX, ORDER_MARK, OffcutId, OffcutTag, PARTS_CSV, PARTS_HEADER, RECEIPT, Receipt,
    ZipLimits, is_junk, is_own_table, is_own_table_at, is_unfinished, with_grain_along,
};
pub use groups::{Group, OrderedPart, Rack, RackRemnant, StockDetails, Supply};
pub use line::QuantitySource;
pub use lists::{ListedRow, TableReading, UnusedCell, list_looks_complete};
pub use load::{Answering, DrawingSource, Loaded, load};
pub use material::Material;
pub use material_key::MaterialKey;
pub use material_table::{MaterialTable, StockRow, StockedMaterial};
pub use read::Order;
pub use rest::{Missing, RestCell, RestContent, rest_files};
pub use shop_stock::NOT_STOCKED;
