//! The `[nest]`, `[[stock]]` and `[[part]]` tables.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use toml::{Table, Value};

use super::edges::{EdgeLengths, Zone, number};
use crate::cutting::Speeds;
use crate::finding::{Finding, Level};
use crate::geometry::Unit;
use crate::nest::{Direction, KeepOut, Rotations, Trim};
use crate::parts::{InputSettings, Nap};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct NestSettings {
    /// The unit of every length in the settings and in the results.
    pub units: Unit,
    /// The least gap between two parts, inside holes too.
    pub spacing: f64,
    /// The least gap between a part and the stock's edge.
    pub margin: EdgeLengths,
    /// Where the machine's clamps are, on every stock.
    pub keep_out: Vec<Zone>,
    /// A thin last sheet that holds nothing urgent is left out.
    pub full_sheets: bool,
    pub rotations: Angles,
    pub nap: Nap,
    /// In percent of each quantity: how many more may be cut where that saves a lay.
    pub overcut: f64,
    pub mirror: bool,
    pub parts_in_holes: bool,
    pub direction: Direction,
    #[serde(deserialize_with = "stage_list")]
    pub pipeline: Vec<String>,
    /// Seconds for the whole job, reading and writing included.
    pub time: f64,
    /// A budget that takes the place of `time`, so that a run can be repeated exactly.
    pub work: Option<f64>,
    pub seed: u64,
    /// Zero stands for every core.
    pub threads: usize,
    pub on_doubt: OnDoubt,
}

impl NestSettings {
    pub fn keep_out(&self) -> KeepOut {
        KeepOut { edges: self.margin.0, zones: self.keep_out.iter().map(|zone| zone.rect()).collect() }
    }
}

/// What becomes of a file about which there is a doubt.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum OnDoubt {
    /// It is nested as nestd read it, and the doubt is shown.
    #[default]
    Report,
    Refuse,
}

impl OnDoubt {
    /// The one gate for doubts. Where they refuse, it makes an error of each, and gives the files that they are about.
    pub fn gate(self, findings: &mut [Finding]) -> BTreeSet<String> {
        let doubts = findings.iter_mut().filter(|finding| self == Self::Refuse && finding.level() == Level::Doubt);
        let refuse = |doubt: &mut Finding| {
            *doubt = doubt.clone().into_error();
            doubt.file().to_owned()
        };
        doubts.map(refuse).collect()
    }
}

impl Default for NestSettings {
    fn default() -> Self {
        Self {
            units: Unit::Mm,
            spacing: 2.0,
            margin: EdgeLengths(Trim::all_round(5.0)),
            keep_out: Vec::new(),
            full_sheets: false,
            rotations: Angles(Rotations::Only(vec![0.0, 90.0, 180.0, 270.0])),
            nap: Nap::None,
            overcut: 0.0,
            mirror: false,
            parts_in_holes: true,
            direction: Direction::Right,
            pipeline: vec!["ff".into(), "squeeze".into()],
            time: 10.0,
            work: None,
            seed: 1,
            threads: 0,
            on_doubt: OnDoubt::Report,
        }
    }
}

/// A sheet has a length and a width, a strip only a width, and a remnant only a file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct StockSettings {
    /// What the report calls it.
    pub name: Option<String>,
    pub length: Option<f64>,
    pub width: Option<f64>,
    pub file: Option<PathBuf>,
    /// Of a strip: the longest marker, and the most plies of one lay.
    pub max_length: Option<f64>,
    pub max_plies: Option<usize>,
    /// Without it there is one of a remnant, and any number of a sheet.
    pub quantity: Option<usize>,
    /// Of one sheet, or of one metre of a strip.
    pub price: Option<f64>,
    pub thickness: Option<f64>,
    /// Grams per cubic centimetre, whatever the job's unit.
    pub density: Option<f64>,
    /// In the job's unit for each minute, as are the next two.
    pub cut_speed: Option<f64>,
    pub rapid_speed: Option<f64>,
    pub mark_speed: Option<f64>,
    /// Seconds.
    pub pierce_time: Option<f64>,
}

impl StockSettings {
    pub fn is_strip(&self) -> bool {
        self.file.is_none() && self.length.is_none()
    }

    /// Rapid moves and marks go at the speed of cuts, unless they have their own.
    pub fn speeds(&self) -> Option<Speeds> {
        let cut = self.cut_speed?;
        let (rapid, mark) = (self.rapid_speed.unwrap_or(cut), self.mark_speed.unwrap_or(cut));
        Some(Speeds { cut, rapid, mark, pierce_seconds: self.pierce_time.unwrap_or(0.0) })
    }
}

/// One drawing of a job. What is left out comes from the parts list, the file's name or `[nest]`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PartSettings {
    pub file: PathBuf,
    /// Multiplies every part in the file.
    pub quantity: Option<Quantity>,
    pub rotations: Option<Angles>,
    pub mirror: Option<bool>,
    pub priority: Option<i32>,
    /// Up to this many further copies go into space that is left over.
    pub filler: Option<usize>,
    /// Keys of `[input]` for this drawing alone, as they were written.
    #[serde(default, deserialize_with = "input_keys", skip_serializing_if = "Option::is_none")]
    pub input: Option<Table>,
}

impl PartSettings {
    /// The quantity, where it is a number.
    pub fn count(&self) -> Option<usize> {
        self.quantity.and_then(|quantity| if let Quantity::Count(count) = quantity { Some(count) } else { None })
    }

    pub fn fills(&self) -> bool {
        self.quantity == Some(Quantity::Fill)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Value", into = "Value")]
pub enum Quantity {
    Count(usize),
    /// As many as the stock holds.
    Fill,
}

impl TryFrom<Value> for Quantity {
    type Error = &'static str;

    fn try_from(value: Value) -> Result<Self, Self::Error> {
        let count = value.as_integer().and_then(|count| usize::try_from(count).ok()).map(Self::Count);
        let fill = value.as_str().filter(|word| word.eq_ignore_ascii_case("fill")).map(|_| Self::Fill);
        count.or(fill).ok_or("the quantity must be a whole number, 0 or more, or \"fill\"")
    }
}

impl From<Quantity> for Value {
    fn from(quantity: Quantity) -> Self {
        match quantity {
            Quantity::Count(count) => Self::Integer(count as i64),
            Quantity::Fill => "fill".into(),
        }
    }
}

fn input_keys<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Table>, D::Error> {
    let keys = Table::deserialize(deserializer)?;
    InputSettings::deserialize(keys.clone()).map_err(|error| de::Error::custom(error.message()))?;
    Ok(Some(keys))
}

/// Allowed angles as people write them: degrees, or "free".
#[derive(Clone, Debug, PartialEq)]
pub struct Angles(pub Rotations);

impl Angles {
    /// One for each degree. Beyond that, free rotation is denser and faster.
    const MOST: usize = 360;
    const EXPECTED: &str = "rotations must be 1 to 360 angles in degrees, such as [0, 180], or \"free\"";

    fn only(degrees: impl Iterator<Item = Option<f64>>) -> Result<Self, &'static str> {
        let mut angles = Vec::new();
        for angle in degrees {
            // Adding zero turns -0 into 0.
            let angle = angle.filter(|angle| angle.abs() <= 720.0).ok_or(Self::EXPECTED)?.rem_euclid(360.0) + 0.0;
            if !angles.contains(&angle) {
                angles.push(angle);
            }
            if angles.len() > Self::MOST {
                return Err(Self::EXPECTED);
            }
        }
        if angles.is_empty() { Err(Self::EXPECTED) } else { Ok(Self(Rotations::Only(angles))) }
    }
}

impl FromStr for Angles {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if text.trim().eq_ignore_ascii_case("free") {
            return Ok(Self(Rotations::Free));
        }
        let words = text.split(|c: char| c.is_whitespace() || ",;/|[]°".contains(c)).filter(|word| !word.is_empty());
        Self::only(words.map(|word| word.parse().ok()))
    }
}

impl Serialize for Angles {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.0 {
            Rotations::Free => serializer.serialize_str("free"),
            Rotations::Only(angles) => angles.serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for Angles {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Value::deserialize(deserializer)? {
            Value::String(text) => text.parse(),
            Value::Array(values) => Self::only(values.iter().map(number)),
            single => Self::only(std::iter::once(number(&single))),
        }
        .map_err(de::Error::custom)
    }
}

/// Takes `["ga", "ta"]` and `"ga+ta"` alike.
fn stage_list<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<String>, D::Error> {
    let names: Vec<String> = match Value::deserialize(deserializer)? {
        Value::String(text) => text.split(['+', ',']).map(String::from).collect(),
        list => {
            list.try_into().map_err(|_| de::Error::custom("the pipeline must be a list such as [\"ga\", \"ta\"]"))?
        }
    };
    Ok(names.iter().map(|name| name.trim().to_lowercase()).collect())
}
