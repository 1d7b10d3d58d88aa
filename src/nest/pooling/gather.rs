//! Brings urgent copies together on the first sheets, by nesting sheets again.
//!
//! An attempt opens some sheets. It fills a few of them at a time, the *heads*, with the most urgent copies that are
//! left, and tops them up with later ones. Then it nests the rest as usual. The result stands only if it completes a
//! rank sooner and takes hardly more stock than the layout without dates.

use std::ops::Range;
use std::time::{Duration, Instant};

use itertools::Itertools;

use super::pool::{Count, Pool, Portion, stock_area, summed};
use super::rounds::{Nested, Rounds};
use super::sheet_order::{completions, sorted};
use crate::nest::{Layout, LeftOut, Reason, Sheet, StageReport, StockForm, check};

/// What the report calls this step.
pub const STAGE: &str = "gather";
/// The further stock that a result may take. The rest of the promised 1% allows for the time that the search without
/// dates gave up.
pub const MOST_EXTRA_STOCK: f64 = 0.007;
/// Each attempt's share of the time that is left.
const ATTEMPT_SHARES: [f64; 3] = [0.45, 0.5, 1.0];
/// The first attempt tries to bring every rank forward, with this many heads. The others have one, for one late rank.
const MOST_HEADS: usize = 6;
/// A job that was quickly done takes up to this many times as long again, or else this long.
pub const MOST_TIME_FACTOR: f64 = 3.0;
pub const LEAST_TIME: Duration = Duration::from_secs(1);
/// A head takes further ranks whole while they cover no more than this share of what it holds. The search needs some
/// choice to fill it well.
const WHOLE_RANKS_SHARE: f64 = 0.8;
/// A head is topped up from the next ranks, until it is offered this many times what it holds.
const OFFERED_FACTOR: f64 = 4.0;
/// A sheet is urgent, and stays as it is, if the ranks up to the first late one cover this share of what it holds.
const URGENT_SHARE: f64 = 0.85;

/// `plain` is a layout without dates, which holds every copy that fits the stock.
pub fn gather(pool: &Pool, mut plain: Nested, rounds: &mut Rounds) -> Nested {
    if plain.sheets.len() < 2 {
        return plain;
    }
    let started = Instant::now();
    rounds.end_within(MOST_TIME_FACTOR, LEAST_TIME);
    let gatherer = Gatherer::new(pool, &plain);
    let mut best = sorted(pool, &plain.sheets);
    let mut density = None;
    let mut failures = 0;
    for (number, share) in ATTEMPT_SHARES.into_iter().enumerate() {
        let done = completions(pool, &best);
        let Some(late) = gatherer.first_late_rank(&best, &done).filter(|_| !rounds.is_over()) else { break };
        let attempt = match number {
            0 => Attempt { opened: gatherer.urgent_sheets(&best, late)..best.len() - 1, heads: MOST_HEADS, least: 1 },
            _ => Attempt::for_one_rank(&done, late, best.len(), failures > 1),
        };
        failures += 1;
        let until = rounds.left() * (1.0 - share);
        density.get_or_insert(plain.outcome.layout.density());
        let Some(sheets) = gatherer.attempt(&best, attempt, until, rounds) else { continue };
        let sheets = sorted(pool, &sheets);
        let sooner = completions(pool, &sheets);
        log::debug!("gathering completes the ranks on the sheets {sooner:?}, in place of {done:?}");
        if sooner < done
            && let Some(its_density) = gatherer.density_if_allowed(&sheets)
        {
            density = Some(its_density);
            best = sheets;
            failures = 0;
        }
    }
    plain.outcome.stages.extend(density.map(|density| StageReport {
        name: STAGE,
        seconds: started.elapsed().as_secs_f64(),
        density,
        evaluations: 0,
        methods: Vec::new(),
    }));
    Nested { sheets: best, ..plain }
}

struct Attempt {
    /// The sheets that are nested again, besides the last.
    opened: Range<usize>,
    heads: usize,
    /// The fewest sheets of a head.
    least: usize,
}

impl Attempt {
    /// Opens the sheets that the `late` rank waits for. A `modest` attempt asks only that it lie on the first half of
    /// them, which leaves the search more choice.
    fn for_one_rank(done: &[usize], late: usize, sheets: usize, modest: bool) -> Self {
        let end = done[late].min(sheets - 1);
        // The earlier ranks keep their sheets, unless the late one could then gain nothing.
        let start = done[..late].iter().copied().max().unwrap_or(0).min(done[late].saturating_sub(2));
        Self { opened: start..end, heads: 1, least: if modest { (end - start).div_ceil(2) } else { 1 } }
    }
}

struct Gatherer<'a> {
    pool: &'a Pool<'a>,
    /// For each stock, the most part area that the layout without dates has on one sheet of it.
    capacities: Vec<f64>,
    /// The kinds that fit no stock.
    left_out: Vec<LeftOut>,
    most_stock: f64,
    most_cost: f64,
}

impl<'a> Gatherer<'a> {
    fn new(pool: &'a Pool<'a>, plain: &Nested) -> Self {
        let mut capacities = vec![0.0; pool.kinds.stocks.len()];
        for sheet in &plain.sheets {
            capacities[sheet.stock] = pool.area_on(sheet).max(capacities[sheet.stock]);
        }
        Self {
            pool,
            capacities,
            // That search had one part for each kind.
            left_out: plain.outcome.layout.layout().left_out.clone(),
            most_stock: plain.outcome.layout.stock_used() * (1.0 + MOST_EXTRA_STOCK),
            most_cost: cost(pool, &plain.sheets) * (1.0 + MOST_EXTRA_STOCK),
        }
    }

    /// For each rank, the copies that are not on these sheets but could be.
    fn open_needs<'s>(&self, sheets: impl IntoIterator<Item = &'s Sheet>) -> Vec<Vec<Count>> {
        let mut placed = self.pool.placed(sheets);
        self.left_out.iter().for_each(|left| placed[left.part] += left.count);
        self.pool.open_needs(placed)
    }

    /// The first rank that is `done` on a later sheet than its area asks for. The least urgent rank is never late.
    fn first_late_rank(&self, sheets: &[Sheet], done: &[usize]) -> Option<usize> {
        let needs = self.open_needs([]);
        let mut area = 0.0;
        (0..needs.len() - 1).find(|&rank| {
            area += self.pool.area(&needs[rank]);
            let before = &sheets[..done[rank].saturating_sub(1)];
            !before.is_empty() && area <= before.iter().map(|sheet| self.capacities[sheet.stock]).sum()
        })
    }

    /// How many of the first sheets hold little but the ranks up to `late`.
    fn urgent_sheets(&self, sheets: &[Sheet], late: usize) -> usize {
        let mut wanted = vec![0_usize; self.pool.areas.len()];
        self.pool.needs[..=late].iter().flatten().for_each(|need| wanted[need.kind] += need.copies);
        let is_urgent = |sheet: &&Sheet| {
            let mut area = 0.0;
            for copy in &sheet.placements {
                area += if wanted[copy.part] > 0 { self.pool.areas[copy.part] } else { 0.0 };
                wanted[copy.part] = wanted[copy.part].saturating_sub(1);
            }
            area >= URGENT_SHARE * self.capacities[sheet.stock]
        };
        sheets.iter().take_while(is_urgent).count()
    }

    /// Nests some sheets again, until only the share `until` of the limit is left.
    fn attempt(
        &self,
        sheets: &[Sheet],
        Attempt { opened, heads: most_heads, least }: Attempt,
        until: f64,
        rounds: &mut Rounds,
    ) -> Option<Vec<Sheet>> {
        let (last, full) = sheets.split_last()?;
        let mut front = full.get(..opened.start)?.to_vec();
        let untouched = full.get(opened.end.max(opened.start)..)?;
        let opened = full.get(opened).filter(|opened| !opened.is_empty())?;
        let by_capacity = |a: &usize, b: &usize| self.capacities[*b].total_cmp(&self.capacities[*a]);
        let stocks = opened.iter().map(|sheet| sheet.stock).sorted_by(by_capacity).collect_vec();
        let mut used = 0;
        for head in 0..most_heads {
            let needs = self.open_needs(&front);
            let Some(first) = needs[..needs.len() - 1].iter().position(|needs| !needs.is_empty()) else { break };
            // Heads grow, so that a few of them span any number of sheets.
            let least = least.max((stocks.len() as f64).powf(head as f64 / most_heads as f64) as usize);
            let Some(count) = self.sheets_for(&needs[first], &stocks[used..]) else { break };
            let own = &stocks[used..least.max(used + count)];
            let portions = self.head_portions(&needs[first..], own, self.unplaced(front.iter().chain(untouched)));
            let share = own.len() as f64 / (stocks.len() + 1 - used) as f64;
            let share = share.max(1.0 / (most_heads - head + 2) as f64) * (1.0 - until / rounds.left());
            let counts = own.iter().counts();
            let offered = (0..self.capacities.len()).map(|stock| Some(counts.get(&stock).copied().unwrap_or(0)));
            front.extend(rounds.nest_some(&portions, &offered.collect_vec(), share)?.sheets);
            used += own.len();
            if rounds.is_over() {
                return None;
            }
        }
        front.extend_from_slice(untouched);
        let rest = self.unplaced(&front).into_iter().filter(|it| it.quantity + it.filler > 0).collect_vec();
        if used == 0 {
            return None;
        }
        if rest.iter().any(|portion| portion.quantity > 0) {
            let offered = self.spare_stock(&front, stocks.iter().chain([&last.stock]));
            front.extend(rounds.nest_some(&rest, &offered, 1.0 - until / rounds.left())?.sheets);
        }
        Some(front)
    }

    /// How many of the first `stocks` have the room for these copies.
    fn sheets_for(&self, needs: &[Count], stocks: &[usize]) -> Option<usize> {
        let mut area = self.pool.area(needs);
        let last = stocks.iter().position(|&stock| {
            area -= self.capacities[stock];
            area <= 0.0
        });
        last.map(|last| last + 1)
    }

    /// For each kind, the copies that fit some stock and are not on these sheets.
    fn unplaced<'s>(&self, sheets: impl IntoIterator<Item = &'s Sheet>) -> Vec<Portion> {
        let mut portions = self.pool.portions();
        for (portion, placed) in portions.iter_mut().zip(self.pool.placed(sheets)) {
            portion.filler -= placed.saturating_sub(portion.quantity);
            portion.quantity = portion.quantity.saturating_sub(placed);
        }
        self.left_out.iter().for_each(|left| portions[left.part].quantity -= left.count);
        portions
    }

    /// What a head of these `stocks` is offered of the `unplaced` copies. The first of the `needs` is the most urgent.
    fn head_portions(&self, needs: &[Vec<Count>], stocks: &[usize], mut unplaced: Vec<Portion>) -> Vec<Portion> {
        let capacity: f64 = stocks.iter().map(|&stock| self.capacities[stock]).sum();
        let mut area = 0.0;
        let sums = needs.iter().map(|needs| {
            area += self.pool.area(needs);
            area
        });
        let sums = sums.collect_vec();
        let whole = sums.partition_point(|&sum| sum <= WHOLE_RANKS_SHARE * capacity).clamp(1, needs.len() - 1);
        let offered = (sums.partition_point(|&sum| sum < OFFERED_FACTOR * capacity) + 1).clamp(whole + 1, needs.len());
        let mut portions = Vec::new();
        for (priority, ranks) in [(1, &needs[..whole]), (0, &needs[whole..offered])] {
            for Count { kind, copies } in summed(ranks.iter().flatten().copied()) {
                let room = (2.0 * capacity / self.pool.areas[kind]) as usize + 1;
                let quantity = copies.min(unplaced[kind].quantity).min(room);
                unplaced[kind].quantity -= quantity;
                portions.extend((quantity > 0).then_some(Portion { kind, quantity, filler: 0, priority }));
            }
        }
        portions.extend(unplaced.into_iter().filter(|it| it.filler > 0).map(|it| Portion { quantity: 0, ..it }));
        portions
    }

    /// For each stock, how many sheets are left beside these. Of the remnants, only the `opened` ones are offered: the
    /// rack has been told which the job takes.
    fn spare_stock<'s>(&self, sheets: &[Sheet], opened: impl Iterator<Item = &'s usize>) -> Vec<Option<usize>> {
        let used = sheets.iter().counts_by(|sheet| sheet.stock);
        let opened = opened.counts();
        let spare = self.pool.kinds.stocks.iter().enumerate().map(|(index, stock)| match stock.form {
            StockForm::Remnant(_) if !opened.contains_key(&index) => Some(0),
            _ => stock.quantity.map(|quantity| quantity - used.get(&index).unwrap_or(&0)),
        });
        spare.collect()
    }

    /// None unless the sheets hold every copy, on little more stock than the layout without dates.
    fn density_if_allowed(&self, sheets: &[Sheet]) -> Option<f64> {
        debug_assert!(self.left_out.iter().all(|left| left.reason != Reason::StockRanOut));
        let layout = Layout { sheets: sheets.to_vec(), left_out: self.left_out.clone() };
        let checked = check(&self.pool.kinds, layout).ok()?;
        log::debug!("that takes {:.4} of the stock that it may", checked.stock_used() / self.most_stock);
        (checked.stock_used() <= self.most_stock && cost(self.pool, sheets) <= self.most_cost)
            .then(|| checked.density())
    }
}

/// What the new sheets among these cost: their price if every size has one, and otherwise their area.
fn cost(pool: &Pool, sheets: &[Sheet]) -> f64 {
    let stocks = &pool.kinds.stocks;
    let is_new = |form: &StockForm| matches!(form, StockForm::Sheet { .. });
    let is_priced = stocks.iter().all(|stock| stock.price.is_some() || !is_new(&stock.form));
    let new = sheets.iter().map(|sheet| &stocks[sheet.stock]).filter(|stock| is_new(&stock.form));
    new.map(|stock| stock.price.filter(|_| is_priced).unwrap_or(stock_area(&stock.form))).sum()
}
