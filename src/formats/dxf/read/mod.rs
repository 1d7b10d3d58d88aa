//! Reads DXF of every version, as text or binary.
//!
//! The `dxf` crate parses the geometry. It cannot be given the file as it is: at the first value that it dislikes it
//! stops without an error, and it has no line numbers, hatches, frozen layers, or code pages for binary files. So a
//! tokeniser of our own splits the file into [`records`], reads names and tables from them, and gives the crate a
//! [`clean_copy`] of each entity.

mod binary;
mod clean_copy;
mod entities;
mod hatch;
mod records;
mod sections;

use std::borrow::Cow;

use encoding_rs::Encoding;

use crate::finding::Finding;
use crate::formats::reader::{ReadOptions, Reader};
use crate::formats::text;
use crate::parts::Drawing;

/// The code page is among the first variables of the header.
const HEADER_BYTES: usize = 16_384;

pub struct DxfReader;

impl Reader for DxfReader {
    fn read(&self, bytes: &[u8], options: &ReadOptions) -> Result<Drawing, Finding> {
        let bytes = match bytes.strip_prefix(binary::SIGNATURE) {
            Some(pairs) => Cow::Owned(binary::to_text(pairs)?),
            None => Cow::Borrowed(bytes),
        };
        let mut text = text::decode_with(&bytes, code_page(&bytes));
        if !text.trim_end().contains('\n') {
            text = text.replace('\r', "\n").into();
        }
        let document = sections::document(&records::split(&text)?)?;
        document.lower(options)
    }

    fn looks_complete(&self, tail: &[u8]) -> bool {
        // Without zeros, the binary form and UTF-16 end as plain text does.
        let plain: Vec<_> = tail.iter().copied().filter(|byte| !matches!(byte, 0 | 0x1a)).collect();
        let is_end = |line: &[u8]| line.trim_ascii().eq_ignore_ascii_case(b"EOF");
        plain.ends_with(b"ENDSECEOF") || plain.split(|byte| matches!(byte, b'\n' | b'\r')).any(is_end)
    }
}

/// The encoding that `$DWGCODEPAGE` names.
fn code_page(bytes: &[u8]) -> Option<&'static Encoding> {
    let header = String::from_utf8_lossy(&bytes[..bytes.len().min(HEADER_BYTES)]);
    let name = header.split_once("$DWGCODEPAGE")?.1.split_whitespace().nth(1)?.to_ascii_lowercase();
    let label = match name.trim_start_matches("ansi_").trim_start_matches("dos") {
        "932" => "shift_jis".into(),
        "936" => "gbk".into(),
        "949" => "euc-kr".into(),
        "950" => "big5".into(),
        "866" => "ibm866".into(),
        number if number.parse::<u16>().is_ok() => format!("windows-{number}"),
        other => other.into(),
    };
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.is_ascii_compatible())
}
