//! The quantities that notes in a drawing give its parts.

use std::collections::HashSet;

use crate::geometry::{Point, Rect};
use crate::order::clues::Word;
use crate::order::file_name::{NameQuantity, noted_quantity};
use crate::order::load::Loaded;

/// Each note is compared with each outline. A drawing with more pairs than this is no set of flat patterns.
const MOST_PAIRS: usize = 4_000_000;
/// A note clearly belongs to one part if the next is this many times as far away.
const CLEARLY_NEARER: f64 = 1.5;

pub struct NotedCounts {
    /// One for each part. A part with no note keeps the count that it is drawn with.
    pub counts: Vec<usize>,
    pub certainty: Certainty,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Certainty {
    /// Every outline has one plain note, and every note one outline.
    Clear,
    Likely,
    /// The texts are more likely labels, or count something else.
    Unlikely,
}

struct Note {
    position: Point,
    quantity: NameQuantity,
    is_engraved: bool,
}

struct Outline {
    part: usize,
    bounds: Rect,
    notes: Vec<usize>,
}

impl NotedCounts {
    /// `None` if there is no such note, or the format states its quantities itself.
    pub fn of(loaded: &Loaded) -> Option<Self> {
        let [piece] = &loaded.drawing.pieces[..] else { return None };
        let texts =
            piece.texts.iter().filter(|_| piece.name.is_none() && piece.quantity == 1 && !loaded.drawing.is_cut_file);
        let engraved: HashSet<_> = loaded.parts.iter().flat_map(|part| &part.texts).map(|text| &text.content).collect();
        let mut notes: Vec<_> = texts
            .filter_map(|text| {
                let quantity = noted_quantity(&text.content)?;
                Some(Note { position: text.position, quantity, is_engraved: engraved.contains(&text.content) })
            })
            .collect();
        let is_lone = loaded.parts.len() == 1;
        // "3x lug" counts a part only among several parts, and where no note is plainer.
        if notes.iter().any(|note| !note.quantity.is_doubtful) {
            notes.retain(|note| !note.quantity.is_doubtful);
        } else if is_lone {
            notes.retain(|note| note.quantity.rest.is_empty());
        }
        let name = Word::all(&loaded.parts.first()?.name);
        let may_be_label = |note: &Note| {
            (is_lone || note.is_engraved)
                && (note.quantity.is_doubtful || names_another_thing(&note.quantity.rest, &name))
        };
        let are_labels = notes.iter().all(may_be_label);
        let mut are_clear = !notes.iter().any(|note| note.is_engraved || may_be_label(note));
        let outlines = loaded.parts.iter().enumerate().flat_map(|(part, own)| {
            let offsets = [Default::default()].into_iter().chain(own.copies.iter().copied());
            let bounds = own.shape.bounds();
            offsets.map(move |offset| Outline { part, bounds: bounds + offset, notes: Vec::new() })
        });
        let mut outlines: Vec<_> = outlines.take_while(|_| !notes.is_empty()).collect();
        if outlines.is_empty() || outlines.len() * notes.len() > MOST_PAIRS {
            return None;
        }
        for Note { position, quantity: NameQuantity { count, is_doubtful, .. }, .. } in notes {
            let distances: Vec<_> = outlines.iter().map(|outline| distance(outline.bounds, position)).collect();
            let nearest = (0..distances.len()).min_by(|one, other| distances[*one].total_cmp(&distances[*other]))?;
            are_clear &= !is_doubtful
                && distances.iter().filter(|other| **other <= CLEARLY_NEARER * distances[nearest]).count() == 1;
            outlines[nearest].notes.push(count);
        }
        let count = |own: &[Outline]| {
            let noted = own.iter().filter_map(|outline| outline.notes.first().copied()).reduce(usize::saturating_add);
            noted.unwrap_or(own.len())
        };
        are_clear &= outlines
            .iter()
            .all(|outline| outline.notes.iter().all(|note| *note == outline.notes[0]) && !outline.notes.is_empty());
        Some(Self {
            counts: outlines.chunk_by(|one, other| one.part == other.part).map(count).collect(),
            certainty: match (are_clear, are_labels) {
                (true, _) => Certainty::Clear,
                (false, false) => Certainty::Likely,
                (false, true) => Certainty::Unlikely,
            },
        })
    }
}

/// Whether the words beside a count say more than the part's name and its stock, as in "Fit 8 pcs PEM nuts".
fn names_another_thing(rest: &str, name: &[Word]) -> bool {
    Word::all(rest).iter().any(|word| {
        !word.plain.contains(char::is_numeric)
            && !word.is_material()
            && !word.is_in("mm in ga t thk thick thickness material mat mild part no rev cut make total")
            && !name.iter().any(|own| own.plain == word.plain)
    })
}

fn distance(bounds: Rect, point: Point) -> f64 {
    point.distance(Point::new(point.x.clamp(bounds.x0, bounds.x1), point.y.clamp(bounds.y0, bounds.y1)))
}
