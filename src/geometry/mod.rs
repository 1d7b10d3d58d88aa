//! Plane geometry. The y axis points up, and positive angles turn counter-clockwise.

mod contour;
mod pose;
mod segment;
mod shape;
mod unit;

pub use contour::{Contour, Path, Vertex};
pub use kurbo::{Point, Rect, Vec2};
pub use pose::Pose;
pub use segment::{Arc, Segment};
pub use shape::Shape;
pub use unit::Unit;
