//! AutoCAD's DXF.

pub(super) mod write;
