//! Gives each mark and each text to the part that it lies on.

use super::ring::{Ring, Side};
use super::stroke::{self, Stroke};
use super::workshop::{Workshop, around};
use super::{Refusal, Text};
use crate::geometry::{BoxTree, Point, Rect, Vec2};

/// The parts' outlines, from the largest to the smallest.
pub struct Outlines<'a> {
    rings: Vec<&'a Ring>,
    tree: BoxTree,
}

/// Where a chain of strokes lies. Parts are positions among the outlines.
pub enum Home {
    Within(usize),
    /// The stretches that lie on parts; the rest of the chain lies on none.
    Partly(Vec<(usize, Vec<Stroke>)>),
}

impl<'a> Outlines<'a> {
    pub fn new(rings: Vec<&'a Ring>) -> Self {
        Self { tree: BoxTree::new(rings.iter().map(|ring| ring.bounds)), rings }
    }

    /// The smallest first, since a part may lie in another's hole.
    fn near(&self, area: Rect, shop: &mut Workshop) -> Result<Vec<usize>, Refusal> {
        let mut found = Vec::new();
        self.tree.each(area.inflate(shop.join, shop.join), |part| found.push(part));
        shop.spend(4 * found.len())?;
        found.sort_unstable_by(|one, other| other.cmp(one));
        Ok(found)
    }

    pub fn home_of(&self, chain: &[Stroke], shop: &mut Workshop) -> Result<Home, Refusal> {
        let (mut stretches, mut beside) = (Vec::new(), None);
        for part in self.near(stroke::bounds(chain), shop)? {
            let course = self.rings[part].course(chain, shop.join, shop)?;
            match (course.reaches(Side::Inside), course.reaches(Side::Outside)) {
                (Some(_), None) => return Ok(Home::Within(part)),
                (None, None) => beside = beside.or(Some(part)),
                (None, Some(_)) => {}
                (Some(_), Some(_)) => {
                    let exact = self.rings[part].course(chain, shop.fine / 10.0, shop)?.0;
                    let runs = exact.chunk_by(|one, other| (one.0 == Side::Outside) == (other.0 == Side::Outside));
                    let on_part = runs.filter(|run| run.iter().any(|(side, _)| *side == Side::Inside));
                    stretches.extend(on_part.map(|run| (part, run.iter().map(|(_, stroke)| *stroke).collect())));
                }
            }
        }
        Ok(beside.map_or(Home::Partly(stretches), Home::Within))
    }

    pub fn owner_of_point(&self, point: Point, shop: &mut Workshop) -> Result<Option<usize>, Refusal> {
        let near = self.near(around(point, 0.0), shop)?;
        Ok(near.into_iter().find(|part| self.rings[*part].side(point, shop.join) != Side::Outside))
    }

    /// Goes by the middle of the text, or else by its first letter. A letter is taken to be 0.6 as wide as high.
    pub fn owner_of_text(&self, text: &Text, shop: &mut Workshop) -> Result<Option<usize>, Refusal> {
        let along = Vec2::from_angle(text.rotation.to_radians()) * text.height;
        let letter = |count: f64| text.position + along * (0.6 * count) + along.turn_90() / 2.0;
        match self.owner_of_point(letter(text.content.chars().count() as f64 / 2.0), shop)? {
            None => self.owner_of_point(letter(0.5), shop),
            owner => Ok(owner),
        }
    }
}
