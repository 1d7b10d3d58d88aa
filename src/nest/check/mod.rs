//! The final check of a layout, on the true shapes. It shares no code with the search.

mod clearance;
mod cuts;
mod garments;
mod measures;
mod order;
mod sawing;
mod sheets;
#[cfg(test)]
mod tests;
mod violation;

pub use garments::{Bundle, bundles};
pub use measures::SheetMeasures;
pub use sawing::{Fate, SawStep, Sawing};
pub use violation::Violation;

use std::sync::Arc;

use super::{Layout, Problem};

/// A layout that has passed [`check`], which is the only way to make one.
#[derive(Clone, Debug)]
pub struct CheckedLayout {
    layout: Layout,
    measures: Vec<SheetMeasures>,
    /// One for each sheet of a problem with a saw.
    sawings: Vec<Arc<Sawing>>,
    offcut_sheet: usize,
    stock_used: f64,
}

impl CheckedLayout {
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// One for each sheet.
    pub fn measures(&self) -> &[SheetMeasures] {
        &self.measures
    }

    /// What its cuts make of the sheet with this index, if the problem has a saw.
    pub fn sawing(&self, sheet: usize) -> Option<&Sawing> {
        self.sawings.get(sheet).map(Arc::as_ref)
    }

    /// The index of the sheet whose rest is kept. It is the last, unless urgent parts have brought it forward.
    pub fn offcut_sheet(&self) -> usize {
        self.offcut_sheet
    }

    /// The area of whole sheets, and of the one with the offcut up to its used length.
    pub fn stock_used(&self) -> f64 {
        self.stock_used
    }

    /// The part area over the stock used.
    pub fn density(&self) -> f64 {
        self.density_of(self.measures.iter().map(|sheet| sheet.part_area).sum())
    }

    /// The share of the stock used that `area` is.
    pub fn density_of(&self, area: f64) -> f64 {
        if self.stock_used > 0.0 { area / self.stock_used } else { 0.0 }
    }
}

/// A gap that falls short by [`Problem::tolerance`] passes, and one that falls short by twice that does not.
pub fn check(problem: &Problem, layout: Layout) -> Result<CheckedLayout, Violation> {
    let last = layout.sheets.len().saturating_sub(1);
    check_with_offcut_on(problem, layout, last)
}

/// As [`check`], for a layout in which the sheet with this index has the offcut.
pub fn check_with_offcut_on(
    problem: &Problem,
    layout: Layout,
    offcut_sheet: usize,
) -> Result<CheckedLayout, Violation> {
    order::check(problem, &layout)?;
    let areas: Vec<_> = problem.parts.iter().map(|part| part.shape.area()).collect();
    let mut checker = sheets::SheetChecker::new(problem);
    let mut passed = sheets::PassedSheet::default();
    let mut sawings = Vec::new();
    let (mut measures, mut stock_used) = (Vec::new(), 0.0);
    for (sheet, number) in layout.sheets.iter().zip(1..) {
        // A sheet that equals the one before has passed already.
        if number == 1 || *sheet != layout.sheets[number - 2] {
            passed = checker.check(sheet, number)?;
            garments::check(problem, sheet, passed.far_edge, number)?;
        }
        sawings.extend(passed.sawing.clone());
        let part_area = sheet.placements.iter().map(|placement| areas[placement.part]).sum();
        let (measured, whole_area) =
            measures::measure(problem, &problem.stocks[sheet.stock].form, passed.far_edge, part_area);
        stock_used += if number == offcut_sheet + 1 { part_area / measured.density } else { whole_area };
        measures.push(measured);
    }
    Ok(CheckedLayout { layout, measures, sawings, offcut_sheet, stock_used })
}
