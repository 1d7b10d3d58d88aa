//! Keeps marks, slits and text on their own part, and proves that they are.
//!
//! A part's own region is all within its outline but the holes in which the layout has put other parts. A centre mark
//! in a bolt hole thus stays: it touches only the part's own slug.

use std::borrow::Cow;
use std::cell::LazyCell;

use super::output::{Figure, Form, Lettering, Purpose};
use super::region::ClipRegion;
use crate::finding::{Code, Finding};
use crate::geometry::{Point, Shape};
use crate::parts::{Mark, Part, Text};
use crate::words::counted;

const MARK_TRIMMED: Code = Code::note("mark-trimmed");
const MARK_IN_WINDOW: Code = Code::note("mark-in-window");
const TEXT_SHRUNK: Code = Code::note("text-shrunk");
const TEXT_LEFT_OUT: Code = Code::doubt("text-left-out");
const MARK_OFF_PART: Code = Code::error("mark-off-part");

/// Text shrinks by this factor, so many times: to a quarter.
const SHRINK: f64 = 0.9;
const MOST_SHRINKS: i32 = 13;

/// A mark is trimmed at this share of the slack from the edge, so that the proof does not hinge on rounding.
const TRIM_SHARE: f64 = 0.05;

pub struct OwnRegion<'a> {
    shape: &'a Shape,
    region: LazyCell<ClipRegion, Box<dyn FnOnce() -> ClipRegion + 'a>>,
    /// How far a line may stray beyond the edge.
    slack: f64,
}

impl<'a> OwnRegion<'a> {
    /// `shape` has only the holes that hold other parts.
    pub fn new(shape: &'a Shape, slack: f64) -> Self {
        Self { shape, region: LazyCell::new(Box::new(|| ClipRegion::new(shape))), slack }
    }

    /// The part without what would land on its neighbours.
    pub fn confine<'p>(&self, part: &'p Part, findings: &mut Vec<Finding>) -> Cow<'p, Part> {
        let mut changes = Vec::new();
        let (marks, slits) = (self.lines(&part.marks, &mut changes), self.lines(&part.slits, &mut changes));
        let texts = part.texts.iter().filter_map(|text| self.text(text, &mut changes)).collect();
        for (code, noun, what) in [
            (MARK_TRIMMED, "line", "reached beyond the part; only what lies on it is kept"),
            (MARK_IN_WINDOW, "mark", "lay in a window that holds other parts, and would have marked them; left out"),
            (TEXT_SHRUNK, "text", "could have reached beyond the part; made smaller"),
            (TEXT_LEFT_OUT, "text", "did not fit on the part even at a quarter of the height; left out"),
        ] {
            let places = Vec::from_iter(changes.iter().filter(|change| change.0 == code).map(|change| change.1));
            if !places.is_empty() {
                let finding = Finding::new(code, format!("{}: {} {what}", part.name, counted(places.len(), noun)));
                let finding =
                    if code == TEXT_LEFT_OUT { finding.with_cure("move it onto the material") } else { finding };
                findings.push(finding.with_places(places));
            }
        }
        if changes.is_empty() { Cow::Borrowed(part) } else { Cow::Owned(Part { marks, slits, texts, ..part.clone() }) }
    }

    /// Fails unless every stroke of the figure but its outline and holes lies within the region.
    pub fn prove(&self, figure: &Figure) -> Result<(), Finding> {
        let strokes =
            figure.strokes.iter().filter(|stroke| !matches!(stroke.purpose, Purpose::Outline | Purpose::Hole));
        for stroke in strokes {
            let is_on_part = match &stroke.form {
                Form::Path(path) => self.region.holds_path(path, 2.0 * self.slack),
                &Form::Circle { centre, radius } => {
                    self.region.holds_path(&stroke.circle_path(centre, radius), 2.0 * self.slack)
                }
                Form::Lettering(lettering) => self.holds_text(lettering),
            };
            if !is_on_part {
                let message = format!("the final check found a line or text of {} beyond the part", figure.name);
                return Err(Finding::new(MARK_OFF_PART, message)
                    .with_place(stroke.form.bounds().center())
                    .with_cure("move it onto the material in the drawing"));
            }
        }
        Ok(())
    }

    pub fn holds_text(&self, lettering: &Lettering) -> bool {
        self.region.holds_area(&lettering.extent(), self.slack)
    }

    fn is_in_window(&self, point: Point) -> bool {
        self.shape.holes.iter().any(|hole| hole.contains(point))
    }

    fn lines(&self, marks: &[Mark], changes: &mut Vec<(Code, Point)>) -> Vec<Mark> {
        let mut kept = Vec::new();
        for mark in marks {
            if self.region.holds_path(&mark.path, self.slack) {
                kept.push(mark.clone());
                continue;
            }
            let (rest, start) = (self.region.clip(&mark.path, TRIM_SHARE * self.slack), mark.path.vertices[0].point);
            changes
                .push((if rest.is_empty() && self.is_in_window(start) { MARK_IN_WINDOW } else { MARK_TRIMMED }, start));
            let rest = rest.into_iter().filter(|path| path.length() > self.slack);
            kept.extend(rest.map(|path| Mark { path, style: mark.style.clone() }));
        }
        kept
    }

    /// The text as it is if it fits. Otherwise it shrinks towards its start, its middle, or the middle that it has in a
    /// narrow font.
    fn text(&self, text: &Text, changes: &mut Vec<(Code, Point)>) -> Option<Text> {
        let fits = |text: &Text| self.holds_text(&text.into());
        if fits(text) {
            return Some(text.clone());
        }
        let middle = Lettering::from(text).extent().bounds().center();
        let shrunk = |centre: Point, scale: f64| Text {
            position: centre.lerp(text.position, scale),
            height: text.height * scale,
            ..text.clone()
        };
        let mut smaller = (1..=MOST_SHRINKS).flat_map(|times| {
            [text.position, middle, middle.lerp(text.position, 0.4)].map(|centre| shrunk(centre, SHRINK.powi(times)))
        });
        let is_in_window = self.is_in_window(text.position);
        let kept = if is_in_window { None } else { smaller.find(fits) };
        let code = if is_in_window {
            MARK_IN_WINDOW
        } else if kept.is_some() {
            TEXT_SHRUNK
        } else {
            TEXT_LEFT_OUT
        };
        changes.push((code, text.position));
        kept
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cutting::figures::Styler;
    use crate::cutting::output::OutputSettings;
    use crate::geometry::{Contour, Path, Rect};

    #[test]
    fn the_proof_refuses_each_kind_of_stroke_that_leaves_the_part() {
        let window = Contour::rectangle(Rect::new(40.0, 40.0, 44.0, 44.0));
        let shape = Shape::new(Contour::rectangle(Rect::new(0.0, 0.0, 100.0, 100.0)), vec![window]);
        let line = |points: &[(f64, f64)]| {
            let path = Path { vertices: Contour::polygon(points.to_vec()).vertices, closed: false };
            vec![Mark { path, style: Default::default() }]
        };
        let text = |x, y| {
            vec![Text {
                content: "AB".into(),
                position: Point::new(x, y),
                height: 10.0,
                rotation: 0.0,
                style: Default::default(),
            }]
        };
        let (plain, settings) = (Part::new("plate", shape.clone()), OutputSettings::default());
        let region = OwnRegion::new(&shape, 0.01);
        let proof = |part: &Part| region.prove(&Styler::new(&settings, [part].into_iter()).part(part, None));
        for part in [
            Part { marks: line(&[(42.0, 42.0)]), ..plain.clone() },
            Part { marks: line(&[(1.0, 41.0), (99.0, 43.0)]), ..plain.clone() },
            Part { slits: line(&[(90.0, 10.0), (100.1, 10.0)]), ..plain.clone() },
            Part { texts: text(90.0, 10.0), ..plain.clone() },
            Part { texts: text(35.0, 37.0), ..plain.clone() },
        ] {
            assert_eq!(proof(&part).unwrap_err().code(), "mark-off-part");
            assert_eq!(proof(&region.confine(&part, &mut Vec::new())), Ok(()));
        }
    }
}
