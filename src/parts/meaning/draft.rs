//! One piece of a drawing while the rules work on it.

use std::borrow::Cow;
use std::collections::HashSet;

use super::kinds::{self, RingKind};
use super::{sheets, views};
use crate::finding::Finding;
use crate::geometry::Path;
use crate::parts::answered::AnsweredPiece;
use crate::parts::chain::CurveSpan;
use crate::parts::context::ReadContext;
use crate::parts::mend::Linework;
use crate::parts::ring::TracedRing;
use crate::parts::rules::evidence::Evidence;
use crate::parts::rules::frame::DrawingFrame;
use crate::parts::{InputSettings, Role};

pub struct Draft<'a> {
    answered: AnsweredPiece<'a>,
    roles: Vec<Option<Role>>,
    linework: Linework,
    /// The curves that a rule has taken for pockets.
    pockets: HashSet<usize>,
    /// The context of the latest mending. Only the notes of the last one are wanted.
    mending: ReadContext,
    /// A curve has changed its role since then.
    is_stale: bool,
}

/// What each ring is.
pub struct Sorted {
    /// The sheets, the drawing frames and the side views.
    pub frames: Vec<DrawingFrame>,
    pub kinds: Vec<RingKind>,
    pub has_title_block: bool,
}

impl<'a> Draft<'a> {
    pub fn new(
        answered: &'a AnsweredPiece,
        roles: Vec<Option<Role>>,
        is_cut_file: bool,
        context: &ReadContext,
    ) -> Result<Self, Finding> {
        let mut mending = context.clone();
        let linework = Linework::new(&answered.piece.curves, &roles, is_cut_file, &mut mending)?;
        let answered = AnsweredPiece { piece: Cow::Borrowed(&*answered.piece), roles: answered.roles.clone() };
        Ok(Self { answered, roles, linework, pockets: HashSet::new(), mending, is_stale: false })
    }

    pub fn evidence(&self) -> Evidence<'_> {
        Evidence::new(&self.answered, &self.roles, &self.linework)
    }

    pub fn is_pocket(&self, curve: usize) -> bool {
        self.pockets.contains(&curve)
    }

    pub fn set_role(&mut self, curve: usize, role: Option<Role>) {
        self.is_stale |= std::mem::replace(&mut self.roles[curve], role) != role;
    }

    pub fn set_roles(&mut self, strokes: &[CurveSpan], role: Option<Role>) {
        strokes.iter().for_each(|stroke| self.set_role(stroke.curve, role));
    }

    /// Adds a curve that is drawn like the one at the index `like`, and has its role. Gives its index.
    pub fn add_curve(&mut self, like: usize, path: Path) -> usize {
        let curve = self.answered.piece.curves[like].along(path);
        self.answered.piece.to_mut().curves.push(curve);
        self.answered.roles.push(self.answered.roles[like]);
        self.roles.push(self.roles[like]);
        self.is_stale = true;
        self.roles.len() - 1
    }

    /// Mends the cut lines afresh, if they are no longer the same.
    pub fn mend(&mut self, context: &ReadContext) -> Result<(), Finding> {
        if std::mem::take(&mut self.is_stale) {
            self.mending = context.clone();
            self.linework = Linework::new(&self.answered.piece.curves, &self.roles, false, &mut self.mending)?;
        }
        Ok(())
    }

    /// Reports the repairs. From here on the rings change, and the curves are not mended again.
    pub fn report_repairs(&self, context: &mut ReadContext) {
        context.adopt(self.mending.clone());
    }

    /// Copies a ring as a pocket. The caller takes the ring itself away.
    pub fn add_pocket(&mut self, ring: usize) {
        let ring = &self.linework.tree.rings[ring];
        let curve = self.add_curve(ring.curve, ring.contour().into());
        self.roles[curve] = Some(Role::Mark);
        self.pockets.insert(curve);
    }

    /// Puts `rings` in the place of those at the indices `replaced`.
    pub fn replacing(
        self,
        replaced: &[usize],
        rings: Vec<TracedRing>,
        context: &mut ReadContext,
    ) -> Result<Self, Finding> {
        if replaced.is_empty() {
            return Ok(self);
        }
        Ok(Self { linework: self.linework.replacing(replaced, rings, &self.roles, context)?, ..self })
    }

    pub fn sorted(&self, settings: &InputSettings, context: &mut ReadContext) -> Sorted {
        let evidence = self.evidence();
        let mut frames = sheets::find(evidence, settings, context);
        let has_title_block = frames.iter().any(DrawingFrame::has_title_block);
        frames.extend(views::side_views(evidence, &frames, settings, context));
        Sorted { kinds: kinds::of_rings(evidence, &frames, settings, context), frames, has_title_block }
    }

    /// What the rings would be as things stand. No decision is kept, since the same rules come again at the end.
    pub fn sorted_on_trial(&self, settings: &InputSettings, context: &ReadContext) -> Sorted {
        self.sorted(settings, &mut context.clone())
    }
}

impl Sorted {
    /// The indices of the parts' outlines, from the largest to the smallest.
    pub fn outlines(&self) -> impl Iterator<Item = usize> {
        (0..self.kinds.len()).filter(|ring| self.kinds[*ring].is_outline())
    }

    /// The outlines and the holes.
    pub fn cut_rings<'a>(&self, evidence: Evidence<'a>) -> Vec<&'a TracedRing> {
        evidence.tree.rings.iter().zip(&self.kinds).filter(|(_, kind)| kind.is_cut()).map(|(ring, _)| ring).collect()
    }
}
