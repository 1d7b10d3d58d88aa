//! A sheet of round parts as true circles, and the way back to a pattern.

use std::f64::consts::PI;

use super::energy::{Coordinates, centres};
use crate::geometry::{Point, Segment, Vec2};
use crate::nest::model::{Model, PlacedCopy};
use crate::nest::plan::Pattern;

/// An outline is a disc if it fills this share of the circle around it, as one from a spline or of many edges does.
const LEAST_FILL: f64 = 0.995;

/// The radius of the circle around an orientation and half the spacing, if the part is a disc.
pub fn radius(model: &Model, orientation: usize) -> Option<f64> {
    let outline = model.true_outline(orientation);
    let reach = |segment: Segment| match segment.arc() {
        Some(arc) if arc.spans(arc.centre.to_vec2().atan2()) => arc.centre.to_vec2().length() + arc.radius,
        _ => segment.start.to_vec2().length(),
    };
    let radius = outline.segments().map(reach).fold(0.0, f64::max);
    (outline.area() >= LEAST_FILL * PI * radius.powi(2)).then_some(radius + model.problem.spacing / 2.0 / model.scale)
}

/// A copy that moves by itself, with those in its holes.
#[derive(Clone)]
pub struct Disc {
    pub radius: f64,
    pub copy: PlacedCopy,
    inside: Vec<PlacedCopy>,
}

impl Disc {
    pub fn new(model: &Model, copy: PlacedCopy) -> Option<Self> {
        Some(Self { radius: radius(model, copy.orientation)?, copy, inside: Vec::new() })
    }

    pub fn is_alone(&self) -> bool {
        self.inside.is_empty()
    }
}

#[derive(Clone)]
pub struct DiscSheet {
    pub stock: usize,
    origin: Point,
    /// By rising radius.
    pub discs: Vec<Disc>,
}

impl DiscSheet {
    /// Unless a copy is no disc.
    pub fn new(model: &Model, pattern: &Pattern) -> Option<Self> {
        let mut all: Vec<_> = pattern.copies.iter().map(|&copy| Disc::new(model, copy)).collect::<Option<_>>()?;
        all.sort_by(|a, b| b.radius.total_cmp(&a.radius));
        let mut discs: Vec<Disc> = Vec::new();
        for disc in all {
            match discs.iter_mut().find(|host| host.copy.position.distance(disc.copy.position) < host.radius) {
                Some(host) => host.inside.push(disc.copy),
                None => discs.push(disc),
            }
        }
        discs.reverse();
        Some(Self { stock: pattern.stock, origin: model.stocks[pattern.stock].room.origin(), discs })
    }

    /// Returns the disc's index.
    pub fn insert(&mut self, disc: Disc) -> usize {
        let index = self.discs.partition_point(|other| other.radius < disc.radius);
        self.discs.insert(index, disc);
        index
    }

    pub fn radii(&self) -> Vec<f64> {
        self.discs.iter().map(|disc| disc.radius).collect()
    }

    /// In a box that ends at the x `end`.
    pub fn coordinates(&self, end: f64) -> Coordinates {
        let offsets = self.discs.iter().map(|disc| disc.copy.position - self.origin);
        offsets.flat_map(|offset| [offset.x, offset.y]).chain([end - self.origin.x]).collect()
    }

    pub fn pattern(&self, model: &Model, coordinates: &[f64]) -> Pattern {
        let copies = self.discs.iter().zip(centres(coordinates)).flat_map(|(disc, &[x, y])| {
            let shift = self.origin + Vec2::new(x, y) - disc.copy.position;
            [&disc.copy]
                .into_iter()
                .chain(&disc.inside)
                .map(move |copy| PlacedCopy { position: copy.position + shift, ..*copy })
        });
        Pattern::new(model, self.stock, copies.collect())
    }
}
