//! Improves a plan as a whole, with the searches that suit its numbers of sheets and copies.

use super::any_angle::shaped;
use super::fill::fill;
use super::release::release_remnants;
use super::restock::restock;
use super::sheet_by_sheet::sheet_by_sheet;
use super::shorten::shorten;
use super::tuning::has_few_copies;
use super::workers::Workers;
use crate::nest::budget::Budget;
use crate::nest::model::Turns;
use crate::nest::plan::Plan;
use crate::nest::region::SheetRegion;
use crate::nest::stage::Search;

/// Up to this many copies, all sheets are searched as one. Past it, filling them one at a time gains faster.
const MOST_TOGETHER: usize = 400;
/// The share of the time for a fresh start, on jobs with few copies to a sheet.
const SHEET_BY_SHEET_SHARE: f64 = 0.25;
/// The share of the time for filling, where that is used. The rest shortens the last sheet.
const FILL_SHARE: f64 = 0.85;
/// The share of what is then left for trying cheaper stock, where there is a choice.
const RESTOCK_SHARE: f64 = 0.4;

/// Sheets without waste are set aside while more than this many others are left. Among so few, one that only seems
/// right is better undone.
const MOST_SHEETS_WITH_FULL_ONES: usize = 3;

/// The share of the time for the search before remnants are given back.
const BEFORE_RELEASE_SHARE: f64 = 0.7;

/// Improves the best plan, and on the way gives back the remnants that it no longer needs.
pub fn improve_and_release(search: &mut Search, workers: &mut Workers, budget: Budget) {
    if search.best().score(search.model).remnants > 0 {
        improve(search, workers, 0, budget.portion(BEFORE_RELEASE_SHARE));
        release_remnants(search, budget.portion(0.5));
    }
    improve(search, workers, 0, budget);
}

/// Improves the best plan, but for its first `kept` sheets.
pub fn improve(search: &mut Search, workers: &mut Workers, mut kept: usize, budget: Budget) {
    let (model, open) = (search.model, &search.best().sheets[kept..]);
    let (sheets, copies) = (open.len(), open.iter().map(|sheet| sheet.copies.len()).sum());
    // Random slants seldom fit between defects, and shaped stock has had a fresh start of its own.
    let has_started_afresh = search.turns == Turns::Any && shaped::suits(model, search.best());
    while !has_started_afresh
        && has_few_copies(sheets, copies)
        && search.best().is_complete(model)
        && !budget.is_spent()
    {
        sheet_by_sheet(search, kept, budget.portion(SHEET_BY_SHEET_SHARE));
        let full = set_full_sheets_aside(search, kept);
        if full == 0 {
            break;
        }
        kept += full;
    }
    let is_large = copies > MOST_TOGETHER;
    if !search.best().is_complete(model) || (is_large && search.best().sheets.len() > kept + 1) {
        fill(search, workers, kept, budget.portion(FILL_SHARE));
    }
    if model.stocks.len() > 1 {
        restock(search, workers, kept, budget.portion(RESTOCK_SHARE));
    }
    let sheets = search.best().sheets.clone();
    let (settled, active) = sheets.split_at(if is_large { sheets.len().saturating_sub(1) } else { kept });
    let regions = active.iter().map(|pattern| SheetRegion::new(model, pattern)).collect();
    shorten(search, workers, regions, 0.0, budget.portion(1.0), |search, regions| {
        let changed = regions.iter().map(|region| region.to_pattern(model));
        search.offer(Plan { sheets: settled.iter().cloned().chain(changed).collect() });
    });
}

/// Moves the sheets without waste to just after the first `kept`, and returns how many there are.
fn set_full_sheets_aside(search: &mut Search, kept: usize) -> usize {
    let (model, mut plan) = (search.model, search.best().clone());
    let Some((_, open)) =
        plan.sheets[kept..].split_last_mut().filter(|(_, open)| open.len() > MOST_SHEETS_WITH_FULL_ONES)
    else {
        return 0;
    };
    open.sort_by_cached_key(|sheet| !sheet.is_full(model));
    let full = open.partition_point(|sheet| sheet.is_full(model)).min(open.len() - 1);
    search.replace_best(plan);
    full
}
