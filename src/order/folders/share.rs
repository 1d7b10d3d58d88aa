//! Gives each order the drawings that it makes lines of.
//!
//! A drawing is read with the settings and the answers of the folder that it lies in. Only one that lies outside all the
//! orders that want it, as in a library of parts, is read with those of each order.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::{Folders, OrderFolder};
use crate::finding::Finding;
use crate::order::files::{InputFile, Origin};
use crate::order::inquiry::{Inquiry, offer};
use crate::order::lists::{LOOSE_MATCH, ListEntry, Listing, Lists, NO_DRAWING, Reach};
use crate::order::part_tables::PartTable;
use crate::settings::PartSettings;

/// What is asked of the drawings of one folder.
#[derive(Default)]
pub struct Share {
    /// By their indices among the job's.
    pub drawings: BTreeMap<usize, Wanted>,
    /// What the lists say of the drawings that they do not name.
    pub reach: Reach,
}

pub struct Wanted {
    pub file: InputFile,
    pub tables: Vec<PartSettings>,
    pub listing: Listing,
}

/// One share for each folder. `tables` and the listings have an entry for each drawing.
pub fn share_out(
    folders: &Folders,
    drawings: &[InputFile],
    tables: Vec<Vec<PartTable>>,
    lists: &mut Lists,
    findings: &mut Vec<Finding>,
) -> Vec<Share> {
    let mut shares = lists.reach.iter().map(|&reach| Share { reach, ..Share::default() }).collect_vec();
    for (drawing, ((file, tables), listing)) in drawings.iter().zip(tables).zip(&mut lists.listings).enumerate() {
        let owner = folders.index_of(&file.name);
        let own_place = &folders.all[owner].place;
        let home = |asker: usize| if own_place.holds(&folders.all[asker].place) { asker } else { owner };
        let asker_of = |entry: &ListEntry| folders.index_of(entry.list_name());
        let is_foreign = |entry: &ListEntry| !folders.all[asker_of(entry)].place.is_related(own_place);
        let is_spoken_for = !tables.is_empty() || !listing.entries.iter().all(is_foreign);
        // What only others ask for is not nested for its own folder as well.
        let is_asked_for = !tables.is_empty() || (is_spoken_for && !listing.entries.is_empty());
        let is_left_over = lists.reach[owner] > Reach::Nothing && !listing.entries.is_empty();
        let origin = if is_asked_for || is_left_over { Origin::BesideList } else { file.origin };
        let is_in_use = is_spoken_for || !is_left_over;
        let blank = || Wanted {
            file: InputFile { origin, ..file.clone() },
            tables: Vec::new(),
            listing: Listing { entries: Vec::new(), is_answered: listing.is_answered },
        };
        shares[owner].drawings.insert(drawing, blank());
        for PartTable { folder, table } in tables {
            shares[home(folder)].drawings.entry(drawing).or_insert_with(blank).tables.push(table);
        }
        for mut entry in std::mem::take(&mut listing.entries) {
            let asker = asker_of(&entry);
            if !is_foreign(&entry) {
                shares[owner].reach = Reach::All;
            } else if !takes_foreign(&entry, file, &folders.all[asker], is_in_use, findings) {
                continue;
            }
            let named = if is_foreign(&entry) { asker } else { home(asker) };
            entry.terms.order = entry.terms.order.or_else(|| folders.all[named].name.clone());
            shares[home(asker)].drawings.entry(drawing).or_insert_with(blank).listing.entries.push(entry);
        }
    }
    shares
}

/// Whether a row takes its drawing from another order. Two customers may both have a `bracket.dxf`, so one that its own
/// order uses is taken only by an answer.
fn takes_foreign(
    entry: &ListEntry,
    file: &InputFile,
    asker: &OrderFolder,
    is_in_use: bool,
    findings: &mut Vec<Finding>,
) -> bool {
    let Some(list) = &entry.list else { return false };
    let row = format!("row {}", entry.rows.iter().map(|row| row.row).join(", "));
    let cut = offer(true, "cut", format!("Cut {} for {row} of {}", file.name, list.name));
    let left = offer(false, "not cut", format!("Do not cut {row} of {}", list.name));
    let finding = |code, outcome: &str| {
        let message = format!("{row} has no drawing in its own order, and {}, of another order, {outcome}", file.name);
        Finding::new(code, message).with_cure("put the drawing beside the list").in_file(&list.name)
    };
    let subject = format!("{} for {}", file.name, list.name);
    Inquiry::new(&asker.answers, findings).about_content(list.content, &list.name, |asker| match is_in_use {
        true => asker.refuse(finding(NO_DRAWING, "was not taken"), &subject, vec![cut, left]) == Some(true),
        false => asker.choose(finding(LOOSE_MATCH, "was taken"), &subject, cut, [left]),
    })
}
