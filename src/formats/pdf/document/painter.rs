//! Puts what a page paints onto a canvas, and counts what does not show.

use std::sync::Arc;

use kurbo::{Affine, BezPath, PathSeg, Shape};

use super::arcs::{self, OpenEnds};
use super::layers::Layer;
use super::state::{Coat, State};
use super::text::TextLine;
use crate::finding::Finding;
use crate::formats::canvas::{CAPITAL_HEIGHT, Canvas, stroked};
use crate::formats::output::colour_of;
use crate::formats::skipped::Skipped;
use crate::formats::{ReadOptions, limits};
use crate::geometry::{Point, Rect};
use crate::parts::{self, Colour, Curve, Paint, Piece, Style, Text};

const WHITE: Colour = Colour::Rgb([255; 3]);

#[derive(Clone, Copy, PartialEq)]
pub enum Painting {
    Stroke,
    Fill,
    Both,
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
    pub images: usize,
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
            images: 0,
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
        let stroke = Some(&state.stroke).filter(|coat| painting != Painting::Fill && coat.shows());
        let fill = Some(&state.fill).filter(|coat| painting != Painting::Stroke && coat.shows());
        let Some(style) = self.style("path", stroke.or(fill), layer) else { return Ok(()) };
        let stroke_width = stroke.map(|_| state.line_width.abs() * state.map.determinant().abs().sqrt());
        let mut shown = Shown {
            style: Style { dashed: state.is_dashed && stroke.is_some(), ..style },
            paint: Paint { fill: fill.map(|coat| colour_of(coat.rgb)), stroke_width, element },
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

    pub fn image(&mut self, layer: &Layer) -> Result<(), Finding> {
        self.count()?;
        self.images += usize::from(layer.is_shown);
        self.skipped.add("image");
        Ok(())
    }

    /// `None` for what does not show, which is counted as one of `kind`.
    pub fn style(&mut self, kind: &str, coat: Option<&Coat>, layer: &Layer) -> Option<Style> {
        match coat {
            _ if !layer.is_shown => self.skipped.add(format!("on switched-off layer {}", layer.name)),
            None => self.skipped.add(format!("invisible {kind}")),
            Some(coat) => {
                let layer = self.layer_name(coat, layer);
                return Some(Style { layer, colour: colour_of(coat.rgb), dashed: false });
            }
        }
        None
    }

    /// All that the page drew, with these lines of text.
    pub fn finish_page(&mut self, lines: Vec<TextLine>) -> Result<Piece, Finding> {
        self.draw_last()?;
        self.is_blank = true;
        for TextLine { map, content, width, style, is_legible } in lines {
            let content = content.split_whitespace().collect::<Vec<_>>().join(" ");
            if !is_legible {
                self.skipped.add("text whose font does not name its characters");
            } else if !content.is_empty() {
                let text = Text { content, position: Point::ZERO, height: CAPITAL_HEIGHT, rotation: 0.0, style };
                self.canvas.text(text, width, map)?;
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
        let window = state.clip.as_ref()?.bounds.inflate(slack, slack);
        let bounds = Some(shown.path.bounding_box()).filter(|bounds| bounds.overlaps(self.page))?;
        (!window.contains_rect(bounds.intersect(self.page)) && !shown.is_paper()).then(|| bounds.center())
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
        self.paint.fill == Some(WHITE)
            && self.paint.stroke_width.is_none()
            && self.path.elements().len() <= 6
            && self.path.area().abs() >= 0.999 * self.path.bounding_box().area()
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
