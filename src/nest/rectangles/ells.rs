//! One more copy on a pallet than five-block partitions give, by cutting it into L-shapes again and again.
//!
//! This is the L-approach of Lins, Lins and Morabito, with the two cuts that Birgin, Lobato and Morabito added. Smaller
//! rectangles are taken to be as full as they get, which leaves few shapes with room for the copy.

use std::collections::HashMap;

use super::job::{Sides, area_of};
use super::partition::{PartitionTable, TableCell};
use super::sheet::GridBlock;
use crate::nest::budget::Allowance;

/// Bounds the memory, at about 100 MB.
const MOST_SHAPES: usize = 1 << 20;
const SECONDS_PER_CUT: f64 = 12e-9;
const SECONDS_PER_LOOK_UP: f64 = 40e-9;

/// A rectangle without what lies beyond `notch` on both axes, as indices of lengths.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Ell {
    outer: TableCell,
    notch: TableCell,
}

/// A piece of a larger shape. It runs from `corner` towards lower lengths on each axis on which it is mirrored.
#[derive(Clone, Copy)]
struct Piece {
    shape: Ell,
    corner: TableCell,
    is_mirrored: [bool; 2],
}

/// What is known about a shape's copies.
#[derive(Clone, Copy)]
struct Bounds {
    reached: u32,
    most: u32,
}

pub struct EllSearch<'a> {
    table: &'a PartitionTable<'a>,
    copy_area: f64,
    known: HashMap<Ell, Bounds>,
    /// The cut behind a shape's copies, where it beats two rectangles.
    cuts: HashMap<Ell, [Piece; 2]>,
}

impl Ell {
    fn new([length, width, x, y]: [usize; 4]) -> Self {
        let rectangle = |outer| Self { outer, notch: outer };
        match (x, y) {
            (0, _) => rectangle([length, y]),
            (_, 0) => rectangle([x, width]),
            _ if x == length || y == width => rectangle([length, width]),
            _ => Self { outer: [length, width], notch: [x, y] },
        }
    }

    fn is_rectangle(self) -> bool {
        self.outer == self.notch
    }
}

impl Piece {
    fn new(shape: [usize; 4], corner: TableCell, is_mirrored: [bool; 2]) -> Self {
        Self { shape: Ell::new(shape), corner, is_mirrored }
    }
}

const AS_IT_IS: [bool; 2] = [false, false];
const FROM_RIGHT: [bool; 2] = [true, false];
const FROM_TOP: [bool; 2] = [false, true];
const FROM_TOP_RIGHT: [bool; 2] = [true, true];

impl<'a> EllSearch<'a> {
    /// The table holds counts of one part.
    pub fn new(table: &'a PartitionTable<'a>, copy_area: f64) -> Self {
        Self { table, copy_area, known: HashMap::new(), cuts: HashMap::new() }
    }

    /// The whole sheet with one copy more than the table gives it, if that is found in time.
    pub fn one_more(mut self, allowance: &mut Allowance) -> Option<Vec<GridBlock>> {
        let top @ [length, width] = self.table.top();
        let copies = self.table.value(top) as u32 + 1;
        if self.by_area(Ell { outer: top, notch: top }) < copies {
            return None;
        }
        let [along, across] = self.table.rasters;
        let upright = (1..length).flat_map(|a| {
            (a + 1..=length).flat_map(move |c| {
                (1..width).map(move |b| {
                    [
                        Piece::new([c, width, a, across.rest(width, b)], [0, width], FROM_TOP),
                        Piece::new([along.rest(length, a), width, along.rest(length, c), b], [length, 0], FROM_RIGHT),
                    ]
                })
            })
        });
        let level = (1..width).flat_map(|b| {
            (b + 1..width).flat_map(move |c| {
                (1..length).map(move |a| {
                    [
                        Piece::new([length, c, along.rest(length, a), b], [length, 0], FROM_RIGHT),
                        Piece::new([length, across.rest(width, b), a, across.rest(width, c)], [0, width], FROM_TOP),
                    ]
                })
            })
        });
        let cut = self.first_cut(upright.chain(level), copies, allowance)?;
        Some(cut.into_iter().flat_map(|piece| self.blocks(piece)).collect())
    }

    /// The first of `cuts` whose two pieces hold `copies` together.
    fn first_cut(
        &mut self,
        cuts: impl Iterator<Item = [Piece; 2]>,
        copies: u32,
        allowance: &mut Allowance,
    ) -> Option<[Piece; 2]> {
        for cut in cuts {
            allowance.charge(SECONDS_PER_CUT);
            let [first, second] = cut.map(|piece| piece.shape);
            let by_area = [first, second].map(|shape| self.by_area(shape));
            if by_area.contains(&0) || by_area[0] + by_area[1] < copies {
                continue;
            }
            allowance.charge(2.0 * SECONDS_PER_LOOK_UP);
            for on_first in copies.saturating_sub(self.bounds(second).most)..=self.bounds(first).most.min(copies) {
                if self.holds(first, on_first, allowance) && self.holds(second, copies - on_first, allowance) {
                    return Some(cut);
                }
                if allowance.is_over() || self.known.len() > MOST_SHAPES {
                    return None;
                }
            }
        }
        None
    }

    fn holds(&mut self, shape: Ell, copies: u32, allowance: &mut Allowance) -> bool {
        let mut bounds = self.bounds(shape);
        if bounds.reached < copies && copies <= bounds.most {
            match self.first_cut(cuts_of(self.table, shape), copies, allowance) {
                Some(cut) => {
                    bounds.reached = copies;
                    self.cuts.insert(shape, cut);
                }
                None => bounds.most = copies - 1,
            }
            self.known.insert(shape, bounds);
        }
        bounds.reached >= copies
    }

    fn by_area(&self, shape: Ell) -> u32 {
        let [outer, notch] = [shape.outer, shape.notch].map(|cell| self.table.sides(cell));
        ((area_of(outer) - area_of([outer[0] - notch[0], outer[1] - notch[1]])) / self.copy_area + 1e-9) as u32
    }

    fn bounds(&self, shape: Ell) -> Bounds {
        let in_rectangle = |cell| self.table.value(cell) as u32;
        if shape.is_rectangle() {
            return Bounds { reached: in_rectangle(shape.outer), most: in_rectangle(shape.outer) };
        }
        self.known.get(&shape).copied().unwrap_or_else(|| {
            let reached = self.two_rectangles(shape).iter().map(|piece| in_rectangle(piece.shape.outer)).sum();
            // The shape and its notch make a rectangle, which holds no more than the table says unless it is the sheet.
            let notch = [0, 1].map(|axis| self.table.rasters[axis].rest(shape.outer[axis], shape.notch[axis]));
            let whole = in_rectangle(shape.outer) + u32::from(shape.outer == self.table.top());
            Bounds { reached, most: self.by_area(shape).min(whole - in_rectangle(notch)).max(reached) }
        })
    }

    /// The better of the two straight cuts from the notch.
    fn two_rectangles(&self, Ell { outer: [length, width], notch: [x, y] }: Ell) -> [Piece; 2] {
        let [along, across] = self.table.rasters;
        let rectangle = |outer, corner| Piece { shape: Ell { outer, notch: outer }, corner, is_mirrored: AS_IT_IS };
        let level = [rectangle([length, y], [0, 0]), rectangle([x, across.rest(width, y)], [0, y])];
        let upright = [rectangle([x, width], [0, 0]), rectangle([along.rest(length, x), y], [x, 0])];
        let copies = |cut: &[Piece; 2]| cut.iter().map(|piece| self.table.value(piece.shape.outer)).sum::<f32>();
        if copies(&level) >= copies(&upright) { level } else { upright }
    }

    /// A piece's blocks, where they lie in the shape that it was cut from.
    fn blocks(&self, Piece { shape, corner, is_mirrored }: Piece) -> Vec<GridBlock> {
        let own = if shape.is_rectangle() {
            self.table.blocks(vec![([0, 0], shape.outer)])
        } else {
            let cut = self.cuts.get(&shape).copied().unwrap_or_else(|| self.two_rectangles(shape));
            cut.into_iter().flat_map(|piece| self.blocks(piece)).collect()
        };
        let corner = self.table.sides(corner);
        let moved = |GridBlock { part, sides, counts, region }| {
            let low: Sides = std::array::from_fn(|axis| {
                if is_mirrored[axis] { corner[axis] - region.high[axis] } else { corner[axis] + region.low[axis] }
            });
            GridBlock::new(part, sides, counts, low)
        };
        own.into_iter().map(moved).collect()
    }
}

/// Every way to cut an L into two, with a cut that turns once, at (`a`, `b`).
fn cuts_of<'a>(table: &PartitionTable<'a>, shape: Ell) -> impl Iterator<Item = [Piece; 2]> + use<'a> {
    let Ell { outer: [length, width], notch: [x, y] } = shape;
    let [along, across] = table.rasters;
    let grid =
        |xs: std::ops::Range<usize>, ys: std::ops::Range<usize>| xs.flat_map(move |a| ys.clone().map(move |b| (a, b)));
    let [right, above] = [along.rest(length, x), across.rest(width, y)];
    let foot = move |a, b| Piece::new([length, y, along.rest(length, a), b], [length, 0], FROM_RIGHT);
    let back = move |a, b| Piece::new([x, width, a, across.rest(width, b)], [0, width], FROM_TOP);
    let in_the_heel = grid(0..x + 1, 0..y + 1).flat_map(move |(a, b)| {
        let [beyond, over] = [along.rest(length, a), across.rest(width, b)];
        [
            [Piece::new([x, over, a, above], [0, width], FROM_TOP), foot(a, b)],
            [back(a, b), Piece::new([beyond, y, right, b], [length, 0], FROM_RIGHT)],
            [
                Piece::new([length, width, a, b], [0, 0], AS_IT_IS),
                Piece::new([beyond, over, along.rest(x, a), across.rest(y, b)], [a, b], AS_IT_IS),
            ],
        ]
    });
    let in_the_upright = grid(0..x, y + 1..width + 1).flat_map(move |(a, b)| {
        let beside = along.rest(x, a);
        [
            [
                Piece::new([length, b, a, y], [0, 0], AS_IT_IS),
                Piece::new([x, above, beside, across.rest(width, b)], [x, width], FROM_TOP_RIGHT),
            ],
            [back(a, b), Piece::new([along.rest(length, a), b, beside, y], [a, 0], AS_IT_IS)],
        ]
    });
    let in_the_foot = grid(x + 1..length + 1, 0..y).flat_map(move |(a, b)| {
        let over = across.rest(y, b);
        [
            [
                Piece::new([a, width, x, b], [0, 0], AS_IT_IS),
                Piece::new([right, y, along.rest(length, a), over], [length, y], FROM_TOP_RIGHT),
            ],
            [Piece::new([a, across.rest(width, b), x, over], [0, b], AS_IT_IS), foot(a, b)],
        ]
    });
    in_the_heel.chain(in_the_upright).chain(in_the_foot)
}
