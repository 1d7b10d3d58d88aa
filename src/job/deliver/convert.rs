//! Writes the parts of one drawing in another format, without nesting them.

use std::fs::File;
use std::io;
use std::path::Path;

use super::{DeliverError, folder};
use crate::cutting::arrange::{as_drawn, in_rows};
use crate::cutting::artwork;
use crate::cutting::figures::{self, Styler};
use crate::cutting::output::{Figure, OutputSettings};
use crate::finding::{Code, Finding};
use crate::formats;
use crate::geometry::Unit;
use crate::parts::{Drawing, Part};

const NOT_CARRIED_OVER: Code = Code::note("not-carried-over");

/// No format that is written can state a quantity, so each copy is written out, up to this many vertices in all.
const MOST_VERTICES: usize = 20_000_000;

/// Writes the parts of `drawing` in the format that `target`'s extension names. Returns what that format cannot hold.
pub fn convert(
    drawing: &Drawing,
    parts: &[Part],
    unit: Unit,
    settings: &OutputSettings,
    target: &Path,
) -> Result<Vec<Finding>, DeliverError> {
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
        let artwork = settings.artwork.then(|| artwork::on_material(part, &[], unit)).flatten();
        Figure { artwork, ..styler.part(part, label.flatten()) }
    };
    let figures: Vec<_> = parts.iter().map(figure).collect();
    let copies = figures.iter().zip(parts).flat_map(|(figure, part)| std::iter::repeat_n(figure, part.quantity));
    let plot = as_drawn(drawing, parts, &figures, unit).unwrap_or_else(|| in_rows(copies, unit));

    let mut losses = replace(target, |out| writer.write(&plot, settings, out)).map_err(DeliverError::at(target))?;
    let is_svg = target.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(formats::SVG));
    let written = OutputSettings { artwork: settings.artwork && is_svg, ..settings.clone() };
    losses.extend(parts.iter().filter_map(|part| artwork::doubt_lost_images(part, &written)));
    if parts.iter().any(|part| part.rotations.as_ref().is_some_and(|angles| !angles.is_empty())) {
        let message = "the parts' allowed angles are not carried over";
        losses.push(Finding::new(NOT_CARRIED_OVER, message).with_cure("give them with --rotations when nesting"));
    }
    if let Some(width) = drawing.strip_width {
        let cure = format!("give it with --strip {width} when nesting");
        losses.push(Finding::new(NOT_CARRIED_OVER, "the strip's width is not carried over").with_cure(cure));
    }
    Ok(losses)
}

/// Leaves the file as it was unless all of it is written.
fn replace<T>(target: &Path, content: impl FnOnce(&mut dyn io::Write) -> io::Result<T>) -> io::Result<T> {
    let beside = target.parent().unwrap_or(Path::new(""));
    std::fs::create_dir_all(beside)?;
    // A temporary file of the usual kind would stay private to its owner.
    let mut file = tempfile::Builder::new().make_in(beside, |path| File::create_new(path))?;
    let result = folder::fill(&mut file, content)?;
    file.persist(target)?;
    Ok(result)
}
