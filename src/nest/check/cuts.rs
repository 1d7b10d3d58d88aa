//! Plays a sheet's cuts on its stock, as a saw would make them.

use super::sawing::{Fate, Piece, SawStep, Sawing};
use super::violation::{Violation, require};
use crate::geometry::tolerance::{CHECK_ALLOWANCE, UNSAWN_WASTE};
use crate::geometry::{Rect, Vec2};
use crate::nest::{Direction, FirstCut, Problem, Saw, SawCut};

/// A piece that has not been cut yet.
struct Board {
    piece: usize,
    /// The indices of the copies on it.
    copies: Vec<usize>,
    /// The whole sheet has none, unless the direction of the first cut is given.
    last_cut: Option<LastCut>,
}

#[derive(Clone, Copy)]
struct LastCut {
    /// The axis across which it was made.
    axis: usize,
    stage: u8,
}

/// The low and the high end of a rectangle along x (0) or y (1).
fn ends(rect: Rect, axis: usize) -> [f64; 2] {
    if axis == 0 { [rect.x0, rect.x1] } else { [rect.y0, rect.y1] }
}

fn with_ends(rect: Rect, axis: usize, [low, high]: [f64; 2]) -> Rect {
    if axis == 0 { Rect { x0: low, x1: high, ..rect } } else { Rect { y0: low, y1: high, ..rect } }
}

/// Each cut must cross one whole piece within the stages allowed, and harm no part. At the end each of `boxes` must be
/// a piece of its own. `size` is the stock's, and `sheet` the number for a message.
pub fn play(
    problem: &Problem,
    saw: &Saw,
    cuts: &[SawCut],
    boxes: &[Rect],
    size: Vec2,
    sheet: usize,
) -> Result<Sawing, Violation> {
    let half = problem.spacing / 2.0;
    let allowance = CHECK_ALLOWANCE * problem.tolerance();
    let slack = (UNSAWN_WASTE + CHECK_ALLOWANCE) * problem.tolerance();
    for bounds in boxes {
        let trim = saw.trim;
        let gaps = [
            bounds.x0 - trim.left,
            bounds.y0 - trim.bottom,
            size.x - bounds.x1 - trim.right,
            size.y - bounds.y1 - trim.top,
        ];
        require!(gaps.iter().all(|&gap| gap >= -allowance), "a part on sheet {sheet} lies in the trim");
    }
    let length_axis = usize::from(problem.direction == Direction::Up);
    let last_cut = match saw.first_cut {
        FirstCut::Any => None,
        FirstCut::Crosscut => Some(LastCut { axis: length_axis, stage: 1 }),
        FirstCut::Rip => Some(LastCut { axis: 1 - length_axis, stage: 1 }),
    };
    let mut sawing =
        Sawing { pieces: vec![Piece { bounds: size.to_size().to_rect(), fate: Fate::Waste }], steps: Vec::new() };
    let mut boards = vec![Board { piece: 0, copies: (0..boxes.len()).collect(), last_cut }];
    let mut sized = 0;
    for (&cut, number) in cuts.iter().zip(1..) {
        let line = Rect::from_points(cut.from, cut.to);
        let axis = usize::from(line.width() > line.height());
        let [at, other_end] = ends(line, axis);
        require!(other_end - at <= allowance, "cut {number} on sheet {sheet} is not square to the edges");
        let is_crossed = |board: &Board| {
            let bounds = sawing.pieces[board.piece].bounds;
            let ([low, high], span) = (ends(bounds, axis), ends(bounds, 1 - axis));
            let is_whole = span.into_iter().zip(ends(line, 1 - axis)).all(|(edge, end)| (edge - end).abs() <= slack);
            is_whole && at + half > low + allowance && at - half < high - allowance
        };
        let Some(found) = boards.iter().rposition(is_crossed) else {
            return Err(Violation(format!("cut {number} on sheet {sheet} does not run from edge to edge of a piece")));
        };
        let board = boards.remove(found);
        let stage = board.last_cut.map_or(1, |last| last.stage.saturating_add(u8::from(last.axis != axis)));
        let most = saw.stages.most().map_or(u8::MAX, |most| most + u8::from(board.copies.len() == 1));
        require!(stage <= most, "cut {number} on sheet {sheet} is of stage {stage}, which the saw does not have");
        let (near, far): (Vec<_>, Vec<_>) =
            board.copies.iter().partition(|&&copy| ends(boxes[copy], axis)[1] <= at - half + allowance);
        let is_clear = far.iter().all(|&copy| ends(boxes[copy], axis)[0] >= at + half - allowance);
        require!(is_clear, "cut {number} on sheet {sheet} harms a part");

        let bounds = sawing.pieces[board.piece].bounds;
        let [low, high] = ends(bounds, axis);
        sawing.pieces[board.piece].fate = Fate::Cut(sawing.steps.len());
        let [near, far] = [(near, [low, at - half]), (far, [at + half, high])].map(|(copies, span)| {
            // The blade may take all that lies on one side of it.
            if copies.is_empty() && span[1] - span[0] <= slack {
                return None;
            }
            let bounds = with_ends(bounds, axis, span);
            let piece = sawing.pieces.len();
            let fate = sized_part(&copies, boxes, bounds, slack).map_or(Fate::Waste, Fate::Part);
            sawing.pieces.push(Piece { bounds, fate });
            if fate != Fate::Waste {
                sized += 1;
            } else if !copies.is_empty() {
                boards.push(Board { piece, copies, last_cut: Some(LastCut { axis, stage }) });
            }
            Some(piece)
        });
        sawing.steps.push(SawStep { cut, stage, axis, piece: board.piece, near, far });
    }
    // A part may be the whole sheet.
    if cuts.is_empty()
        && let Some(copy) = sized_part(&boards[0].copies, boxes, sawing.pieces[0].bounds, slack)
    {
        (sawing.pieces[0].fate, sized) = (Fate::Part(copy), 1);
    }
    require!(sized == boxes.len(), "the cuts on sheet {sheet} bring only {sized} of {} parts to size", boxes.len());
    Ok(sawing)
}

/// The only copy on a piece, if it has the piece's size.
fn sized_part(copies: &[usize], boxes: &[Rect], piece: Rect, slack: f64) -> Option<usize> {
    let &[copy] = copies else { return None };
    let differences = [0, 1].into_iter().flat_map(|axis| ends(boxes[copy], axis).into_iter().zip(ends(piece, axis)));
    differences.map(|(part, piece)| (part - piece).abs()).all(|difference| difference <= slack).then_some(copy)
}
