//! Figures with a unit that is no plain length: `€ 1.200,50`, `4,20/kg`, `3.5 m/min`, `7850 kg/m³`.

use super::header::{PRICE_WORDS, is_among};
use crate::lengths::{self, INCH, WrittenLength};
use crate::order::clues::unaccented;

pub const FOOT: f64 = 12.0 * INCH;
/// In kg.
const POUND: f64 = 0.453_592_37;

/// A number of 0 or more, and the words round it.
#[derive(Debug, PartialEq)]
pub struct Figure {
    /// With its last point or comma as the decimal mark.
    pub number: f64,
    /// `12.500` is 12500 to some and 12.5 to others.
    pub may_be_thousands: bool,
    pub words: Vec<String>,
}

/// What a price is for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Per {
    Sheet,
    Millimetres(f64),
    SquareMillimetres(f64),
    Kilograms(f64),
}

impl Figure {
    pub fn parse(cell: &str) -> Option<Self> {
        let text = unaccented(cell).replace('’', "'");
        let first = text.find(|c: char| c.is_ascii_digit())?;
        let has_no_whole =
            text[..first].strip_suffix(['.', ',']).is_some_and(|rest| !rest.ends_with(char::is_alphabetic));
        let (before, rest) = text.split_at(first - usize::from(has_no_whole));
        let (digits, after) =
            rest.split_at(rest.find(|c: char| !c.is_ascii_digit() && !".,' ".contains(c)).unwrap_or(rest.len()));
        // "80,-" is a round price, but "80-90" is a range.
        if before.contains(['-', '−', '('])
            || after.trim_start_matches(['-', '–', '+', '/', ' ']).starts_with(char::is_numeric)
        {
            return None;
        }
        let digits = digits.trim_end_matches(['.', ',', ' ']);
        let may_be_thousands = digits.split_once(['.', ',']).is_some_and(|(whole, rest)| {
            (1..=3).contains(&whole.len()) && !whole.starts_with('0') && rest.len() == 3 && !rest.contains(['.', ','])
        });
        // The same mark twice can only group thousands.
        let grouped = ['.', ',']
            .into_iter()
            .any(|mark| digits.matches(mark).count() > 1 && digits.rfind(['.', ',']) == digits.rfind(mark));
        let number = match digits {
            _ if grouped => WrittenLength::parse(&format!("{digits}.0")).filter(|length| length.unit.is_none())?.number,
            _ => WrittenLength::parse_with_zero(digits).filter(|length| length.unit.is_none())?.number,
        };
        Some(Self { number, may_be_thousands, words: unit_words(&format!("{before} {after}")) })
    }

    /// For a figure that is never as small as its decimal reading.
    pub fn with_thousands(&self) -> f64 {
        if self.may_be_thousands { (self.number * 1000.0).round() } else { self.number }
    }
}

/// The words of a heading or a unit, in lower case. `m²` is `m2`, and "per" is `/`.
pub fn unit_words(text: &str) -> Vec<String> {
    let text = unaccented(text).replace('/', " / ").replace('%', " % ").replace('"', " in ").replace('^', "");
    let words = text.split(|c: char| !c.is_alphanumeric() && !"/%".contains(c)).filter(|word| !word.is_empty());
    words.map(|word| if is_among(word, "per pro je par por al за") { "/" } else { word }.into()).collect()
}

/// The millimetres for each minute in a 1 of the speed that `words` name.
pub fn speed_unit(words: &[String]) -> Option<f64> {
    let named = words.iter().find_map(|word| match word.as_str() {
        "ipm" => Some(INCH),
        "ips" => Some(60.0 * INCH),
        _ => None,
    });
    let quotient = |three: &[String]| Some(lengths::unit(&three[0])? * 60.0 / seconds(&three[2])?);
    named.or_else(|| words.windows(3).filter(|three| three[1] == "/").find_map(quotient))
}

/// The seconds in a 1 of the time that `word` names.
pub fn seconds(word: &str) -> Option<f64> {
    match word {
        "ms" | "msec" => Some(0.001),
        "s" | "sec" | "secs" | "sek" | "second" | "seconds" | "с" | "сек" => Some(1.0),
        "min" | "minute" | "minutes" | "мин" => Some(60.0),
        _ => None,
    }
}

/// The g/cm³ in a 1 of the density that `words` name.
pub fn density_unit(words: &[String]) -> Option<f64> {
    let quotient = |three: &[String]| match [three[0].as_str(), &three[2]] {
        ["g", "cm3" | "cc" | "ml"] | ["kg", "dm3" | "l"] | ["t", "m3"] | ["г", "см3"] => Some(1.0),
        ["kg", "m3"] | ["кг", "м3"] => Some(0.001),
        ["lb" | "lbs", "in3"] => Some(POUND * 1e6 / INCH.powi(3)),
        ["lb" | "lbs", "ft3"] => Some(POUND * 1e6 / FOOT.powi(3)),
        _ => None,
    };
    words.windows(3).find_map(quotient)
}

impl Per {
    /// `Err` with the word after "per" where that is not known.
    pub fn named(words: &[String]) -> Result<Option<Self>, &str> {
        let is_square = words.iter().any(|word| is_among(word, "sq square"));
        let of_word = |word: &String| {
            let of_length =
                |side: f64| if is_square { Self::SquareMillimetres(side * side) } else { Self::Millimetres(side) };
            Some(match word.as_str() {
                "m2" | "qm" | "sqm" | "м2" | "quadratmeterpreis" => Self::SquareMillimetres(1e6),
                "ft2" | "sqft" | "sf" => Self::SquareMillimetres(FOOT * FOOT),
                "m" | "metre" | "meter" | "metro" | "lfm" | "lm" | "м" | "meterpreis" => of_length(1000.0),
                "ft" | "foot" => of_length(FOOT),
                "yd" | "yard" => of_length(3.0 * FOOT),
                "kg" | "kilo" | "кг" | "kilopreis" => Self::Kilograms(1.0),
                "t" | "tonne" => Self::Kilograms(1000.0),
                "lb" | "pound" => Self::Kilograms(POUND),
                _ if is_among(word, SHEET_WORDS) => Self::Sheet,
                _ => return None,
            })
        };
        let is_known = |word: &String| {
            of_word(word).is_some() || is_among(word, PRICE_WORDS) || is_among(word, "sq square linear running")
        };
        match words.windows(2).find(|pair| pair[0] == "/" && !is_known(&pair[1])) {
            Some(pair) => Err(&pair[1]),
            None => Ok(words.iter().rev().find_map(of_word)),
        }
    }
}

pub const SHEET_WORDS: &str = "sheet sheets boards tafeln platten board panel plate piece pc pcs each ea unit tafel platte stuck stk feuille plaque tole \
    panneau hoja chapa plancha lastra foglio plaat stuk arkusz szt лист шт";

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prices_as_shops_write_them() {
        let number = |cell| Figure::parse(cell).map(|figure| figure.number);
        for cell in ["1200.5", "$1,200.50", "1.200,50 €", "Fr. 1'200.50", "1\u{a0}200,50 zł", "EUR1200,5"] {
            assert_eq!(number(cell), Some(1200.5), "{cell}");
        }
        assert_eq!(["80,-", "0,00", ".5", "1,200,000"].map(number), [80.0, 0.0, 0.5, 1.2e6].map(Some));
        assert_eq!(["-80", "80-90", "80/90", "1,2,3", "ask"].map(number), [None; 5]);
        assert!(
            Figure::parse("12,500 €").unwrap().may_be_thousands && !Figure::parse("0,500").unwrap().may_be_thousands
        );
    }
}
