//! Drops lines that were drawn again a little beside themselves.
//!
//! Such a near double starts at a loose end, or at a junction together with its twin, and is followed from there. The
//! two sides of a narrow slot that is properly joined have neither, and stay.

use super::graph::{Dart, Graph, GraphEdge};
use crate::finding::Finding;
use crate::geometry::{BoxTree, Span};
use crate::parts::context::{APPROACH_EFFORT, ReadContext, around};

/// In join tolerances. Any line as short as this lies near its own neighbours, doubled or not.
const SHORTEST: f64 = 3.0;

impl Graph {
    pub fn drop_near_doubles(&mut self, context: &mut ReadContext) -> Result<(), Finding> {
        let mut degrees = self.degrees();
        let mut starts: Vec<Dart> = (0..2 * self.edges.len()).filter(|dart| degrees[self.tail(*dart)] != 2).collect();

        if starts.is_empty() {
            return Ok(());
        }
        // Of two twins, the one that is less well joined goes.
        starts.sort_by_key(|dart| self.edges[dart / 2].ends.iter().filter(|end| degrees[**end] > 1).count());
        let (exits, tree) = (self.exits(), BoxTree::new(self.edges.iter().map(|edge| edge.stroke.span.bounds())));
        let (mut is_gone, mut near) = (vec![false; self.edges.len()], Vec::new());
        let mut twins = Vec::new();
        for start in starts {
            let mut next = Some(start);
            while let Some(dart) = next.take().filter(|dart| !is_gone[dart / 2]) {
                let (span, tail, head) = (self.edges[dart / 2].stroke.span, self.tail(dart), self.head(dart));
                if span.end_parameter() < SHORTEST * context.join() || degrees[tail] == 2 {
                    break;
                }
                let (middle, mut effort) = (span.point_at(span.end_parameter() / 2.0), 0);
                let mut is_other = |edge: usize| {
                    effort += 4;
                    edge != dart / 2 && !is_gone[edge]
                };
                let is_twin = |edge: usize| self.edges[edge].stroke.span.distance_to(middle) <= context.join();
                near.clear();
                if tree.find(around(middle, context.join()), |edge| is_other(edge) && is_twin(edge)).is_some() {
                    let area = span.bounds().inflate(context.join(), context.join());
                    tree.each(area, |edge| near.extend(is_other(edge).then(|| &self.edges[edge].stroke.span)));
                }
                context.spend(effort + exits[tail].len() + APPROACH_EFFORT * near.len())?;
                let is_forked = || {
                    let mut others = exits[tail].iter().filter(|other| **other != dart && !is_gone[*other / 2]);
                    others.any(|other| self.run_together(dart, *other, context.join()))
                };
                if near.is_empty() || !(degrees[tail] == 1 || is_forked()) || !is_covered(&span, &near, context)? {
                    break;
                }
                is_gone[dart / 2] = true;
                degrees[tail] -= 1;
                degrees[head] -= 1;
                self.doubled.push(middle);
                let is_along = |edge: usize| span.distance_to(self.edges[edge].stroke.middle()) <= context.join();
                tree.each(span.bounds().inflate(context.join(), context.join()), |edge| {
                    twins.extend(is_along(edge).then_some(edge))
                });
                next = exits[head].iter().copied().find(|dart| degrees[head] == 1 && !is_gone[dart / 2]);
            }
        }
        twins.into_iter().for_each(|edge| self.edges[edge].stroke.is_doubled = true);
        let mut is_gone = is_gone.into_iter();
        self.edges.retain(|_| is_gone.next() == Some(false));
        Ok(())
    }

    /// Makes one node of two junctions that an edge within the join tolerance links. The two faces of a wireframe that
    /// is seen not quite square on are linked so at every corner.
    pub fn merge_near_junctions(&mut self, context: &ReadContext) {
        let degrees = self.degrees();
        let mut moved_to: Vec<_> = (0..self.nodes.len()).collect();
        let mut is_merged = vec![false; self.nodes.len()];
        for &GraphEdge { stroke, ends: [kept, moved] } in &self.edges {
            let gap = stroke.span.end_parameter();
            if gap <= context.join() && [kept, moved].iter().all(|node| degrees[*node] > 2 && !is_merged[*node]) {
                moved_to[moved] = kept;
                self.nodes[kept].gap = gap;
                is_merged[kept] = true;
                is_merged[moved] = true;
            }
        }
        self.edges.iter_mut().for_each(|edge| edge.ends = edge.ends.map(|node| moved_to[node]));
    }

    /// Whether the shorter of two darts that leave one node ends on the other.
    fn run_together(&self, one: Dart, other: Dart, join: f64) -> bool {
        [(one, other), (other, one)].into_iter().any(|(short, long)| {
            self.edges[short / 2].stroke.span.end_parameter() > join
                && self.edges[long / 2].stroke.span.distance_to(self.nodes[self.head(short)].point) <= join
        })
    }
}

/// Whether all of `span` lies within the join tolerance of the others.
fn is_covered(span: &Span, others: &[&Span], context: &mut ReadContext) -> Result<bool, Finding> {
    let join = context.join();
    let cuts = others.iter().flat_map(|other| span.band_crossings(other, join));
    let mut cuts: Vec<_> = cuts.chain([0.0, span.end_parameter()]).collect();
    context.spend(cuts.len() * others.len())?;
    cuts.sort_by(f64::total_cmp);
    let mut middles = cuts.windows(2).map(|ends| span.point_at(ends[0].midpoint(ends[1])));
    Ok(middles.all(|point| others.iter().any(|other| other.distance_to(point) <= join + context.fine())))
}
