//! The one list of formats. A new format is one module and one line here.

use std::io;
use std::path::Path;

use super::{Reader, Writer, dwg, dxf, esicup, part_list, part_list_write, svg};

pub(super) struct Format {
    /// In lower case, without the dot.
    pub extension: &'static str,
    pub reader: &'static dyn Reader,
    pub writer: Option<&'static dyn Writer>,
}

pub(super) const FORMATS: &[Format] = &[
    Format { extension: "dxf", reader: &dxf::read::DxfReader, writer: Some(&dxf::write::DxfWriter) },
    Format { extension: "dwg", reader: &dwg::Dwg, writer: None },
    Format { extension: "svg", reader: &svg::read::SvgReader, writer: Some(&svg::write::SvgWriter) },
    Format { extension: "lp", reader: &part_list::PartListReader, writer: Some(&part_list_write::ListWriter) },
    Format { extension: "sp", reader: &part_list::PartListReader, writer: Some(&part_list_write::SinglePartWriter) },
    Format { extension: "json", reader: &esicup::EsicupReader, writer: None },
];

/// The format of an extension in any letter case.
pub(super) fn format(extension: &str) -> Option<&'static Format> {
    FORMATS.iter().find(|format| format.extension.eq_ignore_ascii_case(extension))
}

/// The writer for a file's extension.
pub fn writer(path: &Path) -> io::Result<&'static dyn Writer> {
    format(&path.extension().unwrap_or_default().to_string_lossy()).and_then(|format| format.writer).ok_or_else(|| {
        let writable = FORMATS.iter().filter(|format| format.writer.is_some());
        let endings: Vec<_> = writable.map(|format| format!(".{}", format.extension)).collect();
        io::Error::new(io::ErrorKind::InvalidInput, format!("give it one of the endings {}", endings.join(" ")))
    })
}
