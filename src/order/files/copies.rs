//! Files that came twice: a zip beside its own contents, and the copies that sync tools and file managers make.

use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

use super::file::{InputFile, fold};
use super::place::{self, folder_of, is_paperwork};
use crate::finding::{Code, Finding};
use crate::formats::FileKind;

const ZIP_UNPACKED: Code = Code::note("zip-unpacked");
const ZIP_DIFFERS: Code = Code::doubt("zip-overlaps");

/// How Explorer, Finder and Nautilus mark a copy, in the commoner languages.
const COPY: [&str; 9] = ["copy", "kopie", "copie", "copia", "cópia", "kopia", "kopio", "копия", "副本"];
const CONFLICT: [&str; 4] = ["conflict", "konflikt", "conflit", "конфликт"];
/// More files of one name than this are not compared with a zip's.
const MOST_NAMESAKES: usize = 20;

/// A zip, and the folder that it was unpacked into.
#[derive(Debug)]
pub struct Unpacked {
    pub zip: InputFile,
    pub folder: PathBuf,
}

/// Leaves out the files of a zip that are also there outside it.
pub fn drop_zipped_copies(files: &mut Vec<InputFile>, zips: &[Unpacked], findings: &mut Vec<Finding>) {
    let mut zip_of = HashMap::new();
    for (index, zip) in zips.iter().enumerate() {
        zip_of.insert(zip.folder.as_path(), index);
    }
    let mut members = vec![Vec::new(); zips.len()];
    // Loose files are the ones to keep, since those are what people edit. After them, the first zip's.
    let mut kept: HashMap<_, Vec<_>> = HashMap::new();
    for file in files.iter() {
        match file.path.ancestors().find_map(|folder| zip_of.get(folder)) {
            Some(&zip) => members[zip].push(file),
            None => kept.entry(own_name(file)).or_default().push((file, true)),
        }
    }
    let mut dropped = HashSet::new();
    for (Unpacked { zip, .. }, members) in zips.iter().zip(members).filter(|(_, members)| !members.is_empty()) {
        let is_order = members.iter().any(|file| makes_an_order(file));
        let has_twin = |file: &&InputFile| {
            let mut namesakes = kept.get(&own_name(file)).into_iter().flatten().take(MOST_NAMESAKES);
            namesakes.any(|(other, _)| same_bytes(&file.path, &other.path))
        };
        let is_repeat = is_order && members.iter().all(has_twin);
        let is_other_order = |file: &InputFile, other: &InputFile| {
            is_order && other_folder(zip, file, other).is_some_and(|folder| !is_repeat || are_numbered(zip, folder))
        };
        let namesakes = |file| {
            let all = kept.get(&own_name(file)).into_iter().flatten();
            all.take(MOST_NAMESAKES).filter(move |(other, _)| !is_other_order(file, other))
        };
        let same = |&file| namesakes(file).find(|(other, _)| same_bytes(&file.path, &other.path));
        let all_loose: Option<Vec<_>> = members.iter().map(|file| same(file).map(|(_, is_loose)| *is_loose)).collect();
        let loose: Vec<_> = members.iter().filter(|file| namesakes(file).any(|(_, is_loose)| *is_loose)).collect();
        if let Some(all_loose) = all_loose {
            let code = if all_loose.contains(&false) { ZIP_DIFFERS } else { ZIP_UNPACKED };
            findings.push(
                zip.finding(code, "holds only files that the job has already, so they count once")
                    .with_cure("to cut them twice, raise their quantities"),
            );
            dropped.extend(members.iter().map(|file| file.path.clone()));
        } else if 2 * loose.len() >= members.len() {
            let message =
                format!("differs from its unpacked files, such as {}, and those were used", own_name(loose[0]));
            findings.push(zip.finding(ZIP_DIFFERS, message).with_cure("send either the zip or the files"));
            dropped.extend(loose.iter().map(|file| file.path.clone()));
        }
        for file in members.into_iter().filter(|file| !dropped.contains(&file.path)) {
            kept.entry(own_name(file)).or_default().push((file, false));
        }
    }
    files.retain(|file| !dropped.contains(&file.path));
}

fn makes_an_order(file: &InputFile) -> bool {
    file.is_job_file() || matches!(file.kind(), FileKind::TextList | FileKind::Workbook)
}

/// The name of the folder or zip that `other` lies in, unless unpacking `zip` could have put it there.
fn other_folder<'a>(zip: &InputFile, member: &InputFile, other: &'a InputFile) -> Option<&'a str> {
    let Some(beside) = other.name.strip_prefix(folder_of(&zip.name)) else {
        return Some(place::own_name(folder_of(&other.name))).filter(|folder| !folder.is_empty());
    };
    let folder = place::own_name(beside.split_once('/')?.0);
    let is_named_after = original(folder).stem == original(&zip.stem()).stem
        || member.path.parent().is_some_and(|parent| parent.ends_with(folder));
    (!is_named_after && !is_paperwork(folder)).then_some(folder)
}

/// `1007.zip` and `1008` are two orders, even where the second repeats the first.
fn are_numbered(zip: &InputFile, folder: &str) -> bool {
    [zip.stem().as_str(), folder].iter().all(|name| original(name).stem.contains(|c: char| c.is_ascii_digit()))
}

fn own_name(file: &InputFile) -> String {
    fold(file.name.rsplit('/').next().unwrap_or_default())
}

/// What a file was called before it was copied.
#[derive(Debug, PartialEq)]
pub struct Original {
    /// As [`fold`] spells it.
    pub stem: String,
    /// A sync tool found two versions. Only one of them is meant, even where they differ.
    pub is_conflict: bool,
}

/// Takes `(1)`, `- Copy`, `Copy of` and a sync tool's conflict mark off a file's stem.
pub fn original(stem: &str) -> Original {
    let stem = fold(stem);
    let mut rest = stem.strip_prefix("copy of ").unwrap_or(&stem);
    let conflict = CONFLICT.iter().filter_map(|word| rest.find(word)).min();
    let mark = conflict.and_then(|at| {
        let before = &rest[..at];
        let open = before.rfind('(').filter(|open| !before[*open..].contains(')'));
        open.or(before.strip_suffix(".sync-").or(before.strip_suffix(['_', '-', '.'])).map(str::len))
    });
    rest = &rest[..mark.unwrap_or(rest.len())];
    loop {
        rest = rest.trim_end_matches([' ', '-', '_', '–']);
        let (before, number) =
            rest.split_at(rest.trim_end_matches(|c: char| " ()".contains(c) || c.is_ascii_digit()).len());
        let copied = COPY.iter().find_map(|word| before.strip_suffix(word)?.strip_suffix([' ', '-', '_', '(']));
        let numbered =
            number.strip_suffix(')').and_then(|number| number.rfind('(')).map(|open| &rest[..before.len() + open]);
        match copied.or(numbered).filter(|shorter| !shorter.is_empty()) {
            Some(shorter) => rest = shorter,
            None => return Original { stem: rest.into(), is_conflict: mark.is_some() },
        }
    }
}

/// False if either cannot be read.
pub fn same_bytes(first: &Path, second: &Path) -> bool {
    let compare = || -> std::io::Result<bool> {
        if first.metadata()?.len() != second.metadata()?.len() {
            return Ok(false);
        }
        let (mut first, mut second) = (BufReader::new(File::open(first)?), BufReader::new(File::open(second)?));
        loop {
            let (one, other) = (first.fill_buf()?, second.fill_buf()?);
            let count = one.len().min(other.len());
            if count == 0 || one[..count] != other[..count] {
                return Ok(one.is_empty() && other.is_empty());
            }
            first.consume(count);
            second.consume(count);
        }
    };
    compare().unwrap_or(false)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_of_copies_come_off() {
        let copies = "Lid_x10|lid_x10 (1)|lid_x10(2)|lid_x10 - Copy|lid_x10 - Kopie (2)|lid_x10 copy 2|Copy of lid_x10|\
                      lid_x10 (copy)|lid_x10 - Copy - Copy";
        let conflicts = "lid_x10.sync-conflict-20260101-101500-ABC|lid_x10 (Ann's conflicted copy 2026-01-01)|\
                         lid_x10_conflict-20260101|lid_x10 (In Konflikt stehende Kopie von PC 2026-01-01)";
        for (names, is_conflict) in [(copies, false), (conflicts, true)] {
            for name in names.split('|') {
                assert_eq!(original(name), Original { stem: "lid_x10".into(), is_conflict }, "{name}");
            }
        }
        for name in ["photocopy", "lid 2", "lid (12 pcs)", "(1)", "copy"] {
            assert_eq!(original(name).stem, name);
        }
    }
}
