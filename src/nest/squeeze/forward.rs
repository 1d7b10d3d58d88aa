//! Brings copies forward to the first sheets, in place of others, and wins back the stock that this costs.

use rand::prelude::*;

use super::layout::LooseCopy;
use super::layout::disturb::insert;
use super::pairs::PairTables;
use super::quota::{OnSheet, Quota, Surplus};
use super::separation::{Separation, Separator};
use super::shorten::shorten;
use super::workers::Workers;
use crate::geometry::Point;
use crate::nest::budget::Budget;
use crate::nest::model::Model;
use crate::nest::placement::{PlacementRule, Placer, by_falling_area};
use crate::nest::plan::{Pattern, Plan};
use crate::nest::region::SheetRegion;
use crate::nest::stage::Search;

/// The sweeps without progress after which a sheet has refused a copy.
const PATIENCE: usize = 40;
/// With each refusal, a sheet gives up this further share of what it held at first.
const LOOSENING: f64 = 0.01;
/// A copy that is refused this often in a row cannot come forward.
const MOST_REFUSALS: usize = 30;

pub struct Forwarder(Workers);

/// One attempt to put a copy of `part` on a sheet, which then holds no more than `footprint` if it can spare enough.
#[derive(Clone)]
struct Admission {
    part: usize,
    sheet: usize,
    footprint: f64,
    result: Option<Pattern>,
}

impl Forwarder {
    pub fn new(search: &mut Search, budget: Budget) -> Self {
        Self(Workers::new(search, budget))
    }

    /// `plan` with the `quota` met, on whatever stock the displaced copies need.
    pub fn force(&mut self, search: &mut Search, mut plan: Plan, quota: &Quota, budget: Budget) -> Option<Plan> {
        let model = search.model;
        let held = Vec::from_iter(plan.sheets.iter().map(|sheet| sheet.footprint(model)));
        self.0.keep_to(&Quota::default());
        for last in 0..quota.0.len() {
            let mut refusals = 0;
            while let Some(&largest) =
                by_falling_area(model, &surplus(model, &plan, quota).lacking(last), false).first()
            {
                if budget.is_spent() || refusals == MOST_REFUSALS {
                    return None;
                }
                let (part, sheet) = (model.orientations[largest].part, search.random.random_range(0..=last));
                let footprint = held[sheet] * (1.0 - LOOSENING * refusals as f64);
                let mut tries = vec![Admission { part, sheet, footprint, result: None }; self.0.size()];
                self.0.round(search, &mut tries, budget.portion(1.0), |admission, separator, pairs, round| {
                    admission.result = admission.attempt(&plan, quota, separator, pairs, round);
                });
                let results = tries.into_iter().filter_map(|admission| admission.result);
                let Some(fullest) = results.max_by_key(|pattern| pattern.footprint(model).to_bits()) else {
                    refusals += 1;
                    continue;
                };
                // The next copy is likely to need about as much room.
                refusals /= 2;
                let is_displaced = plan.missing(model)[part] > 0;
                plan.sheets[sheet] = fullest;
                if !is_displaced {
                    remove_last_copy(model, &mut plan, part);
                }
            }
        }
        Some(with_displaced(search, plan, budget))
    }

    /// Shortens the last sheet, or empties it, until it ends at `goal`. The plan meets the `quota` throughout.
    pub fn shorten(&mut self, search: &mut Search, plan: &Plan, quota: &Quota, goal: f64, budget: Budget) -> Plan {
        let model = search.model;
        self.0.keep_to(quota);
        let regions = plan.sheets.iter().map(|pattern| SheetRegion::new(model, pattern)).collect();
        let shortest = shorten(search, &mut self.0, regions, goal, budget, |_, _| {});
        Plan { sheets: shortest.iter().map(|region| region.to_pattern(model)).collect() }
    }
}

impl Admission {
    fn attempt(
        &self,
        plan: &Plan,
        quota: &Quota,
        separator: &mut Separator,
        pairs: PairTables,
        round: Budget,
    ) -> Option<Pattern> {
        let (model, mut allowance) = (pairs.model, round.allowance());
        allowance.charge(1e-5);
        let mut region = SheetRegion::new(model, &plan.sheets[self.sheet]);
        let (mut surplus, mut position) = (surplus(model, plan, quota), Point::ZERO);
        let mut excess = region.pattern.footprint(model) + model.parts[self.part].footprint - self.footprint;
        while excess > 0.0 {
            let (copies, random) = (&region.pattern.copies, separator.layout.random());
            let on_sheet = |index: usize| OnSheet { part: copies[index].part(model), sheet: self.sheet };
            let footprint = |index: usize| model.parts[on_sheet(index).part].footprint;
            // Copies of about the size that must go are the likeliest to.
            let misfit = |index: usize| (footprint(index) / excess).ln().abs() + random.random::<f64>();
            let spared = (0..copies.len()).filter(|&index| surplus.may_move(on_sheet(index), usize::MAX));
            let drawn = spared.clone().zip(spared.map(misfit)).min_by(|a, b| a.1.total_cmp(&b.1));
            let Some((index, _)) = drawn else { break };
            excess -= footprint(index);
            surplus.add(on_sheet(index), -1);
            position = region.pattern.copies.swap_remove(index).position;
        }
        let regions = [region];
        separator.layout.set_regions(model, &regions);
        let orientation = model.parts[self.part].starting_orientation;
        insert(&mut separator.layout, LooseCopy { orientation, region: 0, position });
        let is_apart =
            separator.begin(pairs, Some(0)) && separator.advance(pairs, PATIENCE, &mut allowance) == Separation::Apart;
        let settled = is_apart.then(|| separator.settle(pairs, &regions, &mut allowance))??;
        Some(settled.first()?.to_pattern(model))
    }
}

fn surplus(model: &Model, plan: &Plan, quota: &Quota) -> Surplus {
    let copies =
        plan.sheets.iter().enumerate().flat_map(|(sheet, pattern)| {
            pattern.copies.iter().map(move |copy| OnSheet { part: copy.part(model), sheet })
        });
    Surplus::new(quota, copies)
}

fn remove_last_copy(model: &Model, plan: &mut Plan, part: usize) {
    for sheet in plan.sheets.iter_mut().rev() {
        if let Some(index) = sheet.copies.iter().rposition(|copy| copy.part(model) == part) {
            sheet.copies.swap_remove(index);
            *sheet = Pattern::new(model, sheet.stock, std::mem::take(&mut sheet.copies));
            return;
        }
    }
}

/// Puts the copies that the plan lacks into its gaps, and then on further sheets.
fn with_displaced(search: &Search, mut plan: Plan, budget: Budget) -> Plan {
    let (model, placer) = (search.model, Placer::new(search.model, &search.no_fit));
    let mut list = by_falling_area(model, &plan.missing(model), false);
    for sheet in &mut plan.sheets {
        let (room, mut allowance) = (model.stocks[sheet.stock].room, budget.overtime().allowance());
        (*sheet, list) = placer.top_up(sheet, room, &list, PlacementRule::FarEdge, &mut allowance);
    }
    plan.sheets.retain(|sheet| !sheet.copies.is_empty());
    placer.complete(plan, budget.overtime())
}
