//! Tells which subfolders of a drop are orders, and opens the job file and the answers of each.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::sync::Arc;

use itertools::Itertools;

use super::{Folders, OrderFolder, Place};
use crate::finding::{Code, Finding};
use crate::order::answer_files::AnswerFiles;
use crate::order::files::{self, InputFile, Inputs, Origin, folder_of, folders_of, is_paperwork, locate, own_name};
use crate::order::lists;
use crate::settings::{SettingsLayer, SettingsStack, bad_setting};

const TWO_JOB_FILES: Code = Code::error("two-job-files");

impl Folders {
    /// `shop` and `given` are the settings and the answers that hold whatever the drop has.
    pub fn find(inputs: &Inputs, shop: SettingsStack, given: &AnswerFiles) -> Result<Self, Finding> {
        let lists = inputs.files.iter().filter(|file| lists::may_order(file)).collect_vec();
        let rests = lists.iter().filter(|list| lists::is_rest(list)).map(|list| folder_of(&list.name));
        let jobs: HashSet<_> = inputs.results.iter().map(String::as_str).chain(rests).collect();
        let order_of = |name| folders_of(name).find(|folder| jobs.contains(folder) || !is_paperwork(folder));
        let mut job_files = BTreeMap::new();
        for file in &inputs.job_files {
            // A job file that lies alone in its folder is for the drawings round that, as is one that was named.
            let has_files = |folder: &&str| inputs.files.iter().any(|other| other.name.starts_with(folder));
            let folder = order_of(&file.name).unwrap_or_default();
            let is_for_all = inputs.job_files.len() == 1 && (file.origin == Origin::Named || !has_files(&folder));
            if let Some(first) = job_files.insert(if is_for_all { "" } else { folder }, file) {
                let message = format!("{} and {}: an order can have only one job file", first.name, file.name);
                return Err(Finding::new(TWO_JOB_FILES, message).with_cure("put each order into a folder of its own"));
            }
        }
        let listed = lists.iter().filter_map(|list| order_of(&list.name));
        let prefixes: BTreeSet<_> = listed.chain(job_files.keys().chain(&jobs).copied()).chain([""]).collect();
        let namesakes = prefixes.iter().copied().into_group_map_by(|prefix| files::fold(order_name(prefix)));
        let by_prefix: HashMap<_, _> =
            prefixes.iter().zip(0..).map(|(prefix, index)| (prefix.to_string(), index)).collect();
        let mut folders = Self { all: Vec::new(), by_prefix };
        let answer_files = inputs.answer_files.iter().into_group_map_by(|file| folders.index_of(&file.name));
        let shop = Arc::new(shop);
        for (index, &prefix) in prefixes.iter().enumerate() {
            let outer = (index > 0).then(|| folders.of(prefix));
            let job_file = job_files.get(prefix).copied();
            let mut stack = Arc::clone(outer.map_or(&shop, |outer| &outer.stack));
            if let Some(file) = job_file {
                stack = Arc::new(stack.with_job(job_layer(file, inputs)?));
            }
            let settings = match outer.filter(|_| job_file.is_none()) {
                Some(outer) => Arc::clone(&outer.settings),
                None => Arc::new(stack.settings()?),
            };
            let own = answer_files.get(&index).into_iter().flatten().map(|file| (file.path.as_path(), &*file.name));
            let answers = outer.map_or(given, |outer| &outer.answers).within(prefix, own)?;
            let job = outer.filter(|_| !jobs.contains(prefix)).map_or(prefix, |outer| &outer.place.job);
            let place = Place { prefix: prefix.into(), job: job.into() };
            let name = outer.map(|_| name_among(prefix, &namesakes[&files::fold(order_name(prefix))]));
            let folder = OrderFolder { place, name, job_file: job_file.cloned(), stack, settings, answers };
            folders.all.push(Arc::new(folder));
        }
        Ok(folders)
    }
}

/// `north/1007` and `south/1007` are two orders, but `1007/1007.zip` is one.
fn name_among(prefix: &str, namesakes: &[&str]) -> String {
    let is_one = namesakes.iter().all(|other| other.starts_with(prefix) || prefix.starts_with(other));
    if is_one { order_name(prefix) } else { prefix.trim_end_matches('/') }.into()
}

/// Without what the hot folder adds to the name of a result.
fn order_name(prefix: &str) -> &str {
    let name = own_name(prefix);
    [" (quote)", " (replaced)"].iter().find_map(|mark| name.strip_suffix(mark)).unwrap_or(name)
}

fn job_layer(file: &InputFile, inputs: &Inputs) -> Result<SettingsLayer, Finding> {
    let layer = SettingsLayer::job(&file.path, &file.name)?;
    if let Some(roots) = &inputs.roots {
        for remnant in layer.stock_files() {
            let name = remnant.file_name().unwrap_or_default().display();
            let fault = |fault| bad_setting(&file.name, format!("the stock {name} {fault}"));
            // It is opened later without the roots, where "link/.." must lead to the same file.
            if Ok(locate(&remnant, Some(roots)).map_err(fault)?) != locate(&remnant, None) {
                return Err(fault(files::OUTSIDE));
            }
        }
    }
    Ok(layer)
}
