//! Counts what each colour or layer draws, over the whole drawing.

use std::sync::Arc;

use indexmap::IndexMap;

use super::evidence::Evidence;
use super::sheet::PartSigns;
use crate::geometry::{Point, Vec2};
use crate::parts::chain::{self, CurveSpan};
use crate::parts::context::ReadContext;
use crate::parts::ring::RingSide;
use crate::parts::{Colour, Style, layers};

/// Lettering has at least this share of its length in open lines, if it is not drawn in outline.
const OPEN_SHARE: f64 = 0.2;
/// The lines of a hinge and bend lines run one way by more than this share. Those of letters run all ways.
const ONE_WAY: f64 = 0.7;
/// No stroke of a letter is longer than this, or than so many times the largest closed letter.
const LETTER_STROKE_MM: f64 = 15.0;
const LETTER_STROKE_RATIO: f64 = 3.0;
/// Among open strokes, contours under this size are dots and the insides of letters, whatever their shape.
const DOT_MM: f64 = 3.0;
/// A word has at least this many contours.
const LETTERS: usize = 4;
/// Lettering has an inside to at least one in so many contours. An ornament that is cut may have a stray island or two.
const LETTERS_PER_COUNTER: usize = 10;
/// A contour with more in it than this is no letter, but a part in a window.
const MOST_COUNTERS: usize = 3;
/// A contour up to this share of another's area lies on it wherever it crosses it.
const SMALL_SHARE: f64 = 0.25;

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
    pub own: usize,
    pub own_holes: usize,
    pub outline_area: f64,
    /// The longest side among its outlines, and among its inner rings.
    pub largest_outline: f64,
    pub largest_inner: f64,
    /// A point on each of its outlines that has no symmetry, as letters have none.
    pub irregular: Vec<Point>,
    /// The circles round another pen's holes. They are marks in any pen.
    pub rims: usize,
    /// A point on each other ring that lies in another pen's outline. The counts below are of these.
    pub inner: Vec<Point>,
    symmetric: usize,
    pub round: usize,
    /// On the layer of the ring round it, or else on one whose name speaks of a cut or of artwork.
    pub on_parts_layer: usize,
    pub named_cut: usize,
    pub named_artwork: usize,
    /// It is a fill with no stroke: a white one, or one of any other colour.
    pub blank: usize,
    pub shaded: usize,
    /// It crosses another pen's contour.
    pub crossing: usize,
    /// Engraving lies in it, or holes in the outline's pen do.
    pub holding: usize,
    /// It lies in one of this pen, as the inside of a letter does.
    counters: usize,
    /// It crosses itself, or meets another of this pen.
    tangled: usize,
    length: f64,
    pub open_length: f64,
    longest_open: f64,
    /// The open strokes added up with their angles doubled, so that those which run one way do not cancel.
    open_direction: Vec2,
}

/// In the order of their largest rings. Inner rings that are already judged do not count.
pub fn survey(
    evidence: Evidence,
    pen_of: fn(&Style) -> PenGroup,
    is_frame: &[bool],
    is_judged: &[bool],
    context: &ReadContext,
) -> Vec<(PenGroup, Drawn)> {
    let tree = evidence.tree;
    let pen = |ring: usize| pen_of(evidence.style_of_ring(ring));
    let mut crossed = vec![None; tree.rings.len()];
    let mut meets_own_pen = vec![false; tree.rings.len()];
    for meeting in &tree.meetings {
        let [large, small] = meeting.rings;
        if pen(large) == pen(small) {
            meets_own_pen[small] = true;
        } else if meeting.is_crossing && crossed[small].is_none() && !is_frame[large] {
            crossed[small] = lies_on(small, large, evidence, context).then_some(large);
        }
    }
    let signs = PartSigns::of_marks(evidence);
    let mut pens = IndexMap::<PenGroup, Drawn>::new();
    let mut outline_of: Vec<_> = (0..tree.rings.len()).collect();
    for (index, ring) in tree.rings.iter().enumerate().filter(|(index, _)| !is_frame[*index]) {
        let drawn = pens.entry(pen(index)).or_default();
        drawn.length += chain::length(&ring.strokes);
        let host = tree.parents[index].filter(|parent| !is_frame[*parent]).or(crossed[index]);
        outline_of[index] = host.map_or(index, |host| outline_of[host]);
        let children = &tree.children[index];
        let is_recess = ring.is_circle() && matches!(children[..], [only] if tree.rings[only].is_circle());
        match host {
            None => {
                drawn.own += 1;
                drawn.outline_area += ring.area;
                drawn.largest_outline = drawn.largest_outline.max(ring.bounds.size().max_side());
                drawn.irregular.extend((!is_judged[ring.curve] && !ring.is_symmetric()).then(|| ring.place()));
            }
            Some(_) if pen(outline_of[index]) == pen(index) => {
                drawn.own += 1;
                drawn.own_holes += 1;
            }
            Some(_) if is_judged[ring.curve] => {}
            Some(_) if is_recess => drawn.rims += usize::from(pen(children[0]) != pen(index)),
            Some(host) => {
                drawn.add_inner(index, host, evidence);
                drawn.crossing += usize::from(crossed[index].is_some());
                drawn.tangled += usize::from(ring.crossing.is_some() || meets_own_pen[index]);
                let is_in_letter = pen(host) == pen(index)
                    && !tree.rings[host].is_circle()
                    && tree.children[host].len() <= MOST_COUNTERS;
                drawn.counters += usize::from(is_in_letter && children.is_empty());
                let is_hole = |child: &usize| pen(*child) == pen(outline_of[index]) && evidence.looks_like_hole(*child);
                drawn.holding += usize::from(
                    2 * children.iter().filter(|child| is_hole(child)).count() > children.len() || signs.are_in(ring),
                );
            }
        }
    }
    for stroke in evidence.open {
        if let Some(drawn) = pens.get_mut(&pen_of(evidence.style_of(stroke))) {
            drawn.add_open(stroke);
        }
    }
    pens.into_iter().collect()
}

/// For two rings that cross. Parts that overlap by a kerf only lie beside each other.
fn lies_on(small: usize, large: usize, evidence: Evidence, context: &ReadContext) -> bool {
    let [small, large] = [small, large].map(|ring| &evidence.tree.rings[ring]);
    let is_deep = |stroke: &CurveSpan| large.side(stroke.middle(), 2.0 * context.kerf()) == RingSide::Inside;
    large.boundary.encloses(small.bounds.center())
        || (small.area <= SMALL_SHARE * large.area && small.strokes.iter().any(is_deep))
}

impl Drawn {
    fn add_inner(&mut self, index: usize, host: usize, evidence: Evidence) {
        let ring = &evidence.tree.rings[index];
        self.inner.push(ring.place());
        self.largest_inner = self.largest_inner.max(ring.bounds.size().max_side());
        self.round += usize::from(ring.is_circle());
        self.symmetric += usize::from(ring.is_symmetric());
        let paint = evidence.piece.curves[ring.curve].paint;
        let fill = paint.fill.filter(|_| paint.stroke_width.is_none());
        self.blank += usize::from(fill.is_some_and(Colour::is_white));
        self.shaded += usize::from(fill.is_some_and(|fill| !fill.is_white()));
        let mut hosts = std::iter::successors(Some(host), |host| evidence.tree.parents[*host]);
        let layer = &evidence.style_of_ring(index).layer;
        self.on_parts_layer += usize::from(evidence.style_of_ring(host).layer == *layer);
        // A name that the outline shares tells nothing about what lies in it.
        if hosts.any(|host| evidence.style_of_ring(host).layer != *layer) {
            self.named_cut += usize::from(layers::says_cut(layer) || layers::says_holes(layer));
            self.named_artwork += usize::from(layers::says_artwork(layer));
        }
    }

    fn add_open(&mut self, stroke: &CurveSpan) {
        let length = stroke.span.segment.length();
        self.open_length += length;
        self.longest_open = self.longest_open.max(length);
        self.open_direction += Vec2::from_angle(2.0 * (stroke.end() - stroke.start()).atan2()) * length;
    }

    /// A point on each contour that the verdict is about.
    pub fn places(&self) -> &[Point] {
        if self.inner.is_empty() { &self.irregular } else { &self.inner }
    }

    pub fn looks_like_holes(&self) -> bool {
        2 * self.symmetric > self.inner.len()
    }

    fn has_open_lines(&self) -> bool {
        self.open_length >= OPEN_SHARE * (self.length + self.open_length)
    }

    pub fn is_mostly_open(&self) -> bool {
        self.open_length > self.length
    }

    /// As the digits 0 and 8 have, which are as symmetric as holes.
    pub fn has_many_counters(&self) -> bool {
        3 * self.counters >= self.inner.len() && self.round < self.inner.len()
    }

    /// It draws what holes do not: open lines, or contours that cross, touch or lie in each other.
    pub fn looks_like_artwork(&self) -> bool {
        self.has_open_lines() || self.crossing + self.counters > 0 || 4 * self.tangled >= self.inner.len().max(1)
    }

    /// Short strokes that run all ways, or irregular contours with insides that a cut would drop.
    pub fn is_plainly_lettering(&self, context: &ReadContext) -> bool {
        let longest = context.millimetres(LETTER_STROKE_MM).max(LETTER_STROKE_RATIO * self.largest_inner);
        let is_stroked = self.has_open_lines()
            && self.longest_open <= longest
            && self.open_direction.length() <= ONE_WAY * self.open_length;
        let has_only_dots = self.largest_inner <= context.millimetres(DOT_MM) && self.is_mostly_open();
        let is_outlined = self.inner.len() >= LETTERS && LETTERS_PER_COUNTER * self.counters >= self.inner.len();
        match self.looks_like_holes() {
            true => is_stroked && has_only_dots && self.round < self.inner.len(),
            false => (is_stroked || is_outlined) && 4 * self.round <= self.inner.len(),
        }
    }
}
