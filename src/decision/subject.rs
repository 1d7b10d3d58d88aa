//! The one thing in a drawing or a list that a decision is about.

use serde::{Deserialize, Serialize};

use crate::geometry::Rect;
use crate::geometry::tolerance::{ACROSS_SUBJECT_SHARE, SAME_SUBJECT_SHARE};

/// Where a curve moves by some distance, its length changes by up to so many times that.
const LENGTH_PLAY: f64 = 8.0;
/// Figures are rounded to this many places below the leading digit of the subject's size.
const PLACES: i32 = 6;

/// The default is the drawing or the list as a whole.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Subject {
    /// A pen, a piece of a pattern, a column or a row. It must match exactly.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub name: String,
    /// For a line or a contour: its left, bottom, right and top, then its length and any further lengths that tell it
    /// from others. They are in the file's own units, so that an answer about the scale voids no other answer.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub at: Vec<f64>,
}

impl Subject {
    pub fn named(name: impl Into<String>) -> Self {
        Self { name: name.into(), at: Vec::new() }
    }

    /// `file_unit` is the length of one of the file's units, in the unit of `bounds` and `lengths`.
    pub fn shape(name: impl Into<String>, bounds: Rect, lengths: &[f64], file_unit: f64) -> Self {
        let size = bounds.size().max_side() / file_unit;
        let places = if size > 0.0 { (PLACES - size.log10().floor() as i32).clamp(0, 12) } else { PLACES };
        let step = 10_f64.powi(places);
        let figures = [bounds.x0, bounds.y0, bounds.x1, bounds.y1].into_iter().chain(lengths.iter().copied());
        // Adding zero turns a negative zero into a plain one.
        Self { name: name.into(), at: figures.map(|figure| (figure / file_unit * step).round() / step + 0.0).collect() }
    }

    /// How far the figure at this index of `at` may be off. `play` is how far a curve may have moved.
    pub fn slack(&self, index: usize, play: f64) -> f64 {
        let [left, bottom, right, top, ..] = self.at[..] else { return 0.0 };
        let larger = (right - left).max(top - bottom);
        let extent = match index {
            0 | 2 => right - left,
            1 | 3 => top - bottom,
            4 => self.at[4].abs(),
            _ => larger,
        };
        SAME_SUBJECT_SHARE * extent + ACROSS_SUBJECT_SHARE * larger + if index < 4 { play } else { LENGTH_PLAY * play }
    }

    /// How far off `other` is, if it may be the same thing.
    pub fn distance(&self, other: &Self, play: f64) -> Option<f64> {
        let gaps = || self.at.iter().zip(&other.at).map(|(own, theirs)| (own - theirs).abs());
        let is_alike = self.name == other.name && self.at.len() == other.at.len();
        (is_alike && gaps().enumerate().all(|(index, gap)| gap <= self.slack(index, play))).then(|| gaps().sum())
    }
}
