//! A checked layout, as a caller sees it.

use std::io::Write;
use std::path::Path;
use std::sync::OnceLock;

use super::error::require;
use super::{Cut, Error, Part};
use crate::cutting::output::OutputSettings;
use crate::cutting::{CutPlan, CutRequest};
use crate::finding::{self, Finding};
use crate::formats::{self, DXF, SVG};
use crate::geometry::{Point, Pose, Unit, Vec2};
use crate::nest::{self, CheckedLayout, Outcome, Problem, Reason, SheetMeasures};

/// Where the copies go. It has passed the final check of overlap, spacing, margin, angles and counts, on the parts' true
/// lines and arcs.
#[derive(Clone, Debug)]
pub struct Layout {
    sheets: Vec<Sheet>,
    left_out: Vec<LeftOut>,
    problem: Problem,
    checked: CheckedLayout,
    parts: Vec<Part>,
    unit: Unit,
    search_findings: Vec<Finding>,
    /// Made with the first cut file, since a quote needs none.
    plan: OnceLock<Result<CutPlan, Finding>>,
}

/// One piece of stock in use.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sheet {
    /// An index into the job's stocks.
    pub stock: usize,
    /// The extent in x and y. A strip's length is its used length.
    pub size: [f64; 2],
    /// The far edge of the last part, plus the margin.
    pub used_length: f64,
    /// At least one.
    pub placements: Vec<Placement>,
    /// In sawing order, with the trims. There are none unless the job has a [`Saw`](super::Saw).
    pub cuts: Vec<Cut>,
}

/// One copy of a part on its sheet: mirrored (x to -x), then turned about the origin, then moved.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Placement {
    /// An index into the job's parts.
    pub part: usize,
    /// Whether it is flipped over.
    pub mirrored: bool,
    /// Degrees, counter-clockwise.
    pub rotation: f64,
    /// The move in x and y.
    pub offset: [f64; 2],
}

/// Copies of a part that are on no sheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LeftOut {
    /// An index into the job's parts.
    pub part: usize,
    /// How many.
    pub count: usize,
    /// Whether the part fits no stock at any allowed angle. Otherwise the stock ran out.
    pub is_too_large: bool,
}

impl Placement {
    /// Where a point of the part lies on the sheet.
    pub fn apply(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let offset = Vec2::new(self.offset[0], self.offset[1]);
        let placed = Pose { mirrored: self.mirrored, rotation: self.rotation, offset }.apply(Point::new(x, y));
        [placed.x, placed.y]
    }
}

impl Layout {
    pub(super) fn new(
        problem: Problem,
        Outcome { layout: checked, findings: search_findings, .. }: Outcome,
        parts: Vec<Part>,
        unit: Unit,
    ) -> Self {
        let placement = |&nest::Placement { part, pose }: &nest::Placement| Placement {
            part,
            mirrored: pose.mirrored,
            rotation: pose.rotation,
            offset: [pose.offset.x, pose.offset.y],
        };
        let sheet = |(index, (sheet, measures)): (usize, (&nest::Sheet, &SheetMeasures))| Sheet {
            stock: sheet.stock,
            size: [measures.size.x, measures.size.y],
            used_length: measures.used_length,
            placements: sheet.placements.iter().map(placement).collect(),
            cuts: checked.sawing(index).iter().flat_map(|sawing| &sawing.steps).map(Cut::new).collect(),
        };
        let left_out = |&nest::LeftOut { part, count, reason }: &nest::LeftOut| LeftOut {
            part,
            count,
            is_too_large: reason != Reason::StockRanOut,
        };
        let sheets = checked.layout().sheets.iter().zip(checked.measures()).enumerate().map(sheet).collect();
        let left_out = checked.layout().left_out.iter().map(left_out).collect();
        Self { sheets, left_out, problem, checked, parts, unit, search_findings, plan: OnceLock::new() }
    }

    /// The sheets in use. There is none if nothing fits.
    pub fn sheets(&self) -> &[Sheet] {
        &self.sheets
    }

    /// Empty if every copy is placed.
    pub fn left_out(&self) -> &[LeftOut] {
        &self.left_out
    }

    /// The parts' area over the stock used, from 0 to 1. The last sheet counts up to its used length.
    pub fn density(&self) -> f64 {
        let placements = self.sheets.iter().flat_map(|sheet| &sheet.placements);
        // Not the search's areas: it counts a hole as material where a mark runs through it.
        let areas: Vec<_> = self.parts.iter().map(Part::area).collect();
        self.checked.density_of(placements.map(|placement| areas[placement.part]).sum())
    }

    /// What the search and the plan of the cuts have to say, the gravest first: a text that was left out of the cut
    /// files, say, or the reason why they cannot be written. The first call plans the cuts.
    pub fn findings(&self) -> Vec<Finding> {
        let of_cuts = self.plan().as_ref().map_or_else(std::slice::from_ref, |plan| &plan.findings);
        finding::ranked([&self.search_findings, of_cuts].concat())
    }

    /// Writes the sheet with this index as an R12 DXF file in cut order, with outlines on layer `OUTER` and holes on
    /// `INNER`.
    ///
    /// # Errors
    /// [`Error::InvalidValue`] if there is no such sheet, [`Error::Refused`] if a mark would miss its part, or [`Error::Io`].
    pub fn write_dxf(&self, sheet: usize, mut out: impl Write) -> Result<(), Error> {
        self.write(sheet, DXF, &mut out)
    }

    /// Writes the sheet with this index as an SVG file at its true size.
    ///
    /// # Errors
    /// As for [`write_dxf`](Self::write_dxf).
    pub fn write_svg(&self, sheet: usize, mut out: impl Write) -> Result<(), Error> {
        self.write(sheet, SVG, &mut out)
    }

    fn write(&self, sheet: usize, extension: &str, out: &mut dyn Write) -> Result<(), Error> {
        require(sheet < self.sheets.len(), format!("the layout has no sheet with the index {sheet}"))?;
        let settings = OutputSettings::default();
        let plan = self.plan().as_ref().map_err(Finding::clone)?;
        formats::writer(&Path::new("sheet").with_extension(extension))?.write(&plan.plot(sheet), &settings, out)?;
        Ok(out.flush()?)
    }

    fn plan(&self) -> &Result<CutPlan, Finding> {
        self.plan.get_or_init(|| {
            let parts: Vec<_> = self.parts.iter().map(|part| (&part.drawn, part.name())).collect();
            CutPlan::new(&CutRequest {
                problem: &self.problem,
                layout: &self.checked,
                parts: &parts,
                orders: &[],
                first_part: 0,
                output: &OutputSettings::default(),
                cut: &Default::default(),
                unit: self.unit,
                offcut_name: "",
                material: "",
            })
        })
    }
}
