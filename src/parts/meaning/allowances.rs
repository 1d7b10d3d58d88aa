//! Finds the dashed lines that are seam allowances, and makes outlines of them.

use super::draft::Draft;
use crate::finding::Finding;
use crate::geometry::BoxTree;
use crate::parts::chain::{self, CurveSpan};
use crate::parts::context::ReadContext;
use crate::parts::mend::{self, Graph};
use crate::parts::ring::{RingSide, TracedRing};
use crate::parts::rules::allowance::{self, CutLine, WIDTH_MM};
use crate::parts::rules::evidence::Evidence;
use crate::parts::{InputSettings, Role, roles};

struct Allowance {
    outline: usize,
    widened: TracedRing,
    dashed: Vec<CurveSpan>,
}

pub fn cut(draft: &mut Draft, settings: &InputSettings, context: &mut ReadContext) -> Result<(), Finding> {
    let evidence = draft.evidence();
    let lines = dashed_lines(evidence, settings, context);
    if lines.is_empty() {
        return Ok(());
    }
    let sorted = draft.sorted_on_trial(settings, context);
    let boxes = BoxTree::new(lines.iter().map(|line| chain::bounds(line)));
    let mut allowances = Vec::new();
    for outline in sorted.outlines().filter(|ring| evidence.answered_role_of_ring(*ring).is_none()) {
        let Some(found) = round(outline, &lines, &boxes, evidence, context)? else { continue };
        let ring = &evidence.tree.rings[outline];
        let has_holes = sorted.kinds.iter().any(|kind| kind.hole_of() == Some(outline));
        let Some(verdict) = allowance::judge(ring, &found.widened, &found.dashed, has_holes, context) else { continue };
        let case = |context: &ReadContext| context.contour_case(&ring.strokes, "outline", ring.place());
        if context.decide(&allowance::RULE, verdict, case) == CutLine::Dashed {
            allowances.push(found);
        }
    }
    for Allowance { outline, widened, dashed } in allowances {
        let solid = &draft.evidence().tree.rings[outline];
        let like = solid.curve;
        let seam = solid.strokes.clone();
        draft.add_curve(like, widened.contour().into());
        draft.set_roles(&seam, Some(Role::Mark));
        draft.set_roles(&dashed, Some(Role::Ignore));
    }
    Ok(())
}

/// The lines that are marks only because they are dashed.
fn dashed_lines(evidence: Evidence, settings: &InputSettings, context: &ReadContext) -> Vec<Vec<CurveSpan>> {
    let curves = evidence.piece.curves.iter().enumerate().filter(|(index, curve)| {
        curve.style.dashed
            && evidence.roles[*index] == Some(Role::Mark)
            && evidence.answered[*index].is_none()
            && !roles::is_given_a_role(curve, settings)
    });
    let strokes: Vec<_> = curves.flat_map(|(index, curve)| CurveSpan::of(&curve.path, index, context.fine())).collect();
    Graph::new(&strokes, context.fine()).chains(|one, other| evidence.style_of(one) == evidence.style_of(other))
}

/// An allowance goes all round its outline, or leaves it and comes back, as it does beside a fold.
fn round(
    outline: usize,
    lines: &[Vec<CurveSpan>],
    boxes: &BoxTree,
    evidence: Evidence,
    context: &mut ReadContext,
) -> Result<Option<Allowance>, Finding> {
    let ring = &evidence.tree.rings[outline];
    let reach = 2.0 * context.millimetres(*WIDTH_MM.end());
    let mut near = Vec::new();
    boxes.each(ring.bounds.inflate(context.join(), context.join()), |line| near.push(line));
    context.spend(near.len())?;
    near.sort_unstable();
    let mut dashed = Vec::new();
    for line in near.into_iter().map(|line| &lines[line]) {
        let ends = [line[0].start(), line[line.len() - 1].end()];
        let is_closed = ends[0].distance(ends[1]) <= context.kerf_gap();
        let surrounds =
            is_closed && chain::bounds(line).inflate(context.join(), context.join()).contains_rect(ring.bounds);
        let lands = ends.iter().all(|end| ring.side(*end, context.kerf_gap()) == RingSide::Along);
        let is_possible = (surrounds || lands)
            && ring.bounds.inflate(reach, reach).contains_rect(chain::bounds(line))
            && evidence.style_of(&line[0]).colour == evidence.style_of_ring(outline).colour;
        if is_possible {
            let course = ring.course(line, context.kerf(), context)?;
            if course.reaches(RingSide::Outside).is_some() && course.reaches(RingSide::Inside).is_none() {
                dashed.extend(line);
            }
        }
    }
    if dashed.is_empty() {
        return Ok(None);
    }
    let joined = Graph::repaired(&[ring.strokes.as_slice(), &dashed].concat(), &mut context.clone())?.without_spurs();
    let widened = mend::outlines_of(&joined, context)?.into_iter().max_by(|one, other| one.area.total_cmp(&other.area));
    Ok(widened.map(|widened| Allowance { outline, widened, dashed }))
}
