//! What the cells of a parts list mean.

use super::workbook::UNCALCULATED;
use crate::finding::{Code, Finding};
use crate::nest::Rotations;
use crate::order::file_name::{AFTER, plain};
use crate::settings::Angles;

const UNCLEAR: Code = Code::error("cell-unclear");
const CELL_ERROR: Code = Code::error("cell-error");

const TOTALS: [&str; 11] =
    ["total", "totals", "grand total", "subtotal", "sum", "summe", "gesamt", "gesamtsumme", "totale", "итого", "合计"];
/// What may follow a count in a cell, beside the words that follow one in a file's name.
const COUNTED: [&str; 15] =
    ["", "x", "×", "ea", "each", "st", "set", "sets", "kit", "kits", "unit", "units", "nos", "satz", "sätze"];
pub const TWO_WAYS: &str = "can be read in two ways";

/// What the point or the comma of `1.200` is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mark {
    Thousands,
    Decimal,
}

/// How a part's grain lies to its length, which is x in a drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grain {
    Along,
    Across,
}

/// Takes `12`, `12,0`, `12 pcs`, `x12`, `1.2E+01` and `1 200`. Refuses `1.200`, which is 1200 to some and 1.2 to others.
pub fn quantity(cell: &str) -> Result<usize, Finding> {
    let unclear = || not_whole(cell);
    let text = lowered(cell);
    let text = text.trim_start_matches(['x', '×', '+', '\'', ' ']);
    if text.contains("e+") {
        let number =
            text.replace(',', ".").parse::<f64>().ok().filter(|number| *number >= 0.0 && number.fract() == 0.0);
        return number.map(|number| number as usize).ok_or_else(unclear);
    }
    let (number, unit) = text.split_at(text.find(|c: char| c.is_alphabetic() || c == '×').unwrap_or(text.len()));
    let unit = unit.trim_end_matches('.');
    if !COUNTED.contains(&unit) && !AFTER.contains(&unit) {
        return Err(unclear());
    }
    let number = number.trim();
    let is_mark = |c: char| ".,".contains(c);
    let (mut whole, mut fraction) = (number, "");
    if let Some((before, after)) = number.rsplit_once(is_mark) {
        let is_plain = (1..=3).contains(&before.len()) && before.bytes().all(|byte| byte.is_ascii_digit());
        if is_plain && after.len() == 3 && before != "0" {
            let cure = format!("write {before}{after} or {before}, with no point or comma");
            return Err(refusal("quantity", cell, TWO_WAYS).with_cure(cure));
        }
        // The same mark twice can only group thousands.
        if !before.contains(&number[before.len()..=before.len()]) {
            (whole, fraction) = (before, after);
        }
    }
    let groups: Vec<_> = whole.split(|c: char| is_mark(c) || c.is_whitespace() || "'’".contains(c)).collect();
    let is_grouped_well =
        groups.len() == 1 || (groups[0].len() <= 3 && groups[1..].iter().all(|group| group.len() == 3));
    if !is_grouped_well || fraction.bytes().any(|digit| digit != b'0') {
        return Err(unclear());
    }
    groups.concat().parse().map_err(|_| unclear())
}

/// As [`quantity`], once a person has said what the mark of `1.200` is.
pub fn marked_quantity(cell: &str, mark: Option<Mark>) -> Result<usize, Finding> {
    quantity(cell).or_else(|refusal| match mark.filter(|_| refusal.message().ends_with(TWO_WAYS)) {
        Some(Mark::Thousands) => quantity(&cell.replacen(['.', ','], "", 1)),
        Some(Mark::Decimal) => quantity(&cell.replacen(['.', ','], ".0", 1)).map_err(|_| not_whole(cell)),
        None => Err(refusal),
    })
}

fn not_whole(cell: &str) -> Finding {
    refusal("quantity", cell, "is not a whole number, 0 or more").with_cure("correct it")
}

pub fn yes_or_no(cell: &str) -> Option<bool> {
    match lowered(cell).as_str() {
        "yes" | "y" | "true" | "1" | "x" | "✓" | "ja" | "j" | "wahr" | "oui" | "vrai" | "si" | "sí" | "sim" | "да"
        | "是" => Some(true),
        "no" | "n" | "false" | "0" | "none" | "nein" | "falsch" | "non" | "faux" | "não" | "нет" | "否" => {
            Some(false)
        }
        _ => None,
    }
}

/// The outer `None` is a cell that is unclear, and the inner a part without grain.
pub fn grain(cell: &str) -> Option<Option<Grain>> {
    let has = |known: &str| plain(cell).split(' ').any(|word| known.split(' ').any(|known| known == word));
    let along = has("l length lengthwise long along with h horizontal längs laengs länge longueur");
    let across = has("w width widthwise short across cross against v vertical quer breite largeur");
    match (yes_or_no(cell), along, across) {
        (Some(has_grain), ..) => Some(has_grain.then_some(Grain::Along)),
        _ if plain(cell).is_empty() || has("no none any free na n either ohne keine egal") => Some(None),
        // "Along width".
        (_, _, true) if !has("length") => Some(Some(Grain::Across)),
        (_, true, false) => Some(Some(Grain::Along)),
        _ => None,
    }
}

pub fn is_total(cell: &str) -> bool {
    TOTALS.contains(&plain(cell).as_str())
}

/// Such as "Total area".
pub fn starts_as_total(cell: &str) -> bool {
    is_total(cell) || plain(cell).split_once(' ').is_some_and(|(first, _)| is_total(first))
}

/// Refuses what a spreadsheet shows for a formula that failed, in any language: `#DIV/0!`, `#NAME?`, `#N/A`, `Err:502`.
pub fn refuse_error(column: &str, cell: &str) -> Result<(), Finding> {
    if cell == UNCALCULATED {
        return Err(Finding::new(CELL_ERROR, format!("the {column} is a formula that was never calculated"))
            .with_cure("open the list in a spreadsheet, recalculate it, and save it"));
    }
    let is_error = (cell.starts_with('#') && cell.ends_with(['!', '?']))
        || ["#N/A", "#NV", "#N/D", "#Н/Д", "###", "Err:"].iter().any(|start| cell.starts_with(start));
    if !is_error {
        return Ok(());
    }
    Err(Finding::new(CELL_ERROR, format!("the {column} is the spreadsheet's error {cell}"))
        .with_cure("correct the formula"))
}

/// `None` leaves the angles to the settings.
pub fn rotations(cell: &str) -> Result<Option<Rotations>, Finding> {
    let unclear = || refusal("rotation", cell, "is unclear").with_cure("write angles such as 0/180, free, or no");
    match lowered(cell).as_str() {
        "" | "-" => Ok(None),
        text if yes_or_no(text) == Some(true) => Ok(None),
        text if text == "fixed" || yes_or_no(text) == Some(false) => Ok(Some(Rotations::Only(vec![0.0]))),
        "free" | "any" | "all" | "frei" => Ok(Some(Rotations::Free)),
        // A spreadsheet with decimal commas turns "0,180" into the number 0.18.
        text if text.parse().is_ok_and(|angle: f64| angle > 0.0 && angle < 1.0) => Err(unclear()),
        // "22,5" is one angle or two.
        text if text.split_once(',').is_some_and(|(_, rest)| rest.len() == 1 && rest != "0") => Err(unclear()),
        text => text.parse().map(|Angles(rotations)| Some(rotations)).map_err(|_| unclear()),
    }
}

pub fn refusal(column: &str, cell: &str, fault: &str) -> Finding {
    Finding::new(UNCLEAR, format!("the {column} \"{cell}\" {fault}"))
}

/// In lower case, and with the full-width digits and letters of East Asian keyboards made plain.
fn lowered(cell: &str) -> String {
    let narrow = |c| if ('！'..='～').contains(&c) { char::from_u32(c as u32 - 0xfee0).unwrap_or(c) } else { c };
    cell.chars().map(narrow).collect::<String>().to_lowercase()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantities_as_offices_write_them() {
        for cell in [
            "12", "12,0", "12.00", "12 pcs", "12 Stk.", "x12", "12x", "12 sets", "012", "+12", "12.", "１２",
            "12,0000", "1.2E+01",
        ] {
            assert_eq!(quantity(cell), Ok(12), "{cell}");
        }
        for cell in ["1200", "1 200", "1\u{a0}200", "1'200", "1.200,00", "1,200.0", "1200.000"] {
            assert_eq!(quantity(cell), Ok(1200), "{cell}");
        }
    }

    #[test]
    fn unclear_quantities_are_refused() {
        for cell in ["1.200", "12,000"] {
            assert!(quantity(cell).unwrap_err().message().contains("two ways"), "{cell}");
        }
        for cell in
            ["2,5", "-3", "many", "2+2", "2 3", "2x3", "1e3", "12 pairs", "1,2,3", "99999999999999999999999", "."]
        {
            assert!(quantity(cell).is_err(), "{cell}");
        }
    }

    #[test]
    fn rotations_in_words_and_angles() {
        assert_eq!(rotations("0/180"), Ok(Some(Rotations::Only(vec![0.0, 180.0]))));
        assert_eq!(rotations("0°, 180°"), rotations("0;180"));
        assert_eq!(rotations("No"), rotations("0"));
        assert_eq!(rotations("FREE"), Ok(Some(Rotations::Free)));
        assert!(["0.18", "22,5", "sideways"].iter().all(|cell| rotations(cell).is_err()));
    }
}
