//! Knows an offcut that nestd wrote, which is stock and no part, and reads what its file says about the piece.

use std::io::Read;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::file::InputFile;
use crate::cutting::OFFCUT_LAYER;
use crate::formats::output::SIGNATURE;
use crate::formats::{self, ReadOptions};
use crate::geometry::{Pose, Shape};
use crate::nest::Direction;
use crate::settings::Settings;

/// Starts the name of an offcut's file.
pub const OFFCUT_PREFIX: &str = "stock-left-by-";

/// Tells one offcut from every other, whatever its file is called and however often that is copied.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OffcutId {
    /// The short name to write on it, such as `R17`.
    pub label: String,
    /// The id of the job that leaves it.
    pub job: String,
}

/// A comment in an offcut's file: `offcut: grain along x, R17 of job 0000000004-0617a0b3`.
#[derive(Clone, Debug, PartialEq)]
pub struct OffcutTag {
    /// The way in which the length of its sheet ran.
    pub grain: Direction,
    /// Only the hot folder gives one.
    pub id: Option<OffcutId>,
}

impl OffcutTag {
    /// The tag and nestd's signature stand within so many bytes of a file's start.
    pub const HEAD_BYTES: u64 = 500;
    const START: &str = "offcut: grain along ";
    const BEFORE_JOB: &str = " of job ";

    pub fn of_file(path: &Path) -> Option<Self> {
        Self::read(&head(path)?)
    }

    pub fn read(file: &[u8]) -> Option<Self> {
        let head = String::from_utf8_lossy(&file[..file.len().min(Self::HEAD_BYTES as usize)]);
        let line = head.lines().find_map(|line| line.strip_prefix(Self::START))?;
        let (axis, id) = line.split_once(", ").unwrap_or((line, ""));
        let grain = match axis {
            "x" => Direction::Right,
            "y" => Direction::Up,
            _ => return None,
        };
        // Both become part of file names and messages.
        let is_plain =
            |text: &str| (1..=40).contains(&text.len()) && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
        let id = id.split_once(Self::BEFORE_JOB).filter(|(label, job)| is_plain(label) && is_plain(job));
        Some(Self { grain, id: id.map(|(label, job)| OffcutId { label: label.into(), job: job.into() }) })
    }

    /// Adds it to the text of a DXF file, after the first group, which is the signature.
    pub fn write_into(&self, dxf: &mut Vec<u8>) {
        let axis = if self.grain == Direction::Up { "y" } else { "x" };
        let id = self.id.as_ref().map(|id| format!(", {}{}{}", id.label, Self::BEFORE_JOB, id.job)).unwrap_or_default();
        let at: usize = dxf.split_inclusive(|byte| *byte == b'\n').take(2).map(<[u8]>::len).sum();
        dxf.splice(at..at, format!("999\n{}{axis}{id}\n", Self::START).into_bytes());
    }
}

/// A remnant at the origin, turned so that its `grain` runs along `direction`. With no known grain it lies as drawn.
pub fn with_grain_along(shape: Shape, grain: Option<Direction>, direction: Direction) -> Shape {
    match (grain, direction) {
        (Some(Direction::Right), Direction::Up) => shape.posed(Pose::turned(90.0)).at_origin(),
        (Some(Direction::Up), Direction::Right) => shape.posed(Pose::turned(270.0)).at_origin(),
        _ => shape,
    }
}

fn head(path: &Path) -> Option<Vec<u8>> {
    let mut head = Vec::new();
    std::fs::File::open(path).ok()?.take(OffcutTag::HEAD_BYTES).read_to_end(&mut head).ok()?;
    Some(head)
}

/// The name tells it even after a CAD program has saved it again, and the contents even after it was renamed.
pub fn is_offcut(file: &InputFile, settings: &Settings) -> bool {
    let has_offcut_contents = || {
        String::from_utf8_lossy(&head(&file.path)?).find(SIGNATURE)?;
        let options = ReadOptions::new(settings.nest.units, &settings.input);
        let drawing = formats::read_or_convert(&file.path, &settings.converter, &options).ok()?;
        let mut curves = drawing.pieces.iter().flat_map(|piece| &piece.curves).peekable();
        Some(curves.peek().is_some() && curves.all(|curve| &*curve.style.layer == OFFCUT_LAYER))
    };
    file.stem().starts_with(OFFCUT_PREFIX) || has_offcut_contents() == Some(true)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tag_is_read_back_with_either_line_end_and_holds_no_path() {
        let text = |job: &str| {
            let mut dxf = b"999\nfirst\n  0\nEOF\n".to_vec();
            OffcutTag { grain: Direction::Up, id: Some(OffcutId { label: "R7-2".into(), job: job.into() }) }
                .write_into(&mut dxf);
            String::from_utf8(dxf).unwrap()
        };
        assert_eq!(text("1-a"), "999\nfirst\n999\noffcut: grain along y, R7-2 of job 1-a\n  0\nEOF\n");
        let read = OffcutTag::read(text("1-a").replace('\n', "\r\n").as_bytes()).unwrap();
        assert_eq!((read.grain, read.id.unwrap().job.as_str()), (Direction::Up, "1-a"));
        assert_eq!(OffcutTag::read(text("../a").as_bytes()).unwrap().id, None);
    }
}
