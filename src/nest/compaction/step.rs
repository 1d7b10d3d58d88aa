//! One compaction step: from the pieces' contacts to a linear program, and from its solution to new places.

use super::Press;
use super::contacts::{Contact, Outline, Reach};
use super::program::{Constraint, Program};
use crate::geometry::{BoxTree, Point, Rect, Vec2};
use crate::nest::budget::Allowance;
use crate::nest::model::Model;
use crate::nest::plan::Piece;
use crate::nest::site::Site;

/// A small piece turns no faster than one of this radius, as the linear model holds only for small angles.
pub const LEAST_RADIUS: f64 = 0.5;
/// Keeps loose pieces still. As a share of the push on the far end, if every piece takes a full step.
const DAMPING: f64 = 0.02;
/// Draws loose pieces back, which gathers the free space at the far end.
const GRAVITY: f64 = 0.01;
const SECONDS_PER_CORNER: f64 = 0.25e-6;

/// A site's contacts. The bodies are its pieces, and after them the far end.
pub struct Step {
    constraints: Vec<Constraint<3>>,
    /// For each piece, the turn in radians for each unit of its third variable.
    turn_rates: Vec<f64>,
    pub end: f64,
    pub overlap: f64,
}

impl Step {
    /// The pieces should be sorted along x, which keeps the program's matrix narrow.
    pub fn survey(model: &Model, site: &Site, press: &Press, reach: Reach, allowance: &mut Allowance) -> Self {
        let pieces = &site.load.pieces;
        let outlines: Vec<_> =
            pieces.iter().chain(site.fixed(model)).map(|piece| outline(model, piece, press.is_fine)).collect();
        allowance
            .charge(SECONDS_PER_CORNER * outlines.iter().map(|outline| outline.corners().len() as f64).sum::<f64>());
        let turn_rate = |piece: &Piece| {
            let turns = press.turns && model.kind_of(piece.variant).turns_freely;
            if turns { model.variants[piece.variant].half.length().max(LEAST_RADIUS).recip() } else { 0.0 }
        };
        let end = outlines[..pieces.len()].iter().map(|outline| outline.bounds.x1).fold(site.room.x0, f64::max);
        let mut step =
            Self { constraints: Vec::new(), turn_rates: pieces.iter().map(turn_rate).collect(), end, overlap: 0.0 };

        let tree = BoxTree::new(outlines.iter().map(|outline| outline.bounds));
        for (owner, other) in tree.pairs(|bounds| bounds.inflate(reach.gap, reach.gap), &tree) {
            if owner != other && owner.min(other) < pieces.len() {
                outlines[owner]
                    .contacts(&outlines[other], reach, |contact| step.add_pair(pieces, owner, other, contact));
            }
        }
        for (body, outline) in outlines[..pieces.len()].iter().enumerate() {
            step.add_walls(pieces, body, outline, site.room, reach);
        }
        if site.room.x1.is_finite() {
            step.add([pieces.len(); 2], [[-1.0, 0.0, 0.0], [0.0; 3]], site.room.x1 - end);
        }
        step
    }

    fn slope(&self, pieces: &[Piece], body: usize, point: Point, normal: Vec2) -> [f64; 3] {
        [normal.x, normal.y, (point - pieces[body].position).cross(normal) * self.turn_rates[body]]
    }

    fn add(&mut self, bodies: [usize; 2], slopes: [[f64; 3]; 2], gap: f64) {
        self.overlap = self.overlap.max(-gap);
        self.constraints.push(Constraint { bodies, slopes, gap });
    }

    fn add_pair(&mut self, pieces: &[Piece], owner: usize, other: usize, Contact { point, normal, gap }: Contact) {
        let [(high, toward_high), (low, toward_low)] =
            if owner > other { [(owner, normal), (other, -normal)] } else { [(other, -normal), (owner, normal)] };
        let low_slope = self.slope(pieces, low, point, toward_low);
        if high < pieces.len() {
            self.add([high, low], [self.slope(pieces, high, point, toward_high), low_slope], gap);
        } else {
            self.add([low, low], [low_slope, [0.0; 3]], gap);
        }
    }

    fn add_walls(&mut self, pieces: &[Piece], body: usize, outline: &Outline, room: Rect, reach: Reach) {
        let walls = [((1.0, 0.0), -room.x0), ((0.0, 1.0), -room.y0), ((0.0, -1.0), room.y1), ((-1.0, 0.0), self.end)];
        for (normal, offset) in walls.map(|(normal, offset)| (Vec2::from(normal), offset)) {
            for corner in outline.corners() {
                let gap = normal.dot(corner.start.to_vec2()) + offset;
                if gap < reach.gap && corner.leads_against(normal, reach.lean) {
                    let slope = self.slope(pieces, body, corner.start, normal);
                    if normal.x < 0.0 {
                        self.add([pieces.len(), body], [[1.0, 0.0, 0.0], slope], gap);
                    } else {
                        self.add([body, body], [slope, [0.0; 3]], gap);
                    }
                }
            }
        }
    }

    /// Moves each piece by at most `stride` along each axis, and returns how far the far end comes back.
    pub fn take(&self, model: &Model, pieces: &mut [Piece], stride: f64, allowance: &mut Allowance) -> f64 {
        if self.turn_rates.iter().any(|&rate| rate > 0.0) {
            self.take_along::<3>(model, pieces, stride, allowance)
        } else {
            self.take_along::<2>(model, pieces, stride, allowance)
        }
    }

    fn take_along<const AXES: usize>(
        &self,
        model: &Model,
        pieces: &mut [Piece],
        stride: f64,
        allowance: &mut Allowance,
    ) -> f64 {
        let count = pieces.len() as f64;
        let along = |axis: usize, size: f64| -> [f64; AXES] {
            std::array::from_fn(|other| if other == axis { size } else { 0.0 })
        };
        let can_close = |constraint: &&Constraint<3>| {
            constraint.gap < stride * constraint.slopes.as_flattened().iter().map(|slope| slope.abs()).sum::<f64>()
        };
        let contacts =
            self.constraints.iter().filter(can_close).map(|&Constraint { bodies, slopes, gap }| Constraint {
                bodies,
                slopes: slopes.map(|slope| std::array::from_fn(|axis| slope[axis])),
                gap: gap / stride,
            });
        let limits = (0..pieces.len()).flat_map(|body| {
            (0..AXES).flat_map(move |axis| {
                [1.0, -1.0].map(|sign| Constraint {
                    bodies: [body; 2],
                    slopes: [along(axis, sign), [0.0; AXES]],
                    gap: 1.0,
                })
            })
        });
        let mut cost = vec![along(0, GRAVITY / count); pieces.len()];
        cost.push(along(0, 1.0));
        let program = Program { cost, damping: DAMPING / count, constraints: contacts.chain(limits).collect() };
        let (moves, seconds) = program.solve(model.simd, || allowance.is_over());
        allowance.charge(seconds);
        for ((piece, change), rate) in pieces.iter_mut().zip(&moves).zip(&self.turn_rates) {
            piece.position += Vec2::new(change[0], change[1]) * stride;
            piece.tilt += change.get(2).map_or(0.0, |turn| turn * rate * stride);
        }
        -moves[pieces.len()][0] * stride
    }
}

fn outline(model: &Model, piece: &Piece, is_fine: bool) -> Outline {
    let variant = &model.variants[piece.variant];
    let (form, turn) = (&model.forms[variant.form], variant.quarter.apply(Vec2::from_angle(piece.tilt)));
    Outline::new(if is_fine { &form.fine } else { &form.coarse }, |point| {
        piece.position + turn * point.x + turn.turn_90() * point.y
    })
}
