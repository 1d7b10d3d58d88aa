//! What all writers share: their trait, and the signs by which nestd knows its own files.

use std::io;

use crate::cutting::output::{OutputSettings, Plot};
use crate::finding::Finding;

/// Stands near the start of every DXF, SVG and HTML file, so that a later run knows which files it may replace.
pub const SIGNATURE: &str = "Written by nestd";

/// Follows the signature where [`Plot::has_standard_layers`]. A reader may then take all other layers for marks.
pub const CUT_FILE_SIGN: &str = "nestd cut file";

/// Writes one file format.
pub trait Writer: Sync {
    /// Returns a finding for each thing in the plot that the format cannot hold.
    ///
    /// A plot that the format cannot hold at all is an error of the kind [`io::ErrorKind::InvalidInput`].
    fn write(&self, plot: &Plot, settings: &OutputSettings, out: &mut dyn io::Write) -> io::Result<Vec<Finding>>;
}
