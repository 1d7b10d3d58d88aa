//! An order that lies in a drop twice.

use std::collections::{HashMap, HashSet};

use itertools::Itertools;

use super::Folders;
use crate::decision::ContentId;
use crate::finding::Finding;
use crate::order::duplicates::COPY_SKIPPED;
use crate::order::files::{InputFile, folder_of, original, own_name, same_bytes};
use crate::order::inquiry::{Inquiry, offer};
use crate::order::lists;

impl Folders {
    /// Leaves out a folder whose files all lie in the folder round it too, or in the one that it is named after, as
    /// `1007 - Copy` is. Two orders of other names may well be for the same parts.
    pub fn drop_copies(&self, files: &mut Vec<InputFile>, findings: &mut Vec<Finding>) {
        let by_name: HashMap<_, _> = files.iter().map(|file| (file.name.as_str(), file)).collect();
        let mut originals = HashMap::new();
        let mut dropped = HashSet::new();
        // The shortest name is the original's.
        let folders =
            self.all.iter().zip(self.sort(files)).skip(1).sorted_by_key(|(folder, _)| folder.place.prefix.len());
        for (folder, own) in folders {
            let prefix = folder.place.prefix.as_str();
            let first = *originals.entry((folder_of(prefix), original(own_name(prefix)).stem)).or_insert(prefix);
            let own = own.into_iter().map(|index| &files[index]).collect_vec();
            let lies_in = |other: &&str| {
                let twin = |file: &InputFile| by_name.get(format!("{other}{}", &file.name[prefix.len()..]).as_str());
                *other != prefix
                    && own.iter().all(|file| twin(file).is_some_and(|twin| same_bytes(&twin.path, &file.path)))
            };
            let Some(other) = [first, folder_of(prefix)].into_iter().find(lies_in) else { continue };
            // Two jobs may leave the same rest, and a file manager numbers the second folder.
            if own.is_empty() || own.iter().any(|file| lists::is_rest(file)) {
                continue;
            }
            let name = prefix.trim_end_matches('/');
            let other = if other.is_empty() { "the drop" } else { other.trim_end_matches('/') };
            let doubt =
                Finding::new(COPY_SKIPPED, format!("holds only files that {other} has too, and was not nested"));
            let doubt = doubt.with_cure("remove it, or give each order a folder with a name of its own").in_file(name);
            let left = offer(true, "not cut", format!("{name} is a copy: do not cut it"));
            let cut = offer(false, "cut", format!("Cut {name} as well as {other}"));
            let content = ContentId::of_list(own.iter().map(|file| file.name.as_str()));
            let mut inquiry = Inquiry::new(&folder.answers, findings);
            if inquiry.about_content(content, name, |asker| asker.choose(doubt, name, left, [cut])) {
                dropped.extend(own.iter().map(|file| file.path.clone()));
            }
        }
        files.retain(|file| !dropped.contains(&file.path));
    }
}
