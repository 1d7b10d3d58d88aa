//! The orders that come as folders of a drop. Each has its own settings and answers, which reach no other's drawings.
//!
//! `find` tells which subfolders are orders, `copies` and `version` which came twice, and `share` gives each of them the
//! drawings, rows and `[[part]]` tables that it is to make lines of.

mod copies;
mod find;
mod share;
mod version;

use std::collections::HashMap;
use std::sync::Arc;

use itertools::Itertools;

use super::answer_files::AnswerFiles;
use super::files::{InputFile, folder_of, folders_of};
use crate::finding::Finding;
use crate::settings::{Settings, SettingsStack};

pub use share::{Share, Wanted, share_out};

/// A subfolder or a zip that is an order, or else the drop itself.
#[derive(Clone, Debug)]
pub struct OrderFolder {
    pub place: Place,
    /// The order's name. The drop itself has none.
    pub name: Option<String>,
    pub job_file: Option<InputFile>,
    /// Folders with no job file of their own share those of the folder round them.
    pub stack: Arc<SettingsStack>,
    /// In the folder's own unit, and without the profiles that materials choose.
    pub settings: Arc<Settings>,
    pub answers: AnswerFiles,
}

/// Where a folder lies in the drop.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Place {
    /// What starts the name of each of its files.
    pub prefix: String,
    /// The same for the innermost result or `rest/` that it lies in. Those were whole jobs, and need nothing from outside.
    pub job: String,
}

impl Place {
    pub fn holds(&self, other: &Self) -> bool {
        self.job == other.job && other.prefix.starts_with(&self.prefix)
    }

    /// Whether one lies in the other, as the list of a sub-assembly lies below that of its product.
    pub fn is_related(&self, other: &Self) -> bool {
        self.holds(other) || other.holds(self)
    }
}

/// The drop itself comes first, and each folder before those in it.
#[derive(Debug, Default)]
pub struct Folders {
    pub all: Vec<Arc<OrderFolder>>,
    by_prefix: HashMap<String, usize>,
}

impl Folders {
    /// The index of the folder that the file of this name belongs to.
    pub fn index_of(&self, name: &str) -> usize {
        folders_of(name).find_map(|folder| self.by_prefix.get(folder)).copied().unwrap_or(0)
    }

    pub fn of(&self, name: &str) -> &Arc<OrderFolder> {
        &self.all[self.index_of(name)]
    }

    /// The settings of the job as a whole. They are those of its orders where all have the same, and else the drop's,
    /// in the unit that the orders agree on.
    pub fn job_settings(&self, files: &[InputFile]) -> Result<(Arc<SettingsStack>, Settings), Finding> {
        let inner = self.all.iter().skip(1).map(|folder| &folder.place.prefix);
        let is_wrapper = |folder: &OrderFolder| {
            folder.settings.part.is_empty()
                && inner.clone().any(|prefix| folder_of(prefix).starts_with(&folder.place.prefix))
        };
        let filled =
            self.all.iter().zip(self.sort(files)).filter(|(folder, own)| !own.is_empty() || !is_wrapper(folder));
        let orders = filled.map(|(folder, _)| folder).unique_by(|folder| Arc::as_ptr(&folder.stack)).collect_vec();
        let OrderFolder { stack, settings, .. } = &**if let [only] = orders[..] { only } else { &self.all[0] };
        let unit = orders.iter().map(|folder| folder.settings.nest.units).all_equal_value();
        Ok((Arc::clone(stack), stack.settings_for(stack.profile(), unit.unwrap_or(settings.nest.units))?))
    }

    /// For each folder, the indices of its own among `files`.
    pub fn sort(&self, files: &[InputFile]) -> Vec<Vec<usize>> {
        let mut sorted = vec![Vec::new(); self.all.len()];
        files.iter().enumerate().for_each(|(index, file)| sorted[self.index_of(&file.name)].push(index));
        sorted
    }
}
