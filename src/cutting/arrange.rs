//! Puts parts on a page without nesting them: where they were drawn, or in rows.

use super::output::{Figure, Placed, Plot};
use crate::geometry::{Pose, Rect, Unit, Vec2};
use crate::parts::{Drawing, Part};

/// The gap between parts that are laid out in rows, as a share of a typical part's size.
const GAP: f64 = 0.15;

/// A row's length, over the side of a square that is as large as all parts' boxes.
const ROW_LENGTH: f64 = 1.6;

/// Each copy of each part's figure where it was drawn. None for a list, whose records lie on top of each other,
/// and for a garment piece that was turned.
pub fn as_drawn<'a>(drawing: &Drawing, parts: &[Part], figures: &'a [Figure], unit: Unit) -> Option<Plot<'a>> {
    let is_one_picture = matches!(&drawing.pieces[..], [piece] if piece.pose == Pose::default())
        && parts.iter().all(|part| part.quantity == 1 + part.copies.len());
    let copies = figures.iter().zip(parts).flat_map(|(figure, part)| {
        std::iter::once(&Vec2::ZERO).chain(&part.copies).map(move |&offset| (figure, offset))
    });
    is_one_picture.then(|| plot(copies, unit))
}

/// The figures in rows that fill a page a little wider than high.
pub fn in_rows<'a>(figures: impl Iterator<Item = &'a Figure>, unit: Unit) -> Plot<'a> {
    let boxes: Vec<_> = figures.map(|figure| (figure, bounds(figure))).collect();
    let area: f64 = boxes.iter().map(|(_, bounds)| bounds.area()).sum();
    let (gap, row_length) = (GAP * (area / boxes.len() as f64).sqrt(), ROW_LENGTH * area.sqrt());
    let (mut next, mut top) = (Vec2::ZERO, 0.0_f64);
    let place = |(figure, bounds): (&'a Figure, Rect)| {
        if next.x > 0.0 && next.x + bounds.width() > row_length {
            next = Vec2::new(0.0, top + gap);
        }
        let offset = next - bounds.origin().to_vec2();
        (next.x, top) = (next.x + bounds.width() + gap, top.max(next.y + bounds.height()));
        (figure, offset)
    };
    plot(boxes.into_iter().map(place), unit)
}

fn plot<'a>(copies: impl Iterator<Item = (&'a Figure, Vec2)>, unit: Unit) -> Plot<'a> {
    let figures: Vec<_> = copies.map(|(figure, offset)| Placed { figure, pose: Pose::moved(offset) }).collect();
    let page = enclosing(figures.iter().map(|placed| bounds(placed.figure) + placed.pose.offset));
    Plot::new(unit, page, figures)
}

fn bounds(figure: &Figure) -> Rect {
    enclosing(figure.strokes.iter().map(|stroke| stroke.form.bounds()))
}

pub fn enclosing(boxes: impl Iterator<Item = Rect>) -> Rect {
    boxes.reduce(|all, one| all.union(one)).unwrap_or_default()
}
