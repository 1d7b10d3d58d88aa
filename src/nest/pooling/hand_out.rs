//! Decides which part each copy of a kind is.

use std::cmp::Reverse;
use std::collections::{HashMap, VecDeque};

use indexmap::IndexMap;
use itertools::Itertools;

use super::cover::{Pick, Supply};
use super::pool::{Count, Pool};
use crate::nest::{Layout, LeftOut, Reason, Sheet};

/// The problem's own layout for these sheets of kinds. `reasons` says why copies of a kind have no place.
///
/// Each rank takes the first copies that are left. Its orders share those so that each lies on few sheets.
pub fn hand_out(pool: &Pool, mut sheets: Vec<Sheet>, reasons: &HashMap<usize, Reason>) -> Layout {
    let parts = &pool.problem.parts;
    let mut supply = Supply::of(&sheets, pool.areas.len());
    let mut owners = Owners { pool, by_sheet: vec![HashMap::new(); sheets.len()] };
    let mut missing = Vec::from_iter(parts.iter().map(|part| part.quantity));
    let mut reserved = Supply::empty(pool.areas.len());
    for (rank, needs) in pool.ranks.iter().zip(&pool.needs) {
        for &need in needs {
            supply.move_first(need, &mut reserved);
        }
        let mut orders = IndexMap::<usize, Vec<usize>>::new();
        rank.iter().for_each(|&part| orders.entry(pool.orders[part].order).or_default().push(part));
        for order in orders.values() {
            owners.give(reserved.cover(&pool.ordered(order), &pool.areas), order, &mut missing);
        }
    }
    let mut fillers = Vec::from_iter(parts.iter().map(|part| part.filler));
    for part in
        (0..parts.len()).filter(|&part| parts[part].filler > 0).sorted_by_key(|&part| Reverse(parts[part].priority))
    {
        let wanted = Count { kind: pool.kind_of[part], copies: parts[part].filler };
        owners.give(supply.cover(&[wanted], &pool.areas), &[part], &mut fillers);
    }
    for (sheet, owners) in sheets.iter_mut().zip(owners.by_sheet) {
        rename(pool, sheet, owners);
    }
    let left_out = missing.into_iter().enumerate().filter(|&(_, count)| count > 0).map(|(part, count)| LeftOut {
        part,
        count,
        reason: reasons.get(&pool.kind_of[part]).copied().unwrap_or(Reason::StockRanOut),
    });
    Layout { sheets, left_out: left_out.collect() }
}

struct Owners<'a> {
    pool: &'a Pool<'a>,
    /// For each sheet and kind, the part that each copy is, the most urgent first.
    by_sheet: Vec<HashMap<usize, VecDeque<usize>>>,
}

impl Owners<'_> {
    /// Gives the picked copies to `parts`, and lowers what each part of the problem still `wants`.
    fn give(&mut self, mut picks: Vec<Pick>, parts: &[usize], wants: &mut [usize]) {
        let mut waiting = parts.iter().rev().copied().into_group_map_by(|&part| self.pool.kind_of[part]);
        picks.sort_by_key(|pick| pick.sheet);
        for Pick { sheet, counts } in picks {
            for Count { kind, mut copies } in counts {
                let queue = waiting.entry(kind).or_default();
                while copies > 0
                    && let Some(&part) = queue.last()
                {
                    let given = copies.min(wants[part]);
                    self.by_sheet[sheet].entry(kind).or_default().extend(std::iter::repeat_n(part, given));
                    copies -= given;
                    wants[part] -= given;
                    queue.pop_if(|_| wants[part] == 0);
                }
            }
        }
    }
}

/// The copies nearest the sheet's start go to the most urgent parts. That is all that urgency can mean on a strip, and
/// on a sheet it keeps each order's copies side by side.
fn rename(pool: &Pool, sheet: &mut Sheet, mut owners: HashMap<usize, VecDeque<usize>>) {
    let mut centres = HashMap::new();
    let placed = sheet.placements.iter_mut().map(|copy| {
        let centre = *centres.entry(copy.part).or_insert_with(|| pool.kinds.parts[copy.part].shape.bounds().center());
        (pool.kinds.direction.arrange(copy.pose.apply(centre).to_vec2()).x, copy)
    });
    for (_, copy) in placed.sorted_by(|a, b| a.0.total_cmp(&b.0)) {
        // A copy without an owner gets a part that does not exist, so that the final check finds it.
        copy.part = owners.get_mut(&copy.part).and_then(VecDeque::pop_front).unwrap_or(usize::MAX);
    }
}
