//! Contours stand in a row and have the shapes of letters: is it a stencil, or a label that was drawn in the cutting pen?

use std::collections::BTreeMap;

use kurbo::Axis;
use petgraph::unionfind::UnionFind;

use super::evidence::Evidence;
use super::pen::{MAYBE_ENGRAVED, Operation, TAKEN_FOR_ENGRAVING};
use super::stray_shape::SHAPE_LEFT_OUT;
use crate::decision::{Reading, Rule, Verdict};
use crate::geometry::{BoxTree, Rect};
use crate::parts::chain;
use crate::parts::context::ReadContext;
use crate::parts::ring::TracedRing;

/// A row has at least this many different letters that have no symmetry, all on one line.
const LETTERS: usize = 3;
/// In letter heights: the widest stroke, the widest letter, the widest space, and how far a letter may miss the line.
const STROKE: f64 = 0.25;
const WIDTH: f64 = 2.0;
const SPACE: f64 = 1.3;
const OFF_LINE: f64 = 0.04;
/// The largest dot or comma, in letter heights.
const DOT: f64 = 0.25;
/// A capital is at most this many times as high as a small letter.
const CAPITAL: f64 = 1.7;
/// The edge of an L turns through this much before its last corner. That of a slot with slanting ends turns less.
const BAY_TURNING: f64 = 2.45 * std::f64::consts::PI;
/// The highest letter of a caption, also as a share of the largest part.
const CAPTION_MM: f64 = 20.0;
const CAPTION_SHARE: f64 = 0.15;
/// Letters whose areas differ by less than this share may be the same shape.
const SAME_AREA: f64 = 0.01;

pub const RULE: Rule<Operation> = Rule {
    name: "lettering",
    question: "Are these letters cut through, or engraved?",
    readings: &[
        Reading { value: Operation::Cut, name: "cut", label: "Cut out {}", done: "cut out {}" },
        Reading { value: Operation::Engrave, name: "engrave", label: "Engrave {}", done: "engraved {}" },
        Reading { value: Operation::LeftOut, name: "left-out", label: "Leave out {}", done: "left out {}" },
    ],
};

/// `row` has the rings of its letters.
pub fn judge(row: &[usize], evidence: Evidence) -> Verdict<Operation> {
    match row.iter().any(|letter| !evidence.tree.children[*letter].is_empty()) {
        true => Verdict::new(Operation::Engrave, TAKEN_FOR_ENGRAVING, "the insides of its letters would fall out"),
        false => Verdict::new(Operation::Cut, MAYBE_ENGRAVED, "it is drawn like the holes, although it may be a label"),
    }
}

/// For a row that lies beside the parts, and is as small as [`may_be_caption`] asks.
pub const CAPTION: Verdict<Operation> =
    Verdict::new(Operation::LeftOut, SHAPE_LEFT_OUT, "it looks like a caption beside the parts");

/// The letters of a sign are parts, and are larger.
pub fn may_be_caption(ring: &TracedRing, largest: &TracedRing, context: &ReadContext) -> bool {
    let size = |ring: &TracedRing| ring.bounds.size().max_side();
    size(ring) <= context.millimetres(CAPTION_MM).min(CAPTION_SHARE * size(largest))
}

/// The level and the upright rows of letters among `rings`, which are in rising order.
pub fn rows(mut rings: Vec<usize>, evidence: Evidence) -> Vec<Vec<usize>> {
    rings.retain(|ring| evidence.tree.roles[*ring].or(evidence.answered_role_of_ring(*ring)).is_none());
    let mut rows = Vec::new();
    for axis in [Axis::Horizontal, Axis::Vertical] {
        if rings.len() >= LETTERS {
            let found = rows_along(axis, &rings, evidence);
            rings.retain(|ring| found.iter().all(|row| row.binary_search(ring).is_err()));
            rows.extend(found);
        }
    }
    rows
}

struct Letter {
    ring: usize,
    /// With x along the row.
    bounds: Rect,
}

fn rows_along(axis: Axis, rings: &[usize], evidence: Evidence) -> Vec<Vec<usize>> {
    let tree = evidence.tree;
    let letter = |&ring: &usize| {
        let Rect { x0, y0, x1, y1 } = tree.rings[ring].bounds;
        let bounds = if axis == Axis::Horizontal { Rect::new(x0, y0, x1, y1) } else { Rect::new(y0, x0, y1, x1) };
        let insides = || tree.children[ring].iter().map(|inside| &tree.rings[*inside]);
        let area = tree.rings[ring].area - insides().map(|inside| inside.area).sum::<f64>();
        let length: f64 = insides().chain([&tree.rings[ring]]).map(|ring| chain::length(&ring.strokes)).sum();
        let is_letter = 2.0 * area / length <= STROKE * bounds.height() && bounds.width() <= WIDTH * bounds.height();
        is_letter.then_some(Letter { ring, bounds })
    };
    let letters: Vec<_> = rings.iter().filter_map(letter).collect();
    let boxes = BoxTree::new(letters.iter().map(|letter| letter.bounds));
    let mut neighbours = UnionFind::new(letters.len());
    for (index, Letter { bounds, .. }) in letters.iter().enumerate() {
        let middle = bounds.center().y;
        boxes.each(Rect::new(bounds.x1, middle, bounds.x1 + SPACE * bounds.height(), middle), |other| {
            let ratio = letters[other].bounds.height() / bounds.height();
            if ratio.max(1.0 / ratio) <= CAPITAL {
                neighbours.union(index, other);
            }
        });
    }
    let mut rows = BTreeMap::<_, Vec<_>>::new();
    letters
        .iter()
        .enumerate()
        .for_each(|(index, letter)| rows.entry(neighbours.find_mut(index)).or_default().push(letter));
    let words = rows.into_values().filter(|row| row.len() >= LETTERS && is_word(row, evidence));
    let with_dots = |row: Vec<&Letter>| {
        let mut all: Vec<_> = row.iter().map(|letter| letter.ring).collect();
        let bounds =
            all.iter().map(|ring| tree.rings[*ring].bounds).reduce(|all, next| all.union(next)).unwrap_or_default();
        let dot = DOT * row[0].bounds.height();
        tree.boxes.each(bounds.inflate(dot / 2.0, dot / 2.0), |ring| {
            all.extend(
                (tree.rings[ring].bounds.size().max_side() <= dot && rings.binary_search(&ring).is_ok())
                    .then_some(ring),
            );
        });
        all.sort_unstable();
        all.dedup();
        all
    };
    words.map(with_dots).collect()
}

/// The letters come from the largest to the smallest. The row may stand on its head.
fn is_word(row: &[&Letter], evidence: Evidence) -> bool {
    let ring = |letter: &Letter| &evidence.tree.rings[letter.ring];
    let mut kinds = row.to_vec();
    kinds.dedup_by(|next, kept| ring(next).area >= (1.0 - SAME_AREA) * ring(kept).area);
    let has_bays = |letter: &Letter| {
        chain::turning(&ring(letter).strokes) >= BAY_TURNING || !evidence.tree.children[letter.ring].is_empty()
    };
    kinds.retain(|letter| has_bays(letter) && !ring(letter).is_symmetric());
    let is_line = |letter: &Letter, edge: fn(&Rect) -> f64| {
        let is_on =
            |other: &&&Letter| (edge(&other.bounds) - edge(&letter.bounds)).abs() <= OFF_LINE * letter.bounds.height();
        let count = kinds.iter().filter(is_on).count();
        count >= LETTERS && 2 * count > kinds.len()
    };
    kinds.iter().any(|letter| is_line(letter, Rect::min_y) || is_line(letter, Rect::max_y))
}
