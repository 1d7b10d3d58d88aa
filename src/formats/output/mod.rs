//! What all writers share: the drawing model, the `Writer` trait and the `[output]` table.

mod font;
mod layer_names;
mod lettering;
mod palette;
mod plot;
mod presets;
mod settings;
mod stroke;

use std::io;

pub use font::can_write;
pub use layer_names::{LONGEST_LAYER_NAME, in_r12_characters, layer_name, r12_names};
pub use lettering::{Anchor, Lettering};
pub use palette::{colour_index, colour_of, colour_rgb};
pub use plot::{Figure, FigureArtwork, Layering, Placed, Plot, PlotStep};
pub use presets::Preset;
pub use settings::{DxfVersion, OutputSettings};
pub use stroke::{Form, Purpose, StartPoint, Stroke, backwards};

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
