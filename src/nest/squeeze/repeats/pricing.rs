//! Searches for patterns that are worth more, at the linear program's values, than those that it cuts.

use rand::prelude::*;

use crate::nest::budget::Budget;
use crate::nest::cutting_stock::{CountedPattern, Demand, Pool, Relaxation};
use crate::nest::model::{Model, PlacedCopy};
use crate::nest::plan::Pattern;
use crate::nest::squeeze::exchange::{ExchangeOptions, FIRST_TARGET_GAIN, exchange};
use crate::nest::squeeze::pairs::PairTables;
use crate::nest::squeeze::separation::Separator;
use crate::nest::squeeze::workers::Workers;
use crate::nest::stage::Search;

/// The program is solved again after each round.
const ROUND_SECONDS: f64 = 0.04;
/// The share of the runs that start by taking a copy off. Several smaller ones can then take its place, which no
/// single exchange does.
const REMOVAL_SHARE: f64 = 0.5;
/// Smaller gains succeed hardly more often, once a pattern is tight.
const LEAST_TARGET_GAIN: f64 = 0.1;
/// A gain counts on several sheets, so it is worth a longer attempt than in filling.
const PATIENCE: usize = 100;
/// The share of the way to the duals that the values go in each round.
const FOLLOWING_RATE: f64 = 0.3;
/// The share of a value that comes from the part's area, so that a part in surplus is not worthless.
const AREA_SHARE: f64 = 0.1;

/// One worker's run of exchanges.
struct PricingTask {
    pattern: Pattern,
    target_gain: f64,
    found: Vec<Pattern>,
}

pub fn counted(model: &Model, mut pattern: Pattern) -> CountedPattern<Pattern> {
    // Surplus copies are taken off from the end of the list.
    pattern.copies.sort_by(|a, b| a.bounds(model).x1.total_cmp(&b.bounds(model).x1));
    let counts: Vec<_> = pattern.copies.iter().map(|copy| (copy.part(model), 1)).collect();
    CountedPattern::new(pattern.stock, counts, pattern)
}

/// Feeds the pool until the budget is spent, and returns the last solution of the program.
pub fn price(
    search: &mut Search,
    workers: &mut Workers,
    pool: &mut Pool<Pattern>,
    demand: &Demand,
    budget: Budget,
) -> Relaxation {
    let model = search.model;
    let mut values: Vec<_> = model.parts.iter().map(|part| part.footprint).collect();
    let mut target_gain = FIRST_TARGET_GAIN;
    pool.generate(demand, &mut budget.overtime().allowance(), |pool, relaxation, _| {
        if budget.is_spent() || relaxation.repeats.is_empty() {
            return None;
        }
        follow(model, &mut values, relaxation, demand);
        // A gain on a pattern counts as often as the pattern is cut.
        let draw = |_| relaxation.repeats.choose_weighted(&mut search.random, |&(_, times)| times).ok();
        let task = |&(index, _): &(usize, f64)| PricingTask {
            pattern: wanted_of(model, &pool[index].payload, demand),
            target_gain,
            found: Vec::new(),
        };
        let mut tasks: Vec<_> = (0..workers.size()).filter_map(draw).map(task).collect();
        workers.round(search, &mut tasks, budget.next(ROUND_SECONDS), |task, separator, pairs, round| {
            task.run(&values, demand, separator, pairs, round)
        });
        target_gain = tasks.last().map_or(target_gain, |task| task.target_gain);
        search.show_progress();
        Some(tasks.into_iter().flat_map(|task| task.found).map(|pattern| counted(model, pattern)).collect())
    })
}

impl PricingTask {
    fn run(&mut self, values: &[f64], demand: &Demand, separator: &mut Separator, pairs: PairTables, round: Budget) {
        let (mut allowance, random) = (round.allowance(), separator.layout.random());
        if self.pattern.copies.len() > 1 && random.random_bool(REMOVAL_SHARE) {
            self.pattern.copies.swap_remove(random.random_range(0..self.pattern.copies.len()));
        }
        while !allowance.is_over() && !pairs.is_full() {
            let counts = self.pattern.counts(pairs.model);
            let parts: Vec<_> = (0..counts.len()).filter(|&part| counts[part] < demand.copies[part]).collect();
            let options = ExchangeOptions { parts: &parts, values, patience: PATIENCE };
            self.target_gain = self.target_gain.max(LEAST_TARGET_GAIN);
            if let Some(exchanged) =
                exchange(&self.pattern, options, &mut self.target_gain, (separator, pairs), (round, &mut allowance))
            {
                self.found.push(exchanged.pattern.clone());
                self.pattern = exchanged.pattern;
            }
        }
    }
}

/// Moves `values` towards the program's duals, scaled so that the whole demand is worth its area.
///
/// Duals jump from one solution to the next, and a search that followed each jump would undo its own work.
fn follow(model: &Model, values: &mut [f64], relaxation: &Relaxation, demand: &Demand) {
    let total = |each: &dyn Fn(usize) -> f64| {
        (0..model.parts.len()).map(|part| demand.copies[part] as f64 * each(part)).sum::<f64>()
    };
    let scale =
        total(&|part| model.parts[part].footprint) / total(&|part| relaxation.values[part]).max(f64::MIN_POSITIVE);
    for ((value, dual), part) in values.iter_mut().zip(&relaxation.values).zip(&model.parts) {
        *value += FOLLOWING_RATE * ((1.0 - AREA_SHARE) * scale * dual + AREA_SHARE * part.footprint - *value);
    }
}

/// A pattern without the copies that are not wanted.
fn wanted_of(model: &Model, pattern: &Pattern, demand: &Demand) -> Pattern {
    let mut left = demand.copies.clone();
    let is_wanted =
        |copy: &&PlacedCopy| left[copy.part(model)].checked_sub(1).map(|less| left[copy.part(model)] = less).is_some();
    Pattern::new(model, pattern.stock, pattern.copies.iter().filter(is_wanted).copied().collect())
}
