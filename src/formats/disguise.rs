//! Says what a file really is, once the reader for its extension has refused it.

use super::reader::wrong_format;
use super::text;
use crate::finding::Finding;

/// How much of a file's start tells its kind.
const START_BYTES: usize = 1024;

struct Kind {
    /// What such a file starts with, in lower case and after any white space.
    starts: &'static [&'static [u8]],
    /// The extensions under which it is no disguise.
    extensions: &'static [&'static str],
    fault: &'static str,
    cure: &'static str,
}

const KINDS: &[Kind] = &[
    Kind {
        starts: &[b"<!doctype html", b"<html", b"<head"],
        extensions: &[],
        fault: "is a web page, not a drawing",
        cure: "download the file itself, with the page's Download or Raw button",
    },
    Kind {
        starts: &[b"version https://git-lfs", b"version https://hawser"],
        extensions: &[],
        fault: "is a Git LFS pointer, which only names the drawing",
        cure: "download the file by itself, or fetch it with git lfs pull",
    },
    Kind {
        starts: &[b"%!ps", b"\xc5\xd0\xd3\xc6"],
        extensions: &[],
        fault: "is PostScript, as EPS files and those of Illustrator 8 and older are",
        cure: "save it as PDF or SVG",
    },
    Kind {
        starts: &[b"\x89png", b"\xff\xd8\xff", b"gif8", b"ii*\0", b"mm\0*"],
        extensions: &[],
        fault: "is a picture, and has no lines to cut",
        cure: "export the drawing as DXF, SVG or PDF from the program that it was drawn in",
    },
    Kind { starts: &[b"pk\x03\x04"], extensions: &[], fault: "is a zip archive", cure: "rename it as a .zip file" },
    Kind { starts: &[b"\x1f\x8b"], extensions: &[], fault: "is packed with gzip", cure: "unpack it" },
    Kind { starts: &[b"%pdf-"], extensions: &["pdf", "ai"], fault: "is a PDF file", cure: "rename it as a .pdf file" },
    Kind { starts: &[b"ac10"], extensions: &["dwg"], fault: "is a DWG file", cure: "rename it as a .dwg file" },
    Kind { starts: &[b"<svg"], extensions: &["svg"], fault: "is an SVG file", cure: "rename it as an .svg file" },
    Kind {
        starts: &[b"0\nsection", b"0\r\nsection", b"autocad binary dxf"],
        extensions: &["dxf"],
        fault: "is a DXF file",
        cure: "rename it as a .dxf file",
    },
];

/// `None` if the content is what the extension says, or nothing that is known.
pub(super) fn refusal(extension: &str, bytes: &[u8]) -> Option<Finding> {
    let start = &bytes[..bytes.len().min(START_BYTES)];
    let decoded = text::decode(start).to_ascii_lowercase();
    let spellings = [&start.to_ascii_lowercase()[..], after_prologue(&decoded).as_bytes()].map(<[u8]>::to_vec);
    let is_it = |kind: &&Kind| kind.starts.iter().any(|sign| spellings.iter().any(|start| start.starts_with(sign)));
    let kind = KINDS.iter().find(is_it)?;
    let is_disguised = !kind.extensions.iter().any(|own| own.eq_ignore_ascii_case(extension));
    is_disguised.then(|| wrong_format(kind.fault).with_cure(kind.cure))
}

/// The text after white space, and after the declarations and comments that may lead a web page or an SVG file.
fn after_prologue(text: &str) -> &str {
    let mut rest = text.trim_start_matches('\u{feff}').trim_start();
    while let Some((_, end)) =
        [("<?", "?>"), ("<!--", "-->"), ("<!doctype svg", ">")].into_iter().find(|(start, _)| rest.starts_with(start))
    {
        rest = rest.split_once(end).map_or("", |(_, after)| after.trim_start());
    }
    rest
}
