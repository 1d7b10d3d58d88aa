//! Plane geometry. The y axis points up, and positive angles turn counter-clockwise.

mod boundary;
mod box_tree;
mod contour;
pub mod curve;
mod pose;
mod segment;
mod shape;
mod span;
mod unit;

pub use boundary::Boundary;
pub use box_tree::BoxTree;
pub use contour::{Contour, Path, Vertex};
pub use kurbo::{Point, Rect, Vec2};
pub use pose::Pose;
pub use segment::{Arc, Segment};
pub use shape::Shape;
pub use span::Span;
pub use unit::Unit;
