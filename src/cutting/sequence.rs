//! Cut order and start points, chosen together for short travel. Whatever lies in a hole is cut before that hole.

use super::edges::SheetEdges;
use super::effort::TravelEffort;
use super::lead_in::LeadIn;
use super::output::{PlotStep, Purpose};
use super::passages::PartPassages;
use super::pattern::{CopyCuts, SheetCopies};
use super::tour::{TourStop, Trip, Way};
use crate::geometry::{Point, Segment, Shape, Unit};

/// The detour that is worth making for a lead-in's room, in lengths of the lead-in, and at least in mm.
const LEAD_IN_DETOUR_FACTOR: f64 = 5.0;
const LEAST_LEAD_IN_DETOUR: f64 = 30.0;
/// In mm: the detour that is worth making to keep the head off a loose part, which may have tipped.
const LOOSE_PART_DETOUR: f64 = 40.0;

/// In mm: this much at either end of a move does not count as passing over the part that it leaves or reaches.
const MOVE_END: f64 = 1.0;

/// Rounds that fit a copy's passage to its neighbours in the tour, for each of its cuts and in all.
const FITTING_ROUNDS: [usize; 2] = [2, 40];

pub struct Sequencer<'a> {
    sheet: SheetCopies<'a>,
    /// One for each of the problem's parts that is on a sheet.
    parts: &'a [Option<PartPassages<'a>>],
    effort: TravelEffort,
    lead_in: &'a LeadIn<'a>,
    edges: Option<SheetEdges>,
    /// A millimetre in the job's unit.
    mm: f64,
}

impl<'a> Sequencer<'a> {
    pub fn new(
        sheet: SheetCopies<'a>,
        parts: &'a [Option<PartPassages<'a>>],
        shapes: &[&Shape],
        effort: TravelEffort,
        lead_in: &'a LeadIn<'a>,
        unit: Unit,
    ) -> Self {
        let edges = effort.is_careful.then(|| SheetEdges::new(shapes, sheet.copies));
        Self { sheet, parts, effort, lead_in, edges, mm: 1.0 / unit.millimetres() }
    }

    /// Each part whole, from the sheet's corner on.
    pub fn part_by_part(&self) -> Vec<CopyCuts> {
        let exits = Vec::from_iter((0..self.sheet.copies.len()).map(|copy| self.outline_ways(copy)));
        let stop = |(copy, exits): (usize, &Vec<Way>)| {
            let (ways, choices) = self.part(copy).ways(self.sheet.copies[copy].pose.mapping(), exits);
            (TourStop::new(ways, self.sheet.parents[copy]), choices)
        };
        let (stops, choices): (Vec<_>, Vec<_>) = exits.iter().enumerate().map(stop).unzip();
        let tour = Trip { from: Point::ZERO, stops: &stops, to: None }.plan(self.effort.rounds_per_copy);

        let (mut head, mut loose, mut cuts) = (Point::ZERO, vec![false; tour.len()], Vec::new());
        for (place, visit) in tour.iter().enumerate() {
            let (copy, choice) = (visit.stop, choices[visit.stop][visit.choice]);
            let mut steps = self.inner_steps(copy, self.part(copy).passage(choice), [head, visit.way.exit]);
            head = steps.last().map_or(head, |last| self.sheet.ends(last)[1]);
            let next = tour.get(place + 1).map(|next| next.way.entry);
            let start =
                self.start_off_loose_parts(copy, &exits[copy], head, next, &loose).unwrap_or(choice.outline_start);
            steps.push(self.part(copy).outline_step(copy, start));
            (head, loose[copy]) = (exits[copy][start].exit, true);
            cuts.push(CopyCuts { copy, steps });
        }
        cuts
    }

    /// In passes: the holes of all parts that hold no other, then their outlines, then the holes of the parts that held
    /// only those, and so on outwards. All slits open the first pass.
    pub fn pass_by_pass(&self) -> Vec<PlotStep> {
        let mut levels = vec![0; self.sheet.copies.len()];
        for copy in 0..levels.len() {
            for (level, outer) in std::iter::successors(Some(copy), |&inner| self.sheet.parents[inner]).enumerate() {
                levels[outer] = level.max(levels[outer]);
            }
        }
        // Each cut under its pass, and whether it follows the slits.
        let mut layers = std::collections::BTreeMap::<_, (Vec<TourStop>, Vec<(usize, Option<usize>)>)>::new();
        for (copy, level) in levels.into_iter().enumerate() {
            let mut add = |key: (usize, bool), stop, cut| layers.entry(key).or_default().extend([(stop, (copy, cut))]);
            let inner = self.part(copy).inner_stops(self.sheet.copies[copy].pose.mapping());
            for (cut, stop) in inner.into_iter().enumerate() {
                let purpose = self.sheet.strokes(copy)[self.part(copy).inner_step(copy, cut, 0).stroke].purpose;
                add(if purpose == Purpose::Slit { (1, false) } else { (2 * level + 1, true) }, stop, Some(cut));
            }
            add((2 * level + 2, true), TourStop::new(self.outline_ways(copy), None), None);
        }
        let (mut head, mut steps) = (Point::ZERO, Vec::new());
        for ((pass, _), (stops, cuts)) in layers {
            for visit in (Trip { from: head, stops: &stops, to: None }).plan(self.effort.rounds_per_cut) {
                let step = match cuts[visit.stop] {
                    (copy, Some(cut)) => self.part(copy).inner_step(copy, cut, visit.choice),
                    (copy, None) => self.part(copy).outline_step(copy, visit.choice),
                };
                steps.push(PlotStep { pass, ..step });
                head = visit.way.exit;
            }
        }
        steps
    }

    fn part(&self, copy: usize) -> &PartPassages<'a> {
        self.parts[self.sheet.copies[copy].part].as_ref().expect("a part on a sheet has its passages")
    }

    /// A way for each start point of a copy's outline. It costs more where a lead-in would lack the room.
    fn outline_ways(&self, copy: usize) -> Vec<Way> {
        let room = self.lead_in.room;
        let is_crowded = |point| {
            self.lead_in.is_near_a_zone(point)
                || self.edges.as_ref().is_some_and(|edges| edges.near_point(point, room, |other| other != copy))
        };
        let detour = (LEAD_IN_DETOUR_FACTOR * room).max(LEAST_LEAD_IN_DETOUR * self.mm);
        let way = |at| Way { entry: at, exit: at, cost: if is_crowded(at) { detour } else { 0.0 } };
        self.part(copy).outline_points(self.sheet.copies[copy].pose.mapping()).into_iter().map(way).collect()
    }

    /// A copy's holes and slits between two points.
    fn inner_steps(&self, copy: usize, passage: &[(usize, usize)], [from, to]: [Point; 2]) -> Vec<PlotStep> {
        let part = self.part(copy);
        if !self.effort.is_careful {
            return passage.iter().map(|&(cut, start)| part.inner_step(copy, cut, start)).collect();
        }
        let trip = Trip { from, stops: &part.inner_stops(self.sheet.copies[copy].pose.mapping()), to: Some(to) };
        let mut tour = passage.iter().map(|&(cut, start)| trip.visit(cut, start)).collect();
        let rounds = self.effort.rounds_per_cut.min(FITTING_ROUNDS[0]) * passage.len();
        trip.improve(&mut tour, rounds.min(FITTING_ROUNDS[1]));
        tour.iter().map(|visit| part.inner_step(copy, visit.stop, visit.choice)).collect()
    }

    /// The best of `ways` from `head` to `next`, when a move over a loose part counts as a detour.
    fn start_off_loose_parts(
        &self,
        copy: usize,
        ways: &[Way],
        head: Point,
        next: Option<Point>,
        loose: &[bool],
    ) -> Option<usize> {
        let (edges, end) = (self.edges.as_ref()?, MOVE_END * self.mm);
        let detour = |from: Point, to: Point, is_loose: &dyn Fn(usize) -> bool| {
            let share = end / from.distance(to);
            // A move along a part's edge does not pass over it, and then a line to one side of the move meets no edge.
            let aside = (to - from).turn_90() * share / 2.0;
            let beside =
                [aside, -aside].map(|side| Segment::line(from.lerp(to, share) + side, to.lerp(from, share) + side));
            let passes_over =
                share < 0.5 && beside.iter().all(|&line| edges.near_segment(line, end / 1000.0, is_loose));
            if passes_over { LOOSE_PART_DETOUR * self.mm } else { 0.0 }
        };
        let travel = |way: &Way| head.distance(way.entry) + way.cost + next.map_or(0.0, |next| way.exit.distance(next));
        let mut shortest = Vec::from_iter(ways.iter().map(travel).enumerate());
        shortest.sort_by(|a, b| a.1.total_cmp(&b.1));
        let mut best = (0, f64::INFINITY);
        for (start, travel) in shortest {
            if travel >= best.1 {
                break;
            }
            let arriving = detour(head, ways[start].entry, &|other| loose[other]);
            let leaving =
                next.map_or(0.0, |next| detour(ways[start].exit, next, &|other| loose[other] || other == copy));
            if travel + arriving + leaving < best.1 {
                best = (start, travel + arriving + leaving);
            }
        }
        Some(best.0)
    }
}
