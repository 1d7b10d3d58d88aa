//! Contours that cross, touch or cannot be cut as they are drawn.

use petgraph::unionfind::UnionFind;

use super::kinds::RingKind;
use crate::finding::{Code, Finding};
use crate::parts::Role;
use crate::parts::context::ReadContext;
use crate::parts::mend::{self, Meeting};
use crate::parts::ring::{RingSide, TracedRing};
use crate::parts::rules::crossing::CONTOURS_TOUCH;
use crate::parts::rules::evidence::Evidence;

const OUTLINES_OVERLAP: Code = Code::note("outlines-overlap");
const HOLES_JOINED: Code = Code::note("holes-joined");
pub const CONTOURS_CROSS: Code = Code::error("contours-cross");
pub const SELF_CROSSING: Code = Code::error("self-crossing");
const STRAY_HOLE: Code = Code::error("stray-hole");

/// Refuses what cannot be cut as it is drawn. Gives the groups of holes that overlap each other.
pub fn judge(evidence: Evidence, kinds: &[RingKind], context: &mut ReadContext) -> Result<UnionFind<usize>, Finding> {
    let tree = evidence.tree;
    let is_cut = |index: usize| kinds[index].is_cut();
    let layer = |index: usize| &evidence.style_of_ring(index).layer;
    for index in (0..kinds.len()).filter(|index| is_cut(*index)) {
        refuse_crossing(&tree.rings[index], context)?;
    }
    let mut overlapping = UnionFind::new(kinds.len());
    for &Meeting { rings: [large, small], place, is_crossing } in &tree.meetings {
        let are_named = tree.roles[small] == Some(Role::Outline) && tree.roles[large].is_some();
        if !is_cut(large) || !is_cut(small) || (are_named && !is_crossing) {
            continue;
        }
        let are_holes = kinds[large].hole_of().is_some() && kinds[large].hole_of() == kinds[small].hole_of();
        let are_parts = !are_holes && kinds[large].is_outline() && kinds[small].is_outline();
        if are_holes && is_crossing {
            context.report(HOLES_JOINED, place, "joined two holes that overlap");
            overlapping.union(large, small);
        } else if !are_parts {
            context.report(CONTOURS_TOUCH, place, "two contours touch");
        } else if is_crossing && tree.rings[large].is_entered_by(&tree.rings[small], context.join(), context)? {
            context.report(OUTLINES_OVERLAP, place, "two outlines, which are cut as separate parts, overlap");
        } else {
            context.report(CONTOURS_TOUCH, place, "two outlines, which are cut as separate parts, touch");
        }
    }
    let is_stray_hole = |index: &usize| {
        let is_alone = tree.parents[*index].is_none_or(|parent| kinds[parent] == RingKind::Frame);
        // Whoever has answered that its pen is cut wants a part.
        let is_hole =
            tree.roles[*index] == Some(Role::Hole) && evidence.answered_role_of_ring(*index) != Some(Role::Cut);
        kinds[*index] == RingKind::Outline && is_hole && is_alone
    };
    let mut strays = (0..kinds.len()).filter(is_stray_hole);
    if let Some(index) = strays.next() {
        let message = format!("no outline surrounds the hole on layer \"{}\"", layer(index));
        let finding = context.finding(STRAY_HOLE, tree.rings[index].place(), message);
        return Err(finding.with_cure("draw the outline").with_places(strays.map(|ring| tree.rings[ring].place())));
    }
    Ok(overlapping)
}

/// One contour for holes that overlap.
pub fn unite_holes(holes: &[&TracedRing], context: &mut ReadContext) -> Result<Vec<TracedRing>, Finding> {
    let strokes: Vec<_> = holes.iter().flat_map(|ring| ring.strokes.iter().copied()).collect();
    let united = mend::outlines_of(&strokes, context)?;
    united.iter().try_for_each(|ring| refuse_crossing(ring, context))?;
    for hole in holes {
        let mut is_covered = false;
        for ring in &united {
            is_covered |= ring
                .course(&hole.strokes, context.join().max(3.0 * context.fine()), context)?
                .reaches(RingSide::Outside)
                .is_none();
        }
        if !is_covered {
            let finding = context.finding(CONTOURS_CROSS, hole.place(), "cannot join the holes that overlap");
            return Err(finding.with_cure("trim them to one contour"));
        }
    }
    Ok(united)
}

fn refuse_crossing(ring: &TracedRing, context: &ReadContext) -> Result<(), Finding> {
    let Some(place) = ring.crossing else { return Ok(()) };
    let cure = "redraw it there";
    Err(context.finding(SELF_CROSSING, place, "a contour crosses itself").with_cure(cure))
}
