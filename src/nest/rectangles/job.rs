//! A job of rectangles, in whole steps of a fine grid. Each part's box includes the spacing, so boxes may touch.

use crate::nest::cutting_stock::{Demand, Pool};

/// Along the stock, and across it.
pub type Sides = [i64; 2];

pub fn area_of(sides: Sides) -> f64 {
    sides[0] as f64 * sides[1] as f64
}

pub fn fits(sides: Sides, room: Sides) -> bool {
    (sides[0] <= room[0]) & (sides[1] <= room[1])
}

#[derive(Clone, Debug)]
pub struct BoxPart {
    /// One box for each way it may lie. Never empty.
    pub orientations: Vec<Sides>,
    pub copies: usize,
    /// What its area counts for when the stock is short: 1 for the lowest priority.
    pub weight: f64,
}

#[derive(Clone, Debug)]
pub struct BoxStock {
    pub room: Sides,
    /// Above zero.
    pub cost: f64,
    pub sheets: usize,
}

pub struct BoxJob {
    pub parts: Vec<BoxPart>,
    pub stocks: Vec<BoxStock>,
    /// For each part, the area of its smallest box.
    pub areas: Vec<f64>,
    /// For each part, that area times its weight.
    pub worths: Vec<f64>,
    /// No box is shorter, and none is narrower.
    pub least: Sides,
}

impl BoxJob {
    pub fn new(parts: Vec<BoxPart>, stocks: Vec<BoxStock>) -> Self {
        let area = |part: &BoxPart| part.orientations.iter().copied().map(area_of).fold(f64::INFINITY, f64::min);
        let least = |axis: usize| parts.iter().flat_map(|part| &part.orientations).map(|sides| sides[axis]).min();
        Self {
            areas: parts.iter().map(area).collect(),
            worths: parts.iter().map(|part| area(part) * part.weight).collect(),
            least: [0, 1].map(|axis| least(axis).unwrap_or(1)),
            parts,
            stocks,
        }
    }

    pub fn demand(&self) -> Demand {
        Demand {
            copies: self.parts.iter().map(|part| part.copies).collect(),
            sheets: self.stocks.iter().map(|stock| stock.sheets).collect(),
        }
    }

    pub fn empty_pool<T>(&self) -> Pool<T> {
        Pool::new(self.worths.clone(), self.stocks.iter().map(|stock| stock.cost).collect())
    }

    /// The worth of so many copies of each part.
    pub fn worth(&self, copies: &[usize]) -> f64 {
        copies.iter().zip(&self.worths).map(|(&copies, worth)| copies as f64 * worth).sum()
    }

    /// The area of so many copies of each part.
    pub fn area(&self, copies: &[usize]) -> f64 {
        copies.iter().zip(&self.areas).map(|(&copies, area)| copies as f64 * area).sum()
    }
}
