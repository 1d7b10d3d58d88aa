//! The free space of a sheet that is being filled, and the first free position in it.
//!
//! The first free position is a corner of the inner-fit rectangle or of a no-fit polygon, or a point where two of
//! their edges cross. All four turn up as a cursor moves along each edge: from its start, and out of each no-fit
//! polygon that covers the cursor. Free space only shrinks, so each orientation keeps its cursors in a queue, and a later
//! copy carries on where the last one stopped. On a crowded sheet, a [`Raster`] spares most edges their cursor.

use std::cmp::Ordering;
use std::collections::{BinaryHeap, HashMap};

use fearless_simd::dispatch;

use super::raster::{Openings, Raster};
use crate::geometry::{Point, Rect, Vec2};
use crate::nest::box_index::BoxIndex;
use crate::nest::model::{Model, PlacedCopy};
use crate::nest::no_fit_table::NoFitTable;

/// What testing a point against a no-fit polygon takes, for each of its edges and on top.
const SECONDS_PER_EDGE: f64 = 1.5e-9;
const SECONDS_PER_TEST: f64 = 40e-9;

/// With fewer new copies than this to pass, an orientation's openings cost more time than they save.
const LEAST_COPIES_FOR_RASTER: usize = 2;

const NO_COPY: u32 = u32::MAX;

pub struct FreeSpace<'a> {
    model: &'a Model<'a>,
    no_fit: &'a NoFitTable<'a>,
    room: Rect,
    /// The stock's obstacles, then the copies.
    copies: Vec<PlacedCopy>,
    obstacles: usize,
    boxes: BoxIndex,
    raster: Raster,
    cursors: HashMap<usize, CursorQueue>,
    neighbours: Vec<u32>,
    worked: f64,
}

#[derive(Default)]
struct CursorQueue {
    queue: BinaryHeap<EdgeCursor>,
    /// The copies before this one have had their turn in the queue.
    known: usize,
    /// Nothing is free before this x.
    floor: Option<f64>,
    openings: Openings,
}

#[derive(Clone, Copy)]
struct EdgeCursor {
    /// The point's x in whole tolerances, so that rounding does not decide between two positions at the same x.
    column: i64,
    point: Point,
    /// `None` stands for all the edges around `copy`, until the queue gets that far.
    path: Option<(Vec2, f64)>,
    /// The copy whose boundary the cursor has just reached, and so the least likely to be in its way.
    copy: u32,
}

impl<'a> FreeSpace<'a> {
    /// `extent` is about how far the copies will reach.
    pub fn new(model: &'a Model<'a>, no_fit: &'a NoFitTable<'a>, stock: usize, room: Rect, extent: f64) -> Self {
        let (obstacles, mut boxes) = (&model.stocks[stock].obstacles, BoxIndex::default());
        boxes.reset(extent.min(room.x1).max(room.y1));
        let mut free_space = Self {
            model,
            no_fit,
            room,
            copies: Vec::new(),
            obstacles: obstacles.len(),
            boxes,
            raster: Raster::new(room, extent.min(room.x1) - room.x0),
            cursors: HashMap::new(),
            neighbours: Vec::new(),
            worked: 0.0,
        };
        obstacles.iter().for_each(|&obstacle| free_space.add(obstacle));
        free_space
    }

    pub fn room(&self) -> Rect {
        self.room
    }

    pub fn copies(&self) -> &[PlacedCopy] {
        &self.copies[self.obstacles..]
    }

    pub fn add(&mut self, copy: PlacedCopy) {
        self.boxes.set(self.copies.len(), copy.bounds(self.model));
        self.copies.push(copy);
    }

    /// Adds a copy whose position is known to be its orientation's first free one.
    pub fn add_first_fit(&mut self, copy: PlacedCopy) {
        self.cursors.entry(copy.orientation).or_default().floor = Some(copy.position.x - 2.0 * self.model.tolerance);
        self.add(copy);
    }

    /// Frees the memory of an orientation that will not be asked for again.
    pub fn forget(&mut self, orientation: usize) {
        self.cursors.remove(&orientation);
    }

    /// The estimated seconds of work since the last call.
    pub fn take_work(&mut self) -> f64 {
        std::mem::take(&mut self.worked) + self.raster.take_work()
    }

    pub fn is_free(&mut self, orientation: usize, position: Point) -> bool {
        self.blocker(orientation, position, Vec2::new(1.0, 0.0), NO_COPY).is_none()
    }

    /// The free position of least x, then least y, unless its x exceeds `limit`.
    pub fn first_fit(&mut self, orientation: usize, limit: f64) -> Option<Point> {
        let mut fit = self.model.inner_fit(orientation, self.room)?;
        let mut cursors = self.cursors.remove(&orientation).unwrap_or_default();
        fit.x0 = cursors.floor.map_or(fit.x0, |floor| floor.max(fit.x0));
        self.catch_up(&mut cursors, orientation, fit);
        let mut found = None;
        while let Some(mut cursor) = cursors.queue.peek().copied().filter(|cursor| cursor.point.x <= limit) {
            let Some((heading, left)) = cursor.path else {
                cursors.queue.pop();
                self.open(&mut cursors, orientation, cursor.copy, fit);
                continue;
            };
            let Some((copy, distance)) = self.blocker(orientation, cursor.point, heading, cursor.copy) else {
                found = Some(cursor.point);
                break;
            };
            let rest = Rect::from_points(cursor.point + heading * distance.min(left), cursor.point + heading * left);
            if distance > left + self.slack() || !cursors.openings.meet(rest) {
                cursors.queue.pop();
            } else if let Some(mut first) = cursors.queue.peek_mut() {
                cursor = self.cursor(cursor.point + heading * distance, Some((heading, left - distance)), copy);
                *first = cursor;
            }
        }
        debug_assert!(
            found.filter(|_| self.copies.len() % 16 == 7).is_none_or(|found| self.is_clear_of_all(orientation, found))
        );
        self.cursors.insert(orientation, cursors);
        found
    }

    /// No position is free before this x, as far as can be told without a no-fit polygon.
    pub fn least_x(&mut self, orientation: usize) -> f64 {
        self.first_fit(orientation, f64::NEG_INFINITY);
        let first = self.cursors.get(&orientation).and_then(|cursors| cursors.queue.peek());
        first.map_or(f64::INFINITY, |cursor| cursor.point.x)
    }

    /// The slow twin of [`FreeSpace::is_free`], which uses no index.
    fn is_clear_of_all(&self, orientation: usize, position: Point) -> bool {
        let bounds = PlacedCopy::new(orientation, position).bounds(self.model);
        self.copies.iter().filter(|copy| copy.bounds(self.model).overlaps(bounds)).all(|copy| {
            let (no_fit, turn) = self.no_fit.between(copy.orientation, orientation);
            no_fit.signed_distance((-turn).apply(position - copy.position).to_point()) > -self.model.tolerance
        })
    }

    /// How deep inside a no-fit polygon a point still counts as on its edge.
    fn slack(&self) -> f64 {
        self.model.tolerance / 8.0
    }

    fn cursor(&self, point: Point, path: Option<(Vec2, f64)>, copy: u32) -> EdgeCursor {
        EdgeCursor { column: (point.x / self.model.tolerance + 0.5) as i64, point, path, copy }
    }

    fn catch_up(&mut self, cursors: &mut CursorQueue, orientation: usize, fit: Rect) {
        if self.copies.len() - cursors.known >= LEAST_COPIES_FOR_RASTER {
            cursors.openings = self.raster.openings(self.model, &self.copies, orientation, fit);
        }
        if cursors.known == 0 && cursors.queue.is_empty() {
            let is_open = |wall: &Rect| wall.x0 >= fit.x0 && cursors.openings.meet(Rect { x1: wall.x0, ..*wall });
            let wall = self.model.inner_fit(orientation, self.room).filter(is_open);
            cursors.queue.extend(
                wall.map(|wall| self.cursor(wall.origin(), Some((Vec2::new(0.0, 1.0), wall.height())), NO_COPY)),
            );
        }
        let half = self.model.orientations[orientation].half;
        self.worked += SECONDS_PER_TEST * (self.copies.len() - cursors.known) as f64 / 2.0;
        for (index, copy) in self.copies.iter().enumerate().skip(cursors.known) {
            let no_fit_bounds = copy.bounds(self.model).inflate(half.x, half.y);
            if no_fit_bounds.x1 >= fit.x0
                && let Some(x) = cursors.openings.least_x(no_fit_bounds.intersect(fit))
            {
                let start = Point::new(x - self.model.tolerance, f64::MIN);
                cursors.queue.push(self.cursor(start, None, index as u32));
            }
        }
        cursors.known = self.copies.len();
    }

    /// Starts a cursor on each edge that can stop a copy sliding towards -x.
    fn open(&mut self, cursors: &mut CursorQueue, orientation: usize, index: u32, fit: Rect) {
        let copy = self.copies[index as usize];
        let (no_fit, turn) = self.no_fit.between(copy.orientation, orientation);
        self.worked += SECONDS_PER_TEST * no_fit.edges().len() as f64 / 4.0;
        for &(start, end) in no_fit.edges() {
            let [start, end] = [start, end].map(|point| copy.position + turn.apply(point.to_vec2()));
            if end.y <= start.y {
                continue;
            }
            let (start, end) = if end.x < start.x - self.model.tolerance { (end, start) } else { (start, end) };
            if let Some((start, end)) = clip(start, end, fit, self.slack())
                && cursors.openings.meet(Rect::from_points(start, end))
            {
                let length = start.distance(end);
                let heading = if length > 0.0 { (end - start) / length } else { Vec2::new(1.0, 0.0) };
                cursors.queue.push(self.cursor(start, Some((heading, length)), index));
            }
        }
    }

    /// A copy that an orientation at `point` overlaps, and how far along `heading` that overlap ends.
    fn blocker(&mut self, orientation: usize, point: Point, heading: Vec2, touched: u32) -> Option<(u32, f64)> {
        let bounds = PlacedCopy::new(orientation, point).bounds(self.model);
        let mut neighbours = std::mem::take(&mut self.neighbours);
        dispatch!(self.model.simd, simd => self.boxes.meeting(simd, bounds, &mut neighbours));
        // The copy whose box overlaps most is the likeliest to block, and to block for longest.
        let shared = |&index: &u32| {
            if index == touched {
                -1.0
            } else {
                self.copies[index as usize].bounds(self.model).intersect(bounds).area()
            }
        };
        if let Some((largest, _)) = neighbours.iter().map(shared).enumerate().max_by(|a, b| a.1.total_cmp(&b.1)) {
            neighbours.swap(0, largest);
        }
        let slack = self.slack();
        let found = neighbours.iter().find_map(|&index| {
            let copy = &self.copies[index as usize];
            let (no_fit, turn) = self.no_fit.between(copy.orientation, orientation);
            self.worked += SECONDS_PER_TEST + SECONDS_PER_EDGE * no_fit.edges().len() as f64;
            no_fit
                .exit((-turn).apply(point - copy.position).to_point(), (-turn).apply(heading), slack)
                .map(|distance| (index, distance))
        });
        self.neighbours = neighbours;
        found
    }
}

/// The part of a segment within `slack` of a rectangle, moved into it.
fn clip(start: Point, end: Point, rectangle: Rect, slack: f64) -> Option<(Point, Point)> {
    let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
    for (from, to, low, high) in
        [(start.x, end.x, rectangle.x0, rectangle.x1), (start.y, end.y, rectangle.y0, rectangle.y1)]
    {
        if from.max(to) < low - slack || from.min(to) > high + slack {
            return None;
        }
        if from != to {
            let shares = [low - slack, high + slack].map(|limit| (limit - from) / (to - from));
            (enter, leave) = (enter.max(shares[0].min(shares[1])), leave.min(shares[0].max(shares[1])));
        }
    }
    let inside = |share| {
        let point = start.lerp(end, share);
        Point::new(point.x.min(rectangle.x1).max(rectangle.x0), point.y.min(rectangle.y1).max(rectangle.y0))
    };
    (enter <= leave).then(|| (inside(enter), inside(leave)))
}

impl Ord for EdgeCursor {
    /// Reversed, since the queue yields its greatest entry.
    fn cmp(&self, other: &Self) -> Ordering {
        other.column.cmp(&self.column).then_with(|| other.point.y.total_cmp(&self.point.y))
    }
}

impl PartialOrd for EdgeCursor {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for EdgeCursor {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for EdgeCursor {}
