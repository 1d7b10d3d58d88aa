//! A part as it is cut: its strokes in order, each on the layer and in the colour that the settings give it.

use std::collections::HashSet;

use super::label_spot::{self, LabelRequest};
use super::output::{
    Anchor, Figure, Form, Lettering, OutputSettings, Purpose, Stroke, can_write, colour_index, in_r12_characters,
    layer_name,
};
use super::starts::in_short_order;
use crate::geometry::{Contour, Path, Point, Shape, Unit, Vec2};
use crate::parts::{Colour, Part, Style};

/// In mm: legible at arm's length.
const LABEL_HEIGHT: f64 = 8.0;

/// A label shrinks to this share of its height before it gives way to the part's number.
const SMALLEST_LABEL: f64 = 0.25;

/// A label's box in capital heights: what is added to its width, and its height with accents and descenders.
const LABEL_PADDING: f64 = 0.6;
const LABEL_BOX_HEIGHT: f64 = 1.8;

/// Distances worked out for each direction of a label: a few milliseconds, and enough to find room on a thin ring.
const LABEL_EFFORT: usize = 300_000;

/// The layer of tool paths, and of the cut that parts the offcut.
pub const CUT_LAYER: &str = "CUT";

/// Gives strokes their layers and colours.
pub struct Styler<'a> {
    settings: &'a OutputSettings,
    /// As R12 spells them: layers that mean something else than a mark, to a CAM program or to nestd's own reader.
    reserved: HashSet<String>,
    /// With source layers kept: each layer, in upper case, with each colour that is cut on it.
    cut: HashSet<(String, u8)>,
}

impl<'a> Styler<'a> {
    pub fn new<'p>(settings: &'a OutputSettings, parts: impl Iterator<Item = &'p Part>) -> Self {
        let defaults = OutputSettings::default();
        let cut_styles = |part: &'p Part| part.styles.iter().chain(part.slits.iter().map(|slit| &slit.style));
        let cut: HashSet<_> = parts.filter(|_| settings.source_layers).flat_map(cut_styles).map(tool).collect();
        let own = [settings, &defaults]
            .into_iter()
            .flat_map(|s| s.cut_layers().into_iter().chain([&*s.label_layer, &s.stock_layer]));
        let numbered = cut.iter().map(|(layer, _)| layer.as_str()).filter(|_| settings.by_layer);
        let reserved = own.chain(numbered).chain([CUT_LAYER]).map(key).collect();
        Self { settings, reserved, cut }
    }

    /// The label, the marks, the slits and holes, then the outline.
    pub fn part(&self, part: &Part, label: Option<Lettering>) -> Figure {
        let shape = &part.shape;
        let paths = part.marks.iter().map(|mark| (&mark.style, Form::from(mark.path.clone())));
        let texts = part.texts.iter().map(|text| (&text.style, Form::from(text)));
        let marks =
            paths.chain(texts).map(|(own, form)| Stroke { purpose: Purpose::Mark, style: self.mark(own), form });
        let slits = part.slits.iter().map(|slit| self.cut(Purpose::Slit, slit.path.clone(), Some(&slit.style)));
        let holes = shape.holes.iter().enumerate();
        let holes = holes.map(|(index, hole)| self.cut(Purpose::Hole, hole.clone().into(), part.styles.get(index + 1)));

        let head = shape.outline.vertices.first().map_or(Point::ZERO, |vertex| vertex.point);
        let mut strokes = Vec::from_iter(label.map(|label| self.label(Form::Lettering(label))));
        strokes.extend(in_short_order(marks.collect(), head));
        strokes.extend(in_short_order(slits.chain(holes).collect(), head));
        strokes.push(self.cut(Purpose::Outline, shape.outline.clone().into(), part.styles.first()));
        Figure { name: part.name.clone(), strokes, artwork: None }
    }

    pub fn label(&self, form: Form) -> Stroke {
        let style = style(&self.settings.label_layer, self.settings.label_colour);
        Stroke { purpose: Purpose::Label, style, form }
    }

    /// `source` is the stroke's style in its drawing.
    pub fn cut(&self, purpose: Purpose, path: Path, source: Option<&Style>) -> Stroke {
        let settings = self.settings;
        let style = match (source.filter(|_| settings.source_layers), purpose) {
            (Some(source), _) => {
                Style { layer: layer_name(&source.layer).into(), colour: source.colour, ..Style::default() }
            }
            (None, Purpose::Hole) => style(&settings.inner_layer, settings.inner_colour),
            (None, Purpose::Slit) => style(settings.cut_layers()[2], settings.inner_colour),
            (None, Purpose::Parting) if !settings.has_one_cut_layer() => style(CUT_LAYER, settings.outer_colour),
            (None, _) => style(&settings.outer_layer, settings.outer_colour),
        };
        Stroke { purpose, style, form: path.into() }
    }

    /// A mark that a CAM program could take for a cut moves to the layer MARK.
    fn mark(&self, source: &Style) -> Style {
        let colour = self.settings.mark_colour.map_or(source.colour, Colour::Index);
        let on = |layer: &str| Style { layer: layer_name(layer).into(), colour, ..source.clone() };
        let mut style = on(self.settings.mark_layer.as_deref().unwrap_or(&source.layer));
        let mut spare = String::from("MARK");
        let is_reserved = |style: &Style| {
            let layer = key(&style.layer);
            // Layers that are cut may end in the number of a pass.
            let stem = layer.trim_end_matches(|character: char| character.is_ascii_digit());
            let names = [&layer, stem.strip_suffix(['_', '-']).unwrap_or(stem)];
            self.settings.mark_layer.is_none() && names.iter().any(|name| self.reserved.contains(*name))
        };
        while is_reserved(&style) || self.cut.contains(&tool(&style)) {
            style = on(&spare);
            spare.push('_');
        }
        style
    }
}

/// Equal for layer names that a CAM program may take for one. Names in another script stay apart.
fn key(layer: &str) -> String {
    let plain = in_r12_characters(layer);
    if plain.bytes().any(|byte| byte.is_ascii_alphabetic()) { plain } else { layer.to_uppercase() }
}

/// What a CAM program chooses its tool by.
fn tool(style: &Style) -> (String, u8) {
    (layer_name(&style.layer).to_uppercase(), colour_index(style.colour))
}

fn style(layer: &str, colour: u8) -> Style {
    Style { layer: layer_name(layer).into(), colour: Colour::Index(colour), ..Style::default() }
}

/// A piece of stock, with its defects.
pub fn stock(shape: &Shape, layer: &str, colour: u8) -> Figure {
    let stroke = |contour: &Contour| Stroke {
        purpose: Purpose::Stock,
        style: style(layer, colour),
        form: Path::from(contour.clone()).into(),
    };
    Figure { name: layer.into(), strokes: shape.contours().map(stroke).collect(), artwork: None }
}

/// The first of `contents` that fits within the material and clear of its text: level, upright or along the longest edge.
pub fn label(part: &Part, contents: &[&str], settings: &OutputSettings, unit: Unit) -> Option<Lettering> {
    let wanted = settings.label_height.unwrap_or(LABEL_HEIGHT / unit.millimetres());
    let (shape, taken) = (&part.shape, Vec::from_iter(part.texts.iter().map(|text| Lettering::from(text).extent())));
    let edge = shape.outline.segments().map(|segment| segment.end - segment.start);
    let slant = edge.max_by(|a, b| a.length().total_cmp(&b.length()))?.atan2().to_degrees().rem_euclid(180.0);
    contents.iter().filter(|content| !settings.stroke_text || can_write(content)).find_map(|&content| {
        let aspect = (Lettering::width_of(content) + LABEL_PADDING) / LABEL_BOX_HEIGHT;
        let height = wanted * LABEL_BOX_HEIGHT;
        let mut best: Option<(label_spot::LabelSpot, f64)> = None;
        for rotation in [0.0, 90.0].into_iter().chain(Some(slant).filter(|slant| slant % 90.0 != 0.0)) {
            if best.is_none_or(|(spot, _)| spot.height < height) {
                let spot = label_spot::find_clear_of(
                    shape,
                    &taken,
                    LabelRequest { height, aspect, rotation, effort: LABEL_EFFORT },
                );
                best = best.filter(|(best, _)| best.height >= spot.height).or(Some((spot, rotation)));
            }
        }
        let (spot, rotation) = best.filter(|(spot, _)| spot.height >= SMALLEST_LABEL * height)?;
        let height = spot.height / LABEL_BOX_HEIGHT;
        let position = spot.centre - Vec2::from_angle(rotation.to_radians()).turn_90() * (height / 2.0);
        Some(Lettering { content: content.into(), position, anchor: Anchor::Middle, height, rotation })
    })
}
