//! From the model to a job of boxes, and from a plan of boxes back.

use std::collections::HashMap;

use super::job::{BoxJob, BoxPart, BoxStock, Sides, fits};
use super::plan::BoxPlan;
use super::roll::{joined, on_strip};
use super::sheet::GridBlock;
use crate::geometry::{Rect, Vec2};
use crate::nest::cutting_stock::Demand;
use crate::nest::model::{Model, PlacedCopy, StockModel};
use crate::nest::plan::{Pattern, Plan};

/// A remnant costs this share of the dearest sheet, so that the fewest are used, and none that saves nothing.
const REMNANT_COST: f64 = 1e-3;
/// A sheet's area adds this much to its cost, so that it decides between equal prices.
const AREA_COST: f64 = 1e-4;
/// A length that is this much of a step short of the next one was on it, before rounding.
const SNAP: f64 = 0.01;

pub struct Boxing<'a> {
    model: &'a Model<'a>,
    pub job: BoxJob,
    /// The model's stock, if the job's stocks stand for it.
    strip: Option<usize>,
    /// For each part of the job, the model's parts that have its boxes and its weight.
    members: Vec<Vec<BoxedPart>>,
    /// The grid's step, in sizes.
    step: f64,
}

struct BoxedPart {
    copies: usize,
    /// For each box, the model's orientation.
    orientations: Vec<usize>,
}

impl<'a> Boxing<'a> {
    /// Sides are rounded down, so boxes that fit exactly still fit. A part then juts out of its box by less than a
    /// step, and since positions are on the grid too, that does not add up along a row. The step is a power of ten in
    /// the job's unit, so the lengths of most drawings are not rounded at all.
    ///
    /// The demand has sheets either of stock with a clear room, or of one strip.
    pub fn new(model: &'a Model, demand: &Demand) -> Self {
        let usable = || (0..model.stocks.len()).filter(|&stock| demand.sheets[stock] > 0);
        let step = 10f64.powf((model.tolerance * model.scale / 2.0).log10().floor()) / model.scale;
        let rounded = |length: f64| (length / step + SNAP) as i64;
        let most = |of: &dyn Fn(usize) -> f64| (0..model.stocks.len()).map(of).fold(f64::MIN_POSITIVE, f64::max);
        let (cost, area) = (most(&|stock| model.stocks[stock].cost), most(&|stock| model.stocks[stock].area));
        let stocks: Vec<_> = (model.stocks.iter().zip(&demand.sheets))
            .map(|(stock, &sheets)| BoxStock {
                room: [room(stock).width(), room(stock).height()].map(|side| rounded(side + step / 2.0).max(0)),
                cost: if stock.is_remnant { REMNANT_COST } else { stock.cost / cost } + AREA_COST * stock.area / area,
                sheets,
            })
            .collect();
        let sides = |orientation: usize| {
            let half = model.orientations[orientation].half;
            // What fits a stock within the model's tolerance must fit it here too.
            let fitting = usable().filter(|&stock| model.inner_fit(orientation, room(&model.stocks[stock])).is_some());
            let room = fitting.map(|stock| stocks[stock].room).reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1])])?;
            Some([rounded(2.0 * half.x).min(room[0]).max(1), rounded(2.0 * half.y).min(room[1]).max(1)])
        };
        let (mut parts, mut members, mut indices) = (Vec::new(), Vec::new(), HashMap::new());
        let may_run_out = !model.has_strip() && model.stocks.iter().all(|stock| stock.quantity != usize::MAX);
        let weights = if may_run_out { model.priority_weights() } else { vec![1.0; model.parts.len()] };
        for ((part, &copies), weight) in model.parts.iter().zip(&demand.copies).zip(weights) {
            let (boxes, orientations) =
                smallest_boxes(part.orientations.clone().filter_map(|it| Some((sides(it)?, it))).collect());
            if copies > 0 && !boxes.is_empty() {
                let index = *indices.entry((boxes.clone(), weight.to_bits())).or_insert_with(|| {
                    parts.push(BoxPart { orientations: boxes, copies: 0, weight });
                    members.push(Vec::new());
                    parts.len() - 1
                });
                parts[index].copies += copies;
                members[index].push(BoxedPart { copies, orientations });
            }
        }
        let strip = usable().find(|&stock| model.stocks[stock].is_strip());
        let job = match strip {
            Some(strip) => on_strip(parts, stocks[strip].room[1]),
            None => BoxJob::new(parts, stocks),
        };
        Self { model, job, strip, members, step }
    }

    pub fn plan(&self, plan: &BoxPlan) -> Plan {
        let mut turns = vec![(0, 0); self.members.len()];
        let sheets = match self.strip {
            Some(strip) if plan.sheets() > 0 => vec![self.pattern(strip, &joined(plan), &mut turns)],
            _ => (plan.repeats.iter().flat_map(|(sheet, times)| std::iter::repeat_n(sheet, *times)))
                .map(|sheet| self.pattern(sheet.stock, &sheet.blocks, &mut turns))
                .collect(),
        };
        Plan { sheets }
    }

    /// For each part of the job, `turns` has the member that gets the next box, and how many it has had.
    fn pattern(&self, stock: usize, blocks: &[GridBlock], turns: &mut [(usize, usize)]) -> Pattern {
        let (Rect { x0, y0, .. }, mut copies) = (room(&self.model.stocks[stock]), Vec::new());
        for block in blocks {
            let which = self.job.parts[block.part].orientations.partition_point(|&sides| sides < block.sides);
            let (members, (member, had)) = (&self.members[block.part], &mut turns[block.part]);
            for [x, y] in block.corners() {
                if *had == members[*member].copies {
                    (*member, *had) = (*member + 1, 0);
                }
                *had += 1;
                let orientation = members[*member].orientations[which];
                let corner = Vec2::new(x0 + x as f64 * self.step, y0 + y as f64 * self.step);
                copies.push(PlacedCopy::new(
                    orientation,
                    (corner + self.model.orientations[orientation].half).to_point(),
                ));
            }
        }
        Pattern::new(self.model, stock, copies)
    }
}

/// Where boxes may lie. A shaped remnant gets none, so its room does not matter.
fn room(stock: &StockModel) -> Rect {
    stock.clear_room.unwrap_or(stock.room)
}

/// The boxes that hold no other one, by rising length, and the first orientation that has each.
fn smallest_boxes(mut boxes: Vec<(Sides, usize)>) -> (Vec<Sides>, Vec<usize>) {
    boxes.sort_unstable();
    boxes.dedup_by(|next, kept| fits(kept.0, next.0));
    boxes.into_iter().unzip()
}
