//! The `[watch]` table.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct WatchSettings {}

impl WatchSettings {
    /// Names the first value that is out of range, as `(table.key, what it must be)`.
    pub fn validate(&self) -> Result<(), (&'static str, &'static str)> {
        Ok(())
    }
}
