//! All that the tool does on a sheet, in order.

use std::collections::HashMap;

use super::machine::MachineWork;
use super::output::{Figure, Form, PlotStep, Purpose, StartPoint, Stroke};
use super::pattern::CopyCuts;
use crate::geometry::{Point, Pose};
use crate::nest::Placement;

#[derive(Clone, Debug, Default)]
pub struct Route {
    pub copies: Vec<Placement>,
    /// Strokes that belong to the sheet and lie in its coordinates: shared tool paths, and the offcut's.
    pub own: Figure,
    /// A step's `figure` is an index into the copies, or their count for the sheet's own strokes.
    pub steps: Vec<PlotStep>,
    /// The copies in the order in which they come free.
    pub order: Vec<usize>,
    pub saved_length: f64,
    pub crowded_starts: Option<usize>,
}

impl Route {
    pub fn new(copies: &[Placement]) -> Self {
        Self { copies: copies.to_vec(), ..Self::default() }
    }

    /// Adds a stroke of the sheet's own, and gives the step that makes it.
    pub fn add_own(&mut self, stroke: Stroke) -> PlotStep {
        self.own.strokes.push(stroke);
        PlotStep::new(self.copies.len(), self.own.strokes.len() - 1, StartPoint::First)
    }

    /// `figures` has one for each of the problem's parts.
    pub fn stroke<'a>(&'a self, figures: &'a [Figure], step: &PlotStep) -> (&'a Stroke, Pose) {
        match self.copies.get(step.figure) {
            Some(copy) => (&figures[copy.part].strokes[step.stroke], copy.pose),
            None => (&self.own.strokes[step.stroke], Pose::default()),
        }
    }

    pub fn ends(&self, figures: &[Figure], step: &PlotStep) -> [Point; 2] {
        let (stroke, pose) = self.stroke(figures, step);
        stroke.ends(step.start, pose.mapping())
    }

    /// Cuts each copy right after its marks.
    pub fn part_by_part(&mut self, figures: &[Figure], cuts: Vec<CopyCuts>) {
        for CopyCuts { copy, steps } in cuts {
            self.mark(figures, copy, steps.first().map(|first| self.ends(figures, first)[0]));
            self.steps.extend(steps.into_iter().map(|step| PlotStep { pass: 1, ..step }));
            self.order.push(copy);
        }
    }

    /// Marks all copies, then makes the cuts.
    pub fn pass_by_pass(&mut self, figures: &[Figure], cuts: Vec<PlotStep>) {
        let outlines = cuts.iter().filter(|step| self.stroke(figures, step).0.purpose == Purpose::Outline);
        self.order = outlines.map(|step| step.figure).collect();
        self.order.clone().into_iter().for_each(|copy| self.mark(figures, copy, None));
        self.steps.extend(cuts);
    }

    /// Adds a copy's label, then its marks: in the figure's order or backwards, whichever is the shorter way to `next`.
    fn mark(&mut self, figures: &[Figure], copy: usize, next: Option<Point>) {
        let strokes = &figures[self.copies[copy].part].strokes;
        let with = |purpose| {
            (0..strokes.len())
                .take_while(|&index| !strokes[index].purpose.is_cut())
                .filter(move |&index| strokes[index].purpose == purpose)
        };
        self.steps.extend(with(Purpose::Label).map(|stroke| PlotStep::new(copy, stroke, StartPoint::First)));
        let mut marks =
            Vec::from_iter(with(Purpose::Mark).map(|stroke| PlotStep::new(copy, stroke, StartPoint::First)));
        let (Some(first), Some(last)) = (marks.first(), marks.last()) else { return };
        let head = self.steps.last().map_or(Point::ZERO, |step| self.ends(figures, step)[1]);
        let (first, last) = (self.ends(figures, first)[0], self.ends(figures, last)[1]);
        let travel = |entry: Point, exit: Point| head.distance(entry) + next.map_or(0.0, |next| exit.distance(next));
        if travel(last, first) < travel(first, last) {
            marks.reverse();
            let is_open = |step: &&mut PlotStep| matches!(&strokes[step.stroke].form, Form::Path(path) if !path.closed);
            marks.iter_mut().filter(is_open).for_each(|step| step.start = StartPoint::Last);
        }
        self.steps.extend(marks);
    }

    /// `lengths` has the length of each stroke of each figure.
    pub fn work(&self, figures: &[Figure], lengths: &[Vec<f64>]) -> MachineWork {
        let mut work = MachineWork {
            saved_length: self.saved_length,
            crowded_starts: self.crowded_starts,
            ..MachineWork::default()
        };
        let (mut head, mut after_cut, mut all_travel) = (Point::ZERO, Point::ZERO, 0.0);
        for step in &self.steps {
            let (stroke, [entry, exit]) = (self.stroke(figures, step).0, self.ends(figures, step));
            let length = self
                .copies
                .get(step.figure)
                .map_or_else(|| stroke.form.length(), |copy| lengths[copy.part][step.stroke]);
            all_travel += std::mem::replace(&mut head, exit).distance(entry);
            if stroke.purpose.is_cut() {
                work.travel += std::mem::replace(&mut after_cut, exit).distance(entry);
                work.cut_length += length;
                work.pierces += 1;
            } else if matches!(stroke.form, Form::Lettering(_)) {
                work.text_length += length;
            } else {
                work.mark_length += length;
            }
        }
        MachineWork { mark_travel: (all_travel - work.travel).max(0.0), ..work }
    }
}

/// Finishes each layer of a pass before the next, and otherwise keeps the order.
pub fn in_layer_order<'a>(steps: &[PlotStep], stroke: impl Fn(&PlotStep) -> &'a Stroke) -> Vec<PlotStep> {
    let mut firsts = HashMap::new();
    let key = |(place, step): (usize, &PlotStep)| {
        (step.pass, *firsts.entry((step.pass, &stroke(step).style.layer)).or_insert(place), place)
    };
    let mut keys = Vec::from_iter(steps.iter().enumerate().map(key));
    keys.sort_unstable();
    keys.into_iter().map(|(_, _, place)| steps[place]).collect()
}
