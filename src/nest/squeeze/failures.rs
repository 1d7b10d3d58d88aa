//! The closest that failed attempts at one length came. Retries start from them.
//!
//! About half of all retries fall back into the arrangement that they started from. So each arrangement is kept once,
//! and counts as worse each time that it is retried. Otherwise copies of one dead end would crowd out all else.

use rand::prelude::*;

use super::layout::LooseCopy;
use crate::nest::model::Model;

const MOST_KEPT: usize = 200;
/// The share of them, best first, that a retry may start from. The very best are drawn most often.
const RETRY_SHARE: f64 = 0.15;
/// A new failure is compared with this many of the best.
const MOST_COMPARED: usize = 30;
/// Two layouts have the same arrangement if less than this area lies differently, in mean copies.
const LEAST_MOVED_AREA: f64 = 2.0;
/// With few copies to a sheet, each of them counts.
const LEAST_MOVED_AREA_OF_FEW: f64 = 0.3;
/// A copy that is further than this many sizes from where it was lies differently.
const SAME_PLACE: f64 = 0.3;
/// The same arrangement replaces the one that is kept if it has less than this share of its overlap.
const PROGRESS: f32 = 0.99;

#[derive(Clone, Default)]
pub struct Failures {
    /// By rising overlap times age.
    kept: Vec<Failure>,
}

#[derive(Clone)]
pub struct Failure {
    pub copies: Vec<LooseCopy>,
    pub overlap: f32,
    /// A factor that starts at 1, and grows with each retry.
    age: f32,
}

impl Failure {
    fn aged_overlap(&self) -> f32 {
        self.overlap * self.age
    }
}

impl Failures {
    pub fn is_empty(&self) -> bool {
        self.kept.is_empty()
    }

    /// Returns whether the layout is news, and among the most promising.
    pub fn add(&mut self, model: &Model, copies: &[LooseCopy], overlap: f32, has_few_copies: bool) -> bool {
        let least = if has_few_copies { LEAST_MOVED_AREA_OF_FEW } else { LEAST_MOVED_AREA };
        let same = self.kept.iter().take(MOST_COMPARED).position(|kept| moved_less(model, &kept.copies, copies, least));
        let is_promising = self.kept.first().is_none_or(|best| overlap < best.aged_overlap());
        let age = match same {
            Some(at) if overlap >= PROGRESS * self.kept[at].overlap => return false,
            Some(at) => self.kept.remove(at).age,
            None => 1.0,
        };
        self.insert(Failure { copies: copies.to_vec(), overlap, age });
        self.kept.truncate(MOST_KEPT);
        is_promising
    }

    /// One of the better failures, which then counts as `ageing` times worse.
    pub fn draw(&mut self, random: &mut SmallRng, ageing: f32) -> Option<&Failure> {
        let rank = (random.random::<f64>().powi(3) * RETRY_SHARE * self.kept.len() as f64) as usize;
        let mut failure = (!self.is_empty()).then(|| self.kept.remove(rank))?;
        failure.age *= ageing;
        Some(self.insert(failure))
    }

    fn insert(&mut self, failure: Failure) -> &Failure {
        let rank = self.kept.partition_point(|kept| kept.aged_overlap() < failure.aged_overlap());
        self.kept.insert_mut(rank, failure)
    }
}

/// Whether less than the area `least` lies differently. Copies of one part may have changed places. Small copies count
/// for less than their area, as they hop all the time.
fn moved_less(model: &Model, first: &[LooseCopy], second: &[LooseCopy], least: f64) -> bool {
    let is_same = |one: &LooseCopy, other: &LooseCopy| {
        (one.orientation, one.region) == (other.orientation, other.region)
            && one.position.distance_squared(other.position) < SAME_PLACE * SAME_PLACE
    };
    let pairs = first.iter().zip(second);
    let moved = pairs.filter(|(one, other)| !is_same(one, other) && !second.iter().any(|other| is_same(one, other)));
    let mut area = 0.0;
    moved.map(|(copy, _)| model.part_of(copy.orientation).footprint).all(|footprint| {
        area += footprint * footprint.min(1.0);
        area < least
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Contour, Point, Rect};
    use crate::nest::tests::{model, problem, strip, turning};

    /// Copies of the first orientation, at these distances along the strip.
    fn row(places: [f64; 4]) -> [LooseCopy; 4] {
        places.map(|x| LooseCopy { orientation: 0, region: 0, position: Point::new(x, 0.0) })
    }

    #[test]
    fn a_dead_end_that_is_found_again_and_again_gives_way_to_another_arrangement() {
        let square = Contour::rectangle(Rect::new(0.0, 0.0, 1.0, 1.0));
        let problem = problem(vec![turning(square.into(), 4)], vec![strip(10.0)]);
        let (model, mut random, mut failures) = (model(&problem), SmallRng::seed_from_u64(1), Failures::default());
        let (dead_end, other) = (row([0.0, 1.0, 2.0, 3.0]), row([0.0, 5.0, 6.0, 7.0]));
        assert!(failures.add(&model, &dead_end, 1.0, false));
        assert!(!failures.add(&model, &other, 3.0, false));
        let mut drawn = Vec::new();
        for _ in 0..3 {
            drawn.extend(failures.draw(&mut random, 2.0).map(|failure| failure.overlap));
            // The same places, with the copies in another order and one of them a little off.
            assert!(!failures.add(&model, &row([3.0, 2.1, 1.0, 0.0]), 1.0, false));
        }
        assert_eq!(drawn, [1.0, 1.0, 3.0]);
    }
}
