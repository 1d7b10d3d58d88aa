//! What the texts of a drawing say about its scale.

use crate::parts::{Dimension, Drawing};

/// Two dimensions agree to this share. Their texts are rounded.
const AGREEMENT: f64 = 0.03;
/// The units that a dimension with no unit of its own may be written in, in millimetres.
const TEXT_UNITS: [f64; 4] = [1.0, 25.4, 10.0, 1000.0];
/// No drawing sheet is at a scale beyond this.
const LARGEST_RATIO: f64 = 200.0;

/// By what most of the dimensions say that the drawing's lengths must be multiplied: 1 where they confirm it.
/// `job_unit` and `file_unit` are in millimetres.
pub fn factor(dimensions: &[Dimension], job_unit: f64, file_unit: f64) -> Option<f64> {
    let mut factors: Vec<_> =
        dimensions.iter().filter_map(|dimension| own_factor(dimension, job_unit, file_unit)).collect();
    factors.sort_by(f64::total_cmp);
    let middle = *factors.get(factors.len() / 2)?;
    let agreeing = factors.iter().filter(|factor| agree(**factor, middle)).count();
    (2 * agreeing > factors.len()).then_some(middle)
}

fn agree(one: f64, other: f64) -> bool {
    (one / other - 1.0).abs() <= AGREEMENT
}

fn own_factor(dimension: &Dimension, job_unit: f64, file_unit: f64) -> Option<f64> {
    let Written { number, unit } = written(&dimension.text)?;
    let drawn = dimension.length * job_unit;
    let is_confirmed = match unit {
        Some(unit) => agree(number * unit, drawn),
        None => TEXT_UNITS.into_iter().chain([file_unit]).any(|unit| agree(number * unit, drawn)),
    };
    Some(if is_confirmed { 1.0 } else { number * unit.unwrap_or(file_unit) / drawn })
}

#[derive(Debug, PartialEq)]
struct Written {
    number: f64,
    /// In millimetres.
    unit: Option<f64>,
}

/// The length in a text such as `120,5`, `4x Ø8 mm` or `R1 1/4"`. Angles, threads and feet have none.
fn written(text: &str) -> Option<Written> {
    let text = text.to_lowercase().replace(',', ".");
    let counted = text.split_once(['x', '×']).filter(|(count, _)| count.trim().parse::<u32>().is_ok());
    let text = counted.map_or(text.as_str(), |(_, rest)| rest).trim_start_matches([' ', 'ø', '⌀', '∅', 'r', '(']);
    let end = text.find(|letter: char| !letter.is_ascii_digit() && !". /".contains(letter)).unwrap_or(text.len());
    let (figures, rest) = text.split_at(end);
    let value = |figure: &str| match figure.split_once('/') {
        Some((above, below)) => Some(above.parse::<f64>().ok()? / below.parse::<f64>().ok()?),
        None => figure.parse().ok(),
    };
    let number: f64 = figures.split_whitespace().map(value).sum::<Option<f64>>()?;
    let units = [("mm", 1.0), ("cm", 10.0), ("\"", 25.4), ("''", 25.4), ("in", 25.4)];
    let unit = units.into_iter().find(|(name, _)| rest.starts_with(name)).map(|(_, unit)| unit);
    let is_length = unit.is_some() || !rest.starts_with(['°', '\'']);
    (is_length && number.is_normal()).then_some(Written { number, unit })
}

/// The factor that a text such as `1:2` or `Scale 1:2` asks for.
pub fn stated_factor(drawing: &Drawing) -> Option<f64> {
    let ratio = |text: &str| {
        let (before, after) = text.rsplit_once(':')?;
        let drawn = before.trim_end().rsplit(|letter: char| !letter.is_ascii_digit()).next()?;
        let [drawn, true_size] = [drawn, after.trim()].map(|side| side.replace(',', ".").parse::<f64>().ok());
        let (drawn, true_size) = drawn.zip(true_size)?;
        let is_scale = drawn.min(true_size) == 1.0 && drawn.max(true_size) <= LARGEST_RATIO;
        is_scale.then_some(true_size / drawn)
    };
    drawing.pieces.iter().flat_map(|piece| &piece.texts).find_map(|text| ratio(&text.content))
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
        ] {
            assert_eq!(written(text), Some(Written { number, unit }), "{text}");
        }
        for text in ["45°", "M6", "", "2x45°", "1/0", "3'-6\""] {
            assert_eq!(written(text), None, "{text}");
        }
    }
}
