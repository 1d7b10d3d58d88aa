//! Writes HP-GL for a marker plotter: one pen, straight lines and absolute coordinates.
//!
//! Text is drawn as lines too. Plotters differ in their fonts and character sets, and no byte of a user's text can then
//! reach the plotter as a command.

use std::io;

use super::output::{SIGNATURE, Writer};
use crate::cutting::output::{Form, OutputSettings, Plot};
use crate::finding::Finding;
use crate::geometry::{Contour, Path, Point};

pub const HPGL: &str = "plt";

/// A plotter unit is 0.025 mm.
const UNITS_PER_MM: f64 = 40.0;
/// Arcs become chords that stay this near them, in mm. A pen's line is several times as wide.
const CHORD_MM: f64 = 0.05;
/// The points of one command. Plotters with a small buffer drop the rest of a long one.
const POINTS_PER_COMMAND: usize = 8;

pub struct HpglWriter;

impl Writer for HpglWriter {
    fn write(&self, plot: &Plot, settings: &OutputSettings, out: &mut dyn io::Write) -> io::Result<Vec<Finding>> {
        let scale = UNITS_PER_MM * plot.unit.millimetres();
        let [length, width] = [plot.page.width(), plot.page.height()].map(|side| (side * scale).ceil());
        // A plotter that knows no comment may stumble over it, so the reset comes after it. Without a plot size, a plotter
        // with a roll stops at its usual page. It lays x along the longer side, so the length is never the shorter one.
        writeln!(out, "CO\"{SIGNATURE}\";\nIN;\nPS{},{width};\nSP1;\nPA;", length.max(width + 1.0))?;
        for form in plot.steps.iter().flat_map(|step| plot.forms(step, settings)) {
            let paths = match form {
                Form::Path(path) => vec![path],
                Form::Circle { centre, radius } => vec![Contour::circle(centre, radius).into()],
                Form::Lettering(text) => text.lines(),
            };
            for path in paths {
                let corners = corners(&path, CHORD_MM / plot.unit.millimetres());
                let units = corners.into_iter().map(|corner| ((corner - plot.page.origin()) * scale).round());
                write_line(&Vec::from_iter(units.map(|at| format!("{},{}", at.x as i64, at.y as i64))), out)?;
            }
        }
        writeln!(out, "PU;\nSP0;\nPG;")?;
        Ok(Vec::new())
    }
}

/// A closed path ends where it starts.
fn corners(path: &Path, tolerance: f64) -> Vec<Point> {
    let mut corners = Vec::from_iter(path.vertices.first().map(|vertex| vertex.point));
    for segment in path.segments() {
        let most_sweep = segment.arc().map(|arc| 2.0 * (1.0 - tolerance / arc.radius).max(0.0).acos());
        let chords = most_sweep.map_or(1.0, |most| (segment.sweep().abs() / most).ceil().clamp(1.0, 1000.0));
        corners.extend((1..chords as usize).map(|chord| segment.point_at(chord as f64 / chords)));
        corners.push(segment.end);
    }
    corners
}

/// A single point is a dot.
fn write_line(points: &[String], out: &mut dyn io::Write) -> io::Result<()> {
    let Some((first, rest)) = points.split_first() else { return Ok(()) };
    writeln!(out, "PU{first};")?;
    let drawn = if rest.is_empty() { points } else { rest };
    drawn.chunks(POINTS_PER_COMMAND).try_for_each(|points| writeln!(out, "PD{};", points.join(",")))
}
