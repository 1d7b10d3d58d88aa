//! The `[input]` table.

use serde::{Deserialize, Serialize};

/// How drawings are read. Lengths are in the job's unit.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct InputSettings {}
