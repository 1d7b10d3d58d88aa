//! The scales that a drawing may have been drawn at.

use super::dimensions;
use super::roundness::{Lengths, Roundness};
use crate::geometry::{Rect, Unit};
use crate::parts::{Drawing, DrawingUnit, Part};
use crate::words::figure;

/// The sizes that the largest part of a drawing can have.
pub(super) const PLAUSIBLE_MM: std::ops::RangeInclusive<f64> = 5.0..=12_500.0;

const UNITS: [(DrawingUnit, &str); 4] = [
    (DrawingUnit::Mm, "drawn in millimetres"),
    (DrawingUnit::Inch, "drawn in inches"),
    (DrawingUnit::M, "drawn in metres"),
    (DrawingUnit::Cm, "drawn in centimetres"),
];
const PIXELS_PER_INCH: [f64; 3] = [72.0, 96.0, 90.0];
/// By what a drawing sheet's lengths are commonly multiplied.
const SHEET_FACTORS: [f64; 7] = [2.0, 5.0, 10.0, 4.0, 0.5, 2.5, 20.0];

/// A drawing and its parts, at the scale that it was read at.
#[derive(Clone, Copy)]
pub struct Scaled<'a> {
    pub drawing: &'a Drawing,
    /// At least one.
    pub parts: &'a [Part],
    pub unit: Unit,
    /// The millimetres that one of the file's units was read as.
    pub read_as: f64,
    /// It is a sheet with a title block, or a printout.
    pub is_drawing_sheet: bool,
    /// The length and the width of the job's largest stock. A strip's length is infinite.
    pub stock: Option<[f64; 2]>,
}

#[derive(Clone)]
pub struct ScaleCandidate {
    /// The length of one of the file's units.
    pub millimetres: f64,
    pub words: String,
    /// The value of `input.units` that chooses it, if there is one.
    pub(super) unit: Option<DrawingUnit>,
    pub(super) roundness: Roundness,
}

impl Scaled<'_> {
    /// The bounds of the part with the longest side.
    pub(super) fn largest(&self) -> Rect {
        let bounds = self.parts.iter().map(|part| part.shape.bounds());
        bounds.max_by(|one, other| one.size().max_side().total_cmp(&other.size().max_side())).unwrap_or_default()
    }

    pub(super) fn lengths(&self) -> Lengths {
        Lengths::of(self.parts, self.drawing.page.map(|page| page.size()))
    }

    /// What the dimensions ask for, or else a text.
    pub(super) fn written_factor(&self) -> Option<f64> {
        dimensions::factor(&self.drawing.dimensions, self.unit.millimetres(), self.read_as)
            .or_else(|| dimensions::stated_factor(self.drawing, self.is_drawing_sheet))
    }

    /// The other scales that give the largest part a size that can be cut: what the drawing's texts ask for, then pixels
    /// that give round sizes, then the unit of the `suggested` setting, and then the rest.
    pub fn candidates(&self, suggested: Option<&str>) -> Vec<ScaleCandidate> {
        let lengths = self.lengths();
        let candidate = |millimetres: f64, words: String, unit| {
            let roundness = lengths.roundness(self.unit.millimetres() * millimetres / self.read_as);
            ScaleCandidate { millimetres, words, unit, roundness }
        };
        let at_factor = |factor: f64| {
            let ratio =
                if factor >= 1.0 { format!("1:{}", figure(factor)) } else { format!("{}:1", figure(1.0 / factor)) };
            candidate(self.read_as * factor, format!("drawn at {ratio}"), None)
        };
        let mut others: Vec<_> = SHEET_FACTORS.into_iter().filter(|_| self.is_drawing_sheet).map(at_factor).collect();
        let units = UNITS.map(|(unit, words)| candidate(unit.millimetres(), words.into(), Some(unit)));
        let pixels = PIXELS_PER_INCH.map(|count| candidate(25.4 / count, format!("{count} to the inch"), None));
        let mut common: Vec<_> = units.into_iter().chain(pixels).collect();
        // A CAD file is in pixels only if it came from a drawing program, and then its sizes show it.
        common.retain(|scale| scale.unit.is_some() || self.drawing.page.is_some() || scale.roundness.is_telling());
        // Ten times a round length is rounder still, so it tells nothing between millimetres, centimetres and metres.
        let is_in_pixels = |scale: &ScaleCandidate| scale.unit.is_none() && scale.roundness.is_telling();
        common.sort_by_key(|scale| !is_in_pixels(scale));
        others.extend(common);
        let is_suggested = |scale: &ScaleCandidate| scale.setting().is_some_and(|own| Some(own.as_str()) == suggested);
        let is_page_in_pixels =
            |scale: &ScaleCandidate| !self.is_drawing_sheet && self.drawing.page.is_some() && is_in_pixels(scale);
        others.sort_by_key(|scale| (!is_page_in_pixels(scale), !is_suggested(scale)));

        let size = self.largest().size().max_side() * self.unit.millimetres() / self.read_as;
        let mut kept = Vec::<ScaleCandidate>::new();
        for scale in self.written_factor().map(tidy).map(at_factor).into_iter().chain(others) {
            let is_same = |other: f64| (scale.millimetres / other - 1.0).abs() < 1e-6;
            let is_new = !is_same(self.read_as) && !kept.iter().any(|other| is_same(other.millimetres));
            if is_new && PLAUSIBLE_MM.contains(&(size * scale.millimetres)) {
                kept.push(scale);
            }
        }
        kept
    }
}

/// A factor from rounded texts, as the common one that it is near.
fn tidy(factor: f64) -> f64 {
    let mut common = SHEET_FACTORS.into_iter().chain([3.0, 25.4]).flat_map(|common| [common, 1.0 / common]);
    common.find(|common| (factor / common - 1.0).abs() < 0.005).unwrap_or(factor)
}

impl ScaleCandidate {
    pub(super) fn setting(&self) -> Option<String> {
        self.unit.map(|unit| format!("input.units = \"{}\"", unit.name()))
    }
}
