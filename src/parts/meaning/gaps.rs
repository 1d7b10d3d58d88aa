//! Finds the contours that holding tabs keep open, and the open ones in pens that cut nothing else.

use super::cut_pens::CutPens;
use super::draft::{Draft, Sorted};
use super::marks::Outlines;
use super::open::{self, ANNOTATION, CutRings, OpenContour};
use crate::finding::Finding;
use crate::geometry::{Contour, Path};
use crate::parts::chain::CurveSpan;
use crate::parts::context::ReadContext;
use crate::parts::rules::evidence::Evidence;
use crate::parts::rules::gap::{self, GapEvidence, Gaps, Tabs};
use crate::parts::{InputSettings, Role};

/// The widest holding tab.
const TAB_MM: f64 = 3.0;
/// Tabs differ in width by no more than this factor.
const LIKE_TABS: f64 = 1.25;
/// So many like gaps are no accident. Two are enough within one contour.
const LEAST_TABS: usize = 3;
/// So many contours with tabs make a pattern.
const PATTERN: usize = 20;

pub fn close(draft: &mut Draft, settings: &InputSettings, context: &mut ReadContext) -> Result<(), Finding> {
    let evidence = draft.evidence();
    if evidence.open.is_empty() {
        return Ok(());
    }
    let sorted = draft.sorted_on_trial(settings, context);
    let contours = survey(evidence, &sorted, &mut context.clone())?;
    let tabbed = || contours.iter().filter(|(_, seen)| seen.has_tabs);
    let tabs =
        Tabs { hold_outlines: tabbed().any(|(_, seen)| !seen.is_on_part), are_many: tabbed().count() >= PATTERN };
    let mut readings = Vec::new();
    let mut unfinished = Vec::new();
    for (contour, seen) in contours {
        if !seen.has_tabs && !seen.is_on_part && surrounds_holes(&contour, evidence, &sorted) {
            unfinished.extend(contour.drawn());
            continue;
        }
        // These settings say what becomes of gaps and of open lines.

        let is_settled =
            (seen.is_on_part && settings.open_lines.is_some()) || (seen.has_tabs && settings.join_tolerance.is_some());
        let Some(verdict) = gap::judge(seen, tabs).filter(|_| !is_settled) else { continue };
        let case = |context: &ReadContext| context.contour_case(&contour.ring.strokes, "contour", contour.gaps[0][0]);
        readings.push((context.decide(&gap::RULE, verdict, case), contour));
    }
    // Whatever goes round holes is in a cutting pen, and its gap is a fault.
    unfinished.retain(|stroke| evidence.roles[stroke.curve].is_none());
    draft.set_roles(&unfinished, Some(Role::Cut));
    for (reading, contour) in readings {
        let drawn: Vec<_> = contour.drawn().collect();
        match reading {
            Gaps::Closed => contour.gaps.iter().for_each(|ends| {
                draft.add_curve(drawn[0].curve, Path { vertices: Contour::polygon(*ends).vertices, closed: false });
            }),
            Gaps::Slits => draft.set_roles(&drawn, Some(Role::Slit)),
            Gaps::Marks => draft.set_roles(&drawn, Some(Role::Mark)),
        }
    }
    Ok(())
}

fn survey(
    evidence: Evidence,
    sorted: &Sorted,
    context: &mut ReadContext,
) -> Result<Vec<(OpenContour, GapEvidence)>, Finding> {
    let cuts = CutRings::new(sorted.cut_rings(evidence));
    let pens = CutPens::of(sorted.cut_rings(evidence), evidence, context);
    let rings: Vec<_> = sorted.outlines().map(|ring| &evidence.tree.rings[ring]).collect();
    let largest = rings.first().map_or(0.0, |ring| ring.bounds.size().max_side());
    let outlines = Outlines::new(rings);
    let graph = open::lines(evidence, &sorted.frames, context)?;
    let strokes: Vec<_> = graph.edges.iter().map(|edge| edge.stroke).collect();
    let mut contours = cuts.nearly_closed(&strokes, context)?;
    let mut beside = Vec::<CurveSpan>::new();
    for stroke in strokes.iter().filter(|stroke| !pens.draws(stroke.curve)) {
        beside.extend(outlines.owner_of_point(stroke.middle(), context)?.is_none().then_some(stroke));
    }
    contours.extend(cuts.wide_open(&beside, context)?);

    let widths = |contour: &OpenContour| Vec::from_iter(contour.gaps.iter().map(|[from, to]| from.distance(*to)));
    let mut all: Vec<_> = contours.iter().filter(|contour| contour.is_nearly_closed()).flat_map(widths).collect();
    all.sort_by(f64::total_cmp);
    let like = |width: f64| {
        all.partition_point(|other| *other <= width * LIKE_TABS)
            - all.partition_point(|other| *other < width / LIKE_TABS)
    };
    let mut surveyed = Vec::new();
    for contour in contours {
        let own = widths(&contour);
        let are_even = own.len() > 1 && own.iter().all(|width| (width / own[0]).max(own[0] / width) <= LIKE_TABS);
        let is_tab = |width: &f64| {
            *width <= context.millimetres(TAB_MM) + context.fine() && (are_even || like(*width) >= LEAST_TABS)
        };
        let seen = GapEvidence {
            gaps: own.len(),
            has_tabs: contour.is_nearly_closed() && own.iter().all(is_tab),
            is_nearly_closed: contour.is_nearly_closed(),
            is_in_cut_pen: contour.drawn().any(|stroke| pens.draws(stroke.curve)),
            is_symmetric: contour.ring.is_symmetric(),
            is_large: contour.ring.bounds.size().max_side() >= ANNOTATION * largest,
            is_on_part: outlines.owner_of_point(contour.ring.place(), context)?.is_some(),
        };
        surveyed.push((contour, seen));
    }
    Ok(surveyed)
}

/// Whether the outlines that lie in a contour all look like holes, and there are some.
fn surrounds_holes(contour: &OpenContour, evidence: Evidence, sorted: &Sorted) -> bool {
    let tree = evidence.tree;
    let mut inside = Vec::new();
    tree.boxes.each(contour.ring.bounds, |ring| {
        let is_inside = sorted.kinds[ring].is_outline() && contour.ring.boundary.encloses(tree.rings[ring].place());
        inside.extend(is_inside.then_some(ring));
    });
    !inside.is_empty() && inside.into_iter().all(|ring| evidence.looks_like_hole(ring))
}
