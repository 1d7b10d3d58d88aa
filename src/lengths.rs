//! Lengths as shops write them: `600`, `1,5 mm`, `~ 18 mm`, `23 1/4"`, `23¼`, `2' 6"`.
//!
//! [`WrittenLength::parse`] reads a text that is one length, and [`figures`] finds the lengths among other words.

use unicode_normalization::UnicodeNormalization;

use crate::geometry::Unit;

pub const INCH: f64 = 25.4;
/// What stands between the sides of a size.
pub const TIMES: [char; 4] = ['x', 'X', '×', '*'];

/// The names of units, with their length in millimetres. A longer name comes before one that it starts with.
const UNITS: [(&str, f64); 14] = [
    ("mm", 1.0),
    ("мм", 1.0),
    ("cm", 10.0),
    ("см", 10.0),
    ("m", 1000.0),
    ("ft", 12.0 * INCH),
    ("feet", 12.0 * INCH),
    ("inches", INCH),
    ("inch", INCH),
    ("in", INCH),
    ("\"", INCH),
    ("''", INCH),
    ("″", INCH),
    ("”", INCH),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WrittenLength {
    pub number: f64,
    /// In millimetres, where the cell names it.
    pub unit: Option<f64>,
    /// Only inches are written so.
    pub is_fraction: bool,
    /// `1.200` is 1200 to some and 1.2 to others.
    pub may_be_thousands: bool,
}

impl WrittenLength {
    /// `None` unless it is a length above zero.
    pub fn parse(cell: &str) -> Option<Self> {
        Self::parse_with_zero(cell).filter(|length| length.number > 0.0)
    }

    /// The same for a gap, which may be zero.
    pub fn parse_with_zero(cell: &str) -> Option<Self> {
        // Without a space before it, the ¼ of 23¼ would make 231/4.
        let is_fraction_sign = |c: char| ('¼'..='¾').contains(&c) || ('⅐'..='⅞').contains(&c);
        let spaced = cell.chars().flat_map(|c| is_fraction_sign(c).then_some(' ').into_iter().chain([c]));
        let text = spaced.nfkc().collect::<String>().to_lowercase().replace('⁄', "/").replace(['′', '’'], "'");
        let text = text.replace("''", "\"").replace("ft", "'");
        let text = text.trim_start_matches(['~', '≈', ' ']);
        // The Swiss write 1'200.
        let feet = text.split_once('\'').filter(|(_, rest)| rest.bytes().take_while(u8::is_ascii_digit).count() < 3);
        let length = match feet {
            None => Self::simple(text)?,
            Some((feet, rest)) => {
                let rest = Some(rest.trim_start_matches([' ', '-'])).filter(|rest| !rest.is_empty());
                let inches =
                    Self::simple(rest.unwrap_or("0")).filter(|rest| rest.unit.is_none_or(|unit| unit == INCH))?;
                Self { number: 12.0 * decimal(feet)? + inches.number, unit: Some(INCH), ..inches }
            }
        };
        (length.number >= 0.0 && length.number.is_finite()).then_some(length)
    }

    fn simple(text: &str) -> Option<Self> {
        let end = text.find(|c: char| !c.is_ascii_digit() && !".,/ '-+e".contains(c)).unwrap_or(text.len());
        let (digits, suffix) = (text[..end].trim(), &text[end..]);
        let unit = if suffix.is_empty() { None } else { Some(unit(suffix)?) };
        let number = match digits.split_once('/') {
            None => decimal(digits)?,
            Some((above, below)) => {
                let (whole, above) = above.trim().rsplit_once([' ', '-']).unwrap_or(("0", above));
                decimal(whole)? + decimal(above)? / decimal(below)?
            }
        };
        let may_be_thousands = matches!(digits.as_bytes(), [b'1'..=b'9', b'.' | b',', _, _, _]);
        Some(Self { number, unit, is_fraction: digits.contains('/'), may_be_thousands })
    }

    /// `None` where it names no unit.
    pub fn millimetres(self) -> Option<f64> {
        Some(self.number * self.unit?)
    }

    /// In the job's unit. `bare` is the unit of a number that names none, in millimetres.
    pub fn within(self, bare: f64, job: Unit) -> f64 {
        // Rounded, so that 3.175 mm and 1/8" are one length.
        (self.number * self.unit.unwrap_or(bare) / job.millimetres() * 1e6).round() / 1e6
    }
}

/// The millimetres that a word or a sign stands for.
pub fn unit(word: &str) -> Option<f64> {
    let word = word.trim().trim_end_matches('.');
    UNITS.iter().find(|(name, _)| *name == word).map(|(_, millimetres)| *millimetres)
}

/// A number among other words, with the unit that follows it.
#[derive(Clone, Copy, Debug)]
pub struct Figure<'a> {
    /// The text between the last figure and this one.
    pub gap: &'a str,
    pub digits: &'a str,
    /// `None` where the digits are no number above zero, as in `1.2.3`.
    pub length: Option<WrittenLength>,
    /// All the text after it.
    pub after: &'a str,
}

impl Figure<'_> {
    /// Whether it goes on with a size, as the 600 of `800 x 600` does.
    pub fn follows_times(&self) -> bool {
        self.gap.trim().strip_prefix(TIMES) == Some("")
    }

    /// `1,200` is 1200 to some and 1.2 to others.
    pub fn has_unclear_comma(&self) -> bool {
        self.digits.rsplit_once(',').is_some_and(|(_, decimals)| decimals.len() == 3)
    }
}

/// The figures of a text in lower case. A unit ends its word, unless a size goes on or `may_follow` knows the rest.
pub fn figures(text: &str, may_follow: fn(&str) -> bool) -> impl Iterator<Item = Figure<'_>> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let first_digit = rest.find(|c: char| c.is_ascii_digit())?;
        let (gap, figure) = rest.split_at(first_digit - usize::from(rest[..first_digit].ends_with('.')));
        let (digits, after) = figure.split_at(digits_end(figure));
        let named = UNITS.iter().find_map(|&(name, millimetres)| {
            let after = after.trim_start().strip_prefix(name)?;
            // M6 is a thread, and m2 an area.
            let goes_on = after.starts_with(|c: char| c.is_alphabetic() || (name == "m" && c.is_numeric()));
            (!goes_on || after.starts_with(TIMES) || may_follow(after)).then_some((millimetres, after))
        });
        rest = named.map_or(after, |(_, after)| after);
        let unit = named.map(|(millimetres, _)| millimetres);
        let length = WrittenLength::parse(digits).map(|length| WrittenLength { unit, ..length });
        Some(Figure { gap, digits, length, after: rest })
    })
}

/// Where the number at the start of `text` ends. A fraction belongs to the whole number before it.
fn digits_end(text: &str) -> usize {
    let run = |text: &str| {
        let rest = text.trim_start_matches(|c: char| c.is_ascii_digit() || ".,/".contains(c));
        text[..text.len() - rest.len()].trim_end_matches(['.', ',', '/']).len()
    };
    let (whole, rest) = text.split_at(run(text));
    let next = rest.strip_prefix([' ', '-']).map_or("", |rest| &rest[..run(rest)]);
    let is_mixed = whole.bytes().all(|digit| digit.is_ascii_digit()) && next.find('/').is_some_and(|slash| slash > 0);
    whole.len() + if is_mixed { 1 + next.len() } else { 0 }
}

/// The last point or comma is the decimal mark. Any other mark must group thousands.
fn decimal(text: &str) -> Option<f64> {
    let (whole, fraction) = text.trim().rsplit_once(['.', ',']).unwrap_or((text.trim(), ""));
    let groups: Vec<_> = whole.split([' ', '\'', '.', ',']).collect();
    groups[1..].iter().all(|group| group.len() == 3).then_some(())?;
    [groups.concat().as_str(), fraction].join(if fraction.is_empty() { "" } else { "." }).parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn millimetres(cell: &str) -> Option<f64> {
        WrittenLength::parse(cell).map(|length| length.within(1.0, Unit::Mm))
    }

    #[test]
    fn lengths_as_shops_write_them() {
        for (expected, cells) in [
            (3.0, "3|3,0|3 mm|~ 3 mm|3.000|3E+00|0,3 cm|３"),
            (3.175, "1/8\"|0.125 in|.125''|⅛″|0 1/8 in"),
            (590.55, "23 1/4\"|23-1/4 in|23¼\"|1' 11 1/4\"|1'-11 1/4\"|1 ft 11.25 in"),
            (1200.5, "1 200,5|1,200.5|1.200,5 mm|1'200.5|1.2005 m"),
        ] {
            for cell in cells.split('|') {
                assert_eq!(millimetres(cell), Some(expected), "{cell}");
            }
        }
        for cell in ["16 ga", "-3", "1/0", "", "0", "2 3", "1,2,3", "3-4", "date 45000", "1e999"] {
            assert_eq!(millimetres(cell), None, "{cell}");
        }
    }

    #[test]
    fn lengths_are_found_among_other_words() {
        let found = |text| {
            let lengths = figures(text, |word| word == "deep").map(|figure| figure.length?.millimetres());
            Vec::from_iter(lengths)
        };
        assert_eq!(found("bay 2, 80cmx0,6 m."), [None, Some(800.0), Some(600.0)]);
        assert_eq!(found("pocket_1-1/4in_.5mmdeep"), [Some(31.75), Some(0.5)]);
        assert_eq!(found("2 inside, 4 m6, 1.2.3mm"), [None; 4]);
    }
}
