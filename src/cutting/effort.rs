//! How much work goes into short travel. It is counted in steps and not by the clock, so that a layout always gives the
//! same files.

use super::output::{Figure, Form, OutputSettings};
use super::settings::CutSettings;
use crate::geometry::Unit;
use crate::nest::Placement;

/// Rounds of improvement for a whole plan, and the most for one stop. A round takes about 20 µs.
const ROUNDS: usize = 4000;
const MOST_ROUNDS_PER_STOP: usize = 20;

/// Up to this many vertices and copies, start points are chosen for lead-ins and to keep off loose parts.
const CAREFUL_VERTICES: usize = 100_000;
const CAREFUL_COPIES: usize = 3000;

/// Cuts that may be put in order for the passages of all parts, and cuts that may be measured on their copies.
const PASSAGE_CUTS: usize = 6000;
const MEASURED_CUTS: usize = 400_000;
const MOST_ROUND_ENTRIES: usize = 18;
const MOST_GATES: usize = 5;

/// A circle must be written as two arcs to start anywhere but on its right. CAM programs drill holes or slow down for
/// them only if they are circles, so that is done only from this radius in mm, and in plans of so many copies.
const LEAST_RADIUS: f64 = 5.0;
const LEAST_COPIES: usize = 20;

/// The longest that the rounds take, then what each copy and each contour adds, and what common lines add to a copy.
const SEARCH_SECONDS: f64 = 0.2;
const SEARCH_SECONDS_PER_CONTOUR: f64 = 0.3e-3;
const SECONDS_PER_COPY: f64 = 8e-6;
const SECONDS_PER_CONTOUR: f64 = 1e-6;
const COMMON_LINE_SECONDS_PER_COPY: f64 = 80e-6;

/// The time to keep back for planning so many copies, with so many contours in all.
pub fn planning_seconds(copies: usize, contours: usize, cut: &CutSettings) -> f64 {
    let per_copy = SECONDS_PER_COPY + if cut.common_lines { COMMON_LINE_SECONDS_PER_COPY } else { 0.0 };
    SEARCH_SECONDS.min(SEARCH_SECONDS_PER_CONTOUR * contours as f64)
        + per_copy * copies as f64
        + SECONDS_PER_CONTOUR * contours as f64
}

#[derive(Clone, Copy, Debug)]
pub struct TravelEffort {
    /// Rounds for each stop, in a tour of parts and in a tour of single cuts.
    pub rounds_per_copy: usize,
    pub rounds_per_cut: usize,
    /// Whether each copy's neighbours are looked at.
    pub is_careful: bool,
    /// Of the circles whose start point may be chosen.
    pub least_radius: f64,
    kinds: usize,
    cuts: usize,
}

impl TravelEffort {
    /// `copies` are those of the different patterns.
    pub fn new<'a>(
        figures: &[Figure],
        copies: impl Iterator<Item = &'a Placement>,
        output: &OutputSettings,
        unit: Unit,
    ) -> Self {
        let size = |figure: &Figure| {
            let cuts = figure.strokes.iter().filter(|stroke| stroke.purpose.is_cut());
            let vertices = |form: &Form| if let Form::Path(path) = form { path.vertices.len() } else { 4 };
            [1, cuts.clone().count(), cuts.map(|stroke| vertices(&stroke.form)).sum()]
        };
        let sizes = Vec::from_iter(figures.iter().map(size));
        let add = |sum: [usize; 3], copy: &Placement| [0, 1, 2].map(|index| sum[index] + sizes[copy.part][index]);
        let [copies, cuts, vertices] = copies.fold([0; 3], add).map(|count| count.max(1));
        Self {
            rounds_per_copy: (ROUNDS / copies).min(MOST_ROUNDS_PER_STOP),
            rounds_per_cut: (ROUNDS / cuts).min(MOST_ROUNDS_PER_STOP),
            is_careful: copies <= CAREFUL_COPIES && vertices <= CAREFUL_VERTICES,
            least_radius: match output {
                // Then circles are written as arcs anyway.
                _ if output.lines_and_arcs || (output.clockwise && !output.keep_circles) => 0.0,
                _ if output.keep_circles || copies < LEAST_COPIES => f64::INFINITY,
                _ => LEAST_RADIUS / unit.millimetres(),
            },
            kinds: figures.len().max(1),
            cuts,
        }
    }

    /// How many start points an outline is given.
    pub fn outline_starts(&self) -> usize {
        if self.is_careful { 16 } else { 4 }
    }

    /// How many start points a hole is given, whose length is this share of its outline's.
    pub fn hole_starts(&self, share: f64) -> usize {
        let least = if self.is_careful && self.cuts <= PASSAGE_CUTS { 6 } else { 1 };
        ((2.0 * share * self.outline_starts() as f64) as usize).clamp(least, 12)
    }

    /// At how many of its holes a part may be entered to go round them all.
    pub fn round_entries(&self) -> usize {
        if self.is_careful { (MEASURED_CUTS / 4 / self.cuts).min(MOST_ROUND_ENTRIES) } else { 0 }
    }

    /// From how many sides a part with so many holes and slits may be entered and left.
    pub fn gates(&self, inner_cuts: usize) -> usize {
        let passages = (PASSAGE_CUTS / self.kinds / inner_cuts.max(1)).min(MEASURED_CUTS / self.cuts);
        passages.isqrt().clamp(1, if self.is_careful { MOST_GATES } else { 2 })
    }
}
