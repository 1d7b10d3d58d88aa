//! The `[cut]` table.

use serde::{Deserialize, Serialize};

/// What is cut besides the parts as they are drawn. Lengths are in the job's unit.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct CutSettings {
    /// The width of the cut. Parts stand at least this far apart.
    pub kerf: Option<f64>,
    /// The scrap that a start point should have beside it. Default 6 mm.
    pub lead_in: Option<f64>,
    /// Cuts facing straight edges once, and writes the beam's centre line. Needs `kerf`. Default false.
    pub common_lines: bool,
    /// Ends the last sheet's file with the cut that parts the offcut. Default false.
    pub part_offcut: bool,
    /// Marks the offcut with its name, size and material. Default false.
    pub label_offcut: bool,
    /// The shorter side of the least offcut that is kept. Default 50 mm, or a tenth of the stock's if that is less.
    pub offcut_min_width: Option<f64>,
    /// Its longer side. Default 0.
    pub offcut_min_length: Option<f64>,
    /// What an hour of the machine costs, for quotes.
    pub hourly_rate: Option<f64>,
}

impl CutSettings {
    /// Names the first value that is out of range, as `(table.key, what it must be)`.
    pub fn validate(&self) -> Result<(), (&'static str, &'static str)> {
        let lengths = [
            ("cut.kerf", self.kerf),
            ("cut.lead_in", self.lead_in),
            ("cut.offcut_min_width", self.offcut_min_width),
            ("cut.offcut_min_length", self.offcut_min_length),
        ];
        if let Some((key, _)) =
            lengths.iter().find(|(_, value)| value.is_some_and(|value| !(0.0..1e9).contains(&value)))
        {
            return Err((key, "a length of 0 or more"));
        }
        if self.hourly_rate.is_some_and(|rate| !(0.0..1e12).contains(&rate)) {
            return Err(("cut.hourly_rate", "a price of 0 or more"));
        }
        if self.common_lines && self.kerf.is_none() {
            return Err(("cut.common_lines", "set together with `cut.kerf`, the width of the cut (0 for a knife)"));
        }
        Ok(())
    }

    /// The spacing to nest with, when `wanted` is set.
    pub fn spacing(&self, wanted: f64) -> f64 {
        wanted.max(self.kerf.unwrap_or(0.0))
    }

    /// The kerf, if the files are to hold tool paths.
    pub fn tool_path_kerf(&self) -> Option<f64> {
        self.kerf.filter(|_| self.common_lines)
    }
}
