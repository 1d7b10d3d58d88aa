//! The signs in a drawing that speak against the scale that it was read at.

use super::candidates::{PLAUSIBLE_MM, ScaleCandidate, Scaled};
use crate::finding::{Code, Finding};
use crate::parts::ring::is_round;
use crate::parts::{DrawingUnit, UnitSource};
use crate::words::figure;

pub const MAYBE_WRONG_UNIT: Code = Code::doubt("maybe-wrong-unit");

/// Holes narrower than this cannot be cut in most materials, and screws do not need holes wider than that.
const NARROW_HOLE_MM: f64 = 0.9;
const WIDE_HOLE_MM: f64 = 50.0;
/// The sides of the largest sheet that is commonly sold, and the width of most.
const LONGEST_SHEET_MM: f64 = 3050.0;
const COMMON_WIDTH_MM: f64 = 1250.0;
/// Few drawings have nothing larger than this.
const FINGERNAIL_MM: f64 = 10.0;
/// This share of the edges in quarters, eighths and sixteenths speaks for inches. On a part of this size or more, all
/// edges must fit and some must be finer than quarters, since a kerf leaves quarters of a millimetre.
const FRACTION_SHARE: f64 = 0.3;
const FRACTIONS_MM: f64 = 100.0;
/// Teeth count on a part up to this size, from so many edges. On larger parts they may be a traced picture's pixels.
const TOOTHED_MM: f64 = 50.0;
const LEAST_TINY_EDGES: usize = 12;

struct Sign {
    /// They follow "and".
    words: String,
    /// The likeliest other scale. A drawing sheet may be at any.
    instead: Option<ScaleCandidate>,
}

/// A doubt when the drawing itself speaks against the scale that it was read at.
pub fn doubt_unit(scaled: Scaled) -> Option<Finding> {
    if scaled.drawing.unit == UnitSource::Settled || scaled.drawing.is_cut_file {
        return None;
    }
    let candidates = scaled.candidates(None);
    let written = scaled.written_factor();
    let Sign { words, instead } = match written {
        Some(factor) if factor != 1.0 => {
            Sign { words: "its dimensions or its texts give another size".into(), instead: candidates.first().cloned() }
        }
        None if scaled.is_drawing_sheet => by_size(scaled, &candidates).unwrap_or(Sign {
            words: "it is on a drawing sheet, where nothing confirms the scale".into(),
            instead: None,
        }),
        _ => {
            by_size(scaled, &candidates).or_else(|| by_roundness(scaled, &candidates).filter(|_| written.is_none()))?
        }
    };
    let largest = scaled.largest();
    let size = |factor: f64| {
        format!("{} x {} {}", figure(largest.width() * factor), figure(largest.height() * factor), scaled.unit.symbol())
    };
    let doubt = Finding::new(MAYBE_WRONG_UNIT, format!("the largest part was read as {}, and {words}", size(1.0)));
    let doubt = doubt.with_place(largest.center());
    let Some(instead) = instead else { return Some(doubt.with_cure("check one size")) };
    let meant = size(instead.millimetres / scaled.read_as);
    Some(match instead.setting() {
        Some(setting) => doubt.with_cure(format!("if it is meant to be {meant}")).with_setting(setting),
        None => doubt.with_cure(format!("check whether it is meant to be {meant}")),
    })
}

/// Sizes that nobody cuts, and lengths that nobody draws in this unit.
fn by_size(scaled: Scaled, candidates: &[ScaleCandidate]) -> Option<Sign> {
    let Scaled { parts, unit, read_as, .. } = scaled;
    let size = scaled.largest().size() * unit.millimetres();
    let holes = || parts.iter().flat_map(|part| &part.shape.holes);
    let mut widths: Vec<_> = holes().map(|hole| hole.bounds().size().min_side() * unit.millimetres()).collect();
    widths.sort_by(f64::total_cmp);
    let typical_hole = widths.get(widths.len() / 2).copied();
    let has_round_holes = holes().filter(|hole| is_round(hole.area(), hole.length())).nth(1).is_some();
    let measure = |length: f64| format!("{} {}", figure(length / unit.millimetres()), unit.symbol());
    let could_be_inches = read_as < 25.4 && size.max_side() / read_as * 25.4 <= LONGEST_SHEET_MM;
    // In a larger unit, a hole of one unit is a drill of 1 mm. Inch drills come in sixteenths.
    let has_only_wide_holes = || {
        let is_odd = !is_whole(16.0 * widths[0] / read_as) || size.min_side() > COMMON_WIDTH_MM;
        widths[0] >= WIDE_HOLE_MM || (read_as > 10.0 && widths[0] >= read_as && is_odd)
    };
    let stock =
        scaled.stock.into_iter().flatten().filter(|side| side.is_finite()).map(|side| side * unit.millimetres());
    let longest = stock.fold(if read_as >= 10.0 { LONGEST_SHEET_MM } else { *PLAUSIBLE_MM.end() }, f64::max);
    let (words, is_too_small) = match typical_hole {
        Some(width) if width < NARROW_HOLE_MM && could_be_inches => {
            (format!("its holes are about {} wide", measure(width)), true)
        }
        _ if size.max_side() < FINGERNAIL_MM && read_as < 25.4 => ("that is very small".into(), true),
        _ if could_be_inches && is_in_fractions(scaled, size.max_side()) => {
            ("its lengths are in quarters, eighths and sixteenths".into(), true)
        }
        _ if could_be_inches && size.max_side() < TOOTHED_MM && has_tiny_teeth(scaled) => {
            ("its teeth are too fine to cut".into(), true)
        }
        Some(_) if read_as >= 10.0 && has_round_holes && has_only_wide_holes() => {
            (format!("its smallest hole is {} wide", measure(widths[0])), false)
        }
        _ if size.max_side() > longest => ("that is longer than a sheet".into(), false),
        _ => return None,
    };
    let is_plausible = |other: &&ScaleCandidate| {
        let factor = other.millimetres / read_as;
        other.unit.is_some() && (factor > 1.5) == is_too_small && size.max_side() * factor >= 2.0 * FINGERNAIL_MM
    };
    Some(Sign { words, instead: Some(candidates.iter().find(is_plausible)?.clone()) })
}

fn is_whole(steps: f64) -> bool {
    (steps - steps.round()).abs() < 1e-3
}

/// Whether the outlines are mostly level and upright edges, as finger joints are, and half of those are tiny.
fn has_tiny_teeth(scaled: Scaled) -> bool {
    let edges = || scaled.parts.iter().flat_map(|part| part.shape.outline.segments());
    let square = edges().filter(|edge| edge.is_straight() && edge.bounds().size().min_side() <= 1e-3 * edge.length());
    let lengths: Vec<_> = square.map(|edge| edge.length() * scaled.unit.millimetres()).collect();
    let tiny = lengths.iter().filter(|length| **length < NARROW_HOLE_MM).count();
    tiny >= LEAST_TINY_EDGES && 2 * tiny >= lengths.len() && 2 * lengths.len() >= edges().count()
}

/// Whether many straight edges are whole sixteenths of the file's unit, but not whole halves.
fn is_in_fractions(scaled: Scaled, largest_mm: f64) -> bool {
    let edges = scaled.parts.iter().flat_map(|part| part.shape.contours()).flat_map(|contour| contour.segments());
    let to_file_units = scaled.unit.millimetres() / scaled.read_as;
    let lengths: Vec<_> = edges.filter(|edge| edge.is_straight()).map(|edge| edge.length() * to_file_units).collect();
    let finer_than = |parts: f64| {
        lengths.iter().filter(move |length| is_whole(*length * 16.0) && !is_whole(*length * parts)).count()
    };
    let is_all_in_inches = || finer_than(4.0) >= 2 && lengths.iter().all(|length| is_whole(length * 16.0));
    let is_many = finer_than(2.0) as f64 >= FRACTION_SHARE * lengths.len() as f64;
    is_many && (finer_than(2.0) >= 4 && largest_mm < FRACTIONS_MM || is_all_in_inches())
}

/// A file that names no true unit, and whose sizes are far rounder in pixels of another size, or in millimetres.
fn by_roundness(scaled: Scaled, candidates: &[ScaleCandidate]) -> Option<Sign> {
    let UnitSource::Assumed(_) = scaled.drawing.unit else { return None };
    let own = scaled.lengths().roundness(scaled.unit.millimetres());
    // Whole pixels are whole millimetres too, so those count only where the sizes as read are not round at all.
    let is_rival = |other: &&ScaleCandidate| match other.unit {
        None => true,
        Some(unit) => unit == DrawingUnit::Mm && scaled.drawing.page.is_some() && !own.is_telling(),
    };
    let rivals = candidates.iter().filter(is_rival).filter(|other| other.roundness.outweighs(own));
    let best = rivals.max_by(|one, other| one.roundness.weight.total_cmp(&other.roundness.weight))?;
    Some(Sign { words: "its sizes are round at another scale".into(), instead: Some(best.clone()) })
}
