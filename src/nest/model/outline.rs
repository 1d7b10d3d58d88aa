//! The polygons that stand in for a true shape.

use super::quarter::Quarter;
use crate::geometry::tolerance::{
    GRIDS_PER_LAYOUT_TOLERANCE, SEARCH_ALLOWANCE, SEARCH_ALLOWANCE_PER_PART_SIZE, SET_BACK_GRIDS,
};
use crate::geometry::{Contour, Detail, Polygon, Pose, Shape, Vec2, coarsen, enclose, set_back};
use crate::nest::{Direction, Problem};

/// A corner's worth in a fine outline. A disc of average size gets about 120 corners, and 0.02% too much area.
const FINE_CORNER_AREA: f64 = 1e-5;

/// One shape at one angle, with the centre of its bounding box at the origin.
pub struct NestedOutline {
    /// What the search nests.
    pub coarse: Polygon,
    /// What the last polish presses together. It lies within the coarse one.
    pub fine: Polygon,
    pub is_obstacle: bool,
    /// For the frame around a remnant, half the box that parts keep to.
    pub opening: Option<Vec2>,
    /// A part fits a remnant so tightly that the two must keep their corners.
    pub(super) is_tight: bool,
    /// Takes the true shape to this outline's angle.
    pub(super) pose: Pose,
    /// Where the bounding box's centre is after `pose`.
    pub(super) centre: Vec2,
    half: Vec2,
}

impl NestedOutline {
    pub(super) fn half(&self, quarter: Quarter) -> Vec2 {
        quarter.extent(self.half)
    }
}

/// Makes the outlines of one problem.
pub struct Outliner {
    pub scale: f64,
    pub tolerance: f64,
    pub grid: f64,
    /// Half the spacing, in the job's unit.
    pub clearance: f64,
    direction: Direction,
    /// No part fits a hole of less area.
    least_part_area: f64,
}

impl Outliner {
    pub fn new(problem: &Problem) -> Self {
        let clearance = problem.spacing / 2.0;
        let grown =
            |outline: &Contour| outline.area() + clearance * problem.spacing + 2.0 * clearance * outline.area().sqrt();
        let copies: usize = problem.parts.iter().map(|part| part.quantity.max(1)).sum();
        let total: f64 =
            problem.parts.iter().map(|part| part.quantity.max(1) as f64 * grown(&part.shape.outline)).sum();
        let scale = if total > 0.0 { (total / copies as f64).sqrt() } else { 1.0 };

        let tolerance = (SEARCH_ALLOWANCE * (problem.tolerance() / scale)).min(SEARCH_ALLOWANCE_PER_PART_SIZE);
        let areas = problem.parts.iter().filter(|_| problem.parts_in_holes).map(|part| part.shape.outline.area());
        Self {
            scale,
            tolerance,
            grid: tolerance / GRIDS_PER_LAYOUT_TOLERANCE,
            clearance,
            direction: problem.direction,
            least_part_area: areas.fold(f64::INFINITY, f64::min),
        }
    }

    /// A part without the holes that nothing fits into.
    pub fn nestable(&self, shape: &Shape) -> Shape {
        let holes = shape.holes.iter().filter(|hole| hole.area() >= self.least_part_area * (1.0 - 1e-9));
        Shape { outline: shape.outline.clone(), holes: holes.cloned().collect() }
    }

    pub fn outline(&self, shape: &Shape, pose: Pose, clearance: f64) -> NestedOutline {
        let posed = shape.posed(pose);
        let bounds = posed.bounds();
        let centred = posed.posed(Pose::moved(-bounds.center().to_vec2()));
        let detail = Detail { corner_area: FINE_CORNER_AREA * self.scale.powi(2), grid: self.grid * self.scale };
        let enclosing = enclose(&centred, clearance, detail);
        let arrange = |vector| self.direction.arrange(vector) / self.scale;
        let fine = match self.direction {
            Direction::Right => enclosing.mapped(|point| arrange(point.to_vec2()).to_point()),
            Direction::Up => enclosing.reflected(|point| arrange(point.to_vec2()).to_point()),
        };
        NestedOutline {
            coarse: Polygon::default(),
            fine,
            is_obstacle: false,
            opening: None,
            is_tight: false,
            pose,
            centre: arrange(bounds.center().to_vec2()),
            half: arrange(bounds.inflate(clearance, clearance).size().to_vec2() / 2.0),
        }
    }

    pub fn coarsen(&self, polygon: &Polygon, corner_area: f64) -> Polygon {
        coarsen(polygon, Detail { corner_area, grid: self.grid })
    }

    /// Sets the edges back by a hair, so that an exact fit leaves a sliver of free positions.
    pub fn set_back(&self, polygon: &Polygon) -> Polygon {
        set_back(polygon, self.grid * SET_BACK_GRIDS, self.grid)
    }
}
