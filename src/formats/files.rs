//! Drawings on disk.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use super::bytes::read_bytes;
use super::converter::{Converter, Converters};
use super::reader::UNREADABLE;
use super::{ReadOptions, limits, registry};
use crate::finding::Finding;
use crate::parts::Drawing;

/// How much of a file's end is searched for an end mark. Some programs pad their files to whole disk blocks.
const TAIL_BYTES: u64 = 8192;

/// Reads a drawing in the format that its extension names.
pub fn read(path: &Path, options: &ReadOptions) -> Result<Drawing, Finding> {
    read_or_convert(path, &Converters::new(), options)
}

/// As [`read`], but a converter for the file's extension comes first.
pub fn read_or_convert(path: &Path, converters: &Converters, options: &ReadOptions) -> Result<Drawing, Finding> {
    match converter(path, converters) {
        Some(converter) => read_bytes(&converter.output, &converter.run(extension(path), &load(path)?)?, options),
        None => registry::reader(extension(path)).and_then(|_| read_bytes(extension(path), &load(path)?, options)),
    }
}

/// Whether [`read_or_convert`] knows the file's extension, in any letter case.
pub fn is_drawing(path: &Path, converters: &Converters) -> bool {
    registry::reader(extension(path)).is_ok() || converter(path, converters).is_some()
}

/// 0 for a drawing that is always meant to be cut, and more for one that may be a copy of it for people to look at.
pub fn print_rank(path: &Path, converters: &Converters) -> usize {
    if converter(path, converters).is_some() { 0 } else { registry::print_rank(extension(path)) }
}

/// False for a file that is empty, cannot be read, or lacks the end mark of the format that `name` gives it.
pub fn looks_complete(name: &Path, file: &mut File) -> bool {
    let mut tail = Vec::new();
    // An even start keeps UTF-16 in step.
    let read = file
        .metadata()
        .and_then(|metadata| file.seek(SeekFrom::Start(metadata.len().saturating_sub(TAIL_BYTES) & !1)))
        .and_then(|_| file.take(TAIL_BYTES + 1).read_to_end(&mut tail));
    matches!(read, Ok(1..)) && registry::reader(extension(name)).ok().is_none_or(|reader| reader.looks_complete(&tail))
}

/// A file's content, if it is within the limit.
fn load(path: &Path) -> Result<Vec<u8>, Finding> {
    let unreadable = |error: io::Error| Finding::new(UNREADABLE, format!("cannot be read: {error}"));
    let metadata = path.metadata().map_err(unreadable)?;
    // Opening a pipe would wait for ever.
    if !metadata.is_file() {
        return Err(unreadable(io::Error::other("it is not a plain file")));
    }
    limits::FILE_BYTES.check(usize::try_from(metadata.len()).unwrap_or(usize::MAX))?;
    let (mut bytes, most) = (Vec::with_capacity(metadata.len() as usize), limits::FILE_BYTES.most as u64);
    File::open(path).and_then(|file| file.take(most + 1).read_to_end(&mut bytes)).map_err(unreadable)?;
    Ok(bytes)
}

fn extension(path: &Path) -> &str {
    path.extension().and_then(|extension| extension.to_str()).unwrap_or_default()
}

fn converter<'a>(path: &Path, converters: &'a Converters) -> Option<&'a Converter> {
    let is_for_path = |key: &str| key.trim_start_matches('.').eq_ignore_ascii_case(extension(path));
    converters.iter().find(|(key, _)| is_for_path(key)).map(|(_, converter)| converter)
}
