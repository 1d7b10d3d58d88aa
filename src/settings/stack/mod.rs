//! Lays the sources over each other. Later wins: defaults, config file, profile, material, job, flags.

mod job_keys;
mod overlay;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use toml::{Table, Value};

use super::edges::keep_wider_edges;
use super::error::{nearest, reword};
use super::units::{change_unit, read_units, unit_of};
use super::{PartSettings, Settings, SettingsLayer, bad_setting, layer};
use crate::cutting::output::Preset;
use crate::finding::Finding;
use crate::geometry::Unit;
use job_keys::{JobKeys, SheetKeys};
use overlay::overlay;

/// Where settings come from, besides the defaults and the job's own `job.toml`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sources {
    pub config: Option<PathBuf>,
    /// The config file as [`Sources::snapshot`] found it. Without it, the file is read when it is needed.
    pub config_text: Option<String>,
    pub profile: Option<String>,
    /// Each is `table.key=value`, as `--set` takes it. They win over every file.
    pub flags: Vec<String>,
    /// Files of answers, and folders of them. Answers that come with the job win over these.
    #[serde(default)]
    pub answers: Vec<PathBuf>,
    /// The shop's table of materials.
    #[serde(default)]
    pub materials: Option<PathBuf>,
}

impl Sources {
    /// Reads the config file afresh, so that later edits do not reach whoever gets the result.
    pub fn snapshot(&self) -> Result<Self, Finding> {
        let text = self.config.as_deref().map(|path| layer::read(path, &path.display().to_string())).transpose()?;
        let config = self.config.as_deref().map(|path| std::path::absolute(path).unwrap_or_else(|_| path.into()));
        Ok(Self { config, config_text: text, ..self.clone() })
    }
}

impl Settings {
    /// Reads and checks the settings, and those of every profile too.
    pub fn load(sources: &Sources) -> Result<Self, Finding> {
        Self::load_for_job(sources, None)
    }

    /// The settings that a job with this `job.toml` gets.
    pub fn load_for_job(sources: &Sources, job_file: Option<&Path>) -> Result<Self, Finding> {
        let job = job_file.map(|path| SettingsLayer::job(path, &path.display().to_string())).transpose()?;
        SettingsStack::load(sources, job)?.settings()
    }
}

#[derive(Clone, Debug)]
pub struct SettingsStack {
    config: Option<SettingsLayer>,
    profile: Option<String>,
    /// What the table of materials gives, in millimetres.
    material: Option<SettingsLayer>,
    /// What a benchmark instance brings along. It is the job's, so the job's own file and the flags win over it.
    instance: Option<Table>,
    /// The job file of the drop, and then that of an order in it.
    job: Vec<SettingsLayer>,
    flags: Vec<SettingsLayer>,
}

impl SettingsStack {
    /// Fails on a fault in any profile, so that it shows at the start and not with the first drop that uses it.
    pub fn load(sources: &Sources, job: Option<SettingsLayer>) -> Result<Self, Finding> {
        let config = sources.config.as_deref().map(|path| SettingsLayer::config(path, sources.config_text.as_deref()));
        let config = config.transpose()?;
        let mut flags = sources.flags.iter().map(|flag| SettingsLayer::flag(flag)).collect::<Result<Vec<_>, _>>()?;
        // The order of flags does not matter: the unit comes first, and a key for every stock after the stock.
        flags
            .sort_by_key(|flag| (unit_of(&flag.table).is_none(), flag.table.get("stock").is_some_and(Value::is_table)));
        let stack = Self {
            config,
            profile: sources.profile.clone(),
            material: None,
            instance: None,
            job: Vec::from_iter(job),
            flags,
        };

        let names = stack.profile_names();
        if let Some(wanted) = sources.profile.as_deref().filter(|wanted| !names.contains(wanted)) {
            let cure = match nearest(wanted, names) {
                Some(nearest) => format!("the nearest is `{nearest}`"),
                None => "profiles are set up in the config file, which -c names".into(),
            };
            return Err(bad_setting(format!("--profile {wanted}"), format!("no such profile; {cure}")));
        }
        let shop = Self { job: Vec::new(), ..stack.clone() };
        shop.profile_names().into_iter().try_for_each(|name| shop.merge(Some(name), None).map(drop))?;
        Ok(stack)
    }

    pub fn profile_names(&self) -> BTreeSet<&str> {
        self.config.iter().chain(&self.job).flat_map(SettingsLayer::profiles).map(|(name, _)| name.as_str()).collect()
    }

    /// Every remnant that any source names.
    pub fn stock_files(&self) -> impl Iterator<Item = PathBuf> {
        self.config.iter().chain(&self.job).chain(&self.flags).flat_map(SettingsLayer::stock_files)
    }

    pub fn profile(&self) -> Option<&str> {
        self.profile.as_deref()
    }

    pub fn settings(&self) -> Result<Settings, Finding> {
        self.merge(self.profile(), None)
    }

    /// The settings under another profile, with lengths in the job's `unit`.
    pub fn settings_for(&self, profile: Option<&str>, unit: Unit) -> Result<Settings, Finding> {
        self.merge(profile, Some(unit))
    }

    /// Adds the `settings` of one material, whose lengths are in millimetres. Messages call them `name`.
    pub fn with_material(&self, name: String, settings: Table) -> Self {
        Self { material: Some(SettingsLayer::of_table(name, settings)), ..self.clone() }
    }

    /// Whether the config file names stock: in this profile, or else outside its profiles.
    pub fn config_has_stock(&self, profile: Option<&str>) -> bool {
        let own = with_profile(self.config.as_ref(), profile).nth(usize::from(profile.is_some()));
        own.is_some_and(|table| table.contains_key("stock"))
    }

    /// Adds a strip of `width`, with no spacing and no margin.
    pub fn with_instance(&self, width: f64, unit: Unit) -> Self {
        let units = Value::try_from(unit).expect("a unit is a plain word");
        let instance = toml::toml! {
            nest = { units = units, spacing = 0, margin = 0 }
            stock = [{ width = width }]
        };
        Self { instance: Some(instance), ..self.clone() }
    }

    /// Lays a further job file over those that it has.
    pub fn with_job(&self, job: SettingsLayer) -> Self {
        let mut stack = self.clone();
        stack.job.push(job);
        stack
    }

    /// Takes the job files of `other` in place of its own.
    pub fn with_jobs_of(&self, other: &Self) -> Self {
        Self { job: other.job.clone(), ..self.clone() }
    }

    /// Orders may share sheets where these are equal.
    pub fn sheet_keys(&self, unit: Unit) -> SheetKeys {
        self.job_keys().of_sheets(unit)
    }

    /// The text of a job file with which a later job reads and cuts its drawings as this one does. `parts` are in `unit`.
    pub fn carried(&self, parts: &[PartSettings], unit: Unit) -> String {
        self.job_keys().carried(self.flags.iter().map(|flag| &flag.table), parts, unit)
    }

    fn job_keys(&self) -> JobKeys {
        let shop = with_profile(self.config.as_ref(), self.profile()).filter_map(unit_of).last();
        JobKeys::new(shop.unwrap_or_default(), self.job.iter().map(|job| &job.table))
    }

    /// Whether the job's file or a flag sets the key.
    pub fn job_sets(&self, key: &[&str]) -> bool {
        self.job.iter().chain(&self.flags).any(|layer| layer.place_of(key).is_some())
    }

    /// The same for the job's file alone. The flags of a hot folder are the shop's, and hold for every job.
    pub fn job_file_sets(&self, key: &[&str]) -> bool {
        self.job.iter().any(|layer| layer.place_of(key).is_some())
    }

    fn merge(&self, profile: Option<&str>, unit: Option<Unit>) -> Result<Settings, Finding> {
        let mut merged = Table::try_from(Settings::default()).expect("the defaults are plain TOML");
        // A material must not change the unit that the job's own lengths are in.
        let shop_unit = with_profile(self.config.as_ref(), profile).filter_map(unit_of).last().unwrap_or_default();
        let mut material = self.material.as_ref().map(|layer| layer.table.clone());
        material.iter_mut().for_each(|table| change_unit(table, shop_unit));
        let layers = with_profile(self.config.as_ref(), profile)
            .chain(&material)
            .chain(&self.instance)
            .chain(self.job.iter().flat_map(|job| with_profile(Some(job), profile)))
            .chain(self.flags.iter().map(|flag| &flag.table));
        let layers: Vec<_> = layers.collect();
        // Whichever source names the preset, the keys of every source win over it.
        if let Some(preset) = layers.iter().rev().find_map(|layer| preset_of(layer)) {
            overlay(&mut merged, &Table::from_iter([("output".into(), preset.defaults().into())]));
            overlay(&mut merged, &preset.other_defaults());
        }
        for layer in layers {
            if let Some(unit) = unit_of(layer) {
                change_unit(&mut merged, unit);
            }
            // A time and a work budget stand in for each other, so the later one wins.
            if let (Some(_), Some(Value::Table(nest))) =
                (layer.get("nest").and_then(|nest| nest.get("time")), merged.get_mut("nest"))
            {
                nest.remove("work");
            }
            let is_material = material.as_ref().is_some_and(|table| std::ptr::eq(table, layer));
            let machine_margin = merged.get("nest").and_then(|nest| nest.get("margin")).cloned();
            overlay(&mut merged, layer);
            if is_material && let Some(margin) = merged.get_mut("nest").and_then(|nest| nest.get_mut("margin")) {
                keep_wider_edges(margin, machine_margin);
            }
        }
        if let Some(unit) = unit {
            change_unit(&mut merged, unit);
        }
        read_units(&mut merged);
        let settings =
            Settings::deserialize(merged).map_err(|error| bad_setting("the settings", reword(error.message())))?;
        settings.validate().map_err(|(key, rule)| self.blame(&key, &rule, profile))?;
        Ok(settings)
    }

    /// Finds the last source that set `key`.
    fn blame(&self, key: &str, rule: &str, profile: Option<&str>) -> Finding {
        let steps: Vec<_> = key.split('.').collect();
        let in_profile = profile.map(|name| [&["profile", name], &steps[..]].concat());
        let place =
            self.config.iter().chain(&self.material).chain(&self.job).chain(&self.flags).rev().find_map(|layer| {
                in_profile.as_ref().and_then(|key| layer.place_of(key)).or_else(|| layer.place_of(&steps))
            });
        let name: Vec<_> = steps.into_iter().filter(|step| step.parse::<usize>().is_err()).collect();
        let (file, line) = place.unwrap_or(("the settings", None));
        bad_setting(file, format!("`{}` must be {rule}", name.join("."))).on_line(line)
    }
}

fn with_profile<'a>(layer: Option<&'a SettingsLayer>, profile: Option<&'a str>) -> impl Iterator<Item = &'a Table> {
    let profiles = layer.into_iter().flat_map(SettingsLayer::profiles);
    let chosen = profiles.filter(move |(name, _)| Some(name.as_str()) == profile).map(|(_, table)| table);
    layer.into_iter().map(|layer| &layer.table).chain(chosen)
}

fn preset_of(table: &Table) -> Option<Preset> {
    table.get("output")?.get("preset")?.clone().try_into().ok()
}
