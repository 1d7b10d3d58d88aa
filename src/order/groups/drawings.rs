//! The parts of each line of an order.

use std::collections::HashMap;
use std::sync::Arc;

use indexmap::IndexMap;
use itertools::Itertools;
use rayon::prelude::*;

use super::garments::{ListedSizes, of_size};
use super::sharing::OwnSettings;
use crate::finding::{Finding, Level};
use crate::formats::{self, ReadOptions, SEVERAL_FABRICS};
use crate::geometry::{Contour, Rect, Unit};
use crate::order::answer_files::drawing_content;
use crate::order::line::OrderLine;
use crate::order::load::{Answering, DrawingSource, Loaded};
use crate::parts::{Drawing, DrawingUnit, InputSettings, Part};
use crate::review::Review;
use crate::settings::Settings;

/// All but its content that decides how a drawing is read.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Way<'a> {
    /// Its parts are named after it, and its ending is its format.
    own_name: &'a str,
    settings: String,
    answered_within: &'a str,
    /// Those that lists take from a graded pattern.
    sizes: &'a [String],
}

impl<'a> Way<'a> {
    fn of(line: &'a OrderLine, settings: &Settings, sizes: &'a [String]) -> Self {
        let own_input = line.table.as_ref().and_then(|table| table.input.as_ref());
        let unit = line.folder.settings.nest.units;
        Self {
            own_name: line.file.name.rsplit('/').next().unwrap_or_default(),
            settings: format!("{:?}", (&settings.input, own_input, unit, settings.nest.on_doubt)),
            answered_within: line.folder.answers.answered_within(),
            sizes,
        }
    }
}

/// The lines that were not refused, each with its parts. A drawing is read once, and all of them in parallel.
pub fn read_all<'a>(
    lines: &[&'a OrderLine],
    settings: &OwnSettings,
    review: &Review,
    findings: &mut Vec<Finding>,
) -> Vec<(&'a OrderLine, Arc<Loaded>)> {
    let sizes = ListedSizes::new(lines);
    let mut distinct = IndexMap::new();
    let position = |&line: &&'a OrderLine| {
        line.rectangle.is_none().then(|| {
            let entry = distinct.entry((&line.file.path, Way::of(line, settings.of(line), sizes.of(line))));
            let position = entry.index();
            entry.or_insert(line);
            position
        })
    };
    let positions: Vec<_> = lines.iter().map(position).collect();
    let files: Vec<_> = distinct.iter().map(|((_, way), line)| (*line, way)).collect();
    let results = read_files(&files, settings, review);
    for ((line, _), result) in files.iter().zip(&results) {
        let own = result.as_ref().map_or_else(std::slice::from_ref, |loaded| &loaded.findings);
        findings.extend(own.iter().map(|finding| finding.clone().in_file(&line.file.name)));
    }
    let loaded = |line, position: Option<usize>| match position {
        Some(position) => results[position].clone().ok().map(|loaded| of_size(line, loaded)),
        None => read(line, &[], settings.of(line), review).ok().map(Arc::new),
    };
    lines.iter().zip(positions).filter_map(|(&line, position)| Some((line, loaded(line, position)?))).collect()
}

/// Each order may bring its own copy of a drawing. The first stands for the others, unless there is something to ask.
fn read_files(
    files: &[(&OrderLine, &Way)],
    settings: &OwnSettings,
    review: &Review,
) -> Vec<Result<Arc<Loaded>, Finding>> {
    let namesakes = files.iter().counts_by(|(_, way)| *way);
    let content = |(line, way): &(&OrderLine, &Way)| (namesakes[way] > 1).then(|| drawing_content(&line.file.path));
    let contents: Vec<_> = files.par_iter().map(content).collect();
    let mut firsts = HashMap::new();
    let first = |index: usize| *firsts.entry((files[index].1, contents[index])).or_insert(index);
    let firsts: Vec<_> = (0..files.len()).map(first).collect();
    let read_file =
        |index: usize| read(files[index].0, files[index].1.sizes, settings.of(files[index].0), review).map(Arc::new);
    let read: Vec<_> =
        (0..files.len()).into_par_iter().map(|index| (firsts[index] == index).then(|| read_file(index))).collect();
    let is_plain = |result: &Result<Arc<Loaded>, Finding>| {
        result.as_ref().is_ok_and(|loaded| loaded.findings.iter().all(|finding| finding.level() == Level::Note))
    };
    let known = |index: usize| read[index].as_ref().or(read[firsts[index]].as_ref().filter(|first| is_plain(first)));
    let name = |index: usize| files[index].0.file.name.as_str();
    let twins = (0..files.len()).filter(|&index| read[index].is_none() && known(index).is_some());
    review.add_twins(twins.map(|index| [name(firsts[index]), name(index)]));
    (0..files.len()).into_par_iter().map(|index| known(index).cloned().unwrap_or_else(|| read_file(index))).collect()
}

/// An order in another unit than the job's has that unit in those of its drawings that state none.
fn in_own_unit(line: &OrderLine, input: InputSettings, settings: &Settings) -> InputSettings {
    let unit = line.folder.settings.nest.units;
    if unit == settings.nest.units || input.units.is_some() {
        return input;
    }
    let length_as_read = |unit: Unit| {
        let drawing = formats::read_or_convert(&line.file.path, &settings.converter, &ReadOptions::new(unit, &input));
        drawing.ok().map(|drawing| drawing.file_unit(unit, &input) * unit.millimetres())
    };
    let lengths = length_as_read(unit).zip(length_as_read(settings.nest.units));
    let states_none = lengths.is_some_and(|(own, other)| own.max(other) > 2.0 * own.min(other));
    let own = if unit == Unit::Inch { DrawingUnit::Inch } else { DrawingUnit::Mm };
    InputSettings { units: states_none.then_some(own), ..input }
}

fn read(line: &OrderLine, sizes: &[String], settings: &Settings, review: &Review) -> Result<Loaded, Finding> {
    if let Some(rectangle) = &line.rectangle {
        let outline = Contour::rectangle(Rect::new(0.0, 0.0, rectangle.size[0], rectangle.size[1]));
        let parts = vec![Part::new(&rectangle.name, outline.into())];
        return Ok(Loaded { drawing: Drawing::default(), parts, findings: Vec::new() });
    }
    let file = &line.file;
    let mut input = line.table.as_ref().map_or_else(|| settings.input.clone(), |table| settings.input_for(table));
    if !sizes.is_empty() {
        input.sizes = sizes.into();
    }
    let input = &in_own_unit(line, input, settings);
    let answering = Answering { answers: &line.folder.answers, review };
    let mut loaded = DrawingSource { path: &file.path, name: &file.name, stem: file.stem(), input }
        .read_answered(settings, answering)?;
    // Only pictures need the loose curves, and they are most of the memory.
    loaded.drawing.pieces.iter_mut().for_each(|piece| piece.curves = Vec::new());
    // Each fabric gets a group of its own.
    loaded.findings.retain(|finding| !finding.is(SEVERAL_FABRICS));
    loaded.gated(settings)
}
