//! Makes each part's figure for a layout, and proves that nothing of it lands on another part.

use std::collections::HashSet;

use rayon::prelude::*;

use super::artwork;
use super::common_lines::KerfOffset;
use super::figures::{Styler, label};
use super::marker_labels::is_tagged;
use super::output::{Figure, can_write};
use super::own_part::OwnRegion;
use super::request::CutRequest;
use crate::finding::{Code, Finding};
use crate::geometry::Shape;
use crate::geometry::tolerance::{CURVE_MM, JOIN_MM};
use crate::parts::Part;

const NO_ROOM_FOR_LABEL: Code = Code::note("no-room-for-label");
const CHARACTER_MISSING: Code = Code::doubt("character-missing");

/// `offsets` has one for each part, or none. `occupied` has each part and hole that holds another part on any sheet.
pub fn part_figures(
    request: &CutRequest,
    styler: &Styler,
    offsets: &[KerfOffset],
    occupied: &HashSet<(usize, usize)>,
) -> Result<(Vec<Figure>, Vec<Finding>), Finding> {
    let figure = |(index, &(part, source)): (usize, &(&Part, &str))| {
        let checked = &request.problem.parts[index].shape;
        assert!(covers(checked, part), "{} is not the part that was checked", part.name);
        let holes = checked.holes.iter().enumerate().filter(|(hole, _)| occupied.contains(&(index, *hole)));
        let own = Shape { outline: checked.outline.clone(), holes: holes.map(|(_, hole)| hole.clone()).collect() };
        let (figure, findings) =
            part_figure(request, styler, index, &own, offsets.get(index)).map_err(|fault| fault.in_file(source))?;
        Ok((figure, Vec::from_iter(findings.into_iter().map(|finding| finding.in_file(source)))))
    };
    let (figures, findings): (_, Vec<_>) =
        request.parts.par_iter().enumerate().map(figure).collect::<Result<_, Finding>>()?;
    Ok((figures, findings.concat()))
}

fn part_figure(
    request: &CutRequest,
    styler: &Styler,
    index: usize,
    own: &Shape,
    offset: Option<&KerfOffset>,
) -> Result<(Figure, Vec<Finding>), Finding> {
    let CutRequest { output, unit, .. } = *request;
    // A drawing's lines may miss its edge by the join tolerance. They may stay so if no neighbour is that near.
    let slack = (request.problem.spacing / 4.0).clamp(CURVE_MM / unit.millimetres(), JOIN_MM / unit.millimetres());
    let (region, mut findings) = (OwnRegion::new(own, slack), Vec::new());
    let part = region.confine(request.parts[index].0, &mut findings);

    let order = request.orders.get(index).copied().flatten();
    let contents = label_texts(&part.name, request.first_part + index + 1, order);
    let contents = Vec::from_iter(contents.iter().map(String::as_str));
    let has_label = output.labels && !is_tagged(request, &part);
    let label = has_label.then(|| label(&part, &contents, output, unit).filter(|label| region.holds_text(label)));
    if label == Some(None) {
        findings.push(no_room_for_label(&part));
    }
    if let Some(text) = part.texts.iter().find(|text| output.stroke_text && !can_write(&text.content)) {
        let message =
            format!("{}: the font lacks characters of \"{}\", and writes ? for them", part.name, text.content);
        let finding = Finding::new(CHARACTER_MISSING, message).with_place(text.position);
        findings.push(
            finding
                .with_cure("turn the text into lines in the drawing, or keep it as text")
                .with_setting("output.stroke_text = false"),
        );
    }
    let mut figure = match offset {
        Some(offset) => {
            findings.extend(offset.finding(&part.name, request.cut.kerf.unwrap_or_default(), unit));
            styler.part(&offset.part(&part), label.flatten())
        }
        None => styler.part(&part, label.flatten()),
    };
    region.prove(&figure)?;
    findings.extend(artwork::doubt_lost_images(&part, output));
    figure.artwork = output.artwork.then(|| artwork::on_material(&part, &own.holes, unit)).flatten();
    Ok((figure, findings))
}

pub fn no_room_for_label(part: &Part) -> Finding {
    Finding::new(NO_ROOM_FOR_LABEL, format!("{} has no room for a label, and is cut without one", part.name))
}

/// The fullest first. Two orders may have the same part, so its name alone would not tell whose it is.
fn label_texts(name: &str, number: usize, order: Option<&str>) -> Vec<String> {
    match order {
        Some(order) => vec![
            format!("{order} {name}"),
            format!("{order} #{number}"),
            format!("#{number} {name}"),
            number.to_string(),
        ],
        None => vec![name.into(), number.to_string()],
    }
}

/// Whether the shape that passed the final check is the one that is cut, with the pockets that overrun it, but for
/// holes that were filled for nesting.
fn covers(checked: &Shape, cut: &Part) -> bool {
    let mut holes = cut.shape.holes.iter();
    checked.outline == *cut.nested_outline() && checked.holes.iter().all(|open| holes.any(|hole| hole == open))
}
