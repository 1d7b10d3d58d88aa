//! Puts what a page paints onto a canvas, and counts what does not show.

use std::rc::Rc;
use std::sync::Arc;

use itertools::Itertools;
use kurbo::{Affine, BezPath, PathSeg, Shape};

use super::arcs::{self, OpenEnds};
use super::layers::Layer;
use super::state::{Clip, Coat, State, chords, is_rectangle};
use super::text::TextLine;
use crate::cutting::output::colour_of;
use crate::finding::Finding;
use crate::formats::canvas::{Canvas, stroked};
use crate::formats::skipped::Skipped;
use crate::formats::{ReadOptions, limits};
use crate::geometry::{Contour, Point, Rect, Vec2};
use crate::parts::{self, Colour, Curve, FillRule, Image, ImageFile, Paint, Piece, Style, TextArt, TextRun};

/// How far the chords of a clip may lie from its curves, as a share of its size.
const CHORD_SHARE: f64 = 5e-4;
const WHITE: Colour = Colour::Rgb([255; 3]);

#[derive(Clone, Copy, PartialEq)]
pub enum Painting {
    Stroke,
    Fill(FillRule),
    Both(FillRule),
}

/// A painted path, in the job's coordinates.
struct Shown {
    path: BezPath,
    style: Style,
    paint: Paint,
}

pub struct Painter<'a> {
    pub skipped: Skipped,
    /// The places of the shapes that reach beyond their clip.
    pub clipped: Vec<Point>,
    pub page: Rect,
    options: ReadOptions<'a>,
    canvas: Canvas,
    /// The last shape of the page. It waits, because many programs write a shape's stroke after its fill, apart.
    last: Option<Shown>,
    /// Nothing is drawn on the page yet.
    is_blank: bool,
    elements: usize,
}

impl<'a> Painter<'a> {
    pub fn new(options: &ReadOptions<'a>) -> Self {
        Self {
            skipped: Skipped::default(),
            clipped: Vec::new(),
            page: Rect::ZERO,
            options: *options,
            canvas: Canvas::new(options),
            last: None,
            is_blank: true,
            elements: 0,
        }
    }

    /// Holds the file to the limit on entities, and gives the next one its number.
    pub fn count(&mut self) -> Result<usize, Finding> {
        self.elements += 1;
        limits::ENTITIES.check(self.elements).map(|()| self.elements)
    }

    /// `path` is in the job's coordinates.
    pub fn path(&mut self, path: BezPath, painting: Painting, state: &State, layer: &Layer) -> Result<(), Finding> {
        let element = Some(self.count()?);
        let stroke = Some(&state.stroke).filter(|coat| !matches!(painting, Painting::Fill(_)) && coat.shows());
        let fill = Some(&state.fill).filter(|coat| painting != Painting::Stroke && coat.shows());
        let Some(style) = self.style("path", stroke.or(fill), layer) else { return Ok(()) };
        let stroke_width = stroke.map(|_| state.line_width.abs() * state.map.determinant().abs().sqrt());
        let fill_rule = match painting {
            Painting::Fill(rule) | Painting::Both(rule) => rule,
            Painting::Stroke => FillRule::default(),
        };
        let mut shown = Shown {
            style: Style { dashed: state.is_dashed && stroke.is_some(), ..style },
            paint: Paint { fill: fill.map(|coat| colour_of(coat.rgb)), fill_rule, stroke_width, element },
            path,
        };
        let tolerance = self.canvas.tolerance;
        match self.last.take_if(|last| last.is_fill_of(&shown, tolerance)) {
            Some(filled) => shown.paint = Paint { stroke_width, ..filled.paint },
            None => self.clipped.extend(self.clipped_place(&shown, state)),
        }
        self.draw_last()?;
        self.last = Some(shown);
        Ok(())
    }

    pub fn image(&mut self, file: Option<Arc<ImageFile>>, style: Style, state: &State) -> Result<(), Finding> {
        let element = self.count()?;
        let map = state.map * Affine::FLIP_Y.then_translate(Vec2::new(0.0, 1.0));
        let mut image = Image { map, file, windows: Vec::new(), style };
        if let Some(clip) = &state.clip {
            let mut scratch = Canvas::new(&self.options);
            let like = stroked(Style::default());
            for chain in arcs::chains(&clip.path, OpenEnds::Closed, scratch.tolerance) {
                scratch.chain(&chain, Affine::IDENTITY, &like)?;
            }
            // Of the clips further out, only their bounds are known.
            let slack = self.canvas.tolerance;
            if !clip.bounds.inflate(slack, slack).contains_rect(image.bounds()) {
                image.windows.push(vec![Contour::rectangle(clip.bounds).into()]);
            }
            if !is_rectangle(&clip.path) {
                image.windows.push(scratch.take().curves.into_iter().map(|curve| curve.path).collect());
            }
        }
        self.draw_last()?;
        self.is_blank = false;
        if map.determinant().is_normal() { self.canvas.image(element, image) } else { Ok(()) }
    }

    /// `None` for what does not show, which is counted as one of `kind`.
    pub fn style(&mut self, kind: &str, coat: Option<&Coat>, layer: &Layer) -> Option<Style> {
        match coat {
            _ if !layer.is_shown => self.skipped.add(format!("on switched-off layer {}", layer.name)),
            None => self.skipped.add(format!("invisible {kind}")),
            Some(coat) => {
                let layer = self.layer_name(coat, layer);
                return Some(Style { layer, colour: colour_of(coat.rgb), ..Style::default() });
            }
        }
        None
    }

    /// All that the page drew, with these lines of text.
    pub fn finish_page(&mut self, lines: Vec<TextLine>) -> Result<Piece, Finding> {
        self.draw_last()?;
        self.is_blank = true;
        for TextLine { map, content, width, pen, element, is_legible } in lines {
            let content = content.split_whitespace().join(" ");
            if !is_legible {
                self.skipped.add("text whose font does not name its characters");
            } else if !content.is_empty() {
                let colour = Some(pen.style.colour);
                let [fill, stroke] = if pen.is_hollow { [None, colour] } else { [colour, None] };
                let run = TextRun {
                    content,
                    font: pen.font,
                    size: 1.0,
                    letter_spacing: 0.0,
                    shift: Vec2::ZERO,
                    fill,
                    stroke,
                };
                let map = map * Affine::FLIP_Y;
                let art = TextArt { map, anchor: 0.0, width, is_measured: true, runs: vec![run], mark: Point::ZERO };
                self.canvas.typeset(element, art, pen.style)?;
            }
        }
        Ok(self.canvas.take())
    }

    /// A spot colour says more about a line than its layer does, unless the layer's name gives it a role.
    fn layer_name(&self, coat: &Coat, layer: &Layer) -> Arc<str> {
        coat.space
            .ink()
            .filter(|_| !parts::names_a_role(&layer.name, self.options.input))
            .unwrap_or(&layer.name)
            .clone()
    }

    /// Programs clip to the page as a matter of course, so only what a clip hides on the page counts.
    fn clipped_place(&self, shown: &Shown, state: &State) -> Option<Point> {
        let slack = self.options.input.join_tolerance(self.options.unit) + shown.paint.stroke_width.unwrap_or(0.0);
        let bounds =
            Some(shown.path.bounding_box()).filter(|bounds| bounds.overlaps(self.page) && !shown.is_paper())?;
        let is_hidden_by = |clip: &Rc<Clip>| {
            let is_filled = shown.paint.fill.is_some();
            let ends = if is_filled { OpenEnds::Closed } else { OpenEnds::Kept };
            let edge = if clip.windows.is_empty() { Vec::new() } else { chords(&shown.path, ends) };
            // Chords cut the corners of a large curve, and the clip's may cut them elsewhere.
            let play = slack + CHORD_SHARE * clip.bounds.size().max_side();
            !clip.bounds.inflate(slack, slack).contains_rect(bounds.intersect(self.page))
                || clip
                    .windows
                    .iter()
                    .any(|window| window.hides_some_of(&edge, play) || (is_filled && window.runs_through(&edge, play)))
        };
        (state.is_masked || state.is_masked_from_outside || state.clip.as_ref().is_some_and(is_hidden_by))
            .then(|| bounds.center())
    }

    fn draw_last(&mut self) -> Result<(), Finding> {
        let Some(shown) = self.last.take() else { return Ok(()) };
        if self.is_blank && shown.is_paper() {
            self.skipped.add("white background");
            return Ok(());
        }
        self.is_blank = false;
        let ends = if shown.paint.stroke_width.is_some() { OpenEnds::Kept } else { OpenEnds::Closed };
        let like = Curve { paint: shown.paint, ..stroked(shown.style) };
        let chains = arcs::chains(&shown.path, ends, self.canvas.tolerance);
        if chains.is_empty() {
            self.skipped.add("empty path");
        }
        chains.iter().try_for_each(|chain| self.canvas.chain(chain, Affine::IDENTITY, &like))
    }
}

impl Shown {
    /// Whether it is a white rectangle with no stroke, as programs lay behind a drawing.
    fn is_paper(&self) -> bool {
        self.paint.fill == Some(WHITE) && self.paint.stroke_width.is_none() && is_rectangle(&self.path)
    }

    /// Whether this is only a fill, and `next` only a stroke of the same path.
    fn is_fill_of(&self, next: &Self, tolerance: f64) -> bool {
        let corners = |path: &BezPath| {
            let points = |piece: PathSeg| {
                let curve = piece.to_cubic();
                [curve.p0, curve.p1, curve.p2, curve.p3]
            };
            Vec::from_iter(path.segments().flat_map(points))
        };
        self.paint.stroke_width.is_none() && next.paint.fill.is_none() && {
            let [own, other] = [&self.path, &next.path].map(corners);
            own.len() == other.len() && own.iter().zip(other).all(|(own, other)| own.distance(other) <= tolerance)
        }
    }
}
