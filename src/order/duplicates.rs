//! Drawings that may be one part, sent twice.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use super::files::{InputFile, fold, original, same_bytes};
use super::inquiry::{Inquiry, offer};
use super::line::{OrderLine, QuantitySource};
use super::named_stock::{NamedStock, Sureness};
use crate::finding::Code;

pub const COPY_SKIPPED: Code = Code::doubt("copy-skipped");
const SAME_NAME: Code = Code::doubt("same-name");

/// Leaves out the copies that sync tools and file managers make, unless a list or the job file asks for them.
pub fn drop_copies(lines: &mut Vec<OrderLine>, inquiry: &mut Inquiry) {
    // The shortest name is the original's.
    let mut by_length: Vec<_> = lines.iter().filter(|line| line.rectangle.is_none()).collect();
    by_length.sort_by_key(|line| line.file.name.len());
    let (mut originals, mut dropped) = (HashMap::new(), HashSet::new());
    for line in by_length {
        let (file, before) = (&line.file, original(&line.file.stem()));
        let folders: Vec<_> = file.name.rsplit('/').skip(1).map(|folder| original(folder).stem).collect();
        let extension = file.path.extension().map(|extension| extension.to_ascii_lowercase());
        let first: &InputFile = originals.entry((folders, before.stem, extension)).or_insert(file);
        if first.path != file.path && !is_asked_for(line) && (before.is_conflict || same_bytes(&first.path, &file.path))
        {
            let message = format!("is a copy of {}, and was not nested", first.name);
            let doubt = file.finding(COPY_SKIPPED, message).with_cure("remove one, or give it a name of its own");
            let left = offer(true, "not cut", format!("{} is a copy: do not cut it", file.name));
            let cut = offer(false, "cut", format!("Cut {} as well as {}", file.name, first.name));
            if inquiry.about(file, |asker| asker.choose(doubt, &file.name, left, [cut])) {
                dropped.insert(file.path.clone());
            }
        }
    }
    lines.retain(|line| !dropped.contains(&line.file.path));
}

/// Doubts `lid.dxf` beside `lid.dwg` or `lid (1).dxf`, and the same bytes in another folder or under a longer name.
pub fn doubt_namesakes(all: &mut Vec<OrderLine>, inquiry: &mut Inquiry) {
    let mut dropped = HashSet::new();
    let mut paths = HashSet::new();
    let mut lines: Vec<_> = all
        .iter()
        .filter(|line| line.rectangle.is_none() && !line.entry.is_from_rest() && paths.insert(&line.file.path))
        .collect();
    lines.sort_by_key(|line| line.file.stem().len());
    let (mut in_folder, mut anywhere) = (HashMap::<(Option<&Path>, String), _>::new(), HashMap::<_, &InputFile>::new());
    for line in lines {
        let (file, stem) = (&line.file, fold(&line.file.stem()));
        let starts = stem.match_indices([' ', '-', '_', '.']).map(|(at, _)| &stem[..at]).chain([stem.as_str()]);
        let same = starts
            .filter(|_| !is_asked_for(line))
            .find_map(|start| anywhere.get(start).copied().filter(|other| same_bytes(&other.path, &file.path)));
        let before = if is_asked_for(line) { stem.clone() } else { original(&stem).stem };
        if let Some(other) = in_folder
            .insert((file.path.parent(), before), file)
            .or(same)
            .filter(|other| !is_for_other_stock(file, other))
        {
            let doubt = file.finding(SAME_NAME, format!("was nested as well as {}", other.name));
            let doubt = doubt.with_cure("if they are the same part, remove one");
            let both = offer(None, "both", format!("Cut both {} and {}", other.name, file.name));
            let only = |kept: &InputFile, left: &InputFile| {
                offer(Some(left.path.clone()), &kept.name, format!("Cut only {}", kept.name))
            };
            let subject = format!("{} and {}", other.name, file.name);
            dropped.extend(
                inquiry
                    .about(file, |asker| asker.choose(doubt, &subject, both, [only(other, file), only(file, other)])),
            );
        }
        anywhere.entry(stem).or_insert(file);
    }
    all.retain(|line| !dropped.contains(&line.file.path));
}

/// `Steel 2mm/shim.dxf` and `Steel 3mm/shim.dxf` are two parts, whatever their bytes.
fn is_for_other_stock(file: &InputFile, other: &InputFile) -> bool {
    let [one, other] = [file, other].map(|file| NamedStock::of_path(&file.name, &file.stem()));
    let is_clear = |stock: &NamedStock| stock.at_least(Sureness::Clear) != NamedStock::default();
    is_clear(&one) && is_clear(&other) && one.at_least(Sureness::Clear) != other.at_least(Sureness::Clear)
}

fn is_asked_for(line: &OrderLine) -> bool {
    matches!(line.source, QuantitySource::PartsList | QuantitySource::JobFile) || line.table.is_some()
}
