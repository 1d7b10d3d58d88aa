//! How strongly round sizes speak for a scale. People draw in whole millimetres or in fractions of an inch.

use kurbo::Size;

use crate::parts::Part;
use crate::parts::ring::is_round;

/// The steps that people draw in, in millimetres, from the coarsest.
const METRIC_STEPS: [f64; 6] = [100.0, 50.0, 10.0, 5.0, 1.0, 0.5];
const INCH_STEPS: [f64; 6] = [12.0 * 25.4, 25.4, 25.4 / 2.0, 25.4 / 4.0, 25.4 / 8.0, 25.4 / 16.0];
/// A length is on a step to this share of itself. Files round their numbers to five or six digits.
const PRECISION: f64 = 1e-4;
/// A length that is this likely to be on a step by chance says nothing.
const CHANCE: f64 = 0.1;
/// A weight from this is more than two or three lucky lengths give.
const TELLING: f64 = 7.0;
/// The lead over another scale that one lucky length cannot give.
const LEAD: f64 = 6.0;
/// Of a drawing with more different lengths, the commonest count.
const MOST_LENGTHS: usize = 24;

/// The different lengths in a drawing: its page, its parts' boxes, their round holes and their straight edges.
pub struct Lengths(Vec<f64>);

#[derive(Clone, Copy, Default)]
pub struct Roundness {
    /// The logarithm of the odds against its being chance.
    pub weight: f64,
    /// The share of the lengths that are round.
    pub share: f64,
}

impl Lengths {
    pub fn of(parts: &[Part], page: Option<Size>) -> Self {
        let boxes = parts.iter().map(|part| part.shape.bounds().size()).chain(page);
        let holes = parts.iter().flat_map(|part| &part.shape.holes).filter(|hole| is_round(hole.area(), hole.length()));
        let others = parts.iter().flat_map(|part| part.shape.contours());
        let edges =
            others.filter(|contour| !is_round(contour.area(), contour.length())).flat_map(|contour| contour.segments());
        let upright =
            edges.filter(|edge| edge.is_straight() && edge.bounds().size().min_side() <= PRECISION * edge.length());
        let mut all: Vec<_> = boxes.flat_map(|size| [size.width, size.height]).collect();
        all.extend(holes.map(|hole| hole.bounds().width()).chain(upright.map(|edge| edge.length())));
        all.retain(|length| *length > 0.0);
        all.sort_by(|one, other| other.total_cmp(one));
        let mut alike: Vec<_> = all.chunk_by(|one, other| one - other <= 10.0 * PRECISION * one).collect();
        alike.sort_by_key(|lengths| std::cmp::Reverse(lengths.len()));
        Self(alike.into_iter().take(MOST_LENGTHS).map(|lengths| lengths[lengths.len() / 2]).collect())
    }

    /// Where each length is multiplied by `to_millimetres`. A drawing keeps to one system of measures.
    pub fn roundness(&self, to_millimetres: f64) -> Roundness {
        let in_steps = |steps: [f64; 6]| {
            let weights: Vec<_> = self.0.iter().filter_map(|length| weight(length * to_millimetres, steps)).collect();
            Roundness { weight: weights.iter().sum(), share: weights.len() as f64 / self.0.len().max(1) as f64 }
        };
        std::cmp::max_by(in_steps(INCH_STEPS), in_steps(METRIC_STEPS), |one, other| one.weight.total_cmp(&other.weight))
    }
}

fn weight(length: f64, steps: [f64; 6]) -> Option<f64> {
    let step = steps.into_iter().find(|step| ((length / step).round() * step - length).abs() <= PRECISION * length)?;
    let chance = 2.0 * PRECISION * length / step;
    (chance < CHANCE).then(|| (CHANCE / chance).ln())
}

impl Roundness {
    /// Most of the lengths are round, and chance would hardly make them so.
    pub fn is_telling(self) -> bool {
        self.share >= 0.6 && self.weight >= TELLING
    }

    /// Whether it speaks for its scale against another.
    pub fn outweighs(self, other: Self) -> bool {
        self.is_telling() && self.weight >= other.weight + LEAD && self.share >= other.share
    }
}
