//! How a curve is drawn, which is what a cutting program chooses its operation by.

use super::colour::ColourChoice;
use super::drawing::{Colour, Curve, Style};
use crate::decision::Subject;

/// Widths are compared in steps of this share of the file's unit.
const WIDTH_STEP: f64 = 1e-4;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pen {
    pub style: Style,
    pub fill: Option<Colour>,
    /// In [`WIDTH_STEP`]s, so that it is the same at any scale. A shape with no stroke has none.
    width: Option<u64>,
}

impl Pen {
    /// `file_unit` is the length of one of the file's units, in the job's unit.
    pub fn of(curve: &Curve, file_unit: f64) -> Self {
        // Files give widths with few digits, and the shift keeps those off the border between two steps.
        let steps = |width: f64| (width / file_unit / WIDTH_STEP + 0.0123).round() as u64;
        Self { style: curve.style.clone(), fill: curve.paint.fill, width: curve.paint.stroke_width.map(steps) }
    }

    /// Stored answers have this name, so it must never change.
    pub fn subject(&self) -> Subject {
        let number = |colour: Colour| match colour {
            Colour::Index(number) => number.to_string(),
            Colour::Rgb([red, green, blue]) => format!("#{red:02x}{green:02x}{blue:02x}"),
        };
        let mut name = format!("layer {}, colour {}", self.style.layer, number(self.style.colour));
        name.extend(self.fill.map(|fill| format!(", fill {}", number(fill))));
        name.extend(self.width.filter(|width| *width > 0).map(|width| format!(", width {width}")));
        name.extend(self.width.is_none().then_some(", no stroke"));
        name.extend(self.style.dashed.then_some(", dashed"));
        Subject::named(name)
    }

    /// Such as "the dashed red lines on layer \"BEND\"". It names the colour, the layer and the width only where they tell this pen
    /// from one of the `others`.
    pub fn words(&self, others: &[Self]) -> String {
        let has_colours = others.iter().any(|other| other.style.colour != self.style.colour);
        let colour = if has_colours { ColourChoice::from(self.style.colour).plain_name() + " " } else { String::new() };
        let is_alike = |other: &&Self| other.style == self.style && other.fill == self.fill;
        let widths = || others.iter().filter(is_alike).filter_map(|other| other.width);
        let weight = match self.width {
            _ if self.style.dashed => "dashed ",
            Some(width) if widths().any(|other| other > width) && widths().all(|other| other >= width) => "thin ",
            Some(width) if widths().any(|other| other < width) => "wide ",
            _ => "",
        };
        let kind = match (self.width, self.fill) {
            (None, _) => "fills",
            (Some(_), Some(_)) => "lines round fills",
            (Some(_), None) => "lines",
        };
        let has_layers =
            !self.style.layer.is_empty() && others.iter().any(|other| other.style.layer != self.style.layer);
        let layer = if has_layers { format!(" on layer \"{}\"", self.style.layer) } else { String::new() };
        format!("the {weight}{colour}{kind}{layer}")
    }
}
