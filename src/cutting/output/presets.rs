//! Defaults for CAM programs and kinds of machine.

use serde::{Deserialize, Serialize};
use toml::{Table, toml};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum Preset {
    /// Any program that cuts one layer after the other.
    ByLayer,
    Lightburn,
    Meerk40t,
    Dxf2gcode,
    Plasma,
    PanelSaw,
}

impl Preset {
    /// Keys of `[output]`. They go over the plain defaults, and under every key that the user sets.
    pub fn defaults(self) -> Table {
        let mut table = toml! { by_layer = true stroke_text = true };
        table.extend(match self {
            Self::ByLayer | Self::PanelSaw => Table::new(),
            // Both choose the operation by colour. MeerK40t cuts red, engraves blue and rasters black.
            Self::Lightburn | Self::Meerk40t => toml! {
                outer_layer = "CUT" inner_layer = "CUT" outer_colour = 1 inner_colour = 1
                mark_layer = "MARK" mark_colour = 5 label_colour = 5 artwork = true
            },
            // It puts the bulges of an LWPOLYLINE on the wrong segments, and R12 has none.
            Self::Dxf2gcode => toml! { dxf_version = "r12" },
            Self::Plasma => toml! { clockwise = true },
        });
        // MeerK40t shuffles the shapes of an operation as it loads them, but not the pieces of one path.
        if self == Self::Meerk40t {
            table.extend(toml! { compound_paths = true });
        }
        table
    }

    /// Keys of the other tables, with lengths in millimetres.
    pub fn other_defaults(self) -> Table {
        match self {
            // The usual blade, and what the edge of a coated board needs.
            Self::PanelSaw => toml! { nest = { spacing = 3.2, margin = 10 } saw = { stages = 3 } },
            _ => Table::new(),
        }
    }
}
