//! Looks for pieces that fill a sheet with no gap at all, by backtracking.
//!
//! In such a sheet, each convex corner of the free space is also a corner of a piece that has an edge along the free
//! space's. Few pieces have an edge in a given direction, so the search takes the corner with the fewest.

use rand::prelude::*;

use super::frontier::{Corner, Frontier, angle_between};
use crate::geometry::tolerance::SAME_DIRECTION_RADIANS;
use crate::geometry::{Point, Polygon, Rect, Ring, Vec2, ring_corners};
use crate::nest::budget::Allowance;
use crate::nest::model::{Model, PlacedCopy};

/// Pieces that match a corner's angle or its edge are tried first, but chance counts as much as this many matches.
const LUCK: f64 = 1.5;
const SECONDS_PER_PIECE: f64 = 4e-9;
const SECONDS_PER_TWO_EDGES: f64 = 4e-9;

/// A corner of a part in one orientation.
struct PieceCorner {
    orientation: usize,
    part: usize,
    corner: Corner,
    /// Counter-clockwise from the x axis.
    direction: f64,
}

#[derive(Clone, Default)]
struct Piece {
    outline: Ring,
    /// The outline, set back so that edges which touch it do not cross it.
    core: Ring,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Filled,
    /// Every way has been tried.
    Impossible,
    GaveUp,
}

pub struct Solver {
    /// For each orientation.
    pieces: Vec<Piece>,
    /// By rising direction.
    corners: Vec<PieceCorner>,
    empty: Frontier,
    tolerance: f64,
}

/// One try at a sheet.
pub struct Attempt<'a> {
    /// For each part, the copies that are not placed.
    pub left: &'a mut [usize],
    pub placed: Vec<PlacedCopy>,
    /// It gives up after placing this many more pieces.
    pub steps: usize,
    pub random: &'a mut SmallRng,
}

/// Directions just below the x axis count as on it, so that equal ones sort together.
fn direction(heading: Vec2) -> f64 {
    (heading.atan2() + 10.0 * SAME_DIRECTION_RADIANS).rem_euclid(std::f64::consts::TAU)
}

impl Solver {
    pub fn new(model: &Model, room: Rect) -> Self {
        let tolerance = model.tolerance / 2.0;
        let mut pieces = vec![Piece::default(); model.orientations.len()];
        let mut corners = Vec::new();
        for orientation in model.parts.iter().flat_map(|part| part.orientations.clone()) {
            let contour = model.true_outline(orientation).wound(true);
            let outline: Ring =
                contour.segments().filter(|side| side.length() > tolerance).map(|side| side.start).collect();
            corners.extend(ring_corners(&outline).map(|(before, point, after)| {
                let heading = (after - point).normalize();
                let angle = angle_between(heading, before - point);
                let corner = Corner { point, heading, length: point.distance(after), angle };
                PieceCorner {
                    orientation,
                    part: model.orientations[orientation].part,
                    corner,
                    direction: direction(heading),
                }
            }));
            let core = Polygon { outline: outline.clone(), holes: Vec::new() }.inset(tolerance).outline;
            pieces[orientation] = Piece { outline, core };
        }
        corners.sort_by(|a, b| a.direction.total_cmp(&b.direction));
        Self { pieces, corners, empty: Frontier::new(room, tolerance), tolerance }
    }

    /// Unless the sheet is filled, the attempt's counts end as they began.
    pub fn fill(&self, attempt: &mut Attempt, allowance: &mut Allowance) -> Ending {
        self.extend(&self.empty, attempt, allowance)
    }

    fn extend(&self, frontier: &Frontier, attempt: &mut Attempt, allowance: &mut Allowance) -> Ending {
        if frontier.edge_count() == 0 {
            return Ending::Filled;
        }
        allowance.charge(SECONDS_PER_TWO_EDGES * (frontier.edge_count() + 15).pow(2) as f64);
        let Some((corner, mut options)) = self.tightest_corner(frontier, attempt.left, allowance) else {
            return Ending::Impossible;
        };
        options.sort_by_cached_key(|option| {
            let angle_differs = (option.corner.angle - corner.angle).abs() > SAME_DIRECTION_RADIANS;
            let length_differs = (option.corner.length - corner.length).abs() > self.tolerance;
            (f64::from(angle_differs) + f64::from(length_differs) + LUCK * attempt.random.random::<f64>()).to_bits()
        });
        for option in options {
            if attempt.steps == 0 || allowance.is_over() {
                return Ending::GaveUp;
            }
            attempt.steps -= 1;
            let shift = corner.point - option.corner.point;
            let mut next = frontier.clone();
            next.cover(&self.pieces[option.orientation].outline, shift);
            attempt.left[option.part] -= 1;
            attempt.placed.push(PlacedCopy::new(option.orientation, Point::ZERO + shift));
            let ending = self.extend(&next, attempt, allowance);
            if ending == Ending::Filled {
                return ending;
            }
            attempt.placed.pop();
            attempt.left[option.part] += 1;
            if ending == Ending::GaveUp {
                return ending;
            }
        }
        Ending::Impossible
    }

    /// The corner that the fewest pieces fit, and those pieces.
    fn tightest_corner(
        &self,
        frontier: &Frontier,
        left: &[usize],
        allowance: &mut Allowance,
    ) -> Option<(Corner, Vec<&PieceCorner>)> {
        let mut corners: Vec<_> = frontier.corners().map(|corner| (corner, self.along(corner.heading))).collect();
        corners.sort_by_key(|(_, aligned)| aligned.len());
        let mut tightest: Option<(Corner, Vec<_>)> = None;
        for (corner, aligned) in corners {
            let fewest = tightest.as_ref().map_or(usize::MAX, |(_, options)| options.len());
            allowance.charge(SECONDS_PER_PIECE * aligned.len() as f64);
            let narrow = aligned
                .iter()
                .filter(|it| left[it.part] > 0 && it.corner.angle <= corner.angle + SAME_DIRECTION_RADIANS);
            let fitting = narrow.filter(|it| {
                let core = &self.pieces[it.orientation].core;
                allowance.charge(SECONDS_PER_TWO_EDGES * (core.len() * frontier.edge_count()) as f64 / 2.0);
                !frontier.crosses(core, corner.point - it.corner.point)
            });
            let options: Vec<_> = fitting.take(fewest).collect();
            if options.len() < fewest {
                tightest = Some((corner, options));
            }
        }
        tightest
    }

    /// The pieces' corners whose edge leaves along `heading`.
    fn along(&self, heading: Vec2) -> &[PieceCorner] {
        let before = |limit: f64| self.corners.partition_point(|corner| corner.direction < limit);
        &self.corners
            [before(direction(heading) - SAME_DIRECTION_RADIANS)..before(direction(heading) + SAME_DIRECTION_RADIANS)]
    }
}
