//! From a file to its parts.

use std::path::Path;

use super::Settings;
use super::deliver::{Refused, refusal_picture};
use super::inputs::readable;
use crate::formats::{self, ReadOptions};
use crate::parts::{self, Drawing, Part};

/// A drawing that can be cut.
#[derive(Clone, Debug)]
pub struct Loaded {
    pub drawing: Drawing,
    pub parts: Vec<Part>,
    pub warnings: Vec<String>,
}

/// Reads a drawing and finds its parts. `name` is what messages call it.
pub fn load(path: &Path, name: &str, settings: &Settings) -> Result<Loaded, Refused> {
    let refused = |message, picture| Refused { file: name.into(), message, picture };
    let unit = settings.nest.units;
    let options = ReadOptions { unit, input: &settings.input, converters: &settings.converter };
    let drawing = formats::read(path, &options).map_err(|error| refused(error.to_string(), None))?;
    let stem = readable(path.file_stem().unwrap_or_default());
    match parts::assemble(&drawing, &stem, unit, &settings.input) {
        Ok(assembly) => Ok(Loaded { drawing, parts: assembly.parts, warnings: assembly.warnings }),
        Err(refusal) => {
            let picture = (!refusal.places.is_empty()).then(|| refusal_picture(&drawing, &refusal));
            Err(refused(refusal.message, picture))
        }
    }
}
