//! The order in which the rules are applied to one piece of a drawing.

use super::kinds::{self, RingKind};
use super::shared_edges::Candidate;
use super::{builder, fills, pens, shared_edges, sheets, views};
use crate::finding::Finding;
use crate::parts::answered::AnsweredPiece;
use crate::parts::context::ReadContext;
use crate::parts::mend::Linework;
use crate::parts::roles::{self, Roles};
use crate::parts::rules::across;
use crate::parts::rules::evidence::Evidence;
use crate::parts::{InputSettings, Part, Role};

/// The parts of a piece, in the order in which they were drawn and not yet named.
pub fn parts(answered: &AnsweredPiece, lookup: &mut Roles, context: &mut ReadContext) -> Result<Vec<Part>, Finding> {
    let settings = lookup.settings();
    let mut roles = roles::of_curves(answered, lookup, context)?;
    builder::cut_stray_shapes(&answered.piece, &mut roles, lookup, context);
    let linework = if lookup.is_cut_file() {
        Linework::new(&answered.piece.curves, &roles, true, context)?
    } else {
        fills::give_roles(answered, &mut roles, settings, context)?;
        let linework = mend_without_engraving(answered, &mut roles, settings, context)?;
        split_at_shared_edges(answered, &roles, settings, linework, context)?
    };
    let evidence = Evidence::new(answered, &roles, &linework);
    let mut frames = sheets::find(evidence, settings, context);
    frames.extend(views::side_views(evidence, &frames, settings, context));
    let kinds = kinds::of_rings(evidence, &frames, settings, context);
    builder::build(evidence, &kinds, &frames, lookup, context)
}

/// Only mended lines show which colours are engraving. Where there are any, the rest is mended afresh.
fn mend_without_engraving(
    answered: &AnsweredPiece,
    roles: &mut [Option<Role>],
    settings: &InputSettings,
    context: &mut ReadContext,
) -> Result<Linework, Finding> {
    let mut trial = context.clone();
    let linework = Linework::new(&answered.piece.curves, roles, false, &mut trial)?;
    let uncut = pens::uncut_curves(Evidence::new(answered, roles, &linework), settings, context);
    if uncut.is_empty() {
        context.adopt(trial);
        return Ok(linework);
    }
    uncut.into_iter().for_each(|(curve, role)| roles[curve] = Some(role));
    Linework::new(&answered.piece.curves, roles, false, context)
}

fn split_at_shared_edges(
    answered: &AnsweredPiece,
    roles: &[Option<Role>],
    settings: &InputSettings,
    linework: Linework,
    context: &mut ReadContext,
) -> Result<Linework, Finding> {
    if linework.open.is_empty() && settings.lines_across.is_none() && !context.ledger.has_answers(across::RULE.name) {
        return Ok(linework);
    }
    let evidence = Evidence::new(answered, roles, &linework);
    // These decisions are dropped, since the same rules are applied again to what comes out.
    let mut trial = context.clone();
    let frames = sheets::find(evidence, settings, &mut trial);
    let kinds = kinds::of_rings(evidence, &frames, settings, &mut trial);
    let outlines = (0..kinds.len()).filter(|ring| kinds[*ring] == RingKind::Outline);
    let sheets =
        frames.iter().filter(|frame| frame.is_bare()).map(|frame| Candidate { ring: frame.rings[0], is_sheet: true });
    let candidates: Vec<_> = outlines.map(|ring| Candidate { ring, is_sheet: false }).chain(sheets).collect();
    let split = shared_edges::split(evidence, &candidates, settings, context)?;
    if split.rings.is_empty() { Ok(linework) } else { linework.replacing(&split.replaced, split.rings, roles, context) }
}
