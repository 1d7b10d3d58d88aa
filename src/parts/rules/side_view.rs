//! Is an outline the side view of a plate? A view is thin, has no holes, and is level with the plate and exactly as long.

use super::evidence::Evidence;
use super::frame::DrawingFrame;
use crate::decision::{Reading, Rule, Verdict};
use crate::finding::Code;
use crate::geometry::Rect;
use crate::parts::context::ReadContext;
use crate::parts::{Role, chain, layers};

const SIDE_VIEW: Code = Code::doubt("side-view");
pub const VIEW_LEFT_OUT: Code = Code::note("view-left-out");

/// A side view is no thicker than this share of its length.
const THIN: f64 = 0.3;
/// The same where nothing else speaks for a view.
const STRIP: f64 = 0.15;
/// Among more outlines than this, a thin one is just another part.
pub const MOST_OUTLINES: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ThinOutline {
    Part,
    View,
}

pub const RULE: Rule<ThinOutline> = Rule {
    name: "side-view",
    question: "Is this a part, or a side view of the other?",
    readings: &[
        Reading { value: ThinOutline::Part, name: "part", label: "Cut {}", done: "cut, as a part, {}" },
        Reading { value: ThinOutline::View, name: "view", label: "Leave out {}", done: "left out, as a side view, {}" },
    ],
};

/// Nothing, unless the ring at `index` could be a view of the one at `plate`.
pub fn judge(
    index: usize,
    plate: usize,
    frames: &[DrawingFrame],
    Evidence { piece, tree, .. }: Evidence,
    context: &ReadContext,
) -> Option<Verdict<ThinOutline>> {
    let [ring, plate] = [index, plate].map(|ring| &tree.rings[ring]);
    let mut styles = piece.curves.iter().map(|curve| &curve.style).chain(piece.texts.iter().map(|text| &text.style));
    let is_technical = frames.iter().any(DrawingFrame::has_title)
        || styles.any(|style| style.dashed || layers::role(&style.layer) == Some(Role::Ignore));
    let is_thin =
        ring.area <= THIN * plate.area && chain::mean_width(&ring.strokes) <= THIN * ring.bounds.size().max_side();
    let is_strip = ring.is_rectangle() && ring.bounds.size().min_side() <= STRIP * ring.bounds.size().max_side();
    let is_bare = tree.roles[index].is_none() && tree.children[index].is_empty();
    let shows_hidden_lines = || {
        let mut hidden = piece.curves.iter().filter(|curve| layers::has_word(&curve.style.layer, &["HIDDEN"]));
        hidden.any(|curve| ring.bounds.contains(curve.path.bounds().center()))
    };
    let is_placed = are_level(plate.bounds, ring.bounds, context.join()) || shows_hidden_lines();
    let verdict = match is_technical {
        true => Verdict::new(ThinOutline::View, SIDE_VIEW, "it is level with the part in a technical drawing"),
        false => Verdict::new(ThinOutline::Part, SIDE_VIEW, "only its place speaks for a side view"),
    };
    (is_thin && is_bare && (is_technical || is_strip) && is_placed).then_some(verdict)
}

/// Whether `view` is a projection of `plate`: beside it with the same height, or above or below it with the same width.
fn are_level(plate: Rect, view: Rect, slack: f64) -> bool {
    let agree = |one: f64, other: f64| (one - other).abs() <= slack;
    let is_beside = agree(plate.y0, view.y0) && agree(plate.y1, view.y1);
    let is_above = agree(plate.x0, view.x0) && agree(plate.x1, view.x1);
    (is_beside || is_above) && !plate.inflate(slack, slack).overlaps(view)
}
