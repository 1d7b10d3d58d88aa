//! Reads the files on the rack: each is the drawing of one remnant, or a text file that gives a rectangle's size.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::io;
use std::path::Path;

use super::rectangle;
use crate::finding::{Finding, Level};
use crate::formats::{self, FileKind};
use crate::geometry::{Contour, Rect, Shape, Unit};
use crate::hotfolder::folder::Folder;
use crate::hotfolder::inject;
use crate::hotfolder::remnant::{MAX_REMNANT_BYTES, REMNANT_UNUSABLE, RackPath, Remnant};
use crate::hotfolder::task::{self, RemnantReading, reading_file};
use crate::nest::Direction;
use crate::order::{OffcutTag, load};
use crate::parts::{CutOrIgnore, InputSettings};
use crate::settings::{Settings, Sources};
use crate::words::counted;

/// The daemon keeps each remnant in memory, and hands it to every job.
const MAX_VERTICES: usize = 10_000;

/// In the shelf's unit, as for the stock in the settings.
const SIDES: std::ops::RangeInclusive<f64> = 0.001..=1e7;

/// Writes one file for each reading, so that the daemon knows which drawing a crash was due to.
pub fn read_all(rack: &Folder, sources: &Sources, files: &[(RackPath, Option<String>)]) -> io::Result<()> {
    let mut by_profile = HashMap::new();
    std::fs::create_dir("copy")?;
    for (index, (path, profile)) in files.iter().enumerate() {
        inject::step()?;
        let settings = match by_profile.entry(profile) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(settings_for(sources, profile.clone()).map_err(io::Error::other)?),
        };
        let reading = read(rack, path, settings)?.map_err(|finding| finding.in_file(path.to_string()));
        task::write_file(&reading_file(index), &reading)?;
    }
    Ok(())
}

/// `[input]` describes the customers' drawings. Its unit or its choice of layers would misread nestd's own offcuts.
fn settings_for(sources: &Sources, profile: Option<String>) -> Result<Settings, Finding> {
    let sources = Sources { profile: profile.or(sources.profile.clone()), ..sources.clone() };
    // A rectangle round other outlines is a sheet with holes here. Taken for a frame, its hole would be the remnant.
    let input = InputSettings { frames: Some(CutOrIgnore::Cut), ..InputSettings::default() };
    Ok(Settings { input, ..Settings::load(&sources)? })
}

fn read(rack: &Folder, path: &RackPath, settings: &Settings) -> io::Result<RemnantReading> {
    let content = match rack.folder_or_self(&path.shelf).and_then(|shelf| shelf.read(&path.name, MAX_REMNANT_BYTES)) {
        Ok(content) => content,
        Err(error) => return Ok(Err(unusable(format!("cannot be read: {error}"), "put a copy of the drawing here"))),
    };
    let (unit, file) = (settings.nest.units, Path::new(&path.name));
    let is_drawing = formats::is_drawing(file, &settings.converter);
    // The first figure of a size is its length, as in the settings, and the grain runs along that.
    let grain = if is_drawing { OffcutTag::read(&content).map(|tag| tag.grain) } else { Some(Direction::Right) };
    let found = if is_drawing {
        let copy = std::path::absolute("copy")?.join(file);
        std::fs::write(&copy, content)?;
        let found = from_drawing(&copy, &path.to_string(), settings);
        std::fs::remove_file(copy)?;
        found
    } else {
        from_size(file, &content, unit).map(|shape| (shape, Vec::new()))
    };
    Ok(found.and_then(|(shape, doubts)| {
        let bounds = shape.bounds();
        if !SIDES.contains(&bounds.width()) || !SIDES.contains(&bounds.height()) {
            return Err(unusable("has no size that stock can have".into(), "correct its size"));
        }
        if shape.contours().flat_map(Contour::segments).count() > MAX_VERTICES {
            return Err(unusable(format!("has more than {MAX_VERTICES} corners"), "draw a simpler outline"));
        }
        Ok(Remnant::new(&shape, unit, grain, doubts))
    }))
}

fn from_drawing(file: &Path, name: &str, settings: &Settings) -> Result<(Shape, Vec<Finding>), Finding> {
    let loaded = load(file, name, settings)?;
    let doubts = loaded.findings.into_iter().filter(|finding| finding.level() == Level::Doubt).collect();
    match &loaded.parts[..] {
        [part] if part.quantity == 1 => Ok((part.shape.clone(), doubts)),
        parts => {
            let outlines = counted(parts.iter().map(|part| part.quantity).sum(), "outline");
            Err(unusable(format!("has {outlines}"), "draw one remnant in each file"))
        }
    }
}

/// The size may stand in the file's name, in its text, or in both.
fn from_size(file: &Path, content: &[u8], unit: Unit) -> Result<Shape, Finding> {
    let is_text = FileKind::of(file) == FileKind::PlainText;
    // The "5" of "800x600.5" is no extension, but a photo called 800x600.jpg is no remnant.
    let has_extension = file.extension().is_some_and(|end| end.to_string_lossy().starts_with(char::is_alphabetic));
    let mut sizes = Vec::new();
    if is_text || !has_extension {
        sizes.extend(rectangle::sizes(&file.to_string_lossy(), unit));
        sizes.extend(rectangle::sizes(&formats::text::decode(content), unit));
        sizes.dedup();
    }
    let example = format!("800x600{}", FileKind::PlainText.endings());
    match sizes[..] {
        [Some([length, width])] => Ok(Contour::rectangle(Rect::new(0.0, 0.0, length, width)).into()),
        [] => Err(unusable("is neither a drawing nor a size".into(), &format!("for a rectangle, call it {example}"))),
        _ => Err(unusable(
            "gives no one length and width".into(),
            &format!("make a file for each remnant, like {example}"),
        )),
    }
}

fn unusable(message: String, cure: &str) -> Finding {
    Finding::new(REMNANT_UNUSABLE, message).with_cure(cure)
}
