//! Plane geometry. The y axis points up, and positive angles turn counter-clockwise.

mod boundary;
mod box_tree;
mod contour;
mod convolution;
pub mod curve;
mod depth_map;
mod enclose;
mod envelope;
mod fitting;
mod no_fit;
mod polygon;
mod pose;
mod segment;
mod shape;
mod simplify;
mod span;
#[cfg(test)]
pub mod testing;
pub mod tolerance;
mod unit;
mod winding;

pub use boundary::Boundary;
pub use box_tree::BoxTree;
pub use contour::{Contour, Path, Vertex};
pub use enclose::{Detail, coarsen, enclose, set_back};
pub use fitting::{Angles, Fit, best_fit};
pub use kurbo::{Point, Rect, Vec2};
pub use no_fit::NoFit;
pub use polygon::{Polygon, Ring, ring_area, ring_bounds, ring_corners, ring_edges};
pub use pose::Pose;
pub use segment::{Arc, Segment};
pub use shape::Shape;
pub(crate) use simplify::simplify_outwards;
pub use span::Span;
pub use unit::Unit;
