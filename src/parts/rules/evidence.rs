//! What the rules have to go by.

use crate::parts::answered::AnsweredPiece;
use crate::parts::chain::CurveSpan;
use crate::parts::context::ReadContext;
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

    /// It has nothing in it, and is the same after half a turn.
    pub fn looks_like_hole(&self, ring: usize) -> bool {
        self.tree.children[ring].is_empty() && self.tree.rings[ring].is_symmetric()
    }

    pub fn style_of_ring(&self, ring: usize) -> &'a Style {
        &self.piece.curves[self.tree.rings[ring].curve].style
    }

    pub fn style_of(&self, stroke: &CurveSpan) -> &'a Style {
        &self.piece.curves[stroke.curve].style
    }
}

/// The diameter of the inner circle, if a ring is a circle with nothing in it but another about the same centre.
pub fn concentric_hole(tree: &ContainmentTree, index: usize, context: &ReadContext) -> Option<f64> {
    let [inner] = tree.children[index][..] else { return None };
    let (head, hole) = (&tree.rings[index], &tree.rings[inner]);
    let is_concentric =
        head.is_circle() && hole.is_circle() && head.bounds.center().distance(hole.bounds.center()) <= context.join();
    (is_concentric && tree.roles[inner] != Some(Role::Outline) && tree.children[inner].is_empty())
        .then(|| hole.bounds.width())
}
