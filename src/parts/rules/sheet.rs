//! Tells the outline of a sheet or a page, round parts that were laid out in it, from a plate with holes.
//!
//! Both are a rectangle round other contours. Parts have holes and labels of their own, and fill much of a sheet. A
//! plate has fixing holes, and what lies in it is small or plain.

use super::evidence::Evidence;
use super::frame::DrawingFrame;
use super::sizes::{is_paper, is_stock};
use crate::decision::{Reading, Rule, Verdict};
use crate::finding::Code;
use crate::geometry::{BoxTree, Rect};
use crate::parts::context::{ReadContext, around};
use crate::parts::layers::has_word;
use crate::parts::ring::TracedRing;
use crate::parts::{Curve, Role, Style, Text};

pub const FRAME_LEFT_OUT: Code = Code::note("frame-left-out");
const TAKEN_FOR_SHEET: Code = Code::doubt("taken-for-sheet");
const MAYBE_FRAME: Code = Code::doubt("maybe-frame");

const FRAME_WORDS: [&str; 10] =
    ["FRAME", "BORDER", "TITLE*", "SHEET", "PAGE", "PAPER", "FORMAT", "*RAHMEN", "CADRE", "STOCK"];
/// The shares of a rectangle that its contents fill: as a few parts do, as a layout does, and as hardly any holes do.
const SPARSE: f64 = 0.15;
const DENSE: f64 = 0.4;
const PACKED: f64 = 0.7;
/// A contour with just one other in it that fills this share is a stepped hole or a letter O.
const STEP: f64 = 0.3;
/// The largest fixing hole or counterbore.
const FIXING_MM: f64 = 15.0;
const COUNTERBORE_MM: f64 = 45.0;
/// Cut-outs that are all under this share of the rectangle are a pattern, as in a keyboard or a grille.
const PATTERN: f64 = 0.03;
/// Beside a rectangle, a contour from this share of its area is a part and no caption.
const NEIGHBOUR: f64 = 0.01;
/// Shaped cut-outs are seldom as wide as this.
const PANEL_MM: f64 = 40.0;
/// A sheet fills this share of its bounds, even with rounded corners.
const RECTANGULAR: f64 = 0.998;
/// A rectangle with rounded corners has no more spans than this.
const SIMPLE_SPANS: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rectangle {
    Sheet,
    Plate,
}

pub const RULE: Rule<Rectangle> = Rule {
    name: "sheet",
    question: "Is the rectangle a sheet round the parts, or a part with holes?",
    readings: &[
        Reading {
            value: Rectangle::Sheet,
            name: "sheet",
            label: "Leave out {}, and cut the parts in it",
            done: "left out, as a sheet or frame, {}",
        },
        Reading {
            value: Rectangle::Plate,
            name: "plate",
            label: "Cut {} as a part with holes",
            done: "cut, as a plate with holes, {}",
        },
    ],
};

/// The texts and the closed marks, which belong on parts and not in holes.
pub struct PartSigns {
    /// Each with whether it is a text.
    places: Vec<(Rect, bool)>,
    boxes: BoxTree,
}

impl PartSigns {
    pub fn new(evidence: Evidence) -> Self {
        Self::with_texts(evidence, &evidence.piece.texts)
    }

    pub fn of_marks(evidence: Evidence) -> Self {
        Self::with_texts(evidence, &[])
    }

    fn with_texts(Evidence { piece, roles, .. }: Evidence, texts: &[Text]) -> Self {
        let is_engraved = |(curve, role): &(&Curve, &Option<Role>)| {
            **role == Some(Role::Mark) && curve.path.closed && !curve.style.dashed
        };
        let marks = piece.curves.iter().zip(roles).filter(is_engraved).map(|(curve, _)| (curve.path.bounds(), false));
        let places: Vec<_> = marks.chain(texts.iter().map(|text| (around(text.position, 0.0), true))).collect();
        Self { boxes: BoxTree::new(places.iter().map(|(bounds, _)| *bounds)), places }
    }

    /// A text in a plain hole may be its size.
    pub fn are_in(&self, ring: &TracedRing) -> bool {
        let is_in = |index: usize| {
            let (bounds, is_text) = self.places[index];
            ring.bounds.contains_rect(bounds)
                && ring.boundary.encloses(bounds.center())
                && !(is_text && ring.is_symmetric())
        };
        self.boxes.find(ring.bounds, is_in).is_some()
    }
}

/// Whether a ring is enough of a rectangle for the question to arise.
pub fn applies_to(ring: &TracedRing) -> bool {
    ring.area >= RECTANGULAR * ring.bounds.area()
}

/// Round corners speak for a plate, so they weaken a verdict that was reached as if they were sharp.
pub fn with_round_corners(verdict: Verdict<Rectangle>) -> Option<Verdict<Rectangle>> {
    let is_sheet = verdict.reading == Rectangle::Sheet && verdict.is_sure();
    is_sheet.then_some(Verdict { code: Some(TAKEN_FOR_SHEET), ..verdict })
}

/// The first evidence that applies decides.
pub fn judge(frame: &DrawingFrame, evidence: Evidence, signs: &PartSigns, context: &ReadContext) -> Verdict<Rectangle> {
    let sheet = |because| Verdict::new(Rectangle::Sheet, FRAME_LEFT_OUT, because);
    let likely_sheet = |because| Verdict::new(Rectangle::Sheet, TAKEN_FOR_SHEET, because);
    let likely_plate = |because| Verdict::new(Rectangle::Plate, MAYBE_FRAME, because);
    let plate = Verdict::plain(Rectangle::Plate);
    let Evidence { tree, .. } = evidence;
    let contents = &frame.contents;
    let own = evidence.style_of_ring(frame.rings[0]);
    if frame.has_title() {
        return if contents.is_empty() {
            likely_sheet("it has a title block and nothing else")
        } else {
            sheet("it has a title block")
        };
    }
    if contents.is_empty() || contents.iter().any(|ring| evidence.answered_role_of_ring(*ring) == Some(Role::Hole)) {
        return plate;
    }
    if contents
        .iter()
        .any(|ring| tree.roles[*ring] == Some(Role::Outline) && evidence.answered_role_of_ring(*ring).is_none())
    {
        return sheet("what lies in it is on a layer for outlines");
    }
    let rings = || contents.iter().map(|ring| &tree.rings[*ring]);
    let size = frame.outer.size() / context.millimetres(1.0);
    let area: f64 = rings().map(|ring| ring.area).sum();
    let is_standard = is_paper(size) || is_stock(size);
    let filled = area / frame.outer.area();
    let parts: Vec<_> = contents.iter().filter(|ring| looks_like_part(**ring, evidence, signs, context)).collect();
    let are_mostly_parts = 3.0 * parts.iter().map(|ring| tree.rings[**ring].area).sum::<f64>() >= area;
    let differs = |by: fn(&Style, &Style) -> bool| contents.iter().all(|ring| by(evidence.style_of_ring(*ring), own));
    if has_word(&own.layer, &FRAME_WORDS) && differs(|one, other| one.layer != other.layer) {
        return match is_standard || frame.has_inner_border() || !parts.is_empty() {
            true => sheet("its layer is named after a frame"),
            false => likely_plate("only its layer's name speaks for a frame"),
        };
    }
    // A sheet holds all the parts, so one with loose parts beside it needs better evidence than being well filled.
    let likely_plate = |because| if has_loose_neighbours(frame, evidence) { plate } else { likely_plate(because) };
    if frame.has_inner_border() {
        return match is_paper(size) {
            true => sheet("it is a page with a border"),
            false => likely_plate("its inner border may be a window with parts in it"),
        };
    }
    let fixing_holes =
        rings().filter(|ring| ring.is_circle() && ring.bounds.width() <= context.millimetres(FIXING_MM)).count();
    if fixing_holes >= 2 && (filled < DENSE || !are_mostly_parts) {
        return plate;
    }
    let has_own_colour = differs(|one, other| one.colour != other.colour);
    if are_mostly_parts {
        let holds_parts = "what lies in it has holes or labels of its own";
        let is_border = |ring: &TracedRing| {
            ring.bounds.center().distance(frame.outer.center()) <= context.kerf() && ring.is_symmetric() && !is_standard
        };
        match parts.len() {
            2.. if fixing_holes < 2 && (filled >= DENSE || (filled >= SPARSE && is_standard)) => {
                return sheet(holds_parts);
            }
            2.. if filled >= SPARSE => return likely_sheet(holds_parts),
            _ if contents.len() == 1 && (filled >= PACKED || rings().all(is_border)) => {
                return likely_plate("the contour in it may be a border on a plate");
            }
            _ if is_standard || filled >= DENSE || (has_own_colour && filled >= SPARSE) => {
                return likely_sheet(holds_parts);
            }
            _ => {}
        }
    }
    let shaped =
        rings().filter(|ring| !ring.is_circle() && (ring.strokes.len() > SIMPLE_SPANS || !ring.is_symmetric())).count();
    let is_pattern = rings().all(|ring| ring.area < PATTERN * frame.outer.area());
    if contents.len() >= 3 && !is_pattern && (filled >= PACKED || (filled >= DENSE && 2 * shaped >= contents.len())) {
        return match is_standard {
            true => likely_sheet("it has a standard size and is well filled"),
            false => likely_plate("it has no standard size, although it is well filled"),
        };
    }
    let are_panels = (shaped == contents.len() || has_own_colour)
        && rings().all(|ring| ring.bounds.size().min_side() >= context.millimetres(PANEL_MM));
    if contents.len() >= 2 && are_panels {
        return match is_standard || has_own_colour {
            true => likely_sheet("the shapes in it are as large as parts"),
            false => likely_plate("it has no standard size, although the shapes in it are as large as parts"),
        };
    }
    match is_paper(size) && !rings().any(|ring| ring.is_circle()) {
        true => likely_plate("only its size, that of a page, speaks for a frame"),
        false => plate,
    }
}

/// Whether several contours with nothing in them lie beside the rectangle, and are drawn like it.
fn has_loose_neighbours(frame: &DrawingFrame, evidence: Evidence) -> bool {
    let tree = evidence.tree;
    let own = frame.rings[0];
    let is_loose = |ring: &usize| {
        tree.parents[*ring] == tree.parents[own]
            && tree.children[*ring].is_empty()
            && tree.rings[*ring].area >= NEIGHBOUR * frame.outer.area()
            && evidence.style_of_ring(*ring) == evidence.style_of_ring(own)
    };
    (0..tree.rings.len()).filter(is_loose).nth(1).is_some()
}

/// It has holes or a label of its own, and is no stepped hole, counterbore, window with parts in it or field
/// between bend lines.
fn looks_like_part(index: usize, evidence: Evidence, signs: &PartSigns, context: &ReadContext) -> bool {
    let (tree, ring) = (evidence.tree, &evidence.tree.rings[index]);
    match tree.children[index][..] {
        _ if ring.is_field || tree.divides[index] => false,
        [] => signs.are_in(ring),
        ref inner if inner.iter().all(|inner| !tree.children[*inner].is_empty()) => false,
        [only] if ring.is_circle() && ring.bounds.width() <= context.millimetres(COUNTERBORE_MM) => {
            !tree.rings[only].is_circle()
        }
        [only] => tree.rings[only].area < STEP * ring.area,
        _ => true,
    }
}

/// Beside a sheet, another rectangle of its size is a sheet too, and so is one on a layer that holds no part.
pub fn are_alike(sheet: &DrawingFrame, other: &DrawingFrame, evidence: Evidence, context: &ReadContext) -> bool {
    let [layer, others] = [sheet, other].map(|frame| &evidence.style_of_ring(frame.rings[0]).layer);
    let has_own_layer = || {
        !sheet.contents.is_empty() && sheet.contents.iter().all(|ring| evidence.style_of_ring(*ring).layer != *layer)
    };
    let is_same_size = (sheet.outer.size() - other.outer.size()).to_vec2().length() <= context.join();
    !sheet.outer.overlaps(other.outer) && (is_same_size || (layer == others && has_own_layer()))
}
