//! CAD text: its escapes and formatting codes, and where each line starts.

use super::shapes::{flat, plane};
use super::{EntityKind, Point3, TextLine};
use crate::geometry::{Point, Vec2};

/// The width of a letter over its height in the usual CAD fonts. No font is at hand to measure.
const LETTER_WIDTH: f64 = 0.8;
/// From one baseline of MTEXT to the next, in letter heights.
const LINE_PITCH: f64 = 5.0 / 3.0;

pub fn estimated_width(content: &str, height: f64) -> f64 {
    content.chars().count() as f64 * height * LETTER_WIDTH
}

impl TextLine {
    pub fn width(&self) -> f64 {
        estimated_width(&self.content, self.height)
    }

    /// Moves the line so that the point at these shares of its width and height is where its start was.
    fn anchored(mut self, across: f64, up: f64) -> Self {
        let along = Vec2::from_angle(self.rotation);
        self.start -= along * (across * self.width()) + along.turn_90() * (up * self.height);
        self
    }
}

/// What TEXT, ATTRIB and MTEXT all have. The rotation is in radians.
pub struct StoredText<'a> {
    pub content: &'a str,
    pub position: Point3,
    pub height: f64,
    pub rotation: f64,
    pub normal: Point3,
}

impl StoredText<'_> {
    /// TEXT or ATTRIB, justified about `anchor` by the two codes that the formats share.
    pub fn single(&self, anchor: Point3, horizontal: i32, vertical: i32) -> EntityKind {
        let mut line = self.line(special_letters(self.content), flat(self.position));
        // CAD programs store the true start as well as the anchor. Simpler writers repeat the anchor, or leave zero.
        if (horizontal, vertical) != (0, 0) && (self.position == anchor || self.position == [0.0; 3]) {
            let (across, up) = match (horizontal, vertical) {
                (4, _) => (0.5, 0.5),
                (0..=2, _) => (f64::from(horizontal) / 2.0, f64::from((vertical - 1).clamp(0, 2)) / 2.0),
                _ => (0.0, 0.0),
            };
            line = TextLine { start: if matches!(horizontal, 3 | 5) { line.start } else { flat(anchor) }, ..line }
                .anchored(across, up);
        }
        text(vec![line], plane(self.normal, self.position[2]))
    }

    /// MTEXT, held by its attachment point: 1 is top left and 9 bottom right.
    pub fn paragraph(&self, attachment: i32) -> EntityKind {
        let content = plain_text(self.content);
        let (row, column) = ((attachment.clamp(1, 9) - 1) / 3, (attachment.clamp(1, 9) - 1) % 3);
        let depth = 1.0 + LINE_PITCH * content.matches('\n').count() as f64;
        let lines = content.split('\n').zip(0..).map(|(content, index)| {
            let below = 1.0 + LINE_PITCH * f64::from(index) - depth * f64::from(row) / 2.0;
            self.line(content.into(), Point::ZERO).anchored(f64::from(column) / 2.0, below)
        });
        // Only its direction is in object coordinates.
        text(lines.collect(), plane(self.normal, 0.0).then_translate(flat(self.position).to_vec2()))
    }

    fn line(&self, content: String, start: Point) -> TextLine {
        TextLine { content, start, height: self.height.abs(), rotation: self.rotation }
    }
}

/// What MTEXT shows, without its codes.
pub fn plain_text(content: &str) -> String {
    special_letters(&without_formatting(content))
}

fn text(mut lines: Vec<TextLine>, plane: kurbo::Affine) -> EntityKind {
    lines.retain(|line| !line.content.trim().is_empty());
    EntityKind::Text(lines, plane)
}

/// Resolves `\U+00C4` and `\M+18A47`, which stand for letters that the file's code page lacks.
pub fn unescape(text: &str) -> String {
    if !text.contains('\\') {
        return text.into();
    }
    let hex = |digits: Option<&str>| u16::from_str_radix(digits?, 16).ok();
    let (mut units, mut rest) = (Vec::new(), text);
    while let Some(letter) = rest.chars().next() {
        let mut length = letter.len_utf8();
        if let Some(unit) = rest.strip_prefix("\\U+").and_then(|code| hex(code.get(..4))) {
            units.push(unit);
            length = 7;
        } else if let Some(code) = rest.strip_prefix("\\M+")
            && let Some(bytes) = hex(code.get(1..5))
            && let Some(encoding) = double_byte_encoding(code.as_bytes()[0])
        {
            units.extend(encoding.decode_without_bom_handling(&bytes.to_be_bytes()).0.encode_utf16());
            length = 8;
        } else {
            units.extend(rest[..length].encode_utf16());
        }
        rest = &rest[length..];
    }
    String::from_utf16_lossy(&units)
}

fn double_byte_encoding(digit: u8) -> Option<&'static encoding_rs::Encoding> {
    match digit {
        b'1' => Some(encoding_rs::SHIFT_JIS),
        b'2' => Some(encoding_rs::BIG5),
        b'3' => Some(encoding_rs::EUC_KR),
        b'5' => Some(encoding_rs::GBK),
        _ => None,
    }
}

/// Resolves `%%c` and its kin, carets, and then the escapes.
fn special_letters(text: &str) -> String {
    let (mut plain, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once("%%") {
        plain.push_str(before);
        let number = after.get(..3).and_then(|digits| digits.parse::<u8>().ok());
        let (letter, length) = match (after.bytes().next().map(|byte| byte.to_ascii_lowercase()), number) {
            (Some(b'c'), _) => (Some('Ø'), 1),
            (Some(b'd'), _) => (Some('°'), 1),
            (Some(b'p'), _) => (Some('±'), 1),
            (Some(b'%'), _) => (Some('%'), 1),
            (Some(b'u' | b'o' | b'k'), _) => (None, 1),
            (_, Some(number)) => (Some(char::from(number)), 3),
            _ => {
                plain.push('%');
                (Some('%'), 0)
            }
        };
        plain.extend(letter);
        rest = &after[length..];
    }
    unescape(&(plain + rest).replace("^I", " ").replace("^J", " ").replace("^ ", "^"))
}

/// MTEXT without its fonts, colours and braces, with a line end for each paragraph.
fn without_formatting(text: &str) -> String {
    let mut plain = String::new();
    let mut letters = text.chars();
    while let Some(letter) = letters.next() {
        match letter {
            '{' | '}' => {}
            '\\' => match letters.next() {
                Some('P' | 'N' | 'X') => plain.push('\n'),
                Some('~') => plain.push(' '),
                Some('L' | 'l' | 'O' | 'o' | 'K' | 'k') | None => {}
                Some('S') => {
                    let fraction = letters.by_ref().take_while(|letter| *letter != ';');
                    plain.extend(fraction.map(|letter| if matches!(letter, '^' | '#') { '/' } else { letter }));
                }
                Some('A' | 'C' | 'c' | 'F' | 'f' | 'H' | 'Q' | 'T' | 'W' | 'p') => {
                    letters.find(|letter| *letter == ';');
                }
                Some(literal @ ('\\' | '{' | '}')) => plain.push(literal),
                Some(other) => plain.extend(['\\', other]),
            },
            _ => plain.push(letter),
        }
    }
    plain
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_become_letters() {
        assert_eq!(special_letters("%%c8 %%P0.1 90%%d %%uA%%u 5%%% %%065 %%ä^ 2"), "Ø8 ±0.1 90° A 5% A %%ä^2");
        assert_eq!(unescape(r"\U+00C4\U+D83D\U+DE00 \M+18A4F \U+zz \"), r"Ä😀 外 \U+zz \");
    }

    #[test]
    fn formatting_is_dropped() {
        assert_eq!(without_formatting(r"{\fArial|b0;\H2x;Top}\P\LPlate\l\~\S1^2; \{a\}"), "Top\nPlate 1/2 {a}");
    }
}
