//! What a tree of cuts leaves free: where more parts can go, and how much work the cuts are.

use super::job::{SawJob, Sides, area_of};
use super::tree::{CutTree, DEPTHS};

/// Turning a piece for the next stage is this share of the work of a cut.
const TURN_IN_CUTS: f64 = 0.5;
/// An offcut that does not span the sheet's width counts with this share of its area, since fewer parts fit it.
const NARROW_OFFCUT_SHARE: f64 = 0.7;
pub const SECONDS_PER_NODE: f64 = 22e-9;

/// The free end of a row. Its lengths are given along the row and then across it.
#[derive(Clone, Copy, Debug)]
pub struct Gap {
    pub node: usize,
    /// The axis of the row.
    pub axis: usize,
    /// What fits if the pieces around the row grow as far as they can.
    pub room: Sides,
    /// What fits with no cut moved.
    pub snug: Sides,
    /// The length of the row so far.
    pub used: i64,
    /// For growth along the row and across it: the width of the leftover that pays for it.
    pub donor_width: [f32; 2],
    /// Likewise, that leftover's area.
    pub donor_area: [f32; 2],
    /// Whether a stage is left to cut a further part from beside a narrow one.
    pub has_stage_left: bool,
}

impl Gap {
    /// Turns a part's sides into the row's terms, and back.
    pub fn arrange(&self, sides: Sides) -> Sides {
        [sides[self.axis], sides[1 - self.axis]]
    }

    /// How many copies may go in as one row. Where two fit abreast only one goes in, and the next ones join it there.
    pub fn row_of(&self, sides: Sides) -> usize {
        let [along, across] = self.arrange(sides);
        if self.has_stage_left && 2 * across <= self.snug[1] { 1 } else { (self.snug[0] / along).max(1) as usize }
    }
}

/// A node as the saw cuts it free, in the sheet's axes.
#[derive(Clone, Copy, Default)]
struct Piece {
    size: Sides,
    /// The most that it could grow to.
    room: Sides,
    /// The length of its children together.
    used: i64,
    donor_width: [f32; 2],
    donor_area: [f32; 2],
}

impl CutTree {
    /// Lists the gaps that are not too small for every part.
    pub fn find_gaps(&self, job: &SawJob, gaps: &mut Vec<Gap>) {
        gaps.clear();
        let mut pieces = [Piece::default(); DEPTHS];
        pieces[0] = Piece { size: self.room, room: self.room, ..Piece::default() };
        for (index, node) in self.nodes.iter().enumerate().filter(|(_, node)| node.depth < job.stages) {
            let depth = usize::from(node.depth);
            let axis = self.axis_at(node.depth);
            let mut piece = pieces[depth.saturating_sub(1)];
            let cross = 1 - axis;
            if depth > 0 {
                let spare = piece.size[cross] - piece.used;
                if spare > 0 || depth < 3 {
                    piece.donor_width[cross] = piece.size[axis] as f32;
                    piece.donor_area[cross] = spare as f32 * piece.size[axis] as f32;
                }
                piece.room[cross] += node.size[cross] - piece.used;
                piece.size[cross] = node.size[cross];
            }
            piece.used = node.size[axis];
            pieces[depth] = piece;
            let room = [piece.room[axis] - piece.used, piece.room[cross]];
            if room[0] >= job.least[axis] && room[1] >= job.least[cross] && !node.is_full {
                gaps.push(Gap {
                    node: index,
                    axis,
                    room,
                    snug: [piece.size[axis] - piece.used, piece.size[cross]],
                    used: piece.used,
                    donor_width: [piece.donor_width[axis], piece.donor_width[cross]],
                    donor_area: [piece.donor_area[axis], piece.donor_area[cross]],
                    has_stage_left: node.depth + 1 < job.stages,
                });
            }
        }
    }

    /// Counts the cuts and turns, and finds the best offcut.
    pub fn tally(&self, job: &SawJob) -> Tally {
        let stock = &job.stocks[self.stock];
        let mut pieces = [self.room; DEPTHS];
        let mut cuts = 0;
        let mut turns = 0;
        let mut offcut = 0.0_f64;
        for node in &self.nodes {
            let depth = usize::from(node.depth);
            let axis = self.axis_at(node.depth);
            if depth > 0 {
                pieces[depth] = pieces[depth - 1];
                pieces[depth][1 - axis] = node.size[1 - axis];
            }
            let mut leftover = pieces[depth];
            leftover[axis] -= node.size[axis];
            // Only the sheet and its strips reach the edges that are trimmed.
            let has_waste = leftover[axis] > 0 || depth < 2 && stock.trims_end[axis];
            let own_cuts = usize::from(has_waste) + usize::from(depth < 2 && stock.trims_start[axis]);
            cuts += own_cuts + usize::from(node.part().is_some());
            turns += usize::from(depth > 0 && (own_cuts > 0 || node.part().is_none()));
            offcut =
                offcut.max(area_of(leftover) * if leftover[1] == self.room[1] { 1.0 } else { NARROW_OFFCUT_SHARE });
        }
        // Each cut makes one piece more, and the sheet is the first.
        Tally { work: cuts.saturating_sub(1) as f64 + TURN_IN_CUTS * turns as f64, offcut }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    /// The cuts and the turns, in cuts.
    pub work: f64,
    /// The area that the best leftover counts with.
    pub offcut: f64,
}
