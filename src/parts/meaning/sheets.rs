//! Finds the sheets and the drawing frames, which are left out.

use std::collections::HashSet;

use crate::decision::Verdict;
use crate::parts::context::{ReadContext, input_setting};
use crate::parts::rules::evidence::Evidence;
use crate::parts::rules::frame::DrawingFrame;
use crate::parts::rules::repeated_sheet::{self, Repeat};
use crate::parts::rules::sheet::{self, FRAME_LEFT_OUT, PartSigns, Rectangle};
use crate::parts::{CutOrIgnore, InputSettings};

struct Judged {
    frame: DrawingFrame,
    verdict: Verdict<Rectangle>,
}

/// A frame may hold sheets.
pub fn find(evidence: Evidence, settings: &InputSettings, context: &mut ReadContext) -> Vec<DrawingFrame> {
    let tree = evidence.tree;
    let mut frames = Vec::new();
    if settings.frames == Some(CutOrIgnore::Cut) && !context.ledger.has_answers(sheet::RULE.name) {
        return frames;
    }
    let mut is_frame = vec![false; tree.rings.len()];
    // A rectangle that crosses a larger contour lies on a part, or is a part itself.
    let crossings = tree.meetings.iter().filter(|meeting| meeting.is_crossing);
    let crossing: HashSet<_> = crossings.map(|meeting| meeting.rings[1]).collect();
    let signs = PartSigns::new(evidence);
    // These go by the evidence alone, so that an answer about one rectangle does not reach those that are like it.
    let mut likely_sheets = Vec::new();
    let mut likely_plates = Vec::new();
    for (index, ring) in tree.rings.iter().enumerate() {
        let is_outermost = !is_frame[index] && tree.parents[index].is_none_or(|parent| is_frame[parent]);
        if !is_outermost || crossing.contains(&index) || tree.roles[index].is_some() || !sheet::applies_to(ring) {
            continue;
        }
        let frame = DrawingFrame::at(index, evidence, context);
        let verdict = match settings.frames {
            Some(CutOrIgnore::Cut) => Verdict::plain(Rectangle::Plate),
            Some(CutOrIgnore::Ignore) if tree.parents[index].is_none() && !frame.contents.is_empty() => {
                Verdict::new(Rectangle::Sheet, FRAME_LEFT_OUT, "the settings say so")
            }
            _ => sheet::judge(&frame, evidence, &signs, context),
        };
        let Some(verdict) = (if ring.is_rectangle() { Some(verdict) } else { sheet::with_round_corners(verdict) })
        else {
            continue;
        };
        if verdict.reading == Rectangle::Sheet {
            likely_sheets.push(Judged { frame: frame.clone(), verdict });
        } else if context.answered(&sheet::RULE, |context| context.subject_of(&ring.strokes)).is_none() {
            likely_plates.push(Judged { frame, verdict });
            continue;
        }
        if decide(&frame, verdict, evidence, context) == Rectangle::Sheet {
            let is_view = is_shown_again(&frame, &frames, evidence, settings, context);
            let frame = if is_view { DrawingFrame::covering(index, evidence, context) } else { frame };
            frame.rings.iter().for_each(|ring| is_frame[*ring] = true);
            frames.push(frame);
        }
    }
    for Judged { frame, verdict } in likely_plates {
        let like = likely_sheets.iter().find(|known| sheet::are_alike(&known.frame, &frame, evidence, context));
        if decide(&frame, like.map_or(verdict, |known| known.verdict), evidence, context) == Rectangle::Sheet {
            frames.push(frame);
        }
    }
    frames
}

fn decide(
    frame: &DrawingFrame,
    verdict: Verdict<Rectangle>,
    evidence: Evidence,
    context: &mut ReadContext,
) -> Rectangle {
    let other = if verdict.reading == Rectangle::Sheet { "cut" } else { "ignore" };
    context.decide(&sheet::RULE, verdict, |context| {
        let case =
            context.contour_case(&evidence.tree.rings[frame.rings[0]].strokes, "rectangle", frame.outer.origin());
        case.with_setting(input_setting("frames", other))
    })
}

/// Whether a sheet is left out with its contents, because it shows an earlier one's outlines again.
fn is_shown_again(
    sheet: &DrawingFrame,
    earlier: &[DrawingFrame],
    evidence: Evidence,
    settings: &InputSettings,
    context: &mut ReadContext,
) -> bool {
    let Some(verdict) = repeated_sheet::judge(sheet, earlier, evidence, context) else { return false };
    let verdict = match settings.repeated_sheets {
        Some(CutOrIgnore::Cut) => Verdict::plain(Repeat::Cut),
        Some(CutOrIgnore::Ignore) => Verdict::plain(Repeat::LeftOut),
        None => verdict,
    };
    let other = if verdict.reading == Repeat::LeftOut { "cut" } else { "ignore" };
    let reading = context.decide(&repeated_sheet::RULE, verdict, |context| {
        let case = context.contour_case(&evidence.tree.rings[sheet.rings[0]].strokes, "sheet", sheet.outer.center());
        case.with_setting(input_setting("repeated_sheets", other))
    });
    reading == Repeat::LeftOut
}
