//! The part of a remnant that a saw can use: the largest rectangle within its outline and clear of its defects.

use crate::geometry::{Contour, Point, Rect, Segment, Shape};

/// A slanted or curved edge is followed in steps of this share of the remnant's longer side.
const STEP_SHARE: f64 = 0.02;
/// The rectangle's sides are chosen from at most this many lines along each axis.
const MOST_LINES: usize = 120;

/// It has no area if there is none.
pub fn window(remnant: &Shape, tolerance: f64) -> Rect {
    let edges = edge_boxes(remnant, tolerance);
    let xs = lines(edges.iter().flat_map(|edge| [edge.x0, edge.x1]));
    let ys = lines(edges.iter().flat_map(|edge| [edge.y0, edge.y1]));
    let mut is_crossed = vec![vec![false; xs.len() - 1]; ys.len() - 1];
    for edge in &edges {
        let cells = |lines: &[f64], low: f64, high: f64| {
            lines[1..].partition_point(|&line| line <= low)..lines.partition_point(|&line| line < high)
        };
        for row in cells(&ys, edge.y0, edge.y1) {
            cells(&xs, edge.x0, edge.x1).for_each(|column| is_crossed[row][column] = true);
        }
    }
    // For each column, where the free cells begin that reach up to the row in hand.
    let (mut bottoms, mut best) = (vec![ys[0]; xs.len() - 1], Rect::ZERO);
    for (row, is_crossed) in ys.windows(2).zip(is_crossed) {
        for ((column, is_crossed), bottom) in xs.windows(2).zip(is_crossed).zip(&mut bottoms) {
            if is_crossed || !remnant.contains(Point::new(column[0].midpoint(column[1]), row[0].midpoint(row[1]))) {
                *bottom = row[1];
            }
        }
        for left in 0..bottoms.len() {
            let mut bottom = ys[0];
            for right in left..bottoms.len() {
                bottom = bottom.max(bottoms[right]);
                let candidate = Rect::new(xs[left], bottom, xs[right + 1], row[1]);
                if candidate.area() > best.area() {
                    best = candidate;
                }
            }
        }
    }
    best
}

/// Boxes that together cover every edge. An edge along an axis has one with no area.
fn edge_boxes(remnant: &Shape, tolerance: f64) -> Vec<Rect> {
    let step = STEP_SHARE * remnant.bounds().size().max_side();
    let mut boxes = Vec::new();
    for segment in remnant.contours().flat_map(Contour::segments) {
        let is_square = segment.bounds().size().min_side() <= tolerance;
        let count = if is_square { 1 } else { (segment.length() / step).ceil().max(1.0) as usize };
        let bulge = (segment.sweep() / count as f64 / 4.0).tan();
        let at =
            |index: usize| if index == count { segment.end } else { segment.point_at(index as f64 / count as f64) };
        let piece = |index| Segment { start: at(index), end: at(index + 1), bulge }.bounds();
        boxes.extend((0..count).map(piece));
    }
    boxes
}

/// Rising, and thinned out evenly if there are too many. The first and the last stay.
fn lines(coordinates: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut lines = Vec::from_iter(coordinates);
    lines.sort_by(f64::total_cmp);
    lines.dedup();
    let count = lines.len().min(MOST_LINES);
    (0..count).map(|index| lines[index * (lines.len() - 1) / (count - 1).max(1)]).collect()
}
