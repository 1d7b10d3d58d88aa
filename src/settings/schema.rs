//! The tables of a settings file.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{NestSettings, PartSettings, SawSettings, StockSettings, WatchSettings};
use crate::cutting::CutSettings;
use crate::cutting::output::OutputSettings;
use crate::formats::Converters;
use crate::nest::{FirstFitSettings, GeneticSettings, SqueezeSettings, StageSettings, ThresholdSettings};
use crate::parts::InputSettings;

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
    pub cut: CutSettings,
    pub saw: SawSettings,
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
            cut: CutSettings::default(),
            saw: SawSettings::default(),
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
    /// A config file that loads back as these settings, from any folder.
    pub fn to_toml(&self) -> Result<String, toml::ser::Error> {
        toml::to_string(self)
    }

    /// `[input]`, with the keys that this part sets for itself.
    pub fn input_for(&self, part: &PartSettings) -> InputSettings {
        let mut keys = toml::Table::try_from(&self.input).expect("settings are plain TOML");
        keys.extend(part.input.clone().unwrap_or_default());
        keys.try_into().expect("each key was checked when it was read")
    }

    pub fn profile_names(&self) -> impl Iterator<Item = &str> {
        self.profile.keys().map(String::as_str)
    }

    pub(crate) fn stages(&self) -> StageSettings {
        StageSettings { ff: self.ff.clone(), ga: self.ga.clone(), ta: self.ta.clone(), squeeze: self.squeeze.clone() }
    }
}
