//! Tells from what a colour or a layer draws whether it is cut or engraved.
//!
//! The colour of the outlines is cut. Another colour on the parts may hold their holes, as box generators have it, or
//! lettering and artwork. Holes are mostly circles, rectangles and slots, and they are closed and cross nothing.

use super::evidence::Evidence;
use super::pen_survey::{Drawn, PenGroup};
use crate::decision::{Reading, Rule, Verdict};
use crate::finding::Code;
use crate::parts::context::ReadContext;
use crate::parts::{ColourChoice, Role, layers};

pub const TAKEN_FOR_ENGRAVING: Code = Code::doubt("taken-for-engraving");
pub const MAYBE_ENGRAVED: Code = Code::doubt("maybe-engraved");
const PEN_ENGRAVED: Code = Code::note("pen-engraved");

/// A pen draws outlines if its own have this share of the area of all. A caption beside the parts has less.
const OUTLINE_SHARE: f64 = 0.02;
/// A larger closed shape among call-outs may be a part.
const ARROWHEAD_MM: f64 = 6.0;
/// So many small irregular outlines in a colour of their own may be a caption.
const CAPTION_LETTERS: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operation {
    Cut,
    Engrave,
    LeftOut,
}

pub const RULE: Rule<Operation> = Rule {
    name: "pen",
    question: "Are these lines cut through, or engraved?",
    readings: &[
        Reading { value: Operation::Cut, name: "cut", label: "Cut {}", done: "cut along {}" },
        Reading { value: Operation::Engrave, name: "engrave", label: "Engrave {}", done: "engraved {}" },
        Reading { value: Operation::LeftOut, name: "left-out", label: "Leave out {}", done: "left out {}" },
    ],
};

impl Operation {
    /// The role of a curve that is not cut.
    pub fn role(self) -> Option<Role> {
        match self {
            Self::Cut => None,
            Self::Engrave => Some(Role::Mark),
            Self::LeftOut => Some(Role::Ignore),
        }
    }
}

/// What the pens tell about each other.
struct Palette {
    outline_area: f64,
    /// The holes in the pens that draw outlines.
    own_holes: usize,
    /// The most holes that any other pen has.
    most_holes: Option<usize>,
    has_holes: bool,
    are_outlines_pure: bool,
    are_all_pure: bool,
    /// The outlines are on a layer whose name says that it is cut.
    has_cut_layer: bool,
}

/// A verdict for each of the `pens`.
pub fn judge(pens: &[(PenGroup, Drawn)], evidence: Evidence, context: &ReadContext) -> Vec<Verdict<Operation>> {
    let outline_area: f64 = pens.iter().map(|(_, drawn)| drawn.outline_area).sum();
    let draws_outlines = |drawn: &Drawn| {
        drawn.outline_area >= OUTLINE_SHARE * outline_area || drawn.own >= drawn.inner.len() + drawn.rims
    };
    let (outline_pens, others): (Vec<_>, Vec<_>) = pens.iter().partition(|(_, drawn)| draws_outlines(drawn));
    let own_holes: usize = outline_pens.iter().map(|(_, drawn)| drawn.own_holes + drawn.inner.len()).sum();
    let most_holes =
        others.iter().filter(|(_, drawn)| drawn.looks_like_holes()).map(|(_, drawn)| drawn.inner.len()).max();
    let palette = Palette {
        outline_area,
        own_holes,
        most_holes,
        has_holes: own_holes > 0 || most_holes.is_some() || evidence.tree.roles.contains(&Some(Role::Hole)),
        are_outlines_pure: outline_pens.first().is_some_and(|(pen, _)| is_pure(pen)),
        are_all_pure: pens.iter().all(|(pen, _)| is_pure(pen)),
        has_cut_layer: matches!(outline_pens.first(), Some((PenGroup::Layer(layer), _)) if layers::says_only_cut(layer)),
    };
    let verdict = |(pen, drawn): &(PenGroup, Drawn)| match draws_outlines(drawn) {
        true => beside_parts(pen, drawn, &palette, context),
        false => by_shapes(drawn, &palette, context).unwrap_or_else(|| by_pen(pen, drawn, &palette, evidence)),
    };
    pens.iter().map(verdict).collect()
}

/// An artist's colours tell nothing; pure ones were chosen for the machine.
fn is_pure(pen: &PenGroup) -> bool {
    matches!(pen, PenGroup::Colour(colour) if ColourChoice::from(*colour).is_pure())
}

fn likely_engraved(because: &'static str) -> Verdict<Operation> {
    Verdict::new(Operation::Engrave, TAKEN_FOR_ENGRAVING, because)
}

fn likely_cut(because: &'static str) -> Verdict<Operation> {
    Verdict::new(Operation::Cut, MAYBE_ENGRAVED, because)
}

fn beside_parts(pen: &PenGroup, drawn: &Drawn, palette: &Palette, context: &ReadContext) -> Verdict<Operation> {
    if drawn.outline_area >= OUTLINE_SHARE * palette.outline_area {
        return Verdict::plain(Operation::Cut);
    }
    if drawn.is_mostly_open() && 2 * drawn.irregular.len() > drawn.own {
        let because = "they are call-outs, with only arrowheads and letters closed";
        let is_sure = drawn.largest_outline <= context.millimetres(ARROWHEAD_MM);
        return if is_sure {
            Verdict::new(Operation::Engrave, PEN_ENGRAVED, because)
        } else {
            likely_engraved(because)
        };
    }
    match matches!(pen, PenGroup::Colour(_)) && drawn.irregular.len() >= CAPTION_LETTERS {
        true => likely_cut("they lie beside the parts, although they look like a caption"),
        false => Verdict::plain(Operation::Cut),
    }
}

/// Nothing, unless the names of the layers or the shapes themselves speak.
fn by_shapes(drawn: &Drawn, palette: &Palette, context: &ReadContext) -> Option<Verdict<Operation>> {
    let is_most = |count: usize| 2 * count > drawn.inner.len();
    // A shape beside the parts is lost if its pen is engraved, and that needs a person.
    let engraved = |because| match drawn.largest_outline <= drawn.largest_inner {
        true => Verdict::new(Operation::Engrave, PEN_ENGRAVED, because),
        false => likely_engraved(because),
    };
    let is_artwork = drawn.looks_like_artwork();
    Some(match () {
        _ if drawn.inner.is_empty() && drawn.own == 0 => Verdict::plain(Operation::Cut),
        _ if drawn.inner.is_empty() => likely_engraved("most of them only go round the holes of another pen"),
        _ if is_most(drawn.named_cut) => Verdict::plain(Operation::Cut),
        _ if is_most(drawn.named_artwork) && is_artwork => engraved("their layer's name and their shapes say so"),
        _ if is_most(drawn.named_artwork) => likely_engraved("their layer is named after artwork"),
        _ if drawn.is_plainly_lettering(context) => engraved("they are lettering"),
        _ if 2 * drawn.crossing >= drawn.inner.len() && (palette.own_holes > 0 || drawn.open_length > 0.0) => {
            likely_engraved("they reach past the edges of the parts")
        }
        _ if is_most(drawn.holding) => likely_engraved("holes or engraving lie in them, which nobody puts on waste"),
        _ if is_most(drawn.blank) && drawn.looks_like_holes() && !is_artwork => Verdict::plain(Operation::Cut),
        _ if is_most(drawn.shaded) && !is_most(drawn.round) => likely_engraved("their fill shows on the part's"),
        _ if drawn.has_many_counters() => likely_engraved("they look like artwork"),
        _ if is_artwork && (!drawn.looks_like_holes() || (drawn.round == 0 && palette.own_holes > 0)) => {
            likely_engraved("they look like artwork")
        }
        _ => return None,
    })
}

fn by_pen(pen: &PenGroup, drawn: &Drawn, palette: &Palette, evidence: Evidence) -> Verdict<Operation> {
    let PenGroup::Colour(colour) = pen else {
        return match palette.has_cut_layer && palette.own_holes > 0 {
            true => likely_cut("they are closed, although another layer is named as the one that is cut"),
            false => Verdict::plain(Operation::Cut),
        };
    };
    // On the part's own layer, the colour was chosen to ask for another operation.
    let is_by_colour_alone = 2 * drawn.on_parts_layer > drawn.inner.len();
    let is_for_machine = is_by_colour_alone && palette.are_outlines_pure && is_pure(pen);
    let has_fewer_holes = Some(drawn.inner.len()) < palette.most_holes;
    // Whoever gives holes a colour to have them cut first gives it to all of them.
    let is_exception =
        palette.are_all_pure && palette.own_holes >= drawn.inner.len() && 2 * drawn.round <= drawn.inner.len();
    let is_odd = has_fewer_holes
        || palette.own_holes >= drawn.inner.len()
        || drawn.looks_like_artwork()
        || evidence.piece.texts.iter().any(|text| text.style.colour == *colour);
    match drawn.looks_like_holes() {
        false if is_for_machine && palette.has_holes => likely_engraved("the holes have another colour"),
        true if is_for_machine && (has_fewer_holes || is_exception) => likely_engraved("the holes have another colour"),
        false if is_by_colour_alone || palette.has_holes => {
            likely_cut("they are closed, although they have a colour of their own")
        }
        true if is_by_colour_alone && is_odd => {
            likely_cut("they look like holes, although they have a colour of their own")
        }
        _ => Verdict::plain(Operation::Cut),
    }
}
