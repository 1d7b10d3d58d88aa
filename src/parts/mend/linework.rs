//! What mending hands to the rules.

use super::containment::ContainmentTree;
use super::stubs;
use super::trace::{DOUBLED_LINE, Traced, trace};
use crate::finding::{Code, Finding};
use crate::geometry::Boundary;
use crate::parts::chain::CurveSpan;
use crate::parts::context::ReadContext;
use crate::parts::ring::{RingSide, TracedRing};
use crate::parts::roles::is_cut;
use crate::parts::{Curve, Role};

const STUB_DROPPED: Code = Code::note("stub-dropped");

/// A piece's lines once they are mended, with nothing yet decided about what they mean.
///
/// No ring is doubled or has a gap. No open line runs along a ring, or is a stub on one.
pub struct Linework {
    pub tree: ContainmentTree,
    /// The spans that close no ring.
    pub open: Vec<CurveSpan>,
}

impl Linework {
    /// Mends the curves whose role is to be cut.
    pub fn new(
        curves: &[Curve],
        roles: &[Option<Role>],
        is_cut_file: bool,
        context: &mut ReadContext,
    ) -> Result<Self, Finding> {
        let cut = (0..curves.len()).filter(|index| is_cut(roles[*index]));
        let Traced { rings, open, .. } = trace(curves, cut, is_cut_file, context)?;
        let mut linework = Self { tree: ContainmentTree::new(rings, roles, is_cut_file, context)?, open: Vec::new() };
        for stroke in open {
            let middle = stroke.middle();
            if !linework.runs_along_ring(stroke, context)? {
                linework.open.push(stroke);
            } else if stroke.span.end_parameter() <= context.join() {
                context.report(STUB_DROPPED, middle, "dropped a stub of a line");
            } else {
                context.report(DOUBLED_LINE, middle, "dropped a doubled line");
            }
        }
        for place in stubs::trim(&mut linework.open, &linework.tree.rings, &linework.tree.boxes, context) {
            context.report(STUB_DROPPED, place, "dropped a stub of a line");
        }
        Ok(linework)
    }

    /// Puts `rings` in the place of those at the indices `replaced`, and of all rings and lines that run along them.
    pub fn replacing(
        self,
        replaced: &[usize],
        mut rings: Vec<TracedRing>,
        roles: &[Option<Role>],
        context: &mut ReadContext,
    ) -> Result<Self, Finding> {
        let Self { tree, mut open } = self;
        let edges = Boundary::new(rings.iter().flat_map(|ring| &ring.strokes).map(|stroke| stroke.span.segment));
        let is_replaced = |stroke: &CurveSpan| edges.span_near(stroke.middle(), context.join()).is_some();
        open.retain(|stroke| !is_replaced(stroke));
        let is_kept =
            |(index, ring): &(usize, TracedRing)| !replaced.contains(index) && !ring.strokes.iter().all(is_replaced);
        rings.extend(tree.rings.into_iter().enumerate().filter(is_kept).map(|(_, ring)| ring));
        Ok(Self { tree: ContainmentTree::new(rings, roles, false, context)?, open })
    }

    fn runs_along_ring(&self, stroke: CurveSpan, context: &mut ReadContext) -> Result<bool, Finding> {
        let (join, mut near) = (context.join(), Vec::new());
        self.tree.boxes.each(stroke.span.bounds().inflate(join, join), |ring| near.push(&self.tree.rings[ring]));
        context.spend(near.len())?;
        for ring in near.into_iter().filter(|ring| ring.boundary.span_near(stroke.middle(), join).is_some()) {
            if ring.course(&[stroke], join, context)?.stays(RingSide::Along) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
