//! Finds the shapes that lie on no part, and that only their layer's name or their dashes keep from being cut.

use super::draft::Draft;
use super::marks::{Location, Outlines};
use crate::finding::Finding;
use crate::parts::chain::CurveSpan;
use crate::parts::context::ReadContext;
use crate::parts::mend::Linework;
use crate::parts::roles::Roles;
use crate::parts::rules::stray_shape::{self, LayerSays, StrayShape};
use crate::parts::{Curve, Role, Style, layers};

pub fn cut(draft: &mut Draft, lookup: &mut Roles, context: &mut ReadContext) -> Result<(), Finding> {
    let Some(stray) = mend_strays(draft, lookup, &mut context.clone()) else { return Ok(()) };
    let tree = &stray.linework.tree;
    for (index, ring) in tree.rings.iter().enumerate().filter(|(index, _)| tree.parents[*index].is_none()) {
        // A dashed box round the parts is a guide.
        let holds_parts = || draft.evidence().tree.rings.iter().any(|part| ring.bounds.contains_rect(part.bounds));
        if draft.evidence().piece.curves[ring.curve].style.dashed && holds_parts() {
            continue;
        }
        let layer = draft.evidence().piece.curves[ring.curve].style.layer.clone();
        let says = match lookup.is_pocket(&layer) {
            true if layers::says_only_cut(&layer) => LayerSays::ShallowCut,
            true => LayerSays::Pocket,
            false => LayerSays::Mark,
        };
        let verdict = stray_shape::judge(says, ring.bounds.size().max_side() / stray.largest_part);
        let reading = context.decide(&stray_shape::RULE, verdict, |context| {
            let case = context.contour_case(&ring.strokes, &format!("shape on layer \"{layer}\""), ring.place());
            case.with_setting((!verdict.is_sure()).then(|| lookup.settings().listing_layer(&layer, true)))
        });
        if reading == StrayShape::Part {
            let is_alike = |inner: &usize| draft.evidence().piece.curves[tree.rings[*inner].curve].style.layer == layer;
            let rings: Vec<_> = tree.descendants(index).into_iter().filter(is_alike).chain([index]).collect();
            rings.into_iter().for_each(|ring| draft.set_roles(&tree.rings[ring].strokes, Some(Role::Cut)));
        }
    }
    Ok(())
}

struct Strays {
    linework: Linework,
    /// Its longer side.
    largest_part: f64,
}

/// Marks never cause a refusal, so there is nothing if they are too tangled to mend.
fn mend_strays(draft: &Draft, lookup: &mut Roles, context: &mut ReadContext) -> Option<Strays> {
    let evidence = draft.evidence();
    let curves = &evidence.piece.curves;
    let cut_style = &evidence.piece.curves[evidence.tree.rings.first()?.curve].style;
    let is_only_dashed = |curve: &Curve| {
        curve.style == Style { dashed: true, ..cut_style.clone() } && curve.role.is_none() && !cut_style.dashed
    };
    let is_named = |index: &usize| {
        evidence.answered[*index].is_none()
            && evidence.roles[*index] == Some(Role::Mark)
            && (is_only_dashed(&curves[*index]) || lookup.is_mark_by_name(&curves[*index]))
    };
    let named: Vec<_> = (0..curves.len()).filter(is_named).collect();
    named.first()?;
    let sorted = draft.sorted_on_trial(lookup.settings(), context);
    let rings: Vec<_> = sorted.outlines().map(|ring| &evidence.tree.rings[ring]).collect();
    let largest_part = rings.first()?.bounds.size().max_side();
    let outlines = Outlines::new(rings);
    let mut roles = vec![Some(Role::Ignore); curves.len()];
    for index in named {
        let path = &curves[index].path;
        let chain = CurveSpan::of(path, index, 0.0);
        if chain.is_empty()
            || outlines.owner_of_point(chain[0].middle(), context).ok()?.is_some()
            || sorted.frames.iter().any(|frame| frame.has_title() && frame.owns(path.bounds()))
        {
            continue;
        }
        if matches!(outlines.locate(&chain, context).ok()?, Location::Partly(stretches) if stretches.is_empty()) {
            roles[index] = None;
        }
    }
    Some(Strays { linework: Linework::new(curves, &roles, false, context).ok()?, largest_part })
}
