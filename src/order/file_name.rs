//! Quantities in file names: `bracket_x12`, `12x_bracket`, `bracket qty 12`, `bracket (12 pcs)`.

use std::ops::Range;

use itertools::Itertools;

use crate::nest::MOST_COPIES;

/// Words that stand before a count, and words that stand after one.
const BEFORE: &[&str] = &[
    "qty",
    "qnty",
    "quantity",
    "anzahl",
    "menge",
    "stückzahl",
    "qté",
    "qte",
    "quantité",
    "cantidad",
    "qtà",
    "qta",
    "quantità",
    "qtd",
    "qtde",
    "aantal",
    "antal",
    "ilość",
    "количество",
    "кількість",
    "数量",
    "數量",
    "個数",
    "수량",
];
pub(super) const AFTER: &[&str] = &[
    "pcs",
    "pc",
    "pce",
    "pces",
    "pieces",
    "piece",
    "pièces",
    "off",
    "copies",
    "reqd",
    "required",
    "stk",
    "stck",
    "stück",
    "stueck",
    "stuck",
    "stuks",
    "szt",
    "ks",
    "kpl",
    "db",
    "buc",
    "kom",
    "adet",
    "pz",
    "pezzi",
    "pzas",
    "pzs",
    "piezas",
    "uds",
    "unidades",
    "pçs",
    "peças",
    "шт",
    "штук",
    "штуки",
    "бр",
    "件",
    "个",
    "個",
    "枚",
    "片",
    "개",
];
/// The second is Cyrillic.
const TIMES: &[&str] = &["x", "х"];
/// These are words of a name too, as in "2 piece clamp" and "10 off cut".
const AFTER_OR_NAME: &[&str] = &["piece", "off", "pc", "db", "ks", "kom", "pz", "stuck"];
/// Apart from their number, these are initials and units too, as in "Station 4 KS".
const AFTER_OR_INITIALS: &[&str] = &["db", "ks", "kom", "pz"];
const CALLOUTS: &[&str] = &["hole", "holes", "dia", "thru", "slot", "slots", "tap", "csk", "bend", "bends", "places"];
/// A count with more digits after a mere `x` may be a part number, unless it is round.
const MOST_PLAIN_DIGITS: usize = 4;

#[derive(Debug, PartialEq)]
pub struct NameQuantity {
    pub count: usize,
    /// The name without the quantity, as [`plain`] spells it.
    pub rest: String,
    /// Whether the same letters could be part of a size or a model's name.
    pub is_doubtful: bool,
}

/// A run of letters or a number, with what stands between it and the one before.
struct Token<'a> {
    gap: &'a str,
    text: &'a str,
}

impl Token<'_> {
    fn is_number(&self) -> bool {
        self.text.starts_with(|c: char| c.is_ascii_digit())
    }

    /// Sizes have no leading zero, few digits and one decimal mark at most. Part numbers and dates have more.
    fn could_be_size(&self) -> bool {
        match self.text.matches(['.', ',']).count() {
            0 => self.is_number() && !self.text.starts_with('0') && self.text.len() <= 4,
            marks => marks == 1,
        }
    }
}

/// A name's letters and numbers, in lower case, with one space between them.
pub fn plain(name: &str) -> String {
    spell(tokens(&name.to_lowercase()).iter())
}

/// A name that gives two different quantities fails with both.
pub fn quantity(stem: &str) -> Result<Option<NameQuantity>, [usize; 2]> {
    let name = stem.to_lowercase().replace('×', "x").replace("кол-во", "количество").replace("req'd", "reqd");
    let tokens = tokens(&name);
    let mut found: Vec<_> = (0..tokens.len()).filter_map(|index| count_at(&tokens, index)).collect();
    if found.iter().any(|(_, _, is_doubtful)| !is_doubtful) {
        found.retain(|(_, _, is_doubtful)| !is_doubtful);
    }
    let Some((count, span, is_doubtful)) = found.pop() else { return Ok(None) };
    if let Some((other, ..)) = found.iter().find(|(other, ..)| *other != count) {
        return Err([*other, count]);
    }
    let rest = spell(tokens[..span.start].iter().chain(&tokens[span.end..]));
    Ok(Some(NameQuantity { count, rest, is_doubtful }))
}

/// The count that a note in a drawing gives: `QTY: 5`, `4 off` or `Cut 2`. Those of `x3` and `3x lug` are doubtful,
/// since a terminal's label `X3` and `3x countersink` read the same.
pub fn noted_quantity(note: &str) -> Option<NameQuantity> {
    let note = note.to_lowercase().replace('×', "x").replace("req'd", "reqd");
    let tokens = tokens(&note);
    let is_times = |token: &Token| TIMES.contains(&token.text);
    // "Ø5 4 off" and "M6, qty 4" count holes.
    let is_callout = note.contains(['ø', '⌀', '∅', '°'])
        || tokens.iter().any(|token| CALLOUTS.contains(&token.text))
        || tokens.windows(2).any(|pair| ["m", "r"].contains(&pair[0].text) && pair[1].is_number());
    let bare = |number: &Token, is_doubtful| {
        Some(NameQuantity { count: number.text.parse().ok()?, rest: String::new(), is_doubtful })
    };
    let found = match &tokens[..] {
        [mark, number] | [number, mark] if is_times(mark) => bare(number, true),
        [verb, number] if ["cut", "make"].contains(&verb.text) => bare(number, false),
        _ if is_callout => None,
        _ => {
            let found =
                quantity(&note).ok()?.filter(|found| !found.is_doubtful || !found.rest.contains(char::is_numeric))?;
            Some(NameQuantity { is_doubtful: found.is_doubtful || tokens.iter().any(is_times), ..found })
        }
    };
    found.filter(|found| found.count > 0)
}

/// The count that the number at `index` is, the tokens that say so, and whether there is doubt.
fn count_at(tokens: &[Token], index: usize) -> Option<(usize, Range<usize>, bool)> {
    let number = &tokens[index];
    if !number.is_number() {
        return None;
    }
    let at = |offset: isize| index.checked_add_signed(offset).and_then(|index| tokens.get(index));
    let is = |offset, words: &[&str]| at(offset).is_some_and(|token| words.contains(&token.text));
    let starts_word =
        |offset: isize| index as isize + offset == 0 || at(offset).is_none_or(|token| !token.gap.is_empty());
    // "x10,000" is most likely ten thousand.
    let is_grouped =
        number.text.split(['.', ',']).nth(1).is_some_and(|group| group.len() == 3 && group.ends_with("00"))
            && !number.text.starts_with('0');
    let count = if is_grouped { number.text.replace(['.', ','], "").parse() } else { number.text.parse() }.ok()?;

    if is(-1, BEFORE) && (starts_word(1) || is(1, AFTER) || is(1, TIMES)) {
        return Some((count, index - 1..index + 1 + usize::from(is(1, AFTER)), is_grouped));
    }
    // Chinese, Japanese and Korean put no space between a name and its count.
    let follows_script = at(-1).is_some_and(|before| before.text.ends_with(|c: char| c >= '\u{2e80}'));
    if is(1, AFTER) && (starts_word(0) || follows_script) && starts_word(2) && !is(-1, BEFORE) {
        let may_be_initials = is(1, &["db"]) || (is(1, AFTER_OR_INITIALS) && !tokens[index + 1].gap.is_empty());
        let is_doubtful = is_grouped || may_be_initials || (is(1, AFTER_OR_NAME) && at(2).is_some());
        return Some((count, index..index + 2, is_doubtful));
    }
    let is_long = number.text.len() > MOST_PLAIN_DIGITS;
    let is_round = count % 100 == 0;
    if count == 0
        || (is_long && (number.text.starts_with('0') || (count > MOST_COPIES && !is_round)))
        || tokens.len() == 2
    {
        return None;
    }
    let may_be_number = is_grouped || (is_long && !is_round);
    if is(-1, TIMES) && starts_word(-1) && starts_word(1) {
        let is_evenly_spaced = at(-1)?.gap == number.gap;
        let follows_length =
            at(-2).is_some_and(Token::is_number) || (is(-2, &["mm", "cm", "in"]) && !number.gap.is_empty());
        let is_size = (follows_length && is_evenly_spaced) || is(1, &["mm", "cm", "in", "inch", "x"]);
        let is_position = is(1, &["y"]);
        let is_doubtful =
            at(-2).is_none_or(|before| before.could_be_size() && starts_word(-2)) || !number.gap.is_empty();
        return (!is_size && !is_position).then_some((count, index - 1..index + 1, is_doubtful || may_be_number));
    }
    if is(1, TIMES) && starts_word(0) && starts_word(2) && !is(-1, TIMES) {
        let is_size = at(2).is_some_and(|after| after.could_be_size() && after.gap == tokens[index + 1].gap);
        let is_doubtful = at(2).is_some_and(Token::could_be_size) || !tokens[index + 1].gap.is_empty();
        // "plate_48x_30" is a size with a stray mark, but "12x_30" is twelve of part 30.
        // In "3mm 12x 301 lug", the count stands between a thickness and a part number.
        let is_inner_size = index > 0 && at(2).is_some_and(Token::could_be_size) && at(3).is_none();
        return (!is_size && !is_inner_size).then_some((count, index..index + 2, is_doubtful || may_be_number));
    }
    None
}

fn spell<'a>(tokens: impl Iterator<Item = &'a Token<'a>>) -> String {
    tokens.map(|token| token.text).join(" ")
}

/// A point or a comma between digits stays in its number.
fn tokens(mut name: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    while let Some(start) = name.find(char::is_alphanumeric) {
        let (gap, rest) = name.split_at(start);
        let is_digit_at = |at: usize| rest.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
        let belongs = |at: usize, c: char| match is_digit_at(0) {
            true => c.is_ascii_digit() || (".,".contains(c) && is_digit_at(at + 1)),
            false => c.is_alphanumeric() && !c.is_ascii_digit(),
        };
        let end = rest.char_indices().find(|&(at, c)| !belongs(at, c)).map_or(rest.len(), |(at, _)| at);
        tokens.push(Token { gap, text: &rest[..end] });
        name = &rest[end..];
    }
    tokens
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(name: &str) -> Option<(usize, bool)> {
        quantity(name).unwrap().map(|found| (found.count, found.is_doubtful))
    }

    #[test]
    fn tokens_give_their_count_and_leave_the_name() {
        let names = "bracket_x12|12x_bracket|bracket qty 12|bracket (12 pcs)|Bracket-X12|bracket_12x|bracket ×12|\
                     bracket_QTY12|qty=12 bracket|bracket 12pcs|bracket (x12)|bracket 12 off|bracket 12 Stück|\
                     bracket qty 12 pcs|12x bracket|bracket_12шт|bracket 12 uds|bracket кол-во 12|bracket_х12|bracket 12件";
        for name in names.split('|') {
            let expected = NameQuantity { count: 12, rest: "bracket".into(), is_doubtful: false };
            assert_eq!(quantity(name), Ok(Some(expected)), "{name}");
        }
    }

    #[test]
    fn a_count_is_found_beside_other_numbers() {
        let names = "plate_48x30_x2|2x_plate_48x30|plate_3mm_x2|part_01_x2|10023_x2|2x_10023|lid_x2_revB|M8x20 qty 2|\
                     plate 48 x 30 (2 pcs)|x5 bumper qty 2|rev3_x2|3mm 2x 01.04.12 lug|底板2件";
        for name in names.split('|') {
            assert_eq!(read(name), Some((2, false)), "{name}");
        }
    }

    #[test]
    fn sizes_and_names_are_no_quantities() {
        let names = "plate_48x30|plate 48 x 30|plate_48_x_30|plate_48x30x2|48x30|M8x20|box12|2x4_stud|plate_48mm x 30mm|\
                     plate 48mm x 30|plate_48x_30|x12|hole_x10_y20|pitch_x1.5|12xl|bracket (2)|bracket_12|plate_48×30|\
                     plate_48mmx30|lid_x0|unit_x123456|plate 48 x 30 x 2|plate_48x30_x3mm|A4x2|";
        for name in names.split('|') {
            assert_eq!(read(name), None, "{name}");
        }
    }

    #[test]
    fn a_note_counts_parts_and_not_holes() {
        for note in ["QTY: 4", "4 OFF", "Cut 4", "Lug, 4 req'd", "Anzahl 4"] {
            assert_eq!(noted_quantity(note).map(|found| (found.count, found.is_doubtful)), Some((4, false)), "{note}");
        }
        for note in ["4x Ø5", "Ø5 4 OFF", "M6 qty 4", "4 holes", "40 x 4", "4x R2", "4", "QTY"] {
            assert_eq!(noted_quantity(note), None, "{note}");
        }
    }

    #[test]
    fn doubt_is_told() {
        assert_eq!(read("plate_48_x30"), Some((30, true)));
        assert_eq!([read("washer_x10000"), read("washer_x10234")], [Some((10000, false)), Some((10234, true))]);
        assert_eq!(read("washer_x10,000"), Some((10000, true)));
        assert_eq!(read("3mm 12x 301 lug"), Some((12, true)));
        assert_eq!(read("X5_bumper"), Some((5, true)));
        assert_eq!(read("2 piece clamp"), Some((2, true)));
        assert_eq!(quantity("3x_bracket_x12"), Err([3, 12]));
    }
}
