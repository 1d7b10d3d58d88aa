//! A sheet's saw cuts as a sawyer follows them: which piece to take, where to set the fence, and what comes off.

use kurbo::Size;

use crate::geometry::Rect;
use crate::nest::{Fate, SawStep, Sawing, Sheet};

/// The cuts that one piece gets before it is turned or put aside.
#[derive(Clone, Debug, PartialEq)]
pub struct Run {
    /// Empty for the whole sheet. Its strips are `A`, `B` and so on, and their pieces `A1`, `A2`, then `A1.1`.
    pub piece: String,
    pub bounds: Rect,
    /// At least one, all of one stage.
    pub cuts: Vec<ListedCut>,
    /// What lies beyond the last cut.
    pub rest: Option<Yield>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ListedCut {
    /// From 1 on each sheet.
    pub number: usize,
    pub step: SawStep,
    /// The width of what comes off. For a trim it includes the kerf.
    pub fence: f64,
    pub gives: Yield,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Yield {
    /// A copy of the problem's part with this index.
    Part(usize),
    /// A piece with this name, which a later run cuts.
    Piece(String),
    /// A trim, or what no part needs.
    Waste(Rect),
}

/// In the order of their first cuts.
pub fn runs(sheet: &Sheet, sawing: &Sawing) -> Vec<Run> {
    let mut runs = Vec::new();
    let mut waiting = vec![(0, String::new())];
    while let Some((first, name)) = waiting.pop() {
        let mut named = 0;
        let mut yield_of = |piece: usize| match sawing.pieces[piece].fate {
            Fate::Part(copy) => Yield::Part(sheet.placements[copy].part),
            Fate::Waste => Yield::Waste(sawing.pieces[piece].bounds),
            Fate::Cut(_) => {
                named += 1;
                waiting.push((piece, piece_name(&name, named)));
                Yield::Piece(piece_name(&name, named))
            }
        };
        let mut cuts = Vec::<ListedCut>::new();
        let mut rest = Some(first);
        while let Some(Fate::Cut(index)) = rest.map(|piece| sawing.pieces[piece].fate)
            && cuts.first().is_none_or(|cut| cut.step.axis == sawing.steps[index].axis)
        {
            let step = sawing.steps[index];
            let along = |size: Size| if step.axis == 0 { size.width } else { size.height };
            let width = |piece: Option<usize>| piece.map_or(0.0, |piece| along(sawing.pieces[piece].bounds.size()));
            let gives = step.near.map_or(Yield::Waste(Rect::ZERO), &mut yield_of);
            let is_trim = matches!(gives, Yield::Waste(_));
            let fence = if is_trim { width(rest) - width(step.far) } else { width(step.near) };
            cuts.push(ListedCut { number: index + 1, step, fence, gives });
            rest = step.far;
        }
        if !cuts.is_empty() {
            let rest = rest.map(yield_of);
            runs.push(Run { piece: name, bounds: sawing.pieces[first].bounds, cuts, rest });
        }
    }
    runs.sort_by_key(|run| run.cuts[0].number);
    runs
}

/// The name of the `nth` piece of a piece, counted from 1.
fn piece_name(whole: &str, nth: usize) -> String {
    match whole.chars().next_back() {
        None => letters(nth),
        Some(last) if last.is_ascii_digit() => format!("{whole}.{nth}"),
        Some(_) => format!("{whole}{nth}"),
    }
}

/// `A` to `Z`, then `AA`, as a spreadsheet names its columns.
fn letters(nth: usize) -> String {
    let last = char::from(b'A' + ((nth - 1) % 26) as u8);
    if nth > 26 { format!("{}{last}", letters((nth - 1) / 26)) } else { last.into() }
}
