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
    let plot = plot(copies.collect(), is_one_picture(drawing, parts), unit);

    let mut losses = replace(target, |out| writer.write(&plot, settings, out)).map_err(DeliverError::at(target))?;
    if parts.iter().any(|part| part.rotations.as_ref().is_some_and(|angles| !angles.is_empty())) {
        losses.push("the parts' allowed angles are not carried over; give them with --rotations when nesting".into());
    }
    if let Some(width) = drawing.strip_width {
        losses.push(format!("the strip's width is not carried over; give it with --strip {width} when nesting"));
    }
    Ok(losses)
}

/// Whether the parts can stay where they were drawn. Those of a list lie on top of each other.
fn is_one_picture(drawing: &Drawing, parts: &[Part]) -> bool {
    drawing.pieces.len() == 1 && parts.iter().all(|part| part.quantity == 1)
}

/// The figures where they were drawn, or else in rows that fill a roughly square page.
pub fn plot(figures: Vec<&Figure>, in_place: bool, unit: Unit) -> Plot<'_> {
    let boxes: Vec<_> =
        figures.iter().map(|figure| enclosing(figure.strokes.iter().map(|s| s.form.bounds()))).collect();
    let area: f64 = boxes.iter().map(Rect::area).sum();
    let (gap, row_length) = (GAP * (area / boxes.len() as f64).sqrt(), 1.6 * area.sqrt());
    let (mut next, mut top) = (Vec2::ZERO, 0.0_f64);
    let mut place = |bounds: &Rect| {
        if next.x > 0.0 && next.x + bounds.width() > row_length {
            next = Vec2::new(0.0, top + gap);
        }
        let offset = next - bounds.origin().to_vec2();
        (next.x, top) = (next.x + bounds.width() + gap, top.max(next.y + bounds.height()));
        offset
    };
    let offsets: Vec<_> = boxes.iter().map(|bounds| if in_place { Vec2::ZERO } else { place(bounds) }).collect();
    let page = enclosing(boxes.iter().zip(&offsets).map(|(&bounds, &offset)| bounds + offset));
    let figures = figures.into_iter().zip(offsets).map(|(figure, offset)| Placed { figure, pose: Pose::moved(offset) });
    Plot { unit, page, figures: figures.collect() }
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
