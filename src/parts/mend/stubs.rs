//! Lines that run a little past the corner at which they should end.

use super::graph::{Division, Graph, GraphNode};
use crate::geometry::{BoxTree, Point};
use crate::parts::chain::{self, CurveSpan};
use crate::parts::context::{ReadContext, around};
use crate::parts::ring::TracedRing;

/// In kerfs: how far two lines may run past each other and still make a corner.
const OVERSHOOT: f64 = 10.0;
/// That is also at most this share of each, or the two lines of a centre mark would count.
const OVERSHOOT_SHARE: f64 = 0.25;
/// More ends than this around one are lettering or hatching.
const NEIGHBOURS: usize = 8;
/// In kerfs: the longest stub that runs on from a contour. A relief cut in sheet metal is longer.
const STUB: f64 = 3.4;
/// The sine of the widest angle at which a stub still runs on in line.
const IN_LINE: f64 = 0.1;

impl Graph {
    /// Makes a node wherever two lines cross just before both end.
    pub(super) fn node_overshoots(&mut self, context: &ReadContext) {
        let reach = OVERSHOOT * context.kerf();
        let loose = self.loose_ends();
        let tip = |end: usize| self.nodes[self.tail(loose[end])].point;
        let span = |end: usize| &self.edges[loose[end] / 2].stroke.span;
        let around_tip = |end: usize| around(tip(end), reach.min(OVERSHOOT_SHARE * span(end).end_parameter()));
        let is_near = |end: usize, point: Point| {
            tip(end).distance(point) > context.fine()
                && around_tip(end).contains(point)
                && span(end).distance_to(point) <= context.fine()
        };
        let tree = BoxTree::new((0..loose.len()).map(around_tip));
        let mut corners = Vec::new();
        let mut near = Vec::new();
        for one in 0..loose.len() {
            near.clear();
            let is_crowded = tree.find(around_tip(one), |other| {
                near.push(other);
                near.len() > NEIGHBOURS
            });
            for &other in near.iter().filter(|other| is_crowded.is_none() && loose[**other] / 2 > loose[one] / 2) {
                let mut points = span(one).crossings(span(other), 0.0).map(|place| span(one).point_at(place));
                let corner = points.find(|point| is_near(one, *point) && is_near(other, *point));
                corners.extend(corner.map(|point| (point, [one, other])));
            }
        }
        // A line that crosses several others near its end belongs to a pattern, such as hatching.
        let mut counts = vec![0; loose.len()];
        corners.iter().flat_map(|(_, ends)| ends).for_each(|end| counts[*end] += 1);
        corners.retain(|(_, ends)| ends.iter().all(|end| counts[*end] == 1));
        let mut cuts = Vec::new();
        for (node, (point, ends)) in (self.nodes.len()..).zip(&corners) {
            cuts.extend(ends.map(|end| Division { edge: loose[end] / 2, place: span(end).locate(*point).0, node }));
        }
        self.nodes.extend(corners.into_iter().map(|(point, _)| GraphNode { point, gap: 0.0 }));
        self.divide(cuts);
    }
}

/// Takes the stubs that stand on a ring out of `open`, and gives their places. `boxes` are those of the `rings`.
pub(super) fn trim(
    open: &mut Vec<CurveSpan>,
    rings: &[TracedRing],
    boxes: &BoxTree,
    context: &ReadContext,
) -> Vec<Point> {
    let longest = STUB * context.kerf();
    if open.iter().all(|stroke| stroke.span.end_parameter() > longest) {
        return Vec::new();
    }
    let ends = BoxTree::new(open.iter().flat_map(|stroke| [stroke.start(), stroke.end()]).map(|end| around(end, 0.0)));
    let is_stub = |(index, stroke): (usize, &CurveSpan)| {
        let length = chain::length(&[*stroke]);
        let stands_on_ring = |foot: Point| {
            let runs_on = |ring: &TracedRing| {
                let is_in_line = |span: usize| {
                    let span = &ring.boundary.spans[span];
                    let turn = span.direction_at(span.locate(foot).0).cross(stroke.span.direction_at(0.0));
                    span.distance_to(foot) <= context.join() && (turn.abs() <= IN_LINE || length <= context.kerf())
                };
                ring.boundary.tree.find(around(foot, context.join()), is_in_line).is_some()
            };
            boxes.find(around(foot, context.join()), |ring| runs_on(&rings[ring])).is_some()
        };
        let is_free = |tip: Point| ends.find(around(tip, context.fine()), |end| end / 2 != index).is_none();
        let both_ways = [(stroke.start(), stroke.end()), (stroke.end(), stroke.start())];
        length <= longest && both_ways.into_iter().any(|(foot, tip)| is_free(tip) && stands_on_ring(foot))
    };
    let are_stubs: Vec<_> = open.iter().enumerate().map(is_stub).collect();
    let mut are_stubs = are_stubs.into_iter();
    open.extract_if(.., |_| are_stubs.next() == Some(true)).map(|stub| stub.middle()).collect()
}
