//! The patterns that the pool starts from.

use rayon::prelude::*;

use crate::nest::budget::Budget;
use crate::nest::model::Model;
use crate::nest::placement::by_falling_area;
use crate::nest::placement::{LEAST_LATTICE_COPIES, PlacementRule, Placer};
use crate::nest::plan::{Pattern, Plan};
use crate::nest::stage::Search;

/// A part gets lattices on a stock of which its copies cover at least this share.
const LEAST_LATTICE_SHARE: f64 = 0.4;
/// The most pairs of a part and a stock that get lattices, largest total area first.
const MOST_LATTICE_SEARCHES: usize = 12;

pub fn has_lattices(model: &Model) -> bool {
    !lattice_tasks(model).is_empty()
}

/// The parts and stocks that are worth a search for lattices.
fn lattice_tasks(model: &Model) -> Vec<(usize, usize)> {
    let area = |part: usize| model.problem.parts[part].quantity as f64 * model.parts[part].footprint;
    let total: f64 = (0..model.parts.len()).map(area).sum();
    let mut parts: Vec<_> =
        (0..model.parts.len()).filter(|&part| model.problem.parts[part].quantity >= LEAST_LATTICE_COPIES).collect();
    parts.sort_by(|&a, &b| area(b).total_cmp(&area(a)));
    let suits = |&(part, stock): &(usize, usize)| {
        let stock = &model.stocks[stock];
        let is_enough = area(part) > 0.9 * total || area(part) > LEAST_LATTICE_SHARE * stock.room.area();
        is_enough && stock.quantity > 0 && model.fits(&model.parts[part], stock.room)
    };
    let mut stocks: Vec<_> = (0..model.stocks.len()).collect();
    stocks.sort_by(|&a, &b| model.stocks[b].room.area().total_cmp(&model.stocks[a].room.area()));
    let tasks = parts.into_iter().flat_map(|part| stocks.iter().map(move |&stock| (part, stock)));
    tasks.filter(suits).take(MOST_LATTICE_SEARCHES).collect()
}

/// For each of the [`lattice_tasks`], a sheet of that part, with other parts in its gaps.
pub fn lattice_sheets(search: &mut Search, budget: Budget) -> Vec<Pattern> {
    let (model, threads) = (search.model, rayon::current_num_threads());
    let tasks = lattice_tasks(model);
    // Threads that would be idle search for the same part from other seeds.
    let mut tasks: Vec<_> = tasks
        .iter()
        .cycle()
        .take(tasks.len().next_multiple_of(threads))
        .map(|&task| (task, search.fork_random()))
        .collect();
    let (placer, ordered, mut sheets) =
        (Placer::new(model, &search.no_fit), Plan::default().missing(model), Vec::new());
    let batches = tasks.len().div_ceil(threads);
    for (index, batch) in tasks.chunks_mut(threads).enumerate() {
        let round = budget.portion(1.0 / (batches - index) as f64);
        sheets.par_extend(batch.par_iter_mut().map(|((part, stock), random)| {
            let (pattern, mut others) =
                (placer.one_part(*stock, *part, ordered[*part], random, round), ordered.clone());
            others[*part] = 0;
            let list = by_falling_area(model, &others, true);
            placer.top_up(&pattern, model.stocks[*stock].room, &list, PlacementRule::Centroid, &mut round.allowance()).0
        }));
    }
    sheets
}

/// For each stock, a sheet with the order's own mix of parts. It could be repeated until the order is done.
pub fn mixed_sheets(search: &Search, budget: Budget) -> Vec<Pattern> {
    let (model, placer) = (search.model, Placer::new(search.model, &search.no_fit));
    let (ordered, mut allowance) = (Plan::default().missing(model), budget.portion(1.0).allowance());
    let total: f64 = ordered.iter().zip(&model.parts).map(|(&count, part)| count as f64 * part.footprint).sum();
    let mut sheets = Vec::new();
    for (index, stock) in model.stocks.iter().enumerate().filter(|(_, stock)| stock.quantity > 0) {
        if allowance.is_over() {
            break;
        }
        let share = (0.8 * stock.room.area() / total).min(1.0);
        let (slice, rest): (Vec<_>, Vec<_>) = ordered
            .iter()
            .map(|&count| ((share * count as f64).round() as usize, count))
            .map(|(slice, count)| (slice, count - slice))
            .unzip();
        let list = [slice, rest].map(|counts| by_falling_area(model, &counts, true)).concat();
        let empty = Pattern::new(model, index, Vec::new());
        sheets.push(placer.top_up(&empty, stock.room, &list, PlacementRule::Centroid, &mut allowance).0);
    }
    sheets
}
