//! What jobs, result folders and remnants are called.

use std::collections::HashSet;
use std::ffi::OsStr;
use std::io;
use std::path::Path;

use super::folder::Folder;
use crate::formats::FileKind;

/// Leaves room, in a name of 255 bytes, for what is added to a job's name to make those of its files.
const MAX_NAME_BYTES: usize = 150;

/// Ends the name of a result that was nested again with answers.
pub const REPLACED: &str = " (replaced)";

/// Ends the name of a job that was dropped only to be priced.
pub const QUOTE: &str = " (quote)";

const NAMELESS: &str = "job";

pub fn is_junk(name: &OsStr) -> bool {
    crate::order::is_junk(&name.to_string_lossy())
}

/// Whether it is the temporary file of a download or a sync tool. Such a name is junk too.
pub fn is_unfinished(name: &OsStr) -> bool {
    !name.as_encoded_bytes().starts_with(b".nestd") && crate::order::is_unfinished(&name.to_string_lossy())
}

pub fn of_folder(name: &OsStr) -> String {
    let name = name.to_string_lossy().replace(|letter: char| letter.is_control() || letter == '\u{fffd}', "_");
    // ".125 plate" would give a hidden result.
    let is_fraction = name.strip_prefix('.').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    let name = if is_fraction { format!("0{name}") } else { name };
    // Windows cannot open a folder whose name ends in a space or a dot.
    let name = name[..name.floor_char_boundary(MAX_NAME_BYTES)].trim_end_matches([' ', '.']);
    if name.is_empty() { NAMELESS } else { name }.to_owned()
}

/// For a dropped folder. If that is a replaced result or a quote, the new job is not.
pub fn of_dropped_folder(name: &OsStr) -> String {
    of_folder(name.to_string_lossy().replace(REPLACED, "").replace(QUOTE, "").as_ref())
}

pub fn of_file(name: &OsStr) -> String {
    of_folder(Path::new(name).file_stem().unwrap_or(name))
}

/// Loose files are named after their parts list, or else after the first drawing.
pub fn of_loose_files(names: &[&OsStr]) -> String {
    if let Some(list) = names.iter().find(|name| matches!(FileKind::of(name), FileKind::TextList | FileKind::Workbook))
    {
        return of_file(list);
    }
    let drawings: Vec<_> = names.iter().copied().filter(|name| FileKind::of(name) == FileKind::Drawing).collect();
    match if drawings.is_empty() { names } else { &drawings } {
        [] => NAMELESS.to_owned(),
        [only] => of_file(only),
        [first, others @ ..] => format!("{}-and-{}-more", of_file(first), others.len()),
    }
}

/// For text from an order or a report: one step of a path, that Windows can open and that is not passed over as junk.
pub fn visible(text: &str) -> String {
    let name = of_folder(text.replace(['/', '\\', ':', '*', '?', '"', '<', '>', '|'], "_").as_ref());
    if is_junk(name.as_ref()) { format!("_{name}_") } else { name }
}

/// The same for a file, which keeps its extension.
pub fn visible_file(name: &str) -> String {
    let (stem, extension) = split_extension(name);
    visible(stem) + extension
}

/// `plate-2.dxf` for `plate.dxf`.
pub fn numbered_file(name: &str, number: usize) -> String {
    let (stem, extension) = split_extension(name);
    format!("{stem}-{number}{extension}")
}

/// The `.5` of `800x600.5` is no extension.
fn split_extension(name: &str) -> (&str, &str) {
    let dot = name.rfind('.').filter(|dot| name[dot + 1..].starts_with(char::is_alphabetic));
    name.split_at(dot.unwrap_or(name.len()))
}

/// The names in `folder` that begin with `start`, in lower case: Windows sees no difference in letter case.
///
/// An outbox may hold a year of results, so the others are not kept.
pub fn taken_in(folder: &Folder, start: &str) -> io::Result<HashSet<String>> {
    let (start, lower) = (start.to_lowercase(), |name: &OsStr| name.to_string_lossy().to_lowercase());
    Ok(folder.names_where(|name| lower(name).starts_with(&start))?.iter().map(|name| lower(name)).collect())
}

/// `name`, or the first of `name-2`, `name-3`, ... that is not `taken`.
pub fn free_among(taken: &HashSet<String>, name: &str) -> String {
    first_free(taken, name, |number| format!("{name}-{number}"))
}

pub fn free_in(folder: &Folder, name: &str) -> io::Result<String> {
    Ok(free_among(&taken_in(folder, name)?, name))
}

/// The same with the number before the extension.
pub fn free_file_in(folder: &Folder, name: &str) -> io::Result<String> {
    Ok(first_free(&taken_in(folder, split_extension(name).0)?, name, |number| numbered_file(name, number)))
}

fn first_free(taken: &HashSet<String>, name: &str, numbered: impl Fn(usize) -> String) -> String {
    let (mut candidate, mut number) = (name.to_owned(), 1);
    while taken.contains(&candidate.to_lowercase()) {
        number += 1;
        candidate = numbered(number);
    }
    candidate
}

#[cfg(test)]
mod tests {
    use super::*;

    fn loose(names: &[&str]) -> String {
        of_loose_files(&names.iter().map(OsStr::new).collect::<Vec<_>>())
    }

    #[test]
    fn loose_files_are_named_after_what_matters_most() {
        assert_eq!(loose(&["job.toml", "plate.DXF"]), "plate");
        assert_eq!(loose(&["a.pdf", "b.dxf", "c.dxf", "d.lp"]), "b-and-2-more");
        assert_eq!(loose(&["a.dxf", "order 17.csv"]), "order 17");
        assert_eq!(loose(&["photo. .jpg"]), "photo");
        assert_eq!(loose(&[" .dxf"]), "job");
    }

    #[test]
    fn a_long_name_is_cut_between_letters() {
        assert_eq!(of_folder(format!("a{}", "板".repeat(80)).as_ref()), format!("a{}", "板".repeat(49)));
    }

    #[test]
    fn a_name_in_another_letter_case_is_taken() {
        assert_eq!(free_among(&["tür".into(), "tür-2".into()].into(), "TÜR"), "TÜR-3");
    }
}
