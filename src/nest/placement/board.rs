//! One sheet that is being filled, and the first free position on it.
//!
//! The first free position is a corner of the inner-fit rectangle or of a no-fit polygon, or a point where two of
//! their edges cross. All four kinds turn up by walking along each edge: from its start, and out of each no-fit
//! polygon that covers the walker. Free space only shrinks, so each variant keeps its walkers in a queue, and a later
//! copy carries on where the last one stopped.

use std::cmp::Ordering;
use std::collections::{BinaryHeap, HashMap};

use fearless_simd::dispatch;

use crate::geometry::{Point, Rect, Vec2};
use crate::nest::box_index::BoxIndex;
use crate::nest::model::Model;
use crate::nest::no_fit_table::NoFitTable;
use crate::nest::plan::Piece;

/// What testing a point against a no-fit polygon takes, for each of its edges and on top.
const SECONDS_PER_EDGE: f64 = 1.5e-9;
const SECONDS_PER_TEST: f64 = 40e-9;

const NO_PIECE: u32 = u32::MAX;

pub struct Board<'a> {
    model: &'a Model<'a>,
    no_fit: &'a NoFitTable<'a>,
    room: Rect,
    /// The stock's obstacles, then the pieces.
    pieces: Vec<Piece>,
    obstacles: usize,
    boxes: BoxIndex,
    frontiers: HashMap<usize, Frontier>,
    neighbours: Vec<u32>,
    worked: f64,
}

#[derive(Default)]
struct Frontier {
    queue: BinaryHeap<Walker>,
    /// The pieces before this one have had their turn in the queue.
    known: usize,
    /// Nothing is free before this x.
    floor: Option<f64>,
}

#[derive(Clone, Copy)]
struct Walker {
    /// The point's x in whole tolerances, so that rounding does not decide between two positions at the same x.
    column: i64,
    point: Point,
    /// `None` stands for all the edges around `piece`, until the queue gets that far.
    path: Option<(Vec2, f64)>,
    /// The piece whose boundary the walker has just reached, and so the least likely to be in its way.
    piece: u32,
}

impl<'a> Board<'a> {
    /// `extent` is about how far the pieces will reach.
    pub fn new(model: &'a Model<'a>, no_fit: &'a NoFitTable<'a>, stock: usize, room: Rect, extent: f64) -> Self {
        let (obstacles, mut boxes) = (&model.bins[stock].obstacles, BoxIndex::default());
        boxes.reset(extent.min(room.x1).max(room.y1));
        let mut board = Self {
            model,
            no_fit,
            room,
            pieces: Vec::new(),
            obstacles: obstacles.len(),
            boxes,
            frontiers: HashMap::new(),
            neighbours: Vec::new(),
            worked: 0.0,
        };
        obstacles.iter().for_each(|&obstacle| board.add(obstacle));
        board
    }

    pub fn room(&self) -> Rect {
        self.room
    }

    pub fn pieces(&self) -> &[Piece] {
        &self.pieces[self.obstacles..]
    }

    pub fn add(&mut self, piece: Piece) {
        self.boxes.set(self.pieces.len(), piece.bounds(self.model));
        self.pieces.push(piece);
    }

    /// Adds a piece whose position is known to be its variant's first free one.
    pub fn add_first_fit(&mut self, piece: Piece) {
        self.frontiers.entry(piece.variant).or_default().floor = Some(piece.position.x - 2.0 * self.model.tolerance);
        self.add(piece);
    }

    /// Frees the memory of a variant that will not be asked for again.
    pub fn forget(&mut self, variant: usize) {
        self.frontiers.remove(&variant);
    }

    /// The estimated seconds of work since the last call.
    pub fn take_work(&mut self) -> f64 {
        std::mem::take(&mut self.worked)
    }

    pub fn is_free(&mut self, variant: usize, position: Point) -> bool {
        self.blocker(variant, position, Vec2::new(1.0, 0.0), NO_PIECE).is_none()
    }

    /// The free position of least x, then least y, unless its x exceeds `limit`.
    pub fn first_fit(&mut self, variant: usize, limit: f64) -> Option<Point> {
        let mut fit = self.model.inner_fit(variant, self.room)?;
        let mut frontier = self.frontiers.remove(&variant).unwrap_or_default();
        fit.x0 = frontier.floor.map_or(fit.x0, |floor| floor.max(fit.x0));
        self.catch_up(&mut frontier, variant, fit);
        let mut found = None;
        while let Some(mut walker) = frontier.queue.peek().copied().filter(|walker| walker.point.x <= limit) {
            let Some((heading, left)) = walker.path else {
                frontier.queue.pop();
                self.open(&mut frontier, variant, walker.piece, fit);
                continue;
            };
            let Some((piece, distance)) = self.blocker(variant, walker.point, heading, walker.piece) else {
                found = Some(walker.point);
                break;
            };
            if distance > left + self.slack() {
                frontier.queue.pop();
            } else if let Some(mut first) = frontier.queue.peek_mut() {
                walker = self.walker(walker.point + heading * distance, Some((heading, left - distance)), piece);
                *first = walker;
            }
        }
        self.frontiers.insert(variant, frontier);
        found
    }

    /// How deep inside a no-fit polygon a point still counts as on its edge.
    fn slack(&self) -> f64 {
        self.model.tolerance / 8.0
    }

    fn walker(&self, point: Point, path: Option<(Vec2, f64)>, piece: u32) -> Walker {
        Walker { column: (point.x / self.model.tolerance).round() as i64, point, path, piece }
    }

    fn catch_up(&self, frontier: &mut Frontier, variant: usize, fit: Rect) {
        if frontier.known == 0 && frontier.queue.is_empty() {
            let wall = self.model.inner_fit(variant, self.room).filter(|wall| wall.x0 >= fit.x0);
            frontier.queue.extend(
                wall.map(|wall| self.walker(wall.origin(), Some((Vec2::new(0.0, 1.0), wall.height())), NO_PIECE)),
            );
        }
        let half = self.model.variants[variant].half;
        for (index, piece) in self.pieces.iter().enumerate().skip(frontier.known) {
            let reach = piece.bounds(self.model).inflate(half.x, half.y);
            if reach.x1 >= fit.x0 {
                frontier.queue.push(self.walker(Point::new(reach.x0, f64::MIN), None, index as u32));
            }
        }
        frontier.known = self.pieces.len();
    }

    /// Starts a walker on each edge that can stop a piece sliding towards -x.
    fn open(&mut self, frontier: &mut Frontier, variant: usize, index: u32, fit: Rect) {
        let piece = self.pieces[index as usize];
        let (no_fit, turn) = self.no_fit.between(piece.variant, variant);
        self.worked += SECONDS_PER_TEST * no_fit.edges().len() as f64 / 4.0;
        for &(start, end) in no_fit.edges() {
            let [start, end] = [start, end].map(|point| piece.position + turn.apply(point.to_vec2()));
            if end.y <= start.y {
                continue;
            }
            let (start, end) = if end.x < start.x - self.model.tolerance { (end, start) } else { (start, end) };
            if let Some((start, end)) = clip(start, end, fit, self.slack()) {
                let length = start.distance(end);
                let heading = if length > 0.0 { (end - start) / length } else { Vec2::new(1.0, 0.0) };
                frontier.queue.push(self.walker(start, Some((heading, length)), index));
            }
        }
    }

    /// A piece that a variant at `point` overlaps, and how far along `heading` that overlap ends.
    fn blocker(&mut self, variant: usize, point: Point, heading: Vec2, touched: u32) -> Option<(u32, f64)> {
        let bounds = Piece::new(variant, point).bounds(self.model);
        let mut neighbours = std::mem::take(&mut self.neighbours);
        dispatch!(self.model.simd, simd => self.boxes.meeting(simd, bounds, &mut neighbours));
        // The piece whose box overlaps most is the likeliest to block, and to block for longest.
        let shared = |&index: &u32| {
            if index == touched {
                -1.0
            } else {
                self.pieces[index as usize].bounds(self.model).intersect(bounds).area()
            }
        };
        if let Some((largest, _)) = neighbours.iter().map(shared).enumerate().max_by(|a, b| a.1.total_cmp(&b.1)) {
            neighbours.swap(0, largest);
        }
        let slack = self.slack();
        let found = neighbours.iter().find_map(|&index| {
            let piece = &self.pieces[index as usize];
            let (no_fit, turn) = self.no_fit.between(piece.variant, variant);
            self.worked += SECONDS_PER_TEST + SECONDS_PER_EDGE * no_fit.edges().len() as f64;
            no_fit
                .exit((-turn).apply(point - piece.position).to_point(), (-turn).apply(heading), slack)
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

impl Ord for Walker {
    /// Reversed, since the queue yields its greatest entry.
    fn cmp(&self, other: &Self) -> Ordering {
        other.column.cmp(&self.column).then_with(|| other.point.y.total_cmp(&self.point.y))
    }
}

impl PartialOrd for Walker {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Walker {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Walker {}
