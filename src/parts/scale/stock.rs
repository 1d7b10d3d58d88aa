//! Notices parts that are absurdly large or small for the job's stock.

use super::signs::MAYBE_WRONG_UNIT;
use crate::finding::Finding;
use crate::geometry::Unit;
use crate::parts::Part;
use crate::words::figure;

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
        |factor: f64| format!("{} x {} {}", figure(size.width * factor), figure(size.height * factor), unit.symbol());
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
