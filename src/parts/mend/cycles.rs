//! Finds a graph's contours by peeling it from the outside, so that a line across a part never splits the part.

use petgraph::unionfind::UnionFind;

use super::graph::{Dart, Exits, Graph};
use crate::finding::Finding;
use crate::geometry::tolerance::CORNER_SINE;
use crate::parts::chain::{CurveSpan, swept_area};
use crate::parts::context::ReadContext;

impl Graph {
    /// The outermost cycles, then those that are left inside them, and so on. No two share an edge.
    pub fn cycles(&self, context: &mut ReadContext) -> Result<Vec<Vec<Dart>>, Finding> {
        let exits = self.sorted_exits();
        let (mut is_gone, mut is_taken) = (vec![false; self.edges.len()], vec![false; self.nodes.len()]);
        let mut found = Vec::new();
        loop {
            self.prune(&exits, &mut is_gone);
            let walks = self.outer_walks(&exits, &is_gone);
            if walks.is_empty() {
                break;
            }
            context.spend(15 * self.edges.len())?;
            let mut cycles = self.split_walks(&walks);
            // A cycle that meets the outer ones twice would cut the part in two.
            cycles.retain(|cycle| cycle.iter().filter(|dart| is_taken[self.tail(**dart)]).count() < 2);
            for dart in walks.into_iter().flatten() {
                (is_gone[dart / 2], is_taken[self.tail(dart)]) = (true, true);
            }
            found.extend(cycles);
        }
        Ok(found)
    }

    /// Only the outermost cycles of each connected group of edges.
    pub fn outer_cycles(&self) -> Vec<Vec<Dart>> {
        let (exits, mut is_gone) = (self.sorted_exits(), vec![false; self.edges.len()]);
        self.prune(&exits, &mut is_gone);
        self.split_walks(&self.outer_walks(&exits, &is_gone))
    }

    /// A walk round every face, with the face on its left.
    pub(super) fn face_walks(&self) -> Vec<Vec<Dart>> {
        let (exits, mut is_gone) = (self.sorted_exits(), vec![false; self.edges.len()]);
        self.prune(&exits, &mut is_gone);
        self.walks(&exits, &is_gone)
    }

    /// The strokes that do not lead only to loose ends.
    pub fn without_spurs(&self) -> Vec<CurveSpan> {
        let mut is_gone = vec![false; self.edges.len()];
        self.prune(&self.exits(), &mut is_gone);
        (0..self.edges.len()).filter(|edge| !is_gone[*edge]).filter_map(|edge| self.stroke(2 * edge)).collect()
    }

    fn sorted_exits(&self) -> Exits {
        let mut exits = self.exits();
        for node in 0..self.nodes.len() {
            if exits[node].len() > 2 {
                self.sort_by_angle(&mut exits[node]);
            }
        }
        exits
    }

    /// Counter-clockwise. Looking a little way along the darts tells apart arcs that leave at the same angle.
    fn sort_by_angle(&self, exits: &mut [Dart]) {
        let way =
            exits.iter().map(|dart| self.edges[dart / 2].stroke.span.end_parameter()).fold(f64::MAX, f64::min) / 2.0;
        exits.sort_by_cached_key(|dart| {
            let angle = self.stroke(*dart).map_or(0.0, |stroke| (stroke.span.point_at(way) - stroke.start()).atan2());
            (angle * 1e15) as i64
        });
    }

    /// Takes away the edges that lead only to loose ends.
    fn prune(&self, exits: &Exits, is_gone: &mut [bool]) {
        let alive = |node: usize| exits[node].iter().filter(|dart| !is_gone[*dart / 2]).count();
        let mut degrees: Vec<_> = (0..self.nodes.len()).map(alive).collect();
        for mut node in 0..self.nodes.len() {
            while degrees[node] == 1 {
                let Some(&dart) = exits[node].iter().find(|dart| !is_gone[*dart / 2]) else { break };
                (is_gone[dart / 2], degrees[node]) = (true, 0);
                node = self.head(dart);
                degrees[node] -= 1;
            }
        }
    }

    fn walks(&self, exits: &Exits, is_gone: &[bool]) -> Vec<Vec<Dart>> {
        let mut next = vec![None; 2 * self.edges.len()];
        for node in 0..self.nodes.len() {
            let alive = exits[node].iter().filter(|dart| !is_gone[*dart / 2]);
            for (&clockwise, &dart) in alive.clone().zip(alive.cycle().skip(1)) {
                next[dart ^ 1] = Some(clockwise);
            }
        }
        let walk_from = |mut dart: Dart| {
            let mut walk = Vec::new();
            while let Some(following) = next[dart].take() {
                walk.push(std::mem::replace(&mut dart, following));
            }
            walk
        };
        (0..2 * self.edges.len()).map(walk_from).filter(|walk| !walk.is_empty()).collect()
    }

    /// For each connected group of edges, the walk round its outside: of all its faces, the most clockwise.
    fn outer_walks(&self, exits: &Exits, is_gone: &[bool]) -> Vec<Vec<Dart>> {
        let (walks, mut groups) = (self.walks(exits, is_gone), UnionFind::new(self.nodes.len()));
        for &dart in walks.iter().flatten() {
            groups.union(self.tail(dart), self.head(dart));
        }
        let mut outer = vec![(f64::INFINITY, Vec::new()); self.nodes.len()];
        for walk in walks {
            let (area, best) = (self.area(&walk), &mut outer[groups.find_mut(self.tail(walk[0]))]);
            if area < best.0 {
                *best = (area, walk);
            }
        }
        outer.into_iter().map(|(_, walk)| walk).filter(|walk| !walk.is_empty()).collect()
    }

    pub(super) fn area(&self, walk: &[Dart]) -> f64 {
        let origin = self.nodes[self.tail(walk[0])].point;
        walk.iter().map(|dart| swept_area(&self.segment(*dart), origin)).sum()
    }

    /// Cuts the walks wherever they return to a node, and leaves out the lines that only lead from cycle to cycle.
    pub fn split_walks(&self, walks: &[Vec<Dart>]) -> Vec<Vec<Dart>> {
        let (mut position, mut trail, mut cycles) = (vec![None; self.nodes.len()], Vec::new(), Vec::new());
        for &dart in walks.iter().flatten() {
            position[self.tail(dart)] = Some(trail.len());
            trail.push(dart);
            if let Some(start) = position[self.head(dart)] {
                let cycle = trail.split_off(start);
                cycle.iter().for_each(|dart| position[self.tail(*dart)] = None);
                cycles.extend((cycle[0] != dart ^ 1).then_some(cycle));
            }
        }
        cycles
    }

    /// Whether a cycle is only the field between straight lines, one of which runs on at each corner, as bend lines do.
    pub fn is_field(&self, cycle: &[Dart], exits: &Exits) -> bool {
        let span = |dart: Dart| &self.edges[dart / 2].stroke.span;
        let are_in_line =
            |one, other| span(one).direction_at(0.0).cross(span(other).direction_at(0.0)).abs() <= CORNER_SINE;
        cycle.iter().zip(cycle.iter().cycle().skip(1)).all(|(&dart, &next)| {
            let mut others = exits[self.head(dart)].iter().filter(|other| ![dart ^ 1, next].contains(other));
            span(dart).segment.is_straight()
                && (are_in_line(dart, next)
                    || others.any(|&other| are_in_line(dart, other) || are_in_line(next, other)))
        })
    }
}
