//! What the stickers of one part say and show.

use itertools::Itertools;
use serde::Serialize;

use crate::formats::preview;
use crate::geometry::{Contour, Rect, Shape};
use crate::job::report::html::{banding, material};
use crate::job::report::{PartEntry, Report};
use crate::order::{Banding, ListedRow, UnusedCell, edge_of};
use crate::words::{self, Decimal};

/// A banded part is drawn no more slender than this, so that its opposite edges stay apart in the picture.
const MOST_SLENDER: f64 = 2.5;
/// As shares of the picture's longer side.
const LINE_WIDTH: f64 = 0.012;
const BAND_WIDTH: f64 = 0.045;

/// `Part` in sticker.js.
#[derive(Serialize)]
pub struct Sticker<'a> {
    name: &'a str,
    #[serde(rename = "garmentSize")]
    garment_size: Option<&'a str>,
    order: Option<&'a str>,
    due: Option<&'a str>,
    colour: &'a str,
    size: String,
    material: String,
    quantity: usize,
    /// An SVG element.
    picture: String,
    /// For each kind of band, its line and its name as HTML.
    bands: Vec<String>,
    notes: Vec<Note>,
}

/// The other columns of a list's row, and how many of the part's copies are that row's.
#[derive(Serialize)]
struct Note {
    copies: usize,
    text: String,
}

impl<'a> Sticker<'a> {
    pub fn new(report: &Report, part: &'a PartEntry, shape: &Shape) -> Self {
        let kinds = part.banding.iter().flat_map(Banding::bands).map(|(kind, _)| kind).unique();
        Self {
            name: &part.name,
            garment_size: part.garment_size.as_deref(),
            order: part.order.as_deref(),
            due: part.due.as_deref(),
            colour: part.colour,
            size: words::size(part.size, report.units),
            material: material(&part.material, report.units),
            quantity: part.quantity,
            picture: picture(report, part, shape),
            bands: kinds.map(|kind| banding::key(report, kind)).collect(),
            notes: notes(part),
        }
    }
}

/// The part as it is drawn or listed, however it lies on its sheet.
fn picture(report: &Report, part: &PartEntry, shape: &Shape) -> String {
    let side = shape.bounds().size().max_side();
    let (bounds, content) = match &part.banding {
        None => (shape.bounds(), preview::region(shape).to_string()),
        Some(bands) => {
            let [length, width] = part.size.map(|size| size.max(side / MOST_SLENDER));
            let bounds = Rect::new(0.0, 0.0, length, width);
            let outline = preview::region(&Contour::rectangle(bounds).into());
            (bounds, outline.to_string() + &banding::lines(report, bands, bounds, BAND_WIDTH * side))
        }
    };
    let line = LINE_WIDTH * side;
    let view = preview::view_box(bounds.inflate(line, line));
    format!(r#"<svg viewBox="{view}" stroke-width="{}">{content}</svg>"#, Decimal::rounded(line, 6))
}

/// Each row gets its own copies, so that the side for the sink's cabinet says so. Where the rows' quantities do not
/// account for the copies, every sticker has the texts of all rows.
fn notes(part: &PartEntry) -> Vec<Note> {
    let note = |rows: &[ListedRow], copies| {
        let is_pictured = |cell: &UnusedCell| part.banding.is_some() && edge_of(&cell.heading).is_some();
        let cells = rows.iter().flat_map(|row| &row.cells).filter(|cell| !is_pictured(cell));
        let text = |UnusedCell { heading, text }: &UnusedCell| match heading.as_str() {
            "" => text.clone(),
            heading => format!("{heading}: {text}"),
        };
        Note { copies, text: cells.map(text).unique().join(" · ") }
    };
    let listed = |row: &ListedRow| row.quantity.unwrap_or(1);
    let sum = part.rows.iter().map(listed).fold(0, usize::saturating_add);
    if sum == 0 || !part.quantity.is_multiple_of(sum) {
        return vec![note(&part.rows, part.quantity)];
    }
    // A drawing may show a part several times, and a row counts drawings.
    part.rows.chunks(1).map(|row| note(row, listed(&row[0]) * (part.quantity / sum))).collect()
}
