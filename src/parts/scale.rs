//! Notices a drawing that was read in the wrong unit: from the drawing alone, or against the stock.

use super::context::number;
use super::drawing::{Drawing, UnitSource};
use super::part::Part;
use super::ring::is_round;
use super::settings::DrawingUnit;
use crate::finding::{Code, Finding};
use crate::geometry::Unit;

pub const MAYBE_WRONG_UNIT: Code = Code::doubt("maybe-wrong-unit");

/// A drawing whose largest part is under this share of the stock's width is suspect: 12.5 mm on the default sheet.
/// In inches that is a part of about a foot, and few jobs have nothing larger than a fingernail.
const SMALL_SHARE: f64 = 0.01;
/// On very wide stock a small part is still a plausible one.
const SMALL_MM: f64 = 15.0;
/// A part that would fit stock this many times as large is simply too large, and is named as such elsewhere.
const OVERSIZE: f64 = 1.8;
/// With no length to go by, a part is absurd from this many widths of the strip.
const STRIP_LENGTHS: f64 = 20.0;

/// The units that are mistaken for millimetres and the other way round, the likeliest first, in millimetres.
const TOO_SMALL: [(f64, &str, &str); 3] =
    [(25.4, "inches", "inch"), (1000.0, "metres", "m"), (10.0, "centimetres", "cm")];
const TOO_LARGE: [(f64, &str); 3] = [(25.4, "inches"), (10.0, "centimetres"), (1000.0, "metres")];

/// Holes narrower than this cannot be cut in most materials, and screws do not need holes wider than that.
const NARROW_HOLE_MM: f64 = 0.9;
const WIDE_HOLE_MM: f64 = 50.0;
/// The longest sheet that is commonly sold, and a part that is longer than any.
const LONGEST_SHEET_MM: f64 = 3050.0;
const ABSURD_MM: f64 = 12_500.0;
/// Few drawings have nothing larger than this.
const FINGERNAIL_MM: f64 = 10.0;
/// Up to this size, lengths in eighths and sixteenths speak for inches, if this share of the edges have them.
const FRACTIONS_MM: f64 = 100.0;
const FRACTION_SHARE: f64 = 0.3;

/// A scale that a drawing may have been drawn at.
#[derive(Clone, Copy, Debug)]
pub struct ScaleCandidate {
    /// The length of one of the file's units.
    pub millimetres: f64,
    pub words: &'static str,
}

/// The scales that give a drawing's largest part a size that can be cut, the likeliest first. `largest` is that part's
/// longer side in the file's units, and `suggested` the setting that a doubt has named.
pub fn scale_candidates(drawing: &Drawing, largest: f64, suggested: Option<&str>) -> Vec<ScaleCandidate> {
    let mut units = [
        (DrawingUnit::Mm, "drawn in millimetres"),
        (DrawingUnit::Inch, "drawn in inches"),
        (DrawingUnit::Cm, "drawn in centimetres"),
        (DrawingUnit::M, "drawn in metres"),
    ];
    units.sort_by_key(|(unit, _)| suggested.is_none_or(|setting| !setting.ends_with(&format!("\"{}\"", unit.name()))));
    let pixels = [(72.0, "72 to the inch"), (96.0, "96 to the inch"), (90.0, "90 to the inch")];
    let pixels = pixels.into_iter().filter(|_| drawing.page.is_some()).map(|(count, words)| (25.4 / count, words));
    let all = units.into_iter().map(|(unit, words)| (unit.millimetres(), words)).chain(pixels);
    let sizes = FINGERNAIL_MM / 2.0..=ABSURD_MM;
    let plausible = all.filter(|(millimetres, _)| sizes.contains(&(largest * millimetres)));
    plausible.map(|(millimetres, words)| ScaleCandidate { millimetres, words }).collect()
}

/// A doubt when the parts' own sizes speak against the unit that they were read in.
pub fn doubt_unit(parts: &[Part], source: UnitSource, unit: Unit) -> Option<Finding> {
    let (UnitSource::Stated(read_as) | UnitSource::Assumed(read_as)) = source else { return None };
    let bounds = parts.iter().map(|part| part.shape.bounds());
    let largest = bounds.max_by(|one, other| one.size().max_side().total_cmp(&other.size().max_side()))?;
    let (size, millimetres) = (largest.size() * unit.millimetres(), |length: f64| length * unit.millimetres());
    let holes = || parts.iter().flat_map(|part| &part.shape.holes);
    let mut widths: Vec<_> = holes().map(|hole| millimetres(hole.bounds().size().min_side())).collect();
    widths.sort_by(f64::total_cmp);
    let typical_hole = widths.get(widths.len() / 2).copied();
    let round_holes = holes().filter(|hole| is_round(hole.area(), hole.length())).count();
    let measure = |length: f64| format!("{} {}", number(length / unit.millimetres()), unit.symbol());

    let could_be_inches = read_as < 25.4 && size.max_side() / read_as * 25.4 <= LONGEST_SHEET_MM;
    let (sign, is_too_small) = match typical_hole {
        Some(width) if width < NARROW_HOLE_MM && could_be_inches => {
            (format!("its holes are about {} wide", measure(width)), true)
        }
        _ if size.max_side() < FINGERNAIL_MM && read_as < 25.4 => ("that is very small".into(), true),
        _ if could_be_inches
            && size.max_side() < FRACTIONS_MM
            && is_in_fractions(parts, unit.millimetres() / read_as) =>
        {
            ("its lengths are in quarters, eighths and sixteenths".into(), true)
        }
        Some(_) if read_as >= 10.0 && round_holes >= 2 && widths[0] >= WIDE_HOLE_MM => {
            (format!("its smallest hole is {} wide", measure(widths[0])), false)
        }
        _ if size.max_side() > if read_as >= 10.0 { LONGEST_SHEET_MM } else { ABSURD_MM } => {
            ("that is longer than a sheet".into(), false)
        }
        _ => return None,
    };
    let factor = |other: DrawingUnit| other.millimetres() / read_as;
    let is_plausible = |other: &DrawingUnit| {
        (factor(*other) > 1.5) == is_too_small
            && !(0.9..1.1).contains(&factor(*other))
            && (2.0 * FINGERNAIL_MM..=ABSURD_MM).contains(&(size.max_side() * factor(*other)))
    };
    let other = [DrawingUnit::Mm, DrawingUnit::Inch, DrawingUnit::M, DrawingUnit::Cm].into_iter().find(is_plausible)?;
    let scaled = |factor: f64| format!("{} x {}", number(largest.width() * factor), measure(size.height * factor));
    let finding = Finding::new(MAYBE_WRONG_UNIT, format!("the largest part was read as {}, and {sign}", scaled(1.0)));
    let finding =
        finding.with_place(largest.center()).with_cure(format!("if it is meant to be {}", scaled(factor(other))));
    Some(finding.with_setting(format!("input.units = \"{}\"", other.name())))
}

/// Whether many straight edges are whole sixteenths, but not whole halves, once multiplied by `to_file_units`.
fn is_in_fractions(parts: &[Part], to_file_units: f64) -> bool {
    let edges = parts.iter().flat_map(|part| part.shape.contours()).flat_map(|contour| contour.segments());
    let lengths: Vec<_> = edges.filter(|edge| edge.is_straight()).map(|edge| edge.length() * to_file_units).collect();
    let is_whole = |steps: f64| (steps - steps.round()).abs() < 1e-3;
    let fractions = lengths.iter().filter(|length| is_whole(*length * 16.0) && !is_whole(*length * 2.0)).count();
    fractions >= 4 && fractions as f64 >= FRACTION_SHARE * lengths.len() as f64
}

/// A doubt when the parts of one drawing are absurdly large or small for stock of this `[length, width]`, which
/// names the likely unit. A strip's length is infinite.
pub fn doubt_scale(parts: &[Part], stock: [f64; 2], unit: Unit) -> Option<Finding> {
    let sizes = parts.iter().map(|part| part.shape.bounds().size());
    let size = sizes.max_by(|one, other| one.max_side().total_cmp(&other.max_side()))?;
    let narrow = stock[0].min(stock[1]);
    let long = stock[0].max(stock[1]).min(STRIP_LENGTHS * narrow);
    let small = (SMALL_SHARE * narrow).min(SMALL_MM / unit.millimetres());
    // A slim part may still fit on the diagonal.
    let fits = |factor: f64| {
        size.max_side() * factor <= long.hypot(narrow) && size.min_side() * factor <= long.min(1.5 * narrow)
    };
    let scaled =
        |factor: f64| format!("{} x {} {}", number(size.width * factor), number(size.height * factor), unit.symbol());
    let (fault, factor, guess, setting) = if size.max_side() < small {
        let is_plausible = |factor: f64| fits(factor) && size.max_side() * factor >= 2.0 * small;
        let (factor, name, setting) =
            TOO_SMALL.into_iter().find(|mistake| is_plausible(mistake.0)).unwrap_or(TOO_SMALL[0]);
        ("very small", factor, format!("{name} but read as millimetres"), setting)
    } else if !fits(1.0 / OVERSIZE) {
        let (factor, name) = TOO_LARGE.into_iter().find(|(factor, _)| fits(1.0 / factor))?;
        ("far too large", 1.0 / factor, format!("millimetres but read as {name}"), "mm")
    } else {
        return None;
    };
    let message = format!("the largest part is {}, which is {fault} for the stock", scaled(1.0));
    let cure = format!("if it was drawn in {guess}, make it {}", scaled(factor));
    Some(Finding::new(MAYBE_WRONG_UNIT, message).with_cure(cure).with_setting(format!("input.units = \"{setting}\"")))
}
