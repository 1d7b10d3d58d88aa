//! How cells are written so that a spreadsheet reads them as they are meant.

use std::fmt::Display;
use std::io::{self, Write};

use crate::words::{Decimal, printable};

/// Names that a spreadsheet reads as a value, with the months in English.
const ENGLISH: &str =
    "true false january february march april may june july august september october november december";
/// The same in German, French, Spanish, Italian and Dutch.
const CONTINENTAL: &str = "wahr falsch januar februar märz mrz mai juni juli oktober dezember \
    vrai faux janvier février mars avril juin juillet août septembre octobre novembre décembre \
    verdadero falso enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre \
    vero gennaio febbraio aprile maggio giugno luglio settembre ottobre dicembre \
    waar onwaar januari februari maart mrt mei augustus";

/// A spreadsheet shows a whole number of more digits with an exponent.
const MOST_DIGITS: usize = 11;

/// The two ways in which spreadsheets expect a CSV file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CsvForm {
    DecimalPoint,
    /// With semicolons between the cells.
    DecimalComma,
}

impl CsvForm {
    pub fn separator(self) -> &'static str {
        if self == Self::DecimalComma { ";" } else { "," }
    }

    /// Starts a file with its header, after a byte order mark that makes Excel read it as UTF-8.
    pub fn writer<W: Write>(self, header: impl Iterator<Item: AsRef<[u8]>>, mut out: W) -> io::Result<csv::Writer<W>> {
        out.write_all("\u{feff}".as_bytes())?;
        let mut writer = csv::WriterBuilder::new()
            .delimiter(self.separator().as_bytes()[0])
            .terminator(csv::Terminator::CRLF)
            .from_writer(out);
        writer.write_record(header)?;
        Ok(writer)
    }

    pub fn number(self, value: Option<f64>, places: i32) -> String {
        value.map(|value| self.decimal(Decimal::rounded(value, places))).unwrap_or_default()
    }

    /// For a number that is already rounded.
    pub fn decimal(self, number: impl Display) -> String {
        if self == Self::DecimalComma { number.to_string().replace('.', ",") } else { number.to_string() }
    }

    /// Like [`Self::text`], but a whole number that a spreadsheet shows unchanged stays one, so that it can be looked up.
    pub fn text_or_count(self, name: &str) -> String {
        let is_count = name.len() <= MOST_DIGITS && name.parse::<u64>().is_ok_and(|count| count.to_string() == name);
        if is_count { name.into() } else { self.text(name) }
    }

    /// Puts an apostrophe before a name that a spreadsheet would take for a formula, a number, a date or a truth value.
    pub fn text(self, name: &str) -> String {
        // Where the list separator is a semicolon, a spreadsheet starts a new cell at each, whatever the quotes.
        let name = printable(name).replace(';', ",");
        let foreign = if self == Self::DecimalComma { CONTINENTAL } else { "" };
        let is_value_word = |word: &str| {
            let mut values = ENGLISH.split(' ').chain(foreign.split(' '));
            ["", "e", "am", "pm"].contains(&word) || (word.len() >= 3 && values.any(|value| value.starts_with(word)))
        };
        let is_value = !name.is_empty() && name.to_lowercase().split(|c: char| !c.is_alphabetic()).all(is_value_word);
        if is_value || name.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{name}") } else { name }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_names_that_a_spreadsheet_would_change_get_an_apostrophe() {
        let as_text = |name| CsvForm::DecimalPoint.text(name);
        for name in ["=1+1", " @sum", "-rf", "+x", "007", "1.4301", "3-12", "12E3", "Mar-1", "TRUE"] {
            assert_eq!(as_text(name), format!("'{name}"));
        }
        for name in ["", "order-17", "4711 lid", "Tür", "支架 1", "a1"] {
            assert_eq!(as_text(name), name);
        }
        let counts = ["1007", "007", "+7", "123456789012"].map(|name| CsvForm::DecimalPoint.text_or_count(name));
        assert_eq!(counts, ["1007", "'007", "'+7", "'123456789012"]);
        assert_eq!(as_text("a;=1+1\n"), "a,=1+1 ");
        for name in ["Mai 12", "Okt-3", "3. März", "WAHR", "12 déc"] {
            assert_eq!([as_text(name), CsvForm::DecimalComma.text(name)], [name.into(), format!("'{name}")]);
        }
    }
}
