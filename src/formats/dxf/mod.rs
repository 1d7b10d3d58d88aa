//! AutoCAD's DXF.

pub(super) mod read;
pub(super) mod write;
