//! The one place that knows file extensions. A new format is one module and one line here.

use std::io;
use std::path::Path;

use itertools::Itertools;

use super::reader::Reader;
use super::{Writer, dwg, dxf, esicup, part_list, part_list_write, pdf, svg};
use crate::finding::{Code, Finding};

const UNKNOWN_FORMAT: Code = Code::error("unknown-format");

/// The formats of a result's cut files.
pub const DXF: &str = "dxf";
pub const SVG: &str = "svg";

struct Format {
    /// In lower case, without the dot.
    extension: &'static str,
    reader: &'static dyn Reader,
    writer: Option<&'static dyn Writer>,
}

const FORMATS: &[Format] = &[
    Format { extension: DXF, reader: &dxf::read::DxfReader, writer: Some(&dxf::write::DxfWriter) },
    Format { extension: "dwg", reader: &dwg::DwgReader, writer: None },
    Format { extension: SVG, reader: &svg::read::SvgReader, writer: Some(&svg::write::SvgWriter) },
    Format { extension: "pdf", reader: &pdf::PdfReader, writer: None },
    Format { extension: "ai", reader: &pdf::PdfReader, writer: None },
    Format { extension: "lp", reader: &part_list::PartListReader, writer: Some(&part_list_write::ListWriter) },
    Format { extension: "sp", reader: &part_list::PartListReader, writer: Some(&part_list_write::SinglePartWriter) },
    Format { extension: "json", reader: &esicup::EsicupReader, writer: None },
];

/// What a file is, going by its extension.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    Drawing,
    /// A parts list with separators between its cells.
    TextList,
    /// A parts list, or somebody's notes.
    PlainText,
    Workbook,
    Zip,
    Settings,
    /// A PDF file, which may be a drawing to cut or a paper that came with the order.
    Printout,
    /// A design that nestd cannot read. Whoever sends one expects a part from it.
    OtherDesign,
    OtherArchive,
    OtherWorkbook,
    Unknown,
}

/// Every kind but plain drawings, with its extensions. Messages name the first.
const OTHER_KINDS: [(FileKind, &str); 9] = [
    (FileKind::TextList, "csv tsv"),
    (FileKind::PlainText, "txt"),
    (FileKind::Workbook, "xlsx xlsm xls ods"),
    (FileKind::Zip, "zip"),
    (FileKind::Settings, "toml"),
    (FileKind::Printout, "pdf"),
    (FileKind::OtherDesign, "step stp igs iges stl sldprt slddrw ipt idw par psm prt f3d fcstd eps cdr plt hpgl geo"),
    (FileKind::OtherArchive, "7z rar tar gz tgz"),
    (FileKind::OtherWorkbook, "xlsb numbers"),
];

impl FileKind {
    /// In any letter case.
    pub fn of(path: impl AsRef<Path>) -> Self {
        let extension = path.as_ref().extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let other = OTHER_KINDS.iter().find(|(_, extensions)| extensions.split(' ').any(|known| known == extension));
        other.map_or(format(&extension).map_or(Self::Unknown, |_| Self::Drawing), |(kind, _)| *kind)
    }

    /// For messages: every ending of a drawing, as in `.dxf .dwg`, or the usual one of another kind.
    pub fn endings(self) -> String {
        let others = OTHER_KINDS.iter().filter(|(kind, _)| *kind == self).flat_map(|(_, all)| all.split(' ').next());
        let drawings = FORMATS.iter().filter(|_| self == Self::Drawing).map(|format| format.extension);
        dotted(others.chain(drawings))
    }
}

/// The endings of the formats that are written.
pub fn written_endings() -> String {
    dotted(FORMATS.iter().filter(|format| format.writer.is_some()).map(|format| format.extension))
}

fn dotted<'a>(extensions: impl Iterator<Item = &'a str>) -> String {
    extensions.map(|extension| format!(".{extension}")).join(" ")
}

/// The format of an extension in any letter case.
fn format(extension: &str) -> Option<&'static Format> {
    FORMATS.iter().find(|format| format.extension.eq_ignore_ascii_case(extension))
}

/// The reader for an extension.
pub(super) fn reader(extension: &str) -> Result<&'static dyn Reader, Finding> {
    format(extension).map(|format| format.reader).ok_or_else(|| {
        Finding::new(UNKNOWN_FORMAT, "is not a kind of drawing that nestd reads")
            .with_cure(format!("save it as one of {}", FileKind::Drawing.endings()))
    })
}

/// An Illustrator file is often the source of the DXF or SVG beside it, and a PDF file is a print of any of them.
#[cfg(feature = "cli")]
pub(super) fn print_rank(extension: &str) -> usize {
    ["ai", "pdf"].iter().position(|print| print.eq_ignore_ascii_case(extension)).map_or(0, |rank| rank + 1)
}

/// The writer for a file's extension.
pub fn writer(path: &Path) -> io::Result<&'static dyn Writer> {
    format(&path.extension().unwrap_or_default().to_string_lossy()).and_then(|format| format.writer).ok_or_else(|| {
        io::Error::new(io::ErrorKind::InvalidInput, format!("give it one of the endings {}", written_endings()))
    })
}
