//! Shapes that are filled and have no stroke. On a stroked part they are engraved; by themselves they are parts.
//! Shapes with a stroke may be engraved too, if they are filled or drawn wide while the outline is not.

use std::collections::BTreeMap;

use super::pen::{Operation, TAKEN_FOR_ENGRAVING};
use super::sizes::{is_paper, is_stock};
use crate::decision::{Reading, Rule, Verdict};
use crate::finding::Code;
use crate::geometry::{Contour, Rect};
use crate::parts::context::ReadContext;
use crate::parts::mend::ContainmentTree;
use crate::parts::ring::{TracedRing, is_round};
use crate::parts::{Colour, ColourChoice, Curve, Piece, Role, layers};

pub const FILL_ENGRAVED: Code = Code::note("fill-engraved");
const FILL_CUT: Code = Code::doubt("fill-cut");
const BACKGROUND_LEFT_OUT: Code = Code::doubt("background-left-out");

/// Beside a stroked part, a filled shape up to this share of its size is a caption.
const CAPTION: f64 = 0.2;
/// A caption has at least this many contours. A lone shape beside the parts may be a small part.
const LETTERS: usize = 3;
/// A stroke is wide from this width, and this many times that of the thinnest. Some lasers cut only hairlines.
const WIDE_MM: f64 = 0.3;
const WIDE_RATIO: f64 = 4.0;
/// A circle fills a little more than this share of its box.
const PLAIN_SHARE: f64 = 0.77;
/// Fills that cover this share of a rectangle of a standard size may be parts on a sheet.
const SHEET_SHARE: f64 = 0.25;

/// The subpaths of one filled element, which share their fate.
pub struct Filled<'a> {
    pub indices: Vec<usize>,
    pub first: &'a Curve,
    pub bounds: Rect,
}

#[derive(Clone, Copy, PartialEq)]
pub enum FillUse {
    Engraving,
    /// A circle on a part, in the colour of its outline.
    Dot,
    /// It colours in a stroked outline.
    Paint,
    /// A rectangle behind stroked lines, with no colour of its own.
    Background,
    /// It lies round the stroked lines or beside them.
    Part,
    /// It lies beside a stroked part that is filled in the same colour.
    LikePart,
    /// It is small, and lies beside the parts.
    Caption,
}

pub const RULE: Rule<Operation> = Rule {
    name: "fill",
    question: "Is this filled shape cut out, or engraved?",
    readings: &[
        Reading { value: Operation::Cut, name: "cut", label: "Cut round {}", done: "cut round {}" },
        Reading { value: Operation::Engrave, name: "engrave", label: "Engrave {}", done: "engraved {}" },
        Reading { value: Operation::LeftOut, name: "left-out", label: "Leave out {}", done: "left out {}" },
    ],
};

/// A verdict for each of the `shapes`, from its use and those of the others. `stroked` has the other contours.
pub fn judge(
    shapes: &[Filled],
    uses: &[FillUse],
    stroked: &ContainmentTree,
    piece: &Piece,
    context: &ReadContext,
) -> Vec<Verdict<Operation>> {
    let with_use =
        |wanted: FillUse| shapes.iter().zip(uses).filter(move |(_, own)| **own == wanted).map(|(shape, _)| shape);
    let letters = with_use(FillUse::Caption).filter(|shape| shape.indices.len() > 1 || !shape.is_plain());
    let has_caption = letters.map(|shape| shape.indices.len()).sum::<usize>() >= LETTERS;
    // Among lettering, a dot belongs to a letter.
    let are_dots_holes = !uses.contains(&FillUse::Engraving);
    let may_be_sheet = matches!(&stroked.rings[..], [only] if {
        let size = only.bounds.size() / context.millimetres(1.0);
        let engraved: f64 = with_use(FillUse::Engraving).map(|shape| shape.bounds.area()).sum();
        only.is_rectangle() && (is_paper(size) || is_stock(size)) && engraved >= SHEET_SHARE * only.area
    });
    let is_shaded = |shape: &Filled| shape.first.paint.fill.is_some_and(|fill| !fill.is_white());
    // An SVG shape is black unless it says otherwise, so with the outline's own stroke it may well be a hole.
    let has_cutting_stroke = |shape: &Filled| {
        let outline = stroked.rings.first().map(|ring| &piece.curves[ring.curve]);
        shape.first.paint.stroke_width.is_some_and(|width| width > 0.0)
            && outline.is_some_and(|outline| outline.style.colour == shape.first.style.colour)
    };
    let is_drawing = |shape: &Filled| is_shaded(shape) && !shape.is_plain() && !has_cutting_stroke(shape);
    let has_artwork = with_use(FillUse::Engraving).filter(|shape| is_drawing(shape)).map(|shape| shape.indices.len());
    let has_artwork = has_artwork.sum::<usize>() > 1;
    let is_artwork = |shape: &Filled| {
        (has_artwork && is_drawing(shape)) || (is_shaded(shape) && layers::says_artwork(&shape.first.style.layer))
    };
    let likely_engraved = |because| Verdict::new(Operation::Engrave, TAKEN_FOR_ENGRAVING, because);
    let likely_cut = |because| Verdict::new(Operation::Cut, FILL_CUT, because);
    let verdict = |(shape, fill_use): (&Filled, &FillUse)| match fill_use {
        FillUse::Engraving if shape.has_stroke() && is_artwork(shape) && !may_be_sheet => {
            Verdict::new(Operation::Engrave, FILL_ENGRAVED, "it is filled artwork on a part that is only outlined")
        }
        FillUse::Engraving if shape.has_stroke() => {
            likely_engraved("it is filled or drawn wide, and the outline is not")
        }
        FillUse::Engraving if may_be_sheet => likely_engraved("it has no stroke, although it may be a part on a sheet"),
        _ if shape.has_stroke() => Verdict::plain(Operation::Cut),
        FillUse::LikePart => Verdict::plain(Operation::Cut),
        FillUse::Paint => Verdict::plain(Operation::LeftOut),
        FillUse::Background => Verdict::new(Operation::LeftOut, BACKGROUND_LEFT_OUT, "it is a white background"),
        FillUse::Dot if are_dots_holes => likely_cut("it looks like a hole, although it has no stroke"),
        FillUse::Caption if has_caption => {
            Verdict::new(Operation::LeftOut, FILL_ENGRAVED, "it is a caption with no stroke")
        }
        FillUse::Part | FillUse::Caption => likely_cut("it lies on no part, although it has no stroke"),
        FillUse::Engraving | FillUse::Dot => Verdict::new(Operation::Engrave, FILL_ENGRAVED, "it has no stroke"),
    };
    shapes.iter().zip(uses).map(verdict).collect()
}

impl Filled<'_> {
    pub fn has_stroke(&self) -> bool {
        self.first.paint.stroke_width.is_some()
    }

    /// One circle, rectangle or slot, which fills most of its box.
    fn is_plain(&self) -> bool {
        let area = Contour { vertices: self.first.path.vertices.clone() }.area();
        self.first.path.closed && area >= PLAIN_SHARE * self.first.path.bounds().area()
    }
}

/// The shapes that the question arises for, among the curves that have no role.
pub fn filled_shapes<'a>(piece: &'a Piece, roles: &[Option<Role>], context: &ReadContext) -> Vec<Filled<'a>> {
    let is_unfilled = |curve: &Curve| curve.paint.fill.is_none_or(Colour::is_white);
    let plain = piece.curves.iter().zip(roles).filter(|(curve, role)| role.is_none() && is_unfilled(curve));
    let thinnest = plain.filter_map(|(curve, _)| curve.paint.stroke_width).reduce(f64::min);
    let stands_out = |curve: &Curve, width: f64| {
        let is_wide = |thinnest: f64| width >= least_wide_stroke(thinnest, context);
        curve.path.closed && thinnest.is_some_and(|thinnest| !is_unfilled(curve) || is_wide(thinnest))
    };
    let mut shapes = BTreeMap::new();
    for (index, curve) in piece.curves.iter().enumerate() {
        if roles[index].is_none() && curve.paint.stroke_width.is_none_or(|width| stands_out(curve, width)) {
            let bounds = curve.path.bounds();
            let shape = shapes.entry(curve.paint.element.ok_or(index)).or_insert(Filled {
                indices: Vec::new(),
                first: curve,
                bounds,
            });
            shape.indices.push(index);
            shape.bounds = shape.bounds.union(bounds);
        }
    }
    shapes.into_values().collect()
}

/// The width from which a stroke stands out from one that is `thin`.
pub fn least_wide_stroke(thin: f64, context: &ReadContext) -> f64 {
    context.millimetres(WIDE_MM).max(WIDE_RATIO * thin)
}

/// `near` are the stroked outlines whose bounds meet those of the shape.
pub fn use_of(
    shape: &Filled,
    near: &[&TracedRing],
    largest: &TracedRing,
    piece: &Piece,
    context: &ReadContext,
) -> FillUse {
    let holds = |outer: Rect, inner: Rect| outer.inflate(context.kerf(), context.kerf()).contains_rect(inner);
    let contour = Contour { vertices: shape.first.path.vertices.clone() };
    let colour = shape.first.style.colour;
    let is_single = shape.indices.len() == 1;
    let is_white = colour.is_white();
    if near.is_empty() {
        if piece.curves[largest.curve].paint.fill == Some(colour) {
            return FillUse::LikePart;
        }
        let is_caption = shape.bounds.size().min_side() <= CAPTION * largest.bounds.size().min_side();
        return if is_caption { FillUse::Caption } else { FillUse::Part };
    }
    if near.iter().any(|ring| holds(ring.bounds, shape.bounds) && holds(shape.bounds, ring.bounds)) {
        return if (contour.area() - near[0].area).abs() <= context.kerf() * contour.length() && is_single {
            FillUse::Paint
        } else {
            FillUse::Engraving
        };
    }
    if near.iter().all(|ring| holds(shape.bounds, ring.bounds)) {
        let is_rectangle = is_single && contour.area() >= 0.999 * shape.bounds.area();
        return if is_white && is_rectangle { FillUse::Background } else { FillUse::Part };
    }
    let is_on_like_part = |ring: &&TracedRing| {
        holds(ring.bounds, shape.bounds)
            && (is_white || ColourChoice::from(colour).matches(piece.curves[ring.curve].style.colour))
    };
    if is_single && is_round(contour.area(), contour.length()) && near.iter().any(is_on_like_part) {
        FillUse::Dot
    } else {
        FillUse::Engraving
    }
}
