//! DXF's pairs of code and value, and its handles.

use std::fmt::Display;
use std::io::{self, Write};

use crate::cutting::output::DxfVersion;
use crate::geometry::Point;
use crate::words::{Decimal, printable};

/// AutoCAD reads no longer line in each version.
const LONGEST_R12_VALUE: usize = 255;
const LONGEST_R2000_VALUE: usize = 2048;

/// The number by which records refer to each other in R2000.
#[derive(Clone, Copy, Debug)]
pub struct Handle(pub usize);

impl Handle {
    pub const NONE: Self = Self(0);
    /// Those below are set aside for the records that others point forward to.
    pub const FIRST_FREE: Self = Self(0x10);
}

/// Gathers groups, so that only [`flush`](Self::flush) can fail.
pub struct GroupWriter<'a> {
    out: &'a mut dyn Write,
    pending: Vec<u8>,
    pub version: DxfVersion,
    next_handle: Handle,
}

impl<'a> GroupWriter<'a> {
    pub fn new(out: &'a mut dyn Write, version: DxfVersion) -> Self {
        Self { out, pending: Vec::new(), version, next_handle: Handle::FIRST_FREE }
    }

    pub fn is_r2000(&self) -> bool {
        self.version == DxfVersion::R2000
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.out.write_all(&self.pending)?;
        self.pending.clear();
        Ok(())
    }

    pub fn value(&mut self, code: u16, value: impl Display) {
        self.code(code);
        writeln!(self.pending, "{value}").expect("writing to memory does not fail");
    }

    pub fn number(&mut self, code: u16, value: f64) {
        self.value(code, Decimal::exact(value));
    }

    pub fn point(&mut self, code: u16, point: Point) {
        self.number(code, point.x);
        self.number(code + 10, point.y);
    }

    /// Text that is known to be plain ASCII.
    pub fn text(&mut self, code: u16, text: &'static str) {
        self.encoded(code, text.as_bytes());
    }

    /// Text from [`encode`].
    pub fn encoded(&mut self, code: u16, bytes: &[u8]) {
        self.code(code);
        self.pending.extend(bytes);
        self.pending.push(b'\n');
    }

    pub fn section(&mut self, name: &'static str) {
        self.text(0, "SECTION");
        self.text(2, name);
    }

    pub fn end_section(&mut self) {
        self.text(0, "ENDSEC");
    }

    /// Starts an entity or a table entry.
    pub fn record(&mut self, kind: &'static str, owner: Handle) -> Handle {
        self.text(0, kind);
        // In a dimension style, code 5 was already the name of an arrow when handles came.
        self.handle_at(if kind == "DIMSTYLE" { 105 } else { 5 }, owner)
    }

    pub fn new_handle(&mut self, owner: Handle) -> Handle {
        self.handle_at(5, owner)
    }

    fn handle_at(&mut self, code: u16, owner: Handle) -> Handle {
        let handle = self.next_handle;
        self.next_handle.0 += 1;
        self.handle(code, handle);
        self.handle(330, owner);
        handle
    }

    /// Left out of R12, as is [`subclass`](Self::subclass).
    pub fn handle(&mut self, code: u16, handle: Handle) {
        if self.is_r2000() {
            self.value(code, format_args!("{:X}", handle.0));
        }
    }

    pub fn subclass(&mut self, name: &'static str) {
        if self.is_r2000() {
            self.text(100, name);
        }
    }

    /// Right-aligned in three columns, as some old readers expect. Codes are half of all lines, and `write!` is slow.
    fn code(&mut self, code: u16) {
        let digit = |place: u16| if code < place && place > 1 { b' ' } else { b'0' + (code / place % 10) as u8 };
        self.pending.extend([digit(100), digit(10), digit(1), b'\n']);
    }
}

/// Users' text in code page 1252, with `\U+` escapes for what lies outside Latin-1, cut off at `longest` bytes.
pub fn encode(text: &str, longest: usize) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(text.len());
    for character in printable(text).chars() {
        let before = bytes.len();
        match u8::try_from(character) {
            Ok(byte) => bytes.push(byte),
            Err(_) => {
                let mut units = [0; 2];
                let units = character.encode_utf16(&mut units).iter();
                bytes.extend(units.flat_map(|unit| format!("\\U+{unit:04X}").into_bytes()));
            }
        }
        if bytes.len() > longest {
            bytes.truncate(before);
            break;
        }
    }
    bytes
}

/// A TEXT's content, with whatever a CAD program would take for a control code made plain.
pub fn encode_lettering(content: &str, version: DxfVersion) -> Vec<u8> {
    let mut plain = content.replace('^', "^ ").replace("\\U+", "\\U+005CU+").replace("\\M+", "\\U+005CM+");
    if plain.contains("%%") {
        plain = plain.replace('%', "%%%");
    }
    encode(&plain, if version == DxfVersion::R12 { LONGEST_R12_VALUE } else { LONGEST_R2000_VALUE })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_cannot_start_a_new_group() {
        assert_eq!(encode_lettering("a\r\n0\nEOF", DxfVersion::R12), b"a  0 EOF");
    }

    #[test]
    fn text_outside_latin_1_is_escaped_and_never_cut_within_an_escape() {
        assert_eq!(encode("ß板😀", 99), b"\xdf\\U+677F\\U+D83D\\U+DE00");
        assert_eq!(encode("a板板", 14), b"a\\U+677F");
    }

    #[test]
    fn control_codes_stay_plain_text() {
        assert_eq!(encode_lettering("5% ^J", DxfVersion::R12), b"5% ^ J");
        assert_eq!(encode_lettering("%%d \\U+0041", DxfVersion::R12), b"%%%%%%d \\U+005CU+0041");
    }
}
