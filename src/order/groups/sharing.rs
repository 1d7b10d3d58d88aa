//! Which orders may share sheets, and the settings that each keeps for its own parts when they do.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;

use indexmap::IndexMap;
use itertools::Itertools;

use crate::finding::{Code, Finding};
use crate::geometry::Unit;
use crate::order::folders::OrderFolder;
use crate::order::line::OrderLine;
use crate::settings::{Settings, SettingsStack};

const ORDERS_APART: Code = Code::note("orders-apart");

/// The lines of the orders whose job files say the same about the sheets.
pub struct Sharers<'a> {
    /// That of the first of them.
    pub folder: &'a OrderFolder,
    pub lines: Vec<&'a OrderLine>,
}

/// In the order in which they first appear. A note names each that could otherwise have shared a material's sheets.
pub fn by_sheet_settings<'a>(lines: &'a [OrderLine], unit: Unit, findings: &mut Vec<Finding>) -> Vec<Sharers<'a>> {
    let mut sharers = IndexMap::<_, Sharers>::new();
    let mut positions = HashMap::new();
    let mut first_of_material = HashMap::new();
    let mut apart = IndexMap::new();
    for line in lines {
        let folder = &*line.folder;
        let position = *positions.entry(Arc::as_ptr(&folder.stack)).or_insert_with(|| {
            let entry = sharers.entry(folder.stack.sheet_keys(unit));
            let position = entry.index();
            entry.or_insert(Sharers { folder, lines: Vec::new() });
            position
        });
        sharers[position].lines.push(line);
        let (first, first_folder) = *first_of_material.entry(line.entry.material.key()).or_insert((position, folder));
        if first != position {
            apart.entry([first, position]).or_insert([first_folder, folder]);
        }
    }
    for (positions, folders) in apart {
        let [one, other] = folders.map(|folder| folder.name.as_deref().unwrap_or("the other files of the drop"));
        let [keys, others] = positions.map(|position| sharers.get_index(position).map(|(keys, _)| keys));
        let keys = keys.zip(others).into_iter().flat_map(|(keys, others)| keys.differences(others)).join(", ");
        let message = format!("{one} and {other} share no sheets, since their job files differ in {keys}");
        let note =
            Finding::new(ORDERS_APART, message).with_cure("to have them share, set that once for the whole drop");
        let job_file = folders.into_iter().rev().find_map(|folder| folder.job_file.as_ref());
        findings.push(note.in_file(job_file.map_or("", |file| &file.name)));
    }
    sharers.into_values().collect()
}

/// The settings of one material for each order: how its drawings are read, and how its parts may lie.
pub struct OwnSettings(HashMap<usize, Settings>);

impl OwnSettings {
    /// `stack` is the material's.
    pub fn new<'a>(
        lines: impl IntoIterator<Item = &'a OrderLine>,
        stack: &SettingsStack,
        profile: Option<&str>,
        unit: Unit,
    ) -> Result<Self, Finding> {
        let mut settings = HashMap::new();
        for line in lines {
            if let Entry::Vacant(entry) = settings.entry(key(line)) {
                entry.insert(stack.with_jobs_of(&line.folder.stack).settings_for(profile, unit)?);
            }
        }
        Ok(Self(settings))
    }

    /// For one of the lines that these were made for.
    pub fn of(&self, line: &OrderLine) -> &Settings {
        &self.0[&key(line)]
    }
}

fn key(line: &OrderLine) -> usize {
    Arc::as_ptr(&line.folder.stack).addr()
}
