//! Each part's share of the material that a job uses up, and of its machine time.
//!
//! All sheets of one material are one pool. A part thus costs the same in every order, and no more for lying on a
//! thin last sheet.

use super::fields::{Costs, PartEntry, Report, Shares, SheetEntry, StockKind};
use crate::cutting::output::{Figure, Purpose};
use crate::cutting::{HoleFinder, MachineWork};
use crate::geometry::Unit;
use crate::geometry::tolerance::HOLE_PROBE_DEPTH;
use crate::job::numbering::NumberedPlan;
use crate::nest::StockForm;
use crate::order::StockDetails;

const SECONDS_IN_AN_HOUR: f64 = 3600.0;

/// What the sheets of one material come to. A figure is `None` unless it is known for all of them.
struct Pool<'a> {
    plan: &'a NumberedPlan<'a>,
    material_cost: Option<f64>,
    seconds: Option<f64>,
    machine_cost: Option<f64>,
}

impl Report {
    /// Fills `costs` and the parts' shares.
    pub(super) fn add_shares(&mut self, plans: &[NumberedPlan]) {
        let cut = plans.iter().filter(|plan| !plan.cut.sheets.is_empty());
        let pools = Vec::from_iter(cut.map(|plan| Pool::new(plan, &self.sheets[plan.first_sheet - 1..])));
        let charges_time = pools.iter().any(|pool| pool.plan.batch.cut.hourly_rate.is_some());
        // A shop that charges for time would take a price without it for the whole price.
        let whole = |material: Option<f64>, machine: Option<f64>| match charges_time {
            true => Some(material? + machine?),
            false => material,
        };
        for pool in &pools {
            let parts = &mut self.parts[pool.plan.first_part..][..pool.plan.batch.parts.len()];
            let of_area = share_of_one(parts, claimed_areas(pool.plan));
            let of_time = share_of_one(parts, own_seconds(pool.plan));
            for (index, part) in parts.iter_mut().enumerate().filter(|(_, part)| part.placed > 0) {
                let material_cost = pool.material_cost.map(|cost| cost * of_area[index]);
                let machine_cost = pool.machine_cost.map(|cost| cost * of_time[index]);
                let machine_seconds = pool.seconds.map(|seconds| seconds * of_time[index]);
                let unit_cost = whole(material_cost, machine_cost);
                part.shares = Shares { machine_seconds, material_cost, machine_cost, unit_cost };
            }
        }
        if pools.iter().any(|pool| pool.material_cost.is_some() || pool.machine_cost.is_some()) {
            let material = pools.iter().map(|pool| pool.material_cost).sum();
            let machine = pools.iter().map(|pool| pool.machine_cost).sum();
            self.costs = Some(Costs { material, machine, total: whole(material, machine) });
        }
    }
}

impl<'a> Pool<'a> {
    /// `entries` start with the plan's first sheet.
    fn new(plan: &'a NumberedPlan<'a>, entries: &[SheetEntry]) -> Self {
        let sheets = || plan.cut.sheets.iter().zip(entries);
        let material_cost = sheets().map(|(sheet, entry)| {
            let used = sheet.stock_area - sheet.offcut.as_ref().map_or(0.0, |offcut| offcut.area());
            let is_remnant = entry.stock.kind == StockKind::Remnant;
            Some(used * if is_remnant { remnant_rate(plan, sheet.stock) } else { rate(plan, sheet.stock) }?)
        });
        let seconds: Option<f64> = sheets().map(|(_, entry)| entry.totals.machine_seconds).sum();
        let machine_cost = match plan.batch.cut.hourly_rate {
            // Time that is free need not be known.
            Some(0.0) => Some(0.0),
            rate => rate.zip(seconds).map(|(rate, seconds)| rate * seconds / SECONDS_IN_AN_HOUR),
        };
        Self { plan, material_cost: material_cost.sum(), seconds, machine_cost }
    }
}

/// A stock's price for each unit of area.
fn rate(plan: &NumberedPlan, stock: usize) -> Option<f64> {
    rate_of(&plan.batch.problem.stocks[stock].form, plan.batch.stocks.get(stock)?, plan.cut.unit)
}

fn rate_of(form: &StockForm, details: &StockDetails, unit: Unit) -> Option<f64> {
    let priced_area = match form {
        StockForm::Sheet { length, width } => length * width,
        StockForm::Strip { width } => width * 1000.0 / unit.millimetres(),
        StockForm::Remnant(shape) => shape.area(),
    };
    Some(details.price? / priced_area)
}

/// That of the first new stock with a price. A remnant's own price is mostly 0, which only makes the search use it.
fn remnant_rate(plan: &NumberedPlan, remnant: usize) -> Option<f64> {
    let offered = plan.batch.problem.stocks.iter().zip(&plan.batch.stocks);
    let used_up = plan.batch.used_up.iter().map(|supply| (&supply.stock, &supply.details));
    let mut new = offered.chain(used_up).filter(|(stock, _)| !matches!(stock.form, StockForm::Remnant(_)));
    let of_new = new.find_map(|(stock, details)| rate_of(&stock.form, details, plan.cut.unit));
    of_new.or_else(|| rate(plan, remnant).filter(|rate| *rate > 0.0))
}

/// Turns a weight for all copies of each part into the share that one copy has of the sum.
fn share_of_one(parts: &[PartEntry], weights: Vec<f64>) -> Vec<f64> {
    let sum: f64 = weights.iter().sum();
    let share = |(part, weight): (&PartEntry, f64)| if weight > 0.0 { weight / sum / part.placed as f64 } else { 0.0 };
    parts.iter().zip(weights).map(share).collect()
}

/// For each part, the area within the outlines of its copies, less what other parts take of their holes. What falls
/// out of a hole is thus paid for by its own part, and not by another order.
fn claimed_areas(plan: &NumberedPlan) -> Vec<f64> {
    let outlines = Vec::from_iter(plan.batch.parts.iter().map(|ordered| ordered.part.shape.outline.area()));
    let shapes = Vec::from_iter(plan.batch.problem.parts.iter().map(|demand| &demand.shape));
    let finder = HoleFinder::new(&shapes, HOLE_PROBE_DEPTH * plan.batch.problem.tolerance());
    let mut areas = vec![0.0; outlines.len()];
    for sheet in &plan.cut.sheets {
        for (copy, parent) in sheet.placements.iter().zip(finder.parents(&sheet.placements)) {
            areas[copy.part] += outlines[copy.part];
            if let Some(parent) = parent {
                areas[sheet.placements[parent.copy].part] -= outlines[copy.part];
            }
        }
    }
    areas
}

/// For each part, the time that its copies would take by themselves. Travel, a saw's trims and what common lines
/// spare belong to no part, and are shared in the same proportion.
fn own_seconds(plan: &NumberedPlan) -> Vec<f64> {
    let is_sawn = plan.batch.problem.saw.is_some();
    let works = Vec::from_iter(plan.cut.figures.iter().map(|figure| own_work(figure, is_sawn)));
    let mut seconds = vec![0.0; works.len()];
    for sheet in &plan.cut.sheets {
        let Some(speeds) = plan.batch.stocks.get(sheet.stock).and_then(|stock| stock.speeds) else { continue };
        sheet.placements.iter().for_each(|copy| seconds[copy.part] += works[copy.part].seconds(&speeds));
    }
    seconds
}

fn own_work(figure: &Figure, is_sawn: bool) -> MachineWork {
    let mut work = MachineWork::default();
    for stroke in figure.strokes.iter().filter(|stroke| !is_sawn || stroke.purpose == Purpose::Outline) {
        if stroke.purpose.is_cut() {
            work.cut_length += stroke.form.length();
            work.pierces += usize::from(!is_sawn);
        } else {
            work.mark_length += stroke.form.length();
        }
    }
    work
}
