//! The orientations that the search tries for a part.

use super::box_fit::{BoxFitter, quarter_turns};
use super::outline::{NestedOutline, Outliner};
use super::quarter::Quarter;
use super::stock::is_plain;
use super::tables::{Model, OrientedPart, inner_fit};
use super::tight_fit::on_remnants;
use crate::geometry::tolerance::{ANGLE_DEGREES, SYMMETRY_SHARE};
use crate::geometry::{Contour, Point, Pose, Shape, Vec2};
use crate::nest::budget::Budget;
use crate::nest::{Direction, PartDemand, Rotations};

/// Comparing a contour with its turned self takes quadratic time.
const MOST_CORNERS_FOR_SYMMETRY: usize = 256;

/// A part that fills this share of the circle around it looks the same at every angle.
const ROUND: f64 = 0.97;

/// An outline with the quarter turns that are allowed, fit some stock, and do not repeat an earlier one.
pub struct TurnedOutline {
    pub outline: NestedOutline,
    pub quarters: Vec<Quarter>,
}

#[derive(Default)]
pub struct Oriented {
    pub outlines: Vec<TurnedOutline>,
    /// The remnants that the part fits only on fine outlines.
    pub tight_stocks: Vec<usize>,
    pub fits_without_margin: bool,
}

/// Makes the outlines of one part.
struct Turner<'a> {
    shape: Shape,
    outliner: &'a Outliner,
    model: &'a Model<'a>,
    /// Bounding boxes stand in for the part.
    is_hurried: bool,
    seen: Vec<Shape>,
}

/// A part's usual orientations. Once `hurry` is spent, bounding boxes stand in for the part.
pub fn orient(part: &PartDemand, outliner: &Outliner, model: &Model, step: Option<f64>, hurry: Budget) -> Oriented {
    let shape = outliner.nestable(&part.shape);
    let mut turner = Turner { shape, outliner, model, is_hurried: hurry.is_spent(), seen: Vec::new() };
    let mut oriented = Oriented::default();
    for mirrored in mirrorings(part) {
        let shape = turner.shape.posed(Pose { mirrored, ..Pose::default() });
        let fitter = BoxFitter::new(&shape, outliner, model);
        let mut angles = match &part.rotations {
            Rotations::Only(angles) => angles.clone(),
            Rotations::Free => fitter.free_angles(step),
        };
        let plain = model.stocks.iter().zip(&model.problem.stocks).filter(|(_, stock)| is_plain(stock));
        let fits = |room| angles.iter().any(|&angle| fitter.slack(room, angle) >= -model.tolerance);
        if !plain.clone().any(|(stock, _)| stock.clear_room.is_some_and(fits)) {
            let is_free = part.rotations == Rotations::Free;
            let half_gap = outliner.clearance / outliner.scale;
            let mut bare = plain.map(|(stock, _)| stock.size.to_size().to_rect().inflate(half_gap, half_gap));
            let fits_bare = bare.any(|room| fits(room) || is_free && fitter.roomiest(room).is_some());
            let found = on_remnants(model.problem, part, &shape, &angles, outliner.scale, hurry);
            oriented.fits_without_margin |= fits_bare || found.fits_without_margin;
            oriented.tight_stocks.extend(found.tight_stocks);
            angles.extend(found.further_angles);
        }
        oriented.outlines.extend(turner.outlines(mirrored, &angles));
    }
    oriented.outlines.iter_mut().for_each(|turned| turned.outline.is_tight = !oriented.tight_stocks.is_empty());
    oriented
}

/// For a free part that is not round, its orientations between the quarter turns, `steps` to each.
pub fn slants(part: &PartDemand, steps: u32, outliner: &Outliner, model: &Model) -> Vec<TurnedOutline> {
    let circle = std::f64::consts::FRAC_PI_4 * part.shape.bounds().size().max_side().powi(2);
    let is_round = (part.shape.outline.area() / circle - 1.0).abs() < 1.0 - ROUND;
    if part.rotations != Rotations::Free || part.quantity == 0 || is_round {
        return Vec::new();
    }
    let angles: Vec<_> = (1..steps).flat_map(|step| quarter_turns(f64::from(90 * step) / f64::from(steps))).collect();
    let mut turner =
        Turner { shape: outliner.nestable(&part.shape), outliner, model, is_hurried: false, seen: Vec::new() };
    mirrorings(part).flat_map(|mirrored| turner.outlines(mirrored, &angles)).collect()
}

fn mirrorings(part: &PartDemand) -> impl Iterator<Item = bool> + use<> {
    [false, true].into_iter().take(1 + usize::from(part.mirror))
}

impl Turner<'_> {
    fn outlines(&mut self, mirrored: bool, angles: &[f64]) -> Vec<TurnedOutline> {
        let Self { shape, outliner, model, is_hurried, seen } = self;
        let mut outlines = Vec::new();
        for (rotation, turns) in by_quarter_turns(angles) {
            let pose = Pose { mirrored, rotation, offset: Vec2::ZERO };
            let outline = if *is_hurried {
                boxed_outline(shape, pose, outliner)
            } else {
                outliner.outline(shape, pose, outliner.clearance)
            };
            let mut quarters = Vec::new();
            for turn in turns {
                let quarter = if model.problem.direction == Direction::Up { -turn } else { turn };
                let turned = centred(shape.posed(Pose { rotation: rotation + turn.degrees(), ..pose }));
                let half = outline.half(quarter);
                let fits = model.stocks.iter().any(|stock| inner_fit(half, stock.room, model.tolerance).is_some());
                if fits && (*is_hurried || !seen.iter().any(|other| coincide(other, &turned))) {
                    seen.push(turned);
                    quarters.push(quarter);
                }
            }
            outlines.extend((!quarters.is_empty()).then_some(TurnedOutline { outline, quarters }));
        }
        outlines
    }
}

fn boxed_outline(shape: &Shape, pose: Pose, outliner: &Outliner) -> NestedOutline {
    let bounds = shape.posed(pose).bounds().inflate(outliner.clearance, outliner.clearance);
    let mut outline = outliner.outline(&Contour::rectangle(bounds).into(), Pose::default(), 0.0);
    outline.pose = pose;
    outline
}

/// The orientation whose centroid is closest to its leading edge. Ties go to the one closest to the edge across.
pub fn starting(orientations: &[OrientedPart]) -> usize {
    let distances = |orientation: &OrientedPart| {
        let from_corner = orientation.half + orientation.centroid;
        // Rounding must not decide a tie.
        [from_corner.x, from_corner.y].map(|distance| (distance * 1e5).round() as i64)
    };
    (0..orientations.len()).min_by_key(|&index| distances(&orientations[index])).unwrap_or(0)
}

/// Groups angles that differ by quarter turns.
fn by_quarter_turns(angles: &[f64]) -> Vec<(f64, Vec<Quarter>)> {
    let mut groups: Vec<(f64, Vec<Quarter>)> = Vec::new();
    for angle in angles {
        let (base, turn) = (angle.rem_euclid(90.0), Quarter::new(angle.rem_euclid(360.0).div_euclid(90.0) as i32));
        match groups.iter_mut().find(|group| (group.0 - base).abs() < ANGLE_DEGREES / 100.0) {
            Some(group) if group.1.contains(&turn) => {}
            Some(group) => group.1.push(turn),
            None => groups.push((base, vec![turn])),
        }
    }
    groups
}

fn centred(shape: Shape) -> Shape {
    shape.posed(Pose::moved(-shape.bounds().center().to_vec2()))
}

/// Whether two turned copies of one shape look the same. A wrong yes only costs the search an orientation.
fn coincide(first: &Shape, second: &Shape) -> bool {
    let (bounds, segments) =
        (first.bounds(), |shape: &'_ Shape| shape.contours().flat_map(Contour::segments).collect::<Vec<_>>());
    let tolerance = SYMMETRY_SHARE * bounds.size().max_side();
    if (bounds.size() - second.bounds().size()).to_vec2().length() > tolerance {
        return false;
    }
    let (own, other) = (segments(first), segments(second));
    let lies_on_other = |point: Point| other.iter().any(|segment| segment.distance_to(point) < tolerance);
    own.len() <= MOST_CORNERS_FOR_SYMMETRY
        && own.iter().all(|segment| lies_on_other(segment.start) && lies_on_other(segment.point_at(0.5)))
}
