//! What a part is cut from, and the profile that goes with it.

use serde::Serialize;
use unicode_normalization::UnicodeNormalization;

use super::clues::{Clues, Thickness};
use super::file_name::plain;
use super::material_key::{MaterialKey, SplitName};
use crate::geometry::Unit;

/// Each is a search of its own. More than this is a list whose Material column holds something else.
pub const MOST_MATERIALS: usize = 200;

/// What the order says that a part is cut from.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Material {
    #[serde(rename = "material", skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// In the job's unit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub thickness: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub profile: Option<String>,
    /// The order names none, and the shop's table leaves only this one.
    #[serde(skip)]
    pub is_implied: bool,
}

impl Material {
    /// An empty name is none.
    pub fn new(name: &str, thickness: Option<f64>) -> Self {
        Self { name: (!name.is_empty()).then(|| name.into()), thickness, ..Self::default() }
    }

    /// The material of this name, with the thickness or else the gauge of `key`.
    pub(super) fn of_key(name: &str, key: &MaterialKey, unit: Unit) -> Self {
        let thickness = key.millimetres.map(Thickness::Millimetres).or(key.gauge.map(Thickness::Gauge));
        thickness
            .into_iter()
            .fold(Self::new(name, None), |material, thickness| material.with_thickness(thickness, unit))
    }

    /// Equal also for materials that differ in the order of their words, or in where their thickness stands.
    pub fn identity(&self, unit: Unit) -> MaterialKey {
        let millimetres = self.thickness.map(|thickness| (thickness * unit.millimetres() * 1e6).round() / 1e6);
        SplitName::new(self.name.as_deref().unwrap_or_default(), millimetres).key
    }

    /// From its column, or else from its name.
    pub(super) fn thickness_within(&self, unit: Unit) -> Option<f64> {
        self.thickness.or(self.identity(unit).millimetres.map(|named| named / unit.millimetres()))
    }

    /// A gauge is no length, so it becomes part of the name.
    pub(super) fn with_thickness(self, thickness: Thickness, unit: Unit) -> Self {
        match thickness.within(unit) {
            Some(length) => Self { thickness: Some(length), ..self },
            None => Self::new(format!("{} {thickness}", self.name.unwrap_or_default()).trim(), None),
        }
    }

    /// Whether it gives a thickness, if only in its name, as `Steel 16 ga` does.
    pub(super) fn has_thickness(&self) -> bool {
        self.thickness.is_some() || self.name.as_ref().is_some_and(|name| !Clues::of(name).thicknesses.is_empty())
    }

    /// Equal for materials that differ only in letter case and spacing.
    pub fn key(&self) -> (String, Option<u64>) {
        (words(self.name.as_deref().unwrap_or_default()), self.thickness.map(f64::to_bits))
    }

    pub fn is_stated(&self) -> bool {
        self.key() != Default::default()
    }

    /// Such as "Steel 3 mm".
    pub fn label(&self, unit: Unit) -> String {
        let thickness = self.thickness.map(|thickness| format!("{thickness} {}", unit.symbol()));
        Vec::from_iter(self.name.clone().into_iter().chain(thickness)).join(" ")
    }

    /// The profile named after material and thickness, or else after the material alone.
    pub fn find_profile<'a>(&self, profiles: impl IntoIterator<Item = &'a str>, unit: Unit) -> Option<&'a str> {
        let (name, _) = self.key();
        let mut wanted = Vec::new();
        if let Some(thickness) = self.thickness {
            let within = |other: Unit| (thickness * unit.millimetres() / other.millimetres() * 1e4).round() / 1e4;
            let (millimetres, inches) = (within(Unit::Mm), within(Unit::Inch));
            for size in
                [format!("{millimetres} mm"), format!("{inches} in"), format!("{inches} inch"), thickness.to_string()]
            {
                wanted.extend([format!("{name} {size}"), format!("{size} {name}")].map(|text| text.trim().to_owned()));
            }
        }
        let identity = self.identity(unit);
        let ranked = profiles.into_iter().filter_map(|profile| {
            let spelled = words(profile);
            let is_spelled = |text: &String| !text.is_empty() && *text == spelled;
            let is_reordered = || self.is_stated() && MaterialKey::of(profile) == identity;
            let ranks = wanted.iter().map(is_spelled).chain([is_reordered(), is_spelled(&name)]);
            Some((ranks.into_iter().position(|is_it| is_it)?, profile))
        });
        ranked.min().map(|(_, profile)| profile)
    }
}

fn words(name: &str) -> String {
    plain(&name.nfkc().collect::<String>()).replace(',', ".")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_most_exact_profile_wins() {
        let profiles = ["steel", "steel-3mm", "steel-15mm", "Steel_1.5", "6mm birch", "alu-0.125in"];
        let profile = |name: &str, thickness| Material::new(name, thickness).find_profile(profiles, Unit::Mm);
        assert_eq!(profile("STEEL", Some(3.0)), Some("steel-3mm"));
        assert_eq!(profile("Steel 3 mm", None), Some("steel-3mm"));
        assert_eq!(profile("3mm Steel", None), Some("steel-3mm"));
        assert_eq!(profile("steel", Some(1.5)), Some("Steel_1.5"));
        assert_eq!(profile("steel", Some(8.0)), Some("steel"));
        assert_eq!(profile("Birch", Some(6.0)), Some("6mm birch"));
        assert_eq!(profile("Alu", Some(3.175)), Some("alu-0.125in"));
        assert_eq!(profile("stainless steel", Some(3.0)), None);
        assert_eq!(profile("", None), None);
    }
}
