//! A PDF file as a drawing: its pages side by side.

mod arcs;
mod colour;
mod font;
mod image;
mod layers;
mod operators;
mod painter;
mod printout;
mod state;
mod stream;
mod text;

use hayro_syntax::object::{Array, Dict, Name};
use hayro_syntax::page::{Page, Rotation};
use hayro_syntax::{LoadPdfError, Pdf};
use kurbo::Affine;

use self::operators::Interpreter;
use self::painter::Painter;
use crate::finding::Finding;
use crate::formats::reader::{UNREADABLE, damaged, wrong_format};
use crate::formats::skipped::ALL_SKIPPED;
use crate::formats::{ReadOptions, hidden, limits};
use crate::geometry::{Rect, Vec2};
use crate::parts::{ArtKind, Drawing, DrawingUnit, Piece, UnitSource};

const POINT_MM: f64 = 25.4 / 72.0;
/// The gap between two pages, as a share of the earlier one's width.
const PAGE_GAP: f64 = 0.1;

/// Where a page lies in the drawing.
#[derive(Clone, Copy)]
struct PagePlace {
    /// From the page's own coordinates to the job's.
    map: Affine,
    area: Rect,
}

pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Drawing, Finding> {
    let file = Pdf::new(bytes.to_vec()).map_err(|error| match error {
        LoadPdfError::Decryption(_) => {
            Finding::new(UNREADABLE, "is locked with a password").with_cure("save a copy without the password")
        }
        LoadPdfError::Invalid => damaged("has no page that can be read"),
    })?;
    let pages = file.pages();
    limits::PDF_PAGES.check(pages.len())?;
    let catalogue: Dict = file.xref().get(file.xref().root_id()).unwrap_or_default();
    // The parser passes over a page that it cannot read.
    let stated = catalogue.get::<Dict>("Pages").and_then(|tree| tree.get::<usize>("Count"));
    if let Some(stated) = stated.filter(|stated| *stated > pages.len()) {
        return Err(damaged(format!("has {stated} pages, of which only {} can be read", pages.len())));
    }

    let unit = answered_point(options).map_or(UnitSource::Stated(POINT_MM), |_| UnitSource::Settled);
    let mut interpreter = Interpreter::new(&catalogue, options);
    let mut drawing = Drawing { unit, ..Drawing::default() };
    let mut whole = Piece::default();
    let mut left = 0.0;
    let mut printed = None;
    for (page, number) in pages.iter().zip(1..) {
        let place = PagePlace::new(page, left, options);
        let on_page = |finding: Finding| finding.reworded(|fault| format!("{fault} (page {number})"));
        let mut piece = interpreter.page(page, place).map_err(on_page)?;
        drawing.findings.extend(hidden::judge_page(&mut piece.curves, place.area, options));
        if pages.len() > 1 {
            interpreter.painter.clipped.extend(over_the_edge(&piece, place.area, options));
        }
        let notes = page.raw().get::<Array>("Annots");
        for _ in notes
            .iter()
            .flat_map(Array::filter_iter::<Dict>)
            .filter(|note| note.get::<Name>("Subtype").as_deref() != Some(b"Link"))
        {
            interpreter.painter.skipped.add("comment or form field");
        }
        if !piece.has_curves() {
            interpreter.painter.skipped.add("page with no lines");
        }
        printed = printed.or_else(|| {
            printout::doubt(&piece, place.area, printout::has_scaled_view(page.raw()), options.unit)
                .filter(|_| piece.has_curves())
        });
        drawing.page = Some(drawing.page.map_or(place.area, |all| all.union(place.area)));
        left = (piece.bounds().unwrap_or(place.area).union(place.area).x1 + PAGE_GAP * place.area.width()).ceil();
        whole.curves.extend(piece.curves);
        whole.texts.extend(piece.texts);
        whole.artwork.extend(piece.artwork);
    }

    let painter = interpreter.painter;
    if !whole.has_curves() {
        return Err(without_curves(&whole, pages, painter));
    }
    drawing.pieces.push(whole);
    drawing.findings.extend(
        printed.filter(|_| unit != UnitSource::Settled).into_iter().chain(hidden::doubt_clipped(painter.clipped)),
    );
    drawing.findings.extend(painter.skipped.findings(true)?);
    Ok(drawing)
}

/// The millimetres that a person has said one point stands for in this drawing. A named unit does not count: a shop
/// sets that for the files that state none, and every PDF would come out at a wrong size.
fn answered_point(options: &ReadOptions) -> Option<f64> {
    if let Some(DrawingUnit::Answered(millimetres)) = options.input.units { Some(millimetres) } else { None }
}

impl PagePlace {
    /// The page as a viewer shows it, with its lower left corner at `(left, 0)`.
    fn new(page: &Page, left: f64, options: &ReadOptions) -> Self {
        let user_unit = page.raw().get::<f64>("UserUnit").filter(|unit| *unit > 0.0).unwrap_or(1.0);
        let turn = match page.rotation() {
            Rotation::None => Affine::IDENTITY,
            Rotation::Horizontal => Affine::new([0.0, -1.0, 1.0, 0.0, 0.0, 0.0]),
            Rotation::Flipped => Affine::scale(-1.0),
            Rotation::FlippedHorizontal => Affine::new([0.0, 1.0, -1.0, 0.0, 0.0, 0.0]),
        };
        let map = turn.then_scale(user_unit * answered_point(options).unwrap_or(POINT_MM) / options.unit.millimetres());
        let shown = page.intersected_crop_box();
        let area = map.transform_rect_bbox(Rect::new(shown.x0, shown.y0, shown.x1, shown.y1));
        let shift = Vec2::new(left - area.x0, -area.y0);
        Self { map: map.then_translate(shift), area: area + shift }
    }
}

/// A drawing that is printed in tiles has a part on every page that shows some of it, so each would be cut again.
fn over_the_edge(piece: &Piece, page: Rect, options: &ReadOptions) -> impl Iterator<Item = kurbo::Point> {
    let slack = options.input.join_tolerance(options.unit);
    let bounds = piece.curves.iter().map(|curve| curve.path.bounds());
    let crossing =
        bounds.filter(move |bounds| bounds.overlaps(page) && !page.inflate(slack, slack).contains_rect(*bounds));
    crossing.map(|bounds| bounds.center())
}

/// Says what a file is that has nothing to cut.
fn without_curves(content: &Piece, pages: &[Page], painter: Painter) -> Finding {
    let cure = "export the drawing as DXF, SVG or PDF from the program that it was drawn in";
    let is_illustrator =
        |page: &Page| page.raw().get::<Dict>("PieceInfo").is_some_and(|private| private.contains_key("Illustrator"));
    if content.artwork.iter().any(|art| matches!(art.kind, ArtKind::Image(_))) {
        Finding::new(ALL_SKIPPED, "is a scan or a picture, and has no lines to cut").with_cure(cure)
    } else if content.texts.is_empty() {
        painter.skipped.findings(false).err().unwrap_or_else(|| damaged("has no pages"))
    } else if pages.iter().any(is_illustrator) {
        // Such a file has a page of text that says so, in the language of the program.
        wrong_format("is an Illustrator file that shows only text, as one does that was saved without PDF content")
            .with_cure("save it with \"Create PDF Compatible File\", and with text to be cut as outlines")
    } else {
        Finding::new(ALL_SKIPPED, "has only text, and no lines to cut")
            .with_cure("to cut the letters, turn them into outlines")
    }
}
