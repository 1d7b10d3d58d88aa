//! A batch made ready to write: figures for its parts, and its sheets in cut order with their names.

use rayon::prelude::*;

use super::figures::{self, Styler};
use super::sequence::Sequencer;
use super::{Batch, Delivery, Warning, names, offcut};
use crate::formats::output::{Figure, Placed, Plot};
use crate::geometry::{Contour, Point, Pose, Rect, Shape, Unit, Vec2};
use crate::nest::{Placement, SheetMeasures, StockForm};

/// The gap between sheets that share a file, as a share of the widest.
const SHEET_GAP: f64 = 0.1;

/// The only source of cut files, and made only from a batch's checked layout.
pub struct Plan<'a> {
    pub batch: &'a Batch,
    pub unit: Unit,
    /// The index in the report of the batch's first part.
    pub first_part: usize,
    /// One for each of the problem's items.
    pub figures: Vec<Figure>,
    pub sheets: Vec<SheetPlan<'a>>,
    pub warnings: Vec<Warning>,
}

pub struct SheetPlan<'a> {
    pub number: usize,
    /// The name of its files, without the extension.
    pub stem: String,
    /// Where it lies in a file that it shares.
    pub origin: Option<Vec2>,
    /// An index into the problem's stocks.
    pub stock: usize,
    pub stock_area: f64,
    pub stock_figure: Figure,
    pub measures: &'a SheetMeasures,
    /// In cut order.
    pub placements: Vec<Placement>,
    pub offcut: Option<Offcut>,
}

pub struct Offcut {
    pub file: String,
    /// Where it lies on its sheet.
    pub shape: Shape,
}

/// Parts and sheets are numbered through all batches. `is_free` tells whether a file may be written.
pub fn plans<'a>(delivery: &'a Delivery, is_free: impl Fn(&str) -> bool) -> Vec<Plan<'a>> {
    let (mut first_part, mut first_sheet) = (0, 1);
    let plan = |batch: &'a Batch| {
        let mut plan = Plan::new(delivery, batch, first_part, first_sheet);
        if let Some(last) = plan.sheets.last_mut() {
            let form = &batch.problem.stocks[last.stock].form;
            last.offcut = offcut::offcut(&batch.problem, form, last.measures, delivery.unit).and_then(|shape| {
                let mut files = (1..).map(|attempt| names::offcut(&delivery.job, last.number, attempt));
                Some(Offcut { file: files.find(|file| is_free(file))?, shape })
            });
        }
        first_part += plan.figures.len();
        first_sheet += plan.sheets.len();
        plan
    };
    delivery.batches.iter().map(plan).collect()
}

impl<'a> Plan<'a> {
    fn new(delivery: &Delivery, batch: &'a Batch, first_part: usize, first_sheet: usize) -> Self {
        let (figures, warnings) = part_figures(batch, delivery.unit, first_part);
        let (checked, output) = (&batch.outcome.layout, &batch.output);
        let sequencer = Sequencer::new(&batch.problem, &figures);
        let sheets = checked.layout().sheets.par_iter().zip(checked.measures()).enumerate();
        let sheets = sheets.map(|(index, (sheet, measures))| {
            let number = first_sheet + index;
            let stock = match &batch.problem.stocks[sheet.stock].form {
                StockForm::Remnant(shape) => shape,
                _ => &Contour::rectangle(measures.size.to_size().to_rect()).into(),
            };
            SheetPlan {
                number,
                stem: names::sheets(&delivery.job, number..=number),
                origin: None,
                stock: sheet.stock,
                stock_area: stock.area(),
                stock_figure: figures::stock(stock, &output.stock_layer, output.stock_colour),
                measures,
                placements: sequencer.in_cut_order(&sheet.placements),
                offcut: None,
            }
        });
        let mut plan = Self { batch, unit: delivery.unit, first_part, sheets: sheets.collect(), figures, warnings };
        if output.single_file && plan.sheets.len() > 1 {
            plan.share_file(&names::sheets(&delivery.job, first_sheet..=first_sheet + plan.sheets.len() - 1));
        }
        plan
    }

    /// Lays the sheets side by side, across the direction in which they are used up.
    fn share_file(&mut self, stem: &str) {
        let direction = self.batch.problem.direction;
        let width = |sheet: &SheetPlan| direction.arrange(sheet.measures.size).y;
        let gap = SHEET_GAP * self.sheets.iter().map(width).fold(0.0, f64::max);
        let mut across = 0.0;
        for sheet in &mut self.sheets {
            (sheet.stem, sheet.origin) = (stem.into(), Some(direction.arrange(Vec2::new(0.0, across))));
            across = (across + width(sheet) + gap).ceil();
        }
    }

    /// Each cut file's name, without the extension, and its content.
    pub fn cut_files(&self) -> impl Iterator<Item = (&str, Plot<'_>)> {
        self.sheets.chunk_by(|a, b| a.stem == b.stem).map(|sheets| {
            let mut plot = Plot { unit: self.unit, page: Rect::ZERO, figures: Vec::new() };
            for sheet in sheets {
                let origin = sheet.origin.unwrap_or_default();
                plot.page = plot.page.union_pt(Point::ZERO + origin + sheet.measures.size);
                if self.batch.output.stock_outline {
                    plot.figures.push(Placed { figure: &sheet.stock_figure, pose: Pose::moved(origin) });
                }
                plot.figures.extend(sheet.placements.iter().map(|&Placement { item, pose }| Placed {
                    figure: &self.figures[item],
                    pose: Pose { offset: pose.offset + origin, ..pose },
                }));
            }
            (sheets[0].stem.as_str(), plot)
        })
    }
}

/// A figure for each item, and a warning for each that has no room for its label.
fn part_figures(batch: &Batch, unit: Unit, first_part: usize) -> (Vec<Figure>, Vec<Warning>) {
    let styler = Styler::new(&batch.output, batch.parts.iter().map(|ordered| &ordered.part));
    let parts = batch.parts.par_iter().zip(&batch.problem.items).enumerate();
    let (figures, warnings): (_, Vec<_>) = parts
        .map(|(index, (ordered, item))| {
            assert!(covers(&item.shape, &ordered.part.shape), "{} is not the part that was checked", ordered.part.name);
            let contents = [ordered.part.name.as_str(), &(first_part + index + 1).to_string()];
            let label = batch.output.labels.then(|| figures::label(&ordered.part, &contents, &batch.output, unit));
            let warning = matches!(label, Some(None)).then(|| Warning {
                file: ordered.source.clone(),
                message: format!("{} has no room for a label, and is cut without one", ordered.part.name),
            });
            (styler.part(&ordered.part, label.flatten()), warning)
        })
        .unzip();
    (figures, warnings.into_iter().flatten().collect())
}

/// Whether the shape that passed the final check is the one that is cut, but for holes that were filled for nesting.
fn covers(checked: &Shape, cut: &Shape) -> bool {
    let mut holes = cut.holes.iter();
    checked.outline == cut.outline && checked.holes.iter().all(|open| holes.any(|hole| hole == open))
}
