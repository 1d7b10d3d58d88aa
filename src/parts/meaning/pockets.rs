//! Keeps a pocket closed where it overruns its part's edge, as it must for a round bit to clear its corners.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::draft::Draft;
use super::marks::{Location, Outlines};
use crate::finding::Finding;
use crate::geometry::{Contour, Path};
use crate::parts::chain::{self, CurveSpan};
use crate::parts::context::ReadContext;
use crate::parts::mend;
use crate::parts::ring::TracedRing;
use crate::parts::roles::Roles;
use crate::parts::{Mark, Role, layers};

/// A pocket that reaches farther than this past its part's box is cut off there. No bit needs more.
const LONGEST_OVERRUN_MM: f64 = 20.0;
/// A pocket belongs to a further part where it has this share of its width on it. Less is only its overrun.
const OWN_WIDTH: f64 = 0.5;
/// Where no layer names it, a pocket has at least this share of its length on the part.
const ON_PART: f64 = 0.6;

#[derive(Default)]
pub struct Overruns {
    /// By the part's position among the outlines.
    pub parts: BTreeMap<usize, Overrun>,
    /// The curves that these pockets stand for.
    pub curves: HashSet<usize>,
}

#[derive(Default)]
pub struct Overrun {
    /// Those that overrun the edge, and those that were drawn as loose lines.
    pub pockets: Vec<Mark>,
    /// Round the outline and the pockets, if any overruns it.
    pub reach: Option<Contour>,
}

pub fn overruns(
    draft: &Draft,
    outlines: &Outlines,
    lookup: &Roles,
    context: &mut ReadContext,
) -> Result<Overruns, Finding> {
    let evidence = draft.evidence();
    let curves = &evidence.piece.curves;
    let is_named = |index: usize| draft.is_pocket(index) || lookup.is_pocket(&curves[index].style.layer);
    let may_be_pocket = |index: &usize| {
        let curve = &curves[*index];
        let is_bare_cad_line =
            curve.paint.stroke_width == Some(0.0) && curve.paint.fill.is_none() && !curve.style.dashed;
        evidence.roles[*index] == Some(Role::Mark)
            && curve.path.vertices.len() > 1
            && (is_named(*index)
                || (curve.path.closed
                    && is_bare_cad_line
                    && curve.role.is_none()
                    && !layers::says_engraving(&curve.style.layer)))
    };
    // Marks never cause a refusal. If they are too tangled to join, they are trimmed like any other.
    let rings = mend::rings(curves, (0..curves.len()).filter(may_be_pocket), &mut context.clone()).unwrap_or_default();
    let mut found = Overruns::default();
    let mut by_part = BTreeMap::<_, Vec<_>>::new();
    for ring in rings.iter().filter(|ring| ring.crossing.is_none()) {
        let stretches = match outlines.locate(&ring.strokes, context)? {
            Location::Partly(stretches) => stretches,
            Location::Within(part) => {
                if is_named(ring.curve) && !curves[ring.curve].path.closed {
                    found.curves.extend(ring.strokes.iter().map(|stroke| stroke.curve));
                    let joined = Mark { path: ring.contour().into(), style: curves[ring.curve].style.clone() };
                    found.parts.entry(part).or_default().pockets.push(joined);
                }
                continue;
            }
        };
        let on_parts: f64 = stretches.iter().map(|(_, stretch)| chain::length(stretch)).sum();
        if is_named(ring.curve) || (ring.is_symmetric() && on_parts >= ON_PART * chain::length(&ring.strokes)) {
            let parts = stretches.iter().map(|(part, _)| *part).collect();
            owners(ring, parts, outlines, context)?
                .into_iter()
                .for_each(|part| by_part.entry(part).or_default().push(ring));
        }
    }
    for (part, drawn) in by_part {
        let outline = outlines.ring(part);
        let mut pockets = Vec::new();
        let mut strokes = outline.strokes.clone();
        for pocket in &drawn {
            for ring in within_reach(pocket, outline, context)? {
                pockets.push(Mark { path: ring.contour().into(), style: curves[pocket.curve].style.clone() });
                strokes.extend(ring.strokes);
            }
        }
        let reach =
            mend::outlines_of(&strokes, context)?.into_iter().max_by(|one, other| one.area.total_cmp(&other.area));
        if let Some(reach) = reach.filter(|reach| reach.crossing.is_none() && reach.area >= outline.area) {
            found.curves.extend(drawn.iter().flat_map(|ring| &ring.strokes).map(|stroke| stroke.curve));
            let overrun = found.parts.entry(part).or_default();
            overrun.pockets.extend(pockets);
            overrun.reach = Some(reach.contour().wound(true));
        }
    }
    Ok(found)
}

/// Of the `parts` that a pocket reaches: the one with most of its area, and those that it does not merely overrun into.
fn owners(
    pocket: &TracedRing,
    parts: BTreeSet<usize>,
    outlines: &Outlines,
    context: &mut ReadContext,
) -> Result<BTreeSet<usize>, Finding> {
    if parts.len() < 2 {
        return Ok(parts);
    }
    let mut shares = Vec::new();
    for part in parts {
        let outline = outlines.ring(part);
        let is_on_both = |point| pocket.boundary.encloses(point) && outline.boundary.encloses(point);
        shares.extend(mend::material(&[pocket, outline], is_on_both, context)?.into_iter().map(|share| (part, share)));
    }
    let most = shares.iter().map(|(_, share)| share.area).fold(0.0, f64::max);
    let width = OWN_WIDTH * chain::mean_width(&pocket.strokes);
    shares.retain(|(_, share)| share.area == most || chain::mean_width(&share.strokes) >= width);
    Ok(shares.into_iter().map(|(part, _)| part).collect())
}

fn within_reach(
    pocket: &TracedRing,
    outline: &TracedRing,
    context: &mut ReadContext,
) -> Result<Vec<TracedRing>, Finding> {
    let longest = context.millimetres(LONGEST_OVERRUN_MM);
    let limit = outline.bounds.inflate(longest, longest);
    if limit.contains_rect(pocket.bounds) {
        return Ok(vec![TracedRing::new(pocket.strokes.clone(), None)]);
    }
    let edge = TracedRing::new(CurveSpan::of(&Path::from(Contour::rectangle(limit)), pocket.curve, 0.0), None);
    mend::material(&[pocket, &edge], |point| limit.contains(point) && pocket.boundary.encloses(point), context)
}
