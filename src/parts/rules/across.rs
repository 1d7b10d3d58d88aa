//! Are the lines that run across an outline edges that parts share, or bend lines on one part?
//!
//! A shared edge shows by its teeth, which no bend has, or by being drawn twice: once for each part.

use crate::decision::{Case, Reading, Rule, Verdict};
use crate::finding::Code;
use crate::geometry::Point;
use crate::parts::context::{ReadContext, input_setting};
use crate::parts::ring::TracedRing;

pub const EDGE_SHARED: Code = Code::note("edge-shared");
const TAKEN_FOR_SHARED_EDGE: Code = Code::doubt("taken-for-shared-edge");
const LINE_ACROSS: Code = Code::doubt("line-across");

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Across {
    Cut,
    Mark,
    /// They are cut, and all but the largest piece is waste.
    Notches,
}

/// Its subject is the outline.
pub const RULE: Rule<Across> = Rule {
    name: "lines-across",
    question: "Do these lines cut the outline into parts, or are they only marked?",
    readings: &[
        Reading { value: Across::Cut, name: "cut", label: "Cut along {}", done: "cut along {}" },
        Reading { value: Across::Mark, name: "mark", label: "Only mark {}", done: "marked {}" },
        Reading {
            value: Across::Notches,
            name: "notches",
            label: "Cut along {}, and keep only the largest piece",
            done: "kept only the largest piece after a cut along {}",
        },
    ],
};

/// Where no split is called for, and a line in the outline's own pen runs from edge to edge.
pub const BEND_LINE: Verdict<Across> = Verdict::new(Across::Mark, LINE_ACROSS, "it looks like a bend line");

/// How one outline could be split.
#[derive(Clone, Copy)]
pub struct SplitEvidence {
    /// The outline is a sheet's, whose edge the parts in it may use as their own.
    pub is_sheet: bool,
    /// Some of the lines lie outside the outline: a neighbour has left out the edge that they share.
    pub has_neighbour: bool,
    pub parts: usize,
    /// The shares of the shared edges' length that have teeth, and that have teeth or are drawn twice.
    pub toothed: f64,
    pub shown: f64,
    /// The lines are on a layer of their own, whose name says that it is cut.
    pub is_on_cut_layer: bool,
    /// They have the outline's layer and colour.
    pub is_in_own_pen: bool,
    /// All pieces but the largest are small, and each is cut off by a line that turns back to the edge.
    pub cuts_off_slugs: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum DrawingKind {
    /// A sheet with a title block, which shows each step and pocket of a part by its edges.
    Views,
    ForLaser,
    Other,
}

/// Whether a drawing with this many outlines shows a shared edge. Whoever shared one has shared the others too.
pub fn shows_shared_edges(mut splits: impl Iterator<Item = SplitEvidence>, outlines: usize) -> bool {
    // One doubled line across a lone plate is likelier a step or a bend that was exported twice.
    splits.any(|split| split.toothed >= 0.5 || (split.shown >= 0.5 && (split.parts > 2 || outlines > 1)))
}

pub fn judge(split: SplitEvidence, kind: DrawingKind, shows_shared_edges: bool) -> Verdict<Across> {
    let doubt = |because| Verdict::new(Across::Cut, TAKEN_FOR_SHARED_EDGE, because);
    match split {
        SplitEvidence { is_sheet: true, .. } => doubt("the parts seem to use the sheet's edge as their own"),
        SplitEvidence { cuts_off_slugs: true, is_in_own_pen, is_on_cut_layer, .. }
            if is_on_cut_layer || (is_in_own_pen && kind == DrawingKind::ForLaser) =>
        {
            Verdict::new(Across::Notches, TAKEN_FOR_SHARED_EDGE, "it looks like a notch")
        }
        SplitEvidence { is_on_cut_layer: true, .. } => Verdict::new(Across::Cut, EDGE_SHARED, "its layer says so"),
        SplitEvidence { has_neighbour: false, .. } if kind == DrawingKind::Views => Verdict::plain(Across::Mark),
        SplitEvidence { toothed: 1.0, .. } => Verdict::new(Across::Cut, EDGE_SHARED, "it has teeth"),
        _ if shows_shared_edges => doubt("the drawing has edges that two parts share"),
        SplitEvidence { has_neighbour: true, .. } => doubt("an open outline ends on it at both ends"),
        SplitEvidence { is_in_own_pen: true, .. } if kind == DrawingKind::ForLaser => {
            doubt("a laser would cut it like the outline")
        }
        _ => Verdict::plain(Across::Mark),
    }
}

/// The case of the lines across an outline, one of which is at `place`.
pub fn case(outline: &TracedRing, place: Point, verdict: Verdict<Across>, context: &ReadContext) -> Case {
    let words = format!("the line across the {} outline", context.size(outline.bounds));
    let other = if verdict.reading == Across::Mark { "cut" } else { "mark" };
    let setting = input_setting("lines_across", other).filter(|_| !verdict.is_sure());
    context.case(context.subject_of(&outline.strokes), words, place).with_setting(setting)
}
