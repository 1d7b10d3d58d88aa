//! What the rules have to go by.

use crate::parts::answered::AnsweredPiece;
use crate::parts::chain::CurveSpan;
use crate::parts::mend::{ContainmentTree, Linework};
use crate::parts::{Piece, Role, Style};

/// One piece of a drawing: as it was drawn, and mended.
#[derive(Clone, Copy)]
pub struct Evidence<'a> {
    pub piece: &'a Piece,
    /// For each curve, where the settings, the format, its layer or an earlier rule gives one.
    pub roles: &'a [Option<Role>],
    /// For each curve, where a person has given one.
    pub answered: &'a [Option<Role>],
    pub tree: &'a ContainmentTree,
    pub open: &'a [CurveSpan],
}

impl<'a> Evidence<'a> {
    pub fn new(answered: &'a AnsweredPiece, roles: &'a [Option<Role>], linework: &'a Linework) -> Self {
        Self { piece: &answered.piece, roles, answered: &answered.roles, tree: &linework.tree, open: &linework.open }
    }

    pub fn answered_role_of_ring(&self, ring: usize) -> Option<Role> {
        self.answered[self.tree.rings[ring].curve]
    }

    pub fn style_of_ring(&self, ring: usize) -> &'a Style {
        &self.piece.curves[self.tree.rings[ring].curve].style
    }

    pub fn style_of(&self, stroke: &CurveSpan) -> &'a Style {
        &self.piece.curves[stroke.curve].style
    }
}
