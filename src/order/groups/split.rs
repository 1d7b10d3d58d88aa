//! Splits an order's lines by material and thickness.

use std::collections::HashMap;

use crate::order::line::OrderLine;
use crate::order::material::Material;

/// The lines of one material.
pub struct MaterialLines<'a> {
    pub material: &'a Material,
    pub lines: Vec<&'a OrderLine>,
}

/// In the order in which the materials first appear.
pub fn by_material<'a>(lines: &[&'a OrderLine]) -> Vec<MaterialLines<'a>> {
    let mut materials = Vec::new();
    let mut positions = HashMap::new();
    for &line in lines {
        let material = &line.entry.material;
        let position = *positions.entry(material.key()).or_insert_with(|| {
            materials.push(MaterialLines { material, lines: Vec::new() });
            materials.len() - 1
        });
        materials[position].lines.push(line);
    }
    materials
}
