//! Writes .lp and .sp part lists, which hold a name and one polygon for each part, and nothing else.

use std::io;

use super::output::Writer;
use crate::cutting::output::{Figure, Form, OutputSettings, Plot, Purpose};
use crate::finding::{Code, Finding};
use crate::geometry::tolerance::CURVE_MM;
use crate::geometry::{Contour, Unit};
use crate::words::{Decimal, counted, printable};

const ONLY_OUTLINES: Code = Code::note("only-outlines");
const ARCS_AS_CHORDS: Code = Code::note("arcs-as-chords");

/// Writes a record for each copy of each part.
pub struct ListWriter;

/// Writes one part.
pub struct SinglePartWriter;

impl Writer for ListWriter {
    fn write(&self, plot: &Plot, _: &OutputSettings, out: &mut dyn io::Write) -> io::Result<Vec<Finding>> {
        let mut losses = Vec::new();
        for copies in plot.copies() {
            let record = record(copies[0].figure, plot.unit, &mut losses);
            copies.iter().try_for_each(|_| out.write_all(record.as_bytes()))?;
        }
        Ok(losses)
    }
}

impl Writer for SinglePartWriter {
    fn write(&self, plot: &Plot, settings: &OutputSettings, out: &mut dyn io::Write) -> io::Result<Vec<Finding>> {
        if plot.figures.len() != 1 {
            let message = format!("an .sp file holds one part, not {}; write an .lp file instead", plot.figures.len());
            return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
        }
        ListWriter.write(plot, settings, out)
    }
}

fn record(figure: &Figure, unit: Unit, losses: &mut Vec<Finding>) -> String {
    let name = &figure.name;
    for (purpose, what) in [(Purpose::Hole, "hole"), (Purpose::Slit, "slit"), (Purpose::Mark, "mark")] {
        let count = figure.strokes.iter().filter(|stroke| stroke.purpose == purpose).count();
        if count > 0 {
            let message = format!("{name}: left out {}, as a part list holds only outlines", counted(count, what));
            losses.push(Finding::new(ONLY_OUTLINES, message));
        }
    }
    let mut corners = Vec::new();
    for stroke in figure.strokes.iter().filter(|stroke| stroke.purpose == Purpose::Outline) {
        let outline = match &stroke.form {
            Form::Path(path) => Contour { vertices: path.vertices.clone() },
            &Form::Circle { centre, radius } => Contour::circle(centre, radius),
            Form::Lettering(_) => continue,
        };
        if outline.segments().any(|segment| !segment.is_straight()) {
            losses.push(Finding::new(ARCS_AS_CHORDS, format!("{name}: its arcs became chords within {CURVE_MM} mm")));
        }
        corners = outline.flatten(CURVE_MM / unit.millimetres());
    }
    let lines = corners.iter().map(|corner| format!("{} {}\n", Decimal::exact(corner.x), Decimal::exact(corner.y)));
    format!("{}\n{}\n{}", word(name), corners.len(), lines.collect::<String>())
}

/// The name as one word that is neither a number nor the start of a comment.
fn word(name: &str) -> String {
    let word = printable(name).replace(|character: char| character.is_whitespace() || character == '#', "_");
    if word.is_empty() || word.replace(',', ".").parse::<f64>().is_ok() { format!("part_{word}") } else { word }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_cannot_be_taken_for_anything_else() {
        assert_eq!(["side wall #2", "12", "1,5", ""].map(word), ["side_wall__2", "part_12", "part_1,5", "part_"]);
    }
}
