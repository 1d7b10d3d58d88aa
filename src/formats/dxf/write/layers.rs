//! A plot's layers, under the names that a version of DXF allows.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::groups::encode;
use crate::cutting::output::{DxfVersion, LONGEST_LAYER_NAME, Plot, colour_index, r12_names};
use crate::parts::Style;

pub struct LayerTable {
    /// The first style on each layer. They are in cut order, since some programs cut in the order of this table.
    styles: Vec<Style>,
    names: HashMap<Arc<str>, Vec<u8>>,
    version: DxfVersion,
}

impl LayerTable {
    pub fn new(plot: &Plot, version: DxfVersion) -> Self {
        let mut styles = plot.layers();
        // Every DXF file has a layer 0.
        styles.push(Style { layer: "0".into(), ..Style::default() });
        let all = styles.iter().map(|style| &style.layer).chain(plot.other_layers).cloned();
        let names = match version {
            DxfVersion::R12 => r12_names(all).into_iter().map(|(old, new)| (old, new.into_bytes())).collect(),
            DxfVersion::R2000 => all.map(|name| (name.clone(), encode(&name, LONGEST_LAYER_NAME))).collect(),
        };
        Self { styles, names, version }
    }

    pub fn name(&self, layer: &str) -> &[u8] {
        &self.names[layer]
    }

    /// Each layer's name and colour. In R2000, names that differ only in letter case are one layer.
    pub fn entries(&self) -> Vec<(&[u8], u8)> {
        let mut seen = HashSet::new();
        let is_new = |style: &&Style| match self.version {
            DxfVersion::R12 => seen.insert(self.name(&style.layer).to_vec()),
            DxfVersion::R2000 => seen.insert(encode(&style.layer.to_lowercase(), LONGEST_LAYER_NAME)),
        };
        self.styles.iter().filter(is_new).map(|style| (self.name(&style.layer), colour_index(style.colour))).collect()
    }
}
