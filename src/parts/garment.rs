//! What a garment pattern says of a piece, how sizes are spelt, and how fabric may be laid.

use serde::{Deserialize, Serialize};

use crate::finding::{Code, Finding};

const LAY_NOT_SUPPORTED: Code = Code::doubt("lay-not-supported");
pub const NOT_GRADED: Code = Code::doubt("not-graded");

/// The pieces that one pattern has in one size are one garment.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct PatternPiece {
    pub style: Option<String>,
    /// As the pattern spells it.
    pub size: Option<String>,
    /// The pattern has several sizes, and nobody chose one.
    pub is_sample_size: bool,
    pub fabric: Option<String>,
}

/// Which way the pieces on a fabric may point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Nap {
    /// Each piece either way.
    #[default]
    None,
    /// All pieces of one garment the same way.
    Garment,
    /// All pieces the same way.
    OneWay,
}

impl Nap {
    /// As the settings spell it.
    pub fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Garment => "garment",
            Self::OneWay => "one-way",
        }
    }
}

/// What a pattern or a list may ask for, and nestd does not do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnsupportedLay {
    /// To stripes or plaids.
    Matched,
    /// On folded or tubular fabric.
    Folded,
}

impl UnsupportedLay {
    /// By the words of a label or a cell. A "fold line" is only a line on the piece.
    pub fn named_in(text: &str) -> Option<Self> {
        let words = words_of(text);
        let has = |starts: &[&str]| words.iter().any(|word| starts.iter().any(|start| word.starts_with(start)));
        let is_matched = has(&["stripe", "check", "repeat"]) && has(&["match"]);
        if is_matched || has(&["plaid", "tartan"]) || (has(&["stripe"]) && has(&["repeat"])) {
            Some(Self::Matched)
        } else {
            (has(&["tubular", "folded"]) || words.windows(2).any(|pair| pair == ["on", "fold"])).then_some(Self::Folded)
        }
    }

    /// As [`Self::named_in`], for a text that is about the fabric. Elsewhere, a stripe or a tube may be part of a garment.
    pub fn of_fabric(text: &str) -> Option<Self> {
        Self::named_in(text).or_else(|| words_of(text).iter().find_map(|word| Self::of_word(word)))
    }

    /// For a heading or a cell that is this word alone.
    pub fn of_word(word: &str) -> Option<Self> {
        match word.to_lowercase().as_str() {
            "stripe" | "stripes" | "striped" | "gingham" | "match" | "matching" => Some(Self::Matched),
            "fold" | "tube" => Some(Self::Folded),
            _ => None,
        }
    }

    /// `asker` is the piece or the row.
    pub fn doubt(self, asker: &str) -> Finding {
        let (fault, cure) = match self {
            Self::Matched => ("stripe or plaid matching, but was laid as on plain fabric", "match it by hand"),
            Self::Folded => (
                "folded or tubular fabric, but was laid as drawn on open fabric",
                "spread the fabric open, and give a half piece its mirror line",
            ),
        };
        Finding::new(LAY_NOT_SUPPORTED, format!("{asker} asks for {fault}")).with_cure(cure)
    }
}

fn words_of(text: &str) -> Vec<String> {
    let words = text.split(|c: char| !c.is_alphabetic()).map(str::to_lowercase);
    words.filter(|word| !["", "the"].contains(&word.as_str())).collect()
}

/// Puts XS before S, M and 2XL. `None` for a size that is not of that kind.
pub fn letter_size_rank(size: &str) -> Option<i32> {
    let size = plain_size(size);
    let (extras, letter) = size.split_once('X').unwrap_or(("0", &size));
    let extras: u8 = if extras.is_empty() { 1 } else { extras.parse().ok()? };
    let side = ["S", "M", "L"].iter().position(|known| *known == letter)? as i32 - 1;
    Some(side * (i32::from(extras) + 1))
}

/// The one of the `drawn` sizes that a person means by `wanted`: the same in any letter case, or else the only one that
/// is another spelling of it, as XXL is of 2XL and 32-34 of 32/34.
pub fn find_size<'a>(wanted: &str, drawn: impl Iterator<Item = &'a str> + Clone) -> Option<&'a str> {
    let same = drawn.clone().find(|size| size.trim().to_uppercase() == wanted.trim().to_uppercase());
    let mut alike = drawn.filter(|size| plain_size(size) == plain_size(wanted));
    same.or_else(|| alike.next().filter(|first| alike.all(|other| other == *first)))
}

fn plain_size(size: &str) -> String {
    let size = size.to_uppercase().replace(' ', "");
    let is_numbers = !size.contains(|letter: char| letter.is_alphabetic() && letter != 'X');
    let steps = size.split(|mark| "/-×".contains(mark) || (mark == 'X' && is_numbers)).map(|step| {
        let step = step.replace("EXTRA", "X").replace("SMALL", "S").replace("MEDIUM", "M").replace("LARGE", "L");
        match (step.trim_start_matches('X'), step.trim_start_matches('0')) {
            (end @ ("S" | "L"), _) if step.len() > 2 => format!("{}X{end}", step.len() - 1),
            // A spreadsheet drops the zero of 08, but 00 is a size of its own.
            (_, unpadded) if !unpadded.is_empty() => unpadded.to_owned(),
            _ => step,
        }
    });
    Vec::from_iter(steps).join("/")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_found_as_people_spell_them() {
        let drawn = ["00", "08", "XS", "M", "XL", "XXL", "3XL", "32/34"];
        for (wanted, found) in [
            ("xl", Some("XL")),
            ("2xl", Some("XXL")),
            ("XXXL", Some("3XL")),
            ("Medium", Some("M")),
            ("X-Large", None),
            ("8", Some("08")),
            ("0", None),
            ("32 x 34", Some("32/34")),
            ("32-34", Some("32/34")),
            ("34/32", None),
            ("L", None),
        ] {
            assert_eq!(find_size(wanted, drawn.into_iter()), found, "{wanted}");
        }
    }
}
