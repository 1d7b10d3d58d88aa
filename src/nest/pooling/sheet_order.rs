//! The order in which sheets of kinds are cut.

use super::cover::Supply;
use super::pool::{Count, Pool, take};
use crate::nest::{Sheet, StockForm};

/// The sheets in an order that completes the most urgent ranks first. The last one stays last, as it has the offcut.
pub fn sorted(pool: &Pool, sheets: &[Sheet]) -> Vec<Sheet> {
    urgent_first(pool, sheets, false).into_iter().map(|sheet| sheets[sheet].clone()).collect()
}

/// The indices of the sheets, as [`sorted`] has them. But the last sheet comes forward, and takes its offcut along, if
/// that completes the most urgent rank sooner.
pub fn final_order(pool: &Pool, sheets: &[Sheet]) -> Vec<usize> {
    let Some(last) = sheets.last().filter(|_| pool.has_urgency()) else { return (0..sheets.len()).collect() };
    let is_strip = matches!(pool.kinds.stocks[last.stock].form, StockForm::Strip { .. });
    let kept = urgent_first(pool, sheets, false);
    if is_strip || !pool.thin_sheet_may_lead() || completions(pool, sheets)[0] < sheets.len() {
        return kept;
    }
    let moved = urgent_first(pool, sheets, true);
    let reordered = Vec::from_iter(moved.iter().map(|&sheet| sheets[sheet].clone()));
    if completions(pool, &reordered)[0] < sheets.len() { moved } else { kept }
}

/// For each rank, how many of the sheets must be cut before it has all the copies that it will get.
pub fn completions(pool: &Pool, sheets: &[Sheet]) -> Vec<usize> {
    let mut supply = Supply::of(sheets, pool.areas.len());
    let mut given = Supply::empty(pool.areas.len());
    let completion = |needs: &Vec<Count>| {
        needs.iter().filter_map(|&need| supply.move_first(need, &mut given)).max().map_or(0, |sheet| sheet + 1)
    };
    pool.needs.iter().map(completion).collect()
}

/// The indices of the sheets, in an order that completes the most urgent ranks first.
pub fn urgent_first(pool: &Pool, sheets: &[Sheet], moves_last: bool) -> Vec<usize> {
    let movable = if moves_last { sheets } else { &sheets[..sheets.len().saturating_sub(1)] };
    let mut supply = Supply::of(movable, pool.areas.len());
    // These copies lie on the sheets that are in the order so far, and no rank has taken them.
    let mut spare = vec![0; pool.areas.len()];
    let mut order = Vec::new();
    // The least urgent rank gets the remaining sheets as they are, which keeps repeats together.
    for needs in &pool.needs[..pool.needs.len().saturating_sub(1)] {
        for pick in supply.cover(&take(needs, &mut spare), &pool.areas) {
            for copy in &sheets[pick.sheet].placements {
                spare[copy.part] += supply.remove(pick.sheet, Count { kind: copy.part, copies: 1 });
            }
            order.push(pick.sheet);
        }
    }
    let mut is_picked = vec![false; sheets.len()];
    order.iter().for_each(|&sheet| is_picked[sheet] = true);
    order.extend((0..sheets.len()).filter(|&sheet| !is_picked[sheet]));
    order
}
