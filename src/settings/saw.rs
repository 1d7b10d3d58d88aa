//! The `[saw]` table.

use serde::{Deserialize, Serialize};
use toml::Value;

use super::tables::{NestSettings, number};
use crate::nest::{FirstCut, Saw, Stages, Trim};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SawSettings {
    pub stages: SawStages,
    pub first_cut: FirstCut,
    /// It takes the place of `nest.spacing`.
    pub kerf: Option<f64>,
    /// It takes the place of `nest.margin`.
    pub trim: Option<EdgeTrims>,
    /// Whether a cut list's sizes include the edge banding, so that parts are cut smaller by its thickness.
    pub subtract_banding: bool,
}

impl SawSettings {
    /// None for a job that is not sawn.
    pub fn rule(&self, nest: &NestSettings) -> Option<Saw> {
        let trim = self.trim.map_or(Trim::all_round(nest.margin), |trim| trim.0);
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

/// One length for every edge, or four.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Value", into = "[f64; 4]")]
pub struct EdgeTrims(pub Trim);

impl TryFrom<Value> for EdgeTrims {
    type Error = &'static str;

    fn try_from(value: Value) -> Result<Self, Self::Error> {
        let lengths = match &value {
            Value::Array(values) => values.iter().map(number).collect(),
            single => number(single).map(|length| vec![length; 4]),
        };
        match lengths.as_deref() {
            Some(&[left, right, bottom, top]) => Ok(Self(Trim { left, right, bottom, top })),
            _ => Err("the trim must be one length, or four as [left, right, bottom, top]"),
        }
    }
}

impl From<EdgeTrims> for [f64; 4] {
    fn from(trims: EdgeTrims) -> Self {
        trims.0.edges()
    }
}
