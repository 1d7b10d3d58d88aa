//! A plan whose markers have all been nested.

use std::iter::repeat_n;

use super::draft::Spread;
use super::markers::{Marker, NestedMarkers};
use super::order::LayOrder;
use crate::nest::{Layout, LeftOut, Problem, Progress, Reason};

pub struct LayPlan {
    /// An index into the problem's stocks.
    strip: usize,
    width: f64,
    /// Each with its plies, the highest first.
    markers: Vec<(Marker, usize)>,
    part_area: f64,
    /// For each garment of which none is cut, the piece that is to blame.
    faults: Vec<Option<LeftOut>>,
}

impl LayPlan {
    pub fn new(nested: &NestedMarkers, spreads: &[Spread], faults: &[Option<LeftOut>]) -> Self {
        let mut markers =
            Vec::from_iter(spreads.iter().map(|spread| (nested.by_ratio[&spread.ratio].clone(), spread.plies)));
        markers.sort_by(|one, other| other.1.cmp(&one.1).then(other.0.length.total_cmp(&one.0.length)));
        let part_area = spreads.iter().map(|spread| nested.order.area(&spread.ratio) * spread.plies as f64).sum();
        Self { strip: nested.strip, width: nested.width(), markers, part_area, faults: faults.to_vec() }
    }

    fn length(&self) -> f64 {
        self.markers.iter().map(|(marker, plies)| marker.length * *plies as f64).sum()
    }

    /// Whether it cuts more kinds of garment than a plan on another strip, or as many for less. Strips are compared by
    /// area unless both have a price.
    pub fn beats(&self, other: &Self, problem: &Problem) -> bool {
        let prices = problem.stocks[self.strip].price.zip(problem.stocks[other.strip].price);
        let (own_rate, other_rate) = prices.unwrap_or((self.width, other.width));
        let faults = |plan: &Self| plan.faults.iter().flatten().count();
        (faults(self), own_rate * self.length()) < (faults(other), other_rate * other.length())
    }

    pub fn progress(&self, stage: &'static str, spent: f64) -> Progress {
        let density = self.part_area / (self.length() * self.width).max(f64::MIN_POSITIVE);
        let sheets = self.markers.iter().map(|(_, plies)| plies).sum();
        Progress { stage, density, sheets, spent, last_stocks_used: 0 }
    }

    pub fn layout(self, order: &LayOrder) -> Layout {
        let mut left_out = Vec::new();
        for (ordered, fault) in order.garments.iter().zip(self.faults) {
            let Some(fault) = fault else { continue };
            let pieces = ordered.garment.pieces.iter();
            left_out.extend(pieces.map(|piece| LeftOut {
                part: piece.part,
                count: ordered.quantity * piece.copies,
                reason: match fault.reason {
                    reason if piece.part == fault.part || reason == Reason::LongerThanTable => reason,
                    _ => Reason::RestOfGarment,
                },
            }));
        }
        let sheets = self.markers.into_iter().flat_map(|(marker, plies)| repeat_n(marker.sheet, plies));
        Layout { sheets: sheets.collect(), left_out }
    }
}
