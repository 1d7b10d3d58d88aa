//! Each stage's own settings.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct StageSettings {
    pub ff: FirstFitSettings,
    pub ga: GeneticSettings,
    pub ta: ThresholdSettings,
    pub squeeze: SqueezeSettings,
}

impl StageSettings {
    /// Names the first value that is out of range, as `(table.key, what it must be)`.
    pub fn validate(&self) -> Result<(), (&'static str, &'static str)> {
        Ok(())
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct FirstFitSettings {}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct GeneticSettings {}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ThresholdSettings {}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SqueezeSettings {}
