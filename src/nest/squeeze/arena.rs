//! One worker's pieces, which may overlap, and the record of which of them do.

use fearless_simd::Simd;
use rand::rngs::SmallRng;

use super::cost_map::Column;
use super::lines::{Line, Lines};
use super::terrain::Terrain;
use super::tuning::{DEPTH_OFFSET, NEAR, has_few_pieces};
use super::weights::Weights;
use crate::geometry::{Point, Rect};
use crate::nest::bound::least_length;
use crate::nest::box_index::BoxIndex;
use crate::nest::model::Model;
use crate::nest::plan::{Load, Piece};
use crate::nest::site::Site;

const SECONDS_PER_PROBE: f64 = 150e-9;
const SECONDS_PER_NEIGHBOUR: f64 = 40e-9;

/// A piece on one of the arena's sites.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Body {
    pub variant: usize,
    pub site: usize,
    pub position: Point,
}

/// What a body would meet at one place.
#[derive(Default)]
pub struct Probe {
    pub body: Body,
    /// The weighted sum of its overlaps.
    pub cost: f32,
    pub overlaps: Vec<(u32, f32)>,
    pub lines: Lines,
}

pub struct Arena {
    /// The movable ones first.
    pub bodies: Vec<Body>,
    pub movable: usize,
    pub rooms: Vec<Rect>,
    /// For each body, those that it overlaps and by how much, before weighting.
    pub overlaps: Vec<Vec<(u32, f32)>>,
    pub weights: Weights,
    pub random: SmallRng,
    /// A gap that every contact must keep, for when rounding keeps promising a fit that is not there.
    pub padding: f32,
    /// No longer part may come into the last site from another.
    pub longest_entrant: f64,
    /// For each site, whether it takes no part from another.
    pub sealed: Vec<bool>,
    /// Estimated seconds, not yet charged to an allowance.
    pub worked: f64,
    pub moves: u64,
    pub neighbours: Vec<u32>,
    pub window: Vec<Column>,
    /// In the index of boxes, each site lies this far beyond the one before.
    stride: f64,
    boxes: BoxIndex,
}

impl Body {
    pub fn piece(&self) -> Piece {
        Piece::new(self.variant, self.position)
    }
}

impl Arena {
    pub fn new(random: SmallRng) -> Self {
        Self {
            bodies: Vec::new(),
            movable: 0,
            rooms: Vec::new(),
            overlaps: Vec::new(),
            weights: Weights::default(),
            random,
            padding: 0.0,
            longest_entrant: f64::INFINITY,
            sealed: Vec::new(),
            worked: 0.0,
            moves: 0,
            neighbours: Vec::new(),
            window: Vec::new(),
            stride: 0.0,
            boxes: BoxIndex::default(),
        }
    }

    /// Takes the sites' pieces and rooms. Change them at will, then call [`Arena::survey`].
    pub fn take_on(&mut self, model: &Model, sites: &[Site]) {
        let body = |site| move |piece: &Piece| Body { variant: piece.variant, site, position: piece.position };
        self.bodies.clear();
        self.bodies.extend(sites.iter().enumerate().flat_map(|(index, site)| site.load.pieces.iter().map(body(index))));
        self.movable = self.bodies.len();
        self.bodies.extend(sites.iter().enumerate().flat_map(|(index, site)| site.fixed(model).map(body(index))));
        self.rooms = sites.iter().map(|site| site.room).collect();
        self.longest_entrant = f64::INFINITY;
        self.sealed = vec![false; sites.len()];
        self.overlaps.iter_mut().for_each(Vec::clear);
    }

    pub fn end_at(&mut self, end: f64) {
        self.rooms.last_mut().into_iter().for_each(|room| room.x1 = end);
    }

    /// The movable bodies of the last site.
    pub fn on_last_site(&mut self) -> impl Iterator<Item = &mut Body> {
        let last = self.rooms.len() - 1;
        self.bodies[..self.movable].iter_mut().filter(move |body| body.site == last)
    }

    pub fn has_few_pieces_per_site(&self) -> bool {
        has_few_pieces(self.rooms.len(), self.movable)
    }

    #[inline]
    pub fn admits(&self, model: &Model, body: Body, site: usize) -> bool {
        let is_short = || {
            site + 1 < self.rooms.len() || least_length(model, body.variant, self.rooms[site]) <= self.longest_entrant
        };
        site == body.site || (!self.sealed[site] && is_short())
    }

    /// The movable bodies of one site.
    pub fn load(&self, model: &Model, site: usize, stock: usize) -> Load {
        Load::new(
            model,
            stock,
            self.bodies[..self.movable].iter().filter(|body| body.site == site).map(Body::piece).collect(),
        )
    }

    /// Moves the bodies into their rooms, finds all overlaps, and starts the weights afresh. Returns the bodies that
    /// are too large for their room.
    #[inline(always)]
    pub fn survey<S: Simd>(&mut self, simd: S, terrain: Terrain, probe: &mut Probe) -> Vec<usize> {
        let (model, mut homeless) = (terrain.model, Vec::new());
        for (index, body) in self.bodies[..self.movable].iter_mut().enumerate() {
            match model.inner_fit(body.variant, self.rooms[body.site]) {
                Some(fit) => body.position = clamp(body.position, fit),
                None => homeless.push(index),
            }
        }
        self.stride = self.rooms.iter().map(|room| room.x1).fold(0.0, f64::max) + 1.0;
        self.boxes.reset(self.rooms.iter().map(|room| room.y1).fold(self.stride * self.rooms.len() as f64, f64::max));
        for (index, body) in self.bodies.iter().enumerate() {
            self.boxes.set(index, self.indexed(body.site, body.piece().bounds(model)));
        }
        self.overlaps.resize(self.bodies.len(), Vec::new());
        self.overlaps.iter_mut().for_each(Vec::clear);
        self.weights.reset(self.bodies.len());
        for index in 0..self.movable {
            self.probe(simd, terrain, index, self.bodies[index], probe);
            self.commit(model, index, probe);
        }
        homeless
    }

    /// Leaves the bodies of `site` whose boxes meet `bounds` in `neighbours`.
    #[inline(always)]
    pub fn find_neighbours<S: Simd>(&mut self, simd: S, site: usize, bounds: Rect) {
        self.boxes.meeting(simd, self.indexed(site, bounds), &mut self.neighbours);
    }

    /// Keeps a box within its site's stretch of the index.
    #[inline(always)]
    fn indexed(&self, site: usize, bounds: Rect) -> Rect {
        let [x0, x1] = [bounds.x0, bounds.x1].map(|x| x.max(0.0).min(self.stride - 0.9) + site as f64 * self.stride);
        Rect { x0, x1, ..bounds }
    }

    /// Finds what the body `index`, which must be in focus, would meet as `body`.
    #[inline(always)]
    pub fn probe<S: Simd>(&mut self, simd: S, terrain: Terrain, index: usize, body: Body, probe: &mut Probe) {
        simd.vectorize(
            #[inline(always)]
            || {
                let near = f64::from(NEAR);
                self.find_neighbours(simd, body.site, body.piece().bounds(terrain.model).inflate(near, near));
                (probe.body, probe.cost) = (body, 0.0);
                probe.overlaps.clear();
                probe.lines.clear();
                let (bulk, noise) = (&terrain.tables.bulk, terrain.tables.noise);
                for &number in &self.neighbours {
                    let other = &self.bodies[number as usize];
                    if number as usize == index || other.site != body.site {
                        continue;
                    }
                    let clearance =
                        terrain.clearance(simd, other.variant, body.variant, body.position - other.position);
                    let (gap, penalty) = (clearance.distance - self.padding, bulk[body.variant] * bulk[other.variant]);
                    let weight = self.weights.against(number) * penalty;
                    if gap < -noise {
                        probe.cost += weight * (DEPTH_OFFSET - gap);
                        probe.overlaps.push((number, penalty * (DEPTH_OFFSET - gap)));
                    }
                    if gap < 2.0 * NEAR {
                        probe.lines.push(Line { normal: clearance.normal, gap, weight, body: number });
                    }
                }
                self.worked += SECONDS_PER_PROBE + SECONDS_PER_NEIGHBOUR * self.neighbours.len() as f64;
            },
        );
    }

    /// Puts a body where it was probed.
    #[inline]
    pub fn commit(&mut self, model: &Model, index: usize, probe: &Probe) {
        self.bodies[index] = probe.body;
        self.boxes.set(index, self.indexed(probe.body.site, probe.body.piece().bounds(model)));
        while let Some((other, _)) = self.overlaps[index].pop() {
            self.overlaps[other as usize].retain(|overlap| overlap.0 as usize != index);
        }
        for &(other, overlap) in &probe.overlaps {
            self.overlaps[index].push((other, overlap));
            self.overlaps[other as usize].push((index as u32, overlap));
        }
    }
}

#[inline(always)]
pub fn clamp(point: Point, fit: Rect) -> Point {
    let within = |value: f64, low: f64, high: f64| value.max(low).min(high);
    Point::new(within(point.x, fit.x0, fit.x1), within(point.y, fit.y0, fit.y1))
}
