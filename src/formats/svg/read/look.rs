//! The properties that an SVG element hands down to its children: paint, font and layer.

use svgtypes::{Length, NumberListParser};

use super::cascade::{Cascade, Variables};
use super::font;
use super::layers::LayerChoice;
use super::xml::LengthScale;
use crate::cutting::output::colour_of;
use crate::parts::{Colour, FillRule, Font, InputSettings, Paint, Style};

#[derive(Clone, Copy)]
enum PaintSource {
    Nothing,
    /// The value of `color`. It also stands in for a gradient or a pattern.
    CurrentColour,
    Own(Colour),
}

/// A stroke or a fill.
#[derive(Clone, Copy)]
struct Coat {
    source: PaintSource,
    is_transparent: bool,
}

#[derive(Clone)]
pub struct Look<'a> {
    pub variables: Variables<'a>,
    pub scale: LengthScale,
    /// The share of a text's width that lies before its position.
    pub anchor: f64,
    pub font: Font,
    /// In user units.
    pub letter_spacing: f64,
    pub visible: bool,
    layer: LayerChoice,
    stroke: Coat,
    fill: Coat,
    current_colour: PaintSource,
    /// In user units.
    stroke_width: f64,
    dashed: bool,
    fill_rule: FillRule,
}

impl<'a> Look<'a> {
    pub fn initial(scale: LengthScale) -> Self {
        let black = PaintSource::Own(Colour::default());
        Self {
            variables: Variables::default(),
            scale,
            anchor: 0.0,
            font: Font::default(),
            letter_spacing: 0.0,
            fill_rule: FillRule::NonZero,
            layer: LayerChoice::none(),
            stroke: Coat { source: PaintSource::Nothing, is_transparent: false },
            fill: Coat { source: black, is_transparent: false },
            current_colour: black,
            stroke_width: 1.0,
            dashed: false,
            visible: true,
        }
    }

    /// The look of a child of the element that has this one.
    pub fn of(&self, own: &Cascade<'a, '_>, settings: &InputSettings) -> Self {
        let coat = |[name, opacity, initial]: [&str; 3], inherited: Coat| Coat {
            source: own.get(name, initial, paint_source).unwrap_or(inherited.source),
            is_transparent: own.get(opacity, "1", is_transparent).unwrap_or(inherited.is_transparent),
        };
        let length = |value: &str| value.parse::<Length>().ok().filter(|length| length.number >= 0.0);
        let font_size = own.get("font-size", "16", length).or_else(|| own.get("font", "16px", font::size_in_shorthand));
        let font_size =
            font_size.map_or(self.scale.font_size, |size| self.scale.user_units(size, self.scale.font_size));
        let scale = LengthScale { font_size, ..self.scale };
        let stroke_width = own.get("stroke-width", "1", length).map(|width| scale.user_units(width, 0.0));
        let is_hairline = own.get("vector-effect", "none", |value| Some(value == "non-scaling-stroke")) == Some(true);
        let colour =
            own.get("color", "black", paint_source).filter(|source| !matches!(source, PaintSource::CurrentColour));
        Self {
            variables: own.variables.clone(),
            scale,
            anchor: own
                .get("text-anchor", "start", |value| one_of(value, [("start", 0.0), ("middle", 0.5), ("end", 1.0)]))
                .unwrap_or(self.anchor),
            font: font::of(own, &self.font),
            letter_spacing: own
                .get("letter-spacing", "0", |value| value.replace("normal", "0").parse().ok())
                .map_or(self.letter_spacing, |spacing| scale.user_units(spacing, font_size)),
            fill_rule: own
                .get("fill-rule", "nonzero", |value| {
                    one_of(value, [("nonzero", FillRule::NonZero), ("evenodd", FillRule::EvenOdd)])
                })
                .unwrap_or(self.fill_rule),
            layer: self.layer.inside(own.node, settings),
            stroke: coat(["stroke", "stroke-opacity", "none"], self.stroke),
            fill: coat(["fill", "fill-opacity", "black"], self.fill),
            current_colour: colour.unwrap_or(self.current_colour),
            stroke_width: if is_hairline { 0.0 } else { stroke_width.unwrap_or(self.stroke_width) },
            dashed: own.get("stroke-dasharray", "none", has_gaps).unwrap_or(self.dashed),
            visible: own
                .get("visibility", "visible", |value| {
                    one_of(value, [("visible", true), ("hidden", false), ("collapse", false)])
                })
                .unwrap_or(self.visible),
        }
    }

    /// `None` if the element paints nothing. A stroke of width 0 counts, because CAD programs mean a hairline by it.
    pub fn painted(&self, user_unit: f64) -> Option<(Style, Paint)> {
        let [stroke, fill] = [self.stroke, self.fill].map(|coat| match (coat.source, self.current_colour) {
            _ if coat.is_transparent || !self.visible => None,
            (PaintSource::Own(colour), _) | (PaintSource::CurrentColour, PaintSource::Own(colour)) => Some(colour),
            _ => None,
        });
        let style = Style { colour: stroke.or(fill)?, dashed: self.dashed && stroke.is_some(), ..self.layer_style() };
        let stroke_width = stroke.map(|_| self.stroke_width * user_unit);
        Some((style, Paint { fill, fill_rule: self.fill_rule, stroke_width, element: None }))
    }

    /// The style of something that has no colour of its own.
    pub fn layer_style(&self) -> Style {
        Style { layer: self.layer.name.clone(), ..Style::default() }
    }
}

/// Whether an element and all inside it are not drawn.
pub fn is_hidden(own: &Cascade) -> bool {
    let is_keyword = |value: &&str| value.starts_with(|letter: char| letter.is_ascii_alphabetic());
    own.get("display", "inline", |value| Some(value).filter(is_keyword).map(|value| value == "none")) == Some(true)
        || own.get("opacity", "1", is_transparent) == Some(true)
}

fn one_of<T, const COUNT: usize>(value: &str, choices: [(&str, T); COUNT]) -> Option<T> {
    choices.into_iter().find(|(name, _)| *name == value).map(|(_, choice)| choice)
}

fn is_transparent(opacity: &str) -> Option<bool> {
    opacity.trim_end_matches('%').parse::<f64>().ok().map(|opacity| opacity <= 0.0)
}

/// A list of an odd length is repeated, so that each of its dashes is a gap as well.
fn has_gaps(dashes: &str) -> Option<bool> {
    let numbers = dashes.replace(|letter: char| letter.is_ascii_alphabetic() || letter == '%', "");
    let lengths: Vec<_> = NumberListParser::from(numbers.trim()).collect::<Result<_, _>>().ok()?;
    Some(lengths.iter().chain(&lengths).skip(1).step_by(2).any(|gap| *gap > 0.0))
}

fn paint_source(value: &str) -> Option<PaintSource> {
    // A colour profile's own name for the colour may follow it.
    let value = value.split(" icc-").next()?.trim();
    Some(match value {
        "none" => PaintSource::Nothing,
        _ if value == "currentcolor" || value.starts_with("url(") || value.starts_with("context-") => {
            PaintSource::CurrentColour
        }
        _ => {
            let colour: svgtypes::Color = value.parse().ok()?;
            let own = colour_of([colour.red, colour.green, colour.blue]);
            if colour.alpha > 0 { PaintSource::Own(own) } else { PaintSource::Nothing }
        }
    })
}
