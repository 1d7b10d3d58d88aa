//! Nests the parts of several orders together, and puts the urgent ones on the first sheets.
//!
//! The search sees each shape once and knows no dates, so it works as well as on one order. Then `exchange` or
//! `gather` tries to bring urgent copies together, `sheet_order` sorts the sheets, and `hand_out` decides whose each
//! copy is.

mod cover;
mod exchange;
mod gather;
mod hand_out;
mod pool;
mod rounds;
mod sheet_order;
mod shortage;

use std::time::Duration;

use self::exchange::Exchange;
pub use self::pool::PartOrder;
use self::pool::{Pool, stock_area};
use self::rounds::{Nested, Rounds};
use super::check::check_with_offcut_on;
use super::{
    Limit, NestError, Options, Outcome, Problem, Progress, SetMember, StockForm, solve_in_lays, solve_in_sets,
};

/// The share of the limit for the search without dates, on a job that is likely to take several sheets, and on one that
/// is not. With less than the first, that search alone would lose much of the 1% that urgency may cost.
const SHARE_ON_SEVERAL_SHEETS: f64 = 0.55;
const SHARE_ON_ONE_SHEET: f64 = 0.9;
/// A search that gathers by itself leaves only a little, for the rare job whose stock runs out all the same.
const SHARE_WITH_EXCHANGE: f64 = 0.98;
/// Parts that cover less than this share of the smallest stock are likely to fit it.
const ONE_SHEET_DENSITY: f64 = 0.5;
/// Parts that cover more than this share of all the stock will not fit it.
const SHORT_DENSITY: f64 = 0.98;
/// What it takes to hand a copy out and check it again.
const FINISHING_PER_COPY: Duration = Duration::from_micros(8);

/// As [`solve_in_sets`], for parts that belong to `orders`, of which there is one for each part.
///
/// A part is the more urgent the higher its priority is, and then the earlier it is due. Urgent parts are placed when
/// stock is short, and lie on the first sheets as far as that costs no more than 1% of stock.
pub fn solve_pooled(
    problem: &mut Problem,
    orders: &[PartOrder],
    members: &[SetMember],
    options: &Options,
    progress: &(dyn Fn(Progress) + Sync),
) -> Result<Outcome, NestError> {
    // Markers hold whole garments, which their own search looks after.
    if problem.laying.has_rules() && members.is_empty() {
        return solve_in_lays(problem, options, progress);
    }
    let in_sets = (!members.is_empty()).then(|| solve_in_sets(problem, members, options, progress)).transpose()?;
    let pool = Pool::new(problem, orders);
    if pool.kinds.parts.len() == problem.parts.len() && !pool.has_urgency() {
        return in_sets.map_or_else(|| super::solve(problem, options, progress), Ok);
    }
    let nested = match in_sets {
        Some(outcome) => Nested::new(outcome, |part| pool.kind_of[part]),
        None => search(&pool, options, progress)?,
    };
    let order = sheet_order::final_order(&pool, &nested.sheets);
    let offcut_sheet = order.iter().position(|&sheet| sheet + 1 == order.len()).unwrap_or_default();
    let sheets = order.iter().map(|&sheet| nested.sheets[sheet].clone()).collect();
    let layout = hand_out::hand_out(&pool, sheets, &nested.reasons);
    let layout = check_with_offcut_on(problem, layout, offcut_sheet).map_err(NestError::NoValidLayout)?;
    Ok(Outcome { layout, ..nested.outcome })
}

fn search(pool: &Pool, options: &Options, progress: &(dyn Fn(Progress) + Sync)) -> Result<Nested, NestError> {
    let copies: usize = pool.kinds.parts.iter().map(|kind| kind.quantity + kind.filler).sum();
    let limit = match options.limit {
        Limit::Deadline(end) => Limit::Deadline(end.checked_sub(FINISHING_PER_COPY * copies as u32).unwrap_or(end)),
        work => work,
    };
    let mut rounds = Rounds::new(pool, Options { limit, ..options.clone() }, progress);
    let stocks = &pool.kinds.stocks;
    if !pool.has_urgency() || stocks.iter().all(|stock| matches!(stock.form, StockForm::Strip { .. })) {
        return rounds.nest_whole(&pool.portions(), 1.0);
    }
    let area = pool.area(pool.needs.iter().flatten());
    if area > SHORT_DENSITY * pool.stock_area() {
        return rounds.nest_whole(&shortage::portions(pool), 1.0);
    }
    let fits_one_sheet = stocks.iter().all(|stock| area < ONE_SHEET_DENSITY * stock_area(&stock.form));
    let share = if fits_one_sheet { SHARE_ON_ONE_SHEET } else { SHARE_ON_SEVERAL_SHEETS };
    let exchange = Exchange::if_suited(pool, options).filter(|_| !fits_one_sheet);
    let plain = match &exchange {
        Some(exchange) => rounds.nest_whole_then(exchange, SHARE_WITH_EXCHANGE)?,
        None => rounds.nest_whole(&pool.portions(), share)?,
    };
    if plain.has_run_out() {
        let ranked = rounds.nest_whole(&shortage::portions(pool), 1.0)?;
        let is_better = shortage::missing(pool, &ranked.sheets) < shortage::missing(pool, &plain.sheets);
        return Ok(if is_better { ranked } else { plain });
    }
    Ok(if exchange.is_some() { plain } else { gather::gather(pool, plain, &mut rounds) })
}
