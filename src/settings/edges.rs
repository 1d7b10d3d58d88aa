//! Values that are given for a stock's edges and for places on it.

use serde::{Deserialize, Serialize};
use toml::Value;

use crate::geometry::Rect;
use crate::nest::Trim;

/// One length for every edge, or four.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Value", into = "Value")]
pub struct EdgeLengths(pub Trim);

impl TryFrom<Value> for EdgeLengths {
    type Error = &'static str;

    fn try_from(value: Value) -> Result<Self, Self::Error> {
        let lengths = number(&value).map(|length| [length; 4]).or_else(|| four_numbers(&value));
        let [left, right, bottom, top] = lengths.ok_or("expected one length, or four as [left, right, bottom, top]")?;
        Ok(Self(Trim { left, right, bottom, top }))
    }
}

impl From<EdgeLengths> for Value {
    fn from(EdgeLengths(lengths): EdgeLengths) -> Self {
        if lengths.is_all_round() { lengths.left.into() } else { lengths.edges().to_vec().into() }
    }
}

/// A material has one margin. It must not take away the wider one that a machine has along its clamps.
pub(super) fn keep_wider_edges(margin: &mut Value, machine: Option<Value>) {
    let machine = machine.and_then(|value| EdgeLengths::try_from(value).ok());
    let (Some(own), Some(EdgeLengths(machine))) = (number(margin), machine) else { return };
    let kept = |edge: f64| if edge > machine.least() { edge.max(own) } else { own };
    let [left, right, bottom, top] = machine.edges().map(kept);
    *margin = EdgeLengths(Trim { left, right, bottom, top }).into();
}

/// A rectangle in the cut file's coordinates, as `[x, y, width, height]`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Value", into = "[f64; 4]")]
pub struct Zone(pub [f64; 4]);

impl Zone {
    pub fn rect(self) -> Rect {
        let [x, y, width, height] = self.0;
        Rect::new(x, y, x + width, y + height)
    }
}

impl TryFrom<Value> for Zone {
    type Error = &'static str;

    fn try_from(value: Value) -> Result<Self, Self::Error> {
        four_numbers(&value).map(Self).ok_or("expected a list of [x, y, width, height], such as [[200, 0, 100, 40]]")
    }
}

impl From<Zone> for [f64; 4] {
    fn from(zone: Zone) -> Self {
        zone.0
    }
}

pub(super) fn number(value: &Value) -> Option<f64> {
    value.as_float().or(value.as_integer().map(|integer| integer as f64))
}

fn four_numbers(value: &Value) -> Option<[f64; 4]> {
    value.as_array()?.iter().map(number).collect::<Option<Vec<_>>>()?.try_into().ok()
}
