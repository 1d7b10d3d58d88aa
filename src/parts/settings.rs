//! The `[input]` table.

use serde::{Deserialize, Serialize};

use super::colour::ColourChoice;
use crate::geometry::Unit;
use crate::geometry::tolerance::{CURVE_MM, JOIN_MM};

/// How drawings are read. Lengths are in the job's unit.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct InputSettings {
    /// The unit that drawings are drawn in, whatever they say themselves: "mm", "cm", "m", "inch" or "foot".
    /// Default: the drawing's own unit, or else the job's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub units: Option<DrawingUnit>,
    /// The widest gap in an outline that is closed, in the job's unit. Default: 0.1 mm, and 0.3 mm between long
    /// lines.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub join_tolerance: Option<f64>,
    /// How far the arcs that replace a spline or an ellipse may stray from it, in the job's unit. Default: 0.01 mm.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub curve_tolerance: Option<f64>,
    /// Layers that hold outlines and holes alike. `*` stands for any text and `?` for one character; letter case does
    /// not matter. Default: none; a layer that has no other role is cut.
    pub cut_layers: Vec<String>,
    /// Layers that hold only outlines. Default: none but the known flat-pattern layers.
    pub outline_layers: Vec<String>,
    /// Layers that hold only holes. Default: none but the known flat-pattern layers.
    pub hole_layers: Vec<String>,
    /// Layers that travel with their part as marks. Default: none but the known bend and engraving layers.
    pub mark_layers: Vec<String>,
    /// Layers that are left out. Default: none but nestd's own STOCK and LABEL, and DEFPOINTS.
    pub ignore_layers: Vec<String>,
    /// Colours that are cut: AutoCAD colour numbers, names such as "red", or "#rrggbb". Default: none.
    pub cut_colours: Vec<ColourChoice>,
    /// Colours that travel with their part as marks. Default: none.
    pub mark_colours: Vec<ColourChoice>,
    /// Colours that are left out. Default: none.
    pub ignore_colours: Vec<ColourChoice>,
    /// What becomes of a closed contour inside a hole: "keep" leaves it where it is, with its part, and "free" makes
    /// it a part of its own. Default: by the evidence.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub islands: Option<Islands>,
    /// Whether the outermost rectangle round other contours is "cut" as a part, or is a sheet or frame to "ignore".
    /// Default: by the evidence.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub frames: Option<CutOrIgnore>,
    /// Whether to "cut" or "ignore" a sheet that holds the same outlines as an earlier one. Default: by the evidence.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub repeated_sheets: Option<CutOrIgnore>,
    /// Whether to "cut" or "ignore" a thin outline that is level with a larger part. Default: by the evidence.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub side_views: Option<CutOrIgnore>,
    /// Whether to "cut" or "mark" the lines in the cut's own colour that run from edge to edge of a part. Default: by
    /// the evidence.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lines_across: Option<CutOrMark>,
    /// Whether to "cut" or "mark" the other open lines in the cut's own colour. Default: by the evidence.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub open_lines: Option<CutOrMark>,
    /// Whether to "cut" or "mark" the shapes that are filled and have no stroke. Default: by the evidence.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fills: Option<CutOrMark>,
    /// Whether shapes that lie wholly off an SVG's page are left out. Default: false; they are cut.
    pub page_only: bool,
    /// The sizes to take from a graded garment pattern, such as ["S", "M"]. Default: the sample size.
    pub sizes: Vec<String>,
}

/// A unit that a drawing can be declared to be in.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum DrawingUnit {
    Mm,
    Cm,
    M,
    Inch,
    Foot,
    /// So many millimetres, by an answer about one drawing.
    #[serde(skip)]
    Answered(f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Islands {
    Keep,
    Free,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum CutOrIgnore {
    Cut,
    Ignore,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum CutOrMark {
    Cut,
    Mark,
}

impl DrawingUnit {
    /// The length of this unit in millimetres.
    pub fn millimetres(self) -> f64 {
        match self {
            Self::Mm => 1.0,
            Self::Cm => 10.0,
            Self::M => 1000.0,
            Self::Inch => 25.4,
            Self::Foot => 304.8,
            Self::Answered(millimetres) => millimetres,
        }
    }

    /// As it is written in the settings.
    pub fn name(self) -> &'static str {
        match self {
            Self::Mm => "mm",
            Self::Cm => "cm",
            Self::M => "m",
            Self::Inch => "inch",
            Self::Foot => "foot",
            Self::Answered(_) => "answered",
        }
    }
}

impl InputSettings {
    /// The join tolerance in force, in the job's `unit`.
    pub fn join_tolerance(&self, unit: Unit) -> f64 {
        self.join_tolerance.unwrap_or(JOIN_MM / unit.millimetres())
    }

    /// The curve tolerance in force, in the job's `unit`.
    pub fn curve_tolerance(&self, unit: Unit) -> f64 {
        self.curve_tolerance.unwrap_or(CURVE_MM / unit.millimetres())
    }

    /// The line of settings that adds a layer to those that are cut, or to those that are marked.
    pub(super) fn listing_layer(&self, layer: &str, is_cut: bool) -> String {
        let (key, listed) = if is_cut { ("cut_layers", &self.cut_layers) } else { ("mark_layers", &self.mark_layers) };
        let pattern = layer.trim().replace(char::is_control, "?");
        format!("input.{key} = {}", toml::Value::from([listed.as_slice(), &[pattern]].concat()))
    }

    /// The same for a colour.
    pub(super) fn listing_colour(&self, colour: ColourChoice, is_cut: bool) -> String {
        let (key, listed) =
            if is_cut { ("cut_colours", &self.cut_colours) } else { ("mark_colours", &self.mark_colours) };
        format!("input.{key} = {}", toml::Value::from([listed.as_slice(), &[colour]].concat()))
    }

    /// Names the first value that is out of range, as `(table.key, what it must be)`.
    pub fn validate(&self) -> Result<(), (&'static str, &'static str)> {
        if self.join_tolerance.is_some_and(|length| !(0.0..=100.0).contains(&length)) {
            return Err(("input.join_tolerance", "a length from 0 to 100"));
        }
        if self.curve_tolerance.is_some_and(|length| !(1e-5..=10.0).contains(&length)) {
            return Err(("input.curve_tolerance", "a length from 0.00001 to 10"));
        }
        let lists = [
            ("input.cut_layers", &self.cut_layers),
            ("input.outline_layers", &self.outline_layers),
            ("input.hole_layers", &self.hole_layers),
            ("input.mark_layers", &self.mark_layers),
            ("input.ignore_layers", &self.ignore_layers),
            ("input.sizes", &self.sizes),
        ];
        match lists.into_iter().find(|(_, names)| names.iter().any(|name| name.trim().is_empty())) {
            Some((key, _)) => Err((key, "a list of names, none of them empty")),
            None => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn default_tolerances_are_millimetres_in_any_unit() {
        let settings = InputSettings::default();
        assert_eq!(settings.join_tolerance(Unit::Mm), 0.1);
        assert_eq!(settings.curve_tolerance(Unit::Inch), 0.01 / 25.4);
        assert_eq!(InputSettings { join_tolerance: Some(0.02), ..settings }.join_tolerance(Unit::Inch), 0.02);
    }

    #[test]
    fn values_out_of_range_are_named() {
        for text in ["join_tolerance = -1", "join_tolerance = nan", "curve_tolerance = 0", "mark_layers = ['']"] {
            let (key, _) = toml::from_str::<InputSettings>(text).unwrap().validate().unwrap_err();
            assert!(text.starts_with(key.trim_start_matches("input.")), "{text}: {key}");
        }
        assert_eq!(InputSettings::default().validate(), Ok(()));
    }
}
