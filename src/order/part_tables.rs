//! The `[[part]]` tables of the job file, by drawing.

use std::collections::HashMap;
use std::path::Path;

use super::files::{InputFile, Inputs, Origin, locate};
use super::folders::Folders;
use crate::finding::{Code, Finding};
use crate::geometry::Unit;
use crate::settings::{PartSettings, Settings};

const PART_MISSING: Code = Code::error("part-file-missing");

/// Whether the job file lists what is to be nested.
pub fn names_its_parts(settings: &Settings) -> bool {
    !settings.part.iter().all(only_reads)
}

/// A table that only says how to read its drawing orders nothing.
fn only_reads(part: &PartSettings) -> bool {
    part.input.is_some()
        && *part == PartSettings { file: part.file.clone(), input: part.input.clone(), ..PartSettings::default() }
}

/// A table, and the index of the folder whose job file it stands in.
#[derive(Clone)]
pub struct PartTable {
    pub folder: usize,
    pub table: PartSettings,
}

/// The tables of each drawing, with lengths in `unit`. Drawings that only they name are added.
pub fn part_tables(
    inputs: &Inputs,
    folders: &Folders,
    drawings: &mut Vec<InputFile>,
    unit: Unit,
    findings: &mut Vec<Finding>,
) -> Result<Vec<Vec<PartTable>>, Finding> {
    let mut indices: HashMap<_, _> =
        drawings.iter().enumerate().map(|(index, file)| (file.path.clone(), index)).collect();
    let mut tables = vec![Vec::new(); drawings.len()];
    for (folder, own) in folders.all.iter().enumerate() {
        let Some(job_file) = &own.job_file else { continue };
        // Without tables of its own, an order has those of the drop in its settings.
        let is_inherited = folder > 0 && own.settings.part == folders.of(&own.place.prefix).settings.part;
        if is_inherited || own.settings.part.is_empty() {
            continue;
        }
        let beside = job_file.path.parent().unwrap_or(Path::new(""));
        for table in own.stack.settings_for(own.stack.profile(), unit)?.part {
            let name = table.file.strip_prefix(beside).unwrap_or(&table.file).to_string_lossy();
            let is_within = table.file.starts_with(beside) && !name.starts_with("..");
            let name = format!("{}{name}", if is_within { own.place.prefix.as_str() } else { "" });
            match locate(&table.file, inputs.roots.as_deref()) {
                Ok(path) => {
                    let index = *indices.entry(path.clone()).or_insert_with(|| {
                        drawings.push(InputFile::new(path, name, Origin::Named));
                        tables.push(Vec::new());
                        drawings.len() - 1
                    });
                    tables[index].push(PartTable { folder, table });
                }
                Err(fault) => {
                    let message = format!(
                        "is named in {}, but {fault}",
                        if folder > 0 { &job_file.name } else { "the job file" }
                    );
                    findings.push(Finding::new(PART_MISSING, message).in_file(name));
                }
            }
        }
    }
    Ok(tables)
}

/// Tables that only say how to read a drawing hold for the tables that order it. Of two values for a key, the later counts.
pub fn merge_readings(tables: Vec<PartSettings>) -> Vec<PartSettings> {
    let (readings, mut orders): (Vec<_>, Vec<_>) = tables.into_iter().partition(only_reads);
    let keys = || readings.iter().flat_map(|table| table.input.clone().unwrap_or_default());
    if orders.is_empty() {
        return Vec::from_iter(
            readings.first().map(|first| PartSettings { input: Some(keys().collect()), ..first.clone() }),
        );
    }
    for order in orders.iter_mut().filter(|_| !readings.is_empty()) {
        order.input = Some(keys().chain(order.input.take().unwrap_or_default()).collect());
    }
    orders
}
