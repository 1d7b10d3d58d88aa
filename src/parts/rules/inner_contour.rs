//! A contour lies on a part's material: is it a hole, or only marked?

use super::evidence::{Evidence, concentric_hole};
use super::island::TAKEN_FOR_PART;
use super::pen::MAYBE_ENGRAVED;
use super::sheet::PartSigns;
use crate::decision::{Reading, Rule, Verdict};
use crate::finding::Code;
use crate::geometry::Point;
use crate::parts::chain::CurveSpan;
use crate::parts::context::ReadContext;
use crate::parts::mend::ContainmentTree;
use crate::parts::ring::{RingSide, TracedRing};
use crate::parts::{Role, layers};

const COUNTERSINK: Code = Code::note("countersink");
const COUNTERBORE: Code = Code::doubt("counterbore");
const SEAM_LINE: Code = Code::doubt("seam-line");
const FIELD_MARKED: Code = Code::note("field-marked");

/// The widest countersink, that of an M10 screw, and the most that a screw's head exceeds its hole by.
const COUNTERSINK_MM: f64 = 22.5;
const COUNTERSINK_RATIO: f64 = 2.4;
/// The same for a counterbore, which may take a washer or a socket spanner.
const COUNTERBORE_MM: f64 = 45.0;
const COUNTERBORE_RATIO: f64 = 4.0;
/// The largest fixing hole, and the most that holes take of a pocket. Discs that are laid out in a window take more.
const FIXING_MM: f64 = 15.0;
const DRILLED_SHARE: f64 = 0.3;
/// A seam line encloses at least this share of its piece.
const SEAM_SHARE: f64 = 0.6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Inner {
    Hole,
    Mark,
    /// A hole, and what is cut out of it is a part too.
    Inlay,
}

pub const RULE: Rule<Inner> = Rule {
    name: "inner-contour",
    question: "Is this a hole, or is it only marked?",
    readings: &[
        Reading { value: Inner::Hole, name: "hole", label: "Cut a hole along {}", done: "cut a hole along {}" },
        Reading { value: Inner::Mark, name: "mark", label: "Only mark {}", done: "marked {}" },
        Reading {
            value: Inner::Inlay,
            name: "inlay",
            label: "Cut a hole along {}, and keep what comes out as a part",
            done: "cut a hole, and made a part of what comes out, along {}",
        },
    ],
};

/// The rim of a recess for a screw's head.
pub fn recess(tree: &ContainmentTree, index: usize, context: &ReadContext) -> Option<Verdict<Inner>> {
    let hole = concentric_hole(tree, index, context)?;
    let is_within =
        |widest: f64, ratio: f64| tree.rings[index].bounds.width() <= context.millimetres(widest).min(ratio * hole);
    if is_within(COUNTERSINK_MM, COUNTERSINK_RATIO) {
        return Some(Verdict::new(Inner::Mark, COUNTERSINK, "it is the rim of a countersink"));
    }
    let counterbore = Verdict::new(Inner::Mark, COUNTERBORE, "it looks like a counterbore round a smaller hole");
    is_within(COUNTERBORE_MM, COUNTERBORE_RATIO).then_some(counterbore)
}

/// A shaped ring that follows the outline round darts or a grain line. Nobody draws those in the waste.
pub fn seam_line(evidence: Evidence, index: usize, part: usize) -> Option<Verdict<Inner>> {
    let tree = evidence.tree;
    let ring = &tree.rings[index];
    let lies_in = |stroke: &CurveSpan| {
        [stroke.start(), stroke.end()].into_iter().all(|end| ring.side(end, 0.0) == RingSide::Inside)
    };
    let is_seam_line = tree.roles[index].is_none()
        && ring.area >= SEAM_SHARE * tree.rings[part].area
        && tree.children[index].is_empty()
        && !ring.is_symmetric()
        && evidence.open.iter().any(lies_in);
    is_seam_line.then_some(Verdict::new(
        Inner::Mark,
        SEAM_LINE,
        "it follows the outline round other lines, as a seam line does",
    ))
}

/// A ring with nothing but round holes in it. Nobody drills the waste, so it is a pocket or a part.
pub fn drilled(evidence: Evidence, index: usize, context: &ReadContext) -> Option<Verdict<Inner>> {
    let tree = evidence.tree;
    let (ring, holes) = (&tree.rings[index], &tree.children[index]);
    let widest = context.millimetres(if holes.len() == 1 { COUNTERBORE_MM } else { FIXING_MM });
    let is_drilled = |hole: &usize| {
        tree.rings[*hole].is_circle()
            && tree.rings[*hole].bounds.width() <= widest
            && tree.children[*hole].is_empty()
            && tree.roles[*hole] != Some(Role::Outline)
    };
    let drilled_area: f64 = holes.iter().map(|hole| tree.rings[*hole].area).sum();
    let is_lone_hole_in_slot = holes.len() == 1 && !ring.is_circle() && ring.is_symmetric();
    if !holes.iter().all(is_drilled)
        || !(holes.len() > 1 || is_lone_hole_in_slot)
        || drilled_area > DRILLED_SHARE * ring.area
    {
        return None;
    }
    let is_called_cut = tree.roles[index].or(evidence.answered_role_of_ring(index)).is_some()
        || layers::says_cut(&evidence.style_of_ring(index).layer);
    Some(match is_called_cut {
        true => Verdict::new(Inner::Inlay, TAKEN_FOR_PART, "it is cut, and has holes of its own"),
        false => Verdict::new(Inner::Mark, COUNTERBORE, "it has holes in it, as a pocket has"),
    })
}

/// A hole with engraving in it, which would be lost with the waste.
pub fn engraved(ring: &TracedRing, marks: &PartSigns, context: &ReadContext) -> Option<Verdict<Inner>> {
    let is_engraved = ring.bounds.size().min_side() >= context.millimetres(FIXING_MM) && marks.are_in(ring);
    is_engraved.then_some(Verdict::new(
        Inner::Hole,
        MAYBE_ENGRAVED,
        "it is drawn like a cut, although engraving lies in it",
    ))
}

/// For a ring that is none of those.
pub fn judge(evidence: Evidence, index: usize, part: usize, context: &ReadContext) -> Verdict<Inner> {
    let tree = evidence.tree;
    let is_field = || tree.rings[index].is_field && has_bend_lines(evidence, index, part, context);
    match tree.roles[index] != Some(Role::Hole) && (tree.divides[index] || is_field()) {
        true => Verdict::new(Inner::Mark, FIELD_MARKED, "it is the field between bend lines"),
        false => Verdict::plain(Inner::Hole),
    }
}

/// Whether a line runs on from the ring to the outline or to further lines. Sides that only overshoot end nowhere.
fn has_bend_lines(evidence: Evidence, index: usize, part: usize, context: &ReadContext) -> bool {
    let is_on = |ring: usize, point| evidence.tree.rings[ring].boundary.span_near(point, context.kerf()).is_some();
    let leads_on = |position: usize, end: Point| {
        let meets =
            |(other, stroke): (usize, &CurveSpan)| other != position && stroke.span.distance_to(end) <= context.join();
        is_on(part, end) || evidence.open.iter().enumerate().any(meets)
    };
    evidence.open.iter().enumerate().any(|(position, stroke)| {
        let both_ways = [(stroke.start(), stroke.end()), (stroke.end(), stroke.start())];
        both_ways.into_iter().any(|(foot, end)| is_on(index, foot) && !is_on(index, end) && leads_on(position, end))
    })
}
