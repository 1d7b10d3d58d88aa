//! What a cut plan is made from.

use super::output::OutputSettings;
use super::settings::CutSettings;
use crate::geometry::Unit;
use crate::nest::{CheckedLayout, Problem};
use crate::parts::Part;

#[derive(Clone, Copy)]
pub struct CutRequest<'a> {
    pub problem: &'a Problem,
    pub layout: &'a CheckedLayout,
    /// Each of the problem's parts, with the name of its drawing.
    pub parts: &'a [(&'a Part, &'a str)],
    /// For their labels, the name of each part's order. It may be empty where no part has one.
    pub orders: &'a [Option<&'a str>],
    /// The parts' numbers start after this one.
    pub first_part: usize,
    pub output: &'a OutputSettings,
    pub cut: &'a CutSettings,
    pub unit: Unit,
    /// For the offcut's label. Either may be empty.
    pub offcut_name: &'a str,
    pub material: &'a str,
}
