//! From a file to its parts.

use std::path::Path;
use std::sync::Arc;

use super::answer_files::AnswerFiles;
use super::files::readable;
use crate::finding::{Finding, Level};
use crate::formats::{self, ReadOptions};
use crate::parts::{Drawing, InputSettings, Part};
use crate::pictures::finding_picture;
use crate::reading::{self, DrawingFile, ReadDrawing};
use crate::review::{Review, drawing_section};
use crate::settings::Settings;

/// A picture takes as long to make as its drawing to read, so a drawing with many doubts has them for its first few.
const MOST_PICTURES: usize = 8;

/// A drawing that can be cut.
#[derive(Clone, Debug)]
pub struct Loaded {
    pub drawing: Drawing,
    pub parts: Vec<Part>,
    pub findings: Vec<Finding>,
}

/// What has been answered, and where further questions go.
#[derive(Clone, Copy)]
pub struct Answering<'a> {
    pub answers: &'a AnswerFiles,
    pub review: &'a Review,
}

/// Reads a drawing and finds its parts, with no answers. `name` is what the findings call it.
pub fn load(path: &Path, name: &str, settings: &Settings) -> Result<Loaded, Finding> {
    let source = DrawingSource::alone(path, name, settings);
    source.read_with(settings, largest_stock(settings), None).and_then(|loaded| loaded.gated(settings))
}

pub struct DrawingSource<'a> {
    pub path: &'a Path,
    /// What the findings call it.
    pub name: &'a str,
    /// What its parts are named after.
    pub stem: String,
    pub input: &'a InputSettings,
}

impl<'a> DrawingSource<'a> {
    /// A drawing that belongs to no order.
    pub fn alone(path: &'a Path, name: &'a str, settings: &'a Settings) -> Self {
        Self { path, name, stem: readable(path.file_stem().unwrap_or_default()), input: &settings.input }
    }

    /// Reads the outline of a piece of stock, whose size is no evidence against itself.
    pub fn read(&self, settings: &Settings) -> Result<Loaded, Finding> {
        self.read_with(settings, None, None)
    }

    /// Reads parts as they were answered, and adds the drawing to the review.
    pub fn read_answered(&self, settings: &Settings, answering: Answering) -> Result<Loaded, Finding> {
        self.read_with(settings, largest_stock(settings), Some(answering))
    }

    fn read_with(
        &self,
        settings: &Settings,
        stock: Option<[f64; 2]>,
        answering: Option<Answering>,
    ) -> Result<Loaded, Finding> {
        let unit = settings.nest.units;
        let ledger = answering.map(|answering| answering.answers.drawing_ledger(self.path, self.name));
        let ledger = ledger.transpose()?.unwrap_or_default();
        let curves = |options: &ReadOptions| formats::read_or_convert(self.path, &settings.converter, options);
        let file = DrawingFile { curves: &curves, stem: &self.stem, unit, input: self.input, stock };
        let read = reading::read(&file, &ledger).map_err(|refusal| refusal.in_file(self.name))?;
        if let Some(answering) = answering {
            answering.review.add(drawing_section(&read, self.name, unit, self.input.curve_tolerance(unit)));
        }
        let ReadDrawing { drawing, outcome, findings, .. } = read;
        let mut pictures = 0..MOST_PICTURES;
        let mut finished = |finding: Finding| {
            let finding = finding.in_file(self.name);
            // Nobody may be offered an answer that would not be followed.
            let finding = if answering.is_some() { finding } else { finding.with_choices(Vec::new()) };
            let is_shown =
                finding.level() == Level::Doubt || (finding.level() == Level::Error && finding.at().is_some());
            if !is_shown || pictures.next().is_none() {
                return finding;
            }
            let svg = finding_picture(&drawing, &finding);
            finding.with_svg(svg)
        };
        let parts = outcome.map_err(&mut finished)?.parts;
        let findings = findings.into_iter().map(finished).collect();
        Ok(Loaded { drawing: Arc::unwrap_or_clone(drawing), parts, findings })
    }
}

/// The length and the width. With only remnants, it is the default sheet.
fn largest_stock(settings: &Settings) -> Option<[f64; 2]> {
    let largest = |settings: &Settings, scale: f64| {
        let sizes =
            settings.stock.iter().filter_map(|stock| Some([stock.length.unwrap_or(f64::INFINITY), stock.width?]));
        sizes.max_by(|a, b| (a[0] * a[1]).total_cmp(&(b[0] * b[1]))).map(|size| size.map(|side| side / scale))
    };
    largest(settings, 1.0).or_else(|| largest(&Settings::default(), settings.nest.units.millimetres()))
}

impl Loaded {
    /// Under `nest.on_doubt = "refuse"`, the first doubt is the refusal.
    pub fn gated(mut self, settings: &Settings) -> Result<Self, Finding> {
        settings.nest.on_doubt.gate(&mut self.findings);
        match self.findings.iter().find(|finding| finding.level() == Level::Error) {
            Some(refusal) => Err(refusal.clone()),
            None => Ok(self),
        }
    }
}
