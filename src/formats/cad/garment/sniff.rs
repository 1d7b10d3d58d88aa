//! Tells a garment pattern from another DXF file without reading its geometry.

use std::fs::File;
use std::io::Read;
use std::path::Path;

/// A pattern's first piece comes within so many bytes, even behind the tables that a CAD program adds.
const HEAD_BYTES: u64 = 1 << 20;

/// Whether the file names a piece or a style as a pattern does. One that cannot be read is none.
pub fn looks_like_pattern(path: &Path) -> bool {
    let mut head = Vec::new();
    let read = File::open(path).and_then(|file| file.take(HEAD_BYTES).read_to_end(&mut head));
    let ends_in =
        |text: &[u8], name: &str| text[text.len().saturating_sub(name.len())..].eq_ignore_ascii_case(name.as_bytes());
    let is_fact = |text: &[u8]| ["piece name", "style name", "sample size"].iter().any(|name| ends_in(text, name));
    read.is_ok() && head.split(|byte| *byte == b':').any(is_fact)
}
