//! Writes the parts of one drawing in another format, without nesting them.

use std::fs::Permissions;
use std::io;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use super::figures::{self, Styler};
use super::{DeliverError, folder};
use crate::formats::output::{Figure, Placed, Plot};
use crate::formats::{self, OutputSettings};
use crate::geometry::{Pose, Rect, Unit, Vec2};
use crate::parts::{Drawing, Part};

/// No format that is written can state a quantity, so each copy is written out, up to this many vertices in all.
const MOST_VERTICES: usize = 20_000_000;

/// The gap between parts that are laid out in rows, as a share of a typical part's size.
const GAP: f64 = 0.15;

/// A row's length, over the side of a square that is as large as all parts' boxes.
const ROW_LENGTH: f64 = 1.6;

/// Writes the parts of `drawing` in the format that `target`'s extension names. Returns what that format cannot hold.
pub fn convert(
    drawing: &Drawing,
    parts: &[Part],
    unit: Unit,
    settings: &OutputSettings,
    target: &Path,
) -> Result<Vec<String>, DeliverError> {
    let writer = formats::writer(target).map_err(DeliverError::at(target))?;
    let corners = |part: &Part| {
        let chains = part.shape.contours().map(|contour| &contour.vertices);
        let each: usize = chains.chain(part.marks.iter().map(|mark| &mark.path.vertices)).map(Vec::len).sum();
        each.saturating_mul(part.quantity)
    };
    if parts.iter().map(corners).fold(0, usize::saturating_add) > MOST_VERTICES {
        let message = format!("the copies of the parts have more than {MOST_VERTICES} vertices; lower the quantities");
        return Err(DeliverError::Refused { path: target.into(), message });
    }

    let styler = Styler::new(settings, parts.iter());
    let figure = |part: &Part| {
        let label = settings.labels.then(|| figures::label(part, &[&part.name], settings, unit));
        styler.part(part, label.flatten())
    };
    let figures: Vec<_> = parts.iter().map(figure).collect();
    let copies = figures.iter().zip(parts).flat_map(|(figure, part)| std::iter::repeat_n(figure, part.quantity));
    let plot = as_drawn(drawing, parts, &figures, unit).unwrap_or_else(|| in_rows(copies, unit));

    let mut losses = replace(target, |out| writer.write(&plot, settings, out)).map_err(DeliverError::at(target))?;
    if parts.iter().any(|part| part.rotations.as_ref().is_some_and(|angles| !angles.is_empty())) {
        losses.push("the parts' allowed angles are not carried over; give them with --rotations when nesting".into());
    }
    if let Some(width) = drawing.strip_width {
        losses.push(format!("the strip's width is not carried over; give it with --strip {width} when nesting"));
    }
    Ok(losses)
}

/// Each copy of each part's figure where it was drawn. None for a list, whose records lie on top of each other.
pub fn as_drawn<'a>(drawing: &Drawing, parts: &[Part], figures: &'a [Figure], unit: Unit) -> Option<Plot<'a>> {
    let is_one_picture = drawing.pieces.len() == 1 && parts.iter().all(|part| part.quantity == 1 + part.copies.len());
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
    Plot { unit, page, figures }
}

fn bounds(figure: &Figure) -> Rect {
    enclosing(figure.strokes.iter().map(|stroke| stroke.form.bounds()))
}

pub fn enclosing(boxes: impl Iterator<Item = Rect>) -> Rect {
    boxes.reduce(|all, one| all.union(one)).unwrap_or_default()
}

/// Leaves the file as it was unless all of it is written.
fn replace<T>(target: &Path, content: impl FnOnce(&mut dyn io::Write) -> io::Result<T>) -> io::Result<T> {
    let beside = target.parent().unwrap_or(Path::new(""));
    std::fs::create_dir_all(beside)?;
    // The umask narrows this, as for any new file.
    let mut file = tempfile::Builder::new().permissions(Permissions::from_mode(0o666)).tempfile_in(beside)?;
    let result = folder::fill(&mut file, content)?;
    file.persist(target)?;
    Ok(result)
}
