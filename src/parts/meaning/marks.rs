//! Gives each mark and each text to the part that it lies on.

use crate::finding::Finding;
use crate::geometry::{BoxTree, Point, Rect};
use crate::parts::Text;
use crate::parts::chain::{self, CurveSpan};
use crate::parts::context::{ReadContext, around};
use crate::parts::part::middle_line;
use crate::parts::ring::{RingSide, TracedRing};

/// The parts' outlines, from the largest to the smallest.
pub struct Outlines<'a> {
    rings: Vec<&'a TracedRing>,
    tree: BoxTree,
}

/// Where a chain of strokes lies. Parts are positions among the outlines.
pub enum Location {
    Within(usize),
    /// The stretches that lie on parts; the rest of the chain lies on none.
    Partly(Vec<(usize, Vec<CurveSpan>)>),
}

impl Location {
    /// The part that holds most of `chain`, unless most of it lies on none.
    pub fn main_part(&self, chain: &[CurveSpan]) -> Option<usize> {
        match self {
            Self::Within(part) => Some(*part),
            Self::Partly(stretches) => {
                let lengths = || stretches.iter().map(|(part, stretch)| (*part, chain::length(stretch)));
                let is_on_parts = 2.0 * lengths().map(|(_, length)| length).sum::<f64>() >= chain::length(chain);
                lengths().max_by(|one, other| one.1.total_cmp(&other.1)).filter(|_| is_on_parts).map(|(part, _)| part)
            }
        }
    }
}

impl<'a> Outlines<'a> {
    pub fn new(rings: Vec<&'a TracedRing>) -> Self {
        Self { tree: BoxTree::new(rings.iter().map(|ring| ring.bounds)), rings }
    }

    pub fn ring(&self, part: usize) -> &'a TracedRing {
        self.rings[part]
    }

    /// The smallest first, since a part may lie in another's hole.
    fn near(&self, area: Rect, context: &mut ReadContext) -> Result<Vec<usize>, Finding> {
        let mut found = Vec::new();
        self.tree.each(area.inflate(context.join(), context.join()), |part| found.push(part));
        context.spend(4 * found.len())?;
        found.sort_unstable_by(|one, other| other.cmp(one));
        Ok(found)
    }

    pub fn locate(&self, chain: &[CurveSpan], context: &mut ReadContext) -> Result<Location, Finding> {
        let (mut stretches, mut beside) = (Vec::new(), None);
        for part in self.near(chain::bounds(chain), context)? {
            let course = self.rings[part].course(chain, context.join(), context)?;
            match (course.reaches(RingSide::Inside), course.reaches(RingSide::Outside)) {
                (Some(_), None) => return Ok(Location::Within(part)),
                (None, None) => beside = beside.or(Some(part)),
                (None, Some(_)) => {}
                (Some(_), Some(_)) => {
                    let exact = self.rings[part].course(chain, context.fine() / 10.0, context)?;
                    stretches.extend(exact.runs_on(RingSide::Inside).map(|run| (part, run)));
                }
            }
        }
        Ok(beside.map_or(Location::Partly(stretches), Location::Within))
    }

    pub fn owner_of_point(&self, point: Point, context: &mut ReadContext) -> Result<Option<usize>, Finding> {
        let near = self.near(around(point, 0.0), context)?;
        Ok(near.into_iter().find(|part| self.rings[*part].side(point, context.join()) != RingSide::Outside))
    }

    /// Goes by the middle of the text, or else by its first letter.
    pub fn owner_of_text(&self, text: &Text, context: &mut ReadContext) -> Result<Option<usize>, Finding> {
        let line = middle_line(text);
        match self.owner_of_point(line.point_at(0.5), context)? {
            None => self.owner_of_point(line.point_at(0.5 / text.content.chars().count().max(1) as f64), context),
            owner => Ok(owner),
        }
    }
}
