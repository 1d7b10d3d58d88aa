//! The quantities that notes in a drawing give its parts.

use crate::geometry::{Point, Rect};
use crate::order::file_name::{NameQuantity, noted_quantity};
use crate::order::load::Loaded;

/// Each note is compared with each outline. A drawing with more pairs than this is no set of flat patterns.
const MOST_PAIRS: usize = 4_000_000;
/// A note clearly belongs to one part if the next is this many times as far away.
const CLEARLY_NEARER: f64 = 1.5;

pub struct NotedCounts {
    /// One for each part. A part with no note keeps the count that it is drawn with.
    pub counts: Vec<usize>,
    /// Every outline has one note, and every note one outline.
    pub are_clear: bool,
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
        let mut notes: Vec<_> =
            texts.filter_map(|text| Some((text.position, noted_quantity(&text.content)?))).collect();
        // "3x lug" counts a part only among several parts, and where no note is plainer.
        if loaded.parts.len() == 1 || notes.iter().any(|(_, note)| !note.is_doubtful) {
            notes.retain(|(_, note)| !note.is_doubtful);
        }
        let outlines = loaded.parts.iter().enumerate().flat_map(|(part, own)| {
            let offsets = [Default::default()].into_iter().chain(own.copies.iter().copied());
            let bounds = own.shape.bounds();
            offsets.map(move |offset| Outline { part, bounds: bounds + offset, notes: Vec::new() })
        });
        let mut outlines: Vec<_> = outlines.take_while(|_| !notes.is_empty()).collect();
        if outlines.is_empty() || outlines.len() * notes.len() > MOST_PAIRS {
            return None;
        }
        let mut are_clear = true;
        for (position, NameQuantity { count, is_doubtful, .. }) in notes {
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
        Some(Self {
            counts: outlines.chunk_by(|one, other| one.part == other.part).map(count).collect(),
            are_clear: are_clear
                && outlines.iter().all(|outline| {
                    outline.notes.iter().all(|note| *note == outline.notes[0]) && !outline.notes.is_empty()
                }),
        })
    }
}

fn distance(bounds: Rect, point: Point) -> f64 {
    point.distance(Point::new(point.x.clamp(bounds.x0, bounds.x1), point.y.clamp(bounds.y0, bounds.y1)))
}
