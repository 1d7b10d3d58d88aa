//! The parts and the stock of each material, read from their drawings.

mod contents;
mod demand;
mod depths;
mod drawings;
mod garments;
mod group;
mod notes;
mod panels;
mod rack;
mod sharing;
mod shortlist;
mod split;
mod stock;
mod stocked;
mod thickness;

pub use demand::OrderedPart;
pub use group::{Group, GroupBuilder};
pub use rack::{Rack, RackRemnant};
pub use stock::{StockDetails, Supply};
