//! Counts copies as one part, and gives every part a name of its own.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;

use super::artwork::model::Look;
use super::drawing::Style;
use super::garment::PatternPiece;
use super::part::{Mark, Part};
use crate::geometry::tolerance::COPY_STEP;
use crate::geometry::{Contour, Point, Segment, Vec2};

/// Equal for the same lines and arcs, wherever they were moved, from any start and in either direction.
#[derive(Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Fingerprint(Vec<[i64; 5]>);

impl Fingerprint {
    pub fn of(contour: &Contour) -> Self {
        Self::of_contour(contour, contour.bounds().origin())
    }

    /// A vertex within a line or an arc does not count: a cut may start anywhere on a contour.
    fn of_contour(contour: &Contour, origin: Point) -> Self {
        let mut segments: Vec<_> = contour.segments().collect();
        let count = segments.len();
        let Some(corner) = (0..count).find(|index| !runs_on(&segments[(index + count - 1) % count], &segments[*index]))
        else {
            let bounds = contour.bounds();
            return Self::new([Segment::line(bounds.center(), bounds.origin())].into_iter(), origin);
        };
        segments.rotate_left(corner);
        let whole = |run: &[Segment]| {
            let sweep: f64 = run.iter().map(Segment::sweep).sum();
            Segment { start: run[0].start, end: run[run.len() - 1].end, bulge: (sweep / 4.0).tan() }
        };
        Self::new(segments.chunk_by(runs_on).map(whole), origin)
    }

    fn new(segments: impl Iterator<Item = Segment>, origin: Point) -> Self {
        let key = |Segment { start, end, bulge }| {
            [start.x - origin.x, start.y - origin.y, end.x - origin.x, end.y - origin.y, bulge].map(steps)
        };
        let mut keys: Vec<_> = segments.map(|segment| key(segment).min(key(segment.reversed()))).collect();
        keys.sort_unstable();
        Self(keys)
    }
}

/// Whether two segments are stretches of one line or circle.
fn runs_on(one: &Segment, next: &Segment) -> bool {
    let curvature = |segment: &Segment| segment.sweep() / segment.length();
    let turn = (one.direction_at(1.0) - next.direction_at(0.0)).length();
    let bend = (curvature(one) - curvature(next)).abs() * (one.length() + next.length());
    turn.max(bend) <= COPY_STEP
}

fn steps(value: f64) -> i64 {
    (value / COPY_STEP).round() as i64
}

/// All that would be lost by cutting one part in place of another. A turned copy differs, because of the grain.
#[derive(PartialEq, Eq, Hash)]
struct Identity {
    name: String,
    garment: Option<PatternPiece>,
    rotations: Option<Vec<i64>>,
    contours: Vec<(Fingerprint, Style)>,
    marks: Vec<(Fingerprint, Style)>,
    slits: Vec<(Fingerprint, Style)>,
    texts: Vec<(String, [i64; 4], Style)>,
    artwork: Vec<Look>,
}

impl Identity {
    fn of(part: &Part) -> Self {
        let origin = part.shape.bounds().origin();
        let sorted = |mut prints: Vec<(Fingerprint, Style)>| {
            prints.sort_by(|one, other| one.0.cmp(&other.0));
            prints
        };
        let contours = part.shape.contours().map(|contour| Fingerprint::of_contour(contour, origin));
        let print = |mark: &Mark| {
            let point = mark.path.vertices.first().filter(|_| mark.path.vertices.len() == 1);
            let segments = mark.path.segments().chain(point.map(|only| Segment::line(only.point, only.point)));
            (Fingerprint::new(segments, origin), mark.style.clone())
        };
        let texts = part.texts.iter().map(|text| {
            let measures = [text.position.x - origin.x, text.position.y - origin.y, text.height, text.rotation];
            (text.content.clone(), measures.map(steps), text.style.clone())
        });
        Self {
            name: part.name.clone(),
            garment: part.garment.clone(),
            rotations: part.rotations.as_ref().map(|angles| angles.iter().copied().map(steps).collect()),
            contours: sorted(contours.zip(part.styles.iter().cloned()).collect()),
            marks: sorted(part.marks.iter().map(print).collect()),
            slits: sorted(part.slits.iter().map(print).collect()),
            texts: texts.collect(),
            artwork: part.artwork.iter().map(|art| art.look(origin, steps)).collect(),
        }
    }
}

/// Where a drawing shows a part.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DrawnCopy {
    pub piece: usize,
    pub part: usize,
    /// From the part's own coordinates.
    pub offset: Vec2,
}

pub struct Merged {
    /// The first of each set of copies, with their quantities added up.
    pub parts: Vec<Part>,
    pub copies: Vec<DrawnCopy>,
}

/// `pieces` has the parts of each piece.
pub fn merged(pieces: Vec<Vec<Part>>) -> Merged {
    let is_alone = pieces.iter().map(Vec::len).sum::<usize>() == 1;
    let mut firsts = IndexMap::<_, Part>::new();
    let mut copies = Vec::new();
    for (piece, parts) in pieces.into_iter().enumerate() {
        for part in parts {
            let entry = firsts.entry((!is_alone).then(|| Identity::of(&part)));
            let mut copy = DrawnCopy { piece, part: entry.index(), offset: Vec2::ZERO };
            entry
                .and_modify(|first| {
                    copy.offset = part.shape.bounds().origin() - first.shape.bounds().origin();
                    first.quantity = first.quantity.saturating_add(part.quantity);
                    first.copies.push(copy.offset);
                })
                .or_insert(part);
            copies.push(copy);
        }
    }
    Merged { parts: firsts.into_values().collect(), copies }
}

/// Parts that share a name become `name-1`, `name-2` and so on, skipping names that are taken.
pub fn numbered(mut parts: Vec<Part>) -> Vec<Part> {
    let (mut taken, mut last_numbers) = (HashSet::new(), HashMap::new());
    for part in &parts {
        if !taken.insert(part.name.clone()) {
            last_numbers.insert(part.name.clone(), 0);
        }
    }
    for part in &mut parts {
        let Some(number) = last_numbers.get_mut(&part.name) else { continue };
        part.name = loop {
            *number += 1;
            let name = format!("{}-{number}", part.name);
            if taken.insert(name.clone()) {
                break name;
            }
        };
    }
    parts
}
