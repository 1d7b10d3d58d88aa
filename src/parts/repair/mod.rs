//! From curves to closed contours and the open lines that are left over.
//!
//! A closed curve stays a contour of its own, even where it touches others. Loose lines are joined first within
//! their layer and colour, so that a dimension or an engraving which ends on an outline cannot become part of it,
//! and only then across them.

mod cycles;
mod gaps;
mod graph;
mod shadows;
mod untangle;

use std::collections::HashMap;

use graph::Cut;
pub use graph::{Edge, Graph};
pub use untangle::APPROACH_EFFORT;
use untangle::{Untangled, untangle};

use super::ring::Ring;
use super::stroke::{self, Stroke};
use super::workshop::Workshop;
use super::{Curve, Refusal};
use crate::geometry::{BoxTree, Point};

/// In fine tolerances: vertices nearer than this are one, and a contour smaller than that is a speck.
const REPEATED_VERTEX: f64 = 0.1;
const SPECK: f64 = 10.0;

#[derive(Default)]
pub struct Traced {
    pub rings: Vec<Ring>,
    pub open: Vec<Stroke>,
}

/// Traces the curves at the indices `cut`. In a file that is `in_cut_order` each contour's lines follow each other,
/// which tells apart the parts that share an edge.
pub fn trace(curves: &[Curve], cut: &[usize], in_cut_order: bool, shop: &mut Workshop) -> Result<Traced, Refusal> {
    let (mut traced, mut by_style, mut loose) = (Traced::default(), HashMap::new(), Vec::<Vec<Stroke>>::new());
    for &index in cut {
        let Curve { path, style, .. } = &curves[index];
        let mut path = path.clone();
        if let [first, _, .., last] = path.vertices[..]
            && first.point.distance(last.point) <= shop.fine
            && (!path.closed || last.bulge.abs() <= 1.0)
        {
            path.vertices.pop();
            path.closed = true;
        }
        let strokes = Stroke::of(&path, index, REPEATED_VERTEX * shop.fine);
        if strokes.is_empty() {
            shop.warn("pieces of no length", |shop| {
                format!("dropped a piece of no length at {}", shop.place(path.bounds().center()))
            });
        } else if path.closed {
            traced.add_closed(strokes, shop)?;
        } else {
            let group = *by_style.entry(style).or_insert(loose.len());
            loose.resize_with(loose.len().max(group + 1), Vec::new);
            let run = &mut loose[group];
            run.extend(strokes);
            let is_joined = |one: &Stroke, next: &Stroke| one.end().distance(next.start()) <= shop.fine;
            if in_cut_order && is_joined(&run[run.len() - 1], &run[0]) && run.is_sorted_by(is_joined) {
                traced.add_loose(&std::mem::take(run), shop)?;
            }
        }
    }
    for strokes in &loose {
        traced.add_loose(strokes, shop)?;
    }
    if loose.len() > 1 {
        let left_over = std::mem::take(&mut traced.open);
        traced.add_loose(&left_over, shop)?;
    }
    Ok(traced)
}

/// The contours round the area that the given ones cover together.
pub fn unite(rings: &[&Ring], shop: &mut Workshop) -> Result<Vec<Ring>, Refusal> {
    let strokes: Vec<_> = rings.iter().flat_map(|ring| ring.strokes.iter().copied()).collect();
    let tree = BoxTree::new(strokes.iter().map(|stroke| stroke.span.bounds()));
    let mut pieces = Vec::new();
    for stroke in &strokes {
        let (mut places, mut effort) = (vec![0.0, stroke.span.reach], 0);
        tree.each(stroke.span.bounds(), |other| {
            let (other, span) = (&strokes[other].span, &stroke.span);
            // Spans on one line or circle would give crossings anywhere; their ends divide each other below.
            let is_crossing = |place: &f64| {
                let (point, direction) = (span.point_at(*place), span.direction_at(*place));
                other.distance_to(point) <= shop.fine
                    && direction.cross(other.direction_at(other.locate(point).0)).abs() > 1e-6
            };
            places.extend(span.crossings(other, 0.0).filter(is_crossing));
            effort += APPROACH_EFFORT;
        });
        shop.spend(effort + Cut::EFFORT * (places.len() - 2))?;
        places.sort_by(f64::total_cmp);
        pieces.extend(places.windows(2).filter_map(|ends| stroke.between(ends[0], ends[1])));
    }
    let graph = tidy_graph(&pieces, shop)?;
    let mut united = Vec::new();
    for cycle in graph.outer_cycles() {
        let Untangled { strokes, crossing, .. } = untangle(graph.strokes(&cycle), shop)?;
        united.extend((!strokes.is_empty()).then(|| Ring::new(strokes, crossing)));
    }
    Ok(united)
}

/// With T-junctions made nodes, and every stretch once.
fn tidy_graph(strokes: &[Stroke], shop: &mut Workshop) -> Result<Graph, Refusal> {
    let mut graph = Graph::new(strokes, shop.fine);
    graph.drop_doubles(shop)?;
    graph.divide_at_nodes(shop)?;
    graph.drop_doubles(shop)?;
    Ok(graph)
}

pub fn warn_doubled(place: Point, shop: &mut Workshop) {
    shop.warn("doubled lines", |shop| format!("dropped a doubled line at {}", shop.place(place)));
}

impl Traced {
    fn add_closed(&mut self, strokes: Vec<Stroke>, shop: &mut Workshop) -> Result<(), Refusal> {
        let untangled = untangle(strokes, shop)?;
        if untangled.crossing.is_some() && only_touches_itself(&untangled.strokes, shop)? {
            let strokes: Vec<_> = untangled.knots.into_iter().flatten().chain(untangled.strokes).collect();
            return self.add_loose(&strokes, shop);
        }
        self.add(untangled, false, shop);
        Ok(())
    }

    fn add_loose(&mut self, strokes: &[Stroke], shop: &mut Workshop) -> Result<(), Refusal> {
        let graph = Graph::repaired(strokes, shop)?;
        graph.doubled.iter().for_each(|place| warn_doubled(*place, shop));
        let (mut is_open, exits) = (vec![true; graph.edges.len()], graph.exits());
        for cycle in graph.cycles(shop)? {
            for &dart in &cycle {
                is_open[dart / 2] = false;
                let graph::Node { point, gap } = graph.nodes[graph.tail(dart)];
                if gap > 0.0 {
                    shop.warn("gaps", |shop| format!("closed a {} gap at {}", shop.length(gap), shop.place(point)));
                }
            }
            let untangled = untangle(graph.strokes(&cycle), shop)?;
            self.add(untangled, graph.is_field(&cycle, &exits), shop);
        }
        self.open.extend(graph.edges.iter().zip(is_open).filter(|(_, is_open)| *is_open).map(|(edge, _)| edge.stroke));
        Ok(())
    }

    fn add(&mut self, Untangled { strokes, knots, crossing }: Untangled, is_field: bool, shop: &mut Workshop) {
        for knot in knots.into_iter().filter(|knot| !knot.is_empty()) {
            let place = knot[0].start();
            shop.warn("spurs and knots", |shop| {
                format!("took a spur or knot out of the contour at {}", shop.place(place))
            });
            // A long one may be a slit or a notch, which the part should keep as a mark.
            if stroke::length(&knot) > 4.0 * shop.join {
                self.open.extend(knot);
            }
        }
        let bounds = stroke::bounds(&strokes);
        if bounds.size().max_side() <= SPECK * shop.fine {
            shop.warn("specks", |shop| format!("dropped a speck too small to cut at {}", shop.place(bounds.center())));
        } else if crossing.is_none()
            && stroke::signed_area(&strokes).abs() <= shop.fine * stroke::length(&strokes) / 2.0
        {
            self.open.extend(strokes);
        } else {
            self.rings.push(Ring { is_field, ..Ring::new(strokes, crossing) });
        }
    }
}

/// Whether a contour that meets itself falls into clean ones that bound the same area: it is pinched, goes round
/// twice, or reaches a hole along a slit. The halves of a figure of eight cancel each other instead.
fn only_touches_itself(strokes: &[Stroke], shop: &mut Workshop) -> Result<bool, Refusal> {
    let (graph, mut areas) = (tidy_graph(strokes, shop)?, Vec::new());
    let cycles = graph.cycles(shop)?;
    for cycle in &cycles {
        let untangled = untangle(graph.strokes(cycle), shop)?;
        if untangled.crossing.is_some() {
            return Ok(false);
        }
        areas.push(stroke::signed_area(&untangled.strokes).abs());
    }
    let (drawn, all) = (stroke::signed_area(strokes).abs(), areas.iter().sum::<f64>());
    let with_holes = 2.0 * areas.iter().copied().fold(0.0, f64::max) - all;
    let is_near = |area: f64| (drawn - area).abs() <= shop.fine * stroke::length(strokes);
    Ok(is_near(all) || is_near(2.0 * all) || (graph.outer_cycles().len() == 1 && is_near(with_holes)))
}
