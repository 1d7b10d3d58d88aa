//! What all readers share: their trait, their options, and the refusals that any format can earn.

use crate::finding::{Code, Finding};
use crate::geometry::Unit;
use crate::parts::{Drawing, InputSettings};

pub(super) const DAMAGED: Code = Code::error("drawing-damaged");
#[cfg(feature = "pdf")]
pub(super) const UNREADABLE: Code = Code::error("drawing-unreadable");
const WRONG_FORMAT: Code = Code::error("wrong-format");

/// A format that drawings come in.
pub trait Reader: Sync {
    /// The caller adds the file's name to each finding.
    fn read(&self, bytes: &[u8], options: &ReadOptions) -> Result<Drawing, Finding>;

    /// Whether a file that ends in `tail` can have been written to its end.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only files on disk can be half written"))]
    fn looks_complete(&self, _tail: &[u8]) -> bool {
        true
    }
}

#[derive(Clone, Copy, Debug)]
pub struct ReadOptions<'a> {
    /// The job's unit, which the drawing is converted to.
    pub unit: Unit,
    pub input: &'a InputSettings,
}

impl<'a> ReadOptions<'a> {
    pub fn new(unit: Unit, input: &'a InputSettings) -> Self {
        Self { unit, input }
    }
}

/// The refusal of a file that its program wrote wrongly.
pub(super) fn damaged(fault: impl Into<String>) -> Finding {
    Finding::new(DAMAGED, fault).with_cure("export it again")
}

/// The refusal of a file that lost bytes after it was written.
pub(super) fn incomplete(fault: impl Into<String>) -> Finding {
    Finding::new(DAMAGED, fault).with_cure("save or copy it again")
}

/// The refusal of a file whose content is not what its extension says.
pub(super) fn wrong_format(fault: impl Into<String>) -> Finding {
    Finding::new(WRONG_FORMAT, fault).with_cure("export the drawing as DXF")
}
