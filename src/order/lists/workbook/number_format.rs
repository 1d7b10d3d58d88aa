//! A workbook's number as its user sees it, as far as that changes its meaning.

use crate::lengths;

/// The fractions that a tape measure has.
const FINEST_FRACTION: u64 = 64;

/// Keeps the leading zeros of a part number, a fraction, and a unit. No digit is rounded away, whatever the format.
pub fn shown(number: f64, format: &str) -> String {
    // Fifteen digits, as spreadsheets show: a formula's 11.999999999999998 is 12.
    let number: f64 = format!("{number:.14e}").parse().unwrap_or(number);
    let signs = signs(format.split(';').next().unwrap_or_default());
    let pattern: String = signs.iter().filter(|(_, is_literal)| !is_literal).map(|(sign, _)| sign).collect();
    let places = pattern.matches('0').count();
    if places > 1 && pattern.chars().all(|sign| "0- ".contains(sign)) && number >= 0.0 && number.fract() == 0.0 {
        let digits = format!("{number:0places$}");
        // The first place takes all the digits that the format has no room for.
        let (first, rest) = digits.split_at(digits.len() - places + 1);
        let mut digits = [first].into_iter().chain(rest.matches(|_| true));
        let fill = |&(sign, is_literal): &(char, bool)| match sign {
            '0' if !is_literal => digits.next().unwrap_or_default().to_owned(),
            _ => sign.into(),
        };
        return signs.iter().map(fill).collect();
    }
    let literal: String = signs.iter().filter(|(_, is_literal)| *is_literal).map(|(sign, _)| sign).collect();
    let unit = Some(literal.trim()).filter(|unit| lengths::unit(unit).is_some() || *unit == "ga");
    let number = pattern.contains("?/").then(|| fraction(number)).flatten().unwrap_or(number.to_string());
    unit.map_or(number.clone(), |unit| format!("{number} {unit}"))
}

/// As [`shown`], for a file that stores the text beside the number. That text may be rounded or have thousands marks.
pub fn shown_like(number: f64, text: &str) -> String {
    let digits: String = text.matches(|c: char| c.is_ascii_digit()).collect();
    let is_code = digits.parse() == Ok(number)
        && !text.contains(['.', ',', '/'])
        && (text.contains('-') || (digits.len() > 1 && digits.starts_with('0')));
    let suffix = text.rsplit(|c: char| c.is_ascii_digit()).next().unwrap_or_default();
    let pattern = if text.contains('/') { "# ?/?" } else { "" };
    let format: String = pattern.chars().chain(suffix.chars().flat_map(|sign| ['\\', sign])).collect();
    if is_code { text.into() } else { shown(number, &format) }
}

/// Each character of a format, and whether it is quoted or escaped.
fn signs(format: &str) -> Vec<(char, bool)> {
    let (mut signs, mut characters, mut is_quoted) = (Vec::new(), format.chars(), false);
    while let Some(character) = characters.next() {
        match character {
            '"' => is_quoted = !is_quoted,
            '\\' if !is_quoted => signs.extend(characters.next().map(|escaped| (escaped, true))),
            _ => signs.push((character, is_quoted)),
        }
    }
    signs
}

fn fraction(number: f64) -> Option<String> {
    let above = number.fract() * FINEST_FRACTION as f64;
    (above >= 1.0 && above.fract() == 0.0).then(|| {
        let halvings = (above as u64).trailing_zeros();
        format!("{} {}/{}", number.trunc(), above as u64 >> halvings, FINEST_FRACTION >> halvings)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_as_they_are_shown() {
        for (number, format, expected) in [
            (76_105_723_920.0, "General", "76105723920"),
            (11.999_999_999_999_998, "", "12"),
            (12.0, "0.0E+00", "12"),
            (2.5, "0", "2.5"),
            (1200.0, "#,##0.00", "1200"),
            (123.0, "000000", "000123"),
            (12345.0, "000", "12345"),
            (1007.0, "\"P\"000\\-00", "P010-07"),
            (23.25, "# ?/?", "23 1/4"),
            (0.125, "0.000\\\"", "0.125 \""),
            (3.0, "0.0\" mm\"", "3 mm"),
        ] {
            assert_eq!(shown(number, format), expected, "{format}");
        }
        for (number, text, expected) in
            [(1200.0, "1.200", "1200"), (2.5, "3", "2.5"), (7.0, "007", "007"), (0.75, "3/4\"", "0 3/4 \"")]
        {
            assert_eq!(shown_like(number, text), expected, "{text}");
        }
    }
}
