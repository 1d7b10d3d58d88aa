//! How much stock a sheet uses.

use crate::geometry::{Contour, Point, Segment, Shape, Span, Vec2};
use crate::nest::{Direction, Problem, StockForm};

#[derive(Clone, Debug, PartialEq)]
pub struct SheetMeasures {
    /// The extent in x and y. A strip's length is its used length.
    pub size: Vec2,
    /// The far edge of the last part, plus the margin.
    pub used_length: f64,
    /// Net of holes.
    pub part_area: f64,
    /// The part area over the stock's area up to the used length.
    pub density: f64,
}

/// A sheet's measures, and the whole area of its stock.
pub fn measure(problem: &Problem, form: &StockForm, far_edge: f64, part_area: f64) -> (SheetMeasures, f64) {
    let direction = problem.direction;
    // A strip is cut off after the last part, so its far edge lies there. A sheet's far edge stays where it is.
    let needed = far_edge + if matches!(form, StockForm::Strip { .. }) { problem.end_margin() } else { problem.margin };
    let extent = match form {
        StockForm::Strip { width } => Vec2::new(needed.min(problem.laying.max_length.unwrap_or(needed)), *width),
        StockForm::Sheet { length, width } => Vec2::new(*length, *width),
        StockForm::Remnant(shape) => direction.arrange(shape.bounds().size().to_vec2()),
    };
    let used_length = needed.min(extent.x);
    let (used_area, whole_area) = match form {
        StockForm::Remnant(shape) => (area_up_to(shape, direction, used_length), shape.area()),
        _ => (used_length * extent.y, extent.x * extent.y),
    };
    let size = direction.arrange(extent);
    (SheetMeasures { size, used_length, part_area, density: part_area / used_area }, whole_area)
}

/// Sums the area swept from a point on the dividing line, to which the line's own stretches add nothing.
fn area_up_to(shape: &Shape, direction: Direction, length: f64) -> f64 {
    let on_divide = |across| direction.arrange(Vec2::new(length, across)).to_point();
    let (origin, divide) = (on_divide(0.0), Span::new(Segment::line(on_divide(0.0), on_divide(1.0))));
    let is_used = |point: Point| direction.arrange(point.to_vec2()).x < length;
    let mut area = 0.0;
    for span in shape.contours().flat_map(Contour::segments).flat_map(Span::split) {
        let mut cuts: Vec<_> = span.crossings(&divide, 0.0).chain([0.0, span.end_parameter()]).collect();
        cuts.sort_unstable_by(f64::total_cmp);
        // Not the middle, which is where an arc that only touches the line is likely to do so.
        for ends in cuts.windows(2).filter(|ends| is_used(span.point_at(0.6 * ends[0] + 0.4 * ends[1]))) {
            let piece = span.between(ends[0], ends[1]);
            area += (piece.start - origin).cross(piece.end - origin) / 2.0 + piece.bulge_area();
        }
    }
    area
}
