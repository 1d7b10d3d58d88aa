//! The most valuable sheet of parts that are plentiful, by dynamic programming over the stages.
//!
//! The blocks of one stage are rows of the blocks of the next. They are added to a knapsack by rising width, so one
//! pass gives the best row of every length for every width. The knapsack is a list of the lengths at which the value
//! rises, so lengths are exact and need no common unit.

use super::job::{SawJob, Sides, area_of, fits};
use super::tree::{CutTree, Node};
use crate::nest::budget::Allowance;

/// A further stage costs ten times as much, and ruin and recreate finds most of what it would gain.
const MOST_STAGES: u8 = 3;
/// A longer row is kept only if it is worth this share of the sheet's best possible value more, for its width.
const LEAST_RISE: f64 = 5e-4;
/// Of more blocks than this, the least valuable for their area are dropped.
const MOST_BLOCKS: usize = 600;
const SECONDS_PER_ROW: f64 = 7e-9;

#[derive(Clone, Copy)]
struct Block {
    size: Sides,
    value: f64,
    /// How often it can be cut before one of its parts runs out.
    most: usize,
    content: Content,
}

#[derive(Clone, Copy)]
enum Content {
    Part(usize),
    /// The last link of a row.
    Row(usize),
}

/// A block at the end of a row, and the link of the row before it.
#[derive(Clone, Copy)]
struct Link {
    block: usize,
    before: Option<usize>,
    /// How many copies of the block end the row.
    repeats: usize,
    /// How often the row can be cut, if no two of its different blocks share a part.
    most: usize,
}

#[derive(Clone, Copy)]
struct Row {
    length: i64,
    value: f64,
    link: Option<usize>,
}

struct Table {
    /// Those of every stage.
    blocks: Vec<Block>,
    links: Vec<Link>,
    /// The highest value of a unit of area.
    density: f64,
    room: Sides,
}

/// The sheet can hold more than `copies` of a part, where different blocks share it.
pub fn best_sheet(
    job: &SawJob,
    mut tree: CutTree,
    values: &[f64],
    copies: &[usize],
    allowance: &mut Allowance,
) -> CutTree {
    let parts = (0..copies.len()).filter(|&part| copies[part] > 0 && values[part] > 0.0);
    let blocks = parts.flat_map(|part| {
        let block = move |&size| Block { size, value: values[part], most: copies[part], content: Content::Part(part) };
        job.parts[part].orientations.iter().map(block)
    });
    let blocks = Vec::from_iter(blocks.filter(|block| fits(block.size, tree.room)));
    let density = blocks.iter().map(density_of).fold(0.0, f64::max);
    let mut table = Table { blocks, links: Vec::new(), density, room: tree.room };
    let mut first = 0;
    for depth in (0..job.stages.min(MOST_STAGES)).rev() {
        let end = table.blocks.len();
        table.add_rows(first, tree.axis_at(depth), depth, allowance);
        first = end;
    }
    if table.blocks.len() > first {
        tree.nodes.clear();
        table.write(table.blocks.len() - 1, 0, &mut tree.nodes);
        tree.settle();
    }
    tree
}

fn density_of(block: &Block) -> f64 {
    block.value / area_of(block.size)
}

impl Table {
    /// Adds the rows along `axis` of the blocks from `first` on. The sheet and its strips have only their full length.
    fn add_rows(&mut self, first: usize, axis: usize, depth: u8, allowance: &mut Allowance) {
        let mut order = Vec::from_iter(first..self.blocks.len());
        if order.len() > MOST_BLOCKS {
            order.sort_by(|&a, &b| density_of(&self.blocks[b]).total_cmp(&density_of(&self.blocks[a])));
            order.truncate(MOST_BLOCKS);
        }
        order.sort_by_key(|&block| (self.blocks[block].size[1 - axis], self.blocks[block].size[axis]));
        let mut rows = vec![Row { length: 0, value: 0.0, link: None }];
        let mut merged = Vec::new();
        let mut known_links = self.links.len();
        for (position, &block) in order.iter().enumerate() {
            let Block { size, value, .. } = self.blocks[block];
            let rival = rows[rows.partition_point(|row| row.length <= size[axis]) - 1];
            if rival.value < value {
                self.merge(&rows, block, axis, &mut merged);
                std::mem::swap(&mut rows, &mut merged);
                allowance.charge(rows.len() as f64 * SECONDS_PER_ROW);
            }
            allowance.charge(10.0 * SECONDS_PER_ROW);
            let width = size[1 - axis];
            if order.get(position + 1).is_some_and(|&next| self.blocks[next].size[1 - axis] == width) {
                continue;
            }
            for row in &rows[if depth < 2 { rows.len() - 1 } else { 0 }..] {
                let Some(link) = row.link.filter(|&link| link >= known_links) else { continue };
                let size = if axis == 0 { [row.length, width] } else { [width, row.length] };
                self.blocks.push(Block {
                    size,
                    value: row.value,
                    most: self.links[link].most,
                    content: Content::Row(link),
                });
            }
            known_links = self.links.len();
        }
    }

    /// Lists the best rows that may end in copies of `block`.
    fn merge(&mut self, rows: &[Row], block: usize, axis: usize, merged: &mut Vec<Row>) {
        let Block { size, value, most, .. } = self.blocks[block];
        let rise = LEAST_RISE * self.density * self.room[axis] as f64 * size[1 - axis] as f64;
        let rise = rise.min(value / 2.0);
        merged.clear();
        merged.push(rows[0]);
        let mut old = 1;
        let mut extended = 0;
        loop {
            let longer = merged.get(extended).filter(|row| row.length + size[axis] <= self.room[axis]).copied();
            let best = merged[merged.len() - 1];
            let next = match (rows.get(old), longer) {
                (None, None) => return,
                (Some(&row), longer) if longer.is_none_or(|longer| row.length <= longer.length + size[axis]) => {
                    old += 1;
                    if row.value <= best.value {
                        continue;
                    }
                    row
                }
                (_, longer) => {
                    let Some(row) = longer else { return };
                    extended += 1;
                    if row.value + value <= best.value + rise {
                        continue;
                    }
                    let before = row.link.map(|link| self.links[link]);
                    let repeats = 1 + before.filter(|link| link.block == block).map_or(0, |link| link.repeats);
                    if repeats > most {
                        continue;
                    }
                    let most = before.map_or(most, |link| link.most).min(most / repeats);
                    self.links.push(Link { block, before: row.link, repeats, most });
                    Row { length: row.length + size[axis], value: row.value + value, link: Some(self.links.len() - 1) }
                }
            };
            if next.length == best.length {
                merged.pop();
            }
            merged.push(next);
        }
    }

    fn write(&self, block: usize, depth: u8, nodes: &mut Vec<Node>) {
        match self.blocks[block].content {
            Content::Part(part) => nodes.push(Node::leaf(part, self.blocks[block].size, depth)),
            Content::Row(last) => {
                nodes.push(Node::group(depth));
                for link in std::iter::successors(Some(last), |&link| self.links[link].before) {
                    self.write(self.links[link].block, depth + 1, nodes);
                }
            }
        }
    }
}
