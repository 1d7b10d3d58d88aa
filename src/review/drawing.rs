//! The section of a drawing: its lines and pens, its parts, and each question with a picture of each reading.

use std::collections::HashMap;

use serde::Serialize;

use super::geometry::{Grid, PartPicture, Polyline};
use super::page::ChoiceEntry;
use super::section::Section;
use crate::cutting::output::colour_rgb;
use crate::decision::{ANSWERED, Ledger};
use crate::finding::{Finding, Level};
use crate::geometry::Unit;
use crate::parts::{self, Drawing, Pen};
use crate::reading::{Offer, Outcome, ReadDrawing, TriedQuestion};

/// A pen is told from so many others at most. Artwork can have thousands of colours.
const PENS_COMPARED: usize = 50;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct DrawingEntry<'a> {
    kind: &'static str,
    unit: &'static str,
    /// The lengths of one step of the grid and of one of the file's units, in the job's unit.
    step: f64,
    file_unit: f64,
    millimetres: f64,
    /// How far the arcs that stand for a curve may lie from it, in the job's unit.
    curve_tolerance: f64,
    pieces: Vec<String>,
    pens: Vec<PenEntry>,
    lines: Vec<LineEntry>,
    texts: Vec<TextEntry<'a>>,
    /// A refused drawing has none.
    outcome: Option<OutcomeEntry>,
    questions: Vec<QuestionEntry<'a>>,
    notes: Vec<&'a str>,
}

#[derive(Serialize)]
struct PenEntry {
    name: String,
    words: String,
    colour: [u8; 3],
}

/// A line's piece, its pen, the figures of its subject, its curves, whether it has arcs, and the figures that an answer
/// has given for it. It has no field names, as there may be 100,000.
#[derive(Serialize)]
struct LineEntry(usize, usize, Vec<f64>, Vec<Polyline>, bool, Option<Vec<f64>>);

#[derive(Serialize)]
struct TextEntry<'a> {
    text: &'a str,
    at: [i64; 2],
    height: f64,
    rotation: f64,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct OutcomeEntry {
    parts: Vec<PartPicture>,
    /// The counts of all copies.
    copies: usize,
    holes: usize,
    slits: usize,
    marks: usize,
    /// In the job's unit.
    largest: [f64; 2],
    file_unit: f64,
}

#[derive(Serialize)]
struct QuestionEntry<'a> {
    title: &'a str,
    level: Level,
    message: &'a str,
    cure: Option<&'a str>,
    places: Vec<[i64; 2]>,
    choices: Vec<OfferEntry<'a>>,
}

#[derive(Serialize)]
struct OfferEntry<'a> {
    #[serde(flatten)]
    choice: ChoiceEntry<'a>,
    outcome: Option<OutcomeEntry>,
}

/// `file` is what the findings call the drawing.
pub fn drawing_section(read: &ReadDrawing, file: &str, unit: Unit, curve_tolerance: f64) -> Section {
    let drawing = &read.drawing;
    let grid = Grid::new(drawing);
    let mut entry = DrawingEntry {
        kind: "drawing",
        unit: unit.symbol(),
        step: grid.step,
        file_unit: read.file_unit,
        millimetres: unit.millimetres(),
        curve_tolerance,
        pieces: (0..drawing.pieces.len()).map(|piece| drawing.piece_name(piece)).collect(),
        pens: Vec::new(),
        lines: Vec::new(),
        texts: texts(drawing, &grid),
        outcome: read.outcome.as_ref().ok().map(|outcome| outcome_entry(outcome, read.file_unit, &grid)),
        questions: read.questions.iter().map(|question| question_entry(question, read, &grid)).collect(),
        notes: read.findings.iter().filter(|finding| finding.level() == Level::Note).map(Finding::message).collect(),
    };
    entry.add_lines(drawing, &grid, &read.ledger);
    let asked = read.questions.iter().map(|question| question.finding.clone()).filter(|finding| !finding.is(ANSWERED));
    Section {
        file: file.into(),
        ledger: read.ledger.clone(),
        asked: asked.collect(),
        json: serde_json::to_string(&entry).unwrap_or_default(),
    }
}

impl DrawingEntry<'_> {
    fn add_lines(&mut self, drawing: &Drawing, grid: &Grid, ledger: &Ledger) {
        let mut positions = HashMap::new();
        let mut pens = Vec::<Pen>::new();
        for (index, piece) in drawing.pieces.iter().enumerate() {
            let lines = parts::lines(piece, &self.pieces[index], self.file_unit);
            let answered = parts::answered::answered_places(&lines, ledger);
            for (line, answered) in lines.into_iter().zip(answered) {
                let pen = *positions.entry(line.pen).or_insert_with_key(|pen| {
                    pens.push(pen.clone());
                    pens.len() - 1
                });
                let curves = line.curves.iter().map(|curve| grid.polyline(&piece.curves[*curve].path, index)).collect();
                let mut vertices = line.curves.iter().flat_map(|curve| &piece.curves[*curve].path.vertices);
                let has_arcs = vertices.any(|vertex| vertex.bulge != 0.0);
                self.lines.push(LineEntry(index, pen, line.subject.at, curves, has_arcs, answered));
            }
        }
        let others = &pens[..pens.len().min(PENS_COMPARED)];
        let entry = |pen: &Pen| PenEntry {
            name: pen.subject().name,
            words: pen.words(others),
            colour: colour_rgb(pen.style.colour),
        };
        self.pens = pens.iter().map(entry).collect();
    }
}

fn texts<'a>(drawing: &'a Drawing, grid: &Grid) -> Vec<TextEntry<'a>> {
    let all =
        drawing.pieces.iter().enumerate().flat_map(|(index, piece)| piece.texts.iter().map(move |text| (index, text)));
    let entry = |(piece, text): (usize, &'a parts::Text)| TextEntry {
        text: &text.content,
        at: grid.point(text.position, piece),
        height: (text.height / grid.step).round(),
        rotation: text.rotation,
    };
    all.map(entry).collect()
}

fn outcome_entry(outcome: &Outcome, file_unit: f64, grid: &Grid) -> OutcomeEntry {
    let count = |of: fn(&parts::Part) -> usize| {
        outcome.parts.iter().map(|part| part.quantity.saturating_mul(of(part))).fold(0, usize::saturating_add)
    };
    let largest = outcome.largest().map(|part| part.shape.bounds().size()).unwrap_or_default();
    OutcomeEntry {
        parts: grid.parts(outcome, file_unit / outcome.file_unit),
        copies: count(|_| 1),
        holes: count(|part| part.shape.holes.len()),
        slits: count(|part| part.slits.len()),
        marks: count(|part| part.marks.len()),
        largest: [largest.width, largest.height],
        file_unit: outcome.file_unit,
    }
}

fn question_entry<'a>(question: &'a TriedQuestion, read: &ReadDrawing, grid: &Grid) -> QuestionEntry<'a> {
    let finding = &question.finding;
    let pieces = &read.drawing.pieces;
    // A finding does not keep the piece of each place, so among several pieces only the first place can be ringed.
    let is_named = |name: &String| {
        finding.message().starts_with(&format!("{name}: ")) || finding.message().contains(&format!(" in {name},"))
    };
    let piece = pieces.iter().position(|piece| pieces.len() == 1 || piece.name.as_ref().is_some_and(is_named));
    let places = finding.places().take(if pieces.len() == 1 { usize::MAX } else { 1 });
    let offer = |Offer { proposal, outcome }: &'a Offer| OfferEntry {
        choice: ChoiceEntry {
            label: &proposal.label,
            chosen: proposal.is_taken,
            answers: proposal.answers.iter().cloned().collect(),
        },
        outcome: outcome.as_ref().map(|outcome| outcome_entry(outcome, read.file_unit, grid)),
    };
    QuestionEntry {
        title: &question.title,
        level: finding.level(),
        message: finding.message(),
        cure: finding.cure().filter(|_| finding.level() == Level::Error),
        places: places.filter_map(|place| Some(grid.point(place, piece?))).collect(),
        choices: question.offers.iter().map(offer).collect(),
    }
}
