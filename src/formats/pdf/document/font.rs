//! What the codes in a string stand for, and how wide they are. The shapes of the letters are not read.

use std::collections::{BTreeMap, HashMap};

use encoding_rs::{MACINTOSH, WINDOWS_1252};
use hayro_cmap::{BfString, CMap};
use hayro_syntax::object::{Array, Dict, Name, Object, Stream};

use super::stream;
use crate::parts;

/// The width of a letter over the font size, in a font that states none.
const USUAL_WIDTH: f64 = 0.55;
/// The names of the glyphs from the space on, as far as they are not the letters themselves.
const GLYPH_NAMES: &str = "space exclam quotedbl numbersign dollar percent ampersand quotesingle parenleft parenright \
    asterisk plus comma hyphen period slash zero one two three four five six seven eight nine colon semicolon less \
    equal greater question at";

#[derive(Default)]
pub struct Font {
    pub face: parts::Font,
    /// Its codes have two bytes each.
    is_composite: bool,
    is_mac_roman: bool,
    to_unicode: Option<CMap>,
    /// The codes that differ from the base encoding. `None` is a glyph whose name means nothing here.
    differences: HashMap<u32, Option<char>>,
    /// Under the first code of each run, its last code and its width over the font size.
    widths: BTreeMap<u32, (u32, f64)>,
    default_width: Option<f64>,
}

pub struct Glyph {
    /// `None` if the font does not say which character it is.
    pub text: Option<String>,
    /// Over the font size.
    pub width: f64,
    /// Word spacing applies to it.
    pub is_space: bool,
}

impl Font {
    pub fn new(font: &Dict) -> Self {
        let table = font.get::<Stream>("ToUnicode").and_then(|table| stream::unpacked(&table).ok());
        let encoding = font.get::<Dict>("Encoding").unwrap_or_default();
        let base = font.get::<Name>("Encoding").or(encoding.get("BaseEncoding"));
        let mut read = Self {
            face: face(font),
            is_mac_roman: base.as_deref() == Some(b"MacRomanEncoding"),
            to_unicode: table.and_then(|table| CMap::parse(&table, |_| None)),
            ..Self::default()
        };
        if let Some(inner) = font.get::<Array>("DescendantFonts").and_then(|all| all.iter::<Dict>().next()) {
            read.is_composite = true;
            read.default_width = Some(inner.get("DW").unwrap_or(1000.0) / 1000.0);
            inner.get("W").inspect(|runs| read.add_runs(runs));
        } else if let Some(widths) = font.get("Widths") {
            let scale = font.get::<[f64; 6]>("FontMatrix").map_or(0.001, |matrix| matrix[0]);
            read.add_widths(font.get("FirstChar").unwrap_or(0), &widths, scale);
        }
        let mut code = 0_u32;
        for entry in encoding.get::<Array>("Differences").iter().flat_map(Array::iter::<Object>) {
            match entry {
                Object::Name(name) => {
                    read.differences.insert(code, named_character(name.as_str()));
                    code = code.saturating_add(1);
                }
                other => code = other.into_u16().map_or(code, u32::from),
            }
        }
        read
    }

    pub fn glyphs(&self, string: &[u8]) -> impl Iterator<Item = Glyph> {
        string.chunks_exact(if self.is_composite { 2 } else { 1 }).map(|bytes| {
            let code = bytes.iter().fold(0, |code, byte| code << 8 | u32::from(*byte));
            let run = self.widths.range(..=code).next_back().filter(|(_, (last, _))| code <= *last);
            let width = run.map(|(_, (_, width))| *width).or(self.default_width).unwrap_or(USUAL_WIDTH);
            Glyph { text: self.text(code, bytes), width, is_space: bytes == b" " }
        })
    }

    fn text(&self, code: u32, bytes: &[u8]) -> Option<String> {
        match self.to_unicode.as_ref().and_then(|table| table.lookup_bf_string(code)) {
            Some(BfString::Char(character)) => Some(character.into()),
            Some(BfString::String(text)) => Some(text),
            None if self.is_composite => None,
            None => match self.differences.get(&code) {
                Some(character) => character.map(String::from),
                None if code < 32 => None,
                None => {
                    let base = if self.is_mac_roman { MACINTOSH } else { WINDOWS_1252 };
                    Some(base.decode_without_bom_handling(bytes).0.into())
                }
            },
        }
    }

    fn add_widths(&mut self, first: u32, widths: &Array, scale: f64) {
        let codes = first..=u16::MAX.into();
        self.widths.extend(codes.zip(widths.iter::<f64>()).map(|(code, width)| (code, (code, width * scale))));
    }

    /// Each run is a first code and a list of widths, or a first and a last code and their one width.
    fn add_runs(&mut self, runs: &Array) {
        let mut entries = runs.flex_iter();
        while let Some((first, second)) = entries.next::<u32>().zip(entries.next::<Object>()) {
            match second {
                Object::Array(widths) => self.add_widths(first, &widths, 0.001),
                last => {
                    let run = last.into_u16().zip(entries.next::<f64>());
                    self.widths.extend(run.map(|(last, width)| (first, (last.into(), width / 1000.0))));
                }
            }
        }
    }
}

/// The installed font that is most like it, going by a name such as `ABCDEF+DejaVuSerif-BoldItalic`.
fn face(font: &Dict) -> parts::Font {
    let name = font.get::<Name>("BaseFont");
    let name = name.as_ref().map_or("", Name::as_str).rsplit('+').next().unwrap_or_default();
    let says = |words: &[&str]| words.iter().any(|word| name.contains(word));
    let stem = name.split(['-', ',']).next().unwrap_or_default().trim_end_matches("MT").trim_end_matches("PS");
    let kinds = [("Mono", "monospace"), ("Courier", "monospace"), ("Serif", "serif"), ("Times", "serif")];
    let kind = kinds.iter().find(|(word, _)| name.contains(word)).map_or("sans-serif", |(_, kind)| kind);
    // An installed font has spaces in its name, but not before every capital.
    let spaced = stem.chars().zip(stem.chars().skip(1).chain([' '])).flat_map(|(letter, next)| {
        [Some(letter), (letter.is_lowercase() && next.is_uppercase()).then_some(' ')].into_iter().flatten()
    });
    parts::Font {
        family: format!("'{}', '{stem}', {kind}", String::from_iter(spaced)).into(),
        weight: if says(&["Bold", "Black"]) { 700 } else { 400 },
        is_italic: says(&["Italic", "Oblique"]),
    }
}

fn named_character(name: &str) -> Option<char> {
    let numbered = name.strip_prefix("uni").and_then(|digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?));
    let listed = || GLYPH_NAMES.split(' ').zip(' '..).find(|(known, _)| *known == name).map(|(_, sign)| sign);
    name.parse().ok().or(numbered).or_else(listed)
}
