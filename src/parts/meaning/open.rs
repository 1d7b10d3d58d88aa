//! Tells an outline or a hole that was left open from lines that were never meant to close.
//!
//! Each loose end is bridged to the nearest other, however far. What then forms a contour is judged by how much of
//! it is missing.

use petgraph::unionfind::UnionFind;

use crate::finding::{Code, Finding};
use crate::geometry::{BoxTree, Path, Point, Rect, Vertex};
use crate::parts::chain::{self, CurveSpan};
use crate::parts::context::{ReadContext, around};
use crate::parts::mend::{Graph, GraphEdge};
use crate::parts::ring::{RingSide, TracedRing};
use crate::parts::rules::evidence::Evidence;
use crate::parts::rules::frame::DrawingFrame;

pub const OPEN_OUTLINE: Code = Code::error("open-outline");
pub const OPEN_HOLE: Code = Code::error("open-hole");

/// Gaps up to this share of the drawn length leave no doubt that a contour was meant. A letter C has more.
const NEARLY_CLOSED: f64 = 0.05;
/// The widest gap that is bridged, as a share of the line's length: a rectangle without one side is still an outline.
const WIDEST_GAP: f64 = 0.75;
/// Between two lines the gap must be smaller, or any two lines side by side would make a contour.
const WIDEST_GAP_BETWEEN: f64 = 0.1;
/// Beside a part, a line that is far from closed counts as lettering or an arrow up to this share of the part's size.
pub const ANNOTATION: f64 = 0.1;
/// Stands for the curve of a bridge.
const BRIDGE: usize = usize::MAX;

type Gap = [Point; 2];

/// The rings that are cut.
pub struct CutRings<'a> {
    rings: Vec<&'a TracedRing>,
    tree: BoxTree,
}

/// Open lines, with bridges over their gaps.
struct Bridged {
    graph: Graph,
    /// Of the nodes that are connected.
    groups: UnionFind<usize>,
    /// The ends that are on a ring or have no partner.
    ends: Vec<usize>,
}

/// Lines that make a contour once their gaps are bridged.
pub struct OpenContour {
    /// With the bridges.
    pub ring: TracedRing,
    pub gaps: Vec<Gap>,
}

impl OpenContour {
    pub fn drawn(&self) -> impl Iterator<Item = CurveSpan> {
        self.ring.strokes.iter().copied().filter(|stroke| stroke.curve != BRIDGE)
    }

    pub fn is_nearly_closed(&self) -> bool {
        self.missing() <= NEARLY_CLOSED
    }

    /// The gaps' share of its length.
    fn missing(&self) -> f64 {
        self.gaps.iter().map(width).sum::<f64>() / chain::length(&self.ring.strokes)
    }
}

/// The open lines, each once, without those that belong to a frame.
pub fn lines(evidence: Evidence, frames: &[DrawingFrame], context: &mut ReadContext) -> Result<Graph, Finding> {
    let mut graph = Graph::new(evidence.open, context.fine());
    graph.drop_doubles(context)?;
    frames.iter().try_for_each(|frame| frame.remove_lines(&mut graph, evidence.piece, context))?;
    Ok(graph)
}

impl<'a> CutRings<'a> {
    pub fn new(rings: Vec<&'a TracedRing>) -> Self {
        Self { tree: BoxTree::new(rings.iter().map(|ring| ring.bounds)), rings }
    }

    pub fn nearly_closed(&self, strokes: &[CurveSpan], context: &mut ReadContext) -> Result<Vec<OpenContour>, Finding> {
        let mut contours = self.contours(strokes, NEARLY_CLOSED, context)?;
        contours.retain(|contour| {
            let widest = contour.gaps.iter().map(width).fold(0.0, f64::max);
            // Not the strip between two slits, nor the field between bend lines that stop short of the corners.
            let is_wide = contour.ring.area > 0.6 * widest * chain::length(&contour.ring.strokes);
            let is_only_lines = 2 * contour.gaps.len() == contour.ring.strokes.len() && widest > 10.0 * context.join();
            contour.is_nearly_closed() && is_wide && !is_only_lines
        });
        Ok(contours)
    }

    /// The contours that miss more than those, up to one side of a rectangle.
    pub fn wide_open(&self, strokes: &[CurveSpan], context: &mut ReadContext) -> Result<Vec<OpenContour>, Finding> {
        let mut contours = self.contours(strokes, WIDEST_GAP, context)?;
        contours.retain(|contour| !contour.is_nearly_closed());
        Ok(contours)
    }

    fn contours(
        &self,
        strokes: &[CurveSpan],
        share: f64,
        context: &mut ReadContext,
    ) -> Result<Vec<OpenContour>, Finding> {
        let graph = self.bridge(strokes, share, context)?.graph;
        let contour = |strokes: Vec<CurveSpan>| {
            let gaps = gaps(&strokes);
            (!gaps.is_empty()).then(|| OpenContour { gaps, ring: TracedRing::new(strokes, None) })
        };
        Ok(graph.outer_cycles().iter().map(|cycle| graph.strokes(cycle)).filter_map(contour).collect())
    }

    /// Refuses the drawing if the lines inside its parts are a hole that is open.
    pub fn check_inside(&self, strokes: &[CurveSpan], context: &mut ReadContext) -> Result<(), Finding> {
        let first = self.nearly_closed(strokes, context)?.into_iter().next();
        first.map_or(Ok(()), |hole| Err(refusal(OPEN_HOLE, hole.gaps, context)))
    }

    /// Refuses the drawing if the lines outside its parts are an outline that is open.
    pub fn check_outside(&self, strokes: &[CurveSpan], context: &mut ReadContext) -> Result<(), Finding> {
        // Narrow gaps first, or the way from one spur to the next would be reported as the gap.
        self.check_contours(&self.bridge(strokes, NEARLY_CLOSED, context)?.graph, context)?;
        let bridged = self.bridge(strokes, WIDEST_GAP, context)?;
        self.check_contours(&bridged.graph, context)?;
        self.check_remains(bridged, strokes, context)
    }

    fn check_contours(&self, graph: &Graph, context: &ReadContext) -> Result<(), Finding> {
        let largest = self.rings.iter().map(|ring| ring.bounds.size().max_side()).fold(0.0, f64::max);
        let mut open = Vec::new();
        for cycle in graph.outer_cycles() {
            let contour = graph.strokes(&cycle);
            let (gaps, bounds) = (gaps(&contour), chain::bounds(&contour));
            let is_nearly_closed = gaps.iter().map(width).sum::<f64>() <= NEARLY_CLOSED * chain::length(&contour);
            if is_nearly_closed || bounds.size().max_side() >= ANNOTATION * largest || self.lie_within(bounds, context)
            {
                open.extend(gaps);
            }
        }
        if open.is_empty() { Ok(()) } else { Err(refusal(OPEN_OUTLINE, open, context)) }
    }

    /// Looks for the remains of an outline that even the bridges do not close.
    fn check_remains(&self, bridged: Bridged, strokes: &[CurveSpan], context: &ReadContext) -> Result<(), Finding> {
        let Bridged { graph, mut groups, ends } = bridged;
        let mut lines = vec![(Vec::new(), Vec::new()); graph.nodes.len()];
        graph.edges.iter().for_each(|edge| lines[groups.find_mut(edge.ends[0])].0.push(edge.stroke));
        ends.iter().for_each(|end| lines[groups.find_mut(*end)].1.push(graph.nodes[*end].point));
        for (line, ends) in lines.iter().filter(|(line, _)| line.len() > 1) {
            let mut open = gaps(line);
            if let Some(landings) = self.landings(line, ends, context) {
                open.extend(landings);
            } else if !self.lie_within(chain::bounds(line), context) {
                continue;
            }
            if open.is_empty() {
                open.extend(nearest_pair(ends));
            }
            return Err(refusal(OPEN_OUTLINE, open, context));
        }
        // An outline that has lost several sides still lies all round its holes, and is longer than any of them.
        let bounds = chain::bounds(strokes).inflate(-context.join(), -context.join());
        let is_hole = |ring: &&TracedRing| {
            bounds.contains_rect(ring.bounds) && 2.0 * chain::length(&ring.strokes) < chain::length(strokes)
        };
        if !strokes.is_empty()
            && self.rings.first().is_none_or(is_hole)
            && self.rings.iter().all(|ring| bounds.contains_rect(ring.bounds))
        {
            let ends: Vec<_> = ends.iter().map(|end| graph.nodes[*end].point).collect();
            let bridges = gaps(&graph.edges.iter().map(|edge| edge.stroke).collect::<Vec<_>>());
            return Err(refusal(
                OPEN_OUTLINE,
                if bridges.is_empty() { nearest_pair(&ends).into_iter().collect() } else { bridges },
                context,
            ));
        }
        Ok(())
    }

    /// Whether some ring lies well inside `bounds`.
    fn lie_within(&self, bounds: Rect, context: &ReadContext) -> bool {
        let inner = bounds.inflate(-context.join(), -context.join());
        self.tree.find(bounds, |ring| inner.contains_rect(self.rings[ring].bounds)).is_some()
    }

    fn nearest_point(&self, point: Point, distance: f64) -> Option<Point> {
        let mut found = None;
        self.tree.find(around(point, distance), |ring| {
            found = self.rings[ring].boundary.span_near(point, distance);
            found.is_some()
        });
        found.map(|span| span.segment.nearest_point(point))
    }

    /// The gaps of a line that leaves a ring and comes back to it: a flange whose outline is open, beyond a bend line.
    fn landings(&self, line: &[CurveSpan], ends: &[Point], context: &ReadContext) -> Option<Vec<Gap>> {
        let (on, off): (Vec<Point>, Vec<Point>) =
            ends.iter().partition(|end| self.nearest_point(**end, context.join()).is_some());
        let reach = NEARLY_CLOSED * chain::length(line);
        let near: Vec<_> = off.iter().filter_map(|end| Some([*end, self.nearest_point(*end, reach)?])).collect();
        // A dimension's lines run on past each other, so it has ends to spare.
        (!on.is_empty() && on.len() + near.len() >= 2 && off.len() <= near.len() + 1).then_some(near)
    }

    /// Bridges gaps up to `share` of their line's length.
    fn bridge(&self, strokes: &[CurveSpan], share: f64, context: &mut ReadContext) -> Result<Bridged, Finding> {
        let mut graph = Graph::repaired(strokes, context)?;
        let (mut groups, mut lengths) = (UnionFind::new(graph.nodes.len()), vec![0.0; graph.nodes.len()]);
        for edge in &graph.edges {
            groups.union(edge.ends[0], edge.ends[1]);
        }
        let group: Vec<_> = (0..graph.nodes.len()).map(|node| groups.find_mut(node)).collect();
        graph.edges.iter().for_each(|edge| lengths[group[edge.ends[0]]] += edge.stroke.span.segment.length());
        let is_on_ring = |node: &usize| {
            let point = graph.nodes[*node].point;
            self.tree
                .find(around(point, context.join()), |ring| {
                    self.rings[ring].side(point, context.join()) == RingSide::Along
                })
                .is_some()
        };
        let (mut ends, loose): (Vec<_>, Vec<_>) =
            graph.loose_ends().into_iter().map(|dart| graph.tail(dart)).partition(is_on_ring);
        let points: Vec<_> = loose.iter().map(|node| graph.nodes[*node].point).collect();
        let along = graph.distances_along();
        let widest = |one: usize, other: usize| match [group[loose[one]], group[loose[other]]] {
            // Going by the way from end to end keeps neighbouring spurs from being bridged.
            [own, theirs] if own == theirs => share * (along[loose[one]] - along[loose[other]]).abs(),
            [own, theirs] => share.min(WIDEST_GAP_BETWEEN) * (lengths[own] + lengths[theirs]),
        };
        let farthest = |end: usize| (share * lengths[group[loose[end]]]).max(100.0 * context.join());
        let reaches: Vec<_> = (0..loose.len()).map(farthest).collect();
        let partners = partners(&points, &reaches, widest, context)?;
        for (one, partner) in partners.iter().enumerate() {
            match partner.filter(|other| partners[*other] == Some(one)) {
                None => ends.push(loose[one]),
                Some(other) if other < one => {}
                Some(other) => {
                    let vertices = [one, other].map(|end| Vertex { point: points[end], bulge: 0.0 }).to_vec();
                    let bridge = CurveSpan::of(&Path { vertices, closed: false }, BRIDGE, 0.0);
                    graph.edges.extend(
                        bridge.into_iter().map(|stroke| GraphEdge { stroke, ends: [loose[one], loose[other]] }),
                    );
                    groups.union(loose[one], loose[other]);
                }
            }
        }
        Ok(Bridged { graph, groups, ends })
    }
}

/// For each point, the nearest other within its reach whose gap is no wider than `widest` allows.
fn partners(
    points: &[Point],
    reaches: &[f64],
    widest: impl Fn(usize, usize) -> f64,
    context: &mut ReadContext,
) -> Result<Vec<Option<usize>>, Finding> {
    let tree = BoxTree::new(points.iter().map(|point| around(*point, 0.0)));
    let mut found = Vec::new();
    for (one, point) in points.iter().enumerate() {
        let (mut radius, mut nearest) = (context.join(), None);
        while nearest.is_none() && radius < reaches[one] {
            radius = (4.0 * radius).min(reaches[one]);
            let (mut least, mut effort) = (radius, 0);
            tree.each(around(*point, radius), |other| {
                let gap = point.distance(points[other]);
                effort += 2;
                if other != one && gap <= least && gap <= widest(one, other) {
                    (least, nearest) = (gap, Some(other));
                }
            });
            context.spend(effort)?;
        }
        found.push(nearest);
    }
    Ok(found)
}

fn gaps(strokes: &[CurveSpan]) -> Vec<Gap> {
    strokes.iter().filter(|stroke| stroke.curve == BRIDGE).map(|stroke| [stroke.start(), stroke.end()]).collect()
}

fn width(gap: &Gap) -> f64 {
    gap[0].distance(gap[1])
}

/// The first end, with the one nearest to it.
fn nearest_pair(ends: &[Point]) -> Option<Gap> {
    let (first, others) = ends.split_first()?;
    let gaps = others.iter().map(|other| [*first, *other]);
    gaps.min_by(|one, other| width(one).total_cmp(&width(other))).or(Some([*first; 2]))
}

fn refusal(code: Code, mut gaps: Vec<Gap>, context: &ReadContext) -> Finding {
    gaps.sort_by(|one, other| width(other).total_cmp(&width(one)));
    let cure = "close it in the drawing";
    let place = gaps.first().map_or_else(String::new, |gap| {
        let (width, from, to) = (context.length(width(gap)), context.place(gap[0]), context.place(gap[1]));
        let others = if gaps.len() > 1 { format!(", the widest of {}", gaps.len()) } else { String::new() };
        format!(": there is a {width} gap between {from} and {to}{others}")
    });
    let what = if code == OPEN_HOLE { "a hole" } else { "an outline" };
    context.named(Finding::new(code, format!("{what} is open{place}")).with_cure(cure).with_places(gaps.concat()))
}
