//! Closes gaps up to the join tolerance. Only loose ends move, so fine detail that is properly joined stays as drawn.

use super::graph::{Cut, Dart, Exits, Graph, Node};
use crate::geometry::{BoxTree, Point, Segment, Span};
use crate::parts::Refusal;
use crate::parts::groups::Groups;
use crate::parts::stroke::Stroke;
use crate::parts::workshop::{Workshop, around};

/// Neighbours that one loose end is compared with. More than this within the tolerance is a blot, not a corner.
const NEIGHBOURS: usize = 16;
/// In tolerances: how far ends may lie apart that meet at one corner, so that a row of ends cannot shrink to a point.
const CORNER_WIDTH: f64 = 1.5;

impl Graph {
    /// With T-junctions made nodes, every stretch once, and the gaps closed.
    pub fn repaired(strokes: &[Stroke], shop: &mut Workshop) -> Result<Self, Refusal> {
        let mut graph = Self::new(strokes, shop.fine);
        graph.drop_doubles(shop)?;
        // Before dividing, since a shadow's end may happen to lie on its twin.
        graph.drop_shadows(shop)?;
        let undivided = graph.edges.len();
        graph.divide_at_nodes(shop)?;
        if graph.edges.len() > undivided {
            graph.drop_doubles(shop)?;
            graph.drop_shadows(shop)?;
        }
        if !graph.loose_ends().is_empty() {
            graph.close_gaps(shop)?;
        }
        Ok(graph)
    }

    fn close_gaps(&mut self, shop: &mut Workshop) -> Result<(), Refusal> {
        self.join_loose_ends(shop);
        self.drop_doubles(shop)?;
        self.attach_loose_ends(shop)?;
        self.drop_doubles(shop)
    }

    /// Brings together the loose ends that lie near each other, the nearest first.
    fn join_loose_ends(&mut self, shop: &Workshop) {
        let loose = self.loose_ends();
        let points: Vec<_> = loose.iter().map(|dart| self.nodes[self.tail(*dart)].point).collect();
        let mut extents: Vec<_> = points.iter().map(|point| around(*point, 0.0)).collect();
        let (tree, mut pairs) = (BoxTree::new(extents.iter().copied()), Vec::new());
        for (one, point) in points.iter().enumerate() {
            let mut seen = 0;
            tree.find(around(*point, shop.join), |other| {
                let gap = point.distance(points[other]);
                pairs.extend((other > one && gap <= shop.join + shop.fine / 2.0).then_some((gap, one, other)));
                seen += 1;
                seen > NEIGHBOURS
            });
        }
        pairs.sort_by(|one, other| one.0.total_cmp(&other.0));
        let mut corners = Groups::new(loose.len());
        for (gap, one, other) in pairs {
            let (first, second) = (corners.leader(one), corners.leader(other));
            let extent = extents[first].union(extents[second]);
            if first == second || extent.size().max_side() > CORNER_WIDTH * shop.join {
                continue;
            }
            corners.unite(first, second);
            extents[first] = extent;
            let (node, absorbed) = (self.tail(loose[first]), self.tail(loose[second]));
            let ends = self.stroke(loose[one]).zip(self.stroke(loose[other]));
            let point = match ends {
                Some((one, other)) if self.nodes[node].gap == 0.0 => meeting(&one.span, &other.span, shop.join),
                _ => self.nodes[node].point,
            };
            self.nodes[node] = Node { point, gap: gap.max(self.nodes[node].gap).max(self.nodes[absorbed].gap) };
        }
        for (index, dart) in loose.iter().enumerate() {
            self.edges[dart / 2].ends[dart % 2] = self.tail(loose[corners.leader(index)]);
        }
    }

    /// Brings each end that is still loose onto the nearest edge.
    fn attach_loose_ends(&mut self, shop: &mut Workshop) -> Result<(), Refusal> {
        let loose = self.loose_ends();
        if loose.is_empty() {
            return Ok(());
        }
        let exits = self.exits();
        let tree = BoxTree::new(self.edges.iter().map(|edge| edge.stroke.span.bounds()));
        let (mut cuts, mut is_target) = (Vec::new(), vec![false; self.nodes.len()]);
        for dart in loose {
            let node = self.tail(dart);
            let Some(own) = self.own_tip(dart, &exits, 2.0 * shop.join).filter(|_| !is_target[node]) else { continue };
            let (point, mut nearest, mut effort) = (self.nodes[node].point, None, own.len());
            tree.each(around(point, shop.join), |edge| {
                let gap = self.edges[edge].stroke.span.distance_to(point);
                effort += 4;
                if gap <= nearest.map_or(shop.join, |(least, _)| least) && own.binary_search(&edge).is_err() {
                    nearest = Some((gap, edge));
                }
            });
            shop.spend(effort)?;
            let Some((gap, edge)) = nearest else { continue };
            let (span, ends) = (self.edges[edge].stroke.span, self.edges[edge].ends);
            let (place, _) = span.locate(point);
            if place > shop.fine && place < span.reach - shop.fine {
                self.nodes[node] = Node { point: span.point_at(place), gap };
                cuts.push(Cut { edge, place, node });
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
            length -= self.edges[dart / 2].stroke.span.reach;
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
