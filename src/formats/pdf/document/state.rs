//! The graphics state: all that `q` saves and `Q` restores.

use std::rc::Rc;

use hayro_syntax::object::{Array, Dict};
use kurbo::{Affine, BezPath, ParamCurve, PathEl, PathSeg, Shape};

use super::PagePlace;
use super::arcs::OpenEnds;
use super::colour::ColourSpace;
use super::font::Font;
use crate::formats::hidden::Window;
use crate::geometry::Rect;
use crate::geometry::Segment;

/// Real files have two or three shaped clips round a shape.
const MOST_WINDOWS: usize = 8;
/// A curve is followed by so many chords where it is compared with a clip.
const CHORDS: u8 = 24;

#[derive(Clone)]
pub struct State {
    /// From the current coordinates to the job's.
    pub map: Affine,
    pub stroke: Coat,
    pub fill: Coat,
    pub line_width: f64,
    pub is_dashed: bool,
    /// The innermost clip.
    pub clip: Option<Rc<Clip>>,
    /// A soft mask is in force, which may hide any part of what is painted.
    pub is_masked: bool,
    /// So may the mask of a group round it, or one of too many clips. The content cannot switch these off.
    pub is_masked_from_outside: bool,
    pub text: TextStyle,
}

/// A stroke or a fill.
#[derive(Clone)]
pub struct Coat {
    pub space: ColourSpace,
    pub rgb: [u8; 3],
    pub is_transparent: bool,
}

/// In the job's coordinates.
pub struct Clip {
    pub path: BezPath,
    /// What it and all clips round it let through lies within these.
    pub bounds: Rect,
    /// Those of these clips that are no rectangles.
    pub windows: Vec<Rc<Window>>,
}

/// Lengths are in the units of text space.
#[derive(Clone)]
pub struct TextStyle {
    pub font: Rc<Font>,
    pub size: f64,
    pub letter_spacing: f64,
    pub word_spacing: f64,
    pub stretch: f64,
    pub leading: f64,
    pub rise: f64,
    /// 0 fills the letters, 1 strokes them, 2 does both and 3 neither. 4 more also clips to them.
    pub mode: u8,
}

impl State {
    pub fn new(page: PagePlace) -> Self {
        let black = Coat { space: ColourSpace::Device(1), rgb: [0; 3], is_transparent: false };
        let text = TextStyle {
            font: Rc::default(),
            size: 0.0,
            letter_spacing: 0.0,
            word_spacing: 0.0,
            stretch: 1.0,
            leading: 0.0,
            rise: 0.0,
            mode: 0,
        };
        Self {
            map: page.map,
            stroke: black.clone(),
            fill: black,
            line_width: 1.0,
            is_dashed: false,
            clip: None,
            is_masked: false,
            is_masked_from_outside: false,
            text,
        }
    }

    /// `path` is in the job's coordinates.
    pub fn clip_to(&mut self, path: BezPath) {
        let own = path.bounding_box();
        let bounds = self.clip.as_ref().map_or(own, |outer| outer.bounds.intersect(own));
        let mut windows = self.clip.as_ref().map(|outer| outer.windows.clone()).unwrap_or_default();
        if !is_rectangle(&path) {
            // Each shape is tried on each window, so of too many it is only known that they may hide something.
            self.is_masked_from_outside |= windows.len() == MOST_WINDOWS;
            windows.truncate(MOST_WINDOWS - 1);
            windows.push(Rc::new(Window::new(chords(&path, OpenEnds::Closed))));
        }
        self.clip = Some(Rc::new(Clip { path, bounds, windows }));
    }

    /// A list of an odd length is repeated, so that each of its dashes is a gap as well.
    pub fn set_dashes(&mut self, lengths: &Array) {
        self.is_dashed = lengths.iter::<f64>().chain(lengths.iter()).skip(1).step_by(2).any(|gap| gap > 0.0);
    }

    /// Applies a named set of parameters.
    pub fn set(&mut self, parameters: &Dict) {
        self.line_width = parameters.get("LW").unwrap_or(self.line_width);
        if let Some(lengths) = parameters.get::<Array>("D").and_then(|dashes| dashes.iter::<Array>().next()) {
            self.set_dashes(&lengths);
        }
        if parameters.contains_key("SMask") {
            self.is_masked = parameters.get::<Dict>("SMask").is_some();
        }
        for (key, coat) in [("CA", &mut self.stroke), ("ca", &mut self.fill)] {
            coat.is_transparent = parameters.get::<f64>(key).map_or(coat.is_transparent, |opacity| opacity <= 0.0);
        }
    }
}

impl Coat {
    pub fn set(&mut self, space: ColourSpace, components: &[f64]) {
        self.rgb = space.rgb(components);
        self.space = space;
    }

    pub fn shows(&self) -> bool {
        !self.is_transparent && self.space.ink().is_none_or(|ink| &**ink != "None")
    }
}

pub fn is_rectangle(path: &BezPath) -> bool {
    path.elements().len() <= 7 && path.area().abs() >= 0.999 * path.bounding_box().area()
}

/// Straight lines along a path.
pub fn chords(path: &BezPath, ends: OpenEnds) -> Vec<Segment> {
    let mut chords = Vec::new();
    for subpath in path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))) {
        let first = chords.len();
        for piece in kurbo::segments(subpath.iter().copied()) {
            let count = if matches!(piece, PathSeg::Line(_)) { 1 } else { CHORDS };
            let at = |step: u8| piece.eval(f64::from(step) / f64::from(count));
            chords.extend((0..count).map(|step| Segment::line(at(step), at(step + 1))));
        }
        if let (OpenEnds::Closed, [start, .., end]) = (ends, &chords[first..]) {
            chords.push(Segment::line(end.end, start.start));
        }
    }
    chords.retain(|chord| chord.start != chord.end);
    chords
}
