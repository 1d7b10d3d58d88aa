//! One sheet as a tree of cuts.
//!
//! The children of a group lie side by side along its axis, and the axis changes with each level, so a node's depth is
//! the stage that cuts it free. No position is stored: a group is as large as its children need. A strip therefore
//! grows for a wider part while the sheet has room to spare, and shrinks when that part is taken out.

use rand::prelude::*;

use super::job::{MOST_STAGES, SawJob, Sides};
use crate::nest::cutting_stock::CountedPattern;

/// Room for every depth, and for the children that the deepest nodes do not have.
pub const DEPTHS: usize = MOST_STAGES as usize + 2;
const GROUP: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    pub size: Sides,
    part: u32,
    pub depth: u8,
    /// Whether a search has found that nothing more fits after it. It holds until a part is taken out.
    pub is_full: bool,
}

impl Node {
    pub fn leaf(part: usize, size: Sides, depth: u8) -> Self {
        Self { size, part: part as u32, depth, is_full: false }
    }

    pub fn group(depth: u8) -> Self {
        Self { size: [0; 2], part: GROUP, depth, is_full: false }
    }

    /// None for a group.
    pub fn part(&self) -> Option<usize> {
        (self.part != GROUP).then_some(self.part as usize)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CutTree {
    pub stock: usize,
    /// The stock's room, or less while the last sheet is being shortened.
    pub room: Sides,
    /// The axis of the root.
    pub axis: usize,
    /// Each node stands before its children. The first is the root, which is the only group that may be empty.
    pub nodes: Vec<Node>,
}

impl CutTree {
    pub fn empty(job: &SawJob, stock: usize, axis: usize) -> Self {
        Self { stock, room: job.stocks[stock].room, axis, nodes: vec![Node::group(0)] }
    }

    /// An empty sheet with any first cut that the job allows.
    pub fn any_empty(job: &SawJob, stock: usize, random: &mut SmallRng) -> Self {
        Self::empty(job, stock, job.first_axes[random.random_range(0..job.first_axes.len())])
    }

    /// Like `clone_from`, and keeps the buffer.
    pub fn copy_from(&mut self, other: &Self) {
        (self.stock, self.room, self.axis) = (other.stock, other.room, other.axis);
        self.nodes.clone_from(&other.nodes);
    }

    pub fn is_empty(&self) -> bool {
        self.nodes.len() == 1
    }

    pub fn axis_at(&self, depth: u8) -> usize {
        (self.axis + usize::from(depth)) % 2
    }

    /// The part of each copy.
    pub fn parts(&self) -> impl Iterator<Item = usize> + '_ {
        self.nodes.iter().filter_map(Node::part)
    }

    pub fn total(&self, values: &[f64]) -> f64 {
        self.parts().map(|part| values[part]).sum()
    }

    pub fn into_pattern(self) -> CountedPattern<Self> {
        CountedPattern::new(self.stock, Vec::from_iter(self.parts().map(|part| (part, 1))), self)
    }

    /// The index after a node's last descendant.
    pub fn end_of(&self, index: usize) -> usize {
        let depth = self.nodes[index].depth;
        index + 1 + self.nodes[index + 1..].iter().take_while(|node| node.depth > depth).count()
    }

    /// Adds a row of copies after the children of a node. A part becomes a group of itself and the copies.
    pub fn insert(&mut self, index: usize, part: usize, sides: Sides, copies: usize) {
        let host = self.nodes[index];
        if host.part().is_some() {
            self.nodes[index] = Node::group(host.depth);
            self.nodes.insert(index + 1, Node { depth: host.depth + 1, ..host });
        }
        let end = self.end_of(index);
        let leaf = Node::leaf(part, sides, host.depth + 1);
        self.nodes.extend(std::iter::repeat_n(leaf, copies));
        let last = self.nodes.len() - copies;
        self.nodes.copy_within(end..last, end + copies);
        self.nodes[end..end + copies].fill(leaf);
        self.measure();
    }

    /// Takes out a node with all below it, and tells `taken` of each copy. The root stays, but empty.
    pub fn remove(&mut self, index: usize, taken: impl FnMut(usize)) {
        let end = self.end_of(index);
        self.nodes.drain(index.max(1)..end).filter_map(|node| node.part()).for_each(taken);
        self.settle();
    }

    /// Takes out `count` random nodes. A part is as likely to be chosen as a whole strip.
    pub fn ruin(&mut self, count: usize, random: &mut SmallRng, mut taken: impl FnMut(usize)) {
        if random.random() {
            self.flatten();
        }
        for _ in 0..count {
            if !self.is_empty() {
                self.remove(random.random_range(1..self.nodes.len()), &mut taken);
            }
        }
    }

    /// The sheet with no more than `left` copies of each part, which are taken off `left`.
    pub fn limited(&self, left: &mut [usize]) -> Self {
        let mut limited = self.clone();
        let mut take = |part: usize| left[part].checked_sub(1).map(|less| left[part] = less).is_some();
        limited.nodes.retain(|node| node.part().is_none_or(&mut take));
        limited.settle();
        limited
    }

    /// Drops groups without parts, puts a lone part in the place of its group, and measures what is left.
    pub fn settle(&mut self) {
        // From the back, so that a group is met after its children. The nodes from `kept` on are those that stay.
        let mut kept = self.nodes.len();
        let mut children = [0_usize; DEPTHS];
        for index in (0..self.nodes.len()).rev() {
            let node = Node { is_full: false, ..self.nodes[index] };
            let own = std::mem::take(&mut children[usize::from(node.depth) + 1]);
            let is_inner_group = index > 0 && node.part().is_none();
            if is_inner_group && own == 0 {
                continue;
            }
            children[usize::from(node.depth)] += 1;
            if is_inner_group && own == 1 && self.nodes[kept].part().is_some() {
                self.nodes[kept].depth = node.depth;
            } else {
                kept -= 1;
                self.nodes[kept] = node;
            }
        }
        self.nodes.drain(..kept);
        self.measure();
    }

    /// Where a group holds only one other group, that one's children move up two stages.
    fn flatten(&mut self) {
        for index in (1..self.nodes.len().saturating_sub(2)).rev() {
            let is_chain = self.nodes[index].part().is_none() && self.nodes[index + 1].part().is_none();
            if is_chain && self.end_of(index) == self.end_of(index + 1) {
                let end = self.end_of(index);
                self.nodes[index + 2..end].iter_mut().for_each(|node| node.depth -= 2);
                self.nodes.drain(index..index + 2);
                return self.measure();
            }
        }
    }

    /// Gives each group the size that its children need.
    fn measure(&mut self) {
        // For each depth, the length and the width of the row that has been seen of it.
        let mut rows = [[0_i64; 2]; DEPTHS];
        for node in self.nodes.iter_mut().rev() {
            let depth = usize::from(node.depth);
            let axis = (self.axis + depth) % 2;
            if node.part == GROUP {
                [node.size[axis], node.size[1 - axis]] = std::mem::take(&mut rows[depth + 1]);
            }
            let [length, width] = rows[depth];
            rows[depth] = [length + node.size[1 - axis], width.max(node.size[axis])];
        }
    }
}
