//! What a reading comes to.

use super::file::Attempt;
use crate::geometry::tolerance::SAME_READING_SHARE;
use crate::parts::{DrawnCopy, Mark, Part};

#[derive(Clone, Debug)]
pub struct Outcome {
    pub parts: Vec<Part>,
    pub copies: Vec<DrawnCopy>,
    /// The length of one of the file's units, in the job's unit.
    pub file_unit: f64,
}

impl Outcome {
    /// Nothing for a refusal.
    pub(super) fn of(attempt: Attempt) -> Option<Self> {
        let assembly = attempt.assembly.ok()?;
        Some(Self { parts: assembly.parts, copies: assembly.copies, file_unit: attempt.file_unit })
    }

    /// The part with the longest side.
    pub fn largest(&self) -> Option<&Part> {
        let side = |part: &Part| part.shape.bounds().size().max_side();
        self.parts.iter().max_by(|one, other| side(one).total_cmp(&side(other)))
    }

    /// Whether the machine would do the same for both.
    pub(super) fn is_same(&self, other: &Self) -> bool {
        let is_near =
            |(own, theirs): (f64, f64)| (own - theirs).abs() <= SAME_READING_SHARE * own.abs().max(theirs.abs());
        self.totals().into_iter().zip(other.totals()).all(is_near)
    }

    /// Weighted by place too, since cutting one of two like shapes is not the same as cutting the other.
    fn totals(&self) -> [f64; 6] {
        let mut totals = [0.0; 6];
        for copy in &self.copies {
            let part = &self.parts[copy.part];
            let weight = |bounds: kurbo::Rect| {
                let centre = bounds.center() + copy.offset;
                2.0 + (centre.x / self.file_unit + 1.7 * centre.y / self.file_unit + copy.piece as f64).sin()
            };
            let length =
                |lines: &[Mark]| lines.iter().map(|line| line.path.length() * weight(line.path.bounds())).sum();
            let holes = part.shape.holes.iter().map(|hole| hole.length() * weight(hole.bounds())).sum();
            let outline = part.shape.outline.area() * weight(part.shape.bounds());
            let own = [1.0, outline, holes, length(&part.slits), length(&part.marks), part.marks.len() as f64];
            totals.iter_mut().zip(own).for_each(|(total, figure)| *total += figure);
        }
        totals
    }
}
