//! What to ask of the search when the stock cannot hold every copy.

use super::pool::{Count, Pool, Portion, summed};
use crate::nest::Sheet;

/// Each rank of a kind is a part of its own to the search. Up to this many such parts, or twice the kinds, are no burden.
const MOST_PORTIONS: usize = 48;
/// Beyond that, ranks stay apart only while the area up to them is between these shares of the stock's. Those before
/// nearly always fit, and those after can only fill gaps.
const CONTESTED: [f64; 2] = [0.45, 1.2];

/// The copies with their urgency as their priority.
pub fn portions(pool: &Pool) -> Vec<Portion> {
    let stock_area = pool.stock_area();
    let are_few = pool.needs.iter().map(Vec::len).sum::<usize>() <= MOST_PORTIONS.max(2 * pool.areas.len());
    let mut classes: Vec<Vec<Count>> = Vec::new();
    let mut area = 0.0;
    let mut was_late = false;
    for needs in &pool.needs {
        let is_late = area > CONTESTED[1] * stock_area;
        area += pool.area(needs);
        let is_early = area < CONTESTED[0] * stock_area && stock_area.is_finite();
        match classes.last_mut().filter(|_| !are_few && (is_early || was_late)) {
            Some(class) => class.extend(needs),
            None => classes.push(needs.clone()),
        }
        was_late = is_late;
    }
    let ordered = (1..).zip(classes).flat_map(|(class, needs)| {
        let portion = move |Count { kind, copies }| Portion { kind, quantity: copies, filler: 0, priority: -class };
        summed(needs).into_iter().map(portion)
    });
    let fillers = pool.portions().into_iter().filter(|portion| portion.filler > 0);
    ordered.chain(fillers.map(|portion| Portion { quantity: 0, ..portion })).collect()
}

/// For each rank, the area that these sheets lack. Less is better, and single precision lets equal sums tie.
pub fn missing(pool: &Pool, sheets: &[Sheet]) -> Vec<f32> {
    pool.open_needs(pool.placed(sheets)).iter().map(|needs| pool.area(needs) as f32).collect()
}
