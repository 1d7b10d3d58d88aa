//! Works the report's figures out from the plans of a job.

use std::collections::HashMap;

use super::*;
use crate::formats::output::{Figure, Form, Purpose};
use crate::job::deliver::plan::{Plan, SheetPlan};
use crate::job::deliver::{Batch, Delivery};
use crate::nest::{LeftOut, Placement, Reason, StockForm};

/// Sheets are the same if their placements agree to this many parts of a unit or a degree.
const SAME_WITHIN: f64 = 1e5;

pub fn compile(delivery: &Delivery, plans: &[Plan], refused: Vec<RefusedEntry>) -> Report {
    let problems = || delivery.batches.iter().map(|batch| &batch.problem);
    let mut report = Report {
        format: FORMAT,
        job: delivery.job.clone(),
        status: Status::Complete,
        units: delivery.unit,
        spacing: problems().map(|problem| problem.spacing).reduce(f64::min).unwrap_or_default(),
        margin: problems().map(|problem| problem.margin).reduce(f64::min).unwrap_or_default(),
        direction: problems().next().map(|problem| problem.direction).unwrap_or_default(),
        density: density(&delivery.batches),
        totals: Totals::default(),
        parts: Vec::new(),
        sheets: Vec::new(),
        left_out: Vec::new(),
        refused,
        stages: Vec::new(),
        warnings: Vec::new(),
    };
    for plan in plans {
        report.add(plan);
    }
    report.totals = report.sheets.iter().map(|sheet| sheet.totals).reduce(Totals::plus).unwrap_or_default();

    // What is missing from the cut files comes before what is only worth a look.
    let warning = |file: &str, message: &str| Warning { file: file.into(), message: message.into() };
    let refusals = report.refused.iter().map(|refused| warning(&refused.file, &refused.message));
    let left_out = report.left_out.iter().map(|entry| warning(&report.parts[entry.part].source, &entry.message));
    report.warnings = refusals.chain(left_out).collect();
    if !report.warnings.is_empty() {
        report.status = Status::Partial;
    }
    report.warnings.extend_from_slice(&delivery.warnings);
    for plan in plans {
        report.warnings.extend(plan.batch.outcome.warnings.iter().map(|message| warning("", message)));
        report.warnings.extend_from_slice(&plan.warnings);
    }
    report
}

fn density(batches: &[Batch]) -> f64 {
    let (mut parts, mut stock) = (0.0, 0.0);
    for layout in batches.iter().map(|batch| &batch.outcome.layout).filter(|layout| layout.density() > 0.0) {
        let area: f64 = layout.measures().iter().map(|sheet| sheet.part_area).sum();
        (parts, stock) = (parts + area, stock + area / layout.density());
    }
    if stock > 0.0 { parts / stock } else { 0.0 }
}

impl Report {
    fn add(&mut self, plan: &Plan) {
        let Batch { problem, outcome, material, parts, .. } = plan.batch;
        let work: Vec<_> = plan.figures.iter().map(Totals::of).collect();
        // How many are placed, and the stock of the first, which gives a part its weight.
        let mut uses = vec![(0, None); problem.items.len()];
        for sheet in &plan.sheets {
            for placement in &sheet.placements {
                let (placed, stock) = &mut uses[placement.item];
                (*placed, *stock) = (*placed + 1, stock.or(Some(sheet.stock)));
            }
        }
        for (((ordered, item), (placed, stock)), work) in parts.iter().zip(&problem.items).zip(uses).zip(&work) {
            let (area, bounds) = (ordered.part.shape.area(), ordered.part.shape.bounds());
            self.parts.push(PartEntry {
                name: ordered.part.name.clone(),
                source: ordered.source.clone(),
                quantity: item.quantity,
                quantity_source: ordered.quantity_source,
                placed,
                filler: usize::saturating_sub(placed, item.quantity),
                area,
                holes: ordered.part.shape.holes.len(),
                size: [bounds.width(), bounds.height()],
                cut_length: work.cut_length,
                weight: stock.and_then(|stock| weight(plan, stock, area)),
                material: material.clone(),
            });
        }

        let mut firsts = HashMap::new();
        for sheet in &plan.sheets {
            let first = *firsts.entry(pattern(sheet)).or_insert(sheet.number);
            self.sheets.push(sheet_entry(
                plan,
                sheet,
                &self.parts,
                &work,
                Some(first).filter(|first| *first != sheet.number),
            ));
        }
        for left_out in &outcome.layout.layout().left_out {
            self.left_out.push(self.left_out_entry(plan.first_part + left_out.item, left_out));
        }
        self.stages.extend(outcome.stages.iter().map(|stage| StageEntry {
            name: stage.name,
            seconds: stage.seconds,
            density: stage.density,
            evaluations: stage.evaluations,
            material: material.clone(),
        }));
    }

    fn left_out_entry(&self, part: usize, &LeftOut { count, reason, .. }: &LeftOut) -> LeftOutEntry {
        let PartEntry { name, size, quantity, .. } = &self.parts[part];
        let (reason, why) = match reason {
            Reason::TooLarge => (
                LeftOutReason::TooLarge,
                "it fits no stock at any allowed angle; check the drawing's unit, allow more angles or use larger stock",
            ),
            Reason::StockRanOut => (LeftOutReason::StockRanOut, "the stock ran out; add stock, or nest the rest later"),
        };
        let message = format!("left out {count} of {quantity} {name} ({}): {why}", words::size(*size, self.units));
        LeftOutEntry { part, name: name.clone(), count, size: *size, reason, message }
    }
}

fn sheet_entry(
    plan: &Plan,
    sheet: &SheetPlan,
    parts: &[PartEntry],
    work: &[Totals],
    same_as: Option<usize>,
) -> SheetEntry {
    let (problem, measures) = (&plan.batch.problem, sheet.measures);
    let details = plan.batch.stocks.get(sheet.stock).cloned().unwrap_or_default();
    let (kind, bought) = match problem.stocks[sheet.stock].form {
        StockForm::Sheet { .. } => (StockKind::Sheet, 1.0),
        StockForm::Remnant(_) => (StockKind::Remnant, 1.0),
        StockForm::Strip { .. } => (StockKind::Strip, measures.used_length * plan.unit.millimetres() / 1000.0),
    };
    let placement = |&Placement { item, pose }: &Placement| PlacementEntry {
        part: plan.first_part + item,
        x: pose.offset.x,
        y: pose.offset.y,
        rotation: pose.rotation,
        mirrored: pose.mirrored,
    };
    let placed_area = sheet.placements.iter().map(|placement| parts[plan.first_part + placement.item].area).sum();
    let is_last = plan.sheets.last().is_some_and(|last| last.number == sheet.number);
    SheetEntry {
        number: sheet.number,
        dxf: format!("{}.dxf", sheet.stem),
        svg: format!("{}.svg", sheet.stem),
        origin: sheet.origin.map(|origin| [origin.x, origin.y]),
        size: [measures.size.x, measures.size.y],
        used_length: measures.used_length,
        density: measures.density,
        use_of_stock: if is_last { measures.density } else { measures.part_area / sheet.stock_area },
        stock: StockEntry { kind, name: details.name, area: sheet.stock_area },
        material: Material {
            thickness: details.thickness.or(plan.batch.material.thickness),
            ..plan.batch.material.clone()
        },
        spacing: problem.spacing,
        margin: problem.margin,
        direction: problem.direction,
        same_as,
        totals: Totals {
            part_weight: weight(plan, sheet.stock, placed_area),
            stock_weight: weight(plan, sheet.stock, sheet.stock_area),
            cost: details.price.map(|price| price * bought),
            ..sheet.placements.iter().map(|placement| work[placement.item]).fold(Totals::default(), Totals::plus)
        },
        offcut: sheet.offcut.as_ref().map(|offcut| {
            let bounds = offcut.shape.bounds();
            OffcutEntry {
                file: offcut.file.clone(),
                size: [bounds.width(), bounds.height()],
                area: offcut.shape.area(),
            }
        }),
        placements: sheet.placements.iter().map(placement).collect(),
    }
}

/// The weight in kg of an area of a stock.
fn weight(plan: &Plan, stock: usize, area: f64) -> Option<f64> {
    let details = plan.batch.stocks.get(stock)?;
    let cubic_millimetres =
        area * details.thickness.or(plan.batch.material.thickness)? * plan.unit.millimetres().powi(3);
    Some(cubic_millimetres * details.density? / 1e6)
}

/// Equal for sheets that are cut alike.
fn pattern(sheet: &SheetPlan) -> (usize, Vec<(usize, bool, [i64; 3])>) {
    let place = |&Placement { item, pose }: &Placement| {
        let numbers = [pose.offset.x, pose.offset.y, pose.rotation.rem_euclid(360.0)];
        (item, pose.mirrored, numbers.map(|number| (number * SAME_WITHIN).round() as i64))
    };
    let mut places: Vec<_> = sheet.placements.iter().map(place).collect();
    places.sort_unstable();
    (sheet.stock, places)
}

impl Totals {
    fn of(figure: &Figure) -> Self {
        let mut totals = Self::default();
        for stroke in &figure.strokes {
            let length = match &stroke.form {
                Form::Path(path) => path.length(),
                Form::Circle { radius, .. } => std::f64::consts::TAU * radius,
                Form::Lettering(_) => 0.0,
            };
            if stroke.purpose.is_cut() {
                totals.cut_length += length;
                totals.pierces += 1;
            } else if stroke.purpose == Purpose::Mark {
                totals.mark_length += length;
            }
        }
        totals
    }

    /// A weight or a cost is known only if it is known for both.
    fn plus(self, other: Self) -> Self {
        let both = |a: Option<f64>, b: Option<f64>| Some(a? + b?);
        Self {
            cut_length: self.cut_length + other.cut_length,
            mark_length: self.mark_length + other.mark_length,
            pierces: self.pierces + other.pierces,
            part_weight: both(self.part_weight, other.part_weight),
            stock_weight: both(self.stock_weight, other.stock_weight),
            cost: both(self.cost, other.cost),
        }
    }
}
