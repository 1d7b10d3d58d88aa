//! One layout of a sheet, however often it is cut.

use std::collections::HashMap;

use super::output::{Figure, PlotStep, Stroke};
use crate::geometry::Point;
use crate::geometry::tolerance::SAME_PLACEMENT;
use crate::nest::{Placement, Sheet};

/// For each sheet, the index of the first with the same stock and placements, which may be itself.
pub fn firsts_of_pattern(sheets: &[Sheet]) -> Vec<usize> {
    let rounded = |&Placement { part, pose }: &Placement| {
        let numbers = [pose.offset.x, pose.offset.y, pose.rotation.rem_euclid(360.0)];
        (part, pose.mirrored, numbers.map(|number| (number / SAME_PLACEMENT).round() as i64))
    };
    let mut firsts = HashMap::new();
    let first = |(index, sheet): (usize, &Sheet)| {
        let mut places = Vec::from_iter(sheet.placements.iter().map(rounded));
        places.sort_unstable();
        *firsts.entry((sheet.stock, places)).or_insert(index)
    };
    sheets.iter().enumerate().map(first).collect()
}

/// The copies on a sheet. A step's `figure` is an index into them.
#[derive(Clone, Copy)]
pub struct SheetCopies<'a> {
    /// One for each of the problem's parts.
    pub figures: &'a [Figure],
    pub copies: &'a [Placement],
    /// For each copy, the one in whose hole it lies.
    pub parents: &'a [Option<usize>],
}

/// The cuts that free one copy, in order.
pub struct CopyCuts {
    pub copy: usize,
    pub steps: Vec<PlotStep>,
}

impl<'a> SheetCopies<'a> {
    pub fn strokes(&self, copy: usize) -> &'a [Stroke] {
        &self.figures[self.copies[copy].part].strokes
    }

    /// Where the tool starts a step and where it stops.
    pub fn ends(&self, step: &PlotStep) -> [Point; 2] {
        self.strokes(step.figure)[step.stroke].ends(step.start, self.copies[step.figure].pose.mapping())
    }
}
