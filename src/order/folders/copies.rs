//! An order that lies in a drop twice: as a copy, or in two versions.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use itertools::Itertools;

use super::version::Version;
use super::{Folders, OrderFolder};
use crate::decision::ContentId;
use crate::finding::Finding;
use crate::order::duplicates::COPY_SKIPPED;
use crate::order::files::{InputFile, folder_of, original, own_name, same_bytes};
use crate::order::inquiry::{Inquiry, offer};
use crate::order::lists;

/// A folder that repeats another.
struct Repeat<'a> {
    other: &'a str,
    is_exact: bool,
}

impl Folders {
    /// Leaves out a folder whose files all lie in the folder round it too, or in the one that it is named after, as
    /// `1007 - Copy` is, and one whose name marks it as an earlier version. Two orders of other names may well be for
    /// the same parts.
    pub fn drop_copies(&mut self, files: &mut Vec<InputFile>, findings: &mut Vec<Finding>) {
        let job_files = self.all.iter().filter_map(|folder| folder.job_file.as_ref());
        let by_name: HashMap<_, _> = files.iter().chain(job_files).map(|file| (file.name.as_str(), file)).collect();
        let prefixes = self.all.iter().skip(1).map(|folder| folder.place.prefix.as_str());
        let successors = Version::successors(prefixes);
        let mut originals = HashMap::new();
        let mut dropped = HashSet::new();
        // The shortest name is the original's.
        let folders = self.all.iter().zip(self.sort(files)).enumerate().skip(1);
        for (index, (folder, own)) in folders.sorted_by_key(|(_, (folder, _))| folder.place.prefix.len()) {
            let prefix = folder.place.prefix.as_str();
            let first = *originals.entry((folder_of(prefix), original(own_name(prefix)).stem)).or_insert(prefix);
            let own = own.into_iter().map(|index| &files[index]).collect_vec();
            // Two jobs may leave the same rest, and a file manager numbers the second folder.
            if own.is_empty() || own.iter().any(|file| lists::is_rest(file)) {
                continue;
            }
            let twin = |file: &InputFile, other: &str| {
                by_name.get(format!("{other}{}", file.name.strip_prefix(prefix)?).as_str()).filter(|_| other != prefix)
            };
            let lies_in = |other: &&str| {
                let mut all = own.iter().copied().chain(&folder.job_file);
                all.all(|file| twin(file, other).is_some_and(|twin| same_bytes(&twin.path, &file.path)))
            };
            let overlaps = |other: &&str| own.iter().any(|file| twin(file, other).is_some());
            let copy = [first, folder_of(prefix)].into_iter().find(lies_in);
            let later = || successors.get(prefix).into_iter().flatten().copied().find(overlaps);
            let repeat = copy.or_else(later).map(|other| Repeat { other, is_exact: copy.is_some() });
            if repeat.is_some_and(|repeat| repeat.is_left_out(folder, &own, findings)) {
                dropped.insert(index);
            }
        }
        files.retain(|file| !dropped.contains(&self.index_of(&file.name)));
        // A job file's [[part]] tables would bring the drawings back.
        for index in dropped {
            Arc::make_mut(&mut self.all[index]).job_file = None;
        }
    }
}

impl Repeat<'_> {
    fn is_left_out(&self, folder: &OrderFolder, own: &[&InputFile], findings: &mut Vec<Finding>) -> bool {
        let name = folder.place.prefix.trim_end_matches('/');
        let other = if self.other.is_empty() { "the drop" } else { self.other.trim_end_matches('/') };
        let (fault, kind) = match self.is_exact {
            true => (format!("holds only files that {other} has too"), "a copy"),
            false => (format!("may be an earlier version of {other}"), "an earlier version"),
        };
        let doubt = Finding::new(COPY_SKIPPED, format!("{fault}, and was not nested"));
        let doubt = doubt.with_cure("remove it, or give each order a folder with a name of its own").in_file(name);
        let left = offer(true, "not cut", format!("{name} is {kind}: do not cut it"));
        let cut = offer(false, "cut", format!("Cut {name} as well as {other}"));
        let content = ContentId::of_list(own.iter().map(|file| file.name.as_str()));
        Inquiry::new(&folder.answers, findings)
            .about_content(content, name, |asker| asker.choose(doubt, name, left, [cut]))
    }
}
