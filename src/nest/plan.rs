//! A layout in the model's terms, and how two of them compare.

use std::cmp::{Ordering, Reverse};
use std::collections::BTreeMap;

use super::Sheet;
use super::model::{Model, PlacedCopy};
use crate::geometry::tolerance::FULL_SHEET_WASTE_SHARE;

/// Each different pattern is a program to load and check, which is worth this share of a sheet.
pub const PATTERN_SHARE: f64 = 0.01;
/// Beside a strip, a remnant counts with this share of its area, so that it is used only where it saves length.
const REMNANT_SHARE: f64 = 0.01;

/// The layout of one sheet.
#[derive(Clone, Debug, PartialEq)]
pub struct Pattern {
    pub stock: usize,
    pub copies: Vec<PlacedCopy>,
    /// How far the copies reach along x.
    pub end: f64,
}

/// Copies that neither overlap nor leave their stock. Ordered copies that are not in it are left out.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plan {
    pub sheets: Vec<Pattern>,
}

/// Less is better, and each field counts only where those before it tie.
#[derive(Clone, Debug, Default, PartialEq, PartialOrd)]
pub struct Score {
    /// The area left out at each priority, highest first. Single precision lets equal sums tie.
    pub missing: Vec<f32>,
    pub cost: f32,
    pub uses_strip: bool,
    /// These two are zero for a plan with a strip, where each remnant pays by the length that it saves.
    pub remnants: usize,
    pub stock_area: f32,
    /// Less the last sheet's offcut, and less a little for each sheet that repeats a pattern. A dearer strip counts
    /// for more.
    pub used_area: f64,
}

impl Pattern {
    pub fn new(model: &Model, stock: usize, copies: Vec<PlacedCopy>) -> Self {
        let end = copies.iter().map(|copy| copy.bounds(model).x1).fold(model.stocks[stock].room.x0, f64::max);
        Self { stock, copies, end }
    }

    /// For each part, its copies on this sheet.
    pub fn counts(&self, model: &Model) -> Vec<usize> {
        let mut counts = vec![0; model.parts.len()];
        self.copies.iter().for_each(|copy| counts[copy.part(model)] += 1);
        counts
    }

    pub fn to_sheet(&self, model: &Model) -> Sheet {
        let placements = self.copies.iter().map(|copy| model.placement(copy)).collect();
        Sheet { stock: self.stock, placements, cuts: Vec::new() }
    }

    /// Whether it wastes so little that it cannot be bettered.
    pub fn is_full(&self, model: &Model) -> bool {
        self.footprint(model) >= (1.0 - FULL_SHEET_WASTE_SHARE) * model.stocks[self.stock].room.area()
    }

    pub fn footprint(&self, model: &Model) -> f64 {
        self.copies.iter().map(|copy| model.part_of(copy.orientation).footprint).sum()
    }
}

impl Plan {
    pub fn copies(&self) -> impl Iterator<Item = &PlacedCopy> {
        self.sheets.iter().flat_map(|pattern| &pattern.copies)
    }

    /// For each part, the ordered copies that have no position.
    pub fn missing(&self, model: &Model) -> Vec<usize> {
        let mut missing: Vec<_> = model.problem.parts.iter().map(|part| part.quantity).collect();
        for part in self.copies().map(|copy| copy.part(model)) {
            missing[part] = missing[part].saturating_sub(1);
        }
        missing
    }

    /// Whether every ordered copy has a position, but for those that are too large for any stock.
    pub fn is_complete(&self, model: &Model) -> bool {
        self.missing(model).iter().zip(&model.parts).all(|(&count, part)| count == 0 || part.orientations.is_empty())
    }

    pub fn score(&self, model: &Model) -> Score {
        let mut missing = BTreeMap::new();
        for ((demand, part), count) in model.problem.parts.iter().zip(&model.parts).zip(self.missing(model)) {
            *missing.entry(Reverse(demand.priority)).or_insert(0.0) += count as f64 * part.area;
        }
        let stocks = self.sheets.iter().map(|pattern| &model.stocks[pattern.stock]);
        let (uses_strip, area) =
            (stocks.clone().any(|stock| stock.is_strip()), stocks.clone().map(|stock| stock.area).sum::<f64>());
        let repeats =
            self.sheets.windows(2).filter(|pair| pair[0] == pair[1]).map(|pair| model.stocks[pair[0].stock].area);
        let discount = if uses_strip { (1.0 - REMNANT_SHARE) * area } else { PATTERN_SHARE * repeats.sum::<f64>() };
        let weight = stocks.clone().map(|stock| stock.area_weight).fold(1.0, f64::max);
        Score {
            missing: missing.into_values().map(|area: f64| area as f32).collect(),
            cost: stocks.clone().map(|stock| stock.cost).sum::<f64>() as f32,
            uses_strip,
            remnants: stocks.filter(|stock| stock.is_remnant && !uses_strip).count(),
            stock_area: if uses_strip { 0.0 } else { area as f32 },
            used_area: (self.used_area(model) - discount) * weight,
        }
    }

    pub fn is_better_than(&self, other: &Self, model: &Model) -> bool {
        self.score(model) < other.score(model)
    }

    /// Close to the checked layout's, for showing progress.
    pub fn density(&self, model: &Model) -> f64 {
        let area: f64 = self.copies().map(|copy| model.part_of(copy.orientation).area).sum();
        if self.sheets.is_empty() { 0.0 } else { (area / self.used_area(model)).min(1.0) }
    }

    /// Whole sheets, and the last up to its used length.
    pub fn used_area(&self, model: &Model) -> f64 {
        let Some((last, full)) = self.sheets.split_last() else { return 0.0 };
        let stock = &model.stocks[last.stock];
        let (length, border) = (last.end + stock.room.x0, stock.room.x0);
        let used =
            if stock.is_strip() { length * stock.size.y } else { stock.area * length / (stock.room.x1 + border) };
        full.iter().map(|pattern| model.stocks[pattern.stock].area).sum::<f64>() + used
    }
}

impl Score {
    pub fn order(&self, other: &Self) -> Ordering {
        self.partial_cmp(other).unwrap_or(Ordering::Equal)
    }

    /// Whether the two differ at most in the last sheet's length.
    pub fn uses_same_stock(&self, other: &Self) -> bool {
        *self == Self { used_area: self.used_area, ..other.clone() }
    }
}

/// The best of several plans; of equal ones, the first.
pub fn best_of(model: &Model, plans: impl IntoIterator<Item = Plan>) -> Option<Plan> {
    plans.into_iter().map(|plan| (plan.score(model), plan)).min_by(|a, b| a.0.order(&b.0)).map(|(_, plan)| plan)
}
