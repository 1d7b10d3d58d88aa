//! From curves to closed contours and the open lines that are left over.

mod containment;
mod cycles;
mod faces;
mod gaps;
mod graph;
mod linework;
mod material;
mod near_doubles;
mod self_overlap;
mod stubs;
mod trace;
mod untangle;

pub use containment::{ContainmentTree, Meeting};
pub use faces::Face;
pub use graph::{Dart, Graph, GraphEdge};
pub use linework::Linework;
pub use material::{material, outlines_of};
pub use trace::{SPECK_DROPPED, rings, untangled_ring};
