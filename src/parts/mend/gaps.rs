//! Closes gaps up to the join tolerance. Only loose ends move, so fine detail that is properly joined stays as drawn.

use petgraph::unionfind::UnionFind;

use super::graph::{Dart, Division, Exits, Graph, GraphNode};
use crate::finding::Finding;
use crate::geometry::{BoxTree, Point, Segment, Span};
use crate::parts::chain::CurveSpan;
use crate::parts::context::{ReadContext, around};

/// Neighbours that one loose end is compared with. More than this within the tolerance is a blot, not a corner.
const NEIGHBOURS: usize = 16;
/// In tolerances: how far ends may lie apart that meet at one corner, so that a row of ends cannot shrink to a point.
const CORNER_WIDTH: f64 = 1.5;
/// In kerfs: the lines whose gaps may be a kerf wide. Shorter ones may be lettering or fine detail.
const LONG_LINE: f64 = 5.0;

impl Graph {
    /// With T-junctions made nodes, every stretch once, and the gaps closed.
    pub fn repaired(strokes: &[CurveSpan], context: &mut ReadContext) -> Result<Self, Finding> {
        let mut graph = Self::new(strokes, context.fine());
        graph.drop_doubles(context)?;
        graph.merge_near_junctions(context);
        graph.drop_doubles(context)?;
        // Before dividing, since a near double's end may happen to lie on its twin.
        graph.drop_near_doubles(context)?;
        let undivided = graph.edges.len();
        graph.divide_at_nodes(context)?;
        if graph.edges.len() > undivided {
            graph.drop_doubles(context)?;
            graph.drop_near_doubles(context)?;
        }
        graph.close_gaps(context.join(), 0.0, context)?;
        if context.kerf_gap() > context.join() {
            graph.close_gaps(context.kerf_gap(), LONG_LINE * context.kerf_gap(), context)?;
        }
        graph.node_overshoots(context);
        Ok(graph)
    }

    /// Closes the gaps up to `widest` at the ends of lines that run on for `shortest` without a junction.
    fn close_gaps(&mut self, widest: f64, shortest: f64, context: &mut ReadContext) -> Result<(), Finding> {
        let ends = |graph: &Self| {
            let mut loose = graph.loose_ends();
            if shortest > 0.0 && !loose.is_empty() {
                let exits = graph.exits();
                loose.retain(|dart| graph.own_tip(*dart, &exits, shortest).is_some());
            }
            loose
        };
        let loose = ends(self);
        if loose.is_empty() {
            return Ok(());
        }
        self.join_loose_ends(loose, widest, context);
        self.drop_doubles(context)?;
        self.attach_loose_ends(ends(self), widest, context)?;
        self.drop_doubles(context)
    }

    /// Brings together the loose ends that lie near each other, the nearest first.
    fn join_loose_ends(&mut self, loose: Vec<Dart>, widest: f64, context: &ReadContext) {
        let points: Vec<_> = loose.iter().map(|dart| self.nodes[self.tail(*dart)].point).collect();
        let mut extents: Vec<_> = points.iter().map(|point| around(*point, 0.0)).collect();
        let (tree, mut pairs) = (BoxTree::new(extents.iter().copied()), Vec::new());
        for (one, point) in points.iter().enumerate() {
            let mut seen = 0;
            tree.find(around(*point, widest), |other| {
                let gap = point.distance(points[other]);
                pairs.extend((other > one && gap <= widest + context.fine() / 2.0).then_some((gap, one, other)));
                seen += 1;
                seen > NEIGHBOURS
            });
        }
        pairs.sort_by(|one, other| one.0.total_cmp(&other.0));
        let mut corners = UnionFind::new(loose.len());
        for (gap, one, other) in pairs {
            let (first, second) = (corners.find_mut(one), corners.find_mut(other));
            let extent = extents[first].union(extents[second]);
            if first == second || extent.size().max_side() > CORNER_WIDTH * widest {
                continue;
            }
            corners.union(first, second);
            let leader = corners.find_mut(first);
            extents[leader] = extent;
            let (node, absorbed) = (self.tail(loose[first]), self.tail(loose[second]));
            let ends = self.stroke(loose[one]).zip(self.stroke(loose[other]));
            let point = match ends {
                Some((one, other)) if self.nodes[node].gap == 0.0 => meeting(&one.span, &other.span, widest),
                _ => self.nodes[node].point,
            };
            let (kept, gap) = (self.tail(loose[leader]), gap.max(self.nodes[node].gap).max(self.nodes[absorbed].gap));
            self.nodes[kept] = GraphNode { point, gap };
        }
        for (index, dart) in loose.iter().enumerate() {
            self.edges[dart / 2].ends[dart % 2] = self.tail(loose[corners.find_mut(index)]);
        }
    }

    /// Brings each end that is still loose onto the nearest edge.
    fn attach_loose_ends(&mut self, loose: Vec<Dart>, widest: f64, context: &mut ReadContext) -> Result<(), Finding> {
        if loose.is_empty() {
            return Ok(());
        }
        let exits = self.exits();
        let tree = BoxTree::new(self.edges.iter().map(|edge| edge.stroke.span.bounds()));
        let (mut cuts, mut is_target) = (Vec::new(), vec![false; self.nodes.len()]);
        for dart in loose {
            let node = self.tail(dart);
            let Some(own) = self.own_tip(dart, &exits, 2.0 * widest).filter(|_| !is_target[node]) else {
                continue;
            };
            let (point, mut nearest, mut effort) = (self.nodes[node].point, None, own.len());
            tree.each(around(point, widest), |edge| {
                let gap = self.edges[edge].stroke.span.distance_to(point);
                effort += 4;
                if gap <= nearest.map_or(widest, |(least, _)| least) && own.binary_search(&edge).is_err() {
                    nearest = Some((gap, edge));
                }
            });
            context.spend(effort)?;
            let Some((gap, edge)) = nearest else { continue };
            let (span, ends) = (self.edges[edge].stroke.span, self.edges[edge].ends);
            let (place, _) = span.locate(point);
            if place > context.fine() && place < span.end_parameter() - context.fine() {
                self.nodes[node] = GraphNode { point: span.point_at(place), gap };
                cuts.push(Division { edge, place, node });
            } else {
                let end = ends[usize::from(point.distance(span.segment.end) < point.distance(span.segment.start))];
                (self.nodes[end].gap, is_target[end]) = (gap.max(self.nodes[end].gap), true);
                self.edges[dart / 2].ends[dart % 2] = end;
            }
        }
        self.divide(cuts);
        Ok(())
    }

    /// The sorted edges within `length` of a loose end along its own line. `None` for a stub shorter than that.
    fn own_tip(&self, mut dart: Dart, exits: &Exits, mut length: f64) -> Option<Vec<usize>> {
        let mut edges = Vec::new();
        while edges.len() < self.edges.len() {
            edges.push(dart / 2);
            length -= self.edges[dart / 2].stroke.span.end_parameter();
            if length < 0.0 {
                edges.sort_unstable();
                return Some(edges);
            }
            let [one, other] = exits[self.head(dart)][..] else { break };
            dart = if one == dart ^ 1 { other } else { one };
        }
        None
    }
}

/// Where two spans that start near each other should meet: lines keep their direction if they can, and arcs stay put.
fn meeting(one: &Span, other: &Span, join: f64) -> Point {
    let (Segment { start: first, .. }, Segment { start: second, .. }) = (one.segment, other.segment);
    match (one.segment.is_straight(), other.segment.is_straight()) {
        (true, true) => {
            let (along, across) = (one.direction_at(0.0), other.direction_at(0.0));
            let corner = first + along * ((second - first).cross(across) / along.cross(across));
            let is_near = corner.distance(first) <= join && corner.distance(second) <= join;
            if is_near { corner } else { first.midpoint(second) }
        }
        (true, false) => second,
        (false, true) => first,
        (false, false) => first.midpoint(second),
    }
}
