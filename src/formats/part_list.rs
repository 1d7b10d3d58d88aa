//! Reads .lp and .sp part lists: records of a name, a vertex count and that many `x y` pairs.
//!
//! Names may be numbers and line breaks mean nothing, so a file's layout shows only in which reading of it works out.

use std::iter::Peekable;

use indexmap::IndexMap;

use super::canvas::OUT_OF_RANGE;
use super::reader::{ReadOptions, Reader, damaged};
use super::{limits, text};
use crate::finding::Finding;
use crate::geometry::{Contour, Point};
use crate::parts::{Curve, Drawing, Fingerprint, Piece, Role, Style};

pub(super) struct PartListReader;

#[derive(Clone, Copy)]
struct Word<'a> {
    text: &'a str,
    line: usize,
}

/// Where a name ends.
#[derive(Clone, Copy)]
enum NameEnd {
    NextNumber,
    /// For names such as "Rib 12".
    EndOfLine,
}

struct ListedPart {
    name: String,
    points: Vec<Point>,
}

/// Why a reading failed, and how many numbers it had made sense of by then.
struct FailedReading {
    progress: usize,
    error: Finding,
}

impl Reader for PartListReader {
    fn read(&self, bytes: &[u8], options: &ReadOptions) -> Result<Drawing, Finding> {
        let scale = scale(options);
        let mut pieces = IndexMap::<_, Piece>::new();
        for ListedPart { name, mut points } in best_reading(&text::decode(bytes))? {
            points.dedup();
            if points.len() > 1 && points.first() == points.last() {
                points.pop();
            }
            let contour = polygon(points, scale, &name)?;
            pieces
                .entry(Fingerprint::of(&contour))
                .and_modify(|first| first.quantity += 1)
                .or_insert_with(|| piece(name, [contour]));
        }
        Ok(Drawing { pieces: pieces.into_values().collect(), ..Drawing::default() })
    }
}

/// Lists carry no unit, so they are in the job's unless the settings name another.
pub(super) fn scale(options: &ReadOptions) -> f64 {
    options.input.units.map_or(1.0, |unit| unit.millimetres() / options.unit.millimetres())
}

pub(super) fn polygon(points: Vec<Point>, scale: f64, name: &str) -> Result<Contour, Finding> {
    let contour = Contour::polygon(points.into_iter().map(|point| (point.x * scale, point.y * scale)));
    if contour.vertices.iter().any(|vertex| vertex.point.x.abs().max(vertex.point.y.abs()) > limits::COORDINATE) {
        let fault = format!("\"{name}\" has a coordinate beyond {:e}", limits::COORDINATE);
        return Err(Finding::new(OUT_OF_RANGE, fault).with_cure("correct the number"));
    }
    Ok(contour)
}

pub(super) fn piece(name: String, contours: impl IntoIterator<Item = Contour>) -> Piece {
    let style = Style { layer: "0".into(), ..Style::default() };
    let curve = |contour: Contour| Curve { role: Some(Role::Cut), ..Curve::new(contour.into(), style.clone()) };
    Piece { name: Some(name), curves: contours.into_iter().map(curve).collect(), ..Piece::default() }
}

/// The first reading that works out, or else the fault of the one that got farthest.
fn best_reading(text: &str) -> Result<Vec<ListedPart>, Finding> {
    let leading_count = words(text).next().and_then(|word| count(word.text));
    let mut best =
        FailedReading { progress: 0, error: damaged("holds no part").with_cure("add one, or remove the file") };
    for name_end in [NameEnd::NextNumber, NameEnd::EndOfLine] {
        for stated in leading_count.map(Some).into_iter().chain([None]) {
            let mut progress = 0;
            let error =
                match (records(words(text).skip(stated.iter().len()).peekable(), name_end, &mut progress), stated) {
                    (Err(error), _) if error.is(limits::TOO_LARGE) => return Err(error),
                    (Err(error), _) => error,
                    (Ok(records), _) if records.is_empty() => continue,
                    (Ok(records), Some(stated)) if stated != records.len() => {
                        let cure = "copy the whole file again, or correct its first number";
                        let error =
                            damaged(format!("announces {stated} parts but holds {}", records.len())).with_cure(cure);
                        // Or else a file that was cut short would pass, with its count as the start of the first name.
                        if number(&records[0].name).is_none() {
                            return Err(error);
                        }
                        error
                    }
                    (Ok(records), _) => return Ok(records),
                };
            if progress > best.progress {
                best = FailedReading { progress, error };
            }
        }
    }
    Err(best.error)
}

fn records<'a>(
    mut words: Peekable<impl Iterator<Item = Word<'a>>>,
    name_end: NameEnd,
    progress: &mut usize,
) -> Result<Vec<ListedPart>, Finding> {
    let (mut records, mut vertices) = (Vec::new(), 0);
    while let Some(first) = words.next() {
        let mut name = first.text.to_owned();
        let is_name = |word: &Word| {
            word.line == first.line && (matches!(name_end, NameEnd::EndOfLine) || number(word.text).is_none())
        };
        while let Some(word) = words.next_if(is_name) {
            name.extend([" ", word.text]);
        }
        let mut line = first.line;
        let mut next = |what: &dyn Fn() -> String, parse: fn(&str) -> Option<f64>| {
            let word = words.next();
            line = word.map_or(line, |word| word.line);
            *progress += 1;
            word.and_then(|word| parse(word.text)).ok_or_else(|| {
                let found = word.map_or("the end of the file".into(), |word| format!("\"{}\"", short(word.text)));
                let cure = "each part is a name, a vertex count, and that many x y pairs";
                damaged(format!("line {line}: expected {} of \"{}\", but found {found}", what(), short(&name)))
                    .with_cure(cure)
            })
        };
        let vertex_count = |text: &str| count(text).filter(|count| *count >= 3).map(|count| count as f64);
        let stated = next(&|| "the vertex count (3 or more)".into(), vertex_count)? as usize;
        let mut points = Vec::new();
        for vertex in 1..=stated {
            let mut coordinate = |axis: char| next(&|| format!("the {axis} of vertex {vertex} of {stated}"), number);
            points.push(Point::new(coordinate('x')?, coordinate('y')?));
            vertices += 1;
            limits::VERTICES.check(vertices)?;
        }
        records.push(ListedPart { name, points });
        limits::ENTITIES.check(records.len())?;
    }
    Ok(records)
}

/// A `#` starts a comment, except in the middle of a name.
fn words(text: &str) -> impl Iterator<Item = Word<'_>> {
    let lines = text.lines().flat_map(|line| line.split('\r'));
    lines.zip(1..).flat_map(|(text, line)| {
        // Joined files have byte-order marks in the middle, and DOS editors end a file with a control character.
        let is_blank = |letter: char| letter.is_whitespace() || letter.is_control() || letter == '\u{feff}';
        let words = text.split(is_blank).scan(false, |is_over, word| {
            let before = word.split_once('#').map(|(before, _)| before);
            let before = before.filter(|before| before.is_empty() || number(before).is_some());
            (!std::mem::replace(is_over, before.is_some())).then(|| before.unwrap_or(word))
        });
        words.filter(|text| !text.is_empty()).map(move |text| Word { text, line })
    })
}

fn number(text: &str) -> Option<f64> {
    let parsed = text.parse().or_else(|_| text.replace(',', ".").replace('\u{2212}', "-").parse());
    parsed.ok().filter(|number: &f64| number.is_finite())
}

fn count(text: &str) -> Option<usize> {
    number(text).filter(|number| *number >= 0.0 && number.fract() == 0.0).map(|number| number as usize)
}

fn short(text: &str) -> String {
    text.chars().take(40).collect()
}
