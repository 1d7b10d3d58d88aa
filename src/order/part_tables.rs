//! The `[[part]]` tables of the job file, by drawing.

use std::collections::HashMap;
use std::path::Path;

use super::files::{InputFile, Inputs, Origin, locate};
use crate::finding::{Code, Finding};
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

/// The tables of each drawing. Drawings that only they name are added.
pub fn part_tables(
    inputs: &Inputs,
    drawings: &mut Vec<InputFile>,
    parts: &[PartSettings],
    findings: &mut Vec<Finding>,
) -> Vec<Vec<PartSettings>> {
    let folder = inputs.job_file.as_ref().and_then(|file| file.path.parent()).unwrap_or(Path::new(""));
    let mut indices: HashMap<_, _> =
        drawings.iter().enumerate().map(|(index, file)| (file.path.clone(), index)).collect();
    let mut tables = vec![Vec::new(); drawings.len()];
    for part in parts {
        let name = part.file.strip_prefix(folder).unwrap_or(&part.file).to_string_lossy().into_owned();
        match locate(&part.file, inputs.roots.as_deref()) {
            Ok(path) => {
                let index = *indices.entry(path.clone()).or_insert_with(|| {
                    drawings.push(InputFile::new(path, name, Origin::Named));
                    tables.push(Vec::new());
                    drawings.len() - 1
                });
                tables[index].push(part.clone());
            }
            Err(fault) => findings
                .push(Finding::new(PART_MISSING, format!("is named in the job file, but {fault}")).in_file(name)),
        }
    }
    tables.into_iter().map(merge_readings).collect()
}

/// Tables that only say how to read a drawing hold for the tables that order it. Of two values for a key, the later counts.
fn merge_readings(tables: Vec<PartSettings>) -> Vec<PartSettings> {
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
