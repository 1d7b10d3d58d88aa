//! A few good orders of a part's holes and slits, from which each of its copies chooses.

use std::ops::Range;

use super::effort::TravelEffort;
use super::output::{Figure, PlotStep, StartPoint};
use super::starts::{start_points, stroke_stop};
use super::tour::{TourStop, Trip, Way};
use crate::geometry::Point;

/// An outline's start point is not offered if going there by way of another is longer by less than this share.
const NEEDLESS_SHARE: f64 = 0.15;

/// The holes and slits in order: each one's index among them, and the index of its start point.
type Passage = Vec<(usize, usize)>;

pub struct PartPassages<'a> {
    figure: &'a Figure,
    /// The strokes that are holes and slits. The outline follows them.
    inner: Range<usize>,
    /// For each of those, and last for the outline.
    starts: Vec<Vec<StartPoint>>,
    /// Sorted, so that those with the same beginning stand together. A part with only an outline has one, of no cuts.
    passages: Vec<Passage>,
}

/// Which passage and which of the outline's start points make a way through a copy.
#[derive(Clone, Copy)]
pub struct PassageChoice {
    passage: usize,
    pub outline_start: usize,
}

impl<'a> PartPassages<'a> {
    pub fn new(figure: &'a Figure, effort: &TravelEffort) -> Self {
        let inner = figure.strokes.partition_point(|stroke| !stroke.purpose.is_cut())..figure.strokes.len() - 1;
        let outline = &figure.strokes[inner.end];
        let around = outline.form.length();
        let holes = figure.strokes[inner.clone()].iter();
        let holes =
            holes.map(|hole| start_points(hole, effort.hole_starts(hole.form.length() / around), effort.least_radius));
        let starts = holes.chain([start_points(outline, effort.outline_starts(), effort.least_radius)]).collect();
        let mut part = Self { figure, inner, starts, passages: Vec::new() };

        // A passage is planned from each of a few points on the outline to each.
        let (stops, count) = (part.inner_stops(|point| point), effort.gates(part.inner.len()));
        let around = start_points(outline, 2 * count, 0.0);
        let gate = |index: usize| around[index * around.len() / count];
        let gates = Vec::from_iter((0..count).map(|index| outline.ends(gate(index), |point| point)[0]));
        for (&from, &to) in gates.iter().flat_map(|from| gates.iter().map(move |to| (from, to))) {
            let tour = Trip { from, stops: &stops, to: Some(to) }.plan(usize::from(count > 1));
            part.passages.push(tour.iter().map(|visit| (visit.stop, visit.choice)).collect());
        }
        // The first ends where it began. Such a round, as of a ring of bolt holes, can begin at any hole and go either way.
        let (round, entries) = (part.passages[0].clone(), effort.round_entries().min(stops.len()));
        for entry in 0..entries {
            let mut passage = round.clone();
            passage.rotate_left(entry * round.len() / entries);
            let mut backwards = passage.clone();
            backwards[1..].reverse();
            part.passages.extend([passage, backwards]);
        }
        part.passages.sort_unstable();
        part.passages.dedup();
        part
    }

    /// Where the outline may start.
    pub fn outline_points(&self, place: impl Fn(Point) -> Point + Copy) -> Vec<Point> {
        let outline = &self.figure.strokes[self.inner.end];
        self.starts[self.inner.len()].iter().map(|&start| outline.ends(start, place)[0]).collect()
    }

    /// A stop for each hole and slit.
    pub fn inner_stops(&self, place: impl Fn(Point) -> Point + Copy) -> Vec<TourStop> {
        let strokes = self.figure.strokes[self.inner.clone()].iter().zip(&self.starts);
        strokes.map(|(stroke, starts)| stroke_stop(stroke, starts, place)).collect()
    }

    /// The ways through a copy. `exits` has a way for each start point of its outline.
    pub fn ways(&self, place: impl Fn(Point) -> Point + Copy, exits: &[Way]) -> (Vec<Way>, Vec<PassageChoice>) {
        let ends = |&(cut, start): &(usize, usize)| {
            self.figure.strokes[self.inner.start + cut].ends(self.starts[cut][start], place)
        };
        let travel = |passage: &Passage| {
            let join =
                |way: Way, next: Way| Way { exit: next.exit, cost: way.cost + way.exit.distance(next.entry), ..way };
            passage.iter().map(ends).map(|[entry, exit]| Way { entry, exit, cost: 0.0 }).reduce(join)
        };
        let inner = Vec::from_iter(self.passages.iter().map(travel).enumerate());
        let mut ways = Vec::new();
        for same_entry in inner.chunk_by(|a, b| self.passages[a.0].first() == self.passages[b.0].first()) {
            let mut offers = Vec::new();
            for (outline_start, exit) in exits.iter().enumerate() {
                let through = same_entry.iter().map(|&(passage, inner)| {
                    let joined = |inner: Way| Way {
                        entry: inner.entry,
                        cost: inner.cost + inner.exit.distance(exit.entry) + exit.cost,
                        ..*exit
                    };
                    (inner.map_or(*exit, joined), PassageChoice { passage, outline_start })
                });
                offers.extend(through.min_by(|a, b| a.0.cost.total_cmp(&b.0.cost)));
            }
            offers.sort_by(|a, b| a.0.cost.total_cmp(&b.0.cost));
            let first = ways.len();
            for (offer, choice) in offers {
                let serves = |(way, _): &(Way, _)| {
                    way.cost + (1.0 - NEEDLESS_SHARE) * way.exit.distance(offer.exit) < offer.cost
                };
                if self.inner.is_empty() || !ways[first..].iter().any(serves) {
                    ways.push((offer, choice));
                }
            }
        }
        ways.into_iter().unzip()
    }

    pub fn passage(&self, choice: PassageChoice) -> &[(usize, usize)] {
        &self.passages[choice.passage]
    }

    /// `cut` is an index among the holes and slits, and `start` among its start points.
    pub fn inner_step(&self, copy: usize, cut: usize, start: usize) -> PlotStep {
        PlotStep::new(copy, self.inner.start + cut, self.starts[cut][start])
    }

    pub fn outline_step(&self, copy: usize, start: usize) -> PlotStep {
        self.inner_step(copy, self.inner.len(), start)
    }
}
