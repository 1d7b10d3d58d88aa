//! Finds the side views, which are left out.

use crate::decision::Verdict;
use crate::parts::context::{ReadContext, input_setting};
use crate::parts::rules::evidence::Evidence;
use crate::parts::rules::frame::DrawingFrame;
use crate::parts::rules::side_view::{self, MOST_OUTLINES, ThinOutline, VIEW_LEFT_OUT};
use crate::parts::{CutOrIgnore, InputSettings};

pub fn side_views(
    evidence: Evidence,
    frames: &[DrawingFrame],
    settings: &InputSettings,
    context: &mut ReadContext,
) -> Vec<DrawingFrame> {
    let tree = evidence.tree;
    let is_frame = |ring: usize| frames.iter().any(|frame| frame.rings.contains(&ring));
    let is_outline = |ring: &usize| !is_frame(*ring) && tree.parents[*ring].is_none_or(is_frame);
    let outlines: Vec<_> = (0..tree.rings.len()).filter(is_outline).take(MOST_OUTLINES + 1).collect();
    let mut views = Vec::new();
    for &index in outlines.iter().skip(1).filter(|_| outlines.len() <= MOST_OUTLINES) {
        let Some(verdict) = side_view::judge(index, outlines[0], frames, evidence, context) else { continue };
        let verdict = match settings.side_views {
            Some(CutOrIgnore::Cut) => Verdict::plain(ThinOutline::Part),
            Some(CutOrIgnore::Ignore) => Verdict::new(ThinOutline::View, VIEW_LEFT_OUT, "the settings say so"),
            None => verdict,
        };
        let ring = &tree.rings[index];
        let other = if verdict.reading == ThinOutline::View { "cut" } else { "ignore" };
        let reading = context.decide(&side_view::RULE, verdict, |context| {
            let case = context.contour_case(&ring.strokes, "outline", ring.bounds.center());
            case.with_setting(input_setting("side_views", other))
        });
        views.extend((reading == ThinOutline::View).then(|| DrawingFrame::covering(index, evidence, context)));
    }
    views
}
