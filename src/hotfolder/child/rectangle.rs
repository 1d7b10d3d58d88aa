//! A rectangle's size as people write it: `800x600`, `80 × 60 cm`, `bay 2, 31.5in x 24in`.

use crate::geometry::Unit;
use crate::lengths::{Figure, figures};

/// Every product of numbers in `text`, in `unit`. One that is no clear length and width is `None`.
pub fn sizes(text: &str, unit: Unit) -> Vec<Option<[f64; 2]>> {
    let text = text.to_lowercase();
    let figures = Vec::from_iter(figures(&text, |_| false));
    let products = figures.chunk_by(|_, next| next.follows_times()).filter(|factors| factors.len() > 1);
    products.map(|factors| size(factors, unit)).collect()
}

fn size(factors: &[Figure], unit: Unit) -> Option<[f64; 2]> {
    // Among other words, "47 1/2" and "no.5" may each be two things.
    let clear = |figure: &Figure| {
        let is_clear = !figure.has_unclear_comma() && !figure.digits.starts_with('.') && !figure.gap.ends_with('/');
        figure.length.filter(|length| is_clear && !length.is_fraction)
    };
    let [length, width] = factors else { return None };
    let sides = [clear(length)?, clear(width)?];
    let bare = sides.iter().find_map(|side| side.unit).unwrap_or(unit.millimetres());
    Some(sides.map(|side| side.within(bare, unit)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_size_is_found_among_other_words() {
        for text in [
            "800x600",
            "800 X 600 - Copy (2)",
            "steel 3mm 800x600-2",
            "80×60 cm",
            "0,8m x 600mm",
            "800.0*600, bay 4",
            "800x600 mild steel",
            "800x600 inox",
        ] {
            assert_eq!(sizes(text, Unit::Mm), [Some([800.0, 600.0])], "{text}");
        }
        assert_eq!(sizes("10x5in", Unit::Mm), [Some([254.0, 127.0])]);
        assert_eq!(sizes("30x20", Unit::Inch), [Some([30.0, 20.0])]);
    }

    #[test]
    fn what_could_be_another_size_is_not_guessed() {
        for text in ["3x800x600", "800x600 x2", "1,200x600", "47 1/2 x 24", ".5x20", "0x600", "1.2.3x4"] {
            assert_eq!(sizes(text, Unit::Mm), [None], "{text}");
        }
        assert_eq!(sizes("box 12", Unit::Mm), []);
    }
}
