//! Contours that cross, touch or cannot be cut as they are drawn.

use petgraph::unionfind::UnionFind;

use super::kinds::RingKind;
use crate::finding::{Code, Finding};
use crate::parts::Role;
use crate::parts::context::ReadContext;
use crate::parts::mend::{self, Meeting};
use crate::parts::ring::{RingSide, TracedRing};
use crate::parts::rules::evidence::Evidence;

const CONTOURS_TOUCH: Code = Code::note("contours-touch");
const OUTLINES_OVERLAP: Code = Code::note("outlines-overlap");
const HOLES_JOINED: Code = Code::note("holes-joined");
const CONTOURS_CROSS: Code = Code::error("contours-cross");
const SELF_CROSSING: Code = Code::error("self-crossing");
const STRAY_HOLE: Code = Code::error("stray-hole");

/// Refuses what cannot be cut as it is drawn. Gives the groups of holes that overlap each other.
pub fn judge(evidence: Evidence, kinds: &[RingKind], context: &mut ReadContext) -> Result<UnionFind<usize>, Finding> {
    let tree = evidence.tree;
    let is_cut = |index: usize| matches!(kinds[index], RingKind::Outline | RingKind::Hole(_));
    let layer = |index: usize| &evidence.style_of_ring(index).layer;
    for index in (0..kinds.len()).filter(|index| is_cut(*index)) {
        refuse_crossing(&tree.rings[index], context)?;
    }
    let mut overlapping = UnionFind::new(kinds.len());
    // Two parts that shared an edge have each grown by up to a kerf.
    let (join, kerf_overlap) = (context.join(), 2.0 * context.kerf());
    for &Meeting { rings: [large, small], place, is_crossing } in &tree.meetings {
        let are_named = tree.roles[small] == Some(Role::Outline) && tree.roles[large].is_some();
        if !is_cut(large) || !is_cut(small) || (are_named && !is_crossing) {
            continue;
        }
        let are_parts = kinds[large] == RingKind::Outline && kinds[small] == RingKind::Outline;
        let (host, guest) = (&tree.rings[large], &tree.rings[small]);
        let mut enters = |depth: f64| {
            host.course(&guest.strokes, depth, context).map(|course| course.reaches(RingSide::Inside).is_some())
        };
        let (is_overlap, is_deep) =
            (is_crossing && (!are_parts || enters(join)?), is_crossing && are_parts && enters(kerf_overlap)?);
        if !is_overlap {
            let what = if are_parts { "two outlines, which are cut as separate parts," } else { "two contours" };
            context.report(CONTOURS_TOUCH, place, format!("{what} touch"));
        } else if are_parts
            && (!is_deep || (are_named && tree.children[large].is_empty() && tree.children[small].is_empty()))
        {
            context.report(OUTLINES_OVERLAP, place, "two outlines, which are cut as separate parts, overlap");
        } else if !are_parts && kinds[large] == kinds[small] && layer(large) == layer(small) {
            context.report(HOLES_JOINED, place, "joined two holes that overlap");
            overlapping.union(large, small);
        } else {
            let cure = "move them apart, or trim them to one contour";
            let crossings = tree.meetings.iter().filter(|meeting| meeting.is_crossing).map(|meeting| meeting.place);
            let finding = context.finding(CONTOURS_CROSS, place, "two contours cross").with_cure(cure);
            return Err(finding.with_places(crossings.filter(|other| *other != place)));
        }
    }
    let is_stray_hole = |index: &usize| {
        let is_alone = tree.parents[*index].is_none_or(|parent| kinds[parent] == RingKind::Frame);
        kinds[*index] == RingKind::Outline && tree.roles[*index] == Some(Role::Hole) && is_alone
    };
    if let Some(index) = (0..kinds.len()).find(is_stray_hole) {
        let message = format!("no outline surrounds the hole on layer \"{}\"", layer(index));
        let finding = context.finding(STRAY_HOLE, tree.rings[index].place(), message);
        return Err(finding.with_cure("draw the outline"));
    }
    Ok(overlapping)
}

/// One contour for holes that overlap.
pub fn unite_holes(holes: &[&TracedRing], context: &mut ReadContext) -> Result<Vec<TracedRing>, Finding> {
    let united = mend::unite(holes, context)?;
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
