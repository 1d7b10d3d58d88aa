//! A problem's parts by shape and by urgency.

use std::cmp::Reverse;

use indexmap::IndexMap;
use itertools::Itertools;

use crate::nest::{Laying, PartDemand, Problem, Rotations, Sheet, StockForm};

/// Who wants a part, and when.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PartOrder {
    /// The same for the parts of one order.
    pub order: usize,
    /// Any number that rises with the date. A part without one comes after those that have one.
    pub due: Option<i64>,
}

/// So many copies of a kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Count {
    pub kind: usize,
    pub copies: usize,
}

/// Copies of a kind, as one search is asked for them.
#[derive(Clone, Copy, Debug)]
pub struct Portion {
    pub kind: usize,
    pub quantity: usize,
    pub filler: usize,
    pub priority: i32,
}

/// A *kind* is all the parts that have the same shape and may lie in the same ways. A *rank* is all the parts that are
/// equally urgent, and rank 0 is the most urgent.
pub struct Pool<'a> {
    pub problem: &'a Problem,
    pub orders: &'a [PartOrder],
    /// The same problem with one part for each kind.
    pub kinds: Problem,
    /// For each of the problem's parts.
    pub kind_of: Vec<usize>,
    /// For each rank, its parts. A part that is only a filler has no rank.
    pub ranks: Vec<Vec<usize>>,
    /// For each rank, the copies that are ordered.
    pub needs: Vec<Vec<Count>>,
    /// For each kind, the area of one copy.
    pub areas: Vec<f64>,
}

impl<'a> Pool<'a> {
    pub fn new(problem: &'a Problem, orders: &'a [PartOrder]) -> Self {
        let mut kinds = IndexMap::new();
        let mut kind_of = Vec::new();
        for part in &problem.parts {
            let entry = kinds.entry(Likeness::of(part));
            kind_of.push(entry.index());
            let kind = entry.or_insert_with(|| PartDemand { quantity: 0, filler: 0, priority: 0, ..part.clone() });
            // The search keeps only the priority of fillers, which decides among them.
            if part.filler > 0 && (kind.filler == 0 || part.priority > kind.priority) {
                kind.priority = part.priority;
            }
            kind.quantity += part.quantity;
            kind.filler += part.filler;
        }
        let urgency = |&part: &usize| (Reverse(problem.parts[part].priority), orders[part].due.unwrap_or(i64::MAX));
        let ordered = (0..orders.len()).filter(|&part| problem.parts[part].quantity > 0).sorted_by_key(urgency);
        let ranks = ordered.as_slice().chunk_by(|a, b| urgency(a) == urgency(b)).map(<[_]>::to_vec).collect();
        let areas = kinds.values().map(|kind| kind.shape.area()).collect();
        let kinds = Problem { parts: kinds.into_values().collect(), laying: Laying::default(), ..problem.clone() };
        let mut pool = Self { problem, orders, kinds, kind_of, ranks, needs: Vec::new(), areas };
        pool.needs = pool.ranks.iter().map(|parts| pool.ordered(parts)).collect();
        pool
    }

    /// Whether some ordered part is more urgent than another.
    pub fn has_urgency(&self) -> bool {
        self.ranks.len() > 1
    }

    /// Programs that were written for release 0.2 look for the offcut on the last sheet. Their jobs have priorities at
    /// most, and neither orders nor dates.
    pub fn thin_sheet_may_lead(&self) -> bool {
        self.orders.iter().any(|&order| order != PartOrder::default())
    }

    /// The copies that are ordered of these parts.
    pub fn ordered(&self, parts: &[usize]) -> Vec<Count> {
        summed(parts.iter().map(|&part| Count { kind: self.kind_of[part], copies: self.problem.parts[part].quantity }))
    }

    /// Every copy, without its urgency.
    pub fn portions(&self) -> Vec<Portion> {
        let portion =
            |(kind, &PartDemand { quantity, filler, priority, .. })| Portion { kind, quantity, filler, priority };
        self.kinds.parts.iter().enumerate().map(portion).collect()
    }

    pub fn area<'c>(&self, counts: impl IntoIterator<Item = &'c Count>) -> f64 {
        counts.into_iter().map(|count| count.copies as f64 * self.areas[count.kind]).sum()
    }

    /// The area of the copies on a sheet of kinds.
    pub fn area_on(&self, sheet: &Sheet) -> f64 {
        sheet.placements.iter().map(|copy| self.areas[copy.part]).sum()
    }

    /// Infinite if some stock is unlimited.
    pub fn stock_area(&self) -> f64 {
        let stocks = self.kinds.stocks.iter().filter(|stock| stock.quantity != Some(0));
        stocks.map(|stock| stock.quantity.map_or(f64::INFINITY, |count| count as f64 * stock_area(&stock.form))).sum()
    }

    /// For each kind, its copies on these sheets.
    pub fn placed<'s>(&self, sheets: impl IntoIterator<Item = &'s Sheet>) -> Vec<usize> {
        let mut placed = vec![0; self.areas.len()];
        sheets.into_iter().flat_map(|sheet| &sheet.placements).for_each(|copy| placed[copy.part] += 1);
        placed
    }

    /// For each rank, what it still needs when the `placed` copies of each kind go to the most urgent ranks.
    pub fn open_needs(&self, mut placed: Vec<usize>) -> Vec<Vec<Count>> {
        self.needs.iter().map(|needs| take(needs, &mut placed)).collect()
    }
}

/// Takes what it can of `needs` from the `supply` of each kind, and returns the rest.
pub fn take(needs: &[Count], supply: &mut [usize]) -> Vec<Count> {
    let rest = |&Count { kind, copies }: &Count| {
        let taken = copies.min(supply[kind]);
        supply[kind] -= taken;
        (taken < copies).then_some(Count { kind, copies: copies - taken })
    };
    needs.iter().filter_map(rest).collect()
}

/// One count for each kind, by rising kind.
pub fn summed(counts: impl IntoIterator<Item = Count>) -> Vec<Count> {
    let sorted = counts.into_iter().sorted_by_key(|count| count.kind);
    let sum = |same: &[Count]| Count { kind: same[0].kind, copies: same.iter().map(|count| count.copies).sum() };
    sorted.as_slice().chunk_by(|a, b| a.kind == b.kind).map(sum).collect()
}

/// Of one piece. A strip's is infinite.
pub fn stock_area(form: &StockForm) -> f64 {
    match form {
        StockForm::Strip { .. } => f64::INFINITY,
        StockForm::Sheet { length, width } => length * width,
        StockForm::Remnant(shape) => shape.area(),
    }
}

/// All that the search knows of a part, to the bit. So any copy of a kind can take another's place.
#[derive(PartialEq, Eq, Hash)]
struct Likeness {
    contours: Vec<Vec<[u64; 3]>>,
    /// None if it turns freely.
    angles: Option<Vec<u64>>,
    mirror: bool,
}

impl Likeness {
    fn of(part: &PartDemand) -> Self {
        let contours = part.shape.contours().map(|contour| {
            contour
                .vertices
                .iter()
                .map(|vertex| [vertex.point.x, vertex.point.y, vertex.bulge].map(f64::to_bits))
                .collect()
        });
        let angles = match &part.rotations {
            Rotations::Free => None,
            Rotations::Only(angles) => Some(angles.iter().map(|angle| angle.to_bits()).sorted().collect()),
        };
        Self { contours: contours.collect(), angles, mirror: part.mirror }
    }
}
