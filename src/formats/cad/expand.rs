//! Draws entities onto a canvas: blocks expanded, styles resolved, and what is not drawn counted.

use std::collections::BTreeMap;

use kurbo::Affine;

use super::expansion_limit::ExpansionLimit;
use super::flatness::Flatness;
use super::{
    ColourSource, Document, Entity, EntityKind, EntityStyle, Insert, Layer, PlaneCurves, StoredPoint, hatch, key,
    shapes,
};
use crate::finding::{Code, Finding};
use crate::formats::ReadOptions;
use crate::formats::canvas::{Canvas, stroked};
use crate::formats::skipped::Skipped;
use crate::geometry::{Point, Vec2};
use crate::parts::{Curve, Dimension, Paint, Piece, Style, Text};

const SPLINE_GUESSED: Code = Code::doubt("spline-guessed");
/// Entities that are not read, and can be a part or a hole.
const UNREAD_GEOMETRY: [&str; 10] = [
    "REGION",
    "3DSOLID",
    "BODY",
    "SURFACE",
    "PLANESURFACE",
    "MESH",
    "3DFACE",
    "MPOLYGON",
    "MLINE",
    shapes::ARC_OR_CIRCLE,
];

pub struct Expander<'a> {
    pub skipped: Skipped,
    pub findings: Vec<Finding>,
    /// The points of the last piece, in the job's coordinates.
    pub points: Vec<(StoredPoint, Style)>,
    pub dimensions: Vec<Dimension>,
    document: &'a Document,
    canvas: Canvas,
    hatches: Vec<(&'a PlaneCurves, Affine, Style)>,
    limit: ExpansionLimit<'a>,
    flatness: Flatness,
    /// The places of the splines about which each guess was made.
    guesses: BTreeMap<&'static str, Vec<Point>>,
}

/// What an entity takes from the insert that it is drawn through.
#[derive(Clone)]
struct Context<'a> {
    map: Affine,
    tilted: bool,
    /// The insert's style and its layer. `None` outside any block.
    inherited: Option<(Style, Option<&'a Layer>)>,
}

impl Context<'_> {
    fn scale(&self) -> f64 {
        self.map.determinant().abs().sqrt()
    }
}

impl<'a> Expander<'a> {
    pub fn new(document: &'a Document, options: &ReadOptions) -> Self {
        Self {
            skipped: Skipped::default(),
            findings: Vec::new(),
            document,
            canvas: Canvas::new(options),
            hatches: Vec::new(),
            limit: ExpansionLimit::new(document),
            flatness: Flatness::default(),
            points: Vec::new(),
            dimensions: Vec::new(),
            guesses: BTreeMap::new(),
        }
    }

    /// What the entities draw. `map` leads to the job's coordinates.
    pub fn piece(&mut self, entities: &'a [Entity], map: Affine) -> Result<Piece, Finding> {
        self.limit.admit(entities)?;
        self.points.clear();
        self.draw(entities, &Context { map, tilted: false, inherited: None })?;
        let mut piece = self.canvas.take();

        let mut hatches = Vec::new();
        for (figure, map, style) in std::mem::take(&mut self.hatches) {
            let paint = Paint {
                fill: Some(style.colour),
                stroke_width: None,
                element: Some(hatches.len()),
                ..Paint::default()
            };
            let like = Curve { paint, ..stroked(style) };
            figure.chains.iter().try_for_each(|chain| self.canvas.chain(chain, map, &like))?;
            hatches.push(self.canvas.take().curves);
        }
        hatch::adopt(hatches, &mut piece.curves, self.canvas.tolerance, &mut self.skipped, &mut self.findings);
        Ok(piece)
    }

    /// The findings about everything that was drawn.
    pub fn finish(mut self, has_curves: bool) -> Result<Vec<Finding>, Finding> {
        self.findings.extend(self.flatness.findings(self.canvas.tolerance)?);
        for (guess, places) in self.guesses {
            let doubt = Finding::new(SPLINE_GUESSED, format!("a spline {guess}")).with_places(places);
            self.findings.push(doubt.with_cure("check its shape, or convert it to a polyline"));
        }
        self.findings.extend(self.skipped.findings(has_curves)?);
        Ok(self.findings)
    }

    fn draw(&mut self, entities: &'a [Entity], context: &Context<'a>) -> Result<(), Finding> {
        for Entity { own_style, shape } in entities {
            let (style, layer) = self.resolve(own_style, context);
            // Switching off an insert's layer hides only what inherits that layer; freezing it hides everything.
            let is_off = layer.is_some_and(|layer| layer.off) && !matches!(shape, EntityKind::Insert(_));
            match shape {
                _ if layer.is_some_and(|layer| layer.frozen) => {
                    self.skipped.add(format!("on frozen layer {}", style.layer))
                }
                _ if is_off => self.skipped.add(format!("on switched-off layer {}", style.layer)),
                _ if own_style.invisible => self.skipped.add("marked invisible"),
                EntityKind::Curves(figure) => {
                    let (map, like) = (self.place(figure, context), stroked(style));
                    figure.chains.iter().try_for_each(|chain| self.canvas.chain(chain, map, &like))?;
                }
                EntityKind::Hatch(figure) => {
                    let map = self.place(figure, context);
                    self.hatches.push((figure, map, style));
                }
                EntityKind::Point(point) => {
                    let (at, scale) = (context.map * point.at, context.scale());
                    let direction =
                        point.direction.map(|direction| (context.map * (point.at + direction) - at).normalize());
                    self.canvas.point(at, &style)?;
                    self.points.push((
                        StoredPoint { at, z: point.z * scale, thickness: point.thickness * scale, direction },
                        style,
                    ));
                }
                EntityKind::Upright(place, length) => {
                    self.flatness.uprights.push((context.map * *place, length * context.scale()));
                    self.skipped.add("running along the z axis");
                }
                EntityKind::Text(lines, plane) => {
                    for line in lines {
                        let (content, rotation) = (line.content.clone(), line.rotation.to_degrees());
                        let text =
                            Text { content, position: line.start, height: line.height, rotation, style: style.clone() };
                        self.canvas.text(text, line.width(), context.map * *plane)?;
                    }
                }
                EntityKind::Insert(insert) => {
                    self.insert(insert, Context { inherited: Some((style, layer)), ..*context })?
                }
                EntityKind::Dimension(stored) => {
                    let (length, at) = (stored.length.unwrap_or(0.0) * context.scale(), context.map * stored.at);
                    let text = self.document.shown_text(stored).filter(|_| length.is_normal() && at.is_finite());
                    self.dimensions.extend(text.map(|text| Dimension { text, length, at }));
                    self.skipped.add("DIMENSION");
                }
                EntityKind::Other(kind) if UNREAD_GEOMETRY.contains(&&**kind) => self.skipped.add_geometry(kind),
                EntityKind::Other(kind) => self.skipped.add(kind),
            }
        }
        Ok(())
    }

    /// The map from a figure's plane, having counted the figure as flat or not.
    fn place(&mut self, figure: &PlaneCurves, context: &Context) -> Affine {
        let foreshortening = figure.foreshortening * context.scale();
        if let Some(guess) = figure.guess {
            self.guesses
                .entry(guess)
                .or_default()
                .extend(figure.chains[0].first().map(|edge| context.map * edge.start()));
        }
        self.flatness.curves += 1;
        self.flatness.sloping += usize::from(context.tilted || foreshortening > self.canvas.tolerance);
        context.map * figure.plane
    }

    fn insert(&mut self, insert: &Insert, mut context: Context<'a>) -> Result<(), Finding> {
        let Some(block) = self.document.blocks.get(&key(&insert.block)).filter(|block| !block.external) else {
            self.skipped.add_geometry(format!("INSERT of {} (its content is not in this file)", insert.block));
            return Ok(());
        };
        if insert.scale.x == 0.0 || insert.scale.y == 0.0 {
            self.skipped.add(format!("INSERT of {} (its scale is 0)", insert.block));
            return Ok(());
        }
        context.tilted |= shapes::is_tilted(insert.normal);
        let [x, y, elevation] = insert.position;
        let placed = context.map
            * shapes::plane(insert.normal, elevation)
            * Affine::translate((x, y))
            * Affine::rotate(insert.rotation);
        let scaled =
            Affine::scale_non_uniform(insert.scale.x, insert.scale.y) * Affine::translate(Point::ZERO - block.base);
        for (row, column) in (0..insert.rows).flat_map(|row| (0..insert.columns).map(move |column| (row, column))) {
            let step = Vec2::new(column as f64 * insert.spacing.x, row as f64 * insert.spacing.y);
            context.map = placed * Affine::translate(step) * scaled;
            self.draw(&block.entities, &context)?;
        }
        Ok(())
    }

    /// The style in which an entity shows, and the layer that it counts as being on.
    fn resolve(&self, own_style: &EntityStyle, context: &Context<'a>) -> (Style, Option<&'a Layer>) {
        let (name, layer) = match &context.inherited {
            Some((style, layer)) if &*own_style.layer == "0" => (&style.layer, *layer),
            _ => {
                let layer = self.document.layers.get(&key(&own_style.layer));
                (layer.map_or(&own_style.layer, |layer| &layer.name), layer)
            }
        };
        let block = context.inherited.as_ref().map(|(style, _)| style);
        let colour = match own_style.colour {
            ColourSource::Own(colour) => Some(colour),
            ColourSource::ByLayer => layer.map(|layer| layer.colour),
            ColourSource::ByBlock => block.map(|style| style.colour),
        };
        let dashed = match key(&own_style.line_type).as_str() {
            "" | "BYLAYER" => layer.is_some_and(|layer| self.document.is_dashed(&layer.line_type)),
            "BYBLOCK" => block.is_some_and(|style| style.dashed),
            name => self.document.is_dashed(name),
        };
        (Style { layer: name.clone(), colour: colour.unwrap_or_default(), dashed, in_artwork: false }, layer)
    }
}
