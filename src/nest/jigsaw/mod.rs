//! Puts together pieces that were cut from whole sheets with no gap, as for an inlay or a mosaic.

mod frontier;
mod solver;

use rand::prelude::*;
use rayon::prelude::*;

use self::solver::{Attempt, Ending, Solver};
use super::budget::{Allowance, Budget};
use super::model::Model;
use super::placement::Placer;
use super::plan::{Pattern, Plan};
use super::stage::Search;

/// The search recurses once for each piece on a sheet, and larger orders hardly ever are jigsaws.
const MOST_COPIES: usize = 500;
/// An area is a whole number of sheets if it is within this share of a sheet.
const WHOLE_WITHIN: f64 = 1e-6;
/// A wrong early choice is costly to undo, so attempts are short at first. Each failure lengthens the next by a share.
const FIRST_STEPS: f64 = 200.0;
const STEPS_GROWTH: f64 = 1.03;
/// After a failure, up to this many filled sheets are taken apart, since they may hold pieces that the rest needs.
const MOST_UNDONE: usize = 3;
/// The threads compare their results this often, so that one that is done does not wait long.
const ROUNDS: f64 = 20.0;

pub fn suits(model: &Model, plan: &Plan) -> bool {
    stock_to_fill(model, plan).is_some()
}

/// A plain sheet that straight-edged parts without a spacing would fill: a whole number of times, or as it runs out.
fn stock_to_fill(model: &Model, plan: &Plan) -> Option<usize> {
    let parts = &model.problem.parts;
    let are_pieces = model.problem.spacing == 0.0
        && parts.iter().map(|part| part.quantity).sum::<usize>() <= MOST_COPIES
        && parts
            .iter()
            .all(|part| part.shape.holes.is_empty() && part.shape.outline.segments().all(|side| side.is_straight()));
    let area = area_of(model, &Plan::default().missing(model));
    let is_short = !plan.is_complete(model);
    model.stocks.iter().position(|stock| {
        let sheets = area / stock.room.area();
        let is_whole = (sheets - sheets.round()).abs() < WHOLE_WITHIN;
        are_pieces
            && stock.obstacles.is_empty()
            && stock.quantity > 0
            && sheets > 1.0 - WHOLE_WITHIN
            && (is_whole || is_short)
    })
}

fn area_of(model: &Model, counts: &[usize]) -> f64 {
    counts.iter().zip(&model.parts).map(|(&count, part)| count as f64 * part.area).sum()
}

/// Offers the most sheets without a gap that it finds, and after them first fit's layout of the rest.
pub fn run(search: &mut Search, budget: Budget) {
    let model = search.model;
    let Some(stock) = stock_to_fill(model, search.best()) else { return };
    let solver = Solver::new(model, model.stocks[stock].room);
    let sheets = area_of(model, &Plan::default().missing(model)) / model.stocks[stock].room.area();
    let goal = ((sheets + WHOLE_WITHIN) as usize).min(model.stocks[stock].quantity);
    let assembly =
        |random| Assembly { plan: Plan::default(), best: Plan::default(), steps: FIRST_STEPS, is_done: false, random };
    let mut assemblies: Vec<_> = (0..rayon::current_num_threads()).map(|_| assembly(search.fork_random())).collect();
    while !budget.is_spent() && !assemblies.iter().any(|assembly| assembly.is_done) {
        let round = budget.next(budget.seconds() / ROUNDS);
        let advance = |assembly: &mut Assembly| assembly.advance(model, &solver, stock, goal, &mut round.allowance());
        assemblies.par_iter_mut().for_each(advance);
    }
    let best = assemblies.into_iter().map(|assembly| assembly.best).max_by_key(|plan| plan.sheets.len());
    if let Some(plan) = best.filter(|plan| !plan.sheets.is_empty()) {
        search.offer(Placer::new(model, &search.no_fit).complete(plan, budget.overtime()));
    }
}

/// One thread's filled sheets.
struct Assembly {
    plan: Plan,
    best: Plan,
    steps: f64,
    /// It has filled all the sheets, or shown that none can be filled.
    is_done: bool,
    random: SmallRng,
}

impl Assembly {
    fn advance(&mut self, model: &Model, solver: &Solver, stock: usize, goal: usize, allowance: &mut Allowance) {
        while !self.is_done && !allowance.is_over() {
            let left = &mut self.plan.missing(model);
            let mut attempt =
                Attempt { left, placed: Vec::new(), steps: self.steps as usize, random: &mut self.random };
            let ending = solver.fill(&mut attempt, allowance);
            let sheets = &mut self.plan.sheets;
            if ending == Ending::Filled {
                sheets.push(Pattern::new(model, stock, attempt.placed));
                self.is_done = sheets.len() == goal;
                if sheets.len() > self.best.sheets.len() {
                    self.best.sheets.clone_from(sheets);
                }
                continue;
            }
            self.is_done = ending == Ending::Impossible && sheets.is_empty();
            self.steps *= if ending == Ending::GaveUp { STEPS_GROWTH } else { 1.0 };
            let undone = self.random.random_range(usize::from(ending == Ending::Impossible)..=MOST_UNDONE);
            sheets.shuffle(&mut self.random);
            sheets.truncate(sheets.len().saturating_sub(undone));
        }
    }
}
