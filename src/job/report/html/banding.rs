//! Edge banding: its lines on the parts, their key, and the totals.

use std::collections::BTreeSet;
use std::io::{self, Write};

use crate::geometry::Rect;
use crate::html::escape;
use crate::job::report::{Report, SheetEntry};
use crate::order::Banding;
use crate::words::{self, Decimal};

/// A colour and the dashes, in line widths, for each kind. The dashes tell kinds apart on a black and white printer.
const STYLES: [(&str, [f64; 2]); 6] = [
    ("#b01818", [1.0, 0.0]),
    ("#124f9e", [4.0, 1.5]),
    ("#1a6531", [1.0, 1.0]),
    ("#6a2c91", [9.0, 2.0]),
    ("#8a5a00", [2.0, 3.5]),
    ("#000000", [0.6, 3.0]),
];

/// The attributes of a kind's line.
fn stroke(report: &Report, kind: &str, width: f64) -> String {
    let index = report.banding.iter().position(|total| total.kind == kind).unwrap_or(0);
    let (colour, dashes) = STYLES[index % STYLES.len()];
    let [dash, gap, width] = [dashes[0], dashes[1], 1.0].map(|share| Decimal::rounded(share * width, 6));
    format!(r#"stroke="{colour}" stroke-width="{width}" stroke-dasharray="{dash} {gap}""#)
}

/// Lines just within the banded edges of a part, in its own coordinates.
pub fn lines(report: &Report, banding: &Banding, bounds: Rect, width: f64) -> String {
    let width = width.min(bounds.size().min_side() / 6.0);
    let Rect { x0, y0, x1, y1 } = bounds.inset(-1.2 * width);
    let edges = [[x0, y0, x1, y0], [x0, y1, x1, y1], [x0, y0, x0, y1], [x1, y0, x1, y1]];
    let line = |(kind, [x0, y0, x1, y1]): (&Option<String>, [f64; 4])| {
        let [x0, y0, x1, y1] = [x0, -y0, x1, -y1].map(|value| Decimal::rounded(value, 4));
        Some(format!(r#"<path class="band" d="M{x0} {y0}L{x1} {y1}" {}/>"#, stroke(report, kind.as_ref()?, width)))
    };
    banding.edges.iter().zip(edges).filter_map(line).collect()
}

pub fn kinds_on<'a>(report: &'a Report, sheet: &SheetEntry) -> BTreeSet<&'a str> {
    let bandings = sheet.placements.iter().filter_map(|placement| report.parts[placement.part].banding.as_ref());
    bandings.flat_map(Banding::bands).map(|(kind, _)| kind).collect()
}

/// A kind's line and its name.
pub fn key(report: &Report, kind: &str) -> String {
    let sample = format!(r#"<path d="M0 2H24" {}/>"#, stroke(report, kind, 2.0));
    format!(r#"<svg class="sample" viewBox="0 0 24 4">{sample}</svg>{}"#, escape(kind))
}

/// Says whether the sizes of these parts are with the bands or without. Empty if none has a band.
pub fn sizes_note<'a>(bandings: impl Iterator<Item = &'a Banding> + Clone) -> &'static str {
    match [true, false].map(|is_subtracted| bandings.clone().any(|banding| banding.is_subtracted == is_subtracted)) {
        [true, true] => "The banding's thickness is taken off the sizes, except where the first page says otherwise.",
        [true, false] => "Sizes are cut sizes: the banding's thickness is already taken off.",
        [false, true] => "Sizes are as listed: nothing is taken off for the banding.",
        [false, false] => "",
    }
}

pub fn write_totals(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    if report.banding.is_empty() {
        return Ok(());
    }
    write!(out, r#"<h2>Edge banding</h2><table class="totals"><thead><tr><th>Kind</th><th class="number">Edges</th>"#)?;
    writeln!(out, r#"<th class="number">Length, without overhang</th></tr></thead><tbody>"#)?;
    for total in &report.banding {
        let key = key(report, &total.kind);
        let length = words::distance(total.length, report.units);
        writeln!(
            out,
            r#"<tr><td>{key}</td><td class="number">{}</td><td class="number">{length}</td></tr>"#,
            total.edges
        )?;
    }
    let note = sizes_note(report.parts.iter().filter_map(|part| part.banding.as_ref()));
    writeln!(out, "</tbody></table><p><small>{note}</small></p>")
}
