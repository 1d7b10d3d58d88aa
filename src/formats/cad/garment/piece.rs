//! One pattern piece, from its numbered layers to curves with roles: unfolded, notched, and with the turn to its grain.

use kurbo::Affine;

use super::notches::{self, Notch};
use crate::finding::{Code, Finding};
use crate::formats::cad::expand::Expander;
use crate::formats::cad::{Entity, key};
use crate::geometry::{Path, Point, Pose, Segment, Unit, Vertex};
use crate::parts::{Curve, Piece, Role, Text};

const NO_GRAIN_LINE: Code = Code::note("no-grain-line");
const NOTCH_OUTWARD: Code = Code::note("notch-outward");

pub const BOUNDARY: &str = "1";
pub const MIRROR_LINE: &str = "6";
pub const GRAIN_LINE: &str = "7";
const CUT_OUT: &str = "11";
const ANNOTATION: &str = "15";
/// The reference lines of stripes and of plaids.
pub const MATCHING_LINES: [&str; 2] = ["9", "10"];
/// Turn and curve points, grade, stripe and plaid references, and the curves that validate an exchange.
const REFERENCES: [&str; 9] = ["2", "3", "5", "9", "10", "84", "85", "86", "87"];

pub fn is_standard_layer(layer: &str) -> bool {
    matches!(layer.parse(), Ok(1..=15 | 80..=87_u8))
}

/// A piece as its block draws it, in the job's unit.
pub struct DrawnPiece {
    pub boundary: Vec<Curve>,
    /// Cut-outs and marks, each with whether it is repeated in the other half of a folded piece.
    pub inner: Vec<(Curve, bool)>,
    pub notches: Vec<Notch>,
    pub fold: Option<Segment>,
    pub grain: Option<Segment>,
    pub tolerance: f64,
    texts: Vec<Text>,
    references: Vec<Curve>,
}

impl DrawnPiece {
    pub fn new<'a>(
        entities: &'a [Entity],
        map: Affine,
        expander: &mut Expander<'a>,
        tolerance: f64,
    ) -> Result<Self, Finding> {
        let Piece { curves, texts, .. } = expander.piece(entities, map)?;
        let (tags, texts): (Vec<_>, _) = texts.into_iter().partition(|text| key(&text.content) == "NM");
        let points = expander.points.drain(..).filter(|(_, style)| !REFERENCES.contains(&&*style.layer));
        let notches = points.map(|(point, style)| Notch { point, style, is_mirrored: true }).collect();
        let (boundary, inner, references) = Default::default();
        let mut piece = Self { boundary, inner, notches, fold: None, grain: None, tolerance, texts, references };
        piece.texts.retain(|text| &*text.style.layer == ANNOTATION);
        for curve in curves {
            let vertices = &curve.path.vertices;
            let chord = Some(Segment::line(vertices[0].point, vertices[vertices.len() - 1].point));
            let chord = chord.filter(|chord| chord.length() > tolerance);
            match &*curve.style.layer {
                layer if REFERENCES.contains(&layer) => piece.references.push(curve),
                _ if vertices.len() == 1 => {}
                MIRROR_LINE => piece.fold = piece.fold.or(chord),
                GRAIN_LINE => piece.grain = piece.grain.or(chord),
                BOUNDARY => piece.boundary.push(Curve { role: Some(Role::Outline), ..curve }),
                CUT_OUT => piece.inner.push((Curve { role: Some(Role::Hole), ..curve }, true)),
                _ => piece.inner.push((Curve { role: Some(Role::Mark), ..curve }, true)),
            }
        }
        if piece.fold.is_some() {
            tags.iter().for_each(|tag| piece.keep_single(tag));
        }
        Ok(piece)
    }

    /// The text "NM", for not mirrored, stands on the same layer as what it tags, at its first point.
    fn keep_single(&mut self, tag: &Text) {
        let is_here = |point: Point| point.distance(tag.position) <= self.tolerance;
        if let Some(notch) =
            self.notches.iter_mut().find(|notch| notch.style.layer == tag.style.layer && is_here(notch.point.at))
        {
            notch.is_mirrored = false;
            return;
        }
        let distance = |path: &Path| match is_here(path.vertices[0].point) {
            true => -1.0,
            false => path.segments().map(|edge| edge.distance_to(tag.position)).fold(f64::INFINITY, f64::min),
        };
        let on_layer = self.inner.iter_mut().filter(|(curve, _)| curve.style.layer == tag.style.layer);
        // Of two curves that start at one point, the second tag takes the one that is left.
        let nearest = on_layer.min_by(|a, b| distance(&a.0.path).total_cmp(&distance(&b.0.path)).then(b.1.cmp(&a.1)));
        if let Some((_, is_mirrored)) = nearest {
            *is_mirrored = false;
        }
    }

    pub fn finish(mut self, name: &str, expander: &mut Expander, unit: Unit) -> Piece {
        self.references
            .iter()
            .for_each(|curve| expander.skipped.add(format!("on reference layer {}", curve.style.layer)));
        if self.notches.iter().any(Notch::points_outward) {
            let message = format!("piece {name} has notches of negative depth, which are marked inside its boundary");
            expander.findings.push(Finding::new(NOTCH_OUTWARD, message));
        }
        if let Some(fold) = self.fold {
            self.unfold(fold);
        }
        let mut curves = notches::marks(&self.notches, &self.boundary, unit);
        curves.extend(self.inner.into_iter().map(|(curve, _)| curve).chain(self.boundary));
        let piece = Piece { curves, texts: self.texts, ..Piece::default() };
        let Some(grain) = self.grain else {
            let free = format!("piece {name} has no grain line, so it turns as the job allows");
            expander.findings.push(Finding::new(NO_GRAIN_LINE, free));
            return piece;
        };
        let turn = Pose::turned(-(grain.end - grain.start).atan2().to_degrees());
        Piece { rotations: Some(vec![0.0, 180.0]), pose: turn, ..piece }
    }

    /// Adds the other half of a piece whose boundary lies on one side of the fold, and leaves the fold itself uncut.
    fn unfold(&mut self, fold: Segment) {
        let (along, tolerance) = ((fold.end - fold.start).normalize(), self.tolerance);
        let side = |point: Point| along.cross(point - fold.start);
        let corners = self.boundary.iter().flat_map(|curve| &curve.path.vertices);
        if [-1.0, 1.0].iter().all(|sense| corners.clone().any(|vertex| side(vertex.point) * sense > tolerance)) {
            return;
        }
        let about_origin =
            Pose { mirrored: true, rotation: 2.0 * along.atan2().to_degrees() + 180.0, ..Pose::default() };
        let mirror = Pose { offset: fold.start - about_origin.apply(fold.start), ..about_origin };
        let is_on_fold = |point: Point| side(point).abs() <= tolerance;
        // Both halves must meet exactly, so a corner that is nearly on the fold is put on it.
        let vertex = |point: Point, bulge| Vertex {
            point: if is_on_fold(point) { point.midpoint(mirror.apply(point)) } else { point },
            bulge,
        };
        let lies_on_fold = |edge: &Segment| [edge.start, edge.point_at(0.5), edge.end].into_iter().all(is_on_fold);
        let unfolded = |curve: &Curve| {
            let edges = curve.path.segments().filter(|edge| !lies_on_fold(edge));
            let edges = edges.map(|edge| Path {
                vertices: vec![vertex(edge.start, edge.bulge), vertex(edge.end, 0.0)],
                closed: false,
            });
            edges.flat_map(|half| [half.posed(mirror), half]).map(|path| curve.along(path)).collect::<Vec<_>>()
        };
        self.boundary = self.boundary.iter().flat_map(unfolded).collect();
        for (curve, is_mirrored) in std::mem::take(&mut self.inner) {
            let copies = match curve.role {
                _ if !is_mirrored => vec![curve],
                Some(Role::Hole) => unfolded(&curve),
                _ if curve.path.segments().all(|edge| lies_on_fold(&edge)) => vec![curve],
                _ => vec![curve.along(curve.path.posed(mirror)), curve],
            };
            self.inner.extend(copies.into_iter().map(|curve| (curve, false)));
        }
        let repeated = self.notches.iter().filter(|notch| notch.is_mirrored && !is_on_fold(notch.point.at));
        let repeated: Vec<_> = repeated.map(|notch| notch.posed(mirror)).collect();
        self.notches.extend(repeated);
    }
}
