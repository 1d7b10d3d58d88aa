//! The font that an element's text is set in.

use svgtypes::{Length, LengthUnit};

use super::cascade::Cascade;
use crate::parts::Font;

/// No list of fonts is longer.
const LONGEST_FAMILY: usize = 200;

/// The font of an element whose parent has the font `inherited`.
pub fn of(own: &Cascade, inherited: &Font) -> Font {
    let mut font = inherited.clone();
    // In the shorthand, the family follows the size: "italic bold 12px/1.2 serif".
    if let Some(shorthand) = own.in_css("font").next() {
        let words: Vec<_> = shorthand.split_whitespace().collect();
        if let Some(size) = words.iter().position(|word| size_in_shorthand(word).is_some()) {
            let before = || words[..size].iter().map(|word| word.to_ascii_lowercase());
            font.weight = before().find_map(|word| weight(&word)).unwrap_or(Font::default().weight);
            font.is_italic = before().any(|word| is_italic(&word) == Some(true));
            font.family = family(&words[size + 1..].join(" ")).into();
        }
    }
    if let Some(names) = own.values("font-family").next().filter(|names| !matches!(&**names, "inherit" | "unset")) {
        font.family = family(&names).into();
    }
    font.weight = own.get("font-weight", "normal", weight).unwrap_or(font.weight);
    font.is_italic = own.get("font-style", "normal", is_italic).unwrap_or(font.is_italic);
    font
}

/// The size is the first word with a unit.
pub fn size_in_shorthand(value: &str) -> Option<Length> {
    let lengths = value.split([' ', '/']).filter_map(|word| word.parse::<Length>().ok());
    lengths.filter(|size| size.number >= 0.0).find(|size| size.unit != LengthUnit::None)
}

fn family(names: &str) -> &str {
    &names[..names.floor_char_boundary(LONGEST_FAMILY)]
}

fn weight(value: &str) -> Option<u16> {
    match value {
        "normal" => Some(400),
        "bold" | "bolder" => Some(700),
        "lighter" => Some(300),
        number => number.parse().ok().filter(|weight| (1..=1000).contains(weight)),
    }
}

fn is_italic(value: &str) -> Option<bool> {
    match value.split(' ').next()? {
        "normal" => Some(false),
        "italic" | "oblique" => Some(true),
        _ => None,
    }
}
