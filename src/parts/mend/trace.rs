//! Joins curves into rings.
//!
//! A closed curve stays a contour of its own, even where it touches others. Loose lines are joined first within
//! their layer and colour, so that a dimension or an engraving which ends on an outline cannot become part of it,
//! and only then across them.

use indexmap::IndexMap;

use super::graph::{Graph, GraphNode};
use super::self_overlap::{self, Resolved};
use super::untangle::{Untangled, untangle};
use crate::finding::{Code, Finding};
use crate::parts::Curve;
use crate::parts::chain::{self, CurveSpan};
use crate::parts::context::ReadContext;
use crate::parts::ring::TracedRing;

const GAP_CLOSED: Code = Code::note("gap-closed");
pub const DOUBLED_LINE: Code = Code::note("doubled-line");
const OVERLAP_MENDED: Code = Code::note("overlap-mended");
const KNOT_REMOVED: Code = Code::note("knot-removed");
pub const SPECK_DROPPED: Code = Code::note("speck-dropped");

/// In fine tolerances: vertices nearer than this are one, and a contour smaller than that is a speck.
const REPEATED_VERTEX: f64 = 0.1;
const SPECK: f64 = 10.0;
/// A knot or a sliver has no more than this share of the area of its contour.
const SLIVER_SHARE: f64 = 0.05;
/// In kerfs: a knot that is longer may be a slit or a notch, and is kept as an open line.
const LONGEST_KNOT: f64 = 2.0;

#[derive(Default)]
pub struct Traced {
    pub rings: Vec<TracedRing>,
    pub open: Vec<CurveSpan>,
    /// Kept apart until all is joined, or they would close again.
    knots: Vec<CurveSpan>,
}

/// Traces the curves at the indices `cut`. In a file that is `in_cut_order` each contour's lines follow each other,
/// which tells apart the parts that share an edge.
pub fn trace(
    curves: &[Curve],
    cut: impl Iterator<Item = usize>,
    in_cut_order: bool,
    context: &mut ReadContext,
) -> Result<Traced, Finding> {
    let mut traced = Traced::default();
    let mut loose = IndexMap::<_, Vec<CurveSpan>>::new();
    for index in cut {
        let Curve { path, style, .. } = &curves[index];
        let mut path = path.clone();
        if let [first, _, .., last] = path.vertices[..]
            && first.point.distance(last.point) <= context.fine()
            && (!path.closed || last.bulge.abs() <= 1.0)
        {
            path.vertices.pop();
            path.closed = true;
        }
        let strokes = CurveSpan::of(&path, index, REPEATED_VERTEX * context.fine());
        if strokes.is_empty() {
            context.report(SPECK_DROPPED, path.bounds().center(), "dropped a piece of no length");
        } else if path.closed {
            traced.add_closed(strokes, context)?;
        } else {
            let run = loose.entry(style).or_default();
            run.extend(strokes);
            let is_joined = |one: &CurveSpan, next: &CurveSpan| one.end().distance(next.start()) <= context.fine();
            if in_cut_order && is_joined(&run[run.len() - 1], &run[0]) && run.is_sorted_by(is_joined) {
                traced.add_loose(&std::mem::take(run), context)?;
            }
        }
    }
    for strokes in loose.values() {
        traced.add_loose(strokes, context)?;
    }
    if loose.len() > 1 {
        let left_over = std::mem::take(&mut traced.open);
        traced.add_loose(&left_over, context)?;
    }
    traced.open.append(&mut traced.knots);
    Ok(traced)
}

/// Only the rings that the curves at these indices make.
pub fn rings(
    curves: &[Curve],
    indices: impl Iterator<Item = usize>,
    context: &mut ReadContext,
) -> Result<Vec<TracedRing>, Finding> {
    Ok(trace(curves, indices, false, context)?.rings)
}

/// The ring along a closed chain, without its spurs and knots. `None` if it has nothing else.
pub fn untangled_ring(strokes: Vec<CurveSpan>, context: &mut ReadContext) -> Result<Option<TracedRing>, Finding> {
    let Untangled { strokes, crossing, .. } = untangle(strokes, context)?;
    Ok((!strokes.is_empty()).then(|| TracedRing::new(strokes, crossing)))
}

impl Traced {
    fn add_closed(&mut self, strokes: Vec<CurveSpan>, context: &mut ReadContext) -> Result<(), Finding> {
        let untangled = untangle(strokes, context)?;
        if untangled.crossing.is_some() && only_touches_itself(&untangled.strokes, context)? {
            let strokes: Vec<_> = untangled.knots.into_iter().flatten().chain(untangled.strokes).collect();
            return self.add_loose(&strokes, context);
        }
        self.add(untangled, false, context)
    }

    fn add_loose(&mut self, strokes: &[CurveSpan], context: &mut ReadContext) -> Result<(), Finding> {
        let graph = Graph::repaired(strokes, context)?;
        graph.doubled.iter().for_each(|place| context.report(DOUBLED_LINE, *place, "dropped a doubled line"));
        let (mut is_open, exits) = (vec![true; graph.edges.len()], graph.exits());
        let (cycles, mut largest_at) = (graph.cycles(context)?, vec![0.0; graph.nodes.len()]);
        for cycle in &cycles {
            let area = graph.area(cycle).abs();
            cycle.iter().for_each(|dart| largest_at[graph.tail(*dart)] = area.max(largest_at[graph.tail(*dart)]));
        }
        for cycle in cycles {
            for &dart in &cycle {
                is_open[dart / 2] = false;
                let GraphNode { point, gap } = graph.nodes[graph.tail(dart)];
                if gap > 0.0 {
                    context.report(GAP_CLOSED, point, format!("closed a {} gap", context.length(gap)));
                }
            }
            let strokes = graph.strokes(&cycle);
            let hangs_on_larger =
                |area: f64| cycle.iter().any(|dart| area < SLIVER_SHARE * largest_at[graph.tail(*dart)]);
            if chain::mean_width(&strokes) <= context.kerf() && hangs_on_larger(graph.area(&cycle).abs()) {
                self.add_knot(strokes, context);
            } else {
                self.add(untangle(strokes, context)?, graph.is_field(&cycle, &exits), context)?;
            }
        }
        self.open.extend(graph.edges.iter().zip(is_open).filter(|(_, is_open)| *is_open).map(|(edge, _)| edge.stroke));
        Ok(())
    }

    fn add_knot(&mut self, knot: Vec<CurveSpan>, context: &mut ReadContext) {
        let Some(first) = knot.first() else { return };
        context.report(KNOT_REMOVED, first.start(), "took a spur or knot out of the contour");
        if chain::bounds(&knot).size().max_side() > LONGEST_KNOT * context.kerf() {
            self.knots.extend(knot);
        }
    }

    fn add(
        &mut self,
        Untangled { strokes, knots, crossing }: Untangled,
        is_field: bool,
        context: &mut ReadContext,
    ) -> Result<(), Finding> {
        knots.into_iter().for_each(|knot| self.add_knot(knot, context));
        if let Some(place) = crossing
            && let Some(Resolved { contours, open }) = self_overlap::resolve(&strokes, context)?
        {
            context.report(OVERLAP_MENDED, place, "mended a contour that overlaps itself by a kerf");
            for contour in contours {
                self.rings.extend(untangled_ring(contour, context)?);
            }
            for line in Graph::new(&open, context.fine()).chains(|_, _| true) {
                self.add_knot(line, context);
            }
            return Ok(());
        }
        let bounds = chain::bounds(&strokes);
        if bounds.size().max_side() <= SPECK * context.fine() {
            context.report(SPECK_DROPPED, bounds.center(), "dropped a speck too small to cut");
        } else if crossing.is_none()
            && chain::signed_area(&strokes).abs() <= context.fine() * chain::length(&strokes) / 2.0
        {
            self.open.extend(strokes);
        } else {
            self.rings.push(TracedRing { is_field, ..TracedRing::new(strokes, crossing) });
        }
        Ok(())
    }
}

/// Whether a contour that meets itself falls into clean ones that bound the same area: it is pinched, goes round
/// twice, or reaches a hole along a slit. The halves of a figure of eight cancel each other instead.
fn only_touches_itself(strokes: &[CurveSpan], context: &mut ReadContext) -> Result<bool, Finding> {
    let (graph, mut areas) = (Graph::tidy(strokes, context)?, Vec::new());
    let cycles = graph.cycles(context)?;
    for cycle in &cycles {
        let untangled = untangle(graph.strokes(cycle), context)?;
        if untangled.crossing.is_some() {
            return Ok(false);
        }
        areas.push(chain::signed_area(&untangled.strokes).abs());
    }
    let (drawn, all) = (chain::signed_area(strokes).abs(), areas.iter().sum::<f64>());
    let with_holes = 2.0 * areas.iter().copied().fold(0.0, f64::max) - all;
    let is_near = |area: f64| (drawn - area).abs() <= context.fine() * chain::length(strokes);
    Ok(is_near(all) || is_near(2.0 * all) || (graph.outer_cycles().len() == 1 && is_near(with_holes)))
}
