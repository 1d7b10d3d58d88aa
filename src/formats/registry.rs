//! The one list of formats. A new format is one module and one line here.

use super::Reader;

pub(super) struct Format {
    /// In lower case, without the dot.
    pub extension: &'static str,
    pub reader: &'static dyn Reader,
}

pub(super) const FORMATS: &[Format] = &[
    Format { extension: "dxf", reader: &super::dxf::read::DxfReader },
    Format { extension: "dwg", reader: &super::dwg::Dwg },
    Format { extension: "svg", reader: &super::svg::read::SvgReader },
    Format { extension: "lp", reader: &super::part_list::PartListReader },
    Format { extension: "sp", reader: &super::part_list::PartListReader },
    Format { extension: "json", reader: &super::esicup::EsicupReader },
];

/// The format of an extension in any letter case.
pub(super) fn format(extension: &str) -> Option<&'static Format> {
    FORMATS.iter().find(|format| format.extension.eq_ignore_ascii_case(extension))
}

const WRITERS: &[(&str, &dyn super::Writer)] = &[
    ("dxf", &super::dxf::write::DxfWriter),
    ("svg", &super::svg::write::SvgWriter),
    ("lp", &super::lp_write::ListWriter),
    ("sp", &super::lp_write::SinglePartWriter),
];

/// The writer for a file's extension.
pub fn writer(path: &std::path::Path) -> std::io::Result<&'static dyn super::Writer> {
    let extension = path.extension().unwrap_or_default();
    let found = WRITERS.iter().find(|(known, _)| extension.eq_ignore_ascii_case(known));
    found.map(|&(_, writer)| writer).ok_or_else(|| {
        let known: Vec<_> = WRITERS.iter().map(|(known, _)| format!(".{known}")).collect();
        std::io::Error::new(
            std::io::ErrorKind::InvalidInput,
            format!("give it one of the endings {}", known.join(", ")),
        )
    })
}
