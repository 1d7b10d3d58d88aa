//! The rack as one job sees it: offers the remnants that were free at its start, and notes those that it uses.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::finding::Finding;
use crate::geometry::Unit;
use crate::hotfolder::remnant::{REMNANT_TWICE, REMNANT_USED_BEFORE, RackPath, shelf_key, shelf_of};
use crate::hotfolder::task::{OfferedRemnant, SettingsRemnantUse, SheetUse, StockSpec, UsedRemnants};
use crate::nest::Direction;
use crate::order::{Material, MaterialKey, OFFCUT_PREFIX, OffcutId, Rack, RackRemnant, Supply, with_grain_along};

#[derive(Debug)]
pub struct RackOffer {
    ticket: String,
    job: String,
    stock: StockSpec,
    /// Remnants below this folder came with the drop, and are not the settings'.
    scratch: PathBuf,
    /// Two groups of a job may belong to one shelf. Only the first is offered it.
    offered_shelves: Mutex<HashSet<String>>,
    /// The job has these from its order, so the rack must not offer them a second time.
    with_order: Mutex<Vec<OffcutId>>,
    /// In the best layout of the material that is being nested.
    foreseen: Mutex<Vec<RackPath>>,
    used: Mutex<UsedRemnants>,
}

impl RackOffer {
    pub fn new(ticket: &str, job: &str, stock: StockSpec, scratch: &Path) -> Self {
        Self {
            ticket: ticket.into(),
            job: job.into(),
            stock,
            scratch: scratch.into(),
            offered_shelves: Mutex::default(),
            with_order: Mutex::default(),
            foreseen: Mutex::default(),
            used: Mutex::default(),
        }
    }

    /// The rack's remnants that the job would take if it ended now.
    pub fn in_layout(&self) -> Vec<RackPath> {
        [self.used().from_rack, lock(&self.foreseen).clone()].concat()
    }

    fn on_rack(&self, supply: &Supply) -> Option<&OfferedRemnant> {
        let path = RackPath::parse(supply.details.name.as_deref().filter(|_| supply.file.is_none())?)?;
        self.stock.rack.iter().find(|offered| offered.path == path)
    }

    /// Whether a shelf is named after the material in other words than its own shelf.
    fn is_other_shelf_of(&self, shelf: &str, material: &Material, unit: Unit) -> bool {
        let named = Material::new(shelf, None);
        let named = self.stock.materials.as_ref().and_then(|table| table.own_name(&named, unit)).unwrap_or(named);
        let own = MaterialKey::of(&shelf_of(material, unit));
        let is_named = [own, material.identity(unit)]
            .iter()
            .any(|own| !own.words.is_empty() && own.to_string() == named.identity(unit).to_string());
        // An order that names no material keeps the shelf that it has in a shop with no table.
        is_named || (material.is_implied && shelf == material.profile.as_deref().unwrap_or_default())
    }

    fn take_new_sheet(&self, supply: &Supply) {
        let Some(listed) = &supply.table_row else { return };
        let uses = &mut lock(&self.used).new_sheets;
        match uses.iter_mut().find(|earlier| earlier.row.number == listed.row.number) {
            Some(earlier) => earlier.count += 1,
            None => uses.push(SheetUse { material: listed.material.clone(), row: listed.row.clone(), count: 1 }),
        }
    }

    fn dropped_offcut<'a>(&self, supply: &'a Supply) -> Option<&'a OffcutId> {
        supply.offcut.as_ref().filter(|_| supply.file.as_ref().is_some_and(|file| file.starts_with(&self.scratch)))
    }

    pub fn used(&self) -> UsedRemnants {
        lock(&self.used).clone()
    }

    /// An offcut whose file has no id, as after a CAD program has saved it, is known only by its name.
    fn take_dropped(&self, file: &Path) -> Option<Finding> {
        let name = file.file_name()?.to_str().filter(|name| name.starts_with(OFFCUT_PREFIX))?;
        let twin = self.stock.rack.iter().map(|offered| &offered.path).find(|path| path.name == name)?;
        let finding = Finding::new(REMNANT_TWICE, format!("came with the order, and is also on the rack as {twin}"));
        Some(finding.with_cure("take it out of the order, and drop that again").in_file(name))
    }

    fn take_from_settings(&self, file: &Path, quantity: usize) -> Option<Finding> {
        let modified = file.metadata().and_then(|metadata| metadata.modified()).ok();
        let is_same = |other: &&SettingsRemnantUse| other.file == file && other.modified == modified;
        let mut used = lock(&self.used);
        let earlier: Vec<_> = self.stock.earlier_uses.iter().filter(is_same).collect();
        match earlier.last() {
            Some(last) if earlier.len() + used.from_settings.iter().filter(is_same).count() >= quantity => {
                let message = format!("is a remnant in the service's settings, and the job {} has used it", last.job);
                let cure = "check that it is still whole, and ask your admin to move it to the rack, the folder stock";
                let name = file.file_name().unwrap_or_default().to_string_lossy();
                Some(Finding::new(REMNANT_USED_BEFORE, message).with_cure(cure).in_file(name))
            }
            _ => {
                let (file, ticket, job) = (file.into(), self.ticket.clone(), self.job.clone());
                used.from_settings.push(SettingsRemnantUse { file, modified, ticket, job });
                None
            }
        }
    }
}

impl Rack for RackOffer {
    fn admit(&self, supply: &Supply) -> Result<(), Finding> {
        let Some(id) = self.dropped_offcut(supply) else { return Ok(()) };
        lock(&self.with_order).push(id.clone());
        let Some(barred) = self.stock.barred.iter().find(|barred| barred.id == *id) else { return Ok(()) };
        let finding = Finding::new(REMNANT_USED_BEFORE, format!("{}, so this job does not use it", barred.reason));
        Err(finding.with_cure("take it out of the order").in_file(supply.details.name.clone().unwrap_or_default()))
    }

    fn offer(&self, material: &Material, unit: Unit, direction: Direction) -> Vec<RackRemnant> {
        let (own, mut offered_shelves) = (shelf_of(material, unit), lock(&self.offered_shelves));
        let is_own = |shelf: &str| shelf_key(shelf) == shelf_key(&own) || self.is_other_shelf_of(shelf, material, unit);
        let with_order = lock(&self.with_order);
        let shelves = self.stock.rack.chunk_by(|a, b| a.path.shelf == b.path.shelf);
        let remnants = shelves.filter(|remnants| is_own(&remnants[0].path.shelf));
        let remnants = remnants.filter(|remnants| offered_shelves.insert(remnants[0].path.shelf.clone())).flatten();
        let remnants = remnants.filter(|offered| offered.offcut.as_ref().is_none_or(|id| !with_order.contains(id)));
        let turned = |OfferedRemnant { path, label, remnant, .. }: &OfferedRemnant| RackRemnant {
            name: path.to_string(),
            label: label.clone(),
            shape: with_grain_along(remnant.shape(unit), remnant.grain, direction),
        };
        remnants.map(turned).collect()
    }

    fn foresee(&self, supplies: &[&Supply]) {
        *lock(&self.foreseen) = supplies.iter().filter_map(|supply| Some(self.on_rack(supply)?.path.clone())).collect();
    }

    fn take(&self, supply: &Supply) -> Vec<Finding> {
        if let Some(id) = self.dropped_offcut(supply) {
            lock(&self.used).with_order.push(id.clone());
            return Vec::new();
        }
        match (&supply.file, self.on_rack(supply)) {
            (Some(file), _) if file.starts_with(&self.scratch) => Vec::from_iter(self.take_dropped(file)),
            (Some(file), _) => {
                Vec::from_iter(self.take_from_settings(file, supply.stock.quantity.unwrap_or(usize::MAX)))
            }
            (None, Some(offered)) => {
                lock(&self.used).from_rack.push(offered.path.clone());
                offered.remnant.doubts.clone()
            }
            (None, None) => {
                self.take_new_sheet(supply);
                Vec::new()
            }
        }
    }

    fn offcut_label(&self) -> String {
        self.stock.offcut_label.clone()
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
