//! The order in which the rules are applied to one piece of a drawing.

use super::draft::Draft;
use super::{allowances, builder, crossings, fills, gaps, pens, shared_edges, strays};
use crate::finding::Finding;
use crate::parts::Part;
use crate::parts::answered::AnsweredPiece;
use crate::parts::context::ReadContext;
use crate::parts::roles::{self, Roles};

pub struct PieceParts {
    /// In the order in which they were drawn, and not yet named.
    pub parts: Vec<Part>,
    /// They are drawn on a sheet with a title block, which may be at any scale.
    pub has_title_block: bool,
}

pub fn parts(answered: &AnsweredPiece, lookup: &mut Roles, context: &mut ReadContext) -> Result<PieceParts, Finding> {
    let mut roles = roles::of_curves(answered, lookup, context)?;
    let draft = if lookup.is_cut_file() {
        let draft = Draft::new(answered, roles, true, context)?;
        draft.report_repairs(context);
        draft
    } else {
        fills::give_roles(answered, &mut roles, lookup.settings(), context)?;
        let mut draft = Draft::new(answered, roles, false, context)?;
        choose_cut_lines(&mut draft, lookup, context)?;
        draft.report_repairs(context);
        let draft = shared_edges::split(draft, lookup.settings(), context)?;
        crossings::resolve(draft, lookup.settings(), context)?
    };
    let sorted = draft.sorted(lookup.settings(), context);
    let parts = builder::build(&draft, &sorted, lookup, context)?;
    Ok(PieceParts { parts, has_title_block: sorted.has_title_block })
}

/// Nothing here refuses a drawing for its shapes, so lines that turn out not to be cut never cause a refusal.
fn choose_cut_lines(draft: &mut Draft, lookup: &mut Roles, context: &mut ReadContext) -> Result<(), Finding> {
    let settings = lookup.settings();
    pens::give_roles(draft, settings, context);
    draft.mend(context)?;
    gaps::close(draft, settings, context)?;
    draft.mend(context)?;
    allowances::cut(draft, settings, context)?;
    draft.mend(context)?;
    strays::cut(draft, lookup, context)?;
    draft.mend(context)
}
