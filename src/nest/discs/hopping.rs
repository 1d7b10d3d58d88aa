//! Searches the arrangements of discs in a box by basin hopping (Wales and Doye, 1997): change one, let it relax, and
//! keep it unless its energy is much higher.

use rand::prelude::*;

use super::descent::{Descent, Ending};
use super::energy::{Coordinates, Energy, length};
use super::moves::{disturb, move_to_vacancy, staggered};
use crate::nest::budget::Allowance;

/// In sizes, about how deeply the discs overlap as a cycle of annealing begins and ends. Softer discs relax sooner, but
/// favour arrangements that hard ones cannot take.
const FIRST_DEPTH: f64 = 0.016;
const LAST_DEPTH: f64 = 0.005;
/// The first temperature, times the discs and over the depth. Many discs cannot recover from melting in the time.
const HEAT: f64 = 2.5;
/// The share of that temperature that is left at the end of a cycle.
const COOLING: f64 = 0.15;
/// A longer cycle gains less than a new one does.
const HOPS_PER_SQUARED_DISC: usize = 40;
/// After this many hops for each disc, the far wall is moved and the best arrangement is measured.
const HOPS_PER_DISC: usize = 5;
/// Each step of hardening divides the depth by this.
const HARDENING: f64 = 8.0;
/// Below this energy the discs may be on their way apart, so the descent is followed to its end.
const NEARLY_APART: f64 = 1e-7;
/// Equal discs start afresh from staggered rows after this many hops that gain less than `PROGRESS`.
const PATIENCE: usize = 60;
const PROGRESS: f64 = 0.98;
/// Discs count as equal if the largest is no more than this many times the smallest.
const EQUAL_WITHIN: f64 = 1.1;

pub struct Hopper<'a> {
    energy: Energy<'a>,
    descent: Descent,
    /// The overlap that a result may have.
    tolerance: f64,
    random: &'a mut SmallRng,
}

#[derive(Clone)]
struct Relaxed {
    coordinates: Coordinates,
    energy: f64,
}

impl<'a> Hopper<'a> {
    /// `radii` rise, and there is at least one.
    pub fn new(radii: &'a [f64], width: f64, tolerance: f64, random: &'a mut SmallRng) -> Self {
        Self { energy: Energy::new(radii, width), descent: Descent::default(), tolerance, random }
    }

    /// The shortest arrangement without overlap that is found, if it is shorter than `start`.
    pub fn shorten(&mut self, start: &Coordinates, allowance: &mut Allowance) -> Option<Coordinates> {
        let mut best = self.hardened(start.clone(), LAST_DEPTH, length(start));
        self.charge(allowance);
        let count = self.energy.radii.len();
        let rounds = HOPS_PER_SQUARED_DISC * count / HOPS_PER_DISC;
        while !allowance.is_over() {
            let seconds = allowance.seconds_left();
            let mut current = best.as_ref().unwrap_or(start).clone();
            for round in 0..rounds {
                let progress = (round as f64 / rounds as f64).max(1.0 - allowance.seconds_left() / seconds);
                let depth = FIRST_DEPTH * (LAST_DEPTH / FIRST_DEPTH).powf(progress);
                let temperature = HEAT / count as f64 * COOLING.powf(progress) * depth;
                self.press(&mut current, depth);
                let lowest = self.wander(&mut current, temperature, allowance);
                best = self.hardened(lowest, depth, length(best.as_ref().unwrap_or(start))).or(best);
                self.charge(allowance);
                if allowance.is_over() {
                    break;
                }
            }
        }
        best
    }

    /// An arrangement without overlap in the box of `start`, in which the disc `newcomer` has no place yet.
    pub fn fit(&mut self, mut start: Coordinates, newcomer: usize, allowance: &mut Allowance) -> Option<Coordinates> {
        let radii = self.energy.radii;
        let are_equal = radii[radii.len() - 1] <= EQUAL_WITHIN * radii[0];
        move_to_vacancy(&mut self.energy, &mut start, newcomer, self.random);
        let mut state = self.relaxed(start, f64::INFINITY, NEARLY_APART);
        let mut lowest = state.energy;
        let mut stale = 0;
        while !allowance.is_over() {
            let temperature = state.energy / radii.len() as f64;
            self.hop(&mut state, temperature);
            if state.energy < NEARLY_APART {
                let bar = self.tolerance.powi(2);
                let ending = Ending { least_gain: 1e-6 * bar, bar, foresight: 300.0, most_stretches: 500 };
                state.energy = self.descend(&mut state.coordinates, ending, None);
            }
            self.charge(allowance);
            if state.energy < NEARLY_APART && self.is_apart(&state.coordinates) {
                return Some(state.coordinates);
            }
            stale += 1;
            if are_equal && stale > PATIENCE {
                let rows = staggered(&self.energy, length(&state.coordinates), self.random);
                state = self.relaxed(rows, f64::INFINITY, temperature);
                lowest = f64::INFINITY;
            }
            if state.energy < PROGRESS * lowest {
                lowest = state.energy;
                stale = 0;
            }
        }
        None
    }

    /// Hops on from `current` in its box, and returns the arrangement of least energy on the way.
    fn wander(&mut self, current: &mut Coordinates, temperature: f64, allowance: &mut Allowance) -> Coordinates {
        let mut state = self.relaxed(std::mem::take(current), f64::INFINITY, temperature);
        let mut lowest = state.clone();
        for _ in 0..HOPS_PER_DISC * self.energy.radii.len() {
            self.hop(&mut state, temperature);
            if state.energy < lowest.energy {
                lowest.clone_from(&state);
            }
            self.charge(allowance);
            if allowance.is_over() {
                break;
            }
        }
        *current = state.coordinates;
        lowest.coordinates
    }

    fn hop(&mut self, state: &mut Relaxed, temperature: f64) {
        let mut coordinates = state.coordinates.clone();
        disturb(&mut self.energy, &mut coordinates, self.random);
        // The bar is drawn first, so that a descent that will not reach it can end early.
        let bar = state.energy - temperature * self.random.random::<f64>().ln();
        let next = self.relaxed(coordinates, bar, temperature);
        if next.energy < bar {
            *state = next;
        }
    }

    fn relaxed(&mut self, mut coordinates: Coordinates, bar: f64, temperature: f64) -> Relaxed {
        let ending = Ending { least_gain: 0.01 * temperature, bar, foresight: 2.0, most_stretches: 60 };
        let energy = self.descend(&mut coordinates, ending, None);
        Relaxed { coordinates, energy }
    }

    /// Eases the pressure until nothing overlaps. The box only grows on the way, so it gives up at the length `to_beat`.
    fn hardened(&mut self, mut coordinates: Coordinates, mut depth: f64, to_beat: f64) -> Option<Coordinates> {
        while depth > self.tolerance / HARDENING.powi(3) {
            depth /= HARDENING;
            self.press(&mut coordinates, depth);
            if length(&coordinates) >= to_beat - self.tolerance {
                return None;
            }
            if depth < self.tolerance && self.is_apart(&coordinates) {
                return Some(coordinates);
            }
        }
        None
    }

    /// Pushes the far wall in, so hard that the discs overlap by about `depth`.
    fn press(&mut self, coordinates: &mut Coordinates, depth: f64) {
        let force = depth * self.energy.width;
        let ending =
            Ending { least_gain: 1e-3 * force * depth, bar: f64::INFINITY, foresight: 0.0, most_stretches: 150 };
        self.descend(coordinates, ending, Some(force));
    }

    /// Without a `force` on it, the far wall stays where it is.
    fn descend(&mut self, coordinates: &mut Coordinates, ending: Ending, force: Option<f64>) -> f64 {
        let start = length(coordinates);
        self.descent.run(coordinates, ending, |at, slope| {
            let energy = self.energy.at(at, slope);
            let wall = &mut slope[at.len() - 1];
            *wall = force.map_or(0.0, |force| *wall + force);
            energy + force.unwrap_or(0.0) * (length(at) - start)
        })
    }

    fn is_apart(&mut self, coordinates: &[f64]) -> bool {
        self.energy.deepest_overlap(coordinates) <= self.tolerance
    }

    fn charge(&mut self, allowance: &mut Allowance) {
        allowance.charge(std::mem::take(&mut self.energy.worked) + std::mem::take(&mut self.descent.worked));
    }
}
