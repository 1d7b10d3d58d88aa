//! What tells one material from another, however its name is written.

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::clues::{THICKNESS_WORDS, Thickness, Word, thickness_at};
use super::file_name::plain;
use crate::geometry::Unit;
use crate::geometry::tolerance::SAME_THICKNESS_SHARE;

/// These join the layers of a laminate, and "red on white" is not "white on red".
const LAYER_WORDS: &str = "on over auf sur sobre su op";

/// Equal for `3mm Acrylic`, `acrylic-3 mm`, and Acrylic with a thickness of 3.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct MaterialKey {
    /// The name without its thickness, in lower case and in alphabetical order.
    pub words: String,
    pub millimetres: Option<f64>,
    pub gauge: Option<f64>,
}

/// A name, taken apart.
pub struct SplitName {
    pub key: MaterialKey,
    /// As it was written, less the thickness.
    pub name: String,
}

impl MaterialKey {
    pub fn of(name: &str) -> Self {
        SplitName::new(name, None).key
    }

    pub fn has_thickness(&self) -> bool {
        self.millimetres.is_some() || self.gauge.is_some()
    }

    /// True also where either has no thickness.
    pub fn may_be_as_thick_as(&self, other: &Self) -> bool {
        match (self.millimetres.zip(other.millimetres), self.gauge.zip(other.gauge)) {
            (Some((own, other)), _) => is_same_thickness(own, other),
            (None, Some((own, other))) => own == other,
            (None, None) => !self.has_thickness() || !other.has_thickness(),
        }
    }

    /// Whether `fuller` says all that this key says.
    pub fn is_within(&self, fuller: &Self) -> bool {
        (self.words.is_empty() || self.words == fuller.words) && self.may_be_as_thick_as(fuller)
    }

    /// The ways to read a bare number among the words as the thickness in millimetres, as in `MDF 18`.
    pub fn with_bare_thickness(&self) -> impl Iterator<Item = Self> {
        self.words.split(' ').filter(|word| word.starts_with(|c: char| c.is_ascii_digit())).filter_map(|figure| {
            let millimetres = Some(figure.parse().ok()?);
            let words = self.words.split(' ').filter(|word| *word != figure).join(" ");
            let is_possible = !words.is_empty() && (!self.has_thickness() || self.millimetres == millimetres);
            is_possible.then_some(Self { words, millimetres, gauge: None })
        })
    }
}

impl std::fmt::Display for MaterialKey {
    /// Stored answers hold this text, so it must never change.
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        // The first rounding makes 1/8 inch and 3.175 mm fall on the same side of the second.
        let length = self.millimetres.map(|length| format!("{} mm", ((length * 1e6).round() / 1e4).round() / 100.0));
        let thickness = length.or(self.gauge.map(|gauge| format!("{gauge} ga")));
        formatter.write_str(format!("{} {}", self.words, thickness.unwrap_or_default()).trim())
    }
}

impl SplitName {
    /// `millimetres` is a thickness from elsewhere. A figure in the name that disagrees with it stays in the name.
    pub fn new(text: &str, millimetres: Option<f64>) -> Self {
        let mut words = Word::all(text);
        let agrees = |figure: &Figure| {
            figure.thickness.within(Unit::Mm).zip(millimetres).is_none_or(|(own, other)| is_same_thickness(own, other))
        };
        let thickness = Figure::only_in(&words).filter(agrees).map(|figure| {
            words.drain(figure.span);
            figure.thickness
        });
        let name = if thickness.is_some() { words.iter().map(|word| &word.written).join(" ") } else { text.into() };
        let spelled = plain(&words.iter().map(|word| &word.plain).join(" "));
        let is_layered = name.contains('/') || words.iter().any(|word| word.is_in(LAYER_WORDS));
        let key = MaterialKey {
            words: if is_layered { spelled } else { spelled.split(' ').sorted().join(" ") },
            millimetres: millimetres.or(thickness.and_then(|thickness| thickness.within(Unit::Mm))),
            gauge: if let Some(Thickness::Gauge(gauge)) = thickness { Some(gauge) } else { None },
        };
        Self { key, name }
    }
}

pub fn is_same_thickness(one: f64, other: f64) -> bool {
    (one - other).abs() <= SAME_THICKNESS_SHARE * one.max(other)
}

/// A thickness within a name.
struct Figure {
    /// Its words, with the unit and a mark such as `t`.
    span: std::ops::Range<usize>,
    thickness: Thickness,
}

impl Figure {
    /// Of two figures, nobody can say which is the thickness.
    fn only_in(words: &[Word]) -> Option<Self> {
        let figures = (0..words.len()).filter_map(|at| Some((at, thickness_at(words, at)?)));
        let (at, thickness) = figures.exactly_one().ok()?;
        // The 1/2 of "1 1/2 in" and the 5 of "1_5mm" are only the end of a figure.
        let is_digit = |word: &Word| word.plain.len() == 1 && word.number().is_some();
        if words[..at].last().is_some_and(is_digit) {
            return None;
        }
        let is_mark = |word: Option<&Word>| usize::from(word.is_some_and(|word| word.is_in(THICKNESS_WORDS)));
        let end = at + 1 + usize::from(words.get(at + 1).is_some_and(Word::is_unit));
        Some(Self { span: at - is_mark(words[..at].last())..end + is_mark(words.get(end)), thickness })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn word_order_and_the_place_of_the_thickness_do_not_count() {
        for (expected, names) in [
            ("acrylic clear 3 mm", "3mm Clear Acrylic|acrylic-clear-3 mm|Acrylic (clear), 3,0 mm thick"),
            ("235 jr s 4 mm", "S235JR t4|4mm S 235 JR"),
            ("alu 3.18 mm", "Alu 1/8\"|alu-0.125in|3.175 mm Alu"),
            ("steel 16 ga", "Steel 16 ga|16ga steel"),
        ] {
            names.split('|').for_each(|name| assert_eq!(MaterialKey::of(name).to_string(), expected, "{name}"));
        }
    }

    #[test]
    fn layers_and_thicknesses_count() {
        for [one, other] in [
            ["Red on white", "White on red"],
            ["Black/White 1.6mm", "White/Black 1.6mm"],
            ["Oak 1 1/2 in", "Oak 1/2 in"],
            ["MDF 1.5mm", "MDF 15mm"],
        ] {
            assert_ne!(MaterialKey::of(one), MaterialKey::of(other));
        }
        assert_ne!(SplitName::new("Steel 3mm", Some(5.0)).key, SplitName::new("Steel", Some(5.0)).key);
    }
}
