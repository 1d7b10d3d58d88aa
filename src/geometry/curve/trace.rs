//! One chain of exact segments and free-form curves, on its way to a [`Path`].

use super::Bezier;
use super::fit::{self, Sample, TANGENT_SLACK, turn};
use crate::geometry::{Path, Segment, Vertex};

/// The shares of the tolerance that sampling and fitting may each use. Denser samples cost time and save arcs.
/// What is left over covers the stretches between the places where a fit is measured.
const SAMPLING_SHARE: f64 = 0.15;
const FITTING_SHARE: f64 = 0.75;
/// Lengths below this share of the tolerance come from rounding.
const NOISE_SHARE: f64 = 0.01;
/// Ends the halving of a curve whose weights are too far apart for it ever to become flat.
const DEEPEST_SPLIT: u8 = 48;

/// Sampling is cheap and fitting is not, so a caller can count the samples of a whole drawing before it fits any.
#[derive(Clone, Debug)]
pub struct Trace {
    tolerance: f64,
    stretches: Vec<Stretch>,
}

#[derive(Clone, Debug)]
enum Stretch {
    Exact(Segment),
    /// Two samples or more, with no corner among them. A straight stretch is kept apart so that it stays a line.
    Smooth {
        samples: Vec<Sample>,
        straight: bool,
    },
}

impl Trace {
    pub fn new(tolerance: f64) -> Self {
        Self { tolerance, stretches: Vec::with_capacity(1) }
    }

    /// Goes on along a segment that starts where the trace ends.
    pub fn add_segment(&mut self, segment: Segment) {
        self.stretches.push(Stretch::Exact(segment));
    }

    /// Goes on along a curve that starts where the trace ends. Gives the number of samples taken, and gives up
    /// once that is more than `most`.
    pub fn add_curve(&mut self, curve: Bezier, most: usize) -> usize {
        let (flatness, noise) = (self.tolerance * SAMPLING_SHARE, self.tolerance * NOISE_SHARE);
        let chord = curve.chord();
        if chord.length() <= noise && curve.is_flat(noise) {
            return 1;
        }
        let straight = curve.is_flat(flatness.min(chord.length() * TANGENT_SLACK / 3.0));
        let tangents = |curve: &Bezier| if straight { [chord.end - chord.start; 2] } else { curve.tangents(noise) };
        let mut taken = vec![Sample { point: chord.start, tangent: tangents(&curve)[0] }];
        let mut waiting = vec![(curve, 0)];
        while let Some((piece, depth)) = waiting.pop().filter(|_| taken.len() <= most) {
            if depth == DEEPEST_SPLIT || piece.is_flat(flatness) {
                taken.push(Sample { point: piece.chord().end, tangent: tangents(&piece)[1] });
            } else {
                let (first, second) = piece.split(0.5);
                waiting.extend([(second, depth + 1), (first, depth + 1)]);
            }
        }
        let count = taken.len();
        match self.stretches.last_mut() {
            Some(Stretch::Smooth { samples, straight: was_straight })
                if *was_straight == straight && runs_on(samples[samples.len() - 1], taken[0], noise) =>
            {
                samples.extend(&taken[1..]);
            }
            _ => self.stretches.push(Stretch::Smooth { samples: taken, straight }),
        }
        count
    }

    /// The chain as lines and arcs, closed if it ends where it began. `None` if nothing was added.
    pub fn finish(self) -> Option<Path> {
        let (tolerance, noise) = (self.tolerance * FITTING_SHARE, self.tolerance * NOISE_SHARE);
        if let [Stretch::Smooth { samples, .. }] = &self.stretches[..]
            && samples[0].point.distance(samples[samples.len() - 1].point) <= noise
            && let Some(circle) = fit::circle(samples, tolerance)
        {
            return Some(circle.into());
        }
        let mut segments = Vec::with_capacity(self.stretches.len());
        for stretch in self.stretches {
            match stretch {
                Stretch::Exact(segment) => segments.push(segment),
                Stretch::Smooth { samples, .. } => segments.extend(fit::arcs(&samples, tolerance)),
            }
        }
        let (start, end) = (segments.first()?.start, segments.last()?.end);
        let closed = segments.len() > 1 && start.distance(end) <= noise;
        let corners = segments.iter().map(|segment| Vertex { point: segment.start, bulge: segment.bulge });
        Some(Path { vertices: corners.chain((!closed).then_some(Vertex { point: end, bulge: 0.0 })).collect(), closed })
    }
}

fn runs_on(last: Sample, next: Sample, noise: f64) -> bool {
    last.point.distance(next.point) <= noise && turn(last.tangent, next.tangent).abs() <= TANGENT_SLACK
}
