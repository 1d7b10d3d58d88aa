//! A fresh start for orders of hundreds of different parts: one batch after the other, each with the order's own mix.
//!
//! A search of the whole order spends its time building no-fit polygons, and waiting for them to come from memory. A
//! batch needs only its own, which stay in the cache.

use super::shorten::shorten;
use super::tuning::has_few_copies;
use super::workers::Workers;
use crate::geometry::Rect;
use crate::nest::budget::Budget;
use crate::nest::model::{Model, PlacedCopy, meeting_share};
use crate::nest::placement::{PlacementRule, Placer, by_falling_area};
use crate::nest::plan::{Pattern, Plan};
use crate::nest::region::SheetRegion;
use crate::nest::stage::Search;
use crate::nest::{Problem, Stock, StockForm};

/// Batches pay if they need less than this share of the no-fit polygons: from about 250 parts with one copy each.
const MOST_MEETING_SHARE: f64 = 0.28;
/// With less time than this, in core seconds, a batch gains nothing on first fit.
const LEAST_SECONDS_PER_COPY: f64 = 2.5e-3;
/// A batch has this many copies when each gets a hundredth of a core second. More time affords more, by this power.
const BATCH_COPIES: f64 = 45.0;
const BATCH_POWER: f64 = 0.35;
const LEAST_BATCHES: f64 = 2.5;
/// In sizes: the least length of a batch, and how much of the batch before is loosened again so that no seam remains.
const LEAST_BATCH_LENGTH: f64 = 3.5;
const SEAM: f64 = 1.8;
/// The shares of a batch's time: at most for first fit, for finding out how much fits before a sheet's end, and for each
/// further try at making it fit.
const FIRST_FIT_SHARE: f64 = 0.3;
const TRIAL_SHARE: f64 = 0.45;
const RETRY_SHARE: f64 = 0.2;
/// Until a batch has shown better.
const LIKELY_DENSITY: f64 = 0.8;
/// In mean copies: the largest that is added to a sheet's last batch, and the least that is taken off it.
const MOST_ADDED: f64 = 1.2;
const LEAST_REMOVED: f64 = 0.3;

fn batch_copies(seconds_per_copy: f64) -> f64 {
    BATCH_COPIES * (seconds_per_copy / 0.01).powf(BATCH_POWER)
}

/// Whether an order has the parts and the time for batches, and stock that will not run out.
pub fn suit(problem: &Problem, budget: Budget) -> bool {
    let copies: usize = problem.parts.iter().map(|part| part.quantity).sum();
    let area: f64 = problem.parts.iter().map(|part| part.quantity as f64 * part.shape.outline.area()).sum();
    // With few copies to a sheet, choosing which go together matters more than arranging them.
    let takes_batches = |stock: &Stock| match stock.form {
        StockForm::Strip { .. } => true,
        StockForm::Sheet { length, width } => {
            stock.quantity.is_none() && !has_few_copies((area / (LIKELY_DENSITY * length * width)) as usize, copies)
        }
        StockForm::Remnant(_) => false,
    };
    let seconds_per_copy = budget.core_seconds() / copies as f64;
    meeting_share(problem) < MOST_MEETING_SHARE
        && seconds_per_copy >= LEAST_SECONDS_PER_COPY
        && copies as f64 >= LEAST_BATCHES * batch_copies(seconds_per_copy)
        && problem.stocks.iter().any(takes_batches)
}

/// Nests the order again on the best plan's stock, but for what is on its remnants, and offers the result.
pub fn nest_in_batches(search: &mut Search, workers: &mut Workers, budget: Budget) {
    let (model, sheets) = (search.model, search.best().sheets.clone());
    let (remnants, new): (Vec<_>, Vec<_>) = sheets.into_iter().partition(|sheet| model.stocks[sheet.stock].is_remnant);
    let (mut plan, mut nester) =
        (Plan { sheets: remnants }, BatchNester { search, workers, budget, density: LIKELY_DENSITY });
    for Pattern { stock, .. } in new {
        let sheet = nester.sheet(stock, plan.missing(model));
        plan.sheets.extend(Some(sheet).filter(|sheet| !sheet.copies.is_empty()));
        if budget.is_spent() {
            break;
        }
    }
    search.no_fit.trim();
    search.offer(Placer::new(model, &search.no_fit).complete(plan, budget.overtime()));
}

struct BatchNester<'a, 'b> {
    search: &'a mut Search<'b>,
    workers: &'a mut Workers,
    /// For all batches.
    budget: Budget<'a>,
    /// What the latest batches have reached.
    density: f64,
}

impl BatchNester<'_, '_> {
    /// A sheet or strip with as many of the `missing` copies as it takes.
    fn sheet(&mut self, stock: usize, missing: Vec<usize>) -> Pattern {
        let (model, room) = (self.search.model, self.search.model.stocks[stock].room);
        let (mut sheet, mut list) = (Pattern::new(model, stock, Vec::new()), by_falling_area(model, &missing, false));
        list.retain(|&listed| model.fits(model.part_of(listed), room));
        while !list.is_empty() {
            let (left, seconds) = (area(model, &list), self.budget.portion(1.0).core_seconds());
            let size = batch_copies(seconds / list.len() as f64).max(LEAST_BATCH_LENGTH * room.height());
            let wanted = left.min((room.x1 - sheet.end) * room.height() * self.density);
            let batches = (wanted / size).round().max(1.0);
            let (share, is_last) = (wanted / batches / left, batches == 1.0 && wanted < left);
            let (own, start) = (self.budget.portion(share), (sheet.end - SEAM).max(room.x0));
            let near = sheet.copies.extract_if(.., |copy| copy.bounds(model).x1 > start).collect();
            let batch = take_batch(model, &mut list, share);
            let far_end = self.add(&Pattern::new(model, stock, near), start, &batch, own);
            let mut far_end = self.shorten(&far_end, start, 0.0, own.portion(if is_last { TRIAL_SHARE } else { 1.0 }));
            let footprint = sheet.footprint(model) + far_end.footprint(model);
            self.density = (self.density + footprint / Rect { x1: far_end.end, ..room }.area()) / 2.0;
            if is_last || far_end.end > room.x1 {
                far_end = self.fitted(far_end, start, std::mem::take(&mut list), own);
            }
            sheet.copies.extend(far_end.copies);
            sheet.end = far_end.end;
        }
        Pattern::new(model, stock, sheet.copies)
    }

    /// Takes copies beyond `start` off until the rest fits its sheet, and then adds more from the list while they do.
    fn fitted(&mut self, mut pattern: Pattern, start: f64, mut list: Vec<usize>, budget: Budget) -> Pattern {
        let (model, room) = (self.search.model, self.search.model.stocks[pattern.stock].room);
        let (end, mut fullest) = (room.x1 + model.tolerance, None);
        loop {
            let spare = (room.x1 - pattern.end) * room.height() * self.density;
            let turn = if pattern.end <= end {
                if budget.is_spent() || list.is_empty() {
                    return pattern;
                }
                let fuller = self.add(&pattern, start, &take_within(model, &mut list, spare), budget);
                fullest = Some(std::mem::replace(&mut pattern, fuller));
                budget
            } else if let Some(fullest) = fullest {
                return fullest;
            } else if self.budget.is_spent() {
                pattern.copies.retain(|copy| copy.bounds(model).x1 <= end);
                return Pattern::new(model, pattern.stock, pattern.copies);
            } else {
                pattern = lightened(model, pattern, start, -spare);
                self.budget.next(RETRY_SHARE * budget.seconds())
            };
            if pattern.end > end {
                pattern = self.shorten(&pattern, start, room.x1, turn);
            }
        }
    }

    /// By first fit from `start` on, with no regard to where a sheet ends.
    fn add(&mut self, pattern: &Pattern, start: f64, batch: &[usize], budget: Budget) -> Pattern {
        let model = self.search.model;
        let room = Rect { x0: start, x1: f64::INFINITY, ..model.stocks[pattern.stock].room };
        self.search.no_fit.trim();
        let mut allowance = budget.portion(FIRST_FIT_SHARE).allowance();
        Placer::new(model, &self.search.no_fit).top_up(pattern, room, batch, PlacementRule::Centroid, &mut allowance).0
    }

    fn shorten(&mut self, pattern: &Pattern, start: f64, goal: f64, budget: Budget) -> Pattern {
        let (model, region) = (self.search.model, SheetRegion::beyond(self.search.model, pattern, start));
        if region.pattern.copies.is_empty() {
            return pattern.clone();
        }
        shorten(self.search, self.workers, vec![region], goal, budget.portion(1.0), |_, _| {})[0].to_pattern(model)
    }
}

fn area(model: &Model, list: &[usize]) -> f64 {
    list.iter().map(|&listed| model.part_of(listed).footprint).sum()
}

/// Takes `share` of a list's area off it, evenly from the large and the small. Large copies come early.
fn take_batch(model: &Model, list: &mut Vec<usize>, share: f64) -> Vec<usize> {
    let mut owed = 0.0;
    let is_taken = |&mut listed: &mut usize| {
        let footprint = model.part_of(listed).footprint;
        owed += share * footprint;
        let is_taken = owed > 0.0;
        owed -= if is_taken { footprint } else { 0.0 };
        is_taken
    };
    list.extract_if(.., is_taken).collect()
}

/// Takes the largest copies that stay within `spare` together, or else the smallest one.
fn take_within(model: &Model, list: &mut Vec<usize>, mut spare: f64) -> Vec<usize> {
    let fits = |&mut listed: &mut usize| {
        let footprint = model.part_of(listed).footprint;
        let fits = footprint <= spare.min(MOST_ADDED);
        spare -= if fits { footprint } else { 0.0 };
        fits
    };
    let taken: Vec<_> = list.extract_if(.., fits).collect();
    if taken.is_empty() { list.pop().into_iter().collect() } else { taken }
}

/// Without copies of at least the area `excess`: those nearest the far end that are not much larger than needed.
fn lightened(model: &Model, mut pattern: Pattern, start: f64, mut excess: f64) -> Pattern {
    let footprint = |copy: &PlacedCopy| model.part_of(copy.orientation).footprint;
    pattern.copies.sort_by(|a, b| a.bounds(model).x1.total_cmp(&b.bounds(model).x1));
    while excess > 0.0 && !pattern.copies.is_empty() {
        let suits =
            |copy: &PlacedCopy| copy.bounds(model).x0 >= start && footprint(copy) < excess + 2.0 * LEAST_REMOVED;
        let at = pattern.copies.iter().rposition(suits).unwrap_or(pattern.copies.len() - 1);
        excess -= footprint(&pattern.copies.remove(at)).max(LEAST_REMOVED);
    }
    Pattern::new(model, pattern.stock, pattern.copies)
}
