//! The settings: one schema for the config file, its profiles, a job's `job.toml` and the flags.

mod error;
mod layer;
mod stack;
mod tables;
mod validate;
pub mod watch;

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

pub use error::SettingsError;
pub(super) use error::nearest;
pub(super) use layer::Layer;
pub(super) use stack::Stack;
pub use tables::{Angles, NestSettings, PartSettings, StockSettings};
pub use watch::WatchSettings;

use crate::formats::{Converters, OutputSettings};
use crate::nest::{FirstFitSettings, GeneticSettings, SqueezeSettings, StageSettings, ThresholdSettings};
use crate::parts::InputSettings;

/// Where settings come from, besides the defaults and the job's own `job.toml`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Sources {
    pub config: Option<PathBuf>,
    /// The config file as [`Sources::snapshot`] found it. Without it, the file is read when it is needed.
    pub config_text: Option<String>,
    pub profile: Option<String>,
    /// Each is `table.key=value`, as `--set` takes it. They win over every file.
    pub flags: Vec<String>,
}

impl Sources {
    /// Reads the config file afresh, so that later edits do not reach whoever gets the result.
    pub fn snapshot(&self) -> Result<Self, SettingsError> {
        let text = self.config.as_deref().map(|path| layer::read(path, &path.display().to_string())).transpose()?;
        let config = self.config.as_deref().map(|path| std::path::absolute(path).unwrap_or_else(|_| path.into()));
        Ok(Self { config, config_text: text, ..self.clone() })
    }
}

/// The settings in force. Every value is in range, every length in `nest.units`, and every path absolute.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub nest: NestSettings,
    pub stock: Vec<StockSettings>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub part: Vec<PartSettings>,
    pub input: InputSettings,
    pub output: OutputSettings,
    pub ff: FirstFitSettings,
    pub ga: GeneticSettings,
    pub ta: ThresholdSettings,
    pub squeeze: SqueezeSettings,
    pub watch: WatchSettings,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub converter: Converters,
    /// What each profile overrides, as it was written.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub profile: BTreeMap<String, toml::Table>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            nest: NestSettings::default(),
            stock: vec![StockSettings { length: Some(2500.0), width: Some(1250.0), ..StockSettings::default() }],
            part: Vec::new(),
            input: InputSettings::default(),
            output: OutputSettings::default(),
            ff: FirstFitSettings::default(),
            ga: GeneticSettings::default(),
            ta: ThresholdSettings::default(),
            squeeze: SqueezeSettings::default(),
            watch: WatchSettings::default(),
            converter: Converters::new(),
            profile: BTreeMap::new(),
        }
    }
}

impl Settings {
    /// Reads and checks the settings, and those of every profile too.
    pub fn load(sources: &Sources) -> Result<Self, SettingsError> {
        Self::load_for_job(sources, None)
    }

    /// The settings that a job with this `job.toml` gets.
    pub fn load_for_job(sources: &Sources, job_file: Option<&std::path::Path>) -> Result<Self, SettingsError> {
        let job = job_file.map(|path| Layer::job(path, &path.display().to_string())).transpose()?;
        Stack::load(sources, job)?.settings()
    }

    /// A config file that loads back as these settings, from any folder.
    pub fn to_toml(&self) -> Result<String, SettingsError> {
        toml::to_string(self).map_err(|error| SettingsError::new("the settings", error))
    }

    pub fn profile_names(&self) -> impl Iterator<Item = &str> {
        self.profile.keys().map(String::as_str)
    }

    pub(super) fn stages(&self) -> StageSettings {
        StageSettings { ff: self.ff.clone(), ga: self.ga.clone(), ta: self.ta.clone(), squeeze: self.squeeze.clone() }
    }
}
