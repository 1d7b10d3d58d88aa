//! The parts of each line of an order.

use std::collections::HashMap;
use std::sync::Arc;

use rayon::prelude::*;

use crate::finding::Finding;
use crate::formats::SEVERAL_FABRICS;
use crate::geometry::{Contour, Rect};
use crate::order::line::OrderLine;
use crate::order::load::{Answering, DrawingSource, Loaded};
use crate::parts::{Drawing, Part};
use crate::settings::Settings;

/// The lines that were not refused, each with its parts. A drawing is read once, and all of them in parallel.
pub fn read_all<'a>(
    lines: &[&'a OrderLine],
    settings: &Settings,
    answering: Answering,
    findings: &mut Vec<Finding>,
) -> Vec<(&'a OrderLine, Arc<Loaded>)> {
    let (mut distinct, mut positions) = (Vec::new(), HashMap::new());
    let position = |(index, &line): (usize, &&'a OrderLine)| {
        let own_input = line.table.as_ref().and_then(|table| table.input.as_ref()).map(ToString::to_string);
        *positions.entry((&line.file.path, own_input, line.rectangle.as_ref().map(|_| index))).or_insert_with(|| {
            distinct.push(line);
            distinct.len() - 1
        })
    };
    let positions: Vec<_> = lines.iter().enumerate().map(position).collect();
    let results: Vec<_> = distinct.par_iter().map(|line| read(line, settings, answering).map(Arc::new)).collect();
    for result in &results {
        findings.extend_from_slice(result.as_ref().map_or_else(std::slice::from_ref, |loaded| &loaded.findings));
    }
    lines.iter().zip(positions).filter_map(|(line, position)| Some((*line, results[position].clone().ok()?))).collect()
}

fn read(line: &OrderLine, settings: &Settings, answering: Answering) -> Result<Loaded, Finding> {
    if let Some(rectangle) = &line.rectangle {
        let outline = Contour::rectangle(Rect::new(0.0, 0.0, rectangle.size[0], rectangle.size[1]));
        let parts = vec![Part::new(&rectangle.name, outline.into())];
        return Ok(Loaded { drawing: Drawing::default(), parts, findings: Vec::new() });
    }
    let (file, input) = (&line.file, line.table.as_ref().map(|table| settings.input_for(table)));
    let input = input.as_ref().unwrap_or(&settings.input);
    let mut loaded = DrawingSource { path: &file.path, name: &file.name, stem: file.stem(), input }
        .read_answered(settings, answering)?;
    // Only pictures need the loose curves, and they are most of the memory.
    loaded.drawing.pieces.iter_mut().for_each(|piece| piece.curves = Vec::new());
    // Each fabric gets a group of its own.
    loaded.findings.retain(|finding| !finding.is(SEVERAL_FABRICS));
    loaded.gated(settings)
}
