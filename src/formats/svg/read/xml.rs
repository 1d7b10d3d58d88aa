//! The XML under an SVG file, and its attributes as lengths.

use encoding_rs::Encoding;
use roxmltree::{Document, Node, ParsingOptions};
use svgtypes::{Length, LengthUnit};

use crate::finding::Finding;
use crate::formats::limits;
use crate::formats::reader::{damaged, wrong_format};

const XLINK: &str = "http://www.w3.org/1999/xlink";

/// CSS fixes the inch at this many user units.
pub const UNITS_PER_INCH: f64 = 96.0;

/// What the units of a length are worth, in user units.
#[derive(Clone, Copy)]
pub struct LengthScale {
    pub inch: f64,
    pub font_size: f64,
}

pub fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]);
    let label = start.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.is_ascii_compatible())
}

pub fn parse(text: &str) -> Result<Document<'_>, Finding> {
    check_size(text)?;
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text.trim_start(), options)
        .map_err(|error| damaged(format!("is not well-formed SVG ({error})")))?;
    if document.root_element().tag_name().name() != "svg" {
        return Err(wrong_format("is not an SVG file").with_cure("export the drawing as SVG or DXF"));
    }
    Ok(document)
}

/// Holds the text to the limits before the parser, which recurses, sees it.
fn check_size(text: &str) -> Result<(), Finding> {
    let (mut depth, mut elements, mut longest_entity, mut rest) = (0_usize, 0, 0, text);
    while let Some((_, tag)) = rest.split_once('<') {
        let after = |end| tag.split_once(end).map_or("", |(_, after)| after);
        rest = match tag.as_bytes() {
            [b'!', b'-', b'-', ..] => tag[3..].split_once("-->").map_or("", |(_, after)| after),
            [b'!', b'[', ..] => after("]]>"),
            [b'?', ..] => after("?>"),
            // Illustrator names its namespaces with entities. One that holds markup could expand without bound.
            _ if tag.starts_with("!ENTITY") => {
                let (declaration, rest) = tag.split_at(tag_length(tag));
                if declaration.contains(['<', '&']) {
                    return Err(damaged("has an XML entity that holds markup").with_cure("save it as plain SVG"));
                }
                longest_entity = longest_entity.max(declaration.len());
                rest
            }
            [b'!', ..] => tag,
            [b'/', ..] => {
                depth = depth.saturating_sub(1);
                tag
            }
            _ => {
                let (content, rest) = tag.split_at(tag_length(tag));
                depth += usize::from(!content.ends_with('/'));
                elements += 1;
                rest
            }
        };
        limits::SVG_DEPTH.check(depth)?;
        limits::ENTITIES.check(elements)?;
    }
    limits::FILE_BYTES.check(longest_entity.saturating_mul(text.matches('&').count()))
}

/// How far it is to the first `>` outside quotes.
fn tag_length(tag: &str) -> usize {
    let mut quote = None;
    let is_end = |byte| {
        match byte {
            b'"' | b'\'' if quote.is_none() => quote = Some(byte),
            _ if quote == Some(byte) => quote = None,
            _ => {}
        }
        byte == b'>' && quote.is_none()
    };
    tag.bytes().position(is_end).unwrap_or(tag.len())
}

impl LengthScale {
    /// Outside any element, where text has the usual size.
    pub fn new(inch: f64) -> Self {
        Self { inch, font_size: 16.0 }
    }

    /// `whole` is 100%.
    pub fn user_units(self, length: Length, whole: f64) -> f64 {
        length.number
            * match length.unit {
                LengthUnit::None | LengthUnit::Px => 1.0,
                LengthUnit::Em => self.font_size,
                LengthUnit::Ex => self.font_size / 2.0,
                LengthUnit::In => self.inch,
                LengthUnit::Cm => self.inch / 2.54,
                LengthUnit::Mm => self.inch / 25.4,
                LengthUnit::Pt => self.inch / 72.0,
                LengthUnit::Pc => self.inch / 6.0,
                LengthUnit::Percent => whole / 100.0,
            }
    }
}

/// An attribute that is parsed by `svgtypes`. One that is there but makes no sense refuses the file.
pub fn attribute<T: std::str::FromStr>(node: Node, name: &str) -> Result<Option<T>, Finding> {
    let text = node.attribute(name).map(str::trim).filter(|text| !matches!(*text, "" | "auto" | "none"));
    text.map(|text| text.parse().or_else(|_| text.to_ascii_lowercase().parse()).map_err(|_| fault(node, name)))
        .transpose()
}

pub fn link<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    node.attribute("href").or(node.attribute((XLINK, "href")))
}

pub fn fault(node: Node, attribute: &str) -> Finding {
    let (element, line) = (node.tag_name().name(), node.document().text_pos_at(node.range().start).row);
    damaged(format!("the <{element}> at line {line} has a \"{attribute}\" that cannot be read"))
}
