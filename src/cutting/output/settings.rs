//! The `[output]` table.

use serde::{Deserialize, Serialize};

use super::layer_names::layer_name;
use super::presets::Preset;

const SLIT_LAYER: &str = "SLIT";

/// How cut files are written. Colours are AutoCAD colour indices, 1 to 255: 1 red, 2 yellow, 3 green, 4 cyan, 5 blue,
/// 6 magenta, 7 black or white, 8 grey.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct OutputSettings {
    /// Defaults for a CAM program or a kind of machine. Any other key that is set wins over it.
    pub preset: Option<Preset>,
    /// "r12" (the default), which old CAM software reads, or "r2000", which keeps true colours and long layer names.
    pub dxf_version: DxfVersion,
    /// The layer of outlines. Default "OUTER".
    pub outer_layer: String,
    /// The colour of outlines. Default 7.
    pub outer_colour: u8,
    /// The layer of holes. Default "INNER".
    pub inner_layer: String,
    /// The colour of holes. Default 5.
    pub inner_colour: u8,
    /// The layer of slits, which have the colour of holes. Default "SLIT", or the one layer of outlines and holes.
    pub slit_layer: Option<String>,
    /// One layer for all marks and text. By default each keeps the layer it has in its drawing.
    pub mark_layer: Option<String>,
    /// One colour for all marks and text. By default each keeps the colour it has in its drawing.
    pub mark_colour: Option<u8>,
    /// Outlines and holes keep the layer and colour they have in their drawing. Default false.
    pub source_layers: bool,
    /// Writes each part's name inside its material. Default false.
    pub labels: bool,
    /// The layer of labels. Default "LABEL".
    pub label_layer: String,
    /// The colour of labels. Default 3.
    pub label_colour: u8,
    /// The height of a label's capitals, in the job's unit. Labels shrink to fit. Default 8 mm.
    pub label_height: Option<f64>,
    /// Draws the stock's outline, which a CAM program must be told not to cut. Default false.
    pub stock_outline: bool,
    /// The layer of the stock's outline. Default "STOCK".
    pub stock_layer: String,
    /// The colour of the stock's outline. Default 8.
    pub stock_colour: u8,
    /// Writes LINE and ARC entities in place of polylines and circles, for controls that read nothing else. Default false.
    pub lines_and_arcs: bool,
    /// Writes all sheets of a material side by side into one DXF and one SVG file. Default false.
    pub single_file: bool,
    /// Orders and numbers the layers so that cutting each in turn is safe, and gives the SVG real layers. Default false.
    pub by_layer: bool,
    /// With `by_layer`, numbers the layers in every job, so that a CAM template finds the same names. Default false.
    pub number_layers: bool,
    /// Writes labels and text as single-stroke lines. Default false.
    pub stroke_text: bool,
    /// Outlines run clockwise and holes counter-clockwise, circles too, as a plasma torch needs. Default false.
    pub clockwise: bool,
    /// Never writes a circle as two arcs for the sake of its start point or its direction. Default false.
    pub keep_circles: bool,
    /// With `by_layer`, each layer of the SVG is one path, for programs that shuffle separate shapes. Default false.
    pub compound_paths: bool,
    /// The SVG carries each part's fills, images and text as they were drawn. Default false.
    pub artwork: bool,
    /// CSV files have semicolons and decimal commas, as spreadsheets in most of Europe expect. Default false.
    pub decimal_comma: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum DxfVersion {
    #[default]
    #[serde(alias = "R12")]
    R12,
    #[serde(alias = "R2000")]
    R2000,
}

impl Default for OutputSettings {
    fn default() -> Self {
        Self {
            preset: None,
            dxf_version: DxfVersion::R12,
            outer_layer: "OUTER".into(),
            outer_colour: 7,
            inner_layer: "INNER".into(),
            inner_colour: 5,
            slit_layer: None,
            mark_layer: None,
            mark_colour: None,
            source_layers: false,
            labels: false,
            label_layer: "LABEL".into(),
            label_colour: 3,
            label_height: None,
            stock_outline: false,
            stock_layer: "STOCK".into(),
            stock_colour: 8,
            lines_and_arcs: false,
            single_file: false,
            by_layer: false,
            number_layers: false,
            stroke_text: false,
            clockwise: false,
            keep_circles: false,
            compound_paths: false,
            artwork: false,
            decimal_comma: false,
        }
    }
}

impl OutputSettings {
    /// The layers of outlines, holes and slits.
    pub fn cut_layers(&self) -> [&str; 3] {
        let others = [self.mark_layer.as_ref(), Some(&self.label_layer), Some(&self.stock_layer)];
        let is_taken = others.into_iter().flatten().any(|layer| layer.eq_ignore_ascii_case(SLIT_LAYER));
        let usual = if is_taken || self.inner_layer == self.outer_layer { &self.inner_layer } else { SLIT_LAYER };
        [&self.outer_layer, &self.inner_layer, self.slit_layer.as_deref().unwrap_or(usual)]
    }

    /// Whether a CAM program sees all cuts as one operation.
    pub fn has_one_cut_layer(&self) -> bool {
        let is_one = self.cut_layers().iter().all(|layer| **layer == self.outer_layer);
        is_one && self.inner_colour == self.outer_colour && !self.source_layers
    }

    /// Names the first value that is out of range, as `(table.key, what it must be)`.
    pub fn validate(&self) -> Result<(), (&'static str, &'static str)> {
        let layers = [
            ("output.outer_layer", Some(&self.outer_layer), true),
            ("output.inner_layer", Some(&self.inner_layer), true),
            ("output.slit_layer", self.slit_layer.as_ref(), true),
            ("output.mark_layer", self.mark_layer.as_ref(), false),
            ("output.label_layer", Some(&self.label_layer), false),
            ("output.stock_layer", Some(&self.stock_layer), false),
        ];
        for (key, name, is_cut) in layers {
            let Some(name) = name else { continue };
            if layer_name(name) != *name {
                return Err((key, "a layer name of 1 to 255 characters, without < > / \\ \" : ; ? * | , = ` ^"));
            }
            let same = |other: &str| other.to_uppercase() == name.to_uppercase();
            if !is_cut && self.cut_layers().into_iter().any(same) {
                return Err((key, "another layer than those of outlines, holes and slits, which are cut through"));
            }
        }
        let colours = [
            ("output.outer_colour", Some(self.outer_colour)),
            ("output.inner_colour", Some(self.inner_colour)),
            ("output.mark_colour", self.mark_colour),
            ("output.label_colour", Some(self.label_colour)),
            ("output.stock_colour", Some(self.stock_colour)),
        ];
        if let Some((key, _)) = colours.into_iter().find(|(_, colour)| *colour == Some(0)) {
            return Err((key, "an AutoCAD colour index from 1 to 255"));
        }
        if self.label_height.is_some_and(|height| !(height > 0.0 && height.is_finite())) {
            return Err(("output.label_height", "a length above 0"));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refused_key(table: &str) -> Option<&'static str> {
        toml::from_str::<OutputSettings>(table).unwrap().validate().err().map(|(key, _)| key)
    }

    #[test]
    fn every_preset_gives_valid_settings() {
        for name in ["by-layer", "lightburn", "meerk40t", "dxf2gcode", "plasma"] {
            let chosen: OutputSettings = toml::from_str(&format!("preset = '{name}'")).unwrap();
            assert_eq!(refused_key(&chosen.preset.unwrap().defaults().to_string()), None);
        }
    }

    #[test]
    fn outlines_and_holes_may_share_a_layer() {
        assert_eq!(refused_key("outer_layer = 'Schnitt außen'\ninner_layer = 'Schnitt außen'"), None);
    }

    #[test]
    fn slits_join_the_holes_where_their_own_layer_is_taken_or_not_expected() {
        for (table, layer) in
            [("", "SLIT"), ("mark_layer = 'Slit'", "INNER"), ("outer_layer = 'C'\ninner_layer = 'C'", "C")]
        {
            assert_eq!(refused_key(table), None);
            assert_eq!(toml::from_str::<OutputSettings>(table).unwrap().cut_layers()[2], layer);
        }
    }

    #[test]
    fn values_that_would_spoil_a_cut_file_are_named() {
        assert_eq!(refused_key("mark_layer = 'outer'"), Some("output.mark_layer"));
        assert_eq!(refused_key("inner_layer = 'Stock'"), Some("output.stock_layer"));
        assert_eq!(refused_key("outer_layer = \"a\\n0\""), Some("output.outer_layer"));
        assert_eq!(refused_key("label_layer = ''"), Some("output.label_layer"));
        assert_eq!(refused_key("inner_colour = 0"), Some("output.inner_colour"));
        assert_eq!(refused_key("label_height = nan"), Some("output.label_height"));
    }
}
