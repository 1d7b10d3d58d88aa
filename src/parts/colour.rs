//! Colours as the settings name them.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::drawing::Colour;

/// AutoCAD's colours 1 to 7, which are also the pure colours that laser software uses. Number 7 shows as black or
/// white, whichever the background is not.
const NAMED: [(&str, u8, [u8; 3]); 8] = [
    ("red", 1, [255, 0, 0]),
    ("yellow", 2, [255, 255, 0]),
    ("green", 3, [0, 255, 0]),
    ("cyan", 4, [0, 255, 255]),
    ("blue", 5, [0, 0, 255]),
    ("magenta", 6, [255, 0, 255]),
    ("black", 7, [0, 0, 0]),
    ("white", 7, [255, 255, 255]),
];

/// Further words for colours. They describe a pen, and no setting takes them.
const SHADES: [(&str, [u8; 3]); 11] = [
    ("grey", [128, 128, 128]),
    ("light grey", [200, 200, 200]),
    ("orange", [255, 140, 0]),
    ("brown", [140, 80, 20]),
    ("dark red", [140, 0, 0]),
    ("dark green", [0, 128, 0]),
    ("dark blue", [20, 20, 140]),
    ("light blue", [100, 170, 240]),
    ("teal", [0, 140, 140]),
    ("purple", [128, 0, 160]),
    ("pink", [255, 160, 190]),
];

/// An AutoCAD colour number, a colour's name, or `#rrggbb`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "toml::Value", into = "toml::Value")]
pub struct ColourChoice(Colour);

impl ColourChoice {
    /// Whether it is one of the colours that laser software gives an operation to.
    pub fn is_pure(self) -> bool {
        NAMED.iter().any(|(_, number, _)| self.matches(Colour::Index(*number)))
    }

    /// The nearest of the colours that everybody has a word for.
    pub fn plain_name(self) -> String {
        let own = match self.0 {
            Colour::Rgb(rgb) => rgb,
            Colour::Index(index) => match NAMED.iter().find(|named| named.1 == index) {
                Some(named) => named.2,
                None => return format!("colour {index}"),
            },
        };
        let named = NAMED.iter().map(|(name, _, rgb)| (*name, *rgb)).chain(SHADES);
        let distance =
            |rgb: [u8; 3]| (0..3).map(|channel| u32::from(own[channel].abs_diff(rgb[channel])).pow(2)).sum::<u32>();
        named.min_by_key(|(_, rgb)| distance(*rgb)).map_or("", |(name, _)| name).into()
    }

    /// A named colour matches both its number and its red, green and blue.
    pub fn matches(self, colour: Colour) -> bool {
        let numbered = |colour| {
            NAMED.iter().find(|(.., rgb)| colour == Colour::Rgb(*rgb)).map_or(colour, |named| Colour::Index(named.1))
        };
        numbered(self.0) == numbered(colour)
    }
}

impl From<Colour> for ColourChoice {
    fn from(colour: Colour) -> Self {
        Self(colour)
    }
}

/// "green", "colour 40" or "colour #804000".
impl fmt::Display for ColourChoice {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match NAMED.iter().find(|(_, number, rgb)| [Colour::Index(*number), Colour::Rgb(*rgb)].contains(&self.0)) {
            Some((name, ..)) => formatter.write_str(name),
            None => write!(formatter, "colour {}", toml::Value::from(*self).to_string().trim_matches('"')),
        }
    }
}

impl TryFrom<toml::Value> for ColourChoice {
    type Error = String;

    fn try_from(value: toml::Value) -> Result<Self, String> {
        let text = value.as_str().map_or_else(|| value.to_string(), |text| text.trim().to_lowercase());
        let colour = match text.strip_prefix('#') {
            Some(digits) if digits.len() == 6 => u32::from_str_radix(digits, 16).ok().map(|packed| {
                let [_, red, green, blue] = packed.to_be_bytes();
                Colour::Rgb([red, green, blue])
            }),
            _ => {
                let named = NAMED.iter().find(|(name, ..)| *name == text).map(|named| named.1);
                named.or_else(|| text.parse().ok().filter(|number| *number > 0)).map(Colour::Index)
            }
        };
        let names = NAMED.map(|(name, ..)| name).join(", ");
        colour.map(Self).ok_or_else(|| {
            format!("{value} is not a colour; use a number from 1 to 255, \"#rrggbb\", or one of {names}")
        })
    }
}

impl From<ColourChoice> for toml::Value {
    fn from(choice: ColourChoice) -> Self {
        match choice.0 {
            Colour::Index(number) => number.into(),
            Colour::Rgb([red, green, blue]) => format!("#{red:02x}{green:02x}{blue:02x}").into(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_colour_matches_however_it_is_written() {
        for value in [toml::Value::from(1), "1".into(), "Red".into(), "#FF0000".into()] {
            let choice = ColourChoice::try_from(value).unwrap();
            assert!(choice.matches(Colour::Index(1)) && choice.matches(Colour::Rgb([255, 0, 0])));
            assert!(!choice.matches(Colour::Index(2)) && !choice.matches(Colour::Rgb([254, 0, 0])));
            assert_eq!(ColourChoice::try_from(toml::Value::from(choice)), Ok(choice));
        }
    }

    #[test]
    fn other_values_are_refused() {
        for value in [toml::Value::from(0), 256.into(), "reddish".into(), "#ff00".into(), 1.5.into()] {
            assert!(ColourChoice::try_from(value).unwrap_err().contains("is not a colour"));
        }
    }
}
