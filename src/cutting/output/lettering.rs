//! A line of text: where it lies, the room that it takes, and its letters as lines.

use super::font;
use crate::geometry::{Contour, Path, Point, Pose, Rect, Vec2};
use crate::parts::Text;

/// One line of text. It is never written in mirror image.
#[derive(Clone, Debug, PartialEq)]
pub struct Lettering {
    pub content: String,
    /// On the baseline.
    pub position: Point,
    pub anchor: Anchor,
    /// Of a capital.
    pub height: f64,
    /// Degrees, counter-clockwise.
    pub rotation: f64,
}

/// Which point of its baseline a text is held by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

impl From<&Text> for Lettering {
    fn from(text: &Text) -> Self {
        let &Text { position, height, rotation, .. } = text;
        Self { content: text.content.clone(), position, anchor: Anchor::Start, height, rotation }
    }
}

impl Lettering {
    /// How many capital heights a text is wide at most, in the usual fonts of CAD programs and browsers.
    pub fn width_of(content: &str) -> f64 {
        let is_wide = |character: char| !character.is_ascii() || "GMOQWmw@%".contains(character);
        content.chars().map(|character| if is_wide(character) { 1.45 } else { 1.05 }).sum()
    }

    /// The left end of the baseline. It is an estimate unless the text is held by it.
    pub fn start(&self) -> Point {
        self.pose(Self::width_of(&self.content)).offset.to_point()
    }

    /// A rectangle that holds the text, both in the usual fonts and as [`lines`](Self::lines).
    pub fn extent(&self) -> Contour {
        let width = Self::width_of(&self.content);
        let heights = font::write(&self.content).lines.into_iter().flatten().map(|point| point.y);
        let (low, high) = heights.fold((0.0_f64, 1.0_f64), |(low, high), y| (low.min(y), high.max(y)));
        Contour::rectangle(Rect::new(0.0, low, width, high).scale_from_origin(self.height)).posed(self.pose(width))
    }

    /// The text in a single-stroke font. The paths are open, so that no CAM program takes a letter for a hole.
    pub fn lines(&self) -> Vec<Path> {
        let written = font::write(&self.content);
        let width = written.width.min(Self::width_of(&self.content));
        let (place, narrowing) = (self.pose(width).mapping(), width / written.width);
        let place = |point: &Point| place(Point::new(point.x * narrowing * self.height, point.y * self.height));
        let path = |line: &[Point]| Path { vertices: Contour::polygon(line.iter().map(place)).vertices, closed: false };
        written.lines.iter().map(|line| path(line)).collect()
    }

    /// Takes the origin to the left end of the baseline, for a text that is `width` capital heights wide.
    fn pose(&self, width: f64) -> Pose {
        let share = match self.anchor {
            Anchor::Start => 0.0,
            Anchor::Middle => 0.5,
            Anchor::End => 1.0,
        };
        let start = self.position - self.direction() * (share * self.height * width);
        Pose { mirrored: false, rotation: self.rotation, offset: start.to_vec2() }
    }

    fn direction(&self) -> Vec2 {
        Vec2::from_angle(self.rotation.to_radians())
    }

    /// On a mirrored part the text covers the same material as before, and still reads from left to right.
    pub(super) fn posed(&self, pose: Pose) -> Self {
        let anchor = match (self.anchor, pose.mirrored) {
            (Anchor::Start, true) => Anchor::End,
            (Anchor::End, true) => Anchor::Start,
            (anchor, _) => anchor,
        };
        let rotation = (pose.rotation + if pose.mirrored { -self.rotation } else { self.rotation }).rem_euclid(360.0);
        Self { position: pose.apply(self.position), anchor, rotation, ..self.clone() }
    }

    /// Turns a text that is held by its middle over in its place, if it stands on its head.
    pub(super) fn upright(self) -> Self {
        if self.rotation <= 90.0 || self.rotation > 270.0 {
            return self;
        }
        let position = self.position + self.direction().turn_90() * self.height;
        Self { position, rotation: (self.rotation + 180.0) % 360.0, ..self }
    }
}
