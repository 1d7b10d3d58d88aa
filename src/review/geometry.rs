//! A drawing's lines as the page draws them: polylines of whole numbers, with each piece in a place of its own.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::geometry::{BoxTree, Contour, Path, Point, Pose, Rect, Vec2};
use crate::parts::{Drawing, Mark, Piece};
use crate::reading::Outcome;

/// The steps across a drawing. With fewer, corners would show in a small hole when it is enlarged.
const STEPS: f64 = 200_000.0;
/// In steps: how far a chord may lie from its arc.
const CHORD_STEPS: f64 = 4.0;
/// The gap between pieces that are moved apart, as a share of the largest.
const GAP: f64 = 0.1;

/// The first point, and then the move to each further one. A closed path comes back to its start.
pub type Polyline = Vec<i64>;

pub struct Grid {
    /// In the job's unit.
    pub step: f64,
    /// Takes each piece to its place on the grid.
    shifts: Vec<Vec2>,
    poses: Vec<Pose>,
}

#[derive(Serialize)]
pub struct PartPicture {
    outline: Polyline,
    holes: Vec<Polyline>,
    slits: Vec<Polyline>,
    marks: Vec<Polyline>,
    /// Where each copy lies.
    copies: Vec<[i64; 2]>,
}

impl Grid {
    pub fn new(drawing: &Drawing) -> Self {
        let boxes: Vec<_> = drawing.pieces.iter().map(Piece::bounds).map(Option::unwrap_or_default).collect();
        let shifts = if overlap(&boxes) { in_rows(&boxes) } else { vec![Vec2::ZERO; boxes.len()] };
        let placed = boxes.iter().zip(&shifts).map(|(bounds, shift)| *bounds + *shift);
        let all = placed.reduce(|all, next| all.union(next)).unwrap_or_default();
        // A stray line far away must not make the parts coarse.
        let mut sizes: Vec<_> = drawing
            .pieces
            .iter()
            .flat_map(|piece| &piece.curves)
            .map(|curve| curve.path.bounds().size().max_side())
            .collect();
        sizes.retain(|size| *size > 0.0);
        let longest = sizes.into_iter().reduce(f64::max).unwrap_or(1.0);
        let step = all.size().max_side().clamp(longest, 100.0 * longest) / STEPS;
        Self {
            step,
            poses: drawing.pieces.iter().map(|piece| piece.pose).collect(),
            shifts: shifts.into_iter().map(|shift| shift - all.origin().to_vec2()).collect(),
        }
    }

    pub fn point(&self, point: Point, piece: usize) -> [i64; 2] {
        self.rounded(point.to_vec2() + self.shifts.get(piece).copied().unwrap_or_default())
    }

    pub fn polyline(&self, path: &Path, piece: usize) -> Polyline {
        self.moved(path, 1.0, self.shifts[piece])
    }

    /// `factor` takes the outcome's lengths to the grid's, since it may have been read at another scale.
    pub fn parts(&self, outcome: &Outcome, factor: f64) -> Vec<PartPicture> {
        let contour = |contour: &Contour| self.moved(&contour.clone().into(), factor, Vec2::ZERO);
        let lines = |lines: &[Mark]| lines.iter().map(|line| self.moved(&line.path, factor, Vec2::ZERO)).collect();
        let picture = |part: &crate::parts::Part| PartPicture {
            outline: contour(&part.shape.outline),
            holes: part.shape.holes.iter().map(contour).collect(),
            slits: lines(&part.slits),
            marks: lines(&part.marks),
            copies: Vec::new(),
        };
        // A garment piece's part is turned to its grain, and is shown as it was drawn.
        let mut pictures = BTreeMap::new();
        for copy in &outcome.copies {
            let back = self.poses.get(copy.piece).copied().unwrap_or_default().inverse();
            let drawn = || picture(&outcome.parts[copy.part].clone().posed(back));
            let offset = back.apply((copy.offset * factor).to_point());
            pictures.entry((copy.piece, copy.part)).or_insert_with(drawn).copies.push(self.point(offset, copy.piece));
        }
        pictures.into_values().collect()
    }

    fn moved(&self, path: &Path, factor: f64, shift: Vec2) -> Polyline {
        let chords = path.segments().flat_map(|segment| segment.flatten(CHORD_STEPS * self.step / factor));
        let last = if path.closed { path.vertices.first() } else { path.vertices.last() };
        let mut polyline = Vec::new();
        let mut before = None;
        for point in chords.chain(last.map(|vertex| vertex.point)) {
            let [x, y] = self.rounded(point.to_vec2() * factor + shift);
            match before.replace([x, y]) {
                None => polyline.extend([x, y]),
                Some(before) if before == [x, y] => {}
                Some([from_x, from_y]) => polyline.extend([x.saturating_sub(from_x), y.saturating_sub(from_y)]),
            }
        }
        polyline
    }

    fn rounded(&self, point: Vec2) -> [i64; 2] {
        [point.x, point.y].map(|figure| (figure / self.step).round() as i64)
    }
}

fn overlap(boxes: &[Rect]) -> bool {
    let tree = BoxTree::new(boxes.iter().copied());
    (0..boxes.len()).any(|index| tree.find(boxes[index], |other| other != index).is_some())
}

fn in_rows(boxes: &[Rect]) -> Vec<Vec2> {
    let gap = GAP * boxes.iter().map(|bounds| bounds.size().max_side()).fold(0.0, f64::max);
    let row_length =
        (2.0 * boxes.iter().map(|bounds| (bounds.width() + gap) * (bounds.height() + gap)).sum::<f64>()).sqrt();
    let mut corner = Point::ZERO;
    let mut row_height: f64 = 0.0;
    let shift = |bounds: &Rect| {
        if corner.x > 0.0 && corner.x + bounds.width() > row_length {
            corner = Point::new(0.0, corner.y - std::mem::take(&mut row_height) - gap);
        }
        let shift = corner - Point::new(bounds.x0, bounds.y1);
        corner.x += bounds.width() + gap;
        row_height = row_height.max(bounds.height());
        shift
    };
    boxes.iter().map(shift).collect()
}
