//! What the texts of a drawing say about its scale.

use crate::lengths::{INCH, WrittenLength, figures};
use crate::parts::layers::has_word;
use crate::parts::{Dimension, Drawing};

/// Two dimensions agree to this share. Their texts are rounded.
const AGREEMENT: f64 = 0.03;
/// The units that a dimension with no unit of its own may be written in, in millimetres. One in centimetres
/// cannot be told from a drawing at 10:1.
const TEXT_UNITS: [f64; 2] = [1.0, INCH];
const SCALE_WORDS: [&str; 6] = ["SCAL*", "ESCALA", "?CHELLE", "MA*STAB", "SCHAAL", "SKALA"];
/// No drawing sheet is at a scale beyond this.
const LARGEST_RATIO: f64 = 200.0;

/// By what half of the dimensions or more say that the drawing's lengths must be multiplied: 1 where they confirm it.
/// `job_unit` and `file_unit` are in millimetres.
pub fn factor(dimensions: &[Dimension], job_unit: f64, file_unit: f64) -> Option<f64> {
    let mut factors: Vec<_> =
        dimensions.iter().filter_map(|dimension| own_factor(dimension, job_unit, file_unit)).collect();
    let count = factors.len();
    factors.retain(|factor| *factor != 1.0);
    factors.sort_by(f64::total_cmp);
    let is_common = |middle: &f64| 2 * factors.iter().filter(|factor| agree(**factor, *middle)).count() >= count;
    let confirmed = (2 * factors.len() < count).then_some(1.0);
    factors.get(factors.len() / 2).copied().filter(is_common).or(confirmed)
}

fn agree(one: f64, other: f64) -> bool {
    (one / other - 1.0).abs() <= AGREEMENT
}

fn own_factor(dimension: &Dimension, job_unit: f64, file_unit: f64) -> Option<f64> {
    let WrittenLength { number, unit, .. } = written(&dimension.text)?;
    let drawn = dimension.length * job_unit;
    let is_confirmed = match unit {
        Some(unit) => agree(number * unit, drawn),
        None => TEXT_UNITS.into_iter().chain([file_unit]).any(|unit| agree(number * unit, drawn)),
    };
    Some(if is_confirmed { 1.0 } else { number * unit.unwrap_or(file_unit) / drawn })
}

/// The length in a text such as `120,5`, `4x Ø8 mm` or `R1 1/4"`. Angles, threads and feet have none.
fn written(text: &str) -> Option<WrittenLength> {
    let text = text.to_lowercase();
    let text = match text.split_once(['x', '×']) {
        // "200 x 100" is two lengths, and either may be the one that it spans.
        Some((_, rest)) if !rest.trim_start().starts_with(['ø', '⌀', '∅', 'r']) => return None,
        Some((_, rest)) => rest,
        None => &text,
    };
    let text = text.trim_start_matches([' ', 'ø', '⌀', '∅', 'r', '(']);
    let figure = figures(text, |_| false).next().filter(|figure| figure.gap.is_empty())?;
    // A second figure would make the first one thousands or feet.
    let goes_on = figure.after.trim_start().starts_with(|next: char| next.is_ascii_digit() || "°'".contains(next));
    figure.length.filter(|length| !goes_on || length.unit.is_some_and(|unit| unit <= INCH))
}

/// The factor that a text such as `Scale 1:2` asks for. On a drawing sheet the ratio may stand alone.
pub fn stated_factor(drawing: &Drawing, is_drawing_sheet: bool) -> Option<f64> {
    let ratio = |text: &str| {
        let (before, after) = text.rsplit_once(':')?;
        let drawn = before.trim_end().rsplit(|letter: char| !letter.is_ascii_digit()).next()?;
        let [drawn, true_size] = [drawn, after.trim()].map(|side| side.replace(',', ".").parse::<f64>().ok());
        let (drawn, true_size) = drawn.zip(true_size)?;
        let is_scale = drawn.min(true_size) == 1.0 && drawn.max(true_size) <= LARGEST_RATIO;
        is_scale.then_some(true_size / drawn)
    };
    let texts = drawing.pieces.iter().flat_map(|piece| &piece.texts).map(|text| text.content.as_str());
    texts.filter(|text| is_drawing_sheet || has_word(text, &SCALE_WORDS)).find_map(ratio)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_are_read_as_draughtsmen_write_them() {
        for (text, number, unit) in [
            ("120,5", 120.5, None),
            ("4x Ø8 mm", 8.0, Some(1.0)),
            ("R1 1/4\"", 1.25, Some(25.4)),
            ("80±0.1", 80.0, None),
            ("12 inside", 12.0, None),
            ("12-1/2\"", 12.5, Some(25.4)),
        ] {
            assert_eq!(written(text).map(|length| (length.number, length.unit)), Some((number, unit)), "{text}");
        }
        for text in ["45°", "M6", "", "2x45°", "200 x 100", "1/0", "1 200", "3'-6\""] {
            assert_eq!(written(text), None, "{text}");
        }
    }
}
