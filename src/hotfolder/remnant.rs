//! A remnant on the rack: where it lies, its shape, and the shelf that belongs to a material.
//!
//! A shelf is `stock/` itself, or one of the folders in it.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::names;
use super::share::RACK;
use crate::finding::{Code, Finding};
use crate::geometry::{Contour, Shape, Unit, Vertex};
use crate::nest::Direction;
use crate::order::Material;

pub const REMNANT_UNUSABLE: Code = Code::error("remnant-unusable");
pub const REMNANT_TWICE: Code = Code::doubt("remnant-twice");
pub const REMNANT_USED_BEFORE: Code = Code::doubt("remnant-used-before");

/// One outline needs far less.
pub const MAX_REMNANT_BYTES: u64 = 16 << 20;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct RackPath {
    /// Empty for `stock/` itself.
    pub shelf: String,
    pub name: String,
}

impl RackPath {
    /// Reads back what [`fmt::Display`] wrote.
    pub fn parse(text: &str) -> Option<Self> {
        let below = text.strip_prefix(RACK)?.strip_prefix('/')?;
        let (shelf, name) = below.split_once('/').unwrap_or(("", below));
        let is_plain = |step: &str| !step.contains(['/', '\0']) && !names::is_junk(step.as_ref());
        (!name.is_empty() && is_plain(name) && is_plain(shelf)).then(|| Self { shelf: shelf.into(), name: name.into() })
    }

    /// Its name in the `stock-used/` of a job that took all of `taken`.
    pub fn name_among(&self, taken: &[Self]) -> String {
        let same_name = |other: &&Self| other.name.to_lowercase() == self.name.to_lowercase();
        match taken.iter().filter(same_name).filter(|other| *other < self).count() {
            0 => self.name.clone(),
            earlier => names::numbered_file(&self.name, earlier + 1),
        }
    }
}

impl fmt::Display for RackPath {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}/{}", shelf_path(&self.shelf), self.name)
    }
}

pub fn shelf_path(shelf: &str) -> String {
    if shelf.is_empty() { RACK.into() } else { format!("{RACK}/{shelf}") }
}

/// What was read from a file on the rack.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Remnant {
    /// The unit of its shelf's settings.
    pub unit: Unit,
    /// The outline and then the holes, with x, y and bulge of each vertex.
    contours: Vec<Vec<[f64; 3]>>,
    /// `None` if its file does not say.
    pub grain: Option<Direction>,
    /// They go into the report of the job that takes it.
    pub doubts: Vec<Finding>,
}

impl Remnant {
    pub fn new(shape: &Shape, unit: Unit, grain: Option<Direction>, doubts: Vec<Finding>) -> Self {
        let vertices = |contour: &Contour| {
            contour.segments().map(|segment| [segment.start.x, segment.start.y, segment.bulge]).collect()
        };
        Self { unit, contours: shape.at_origin().contours().map(vertices).collect(), grain, doubts }
    }

    /// At the origin.
    pub fn shape(&self, unit: Unit) -> Shape {
        let scale = self.unit.millimetres() / unit.millimetres();
        let contour = |vertices: &Vec<[f64; 3]>| Contour {
            vertices: vertices.iter().map(|&[x, y, bulge]| Vertex::new(x * scale, y * scale, bulge)).collect(),
        };
        Shape::new(contour(&self.contours[0]), self.contours[1..].iter().map(contour).collect())
    }
}

/// The shelf that a material's remnants are taken from, and its offcuts go to.
///
/// It is the profile's, unless the order says more than the profile's name does. The profile `steel` serves every
/// thickness, but a remnant has only one.
pub fn shelf_of(material: &Material, unit: Unit) -> String {
    let (profile, label) = (material.profile.as_deref().unwrap_or_default(), material.label(unit));
    let profile_words = shelf_key(profile);
    let says_no_more = shelf_key(&label).split_whitespace().all(|word| profile_words.split(' ').any(|own| own == word));
    let names_it = |thickness| {
        Material::new(material.name.as_deref().unwrap_or_default(), thickness).find_profile([profile], unit).is_some()
    };
    let shelf = if says_no_more || (names_it(material.thickness) && !names_it(None)) {
        profile.to_owned()
    } else if material.name.is_some() && material.thickness.is_some() {
        label
    } else {
        format!("{profile} {label}").trim().to_owned()
    };
    if shelf.is_empty() { shelf } else { names::visible(&shelf) }
}

/// Equal for names that differ only in letter case, spaces, dashes and the unit of their thickness.
pub fn shelf_key(shelf: &str) -> String {
    let words = Material::new(shelf, None).key().0;
    if words.is_empty() {
        return shelf.to_owned();
    }
    let mut key: Vec<String> = Vec::new();
    for word in words.split(' ') {
        let unit = match word {
            "mm" => Some(Unit::Mm),
            "in" | "inch" => Some(Unit::Inch),
            _ => None,
        };
        let thickness = key.last().and_then(|number| number.parse::<f64>().ok()).zip(unit);
        let Some((number, unit)) = thickness else {
            key.push(word.into());
            continue;
        };
        // The first rounding makes 1/8 inch and 3.175 mm fall on the same side of the second.
        let hundredths = ((number * unit.millimetres() * 1e6).round() / 1e4).round();
        key.pop();
        key.extend([(hundredths / 100.0).to_string(), "mm".into()]);
    }
    key.join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn materials_that_may_differ_never_share_a_shelf() {
        for (name, thickness, profile, shelf) in [
            ("", None, None, ""),
            ("", None, Some("steel-3mm"), "steel-3mm"),
            ("STEEL", Some(3.0), Some("steel-3mm"), "steel-3mm"),
            ("Steel", None, Some("steel-3mm"), "steel-3mm"),
            ("Alu", Some(3.175), Some("alu-0.125in"), "alu-0.125in"),
            ("Steel", Some(8.0), Some("steel"), "Steel 8 mm"),
            ("Brass", Some(3.0), Some("steel-3mm"), "Brass 3 mm"),
            ("Brass", None, Some("steel-3mm"), "steel-3mm Brass"),
            ("", Some(8.0), Some("steel"), "steel 8 mm"),
            ("Birch", None, None, "Birch"),
            ("../B/BB", None, None, "_.._B_BB_"),
        ] {
            let material = Material { profile: profile.map(String::from), ..Material::new(name, thickness) };
            assert_eq!(shelf_of(&material, Unit::Mm), shelf);
        }
    }

    #[test]
    fn a_thickness_is_the_same_in_either_unit() {
        for [one, other] in
            [["Oak 19.05 mm", "oak-0.75in"], ["alu 3,175mm", "Alu 0.125 inch"], ["ply 18 mm", "Ply 0.70866141732 in"]]
        {
            assert_eq!(shelf_key(one), shelf_key(other));
        }
        assert_ne!(shelf_key("Oak 19 mm"), shelf_key("Oak 0.75 in"));
    }

    #[test]
    fn only_paths_on_the_rack_are_read_back() {
        for text in ["stock/a.dxf", "stock/steel/a.dxf"] {
            assert_eq!(RackPath::parse(text).unwrap().to_string(), text);
        }
        for text in ["a.dxf", "stock/", "stock/../a.dxf", "stock/a/..", "stock/a/b/c.dxf", "stocks/a.dxf"] {
            assert_eq!(RackPath::parse(text), None, "{text}");
        }
    }
}
