//! How long the marker of a ratio would be, going by those that have been nested.
//!
//! The trend is the pieces' area at the mean density, plus a loss at the ends. Large pieces make a short marker jump in
//! length from one count of garments to the next, so markers of the same count and about the same area correct the trend.

use super::markers::NestedMarkers;
use super::order::count;

/// Until a marker has shown better. Too high a figure costs one marker that does not fit, and too low a one costs a lay.
const LIKELY_DENSITY: f64 = 0.85;
/// What the two ends of a marker waste, as a share of the longest piece.
const END_LOSS: f64 = 0.1;
/// Two markers say little about each other once their areas differ by this share.
const SIMILAR_AREA: f64 = 0.06;
/// How much a marker with another count of garments says, and how much the trend does, if an equal marker says 1.
const OTHER_COUNT_WEIGHT: f64 = 0.1;
const TREND_WEIGHT: f64 = 0.1;

pub struct Estimates<'a> {
    pub markers: &'a NestedMarkers<'a>,
    /// By this share, a ratio that is like no nested one is taken to be shorter than the trend, so that it gets tried.
    /// A negative share is a reserve.
    hope: f64,
    length_per_area: f64,
    end_loss: f64,
    samples: Vec<Sample>,
}

struct Sample {
    count: usize,
    area: f64,
    /// Its length over that of the trend.
    factor: f64,
}

impl<'a> Estimates<'a> {
    pub fn new(markers: &'a NestedMarkers<'a>, hope: f64) -> Self {
        let order = markers.order;
        let end_loss = END_LOSS * order.garments.iter().map(|garment| garment.least_length).fold(0.0, f64::max);
        let nested = || markers.by_ratio.iter().filter(|(_, marker)| marker.length.is_finite());
        // Long markers count for more, since nearly all fabric goes into them.
        let weighted = |value: &dyn Fn(f64, f64) -> f64| -> f64 {
            nested().map(|(ratio, marker)| order.area(ratio) * value(order.area(ratio), marker.length)).sum()
        };
        let length_per_area = match weighted(&|area, _| area) {
            0.0 => 1.0 / (LIKELY_DENSITY * markers.width()),
            area => (weighted(&|_, length| length - end_loss) / area).max(0.5 / markers.width()),
        };
        let samples = nested().map(|(ratio, marker)| {
            let area = order.area(ratio);
            Sample { count: count(ratio), area, factor: marker.length / (area * length_per_area + end_loss) }
        });
        Self { markers, hope, length_per_area, end_loss, samples: samples.collect() }
    }

    /// The length of fabric that pieces of this area take in long markers.
    pub fn fabric(&self, area: f64) -> f64 {
        area * self.length_per_area
    }

    /// The area of the pieces that are likely to fill the table.
    pub fn table_area(&self) -> f64 {
        (self.markers.order.max_length() - self.end_loss) / self.length_per_area
    }

    /// The true length, if the ratio has been nested.
    pub fn length(&self, ratio: &[usize]) -> f64 {
        if let Some(marker) = self.markers.by_ratio.get(ratio) {
            return marker.length;
        }
        let order = self.markers.order;
        let (count, area) = (count(ratio), order.area(ratio));
        let (mut weights, mut sum) = (0.0, 0.0);
        for sample in &self.samples {
            let distance = (sample.area - area) / (SIMILAR_AREA * area);
            let weight = if sample.count == count { 1.0 } else { OTHER_COUNT_WEIGHT } / (1.0 + distance.powi(4));
            weights += weight;
            sum += weight * sample.factor;
        }
        let factor = (sum + TREND_WEIGHT) / (weights + TREND_WEIGHT);
        let hope = if self.hope > 0.0 { self.hope / (1.0 + 4.0 * weights) } else { self.hope };
        let held = order.garments.iter().zip(ratio).filter(|(_, count)| **count > 0);
        let least = held.map(|(garment, _)| garment.least_length).fold(0.0, f64::max);
        ((self.fabric(area) + self.end_loss) * factor).max(least) * (1.0 - hope)
    }
}
