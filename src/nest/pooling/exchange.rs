//! Brings urgent copies to the first sheets by exchanging them for others, as the search's last stage.
//!
//! It keeps what the search has found, which nesting sheets again would throw away. It takes the late ranks in turn, for
//! as long as the stock that they cost can be won back.

use itertools::Itertools;

use super::gather::{LEAST_TIME, MOST_EXTRA_STOCK, MOST_TIME_FACTOR, STAGE};
use super::pool::{Pool, stock_area};
use super::sheet_order::{completions, urgent_first};
use crate::nest::bound::is_optimal;
use crate::nest::budget::Budget;
use crate::nest::plan::Plan;
use crate::nest::squeeze::{Forwarder, Quota, Squeeze};
use crate::nest::stage::{Search, Stage};
use crate::nest::{Options, PartDemand, Sheet, StageSettings, StockForm};

/// This stage's time, as a share of what `squeeze` has.
const SHARE_OF_SQUEEZE: f64 = 0.8;
/// For each try at a rank, its share of the time that is left.
const TRY_SHARES: [f64; 3] = [0.5, 0.6, 0.85];
/// A try goes on from where the one before ended, if that took no more than this share of further stock.
const NEAR_MISS: f64 = 0.025;
/// A rank is asked to lie on the fewest sheets that it fills to no more than the first of these shares. Further ranks
/// come along while they fill those sheets to no more than the second.
const MOST_FILL: f64 = 0.95;
const EASY_FILL: f64 = 0.75;
/// All sheets are searched as one, which suits jobs of this size.
const MOST_COPIES: usize = 800;
const MOST_SHEETS: f64 = 10.0;
const LEAST_COPIES_PER_SHEET: f64 = 8.0;
/// What shapes are likely to cover of their stock.
const LIKELY_DENSITY: f64 = 0.65;
/// A part that fills this share of its box goes to the searches for rectangles, whose layouts have no play.
const RECTANGULAR: f64 = 0.95;

pub struct Exchange<'a>(&'a Pool<'a>);

impl<'a> Exchange<'a> {
    /// None for a job that is better gathered by nesting sheets again, or whose stock may run out.
    pub fn if_suited(pool: &'a Pool<'a>, options: &Options) -> Option<Self> {
        let kinds = &pool.kinds;
        let area = pool.area(pool.needs.iter().flatten()) / LIKELY_DENSITY;
        let sheets = area / kinds.stocks.iter().map(|stock| stock_area(&stock.form)).fold(0.0, f64::max);
        let copies: usize = kinds.parts.iter().map(|kind| kind.quantity).sum();
        let is_rectangle = |kind: &PartDemand| kind.shape.outline.area() >= RECTANGULAR * kind.shape.bounds().area();
        let suits = kinds.saw.is_none()
            && options.pipeline.last().is_some_and(|stage| stage == Squeeze.name())
            && !kinds.stocks.iter().any(|stock| matches!(stock.form, StockForm::Strip { .. }))
            && !kinds.parts.iter().all(is_rectangle)
            && area <= pool.stock_area()
            && sheets <= MOST_SHEETS
            && (LEAST_COPIES_PER_SHEET * sheets.ceil()..=MOST_COPIES as f64).contains(&(copies as f64));
        suits.then_some(Self(pool))
    }

    fn gather(&self, search: &mut Search, budget: Budget) {
        let (model, plain) = (search.model, search.best().clone());
        let order = urgent_first(self.0, &sheets(search, &plain), false);
        let mut best = Plan { sheets: order.into_iter().map(|sheet| plain.sheets[sheet].clone()).collect() };
        let mut forwarder = Forwarder::new(search, budget);
        let (mut has_changed, mut from) = (false, 0);
        while !budget.is_spent() {
            let sheets = sheets(search, &best);
            let Some(Aim { rank, limits }) = self.aim(&sheets, from) else { break };
            let mut start = best.clone();
            for (limits, share) in limits.into_iter().zip(TRY_SHARES) {
                let (quota, own) = (self.quota(&sheets, &limits), budget.portion(share));
                let Some(forced) = forwarder.force(search, start.clone(), &quota, own) else { continue };
                let goal = end_within_allowance(search, &forced, &plain);
                let plan = forwarder.shorten(search, &forced, &quota, goal, own.portion(1.0));
                let extra = plan.used_area(model) / plain.used_area(model) - 1.0;
                log::debug!("completing the ranks on the sheets {limits:?} takes {extra:.4} more stock");
                if is_allowed(search, &plan, &plain) {
                    (best, has_changed) = (plan, true);
                    break;
                }
                if extra <= NEAR_MISS && plan.sheets.len() == best.sheets.len() && plan.is_complete(model) {
                    start = plan;
                }
            }
            from = rank + 1;
        }
        // Shortening would make equal sheets differ, for little gain.
        if has_changed || !(is_optimal(model, &plain) || plain.sheets.windows(2).any(|pair| pair[0] == pair[1])) {
            let sheets = sheets(search, &best);
            let quota = self.quota(&sheets, &completions(self.0, &sheets));
            best = forwarder.shorten(search, &best, &quota, 0.0, budget.portion(1.0));
            search.replace_best(best);
        }
    }

    /// What to ask for the first late rank `from` on.
    fn aim(&self, sheets: &[Sheet], from: usize) -> Option<Aim> {
        let (pool, done) = (self.0, completions(self.0, sheets));
        let running = |sum: &mut f64, area: f64| {
            *sum += area;
            Some(*sum)
        };
        let held = sheets.iter().map(|sheet| pool.area_on(sheet)).scan(0.0, running).collect_vec();
        // The least urgent rank is never late.
        let needs = &pool.needs[..pool.needs.len() - 1];
        let wanted = needs.iter().map(|needs| pool.area(needs)).scan(0.0, running).collect_vec();
        let fewest = |rank: usize| held.partition_point(|&held| MOST_FILL * held < wanted[rank]) + 1;
        let rank = (from..wanted.len()).find(|&rank| fewest(rank) < done[rank])?;
        let limit = fewest(rank);
        let ranks = wanted.partition_point(|&wanted| wanted <= EASY_FILL * held[limit - 1]).max(rank + 1);
        let limits = |ranks: usize, limit: usize| {
            Vec::from_iter((0..ranks).map(|other| if other < rank { done[other] } else { done[other].min(limit) }))
        };
        let eased = (limit + 1).min(done[rank] - 1);
        Some(Aim { rank, limits: [limits(ranks, limit), limits(rank + 1, limit), limits(rank + 1, eased)] })
    }

    /// What it takes for each of the first ranks to be complete on the number of sheets that `limits` gives it.
    fn quota(&self, sheets: &[Sheet], limits: &[usize]) -> Quota {
        let placed = self.0.placed(sheets);
        let mut wanted = vec![0; placed.len()];
        let mut rows = vec![wanted.clone(); sheets.len() - 1];
        for (needs, &limit) in self.0.needs.iter().zip(limits) {
            for need in needs {
                wanted[need.kind] = placed[need.kind].min(wanted[need.kind] + need.copies);
                rows.iter_mut().skip(limit.saturating_sub(1)).for_each(|row| row[need.kind] = wanted[need.kind]);
            }
        }
        Quota(rows)
    }
}

struct Aim {
    /// The first rank that is to come forward.
    rank: usize,
    /// For each of the first ranks, the number of sheets on which it is to be complete. In the second try the rank
    /// goes alone, and in the third it gets one more sheet if that is still a gain.
    limits: [Vec<usize>; 3],
}

impl Stage for Exchange<'_> {
    fn name(&self) -> &'static str {
        STAGE
    }

    fn share(&self, settings: &StageSettings) -> f64 {
        SHARE_OF_SQUEEZE * Squeeze.share(settings)
    }

    fn may_cost_stock(&self) -> bool {
        true
    }

    fn run(&self, search: &mut Search, budget: Budget) {
        if search.best().sheets.is_empty() || !search.best().is_complete(search.model) {
            return;
        }
        if search.best().sheets.len() == 1 {
            // Squeeze gets its time back, unless it had no use for all of its own.
            let was_cut_short = budget.seconds_before() >= budget.seconds() && !search.is_finished;
            return if was_cut_short && !is_optimal(search.model, search.best()) {
                Squeeze.run(search, budget)
            };
        }
        self.gather(search, budget.next((MOST_TIME_FACTOR * budget.seconds_before()).max(LEAST_TIME.as_secs_f64())));
    }

    fn finishing_share(&self, search: &Search, seconds: f64) -> f64 {
        Squeeze.finishing_share(search, seconds)
    }

    fn finish(&self, search: &Search, plan: Plan, budget: Budget) -> Plan {
        Squeeze.finish(search, plan, budget)
    }
}

fn sheets(search: &Search, plan: &Plan) -> Vec<Sheet> {
    plan.sheets.iter().map(|pattern| pattern.to_sheet(search.model)).collect()
}

/// Whether `plan` holds every copy, on the sheets of `plain` and hardly more of the last.
fn is_allowed(search: &Search, plan: &Plan, plain: &Plan) -> bool {
    let (model, offered) = (search.model, plain.sheets.iter().counts_by(|sheet| sheet.stock));
    let used = plan.sheets.iter().counts_by(|sheet| sheet.stock);
    plan.is_complete(model)
        && used.iter().all(|(stock, count)| Some(count) <= offered.get(stock))
        && plan.used_area(model) <= plain.used_area(model) * (1.0 + MOST_EXTRA_STOCK)
}

/// Where the last sheet of `plan` has to end for that. A further sheet has to be emptied.
fn end_within_allowance(search: &Search, plan: &Plan, plain: &Plan) -> f64 {
    let model = search.model;
    let Some(last) = plan.sheets.last().filter(|_| plan.sheets.len() <= plain.sheets.len()) else { return 0.0 };
    // The goal lies a little short of the allowance, which rounding would otherwise decide.
    let excess = plan.used_area(model) - plain.used_area(model) * (1.0 + 0.95 * MOST_EXTRA_STOCK);
    let stock = &model.stocks[last.stock];
    last.end - excess * stock.size.x / stock.area
}
