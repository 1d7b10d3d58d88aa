//! Chooses the stock, sheet by sheet, for a list of parts.

use super::list::by_falling_area;
use super::sheet::{PlacementRule, Placer};
use crate::nest::budget::{Allowance, Budget};
use crate::nest::model::{Model, StockModel};
use crate::nest::plan::{Pattern, Plan, best_of};

/// Each stock that is compared costs a whole trial sheet.
const MOST_COMPARED: usize = 12;
/// About what first fit reaches on a remnant.
const LIKELY_DENSITY: f64 = 0.7;

/// How each sheet's stock is chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StockChoice {
    /// Remnants first, and always the stock that takes the most parts for its cost.
    BestValue,
    /// The same, but of the new stock this one while it lasts.
    Prefer(usize),
    /// This stock and no other.
    Only(usize),
    /// At most this many remnants, and always the one that takes the most parts.
    LargestRemnants(usize),
}

struct Trial {
    pattern: Pattern,
    rest: Vec<usize>,
}

impl<'a> Placer<'a> {
    /// Lays out the ordered copies that `plan` lacks on further sheets.
    pub fn complete(&'a self, plan: Plan, budget: Budget) -> Plan {
        let list = by_falling_area(self.model, &plan.missing(self.model), false);
        let plans = [PlacementRule::Centroid, PlacementRule::FarEdge].map(|rule| {
            self.extend(plan.clone(), list.clone(), rule, StockChoice::BestValue, &mut budget.portion(1.0).allowance())
        });
        best_of(self.model, plans).unwrap_or_default()
    }

    /// Adds sheets to `plan` until the list or the stock runs out. A plan has one strip at most.
    pub fn extend(
        &'a self,
        mut plan: Plan,
        mut list: Vec<usize>,
        rule: PlacementRule,
        choice: StockChoice,
        allowance: &mut Allowance,
    ) -> Plan {
        let model = self.model;
        let mut left: Vec<_> = model.stocks.iter().map(|stock| stock.quantity).collect();
        plan.sheets.iter().for_each(|pattern| left[pattern.stock] -= 1);
        // A stock that takes all the rest ends one plan, but two smaller sheets may yet cost less.
        let mut finished = None;
        while !list.is_empty() {
            let used = |test: fn(&StockModel) -> bool| {
                plan.sheets.iter().filter(|sheet| test(&model.stocks[sheet.stock])).count()
            };
            let has_strip = used(StockModel::is_strip) > 0;
            let has_all_remnants =
                matches!(choice, StockChoice::LargestRemnants(most) if used(|stock| stock.is_remnant) >= most);
            for (index, stock) in model.stocks.iter().enumerate() {
                let is_other_strip =
                    has_strip || matches!(choice, StockChoice::Prefer(preferred) if preferred != index);
                let is_barred = matches!(choice, StockChoice::Only(only) if only != index);
                if is_barred || (stock.is_strip() && is_other_strip) || (stock.is_remnant && has_all_remnants) {
                    left[index] = 0;
                }
            }
            let stocks = candidates(model, &left, &list, allowance.is_over());
            if stocks.is_empty() {
                break;
            }
            let mut open = Vec::new();
            for stock in stocks {
                let trial = self.try_sheet(stock, &list, rule, allowance);
                if trial.pattern.copies.is_empty() {
                    left[stock] = 0;
                } else if trial.rest.is_empty() {
                    let sheets = plan.sheets.iter().cloned().chain([trial.pattern]).collect();
                    finished = best_of(model, finished.into_iter().chain([Plan { sheets }]));
                } else {
                    open.push(trial);
                }
            }
            let merit = |trial: &Trial| {
                let stock = &model.stocks[trial.pattern.stock];
                let cost = match choice {
                    _ if stock.cost > 0.0 => stock.cost,
                    StockChoice::BestValue | StockChoice::Prefer(_) if stock.is_remnant => stock.area,
                    _ => 1.0,
                };
                (choice == StockChoice::Prefer(trial.pattern.stock), trial.pattern.footprint(model) / cost)
            };
            let Some(chosen) =
                open.into_iter().reduce(|best, other| if merit(&other) > merit(&best) { other } else { best })
            else {
                if finished.is_some() {
                    break;
                }
                continue;
            };
            list = chosen.rest;
            let copies = 1 + repeat(model, &chosen.pattern, &mut list, left[chosen.pattern.stock] - 1);
            left[chosen.pattern.stock] -= copies;
            plan.sheets.extend(std::iter::repeat_n(chosen.pattern, copies));
        }
        best_of(model, finished.into_iter().chain([plan])).unwrap_or_default()
    }

    fn try_sheet(&'a self, stock: usize, list: &[usize], rule: PlacementRule, allowance: &mut Allowance) -> Trial {
        let mut attempt = |rule| {
            let (pattern, rest) = self.fill(stock, list, rule, allowance);
            Trial { pattern, rest }
        };
        let trial = attempt(rule);
        if rule != PlacementRule::Lattices || self.model.stocks[stock].is_strip() {
            return trial;
        }
        // On a sheet a lattice has four edges to lose at.
        let plain = attempt(PlacementRule::Centroid);
        let merit = |trial: &Trial| (trial.pattern.footprint(self.model) as f32, -trial.pattern.end);
        if merit(&plain) > merit(&trial) { plain } else { trial }
    }
}

/// The new stock, unless there are remnants left. Of many, the largest, and the smallest that could hold the list.
fn candidates(model: &Model, left: &[usize], list: &[usize], hurry: bool) -> Vec<usize> {
    let mut stocks: Vec<_> = (0..left.len()).filter(|&stock| left[stock] > 0).collect();
    if stocks.iter().any(|&stock| model.stocks[stock].is_remnant) {
        stocks.retain(|&stock| model.stocks[stock].is_remnant);
        stocks.sort_by(|&a, &b| model.stocks[b].area.total_cmp(&model.stocks[a].area));
        let needed = list.iter().map(|&orientation| model.part_of(orientation).footprint).sum::<f64>();
        let large_enough = stocks.partition_point(|&stock| model.stocks[stock].area * LIKELY_DENSITY >= needed);
        stocks.drain(
            (MOST_COMPARED / 2).min(stocks.len())
                ..large_enough.saturating_sub(MOST_COMPARED / 4).max(MOST_COMPARED / 2).min(stocks.len()),
        );
        stocks.truncate(if hurry { 1 } else { MOST_COMPARED });
    }
    stocks
}

/// Takes further copies of a pattern off the list, up to `most`, and returns how many. Placing them would give the same
/// sheet again. The last two sheets' worth stays, as another stock may suit it better.
fn repeat(model: &Model, pattern: &Pattern, list: &mut Vec<usize>, most: usize) -> usize {
    let count = |orientations: &mut dyn Iterator<Item = usize>| {
        let mut counts = vec![0_usize; model.parts.len()];
        orientations.for_each(|orientation| counts[model.orientations[orientation].part] += 1);
        counts
    };
    let (mut wanted, listed) =
        (count(&mut pattern.copies.iter().map(|copy| copy.orientation)), count(&mut list.iter().copied()));
    let possible =
        wanted.iter().zip(listed).filter_map(|(&wanted, listed)| listed.checked_div(wanted)).min().unwrap_or(0);
    let sheets_left =
        list.iter().map(|&orientation| model.part_of(orientation).footprint).sum::<f64>() / pattern.footprint(model);
    let copies = possible.min(most).min((sheets_left - 2.0) as usize);
    wanted.iter_mut().for_each(|wanted| *wanted *= copies);
    list.retain(|&orientation| {
        let wanted = &mut wanted[model.orientations[orientation].part];
        let stays = *wanted == 0;
        *wanted = wanted.saturating_sub(1);
        stays
    });
    copies
}
