//! Reads SVG as the centre lines of its shapes.
//!
//! This walks the XML itself and leaves the grammars to `svgtypes`, `cssparser` and `simplecss`.
//! A renderer's model would not do:
//! it has single precision, no arcs and no layer names, and it drops what it cannot paint without saying so.
//! Nothing outside the file is ever opened.

mod cascade;
mod css;
mod font;
mod image;
mod layers;
mod look;
mod page;
mod shapes;
mod text;
mod transform;
mod walk;
mod xml;

use crate::finding::Finding;
use crate::formats::reader::{ReadOptions, Reader};
use crate::formats::text::decode_with;
use crate::parts::Drawing;

pub struct SvgReader;

impl Reader for SvgReader {
    fn read(&self, bytes: &[u8], options: &ReadOptions) -> Result<Drawing, Finding> {
        let text = decode_with(bytes, xml::declared_encoding(bytes));
        let document = xml::parse(&text)?;
        let mut findings = Vec::new();
        let root = page::RootPage::new(&document, options, &mut findings)?;
        let piece = walk::draw(&document, &root, options, &mut findings)?;
        Ok(Drawing { pieces: vec![piece], findings, unit: root.unit, page: root.area, ..Drawing::default() })
    }

    fn looks_complete(&self, tail: &[u8]) -> bool {
        let plain: Vec<_> = tail.iter().copied().filter(|byte| *byte != 0 && !byte.is_ascii_whitespace()).collect();
        plain.windows(5).any(|end| end == b"/svg>" || end == b":svg>")
    }
}
