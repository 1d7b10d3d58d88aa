//! What a cut plan hands to the writers: the plot, its strokes and lettering, and the `[output]` table.

mod font;
mod layer_names;
mod lettering;
mod palette;
mod plot;
mod presets;
mod settings;
mod stroke;

pub use font::can_write;
pub use layer_names::{LONGEST_LAYER_NAME, in_r12_characters, layer_name, r12_names};
pub use lettering::{Anchor, Lettering};
pub use palette::{colour_index, colour_of, colour_rgb};
pub use plot::{Figure, FigureArtwork, Layering, Placed, Plot, PlotStep};
pub use presets::Preset;
pub use settings::{DxfVersion, OutputSettings};
pub use stroke::{Form, Purpose, StartPoint, Stroke, backwards};
