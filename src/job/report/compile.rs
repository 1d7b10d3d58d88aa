//! Works the report's figures out from the plans of a job.

use super::fields::*;
use super::lays::{LayEntry, garments};
use super::sawing;
use crate::finding::{self, Code, Finding, Level};
use crate::formats::{DXF, SVG, preview};
use crate::geometry::Contour;
use crate::job::numbering::NumberedPlan;
use crate::job::{Batch, Delivery};
use crate::nest::{LeftOut, MethodReport, Placement, Reason, StockForm, Trim};
use crate::order::Material;
use crate::parts::Part;
use crate::words;

const TOO_LARGE: Code = Code::error("part-too-large");
const STOCK_RAN_OUT: Code = Code::error("stock-ran-out");

/// `findings` are the delivery's, with their pictures written. Each error among them is a refused file.
pub fn compile(delivery: &Delivery, plans: &[NumberedPlan], findings: Vec<Finding>) -> Report {
    let refused = |finding: &Finding| RefusedEntry {
        file: finding.file().into(),
        message: finding.text(),
        picture: finding.picture().map(String::from),
    };
    let problems = || delivery.batches.iter().map(|batch| &batch.problem);
    let mut report = Report {
        format: FORMAT,
        job: delivery.job.clone(),
        id: delivery.id.clone(),
        profile: delivery.profile.clone(),
        status: Status::Complete,
        is_quote: delivery.is_quote,
        units: delivery.unit,
        spacing: problems().map(|problem| problem.spacing).reduce(f64::min).unwrap_or_default(),
        margin: problems().map(|problem| problem.margin).reduce(f64::min).unwrap_or_default(),
        direction: problems().next().map(|problem| problem.direction).unwrap_or_default(),
        density: 0.0,
        totals: Totals::default(),
        costs: None,
        orders: Vec::new(),
        parts: Vec::new(),
        sheets: Vec::new(),
        lays: Vec::new(),
        garments: Vec::new(),
        banding: Vec::new(),
        left_out: Vec::new(),
        rest: None,
        refused: findings.iter().filter(|finding| finding.level() == Level::Error).map(refused).collect(),
        stages: Vec::new(),
        doubts: 0,
        findings,
    };
    for plan in plans {
        report.add(plan);
    }
    report.add_shares(plans);
    report.add_orders();
    report.banding = sawing::band_totals(&report.parts);
    report.density = density(plans, &report.parts);
    report.totals = report.sheets.iter().map(|sheet| sheet.totals).reduce(Totals::plus).unwrap_or_default();
    delivery.review.offer_checks(&mut report.findings);
    report.findings.sort_by_key(Finding::level);
    report.doubts = finding::count(&report.findings, Level::Doubt);
    if finding::count(&report.findings, Level::Error) > 0 {
        report.status = Status::Partial;
    }
    report
}

/// The part area over the stock used.
fn density(plans: &[NumberedPlan], parts: &[PartEntry]) -> f64 {
    let stock: f64 = plans.iter().map(|plan| plan.batch.outcome.layout.stock_used()).sum();
    if stock > 0.0 { parts.iter().map(|part| part.area * part.placed as f64).sum::<f64>() / stock } else { 0.0 }
}

impl Report {
    fn add(&mut self, plan: &NumberedPlan) {
        let Batch { problem, outcome, material, parts, .. } = plan.batch;
        // How many are placed, and the stock of the first, which gives a part its weight.
        let mut uses = vec![(0, None); problem.parts.len()];
        for sheet in &plan.cut.sheets {
            for placement in &sheet.placements {
                let (placed, stock) = &mut uses[placement.part];
                (*placed, *stock) = (*placed + 1, stock.or(Some(sheet.stock)));
            }
        }
        for ((ordered, demand), (placed, stock)) in parts.iter().zip(&problem.parts).zip(uses) {
            let (area, bounds) = (ordered.part.shape.area(), ordered.part.shape.bounds());
            let quantity = if ordered.fills && placed > 0 { placed } else { demand.quantity };
            self.parts.push(PartEntry {
                name: ordered.part.name.clone(),
                source: ordered.source.clone(),
                garment_size: ordered.part.garment.as_ref().and_then(|piece| piece.size.clone()),
                order: ordered.order.clone(),
                due: ordered.due.map(|due| due.to_string()),
                quantity,
                quantity_source: ordered.quantity_source,
                quantity_from: ordered.quantity_from.clone(),
                material_from: ordered.material_from.clone(),
                rows: ordered.rows.clone(),
                placed,
                filler: usize::saturating_sub(placed, quantity),
                area,
                holes: ordered.part.shape.holes.len(),
                slits: ordered.part.slits.len(),
                size: [bounds.width(), bounds.height()],
                cut_length: ordered.part.shape.contours().map(Contour::length).sum::<f64>()
                    + ordered.part.slits.iter().map(|slit| slit.path.length()).sum::<f64>(),
                shares: Shares::default(),
                colour: preview::part_colour(self.parts.len()),
                banding: ordered.banding.clone(),
                weight: stock.and_then(|stock| weight(plan, stock, area)),
                material: material.clone(),
            });
        }

        self.sheets.extend((0..plan.cut.sheets.len()).map(|index| sheet_entry(plan, index, &self.parts)));
        self.lays.extend(plan.lays.iter().map(|lay| LayEntry::new(plan, lay, self.garments.len())));
        self.garments.extend(garments(plan));
        for left_out in &outcome.layout.layout().left_out {
            let entry = &self.parts[plan.first_part + left_out.part];
            if entry.placed < entry.quantity {
                self.leave_out(plan.first_part + left_out.part, left_out);
            }
        }
        self.findings.extend(outcome.findings.iter().chain(&plan.cut.findings).cloned());
        self.stages.extend(outcome.stages.iter().map(|stage| StageEntry {
            name: stage.name,
            seconds: stage.seconds,
            density: stage.density,
            evaluations: stage.evaluations,
            methods: stage.methods.iter().map(method_entry).collect(),
            material: material.clone(),
        }));
    }

    fn leave_out(&mut self, part: usize, &LeftOut { count, reason, .. }: &LeftOut) {
        let PartEntry { name, source, size, quantity, .. } = &self.parts[part];
        let (reason, code, why, cure) = match reason {
            Reason::TooLarge => (
                LeftOutReason::TooLarge,
                Some(TOO_LARGE),
                "it fits no stock at any allowed angle",
                "check the drawing's unit, allow more angles or use larger stock",
            ),
            Reason::TooLargeForMargin => (
                LeftOutReason::TooLarge,
                Some(TOO_LARGE),
                "it fits the stock only without the margin or the keep-out zones",
                "lower nest.margin, or saw.trim where it is set, move the zones, or use larger stock",
            ),
            Reason::HeldBack => (LeftOutReason::HeldBack, None, "its sheet was thin", "nest it with the next orders"),
            Reason::LongerThanTable => (
                LeftOutReason::TooLarge,
                Some(TOO_LARGE),
                "one whole garment of that size is longer than the table",
                "raise stock.max_length, or use wider fabric",
            ),
            Reason::RestOfGarment => (
                LeftOutReason::TooLarge,
                Some(TOO_LARGE),
                "another piece of its garment fits no stock, and markers hold whole garments",
                "use wider fabric",
            ),
            Reason::StockRanOut => (
                LeftOutReason::StockRanOut,
                Some(STOCK_RAN_OUT),
                "the stock ran out",
                "add stock, or nest the rest later",
            ),
        };
        let message = format!("left out {count} of {quantity} {name} ({}): {why}", words::size(*size, self.units));
        // A thin sheet has one note for all its parts.
        let finding = code.map(|code| Finding::new(code, message.clone()).with_cure(cure).in_file(source));
        self.left_out.push(LeftOutEntry {
            part,
            name: name.clone(),
            count,
            size: *size,
            reason,
            message: finding.as_ref().map_or(format!("{message}; {cure}"), Finding::text),
        });
        self.findings.extend(finding);
    }
}

fn method_entry(&MethodReport { name, seconds, found_layout }: &MethodReport) -> MethodEntry {
    MethodEntry { name, seconds, found_layout }
}

/// How far a pocket reaches past the far edge of the last part. The final check has counted it as part of the layout.
fn overrun(batch: &Batch, placements: &[Placement]) -> f64 {
    let part = |placement: &Placement| &batch.parts[placement.part].part;
    if placements.iter().all(|placement| part(placement).reach.is_none()) {
        return 0.0;
    }
    let far_edge = |contour: fn(&Part) -> &Contour| {
        let bounds = placements.iter().map(|placement| contour(part(placement)).posed(placement.pose).bounds());
        bounds.map(|bounds| batch.problem.direction.arrange((bounds.x1, bounds.y1).into()).x).fold(0.0, f64::max)
    };
    far_edge(Part::nested_outline) - far_edge(|part| &part.shape.outline)
}

fn sheet_entry(plan: &NumberedPlan, index: usize, parts: &[PartEntry]) -> SheetEntry {
    let sheet = &plan.cut.sheets[index];
    let (problem, measures) = (&plan.batch.problem, &sheet.measures);
    let details = plan.batch.stocks.get(sheet.stock).cloned().unwrap_or_default();
    let (kind, bought) = match problem.stocks[sheet.stock].form {
        StockForm::Sheet { .. } => (StockKind::Sheet, 1.0),
        StockForm::Remnant(_) => (StockKind::Remnant, 1.0),
        StockForm::Strip { .. } => (StockKind::Strip, measures.used_length * plan.cut.unit.millimetres() / 1000.0),
    };
    let placement = |&Placement { part, pose }: &Placement| PlacementEntry {
        part: plan.first_part + part,
        x: pose.offset.x,
        y: pose.offset.y,
        rotation: pose.rotation,
        mirrored: pose.mirrored,
    };
    let placed_area: f64 = sheet.placements.iter().map(|placement| parts[plan.first_part + placement.part].area).sum();
    // The search counts a hole as material where a mark runs through it.
    let density = measures.density * (placed_area / measures.part_area);
    let has_offcut = index == plan.batch.outcome.layout.offcut_sheet();
    SheetEntry {
        number: plan.first_sheet + index,
        dxf: format!("{}.{DXF}", plan.stems[index]),
        svg: format!("{}.{SVG}", plan.stems[index]),
        lay: plan.lay_of(index).map(|lay| lay.number),
        hpgl: plan.lay_of(index).map(|lay| lay.hpgl.clone()),
        origin: sheet.origin.map(|origin| [origin.x, origin.y]),
        size: [measures.size.x, measures.size.y],
        used_length: measures.used_length - overrun(plan.batch, &sheet.placements),
        density,
        use_of_stock: if has_offcut { density } else { placed_area / sheet.stock_area },
        stock: StockEntry { kind, name: details.name, label: details.label, area: sheet.stock_area },
        material: Material {
            thickness: details.thickness.or(plan.batch.material.thickness),
            ..plan.batch.material.clone()
        },
        spacing: problem.spacing,
        margin: problem.margin,
        margins: Some(problem.margins()).filter(|margins| !margins.is_all_round()).map(Trim::edges),
        keep_out: sheet.keep_out.iter().map(|zone| [zone.x0, zone.y0, zone.width(), zone.height()]).collect(),
        direction: problem.direction,
        kerf: plan.cut.kerf,
        same_as: sheet.same_as.map(|first| plan.first_sheet + first),
        totals: Totals {
            part_weight: weight(plan, sheet.stock, placed_area),
            stock_weight: weight(plan, sheet.stock, sheet.stock_area),
            cost: details.price.map(|price| price * bought),
            cut_length: sheet.work.cut_length,
            mark_length: sheet.work.mark_length,
            pierces: sheet.work.pierces,
            crowded_starts: sheet.work.crowded_starts,
            travel: sheet.work.travel,
            saved_length: plan.cut.kerf.map(|_| sheet.work.saved_length),
            machine_seconds: details.speeds.map(|speeds| sheet.work.seconds(&speeds)),
        },
        offcut: sheet.offcut.as_ref().zip(plan.offcut_files[index].clone()).map(|(offcut, file)| {
            let bounds = offcut.bounds();
            let label = plan.offcut_tag.id.as_ref().map(|id| id.label.clone());
            OffcutEntry { file, label, size: [bounds.width(), bounds.height()], area: offcut.area() }
        }),
        placements: sheet.placements.iter().map(placement).collect(),
        cuts: sawing::cuts(plan, index),
    }
}

/// The weight in kg of an area of a stock.
fn weight(plan: &NumberedPlan, stock: usize, area: f64) -> Option<f64> {
    let details = plan.batch.stocks.get(stock)?;
    let cubic_millimetres =
        area * details.thickness.or(plan.batch.material.thickness)? * plan.cut.unit.millimetres().powi(3);
    Some(cubic_millimetres * details.density? / 1e6)
}

impl Totals {
    /// A weight, a cost or a time is known only if it is known for both.
    fn plus(self, other: Self) -> Self {
        let both = |a: Option<f64>, b: Option<f64>| Some(a? + b?);
        Self {
            cut_length: self.cut_length + other.cut_length,
            mark_length: self.mark_length + other.mark_length,
            pierces: self.pierces + other.pierces,
            crowded_starts: self.crowded_starts.into_iter().chain(other.crowded_starts).reduce(|a, b| a + b),
            travel: self.travel + other.travel,
            saved_length: self.saved_length.into_iter().chain(other.saved_length).reduce(|a, b| a + b),
            machine_seconds: both(self.machine_seconds, other.machine_seconds),
            part_weight: both(self.part_weight, other.part_weight),
            stock_weight: both(self.stock_weight, other.stock_weight),
            cost: both(self.cost, other.cost),
        }
    }
}
