//! A saw job in whole steps of a fine grid.
//!
//! Each part and each room is one kerf larger than it is. Parts may then touch, and the last one in a row needs no
//! kerf at the sheet's edge.

use crate::nest::cutting_stock::Demand;

/// Along the stock, and across it.
pub type Sides = [i64; 2];

/// With any number of stages, trees are no deeper than this. Deeper ones gain nothing that can be measured.
pub const MOST_STAGES: u8 = 8;

/// The highest priority is worth this many times the lowest, for the same area.
const PRIORITY_RANGE: f64 = 1e4;

pub fn area_of(sides: Sides) -> f64 {
    sides[0] as f64 * sides[1] as f64
}

pub fn fits(sides: Sides, room: Sides) -> bool {
    (sides[0] <= room[0]) & (sides[1] <= room[1])
}

#[derive(Clone, Debug)]
pub struct SawPart {
    /// One for each way that it may lie. Never empty.
    pub orientations: Vec<Sides>,
    pub copies: usize,
    pub fillers: usize,
    /// The copies again, for each of the order's parts that have this size.
    pub quantities: Vec<usize>,
    /// The rank of its priority, from 0 for the highest.
    pub rank: usize,
}

impl SawPart {
    /// The most copies that each of so many sheets can hold, if the sheets are to be alike in their parts' names too.
    pub fn most_on_each(&self, sheets: usize) -> usize {
        self.quantities.iter().map(|quantity| quantity / sheets).sum()
    }
}

#[derive(Clone, Debug)]
pub struct SawStock {
    pub room: Sides,
    /// Above zero.
    pub cost: f64,
    pub sheets: usize,
    /// For each axis, whether a cut is needed before the first part, and after one that ends at the end of the room.
    pub trims_start: [bool; 2],
    pub trims_end: [bool; 2],
}

pub struct SawJob {
    pub parts: Vec<SawPart>,
    pub stocks: Vec<SawStock>,
    pub stages: u8,
    /// The axes along which the pieces of the first stage may follow each other.
    pub first_axes: Vec<usize>,
    /// For each part, the area of its smallest orientation.
    pub areas: Vec<f64>,
    /// The same, weighted by priority. It decides what stays out when stock is short.
    pub worths: Vec<f64>,
    pub ranks: usize,
    /// No part is shorter, and none is narrower.
    pub least: Sides,
    /// Of an ordered copy.
    pub mean_area: f64,
}

impl SawJob {
    pub fn new(parts: Vec<SawPart>, stocks: Vec<SawStock>, stages: u8, first_axes: Vec<usize>) -> Self {
        let area = |part: &SawPart| part.orientations.iter().copied().map(area_of).fold(f64::INFINITY, f64::min);
        let least = |axis: usize| parts.iter().flat_map(|part| &part.orientations).map(|sides| sides[axis]).min();
        let lowest = parts.iter().map(|part| part.rank).max().unwrap_or(0);
        let weight = |part: &SawPart| PRIORITY_RANGE.powf((lowest - part.rank) as f64 / lowest.max(1) as f64);
        let copies: usize = parts.iter().map(|part| part.copies).sum();
        Self {
            areas: parts.iter().map(area).collect(),
            worths: parts.iter().map(|part| area(part) * weight(part)).collect(),
            ranks: lowest + 1,
            least: [0, 1].map(|axis| least(axis).unwrap_or(1)),
            mean_area: parts.iter().map(|part| area(part) * part.copies as f64).sum::<f64>() / copies.max(1) as f64,
            parts,
            stocks,
            stages,
            first_axes,
        }
    }

    pub fn demand(&self) -> Demand {
        Demand {
            copies: self.parts.iter().map(|part| part.copies).collect(),
            sheets: self.stocks.iter().map(|stock| stock.sheets).collect(),
        }
    }

    /// What the parts' area alone costs on the cheapest stock, less a hair for rounding.
    pub fn cost_of_area(&self) -> f64 {
        let rate = |stock: usize| self.stocks[stock].cost / self.room_area(stock);
        (0..self.stocks.len()).map(rate).fold(f64::INFINITY, f64::min) * self.area(&self.demand().copies) * (1.0 - 1e-6)
    }

    /// The parts by priority, and then by falling area.
    pub fn by_priority(&self) -> Vec<usize> {
        let mut order = Vec::from_iter(0..self.parts.len());
        order.sort_by(|&a, &b| {
            self.parts[a].rank.cmp(&self.parts[b].rank).then(self.areas[b].total_cmp(&self.areas[a]))
        });
        order
    }

    /// The area of so many copies of each part.
    pub fn area(&self, copies: &[usize]) -> f64 {
        copies.iter().zip(&self.areas).map(|(&copies, area)| copies as f64 * area).sum()
    }

    pub fn room_area(&self, stock: usize) -> f64 {
        area_of(self.stocks[stock].room)
    }
}
