//! Searches on with the slanted orientations of the parts whose rotation is free, and then turns back what it can.

pub mod shaped;

use rand::prelude::*;

use crate::nest::budget::Budget;
use crate::nest::model::{Model, Turns};
use crate::nest::placement::{PlacementRule, Placer, StockChoice, by_falling_area};
use crate::nest::plan::{Pattern, Plan};
use crate::nest::region::SheetRegion;
use crate::nest::squeeze::improve::improve;
use crate::nest::squeeze::layout::LooseCopy;
use crate::nest::squeeze::layout::disturb::insert;
use crate::nest::squeeze::pairs::PairTables;
use crate::nest::squeeze::separation::{Separation, Separator};
use crate::nest::squeeze::workers::Workers;
use crate::nest::stage::Search;

const FIRST_FIT_SHARE: f64 = 0.2;
/// The share of the time for turning slanted copies back.
const STRAIGHTENING_SHARE: f64 = 0.1;
/// A copy that gains nothing from its slant soon finds a square place.
const PATIENCE: usize = 30;
const TRIES_PER_COPY: usize = 4;
const ROUND_SECONDS: f64 = 0.04;
/// Slanted copies are kept on the same stock only if they save this share of the last sheet's used length. On a strip
/// all length is paid for, but on a sheet it only enlarges the offcut.
const LEAST_GAIN_ON_STRIPS: f64 = 0.001;
const LEAST_GAIN_ON_SHEETS: f64 = 0.01;

pub fn run(search: &mut Search, workers: &mut Workers, budget: Budget) {
    let model = search.model;
    let square = search.best().clone();
    first_fit(search, budget.portion(FIRST_FIT_SHARE));
    search.turns = Turns::Any;
    let searching = budget.portion(1.0 - STRAIGHTENING_SHARE);
    if shaped::suits(model, search.best()) {
        shaped::start_afresh(search, workers, searching);
    }
    improve(search, workers, 0, searching.portion(1.0));
    search.turns = Turns::Usual;
    if *search.best() == square {
        return;
    }
    let plan = straightened(search, workers, budget);
    let is_slanted = plan.copies().any(|copy| model.is_slanted(copy.orientation));
    search.replace_best(if is_slanted && gains_little(model, &plan, &square) { square } else { plan });
}

/// The search keeps to the stock in use, so this is what finds a remnant that takes parts only at a slant. It needs plain
/// stock to finish on when its time is up.
fn first_fit(search: &mut Search, budget: Budget) {
    let model = search.model;
    if model.stocks.len() > 1
        && model.stocks.iter().any(|stock| stock.clear_room.is_some() && stock.quantity == usize::MAX)
    {
        let list = by_falling_area(model, &Plan::default().missing(model), false);
        let placer = Placer::new(model, &search.no_fit);
        let plan = placer.extend(
            Plan::default(),
            list,
            PlacementRule::AnyAngle,
            StockChoice::BestValue,
            &mut budget.allowance(),
        );
        search.offer(plan);
    }
}

fn gains_little(model: &Model, plan: &Plan, square: &Plan) -> bool {
    let least_gain = if model.has_strip() { LEAST_GAIN_ON_STRIPS } else { LEAST_GAIN_ON_SHEETS };
    let end = |plan: &Plan| plan.sheets.last().map_or(0.0, |last| last.end);
    plan.score(model).uses_same_stock(&square.score(model)) && end(plan) > end(square) * (1.0 - least_gain)
}

/// A pattern whose slanted copies are being turned back.
struct Straightening {
    pattern: Pattern,
    /// Of the plan's sheets that have it.
    sheets: std::ops::Range<usize>,
    /// No copy may reach further.
    end: f64,
    tries_left: usize,
}

/// The best plan with fewer slanted copies, on the same stock and length.
fn straightened(search: &mut Search, workers: &mut Workers, budget: Budget) -> Plan {
    let model = search.model;
    let mut plan = search.best().clone();
    let mut tasks: Vec<Straightening> = Vec::new();
    for same in plan.sheets.chunk_by(|a, b| a == b) {
        let first = tasks.last().map_or(0, |task| task.sheets.end);
        let (pattern, sheets) = (same[0].clone(), first..first + same.len());
        let end = if sheets.end == plan.sheets.len() { pattern.end } else { model.stocks[pattern.stock].room.x1 };
        let slanted = pattern.copies.iter().filter(|copy| model.is_slanted(copy.orientation)).count();
        tasks.push(Straightening { pattern, sheets, end, tries_left: TRIES_PER_COPY * slanted });
    }
    while !budget.is_spent() && tasks.iter().any(|task| task.tries_left > 0) {
        tasks.sort_by_key(|task| std::cmp::Reverse(task.tries_left));
        let busy = tasks.len().min(workers.size());
        workers.round(search, &mut tasks[..busy], budget.next(ROUND_SECONDS), Straightening::advance);
    }
    for task in tasks {
        plan.sheets[task.sheets].fill(task.pattern);
    }
    plan
}

impl Straightening {
    /// Takes slanted copies off one at a time, and looks for a square place for each.
    fn advance(&mut self, separator: &mut Separator, pairs: PairTables, round: Budget) {
        let model = pairs.model;
        let mut allowance = round.allowance();
        while self.tries_left > 0 && !allowance.is_over() {
            self.tries_left -= 1;
            let mut region = SheetRegion::new(model, &self.pattern);
            region.room.x1 = self.end;
            let copies = &mut region.pattern.copies;
            let slanted = (0..copies.len()).filter(|&index| model.is_slanted(copies[index].orientation));
            let Some(index) = slanted.choose(separator.layout.random()) else {
                self.tries_left = 0;
                return;
            };
            let copy = copies.swap_remove(index);
            let orientation = model.part_of(copy.orientation).starting_orientation;
            let regions = [region];
            separator.layout.set_regions(model, &regions);
            insert(&mut separator.layout, LooseCopy { orientation, region: 0, position: copy.position });
            if separator.begin(pairs, Some(0))
                && separator.advance(pairs, PATIENCE, &mut allowance) == Separation::Apart
                && let Some([settled]) = separator.settle(pairs, &regions, &mut round.overtime().allowance()).as_deref()
            {
                self.pattern = settled.to_pattern(model);
            }
        }
    }
}
