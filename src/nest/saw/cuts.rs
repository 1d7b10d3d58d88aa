//! From a tree to the positions of its parts, and to its cuts in sawing order.

use super::job::Sides;
use super::tree::CutTree;
use crate::geometry::{Point, Vec2};
use crate::nest::{Direction, SawCut};

/// Where a stock's room lies on it, along and across, in the job's unit.
#[derive(Clone, Copy)]
pub struct Frame {
    pub extent: [f64; 2],
    /// The corner of the room.
    pub start: [f64; 2],
    /// Whether the room ends before the stock does.
    pub trims_end: [bool; 2],
}

/// What turns the grid's steps into the job's lengths.
#[derive(Clone, Copy)]
pub struct Scale {
    pub step: f64,
    pub kerf: f64,
    /// Waste that is no wider than this comes from rounding, and is not cut off.
    pub negligible: f64,
    pub direction: Direction,
}

/// The place of one copy.
pub struct Slot {
    pub part: usize,
    pub sides: Sides,
    pub corner: Point,
}

pub struct SawnTree {
    pub slots: Vec<Slot>,
    pub cuts: Vec<SawCut>,
}

/// The board that is left of a node, from its low corner to its high one.
#[derive(Clone, Copy)]
struct Board {
    node: usize,
    /// In steps from the corner of the room.
    corner: Sides,
    low: [f64; 2],
    high: [f64; 2],
}

/// A piece is cut up wholly before any of its pieces is turned. Narrow pieces come off first, while there is a wide
/// board to hold, and equal ones follow each other, so that the fence stays where it is.
pub fn saw(tree: &CutTree, frame: Frame, scale: Scale) -> SawnTree {
    let mut sawn = SawnTree { slots: Vec::new(), cuts: Vec::new() };
    let point = |[along, across]: [f64; 2]| scale.direction.arrange(Vec2::new(along, across)).to_point();
    let mut waiting = vec![Board { node: 0, corner: [0; 2], low: [0.0; 2], high: frame.extent }];
    while let Some(mut board) = waiting.pop() {
        let node = tree.nodes[board.node];
        let axis = tree.axis_at(node.depth);
        let position = |axis: usize, steps: i64| frame.start[axis] + steps as f64 * scale.step;
        let [mut from, mut to] = [board.low, board.high];
        let mut cut_at = |at: f64| {
            (from[axis], to[axis]) = (at, at);
            sawn.cuts.push(SawCut { from: point(from), to: point(to) });
        };
        if node.depth < 2 && frame.start[axis] > scale.negligible {
            cut_at(frame.start[axis] - scale.kerf / 2.0);
            board.low[axis] = frame.start[axis];
        }
        // A part is cut to size as if it were the only piece of a row.
        let mut row = if node.part().is_some() { vec![board.node] } else { children(tree, board.node) };
        row.sort_by_key(|&child| {
            let child = tree.nodes[child];
            (child.size[axis], -child.size[1 - axis], child.part())
        });
        let mut pieces = Vec::new();
        let ends_at_edge = !frame.trims_end[axis] && frame.extent[axis] - board.high[axis] <= scale.negligible;
        for (nth, &child) in row.iter().enumerate() {
            // A blade whose centre is beyond the stock's edge wanders, so such a sliver is taken off the sawn side.
            let sliver =
                board.high[axis] + scale.kerf - position(axis, board.corner[axis] + tree.nodes[child].size[axis]);
            let is_sliver = sliver > scale.negligible && sliver <= scale.kerf / 2.0 + scale.negligible;
            let is_edge_sliver = is_sliver && ends_at_edge && nth + 1 == row.len();
            let has_sawn_side = board.low[axis] > 0.0;
            if is_edge_sliver && !has_sawn_side && tree.nodes[child].part().is_none() {
                // The sliver stays on, and comes off the rows that are cut from this piece.
                pieces.push(Board { node: child, ..board });
                break;
            }
            if is_edge_sliver && has_sawn_side {
                board.corner[axis] += (sliver / scale.step) as i64;
                board.low[axis] = position(axis, board.corner[axis]);
                cut_at(board.low[axis] - scale.kerf / 2.0);
            }
            let mut piece = Board { node: child, ..board };
            board.corner[axis] += tree.nodes[child].size[axis];
            board.low[axis] = position(axis, board.corner[axis]);
            piece.high[axis] = board.low[axis] - scale.kerf;
            if board.high[axis] - piece.high[axis] > scale.negligible {
                cut_at(piece.high[axis] + scale.kerf / 2.0);
            }
            pieces.push(piece);
        }
        match node.part() {
            Some(part) => {
                let corner = point([0, 1].map(|axis| position(axis, pieces[0].corner[axis])));
                sawn.slots.push(Slot { part, sides: node.size, corner });
            }
            None => waiting.extend(pieces.into_iter().rev()),
        }
    }
    sawn
}

fn children(tree: &CutTree, group: usize) -> Vec<usize> {
    (group + 1..tree.end_of(group)).filter(|&node| tree.nodes[node].depth == tree.nodes[group].depth + 1).collect()
}
