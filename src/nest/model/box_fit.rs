//! A part's bounding box at any angle: where it is smallest, and where it fits a stock's.

use itertools::Itertools;

use super::outline::Outliner;
use super::tables::Model;
use crate::geometry::{Polygon, Pose, Rect, Ring, Shape, Vec2, ring_bounds, ring_edges};

/// A free part is also tried turned to its smallest box, if the box as drawn is this much larger. The polish makes up
/// for less.
const LOOSE_BOX: f64 = 1.01;

pub struct BoxFitter<'a> {
    hull: Ring,
    model: &'a Model<'a>,
}

pub fn quarter_turns(angle: f64) -> [f64; 4] {
    [angle, angle + 90.0, angle + 180.0, angle + 270.0]
}

impl<'a> BoxFitter<'a> {
    pub fn new(shape: &Shape, outliner: &Outliner, model: &'a Model) -> Self {
        let outline = shape.outline.flatten(1e-5 * outliner.scale);
        Self { hull: Polygon { outline, holes: Vec::new() }.convex_hull().outline, model }
    }

    fn bounds_at(&self, degrees: f64) -> Rect {
        let turn = Pose::turned(degrees).mapping();
        ring_bounds(&self.hull.iter().map(|&point| turn(point)).collect::<Vec<_>>())
    }

    /// Quarter turns of: the smallest box, the drawing's own angle, each step, and whatever it takes to fit a stock.
    pub fn free_angles(&self, step: Option<f64>) -> Vec<f64> {
        let area = |angle: f64| self.bounds_at(angle).area();
        let mut edges: Vec<_> = ring_edges(&self.hull).map(|(start, end)| end - start).collect();
        edges.sort_by(|a, b| b.length_squared().total_cmp(&a.length_squared()));
        let aligned = edges.iter().take(24).map(|edge| (-edge.atan2().to_degrees()).rem_euclid(90.0));
        let smallest = aligned.min_by(|&a, &b| area(a).total_cmp(&area(b)));
        let aligned = smallest.filter(|&angle| area(0.0) > LOOSE_BOX * area(angle));
        let mut angles: Vec<_> = [0.0].into_iter().chain(aligned).flat_map(quarter_turns).collect();
        if let Some(step) = step {
            angles.extend((0..).map(|count| f64::from(count) * step).take_while(|&angle| angle < 360.0));
        }
        for room in self.model.stocks.iter().flat_map(|stock| [Some(stock.room), stock.clear_room]).flatten().dedup() {
            if angles.iter().all(|&angle| self.slack(room, angle) < -self.model.tolerance) {
                angles.extend(self.roomiest(room).into_iter().flat_map(quarter_turns));
            }
        }
        angles
    }

    /// In sizes, what the box leaves of a room, along the tighter axis.
    pub fn slack(&self, room: Rect, degrees: f64) -> f64 {
        let problem = self.model.problem;
        let size = self.bounds_at(degrees).size().to_vec2() + Vec2::splat(problem.spacing);
        let size = problem.direction.arrange(size) / self.model.scale;
        (room.width() - size.x).min(room.height() - size.y)
    }

    /// The angle that leaves the most room, if the box fits at all.
    pub fn roomiest(&self, room: Rect) -> Option<f64> {
        let slack = |degrees: f64| self.slack(room, degrees);
        let around = |(centre, step): (f64, f64), steps: i32| {
            let tries = (-steps..=steps).map(|count| centre + f64::from(count) * step);
            (tries.max_by(|&a, &b| slack(a).total_cmp(&slack(b))).unwrap_or(centre), step / 4.0)
        };
        let (best, _) = [180, 4, 4, 4, 4, 4, 4, 4, 4].into_iter().fold((90.0, 0.5), around);
        (slack(best) >= -self.model.tolerance).then_some(best)
    }
}
