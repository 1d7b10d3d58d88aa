//! From a file's bytes to a drawing: one tiny fixture for each quirk, with its right value.

mod blocks;
mod codes;
mod converter;
mod css;
mod curves;
mod dwg;
mod files;
mod fuzz;
mod garment;
mod limits;
mod pdf;
mod support;
mod svg;
