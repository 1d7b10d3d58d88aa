//! Tells from what a colour or a layer draws whether it is cut or engraved.
//!
//! The colour of the outlines is cut. Another colour on the parts may hold their holes, as box generators have it, or
//! lettering and artwork. Holes are mostly circles, rectangles and slots, and they are closed and cross nothing.

use std::collections::HashMap;
use std::sync::Arc;

use super::evidence::Evidence;
use crate::decision::{Reading, Rule, Verdict};
use crate::finding::Code;
use crate::geometry::Point;
use crate::parts::{Colour, ColourChoice, Role, Style, chain, layers};

pub const TAKEN_FOR_ENGRAVING: Code = Code::doubt("taken-for-engraving");
const MAYBE_ENGRAVED: Code = Code::doubt("maybe-engraved");

/// A pen draws outlines if its own have this share of the area of all. A caption beside the parts has less.
const OUTLINE_SHARE: f64 = 0.02;
/// Lettering has at least this share of its length in open lines, if it is not drawn in outline.
const OPEN_SHARE: f64 = 0.2;
/// So many small irregular outlines in a colour of their own may be a caption.
const CAPTION_LETTERS: usize = 3;
/// Such a layer may as well hold a stencil, so its name is only evidence.
const ARTWORK_WORDS: [&str; 8] = ["TEXT*", "LOGO*", "LABEL*", "LETTER*", "*SCHRIFT*", "NUMBER*", "ART", "ARTWORK"];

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

/// All the pens of one colour, or of one layer.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum PenGroup {
    Colour(Colour),
    Layer(Arc<str>),
}

/// What one pen draws.
#[derive(Default)]
pub struct Drawn {
    /// The outlines, and the rings that lie in them.
    own: usize,
    own_holes: usize,
    outline_area: f64,
    /// A point on each of its outlines that has no symmetry, as letters have none.
    irregular: Vec<Point>,
    /// A point on each ring that lies in another pen's outline.
    inner: Vec<Point>,
    /// Of those: the ones that look like holes, the circles, and the ones on the layer of the ring round them.
    plain: usize,
    round: usize,
    on_parts_layer: usize,
    /// Some ring crosses itself or one of another pen, or lies in one of this pen as the inside of a letter does.
    has_artwork: bool,
    length: f64,
    open_length: f64,
}

/// In the order of their largest rings. Inner rings that are already judged do not count.
pub fn survey(
    evidence: Evidence,
    pen_of: fn(&Style) -> PenGroup,
    is_frame: &[bool],
    is_judged: &[bool],
) -> Vec<(PenGroup, Drawn)> {
    let tree = evidence.tree;
    let pen = |ring: usize| pen_of(evidence.style_of_ring(ring));
    let mut crossed = vec![None; tree.rings.len()];
    for meeting in tree.meetings.iter().filter(|meeting| meeting.is_crossing) {
        let [large, small] = meeting.rings;
        let is_on = tree.rings[large].boundary.encloses(tree.rings[small].bounds.center());
        crossed[small] = crossed[small].or((is_on && !is_frame[large] && pen(large) != pen(small)).then_some(large));
    }
    // The rim of a countersink is a mark in any colour.
    let is_recess = |ring: usize| {
        tree.rings[ring].is_circle() && matches!(tree.children[ring][..], [only] if tree.rings[only].is_circle())
    };
    let (mut positions, mut pens) = (HashMap::new(), Vec::<(PenGroup, Drawn)>::new());
    let mut outline_of: Vec<_> = (0..tree.rings.len()).collect();
    for (index, ring) in tree.rings.iter().enumerate().filter(|(index, _)| !is_frame[*index]) {
        let position = *positions.entry(pen(index)).or_insert_with(|| {
            pens.push((pen(index), Drawn::default()));
            pens.len() - 1
        });
        let drawn = &mut pens[position].1;
        drawn.length += chain::length(&ring.strokes);
        let host = tree.parents[index].filter(|parent| !is_frame[*parent]).or(crossed[index]);
        outline_of[index] = host.map_or(index, |host| outline_of[host]);
        match host {
            None => {
                (drawn.own, drawn.outline_area) = (drawn.own + 1, drawn.outline_area + ring.area);
                drawn.irregular.extend((!is_judged[ring.curve] && !ring.is_symmetric()).then(|| ring.place()));
            }
            Some(_) if pen(outline_of[index]) == pen(index) => {
                (drawn.own, drawn.own_holes) = (drawn.own + 1, drawn.own_holes + 1)
            }
            Some(_) if is_judged[ring.curve] || is_recess(index) => {}
            Some(host) => {
                drawn.inner.push(ring.place());
                drawn.round += usize::from(ring.is_circle());
                drawn.plain += usize::from(ring.is_symmetric());
                drawn.on_parts_layer +=
                    usize::from(evidence.style_of_ring(host).layer == evidence.style_of_ring(index).layer);
                let is_counter =
                    pen(host) == pen(index) && !tree.rings[host].is_circle() && tree.children[index].is_empty();
                drawn.has_artwork |= ring.crossing.is_some() || crossed[index].is_some() || is_counter;
            }
        }
    }
    for stroke in evidence.open {
        if let Some(position) = positions.get(&pen_of(evidence.style_of(stroke))) {
            pens[*position].1.open_length += stroke.span.segment.length();
        }
    }
    pens
}

/// A verdict for each of the `pens`.
pub fn judge(pens: &[(PenGroup, Drawn)], evidence: Evidence) -> Vec<Verdict<Operation>> {
    let all_area: f64 = pens.iter().map(|(_, drawn)| drawn.outline_area).sum();
    let draws_outlines =
        |drawn: &Drawn| drawn.outline_area >= OUTLINE_SHARE * all_area || drawn.own >= drawn.inner.len();
    let (outline_pens, others): (Vec<_>, Vec<_>) = pens.iter().partition(|(_, drawn)| draws_outlines(drawn));
    let own_holes: usize = outline_pens.iter().map(|(_, drawn)| drawn.own_holes + drawn.inner.len()).sum();
    let most_holes =
        others.iter().filter(|(_, drawn)| drawn.looks_like_holes()).map(|(_, drawn)| drawn.inner.len()).max();
    let are_holes_elsewhere = own_holes > 0 || most_holes.is_some() || evidence.tree.roles.contains(&Some(Role::Hole));
    // An artist's colours tell nothing; pure ones were chosen for the machine.
    let is_pure = |pen: &PenGroup| matches!(pen, PenGroup::Colour(colour) if ColourChoice::from(*colour).is_pure());
    let are_outlines_pure = outline_pens.first().is_some_and(|(pen, _)| is_pure(pen));
    let engraved = |because| Verdict::new(Operation::Engrave, TAKEN_FOR_ENGRAVING, because);
    let cut = |because| Verdict::new(Operation::Cut, MAYBE_ENGRAVED, because);
    let plain = Verdict::plain(Operation::Cut);
    let verdict = |(pen, drawn): &(PenGroup, Drawn)| {
        if draws_outlines(drawn) {
            let is_caption = matches!(pen, PenGroup::Colour(_))
                && drawn.outline_area < OUTLINE_SHARE * all_area
                && drawn.irregular.len() >= CAPTION_LETTERS;
            return if is_caption {
                cut("they lie beside the parts, although they look like a caption")
            } else {
                plain
            };
        }
        // On the part's own layer, the colour was chosen to ask for another operation.
        let is_by_colour_alone = matches!(pen, PenGroup::Colour(_)) && 2 * drawn.on_parts_layer > drawn.inner.len();
        let is_of_text = evidence.piece.texts.iter().any(|text| *pen == PenGroup::Colour(text.style.colour));
        let is_lettering = drawn.has_artwork || drawn.open_length >= OPEN_SHARE * (drawn.length + drawn.open_length);
        let is_for_machine = are_outlines_pure && is_pure(pen);
        match pen {
            PenGroup::Layer(layer) if layers::says_cut(layer) => plain,
            PenGroup::Layer(layer) if layers::has_word(layer, &ARTWORK_WORDS) => {
                engraved("their layer is named after artwork")
            }
            _ if is_lettering && (!drawn.looks_like_holes() || (drawn.round == 0 && own_holes > 0)) => {
                engraved("they look like lettering")
            }
            _ if !drawn.looks_like_holes() && is_by_colour_alone && are_holes_elsewhere && is_for_machine => {
                engraved("the holes have another colour")
            }
            PenGroup::Colour(_) if !drawn.looks_like_holes() && (is_by_colour_alone || are_holes_elsewhere) => {
                cut("they are closed, although they have a colour of their own")
            }
            _ if !is_by_colour_alone => plain,
            _ if Some(drawn.inner.len()) < most_holes && is_for_machine => engraved("the holes have another colour"),
            _ if Some(drawn.inner.len()) < most_holes
                || is_of_text
                || own_holes >= drawn.inner.len()
                || is_lettering =>
            {
                cut("they look like holes, although they have a colour of their own")
            }
            _ => plain,
        }
    };
    pens.iter().map(verdict).collect()
}

impl Drawn {
    /// A point on each contour that the verdict is about.
    pub fn places(&self) -> &[Point] {
        if self.inner.is_empty() { &self.irregular } else { &self.inner }
    }

    fn looks_like_holes(&self) -> bool {
        2 * self.plain > self.inner.len()
    }
}
