//! Guided local search: a pair that keeps overlapping costs more and more, until one of the two gives way.
//!
//! Nearly all pairs have the weight 1, so only the others are stored, and they decay without being visited.

use super::tuning::{LEAST_GROWTH, MOST_PAIRS_AT_FULL_GROWTH, STALE_GROWTH_LOSS, STALE_SWEEPS, WeightRates};

/// Far beyond any useful weight, and far below overflow.
const MOST_WEIGHT: f32 = 1e9;

#[derive(Default)]
pub struct Weights {
    /// For each copy, other copies and their weight over `fade`.
    raised: Vec<Vec<(u32, f32)>>,
    /// The decay of all sweeps so far.
    fade: f32,
    /// The weights of the copy in focus, for every other copy.
    row: Vec<f32>,
    in_focus: Vec<u32>,
}

/// Growth stirs a layout up. So it is turned down while many pairs overlap, and as an attempt goes stale.
pub fn calmed(rates: WeightRates, pairs: usize, sweeps_without_progress: usize) -> WeightRates {
    let staleness = (sweeps_without_progress as f32 / STALE_SWEEPS).min(1.0);
    let share = (MOST_PAIRS_AT_FULL_GROWTH / pairs as f32).min(1.0) * (1.0 - STALE_GROWTH_LOSS * staleness);
    WeightRates { growth: 1.0 + (rates.growth - 1.0) * share, ..rates }
}

impl Weights {
    pub fn reset(&mut self, copies: usize) {
        self.raised.resize(copies, Vec::new());
        self.raised.iter_mut().for_each(Vec::clear);
        self.row.clear();
        self.row.resize(copies, 1.0);
        self.in_focus.clear();
        self.fade = 1.0;
    }

    #[inline]
    pub fn focus(&mut self, copy: usize) {
        self.in_focus.drain(..).for_each(|other| self.row[other as usize] = 1.0);
        self.raised[copy].retain(|&(_, stored)| stored * self.fade > 1.0);
        for &(other, stored) in &self.raised[copy] {
            self.row[other as usize] = stored * self.fade;
            self.in_focus.push(other);
        }
    }

    /// Between the copy in focus and another.
    #[inline(always)]
    pub fn against(&self, other: u32) -> f32 {
        self.row[other as usize]
    }

    /// Ends a sweep. `overlaps` lists each pair from both sides, with its share of the worst overlap.
    pub fn update(&mut self, rates: WeightRates, overlaps: impl Iterator<Item = (usize, u32, f32)>) {
        let faded = self.fade * rates.decay;
        for (copy, other, share) in overlaps {
            let raised = &mut self.raised[copy];
            let at = raised.iter().position(|entry| entry.0 == other).unwrap_or_else(|| {
                raised.push((other, 0.0));
                raised.len() - 1
            });
            let growth = LEAST_GROWTH + (rates.growth - LEAST_GROWTH).max(0.0) * share;
            raised[at].1 = ((raised[at].1 * self.fade).max(1.0) * growth).min(MOST_WEIGHT) / faded;
        }
        self.fade = faded;
        if faded < 1e-12 {
            self.raised.iter_mut().flatten().for_each(|entry| entry.1 *= faded);
            self.fade = 1.0;
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::prelude::*;

    use super::*;

    #[test]
    fn growth_is_less_in_a_crowd_and_in_a_stale_attempt_but_never_stops() {
        let growth = |pairs, sweeps| calmed(WeightRates { growth: 2.0, decay: 0.9 }, pairs, sweeps).growth;
        assert_eq!(growth(1, 0), 2.0);
        let lower = [growth(100, 0), growth(1, 50), growth(10_000, 10_000)];
        assert!(lower.iter().all(|&growth| growth > 1.0 && growth < 2.0), "{lower:?}");
    }

    #[test]
    fn agrees_with_a_full_table() {
        let (mut random, mut weights, mut table) = (SmallRng::seed_from_u64(1), Weights::default(), [[1.0_f32; 6]; 6]);
        weights.reset(6);
        for _ in 0..3000 {
            let (copy, other, share) = (random.random_range(0..6), random.random_range(0..6), random.random());
            weights.update(WeightRates { growth: 1.5, decay: 0.98 }, [(copy, other as u32, share)].into_iter());
            let grown = table[copy][other] * (LEAST_GROWTH + (1.5 - LEAST_GROWTH) * share);
            table.as_flattened_mut().iter_mut().for_each(|weight| *weight = (*weight * 0.98).max(1.0));
            table[copy][other] = grown;
            weights.focus(other);
            assert!((0..6).all(|third| (weights.against(third) / table[other][third as usize] - 1.0).abs() < 1e-3));
        }
    }
}
