//! From a problem to a saw job, and from its sheets back to a layout.

use std::collections::HashMap;

use super::blanks::{Blank, blanks};
use super::cuts::{Frame, Scale, Slot, saw};
use super::job::{MOST_STAGES, SawJob, SawPart, SawStock, Sides, fits};
use super::plan::Stack;
use super::window::window;
use crate::geometry::tolerance::UNSAWN_WASTE;
use crate::geometry::{Pose, Rect, Vec2};
use crate::nest::{FirstCut, Layout, LeftOut, Placement, Problem, Reason, Saw, Sheet, Stock, StockForm};

/// A remnant costs this share of the dearest sheet, so that the fewest are used, and none that saves nothing.
const REMNANT_COST: f64 = 1e-3;
/// A sheet's area adds this much to its cost, so that it decides between equal prices.
const AREA_COST: f64 = 1e-4;
/// A length that is this much of a step short of the next one was on it, before rounding.
const SNAP: f64 = 0.01;

pub struct Adapter<'a> {
    problem: &'a Problem,
    pub job: SawJob,
    /// One for each stock.
    frames: Vec<Frame>,
    scale: Scale,
    /// For each part of the job, the problem's parts that have its sizes and its priority.
    members: Vec<Vec<Member>>,
    /// For each of the problem's parts, why a copy would be left out.
    reasons: Vec<Reason>,
}

struct Member {
    part: usize,
    /// One for each orientation of the job's part.
    blanks: Vec<Blank>,
}

impl<'a> Adapter<'a> {
    /// Sides are rounded down, so parts that fit exactly still fit, and jut out by less than a step.
    pub fn new(problem: &'a Problem, rule: &Saw) -> Self {
        let tolerance = problem.tolerance();
        let step = 10_f64.powf((tolerance / 2.0).log10().floor());
        let scale =
            Scale { step, kerf: problem.spacing, negligible: UNSAWN_WASTE * tolerance, direction: problem.direction };
        let (frames, stocks): (Vec<_>, Vec<_>) = stocks(problem, rule, scale).unzip();
        let mut priorities = Vec::from_iter(problem.parts.iter().map(|part| part.priority));
        priorities.sort_unstable();
        priorities.dedup();
        let mut parts = Vec::new();
        let mut members = Vec::new();
        let mut indices = HashMap::new();
        let mut reasons = vec![Reason::StockRanOut; problem.parts.len()];
        for (part, demand) in problem.parts.iter().enumerate() {
            let sides = |blank: &Blank| {
                arranged(problem, blank.bounds.size().to_vec2())
                    .map(|side| (((side + scale.kerf) / step + SNAP) as i64).max(1))
            };
            let mut blanks = blanks(demand);
            let fits_untrimmed = blanks.iter().any(|blank| fits_a_whole_sheet(problem, blank));
            blanks.retain(|blank| stocks.iter().any(|stock| fits(sides(blank), stock.room)));
            blanks.sort_by_key(sides);
            blanks.dedup_by_key(|blank| sides(blank));
            if blanks.is_empty() {
                reasons[part] = if fits_untrimmed { Reason::TooLargeForMargin } else { Reason::TooLarge };
                continue;
            }
            let orientations = Vec::from_iter(blanks.iter().map(sides));
            let rank = priorities.len() - priorities.partition_point(|&priority| priority <= demand.priority);
            let index = *indices.entry((orientations.clone(), rank)).or_insert_with(|| {
                parts.push(SawPart { orientations, copies: 0, fillers: 0, quantities: Vec::new(), rank });
                members.push(Vec::new());
                parts.len() - 1
            });
            parts[index].copies += demand.quantity;
            parts[index].quantities.push(demand.quantity);
            parts[index].fillers += demand.filler;
            members[index].push(Member { part, blanks });
        }
        let first_axes = match rule.first_cut {
            FirstCut::Any => vec![0, 1],
            FirstCut::Crosscut => vec![0],
            FirstCut::Rip => vec![1],
        };
        let job = SawJob::new(parts, stocks, rule.stages.most().unwrap_or(MOST_STAGES), first_axes);
        Self { problem, job, frames, scale, members, reasons }
    }

    pub fn layout(&self, stacks: &[Stack]) -> Layout {
        let demands = &self.problem.parts;
        let mut ordered = Vec::from_iter(demands.iter().map(|demand| demand.quantity));
        let mut fillers = Vec::from_iter(demands.iter().map(|demand| demand.filler));
        // For each part of the job, the members before this one have all their ordered copies.
        let mut first_open = vec![0; self.members.len()];
        let mut sheets = Vec::new();
        for Stack { tree, times } in stacks {
            let sawn = saw(tree, self.frames[tree.stock], self.scale);
            let first = sheets.len();
            sheets.resize(first + times, Sheet { stock: tree.stock, placements: Vec::new(), cuts: sawn.cuts });
            for slot in &sawn.slots {
                let all = &self.members[slot.part];
                let open = &mut first_open[slot.part];
                let mut unfilled = &mut sheets[first..];
                while !unfilled.is_empty() {
                    *open += all[*open..].iter().take_while(|member| ordered[member.part] == 0).count();
                    let (members, left) =
                        if *open < all.len() { (&all[*open..], &mut ordered) } else { (&all[..], &mut fillers) };
                    // A part that takes this place on every sheet keeps the sheets alike.
                    let with = |copies: usize| members.iter().find(|member| left[member.part] >= copies);
                    let Some(member) = with(unfilled.len()).or_else(|| with(1)) else { break };
                    let (filled, rest) = unfilled.split_at_mut(left[member.part].min(unfilled.len()));
                    left[member.part] -= filled.len();
                    filled.iter_mut().for_each(|sheet| sheet.placements.push(self.placement(member, slot)));
                    unfilled = rest;
                }
            }
        }
        let left_out = ordered
            .into_iter()
            .zip(self.reasons.iter().copied())
            .enumerate()
            .map(|(part, (count, reason))| LeftOut { part, count, reason });
        Layout { sheets, left_out: left_out.filter(|left_out| left_out.count > 0).collect() }
    }

    fn placement(&self, member: &Member, slot: &Slot) -> Placement {
        let which = self.job.parts[slot.part].orientations.partition_point(|&sides| sides < slot.sides);
        let Blank { rotation, bounds } = member.blanks[which];
        Placement { part: member.part, pose: Pose { mirrored: false, rotation, offset: slot.corner - bounds.origin() } }
    }
}

fn fits_a_whole_sheet(problem: &Problem, blank: &Blank) -> bool {
    let [along, across] = arranged(problem, blank.bounds.size().to_vec2());
    let holds =
        |stock: &Stock| matches!(stock.form, StockForm::Sheet { length, width } if along <= length && across <= width);
    problem.stocks.iter().any(holds)
}

fn arranged(problem: &Problem, extent: Vec2) -> [f64; 2] {
    let arranged = problem.direction.arrange(extent);
    [arranged.x, arranged.y]
}

fn stocks(problem: &Problem, rule: &Saw, scale: Scale) -> impl Iterator<Item = (Frame, SawStock)> {
    // The whole stock, and the rectangle of it that can be used. A saw has no use for a strip.
    let outlines = Vec::from_iter(problem.stocks.iter().map(|stock| match &stock.form {
        StockForm::Strip { .. } => [Rect::ZERO; 2],
        &StockForm::Sheet { length, width } => {
            [problem.direction.arrange(Vec2::new(length, width)).to_size().to_rect(); 2]
        }
        StockForm::Remnant(shape) => [shape.bounds(), window(shape, problem.tolerance())],
    }));
    let is_new = |stock: &Stock| matches!(stock.form, StockForm::Sheet { .. });
    let is_priced = problem.stocks.iter().all(|stock| stock.price.is_some() || !is_new(stock));
    let price = move |stock: &Stock, whole: Rect| stock.price.filter(|_| is_priced).unwrap_or(whole.area());
    let new = problem.stocks.iter().zip(&outlines).filter(|(stock, _)| is_new(stock));
    let dearest = new.map(|(stock, [whole, _])| price(stock, *whole)).fold(f64::MIN_POSITIVE, f64::max);
    let largest = outlines.iter().map(|[whole, _]| whole.area()).fold(f64::MIN_POSITIVE, f64::max);
    let trim = rule.trim;
    problem.stocks.iter().zip(outlines).map(move |(stock, [whole, usable])| {
        let extent = arranged(problem, whole.size().to_vec2());
        let start = arranged(problem, Vec2::new(usable.x0 + trim.left, usable.y0 + trim.bottom));
        let end = arranged(problem, Vec2::new(usable.x1 - trim.right, usable.y1 - trim.top));
        let room: Sides =
            [0, 1].map(|axis| (((end[axis] - start[axis] + scale.kerf) / scale.step).round() as i64).max(1));
        let cost = if is_new(stock) { price(stock, whole) / dearest } else { REMNANT_COST };
        let stock = SawStock {
            room,
            cost: cost + AREA_COST * whole.area() / largest,
            sheets: stock.quantity.unwrap_or(usize::MAX),
            trims_start: start.map(|start| start > scale.negligible),
            trims_end: [0, 1].map(|axis| extent[axis] - end[axis] > scale.negligible),
        };
        (Frame { extent, start, trims_end: stock.trims_end }, stock)
    })
}
