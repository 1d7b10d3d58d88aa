//! Paths, circles and lettering as SVG elements.

use std::fmt::Write;

use kurbo::Affine;
use svg::Node;
use svg::node::element::{self, Circle, Text};

use crate::cutting::output::{Anchor, Form, Lettering};
use crate::formats::canvas::CAPITAL_HEIGHT;
use crate::geometry::{Path, Point, Rect};
use crate::words::{Decimal, printable};

/// SVG finds an arc's centre from its ends and its radius, which loses half the digits near a half or a full turn.
/// Longer arcs than this many radians are written in equal pieces.
const LONGEST_SWEEP: f64 = 2.5;

/// SVG's coordinates, in which y points down.
#[derive(Clone, Copy, Debug)]
pub struct Paper {
    top_left: Point,
    places: i32,
}

impl Paper {
    pub fn exact(page: Rect) -> Self {
        Self { top_left: Point::new(page.x0, page.y1), places: 9 }
    }

    /// For pictures: y is only negated, and numbers are short.
    pub const PREVIEW: Self = Self { top_left: Point::ZERO, places: 4 };

    pub fn number(self, value: f64) -> Decimal {
        Decimal::rounded(value, self.places)
    }

    pub fn place(self, point: Point) -> (Decimal, Decimal) {
        (self.number(point.x - self.top_left.x), self.number(self.top_left.y - point.y))
    }

    /// The `transform` attribute for a map that leads to the plot's coordinates.
    pub fn matrix(self, map: Affine) -> String {
        let to_paper = Affine::FLIP_Y * Affine::translate(-self.top_left.to_vec2());
        let numbers = (to_paper * map).as_coeffs().map(|number| self.number(number).to_string());
        format!("matrix({})", numbers.join(" "))
    }

    pub fn element(self, form: &Form) -> Box<dyn Node> {
        match form {
            Form::Path(path) if path.vertices.len() == 1 => {
                element::Path::new().set("d", self.data(path)).set("stroke-linecap", "round").into()
            }
            Form::Path(path) => element::Path::new().set("d", self.data(path)).into(),
            &Form::Circle { centre, radius } => {
                let (x, y) = self.place(centre);
                Circle::new().set("cx", x).set("cy", y).set("r", self.number(radius)).into()
            }
            Form::Lettering(lettering) => self.text(lettering).set("font-family", "sans-serif").into(),
        }
    }

    /// The `d` attribute. The `svg` crate's own builder would round it to `f32`.
    pub fn data(self, path: &Path) -> String {
        let mut data = String::new();
        let mut add = |command: &dyn std::fmt::Display, point| {
            let (x, y) = self.place(point);
            write!(data, "{command}{x} {y}").expect("writing to memory does not fail");
        };
        let Some(first) = path.vertices.first() else { return data };
        add(&'M', first.point);
        if path.vertices.len() == 1 {
            add(&'L', first.point);
        }
        for (index, segment) in path.segments().enumerate() {
            let Some(arc) = segment.arc() else {
                if index + 1 < path.vertices.len() {
                    add(&'L', segment.end);
                }
                continue;
            };
            let (radius, clockwise) = (self.number(arc.radius), u8::from(arc.sweep < 0.0));
            let pieces = (arc.sweep.abs() / LONGEST_SWEEP).ceil();
            let joints = (1..pieces as usize).map(|piece| segment.point_at(piece as f64 / pieces));
            for end in joints.chain([segment.end]) {
                add(&format_args!("A{radius} {radius} 0 0 {clockwise} "), end);
            }
        }
        data + if path.closed { "Z" } else { "" }
    }

    pub fn text(self, lettering: &Lettering) -> Text {
        let (x, y) = self.place(lettering.position);
        let size = self.number(lettering.height / CAPITAL_HEIGHT);
        let mut text = Text::new(printable(&lettering.content)).set("x", x).set("y", y).set("font-size", size);
        match lettering.anchor {
            Anchor::Start => (),
            Anchor::Middle => text.assign("text-anchor", "middle"),
            Anchor::End => text.assign("text-anchor", "end"),
        }
        if lettering.rotation != 0.0 {
            text.assign("transform", format!("rotate({} {x} {y})", self.number(-lettering.rotation)));
        }
        text
    }
}

impl From<Decimal> for svg::node::Value {
    fn from(number: Decimal) -> Self {
        number.to_string().into()
    }
}

pub fn css_colour([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Vertex;

    #[test]
    fn numbers_are_plain() {
        let spelt = [0.1 + 0.2, -1e-17, 1.25e-7, 2500.0, 1234.567890123456].map(|x| Decimal::exact(x).to_string());
        assert_eq!(spelt, ["0.3", "0", "0.000000125", "2500", "1234.5678901235"]);
    }

    #[test]
    fn a_half_disc_keeps_its_side_when_y_is_turned_over() {
        let lower_half = Path { vertices: vec![Vertex::new(0.0, 8.0, 1.0), Vertex::new(4.0, 8.0, 0.0)], closed: true };
        let data = Paper::exact(Rect::new(0.0, 0.0, 10.0, 10.0)).data(&lower_half);
        assert_eq!(data, "M0 2A2 2 0 0 0 2 4A2 2 0 0 0 4 2Z");
    }
}
