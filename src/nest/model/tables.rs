//! The model's tables, and the way back from its terms to the job's.

use std::ops::Range;

use fearless_simd::Level;
use rand::prelude::*;

use super::outline::NestedOutline;
use super::quarter::Quarter;
use crate::geometry::{Contour, Point, Pose, Rect, Vec2};
use crate::nest::{Direction, Placement, Problem};

pub struct Model<'a> {
    pub problem: &'a Problem,
    /// One for each part.
    pub parts: Vec<PartModel>,
    pub outlines: Vec<NestedOutline>,
    pub orientations: Vec<OrientedPart>,
    /// One for each stock.
    pub stocks: Vec<StockModel>,
    /// The overlap that the search may leave. It is a fraction of what the final check accepts.
    pub tolerance: f64,
    /// Polygons have their corners on multiples of this.
    pub grid: f64,
    /// What the no-fit polygons that are likely to be needed would take one core to build.
    pub no_fit_seconds: f64,
    pub simd: Level,
    /// A size, in the job's unit.
    pub scale: f64,
}

/// The orientations that a search may give to a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turns {
    Usual,
    /// The slanted ones too.
    Any,
}

pub struct PartModel {
    /// The usual ones, by rising angle and unmirrored first. Empty when the part is too large for every stock.
    pub orientations: Range<usize>,
    /// Those, and for a free part its slanted orientations, by rising angle.
    pub at_any_angle: Vec<usize>,
    /// It is known to fit some stock if the margin is ignored.
    pub fits_without_margin: bool,
    /// The orientation whose centroid lies closest to its leading edge.
    pub starting_orientation: usize,
    /// The true shape's.
    pub area: f64,
    /// The area of the polygon that is nested.
    pub footprint: f64,
    pub turns_freely: bool,
}

/// A part in one of its orientations.
#[derive(Clone, Debug)]
pub struct OrientedPart {
    pub outline: usize,
    pub quarter: Quarter,
    /// Meaningless for an obstacle.
    pub part: usize,
    /// Half the bounding box, whose centre is the orientation's origin.
    pub half: Vec2,
    pub centroid: Vec2,
}

pub struct StockModel {
    /// Where the nested polygons may lie. A strip's has no far end.
    pub room: Rect,
    /// Along and across, with the margins.
    pub size: Vec2,
    /// The frame around a remnant, its defects, and the keep-out zones.
    pub obstacles: Vec<PlacedCopy>,
    /// The largest rectangle of the room that has no obstacle, for the methods that know none. A shaped remnant has none.
    pub clear_room: Option<Rect>,
    pub quantity: usize,
    /// Nothing for a remnant, which is paid for, nor for a strip, which is judged by its length.
    pub cost: f64,
    /// What the area used of a strip counts for, by its price: 1 for the cheapest, and for all other stock.
    pub area_weight: f64,
    /// Nothing for a strip.
    pub area: f64,
    pub is_remnant: bool,
}

impl PartModel {
    pub fn random_orientation(&self, turns: Turns, random: &mut SmallRng) -> usize {
        match turns {
            Turns::Usual => random.random_range(self.orientations.clone()),
            Turns::Any => self.at_any_angle[random.random_range(0..self.at_any_angle.len())],
        }
    }
}

impl StockModel {
    pub fn is_strip(&self) -> bool {
        self.room.x1.is_infinite()
    }
}

/// One copy of a part, or an obstacle, on a sheet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlacedCopy {
    pub orientation: usize,
    pub position: Point,
    /// Radians beyond the orientation's own angle. Only the last polish sets it.
    pub tilt: f64,
}

impl PlacedCopy {
    pub fn new(orientation: usize, position: Point) -> Self {
        Self { orientation, position, tilt: 0.0 }
    }

    /// Without the tilt.
    #[inline]
    pub fn bounds(&self, model: &Model) -> Rect {
        let (Point { x, y }, half) = (self.position, model.orientations[self.orientation].half);
        Rect { x0: x - half.x, y0: y - half.y, x1: x + half.x, y1: y + half.y }
    }

    pub fn part(&self, model: &Model) -> usize {
        model.orientations[self.orientation].part
    }
}

impl Model<'_> {
    pub(super) fn add_outline(&mut self, outline: NestedOutline, quarters: &[Quarter], part: usize) {
        let centroid = outline.fine.centroid().to_vec2();
        self.orientations.extend(quarters.iter().map(|&quarter| OrientedPart {
            outline: self.outlines.len(),
            quarter,
            part,
            half: outline.half(quarter),
            centroid: quarter.apply(centroid),
        }));
        self.outlines.push(outline);
    }

    #[inline]
    pub fn part_of(&self, orientation: usize) -> &PartModel {
        &self.parts[self.orientations[orientation].part]
    }

    /// Whether an orientation is none of its part's usual ones.
    pub fn is_slanted(&self, orientation: usize) -> bool {
        !self.part_of(orientation).orientations.contains(&orientation)
    }

    pub fn has_slants(&self) -> bool {
        self.parts.iter().any(|part| part.at_any_angle.len() > part.orientations.len())
    }

    /// For each part, what its area counts for when the stock is short. A higher priority counts far more, as long as a
    /// linear program's numbers stay within its precision.
    pub fn priority_weights(&self) -> Vec<f64> {
        let mut priorities: Vec<_> = self.problem.parts.iter().map(|part| part.priority).collect();
        priorities.sort_unstable();
        priorities.dedup();
        let rank =
            |priority: i32| priorities.partition_point(|&lower| lower < priority) as f64 / priorities.len() as f64;
        self.problem.parts.iter().map(|part| 1e3_f64.powf(rank(part.priority))).collect()
    }

    pub fn has_strip(&self) -> bool {
        self.stocks.iter().any(StockModel::is_strip)
    }

    /// Where an orientation's origin may lie in `room`, if it fits.
    #[inline]
    pub fn inner_fit(&self, orientation: usize, room: Rect) -> Option<Rect> {
        inner_fit(self.orientations[orientation].half, room, self.tolerance)
    }

    /// Whether a part fits `room` in any of its orientations.
    pub fn fits(&self, part: &PartModel, room: Rect) -> bool {
        part.orientations.clone().any(|orientation| self.inner_fit(orientation, room).is_some())
    }

    /// Where a copy's true shape goes, in the job's own axes and unit.
    pub fn placement(&self, copy: &PlacedCopy) -> Placement {
        let orientation = &self.orientations[copy.orientation];
        let centre = orientation.quarter.apply(self.outlines[orientation.outline].centre);
        let (sine, cosine) = copy.tilt.sin_cos();
        let origin = copy.position.to_vec2() - centre * cosine - centre.turn_90() * sine;
        let offset = self.problem.direction.arrange(origin * self.scale);
        Placement { part: orientation.part, pose: Pose { offset, ..self.turned(orientation, copy.tilt) } }
    }

    /// An orientation's true outline, about its origin and without the spacing.
    pub fn true_outline(&self, orientation: usize) -> Contour {
        let Placement { part, pose } = self.placement(&PlacedCopy::new(orientation, Point::ZERO));
        let mut outline = self.problem.parts[part].shape.outline.posed(pose);
        let direction = self.problem.direction;
        for vertex in &mut outline.vertices {
            vertex.point = (direction.arrange(vertex.point.to_vec2()) / self.scale).to_point();
            // Swapping the axes reverses the sense of an arc.
            vertex.bulge *= if direction == Direction::Up { -1.0 } else { 1.0 };
        }
        outline
    }

    pub(super) fn turned(&self, orientation: &OrientedPart, tilt: f64) -> Pose {
        let (pose, turn) = (self.outlines[orientation.outline].pose, orientation.quarter.degrees() + tilt.to_degrees());
        // Swapping the axes reverses the sense of rotation.
        let turn = if self.problem.direction == Direction::Up { -turn } else { turn };
        Pose { rotation: (pose.rotation + turn + 720.0) % 360.0, ..pose }
    }
}

#[inline]
pub(super) fn inner_fit(half: Vec2, room: Rect, tolerance: f64) -> Option<Rect> {
    let Rect { x0, y0, x1, y1 } =
        Rect { x0: room.x0 + half.x, y0: room.y0 + half.y, x1: room.x1 - half.x, y1: room.y1 - half.y };
    (x0 <= x1 + tolerance && y0 <= y1 + tolerance).then(|| Rect { x0, y0, x1: x1.max(x0), y1: y1.max(y0) })
}
