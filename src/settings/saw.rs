//! The `[saw]` table.

use serde::{Deserialize, Serialize};
use toml::Value;

use super::edges::EdgeLengths;
use super::tables::NestSettings;
use crate::nest::{FirstCut, Saw, Stages};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SawSettings {
    pub stages: SawStages,
    pub first_cut: FirstCut,
    /// It takes the place of `nest.spacing`.
    pub kerf: Option<f64>,
    /// It takes the place of `nest.margin`.
    pub trim: Option<EdgeLengths>,
    /// Whether a cut list's sizes include the edge banding, so that parts are cut smaller by its thickness.
    pub subtract_banding: bool,
}

impl SawSettings {
    /// None for a job that is not sawn.
    pub fn rule(&self, nest: &NestSettings) -> Option<Saw> {
        let trim = self.trim.unwrap_or(nest.margin).0;
        Some(Saw { stages: self.stages.0?, first_cut: self.first_cut, trim })
    }
}

/// None turns the saw off, as a router's profile needs in a shop that mostly saws.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Value", into = "Value")]
pub struct SawStages(pub Option<Stages>);

impl TryFrom<Value> for SawStages {
    type Error = &'static str;

    fn try_from(value: Value) -> Result<Self, Self::Error> {
        match value.as_str().map_or_else(|| value.to_string(), str::to_lowercase).as_str() {
            "2" => Ok(Self(Some(Stages::Two))),
            "3" => Ok(Self(Some(Stages::Three))),
            "any" => Ok(Self(Some(Stages::Any))),
            "none" => Ok(Self(None)),
            _ => Err("the stages must be 2, 3, \"any\", or \"none\" for a job that is not sawn"),
        }
    }
}

impl From<SawStages> for Value {
    fn from(stages: SawStages) -> Self {
        stages.0.map_or("none".into(), |stages| stages.most().map_or("any".into(), Self::from))
    }
}
